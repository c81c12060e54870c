"""One trip as its crew sees it: the yards at its ends, its stops, and the tasks that they make."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import shapely

from engine.base.arrays import Floats
from engine.domain.comparison import RouteMeasures, TripTimes
from engine.domain.point import Point
from engine.domain.travel import Turn

_LIKELY = 0.01


@dataclass(frozen=True, slots=True)
class Yard:
    """A place where a trip begins or ends."""

    kind: Literal["site", "garage", "underway"]
    node: int
    point: Point


@dataclass(frozen=True, eq=False, slots=True)
class Stop:
    point: Point
    amount: float
    """What this visit takes."""
    load: float
    """What the truck carries after this stop, on the average day."""
    fill_chance: float
    arrival: float | None
    u_turn: bool
    spot: Floats
    """The (lon, lat) where the truck begins the stop."""
    line: Floats | None
    """A street, in the direction in which it is collected or walked."""
    part: tuple[int, int]
    """Which of how many visits this is, to a point that is shared among loads."""
    halt: int
    """The same for bins in one place."""
    site_when_full: Yard
    after_break: bool

    @property
    def walked(self) -> bool:
        return bool(self.point.street and self.point.street.walked)


class Move(NamedTuple):
    """A stretch of a trip along one street, whose name may be empty. The line is rows of (lon, lat)."""

    kind: Literal["drive", "collect", "walk"]
    turn: Turn | None
    """None where distances do not come from roads."""
    street: str
    length: float
    line: Floats


@dataclass(frozen=True, eq=False, slots=True)
class Task:
    """One entry of a sheet: the bins of a halt, a street collected in one go, or a walked dead end."""

    first: int
    """Its number, counted from 1 in each trip. Each bin takes a number; a street's blocks share one."""
    stops: list[Stop]
    approach: list[Move]
    """The drive from the task before."""
    work: Move | None
    """Along the street that is collected or walked."""
    road: str
    """The name of the road on which it lies."""
    since: str = ""
    """The street that crosses where it begins, if the driver needs that to find the place."""
    until: str | None = ""
    """The street that crosses where collecting ends. None at a dead end."""

    @property
    def numbers(self) -> list[int]:
        """For each stop."""
        return [self.first + (0 if self.work else k) for k in range(len(self.stops))]

    @property
    def label(self) -> str:
        last = self.numbers[-1]
        return str(last) if last == self.first else f"{self.first}–{last}"

    @property
    def spot(self) -> Floats:
        return self.stops[0].spot

    @property
    def marker(self) -> Floats:
        """Where its number goes on a screen: some way into a street, clear of the junction."""
        if not self.work:
            return self.spot
        share = 1 if self.work.kind == "walk" else min(35 / max(self.work.length, 1), 0.4)
        return np.array(shapely.LineString(self.work.line).interpolate(share, normalized=True).coords[0])

    @property
    def extent(self) -> Floats:
        return self.work.line if self.work else self.spot[None]

    @property
    def moves(self) -> list[Move]:
        return [*self.approach, self.work] if self.work else self.approach

    @property
    def amount(self) -> float:
        return sum(stop.amount for stop in self.stops)

    @property
    def u_turn(self) -> bool:
        """The truck turns round at a halt. After a street, the next move's turn says so."""
        return not self.work and any(stop.u_turn for stop in self.stops)


class Ending(NamedTuple):
    yard: Yard
    approach: list[Move]


@dataclass(frozen=True, eq=False)
class Trip:
    truck: int
    number: int
    """Counted from 1 for each truck."""
    colour: str
    start: Yard
    tasks: list[Task]
    endings: list[Ending]
    """The site and then, after a truck's last trip, its home if that lies elsewhere."""
    measures: RouteMeasures
    times: TripTimes | None

    @property
    def site(self) -> Yard:
        return self.endings[0].yard

    @property
    def fee(self) -> float:
        """What its site charges for the average day's load."""
        return self.measures.load * self.site.point.fee_per_t / 1000

    @property
    def yards(self) -> list[Yard]:
        return list({yard.node: yard for yard in (self.start, *(end.yard for end in self.endings))}.values())

    @cached_property
    def stops(self) -> list[Stop]:
        return [stop for task in self.tasks for stop in task.stops]

    @cached_property
    def has_streets(self) -> bool:
        return any(task.work for task in self.tasks)

    @cached_property
    def moves(self) -> list[Move]:
        onward = (move for ending in self.endings for move in ending.approach)
        return [*(move for task in self.tasks for move in task.moves), *onward]

    @cached_property
    def line(self) -> Floats:
        """The whole drive, as rows of (lon, lat)."""
        driven = [move.line for move in self.moves if move.kind != "walk"]
        return np.vstack(driven or [self.tasks[0].spot] * 2)

    @property
    def break_after(self) -> int | None:
        """How many tasks and endings come before the break."""
        if not self.times or not self.times.pause:
            return None
        unloaded = self.times.unload < sum(self.times.pause) / 2
        return sum(not task.stops[0].after_break for task in self.tasks) + unloaded

    @cached_property
    def likely_fills(self) -> list[Task]:
        """The few tasks at which the truck most often fills up, in driving order."""
        if self.measures.overflow_probability < _LIKELY:
            return []
        chances = {task: sum(stop.fill_chance for stop in task.stops) for task in self.tasks}
        likeliest = sorted(chances, key=lambda task: -chances[task])[:3]
        kept = [task for task in likeliest if chances[task] >= chances[likeliest[0]] / 10]
        return sorted(kept, key=lambda task: task.first)
