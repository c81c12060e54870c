"""The trucks and the rules of their working day. Times are in seconds."""

import math
from dataclasses import dataclass

from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import format_number, tr
from engine.base.units import DAY
from engine.domain.point import Point

USUAL_DAY = 12 * 3600
"""How long a truck without a shift is taken to be out."""


@dataclass(frozen=True, slots=True)
class Truck:
    """A truck's capacity is in the unit of the points' amounts. Monday is day 0."""

    capacity: float
    name: str = ""
    days_off: frozenset[int] = frozenset()
    garage: str = ""
    """The id of one of the fleet's garages. Empty means the first."""
    start: int | None = None
    shift: int | None = None
    """Its own start and shift, where they differ from the fleet's."""

    def __post_init__(self) -> None:
        if not 0 < self.capacity < math.inf:
            raise InputError(tr("A truck's capacity must be above zero."), tr("Give it as, say, 10t."))


@dataclass(frozen=True, slots=True)
class Underway:
    """A truck in the middle of its day: where it stands, and what it carries."""

    truck: int
    at: Point
    load: float = 0.0
    served: frozenset[str] = frozenset()
    """The stops that it has collected today, which count towards its daily limit."""


@dataclass(frozen=True, slots=True)
class Fleet:
    """Trucks are numbered from 1, in the order given."""

    trucks: tuple[Truck, ...] = (Truck(10_000), Truck(10_000))
    garage: Point | None = None
    """Where trucks that name no garage start and end the day, when that is not the depot."""
    start: int = 7 * 3600
    shift: int | None = None
    """The longest day, from `start` until the truck is home, the break included."""
    break_length: int = 0
    break_after: int = 4 * 3600
    """The break falls due this long after `start`."""
    service: int = 2 * 60
    unload: int = 15 * 60
    speed_factor: float = 0.7
    """A truck's speed as a share of the road's."""
    balance: bool = False
    other_garages: tuple[Point, ...] = ()
    break_window: tuple[int, int] | None = None
    """The break begins between these times of day, wherever it costs least. This replaces `break_after`."""
    max_daily: float | None = None
    """The most that one truck may collect in a day."""
    collect_speed: float = 5 / 3.6
    """In metres a second, along a street that is being collected."""
    service_each_bin: bool = False
    """Whether `service` counts for each bin of a halt, and not once for them all."""

    def __post_init__(self) -> None:
        if not 1 <= len(self.trucks) <= limits.TRUCKS:
            most = format_number(limits.TRUCKS)
            raise InputError(tr("The number of trucks must be from 1 to {most}.", most=most))
        shifts = [self.shift, *(truck.shift for truck in self.trucks)]
        if any(shift is not None and shift <= self.break_length for shift in shifts):
            raise InputError(tr("The shift must be above zero, and longer than the break."))
        starts = [self.start, *(truck.start or 0 for truck in self.trucks), *(self.break_window or ())]
        if min(*starts, self.break_length, self.break_after, self.service, self.unload) < 0:
            raise InputError(tr("A time cannot be negative."))
        if not 0.01 <= self.speed_factor <= 2:
            raise InputError(tr("The trucks' speed must be from 1% to 200% of the road's."))
        if self.max_daily is not None and not 0 < self.max_daily < math.inf:
            raise InputError(tr("The daily limit must be above zero."))
        if not 0 < self.collect_speed < math.inf:
            raise InputError(tr("The collecting speed must be above zero."))

    @property
    def garages(self) -> tuple[Point, ...]:
        return (self.garage, *self.other_garages) if self.garage else self.other_garages

    def garage_of(self, number: int) -> Point | None:
        """None where the truck lives at the depot."""
        wanted = self._known(number).garage
        return next((garage for garage in self.garages if wanted and garage.id == wanted), self.garage)

    def start_of(self, number: int) -> int:
        start = self._known(number).start
        return self.start if start is None else start

    def shift_of(self, number: int) -> int | None:
        return self._known(number).shift or self.shift

    def leaves(self, number: int, resume_at: int | None) -> int:
        """When a truck sets off. A night shift that resumes at 01:00 does so at 25:00."""
        start = self.start_of(number)
        if resume_at is None:
            return start
        if resume_at < start and resume_at + DAY <= start + (self.shift_of(number) or USUAL_DAY):
            return resume_at + DAY
        return resume_at if start == self.start else max(resume_at, start)

    def has_set_off(self, number: int, resume_at: int | None) -> bool:
        return resume_at is not None and self.leaves(number, resume_at) in (resume_at, resume_at + DAY)

    def _known(self, number: int) -> Truck:
        """A planner's own routes may name a truck that is not in the fleet."""
        return self.truck(number) if 1 <= number <= len(self.trucks) else Truck(1)

    def truck(self, number: int) -> Truck:
        return self.trucks[number - 1]

    def label(self, number: int) -> str:
        """`Truck 2`, followed by the truck's name when it has one."""
        plain = tr("Truck {number}", number=number)
        name = self.truck(number).name if number <= len(self.trucks) else ""
        return f"{plain} · {name}" if name else plain
