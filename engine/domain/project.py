"""Everything that a planner has put in, and the plans made from it."""

import datetime as dt
from dataclasses import dataclass, field, fields, replace
from typing import Any

from engine.base.units import Unit
from engine.domain.distance_sources import GivenMatrix, RoadRules, StraightLines
from engine.domain.fleet import Fleet, Underway
from engine.domain.history import History
from engine.domain.plan import Plan, Route
from engine.domain.point import Point
from engine.domain.road_data import RoadData
from engine.domain.settings import Rates, Settings
from engine.domain.street import DoorToDoor


@dataclass(frozen=True, slots=True)
class Day:
    """The day to plan, and how far it has got."""

    date: dt.date | None = None
    """None plans every point, whatever its weekdays."""
    done: frozenset[str] = frozenset()
    broken: frozenset[int] = frozenset()
    resume_at: int | None = None
    """The time, in seconds from midnight, at which the trucks set off for the rest."""
    underway: tuple[Underway, ...] = ()
    """Trucks that set off from a place of their own. The others leave the depot, empty, or start as usual."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Project:
    """A frozen value: an edit makes a new project with `revise`."""

    name: str = ""
    note: str = ""
    """A line to show with the points; a sample says here that its amounts are made up."""
    points: tuple[Point, ...] = ()
    depot: Point | None = None
    other_sites: tuple[Point, ...] = ()
    """Where else trucks may unload."""
    door_to_door: DoorToDoor = field(default_factory=DoorToDoor)
    unit: Unit = "kg"
    roads: RoadData | GivenMatrix | StraightLines | None = None
    """None until roads are chosen or downloaded."""
    road_rules: RoadRules = field(default_factory=RoadRules)
    fleet: Fleet = field(default_factory=Fleet)
    settings: Settings = field(default_factory=Settings)
    history: History = field(default_factory=History)
    day: Day = field(default_factory=Day)
    rates: Rates = field(default_factory=Rates)
    locked: tuple[Route, ...] = ()
    """Trips that every new plan keeps as they are."""
    current: tuple[Route, ...] = ()
    """The routes that the city drives today."""
    plans: tuple[Plan, ...] = ()
    previous: tuple[Route, ...] = ()
    """The routes of the plan that `plans` replaced."""
    import_warnings: tuple[str, ...] = ()
    """What reading the points had to say, such as the rows that were skipped."""
    ids_given: bool = True
    """False while the ids are numbers made afresh on reading, to which no history may be matched."""
    outdated: bool = False
    """An input has changed since `plans` were made."""

    @property
    def sites(self) -> tuple[Point, ...]:
        return (self.depot, *self.other_sites) if self.depot else self.other_sites


_NOT_INPUTS = {
    "name",
    "note",
    "history",
    "rates",
    "locked",
    "current",
    "plans",
    "previous",
    "import_warnings",
    "ids_given",
    "outdated",
}


def revise(project: Project, **changes: Any) -> Project:
    """Change a project, and mark its plans as out of date if the change bears on them."""
    revised = replace(project, **changes)
    if "outdated" in changes or not revised.plans or same_inputs(project, revised):
        return revised
    return replace(revised, outdated=True)


def same_inputs(first: Project, second: Project) -> bool:
    """Whether plans made for one project are as good for the other."""
    names = [item.name for item in fields(Project) if item.name not in _NOT_INPUTS]
    same = [getattr(first, name) for name in names] == [getattr(second, name) for name in names]
    followed = first.settings.max_moves is None or first.current == second.current
    return same and followed and _steering_rates(first) == _steering_rates(second)


def _steering_rates(project: Project) -> Rates | None:
    rates = project.rates
    return replace(rates, co2_per_km=0.0, currency="") if rates.steer(project.sites) else None
