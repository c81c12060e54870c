"""The manager's short report: which plan and why, the comparison, its charts and its maps."""

import io
from collections.abc import Sequence
from typing import Any

from reportlab.platypus import Flowable, Image, KeepTogether, Spacer, Table

from engine.base.i18n import format_number, tr
from engine.base.progress import Progress
from engine.base.units import format_amount, format_distance, format_share
from engine.domain.plan_names import plan_explanation, plan_title
from engine.evaluation.columns import columns
from engine.evaluation.verdict import format_money, savings_sentence
from engine.export import wording
from engine.export.charts import chart_png, risk_title
from engine.export.itinerary import Itinerary
from engine.export.pdf.document import (
    BOLD,
    INK,
    MUTED,
    RULE,
    TINT,
    WIDTH,
    build_pdf,
    key_figures,
    notice,
    padding,
    page_height,
    section,
    text,
    title,
    width_of,
)
from engine.export.pdf.plan_maps import plan_maps
from engine.export.place_names import names_and_reasons
from engine.export.plain_text import joined, plain

_MOST_LISTED = 30
_NAMES_WIDTH = 115


def report_pdf(itinerary: Itinerary, progress: Progress, paper: str = "a4") -> bytes:
    unserved = [
        (f"{plain(name, 120)}:", reason)
        for name, reason in names_and_reasons(itinerary.problem, itinerary.unserved)
    ]
    story = [
        *_summary(itinerary),
        *_comparison(itinerary),
        *_trucks(itinerary),
        *_sites(itinerary),
        *_listed(tr("Not served"), unserved),
        *_listed(tr("Warnings"), [("", warning) for warning in itinerary.comparison.warnings]),
        *_charts(itinerary),
        *_glossary(itinerary),
        *plan_maps(itinerary, page_height(paper), progress),
    ]
    return build_pdf(story, itinerary, name=tr("Collection plan"), paper=paper, progress=progress)


def _summary(itinerary: Itinerary) -> list[Flowable]:
    comparison, problem, measures = itinerary.comparison, itinerary.problem, itinerary.result.measures
    figures = [
        *wording.work_figures(itinerary.trips),
        (tr("Expected"), format_amount(sum(truck.load for truck in itinerary.trucks), problem.unit)),
        (tr("Trips"), format_number(measures.planned_routes)),
        (tr("Final distance"), format_distance(measures.final_distance, problem.unit)),
        (tr("Chance of overflow"), format_share(measures.overflow_probability)),
    ]
    if measures.cost is not None:
        figures.append((tr("Cost"), format_money(problem, measures.cost)))
    story = [
        title(tr("Collection plan")),
        text(wording.heading(itinerary), 10, colour=MUTED),
        key_figures(figures),
    ]
    if rough := wording.distance_notice(problem):
        story.append(notice("", lead=rough))
    key = itinerary.result.plan.key
    savings = savings_sentence(comparison)
    choice = tr(
        "The figures above, the trucks and the maps are those of the chosen plan: {plan}.",
        plan=plan_title(key),
    )
    sentences = (comparison.verdict, savings, "" if key == comparison.best else choice)
    return story + [text(sentence, 10.5, most=1500, spaceBefore=9) for sentence in sentences if sentence]


def _comparison(itinerary: Itinerary) -> list[Flowable]:
    """A column for each plan, since the measures are too many to fit across a page."""
    comparison = itinerary.comparison
    results = comparison.results
    rows = [["", *(plan_title(key) for key in results)]]
    rows += [[column.title, *map(column.text, results.values())] for column in columns(comparison)]
    chosen = [k for k, result in enumerate(results.values(), 1) if result is itinerary.result]
    shade = [("BACKGROUND", (k, 0), (k, -1), TINT) for k in chosen]
    days = tr(
        "Every plan is judged on the same {days} simulated days.",
        days=format_number(comparison.settings.days),
    )
    table = _table(rows, shade)
    return [section(tr("Comparison")), table, text(days, 7.5, colour=MUTED, spaceBefore=4)]


def _trucks(itinerary: Itinerary) -> list[Flowable]:
    problem = itinerary.problem
    if problem.is_benchmark:
        return []
    trips = itinerary.trips
    work = [caption for caption, _ in wording.work_figures(trips)]
    rows = [["", tr("Trips"), *work, tr("Distance"), tr("Expected"), tr("Working hours")]]
    for truck in itinerary.trucks[:_MOST_LISTED]:
        counts = format_number(len(truck.trips)), *dict(wording.work_figures(truck.trips, trips)).values()
        figures = format_distance(truck.distance), format_amount(truck.load, problem.unit)
        garage = wording.yard_name(problem, truck.home) if len(problem.garages) > 1 else ""
        rows.append([joined(truck.label, garage), *counts, *figures, wording.hours(truck.trips)])
    return [KeepTogether([section(tr("Trucks")), _table(rows)]), *_rest(len(itinerary.trucks))]


def _sites(itinerary: Itinerary) -> list[Flowable]:
    """What each site takes in and charges, where there is a choice of sites or a fee."""
    problem = itinerary.problem
    sites = [yard for yard in itinerary.yards if yard.kind == "site"]
    charged = any(site.point.fee_per_t for site in sites)
    if len(sites) == 1 and not charged:
        return []
    rows = [["", tr("Trips"), tr("Expected"), *[tr("Fees")] * charged]]
    for site in sites:
        trips = [trip for trip in itinerary.trips if trip.site.node == site.node]
        load = format_amount(sum(trip.measures.load for trip in trips), problem.unit)
        fees = format_money(problem, sum(trip.fee for trip in trips))
        name = joined(wording.yard_name(problem, site), wording.opening_hours(site.point))
        rows.append([name, format_number(len(trips)), load, *[fees] * charged])
    return [KeepTogether([section(tr("Unloading sites")), _table(rows)])]


def _listed(heading: str, entries: Sequence[tuple[str, str]]) -> list[Flowable]:
    look = {"leftIndent": 10, "firstLineIndent": -10, "spaceAfter": 3}
    lines = [text(words, 9, lead=f"• {lead}", most=1000, **look) for lead, words in entries[:_MOST_LISTED]]
    return [KeepTogether([section(heading), lines[0]]), *lines[1:], *_rest(len(entries))] if lines else []


def _rest(count: int) -> list[Flowable]:
    more = tr("… and {count} more, listed in the workbook.", count=format_number(count - _MOST_LISTED))
    return [text(more, 9, colour=MUTED, spaceBefore=3)] if count > _MOST_LISTED else []


def _charts(itinerary: Itinerary) -> list[Flowable]:
    def picture(height: float, *names: str) -> Image:
        png = chart_png(itinerary.comparison, *names, inches=(WIDTH / 72, height / 72))
        return Image(io.BytesIO(png), WIDTH, height)

    bars = picture(170, "price-of-robustness", "points-per-route", "distance-per-route")
    return [
        KeepTogether([section(risk_title(itinerary.comparison)), picture(215, "risk")]),
        KeepTogether([section(tr("The plans side by side")), bars]),
        Spacer(0, 8),
        picture(185, "spread"),
    ]


def _glossary(itinerary: Itinerary) -> list[Flowable]:
    entries = [(plan_title(key), plan_explanation(key)) for key in itinerary.comparison.results]
    entries += [(column.title, column.explanation) for column in columns(itinerary.comparison)]
    lines = [text(words, 8, lead=f"{name}:", spaceAfter=2.5) for name, words in entries]
    return [KeepTogether([section(tr("What the terms mean")), *lines])]


def _table(rows: list[list[str]], more: Sequence[tuple[Any, ...]] = ()) -> Table:
    """Names on the left, then columns of figures, in type small enough for no word to break."""
    longest = [
        max(width_of(word, 1, BOLD) for cell in column for word in cell.split())
        for column in list(zip(*rows, strict=True))[1:]
    ]
    room = WIDTH - _NAMES_WIDTH - 7 * len(longest)
    size = min(8.5, room / sum(longest))
    spare = min((room - size * sum(longest)) / len(longest), 24)
    widths = [size * word + 7 + spare for word in longest]
    cells = [
        [text(cell, size, bold=not r, alignment=2 if c else 0) for c, cell in enumerate(row)]
        for r, row in enumerate(rows)
    ]
    look = [
        *padding(3, 3),
        *more,
        ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
        ("LINEBELOW", (0, 1), (-1, -1), 0.4, RULE),
        ("LINEBELOW", (0, 0), (-1, 0), 1, INK),
    ]
    return Table(cells, [WIDTH - sum(widths), *widths], style=look, repeatRows=1)
