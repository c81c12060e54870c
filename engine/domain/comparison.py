"""What the evaluator says about plans. Distances are in metres, times in seconds from midnight."""

from collections.abc import Mapping
from dataclasses import dataclass

from engine.base.arrays import Floats
from engine.domain.fleet import Fleet
from engine.domain.plan import Plan
from engine.domain.point import Unserved
from engine.domain.problem import Problem
from engine.domain.settings import Settings


@dataclass(frozen=True, slots=True, kw_only=True)
class Measures:
    """A row of the comparison table. The names are those of the JSON."""

    planned_distance: float
    recourse_distance: float
    final_distance: float
    final_distance_p95: float
    final_distance_se: float
    planned_routes: int
    extra_routes: float
    final_routes: float
    overflow_probability: float
    riskiest_route_probability: float
    price_of_robustness: float | None = None
    objective: float | None = None
    collecting_distance: float = 0.0
    cost: float | None = None
    """Where a rate is given: distance, hours, trucks and fees, as a mean."""
    moved_stops: int | None = None
    """Against the familiar routes, where there are any."""


@dataclass(frozen=True, slots=True)
class RouteMeasures:
    distance: float
    load: float
    """On the average day."""
    overflow_probability: float
    fills_at: tuple[float, ...]
    """For each stop, the share of days on which the truck fills up there."""


@dataclass(frozen=True, slots=True)
class TripTimes:
    """One trip on the clock, on a day without detours."""

    start: float
    arrivals: tuple[float, ...]
    """When service begins at each stop, after any wait."""
    departures: tuple[float, ...]
    unload: float
    """When unloading begins."""
    end: float
    """When the truck is empty or, after its last trip, home."""
    pause: tuple[float, float] | None = None
    """The start and end of the break, if it falls in this trip."""


@dataclass(frozen=True, slots=True)
class TimeRisk:
    """Over the simulated days, detours included."""

    hours_worked: float
    """By all trucks together, as a mean."""
    overtime_probability: float
    closed_probability: float
    riskiest_truck_probability: float = 0.0
    """The highest chance of overtime of any one truck."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """One plan, judged. `routes` and `times` follow the order of `plan.routes`."""

    plan: Plan
    measures: Measures
    routes: tuple[RouteMeasures, ...]
    daily_distances: Floats
    """The final distance on each simulated day."""
    times: tuple[TripTimes, ...] | None = None
    time_risk: TimeRisk | None = None
    """Both are None for a benchmark instance, which has no clock."""
    faults: tuple[str, ...] = ()
    """Each rule that the plan breaks. Only a planner's own plan can have any."""
    unserved: tuple[Unserved, ...] = ()
    """Points that a truck can reach, but that this plan leaves out."""


@dataclass(frozen=True, slots=True)
class Remedy:
    """A change of fleet that serves points which are left out."""

    text: str
    """In a few words, for a button: "Add one more truck of 10.0 t"."""
    fleet: Fleet
    addition: str
    """What is added, for a sentence: "one more truck of 10.0 t"."""
    served: int
    """How many of the points left out it serves."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Comparison:
    """Every plan for one problem, judged on the same simulated days."""

    problem: Problem
    settings: Settings
    results: Mapping[str, Result]
    """The rows of the table, by plan key."""
    frontier: tuple[Result, ...] = ()
    """Other plans that `rec` found, from the safest to the shortest."""
    best: str
    """The key of the plan to take."""
    verdict: str
    """One plain sentence on which plan to take and why."""
    remedies: tuple[Remedy, ...] = ()
    """For the points that the best plan leaves out."""
    warnings: tuple[str, ...] = ()
    """The problem's own, then those about the plans."""
