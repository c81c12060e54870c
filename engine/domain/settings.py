"""How plans are made and judged."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import format_number, tr
from engine.domain.point import Point

PAPER_MODELS = ("dm", "rob", "spr", "sd", "mv")
MODELS = (*PAPER_MODELS, "rec")


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """`docs/method.md` explains each setting."""

    models: tuple[str, ...] = MODELS
    omega: float = 1.0
    scenarios: int = 40
    days: int = 10_000
    seed: int = 0
    variance_unit: float | None = None
    """What MV divides its variance by. None works it out from the points."""
    max_overflow: float | None = None
    """For `rec`: the share of days on which any truck may overflow. None limits each trip instead."""
    seconds: float | None = None
    """Wall time of search for each model. None does a fixed amount of work, so that a seed repeats."""
    max_overtime: float = 0.1
    """For `rec`: the share of days on which each truck may get home late."""
    max_moves: int | None = None
    """For `rec`: the most stops that may change truck."""

    def __post_init__(self) -> None:
        if not self.models or not set(self.models) <= set(MODELS):
            cause = tr("These are not all models: {given}.", given=", ".join(self.models))
            raise InputError(cause, tr("Choose from {models}.", models=", ".join(MODELS)))
        _check_range("omega", self.omega, 0, 1_000)
        _check_range("scenarios", self.scenarios, 2, limits.SCENARIOS)
        _check_range("days", self.days, 1, limits.DAYS)
        _check_range("seed", self.seed, 0, 2**63 - 1)
        if self.max_overflow is not None:
            _check_range("max-overflow (%)", self.max_overflow * 100, 0, 100)
        _check_range("max-overtime (%)", self.max_overtime * 100, 0, 100)
        if self.max_moves is not None:
            _check_range("max-moves", self.max_moves, 0, limits.STREETS)
        if self.seconds is not None:
            _check_range("seconds", self.seconds, 0, limits.SEARCH_SECONDS)
        if self.variance_unit is not None and not 0 < self.variance_unit < math.inf:
            raise InputError(tr("The variance unit must be above zero."))


@dataclass(frozen=True, slots=True)
class Rates:
    """What a kilometre costs, in money and in kg of CO2; a crew's hour; and a truck that goes out."""

    money_per_km: float = 0.0
    co2_per_km: float = 0.0
    currency: str = ""
    money_per_hour: float = 0.0
    money_per_truck: float = 0.0

    def steer(self, sites: Iterable[Point]) -> bool:
        """Whether the cheapest plan can differ from the shortest, so that `rec` goes by cost."""
        return bool(self.money_per_hour or self.money_per_truck or any(site.fee_per_t for site in sites))


def _check_range(name: str, value: float, least: int, most: int) -> None:
    if not least <= value <= most:
        cause = tr("The setting {name} cannot be {value}.", name=name, value=value)
        remedy = tr("Give a number from {least} to {most}.", least=least, most=format_number(most))
        raise InputError(cause, remedy)
