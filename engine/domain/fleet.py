"""The trucks and the rules of their working day. Times are in seconds."""

import math
from dataclasses import dataclass

from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import format_number, tr
from engine.domain.point import Point


@dataclass(frozen=True, slots=True)
class Truck:
    """A truck's capacity is in the unit of the points' amounts. Monday is day 0."""

    capacity: float
    name: str = ""
    days_off: frozenset[int] = frozenset()

    def __post_init__(self) -> None:
        if not 0 < self.capacity < math.inf:
            raise InputError(tr("A truck's capacity must be above zero."), tr("Give it as, say, 10t."))


@dataclass(frozen=True, slots=True)
class Fleet:
    """Trucks are numbered from 1, in the order given."""

    trucks: tuple[Truck, ...] = (Truck(10_000), Truck(10_000))
    garage: Point | None = None
    """Where trucks start and end the day, when that is not the depot."""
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

    def __post_init__(self) -> None:
        if not 1 <= len(self.trucks) <= limits.TRUCKS:
            most = format_number(limits.TRUCKS)
            raise InputError(tr("The number of trucks must be from 1 to {most}.", most=most))
        if self.shift is not None and self.shift <= self.break_length:
            raise InputError(tr("The shift must be above zero, and longer than the break."))
        if min(self.start, self.break_length, self.break_after, self.service, self.unload) < 0:
            raise InputError(tr("A time cannot be negative."))
        if not 0.01 <= self.speed_factor <= 2:
            raise InputError(tr("The trucks' speed must be from 1% to 200% of the road's."))

    def truck(self, number: int) -> Truck:
        return self.trucks[number - 1]

    def label(self, number: int) -> str:
        """`Truck 2`, followed by the truck's name when it has one."""
        plain = tr("Truck {number}", number=number)
        name = self.truck(number).name if number <= len(self.trucks) else ""
        return f"{plain} · {name}" if name else plain
