"""The options that describe the trucks and their day."""

import argparse
import re
from argparse import Namespace
from dataclasses import replace

from app.cli.options import option_values
from app.cli.options.option_group import Group
from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import Unit, parse_clock, parse_duration, parse_share
from engine.domain.fleet import Fleet, Truck
from engine.domain.point import Point
from engine.domain.project import Project
from engine.domain.settings import Rates
from engine.project.from_points import free_id

_TIMES = {
    "start": ("start", parse_clock),
    "shift": ("shift", parse_duration),
    "break_length": ("break_length", parse_duration),
    "break_after": ("break_after", parse_duration),
    "service": ("service", parse_duration),
    "unload": ("unload", parse_duration),
    "speed_factor": ("speed", parse_share),
}
CLOCK_OPTIONS = tuple(name for name, _ in _TIMES.values())


def add_options(parser: argparse.ArgumentParser) -> None:
    add = Group(parser, tr("trucks"))
    add.value("--capacity", "10t", tr("of each truck, in kg, t, L or m3"))
    add.value("--trucks", "2", tr("how many trucks there are"))
    add.value("--fleet", "2x10t,1x6t", tr("trucks of different sizes"))
    add.value("--garage", "LAT,LON", tr("where trucks start and end, if not at the depot"))
    add.value("--start", "07:00", tr("when trucks leave"))
    add.value("--shift", "8h", tr("the longest working day"))
    add.value("--break", "30min", tr("the length of the break"), dest="break_length")
    add.value("--break-after", "4h", tr("how long after the start the break falls due"))
    add.value("--service", "2min", tr("time at each stop"))
    add.value("--unload", "15min", tr("time to unload"))
    add.value("--speed", "70%", tr("a truck's speed as a share of the road's"))
    add.flag("--balance", tr("even out the trucks' days"), negatable=True)
    add.value("--cost-per-km", "4.50", tr("what a kilometre costs"))
    add.value("--currency", "R$", tr("the currency of that cost"))
    add.value("--co2-per-km", "1.2kg", tr("the CO2 that a kilometre emits"))


def fleet_from_options(options: Namespace, project: Project) -> Fleet:
    changes = option_values.given(options, **_TIMES, balance=("balance", bool))
    if place := option_values.option(options, "garage", option_values.position):
        garage = project.fleet.garage or Point(free_id(project, "garage"), tr("Garage"), type="garage")
        changes["garage"] = replace(garage, lat=place[0], lon=place[1])
    return replace(project.fleet, trucks=_trucks(options, project), **changes)


def _trucks(options: Namespace, project: Project) -> tuple[Truck, ...]:
    """Trucks that the project already has keep their names and days off."""
    old = project.fleet.trucks
    capacities = option_values.option(options, "fleet", lambda text: _capacities(text, project.unit))
    if capacities is not None:
        option_values.refuse(options, ("capacity", "trucks"), tr("--fleet already says this."))
    else:
        count = option_values.option(options, "trucks", _count)
        capacity = option_values.option(options, "capacity", option_values.amount_in(project.unit))
        numbers = range(len(old) if count is None else count)
        capacities = [old[min(n, len(old) - 1)].capacity if capacity is None else capacity for n in numbers]
    return tuple(
        replace(old[index], capacity=capacity) if index < len(old) else Truck(capacity)
        for index, capacity in enumerate(capacities)
    )


def _capacities(text: str, unit: Unit) -> list[float]:
    """`2x10t,6t`. A comma between two digits is a decimal mark, unless it ends `m3` or there are no units."""
    groups = re.split(r"(?<!\d),|,(?!\d)|,(?=\d+[x×])|(?<=m3),|;" if unit else "[,;]", text.lower())
    capacities = []
    for group in groups:
        count, sign, capacity = group.replace("×", "x").rpartition("x")
        capacities += [option_values.amount_in(unit)(capacity)] * (_count(count) if sign else 1)
    return capacities


def _count(text: str) -> int:
    if not 1 <= (count := option_values.whole(text)) <= limits.TRUCKS:
        raise InputError(tr("Give a number from {least} to {most}.", least=1, most=limits.TRUCKS))
    return count


def rates_from_options(options: Namespace, project: Project) -> Rates:
    rates = option_values.given(
        options,
        money_per_km=("cost_per_km", option_values.number),
        co2_per_km=("co2_per_km", option_values.weight),
        currency=("currency", str),
    )
    return replace(project.rates, **rates)
