"""The comparison table's columns, for the terminal, the window and the exports alike."""

from collections.abc import Callable
from dataclasses import dataclass

from engine.base.i18n import format_number, tr
from engine.base.units import format_share
from engine.domain.comparison import Comparison, Result
from engine.rules.hours import has_shifts


@dataclass(frozen=True, slots=True)
class Column:
    key: str
    title: str
    explanation: str
    value: Callable[[Result], float | None]
    """In the unit that the title names; a share is from 0 to 1."""
    decimals: int = 0
    is_share: bool = False

    def text(self, result: Result) -> str:
        value = self.value(result)
        if value is None:
            return "–"
        return format_share(value) if self.is_share else format_number(value, self.decimals)


def columns(comparison: Comparison) -> list[Column]:
    """The paper's Table 4, then the measures of risk, then those that only some problems need."""
    plain = comparison.problem.is_benchmark

    def distance(key: str, title: str, explanation: str) -> Column:
        def value(result: Result) -> float | None:
            metres: float | None = getattr(result.measures, key)
            return metres if metres is None or plain else metres / 1000

        return Column(key, title if plain else f"{title} km", explanation, value, 2 if plain else 1)

    def measure(key: str, title: str, explanation: str, decimals: int = 0, *, share: bool = False) -> Column:
        return Column(key, title, explanation, lambda result: getattr(result.measures, key), decimals, share)

    return [
        distance("planned_distance", tr("Planned"), tr("The distance of the plan as drawn.")),
        distance("final_distance", tr("Final"), tr("Planned distance plus detours, on average.")),
        distance("recourse_distance", tr("Detour"), tr("Driving to unload and back when full, on average.")),
        measure("planned_routes", tr("Planned trips"), tr("The trips in the plan as drawn.")),
        measure("final_routes", tr("Final trips"), tr("Planned trips plus detours, on average."), 2),
        measure("extra_routes", tr("Extra trips"), tr("Detours to unload, on average."), 2),
        distance(
            "price_of_robustness", tr("Price"), tr("The price of robustness: planned distance minus DM's.")
        ),
        measure("overflow_probability", tr("Overflow"), tr("The share of days with any detour."), share=True),
        measure(
            "riskiest_route_probability",
            tr("Riskiest trip"),
            tr("The highest chance of overflow of any one trip."),
            share=True,
        ),
        distance("final_distance_p95", tr("Bad day"), tr("Only 1 day in 20 ends longer than this.")),
        *_rule_columns(comparison),
    ]


def _rule_columns(comparison: Comparison) -> list[Column]:
    problem = comparison.problem

    def timed(key: str, title: str, explanation: str, *, share: bool) -> Column:
        return Column(key, title, explanation, lambda result: getattr(result.time_risk, key, None), 1, share)

    shift = has_shifts(problem)
    hours = any(point.closes is not None for point in problem.places)
    worked = tr("Hours worked by all trucks together, detours included, on average.")
    overtime = tr("The share of days on which a truck is home after the shift ends.")
    closed = tr("The share of days on which a truck finds a point closed.")
    left_out = tr("Points that are due and reachable, but on no trip.")
    latest = tr("The highest chance of overtime of any one truck.")
    cost = tr("Distance, hours, trucks and fees at your rates, detours included, on average.")
    idle = tr("The share of the planned distance that collects no street.")
    moved = tr("Stops that go to another truck than before.")
    measures = [result.measures for result in comparison.results.values()]
    optional = [
        (
            any(each.cost is not None for each in measures),
            Column(
                "cost",
                f"{tr('Cost')} {problem.rates.currency}".strip(),
                cost,
                lambda result: result.measures.cost,
            ),
        ),
        (
            any(each.collecting_distance for each in measures),
            Column("not_collecting", tr("Not collecting"), idle, _not_collecting, is_share=True),
        ),
        (shift or hours, timed("hours_worked", tr("Hours"), worked, share=False)),
        (shift, timed("overtime_probability", tr("Overtime"), overtime, share=True)),
        (shift, timed("riskiest_truck_probability", tr("Riskiest truck"), latest, share=True)),
        (hours, timed("closed_probability", tr("Found closed"), closed, share=True)),
        (
            any(result.unserved for result in comparison.results.values()),
            Column("unserved", tr("Left out"), left_out, lambda result: len(result.unserved)),
        ),
        (
            comparison.settings.max_moves is not None and bool(problem.familiar),
            Column("moved_stops", tr("Moved"), moved, lambda result: result.measures.moved_stops),
        ),
    ]
    return [column for wanted, column in optional if wanted]


def _not_collecting(result: Result) -> float:
    measures = result.measures
    return 1 - measures.collecting_distance / measures.planned_distance if measures.planned_distance else 0.0
