"""How many trucks? The same day, planned with a few sizes of fleet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.base import limits
from engine.base.errors import NoPlanError
from engine.base.progress import Progress
from engine.domain.comparison import Comparison
from engine.domain.fleet import Fleet
from engine.domain.project import Project
from engine.evaluation.risk import standard_error
from engine.planning import plan_project

SIZES = 5


@dataclass(frozen=True, slots=True, kw_only=True)
class FleetSize:
    """The recommended plan for one number of trucks."""

    trucks: int
    used: int
    """How many of them go out."""
    idle: int
    """How many could go out, and do not."""
    spare: int
    """How many would be idle if the others' shifts were full."""
    served: int
    left_out: int
    distance: float
    cost: float | None
    overtime: float
    """The highest chance of overtime of any one truck."""
    on_time: bool
    """Whether `overtime` keeps the project's limit."""
    longest_day: float


def plan_next_size(
    project: Project, done: Sequence[FleetSize], *, progress: Progress | None = None
) -> FleetSize | None:
    """First the project's own size, then those around the smallest that is enough. None if none is left."""
    settings = replace(project.settings, models=("rec",), max_moves=None)
    project = replace(project, settings=settings, plans=(), previous=(), current=())
    least = fewest_trucks(project)
    while count := next_size(done, least) if done else len(project.fleet.trucks):
        sized = replace(project, fleet=resized(project.fleet, count))
        try:
            return _measured(plan_project(sized, progress=progress)[1])
        except NoPlanError:  # say, the trucks that remain are all off
            if not done:
                raise
            least = count + 1
    return None


def resized(fleet: Fleet, count: int) -> Fleet:
    """The last trucks go first. A new one is like the last, and works every day."""
    another = replace(fleet.trucks[-1], name="", days_off=frozenset())
    return replace(fleet, trucks=(*fleet.trucks, *[another] * count)[:count])


def fewest_trucks(project: Project) -> int:
    """A truck stays if it has a locked trip, is under way, or is the first that some point allows."""
    needed = [
        *(min(point.trucks) for point in project.points if point.trucks),
        *(route.truck for route in project.locked),
        *(underway.truck for underway in project.day.underway),
    ]
    return min(max(needed, default=1), len(project.fleet.trucks))


def next_size(done: Sequence[FleetSize], least: int) -> int:
    """The untried size nearest to the smallest that seems enough; zero if none is left."""
    best = fewest_enough(done)
    if best.idle or (best.on_time and not best.left_out):
        worse = [size.trucks for size in done if size.trucks < best.trucks]
        aim = max(best.trucks - best.spare, max(worse, default=0) + 1)
    else:
        aim = best.trucks + max(1, round(best.used * best.left_out / best.served))
    untried = set(range(least, limits.TRUCKS + 1)) - {size.trucks for size in done}
    return min(untried, key=lambda count: (abs(count - aim), count), default=0)


def fewest_enough(sizes: Sequence[FleetSize]) -> FleetSize:
    """The smallest fleet among those that are on time and, of these, leave out the fewest points."""
    return min(sizes, key=lambda size: (not size.on_time, size.left_out, size.trucks))


def _measured(comparison: Comparison) -> FleetSize:
    problem, settings, result = comparison.problem, comparison.settings, comparison.results["rec"]
    overtime = result.time_risk.riskiest_truck_probability if result.time_risk else 0.0
    starts: dict[int, float] = {}
    days = {
        route.truck: times.end - starts.setdefault(route.truck, times.start)
        for route, times in zip(result.plan.routes, result.times or (), strict=False)
    }
    shifts = sum(day / (problem.fleet.shift_of(truck) or day or 1) for truck, day in days.items())
    return FleetSize(
        trucks=len(problem.fleet.trucks),
        used=len(days),
        idle=len(problem.working) - len(days),
        spare=max(0, len(problem.working) - math.ceil(shifts)),
        served=len(problem.points) - len(result.unserved),
        left_out=len(result.unserved),
        distance=result.measures.final_distance,
        cost=result.measures.cost,
        overtime=overtime,
        on_time=overtime <= settings.max_overtime + 2 * standard_error(settings.max_overtime, settings.days),
        longest_day=max(days.values(), default=0.0),
    )
