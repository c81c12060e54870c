"""The options that describe the trucks and their day."""

import argparse
import re
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from app.cli import terminal
from app.cli.options import option_values
from app.cli.options.option_group import Group
from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import Unit, parse_clock, parse_clock_span, parse_duration, parse_share, parse_speed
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
    "break_window": ("break_window", parse_clock_span),
    "collect_speed": ("collect_speed", parse_speed),
}
CLOCK_OPTIONS = (
    *(name for name, _ in _TIMES.values()),
    "max_overtime",
    "max_daily",
    "cost_per_hour",
    "cost_per_truck",
)
"""The options that only a real day has a use for."""


def add_options(parser: argparse.ArgumentParser) -> None:
    add = Group(parser, tr("trucks"))
    add.value("--capacity", "10t", tr("of each truck, in kg, t, L or m3"))
    add.value("--trucks", "2", tr("how many trucks there are"))
    add.value("--fleet", "2x10t,1x6t|FILE", tr("trucks of different sizes, or a table with a row for each"))
    add.value("--max-daily", "20t", tr("the most that one truck may collect in a day"))
    add.value("--garage", "LAT,LON", tr("where trucks start and end, if not at the depot"))
    add.value("--start", "07:00", tr("when trucks leave"))
    add.value("--shift", "8h", tr("the longest working day"))
    add.value("--break", "30min", tr("the length of the break"), dest="break_length")
    add.value("--break-after", "4h", tr("how long after the start the break falls due"))
    add.value("--break-window", "11:00-12:00", tr("the break begins within this time, where it costs least"))
    add.value("--service", "2min", tr("time at each stop"))
    add.value("--unload", "15min", tr("time to unload"))
    add.value("--speed", "70%", tr("a truck's speed as a share of the road's"))
    add.value("--collect-speed", "5km/h", tr("a truck's speed while it collects along a street"))
    add.flag("--balance", tr("even out the trucks' days"), negatable=True)
    add.value("--cost-per-km", "4.50", tr("what a kilometre costs"))
    add.value("--cost-per-hour", "180", tr("what an hour of a crew costs"))
    add.value("--cost-per-truck", "400", tr("what a truck that goes out costs for the day"))
    add.value("--currency", "R$", tr("the currency of these costs"))
    add.value("--co2-per-km", "1.2kg", tr("the CO2 that a kilometre emits"))


def fleet_from_options(
    options: Namespace, project: Project, warn: Callable[[list[str]], object] = terminal.warn
) -> Fleet:
    """`warn` takes what reading a table of trucks has to say."""
    changes = option_values.given(
        options,
        **_TIMES,
        balance=("balance", bool),
        max_daily=("max_daily", option_values.amount_in(project.unit)),
    )
    if "break_window" in changes:
        option_values.refuse(options, ["break_after"], tr("--break-window already says when the break is."))
        if not changes.get("break_length", project.fleet.break_length):
            option_values.refuse(
                options, ["break_window"], tr("Give the break's length too (--break 30min).")
            )
    elif "break_after" in changes:
        changes["break_window"] = None
    if place := option_values.option(options, "garage", option_values.position):
        garage = project.fleet.garage or Point(free_id(project, "garage"), tr("Garage"), type="garage")
        changes["garage"] = replace(garage, lat=place[0], lon=place[1])
    if not _names_a_file(getattr(options, "fleet", None)):
        return replace(project.fleet, trucks=_trucks(options, project), **changes)
    from engine.points.fleet_file import read_fleet

    option_values.refuse(options, ("capacity", "trucks"), tr("--fleet already says this."))
    bare = replace(project, fleet=replace(project.fleet, trucks=(Truck(1),), **changes))
    fleet, warnings = read_fleet(Path(options.fleet), bare, decimal=getattr(options, "decimal", None) or "")
    warn(warnings)
    return fleet


def _names_a_file(text: str | None) -> bool:
    """Sizes begin with a digit, and have neither a folder nor an ending such as `.csv`."""
    return text is not None and bool(re.search(r"^\s*[^\d\s.,-]|[/\\_]|\.[A-Za-z]{3,}$", text))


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
        money_per_hour=("cost_per_hour", option_values.money),
        money_per_truck=("cost_per_truck", option_values.money),
        co2_per_km=("co2_per_km", option_values.weight),
        currency=("currency", str),
    )
    return replace(project.rates, **rates)
