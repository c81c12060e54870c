"""The comparison as the terminal shows it."""

from collections import Counter

from app.cli import text_layout
from engine.base.i18n import format_date, tr, trn
from engine.base.units import format_amount
from engine.domain.comparison import Comparison
from engine.domain.plan_names import plan_abbreviation, plan_title
from engine.domain.problem import Problem
from engine.domain.project import Project
from engine.evaluation.columns import columns
from engine.evaluation.verdict import savings_sentence
from engine.export.place_names import names_and_reasons


def plan_text(project: Project, comparison: Comparison, key: str, width: int | None) -> str:
    """What was planned, which plan to take, the table, and what the plan `key` leaves undone."""
    problem = comparison.problem
    savings = savings_sentence(comparison)
    rough = tr("Distances are rough: straight lines, not roads.") if problem.travel.kind == "straight" else ""
    unserved = [
        tr("Not served: {point}. {reason}", point=name, reason=reason)
        for name, reason in names_and_reasons(
            problem, (*problem.unreachable, *comparison.results[key].unserved)
        )
    ]
    faults = [
        f"{plan_title(k)}: {fault}" for k, result in comparison.results.items() for fault in result.faults
    ]
    blocks = [
        _paragraphs([_summary(problem), project.note, rough], width),
        _paragraphs([comparison.verdict, savings], width),
        _table(comparison, width),
        _paragraphs([*unserved, *faults], width),
    ]
    return "\n".join(block for block in blocks if block)


def _paragraphs(texts: list[str], width: int | None) -> str:
    return "".join(text_layout.paragraph(text, width) for text in texts if text)


def _summary(problem: Problem) -> str:
    sizes = Counter(problem.fleet.truck(number).capacity for number in problem.working)
    trucks = " + ".join(f"{count} × {format_amount(size, problem.unit)}" for size, count in sizes.items())
    streets = sum(point.street is not None for point in problem.points)
    bins = len(problem.points) - streets
    parts = [
        problem.name,
        format_date(problem.date) if problem.date else "",
        trn("{count} point", "{count} points", bins) if bins else "",
        trn("{count} street", "{count} streets", streets) if streets else "",
        tr("{amount} to collect", amount=format_amount(float(problem.means.sum()), problem.unit)),
        tr("trucks: {trucks}", trucks=trucks),
    ]
    return " · ".join(part for part in parts if part)


def _table(comparison: Comparison, width: int | None) -> str:
    """A row for each plan where that fits, as in the window; else a column for each."""
    measures, results = columns(comparison), comparison.results
    by_plan = [
        [tr("Model"), *(measure.title for measure in measures)],
        *(
            [plan_title(key), *(measure.text(result) for measure in measures)]
            for key, result in results.items()
        ),
    ]
    if width is None or text_layout.table_width(by_plan) <= width:
        return text_layout.table(by_plan, width)
    by_measure = [
        ["", *(plan_abbreviation(key) or plan_title(key) for key in results)],
        *([measure.title, *map(measure.text, results.values())] for measure in measures),
    ]
    legend = text_layout.paragraph(
        ", ".join(plan_title(key) for key in results if plan_abbreviation(key)), width
    )
    return f"{text_layout.tables_within(by_measure, width)}\n{legend}"
