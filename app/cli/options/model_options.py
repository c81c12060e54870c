"""The options that say how plans are made and judged."""

import argparse
from argparse import Namespace
from dataclasses import replace

from app.cli.options import option_values
from app.cli.options.option_group import Group
from engine.base.i18n import tr
from engine.base.units import parse_share
from engine.domain.project import Project
from engine.domain.settings import MODELS, Settings


def add_options(parser: argparse.ArgumentParser) -> None:
    add = Group(parser, tr("models"))
    add.value("--models", "dm,rob,spr,sd,mv,rec", tr("default: all"))
    add.value("--max-overflow", "5%", tr("for rec: the share of days on which any truck may fill up"))
    add.value("--max-overtime", "10%", tr("for rec: the share of days on which each truck may get home late"))
    add.value("--max-moves", "20", tr("for rec: the most stops that may change truck"))
    add.value("--omega", "1", tr("how much weight the paper's models give to the spread"))
    add.value("--scenarios", "40", tr("how many made-up days the paper's models plan on"))
    add.value("--variance-unit", "50kg", tr("what mv divides its variance by (default: from the points)"))
    add.value("--days", "10000", tr("how many simulated days judge the plans"))
    add.value("--seed", "0", tr("the same seed gives the same plans"))
    add.value("--seconds", "S", tr("time of search for each model (default: a fixed amount of work)"))


def settings_from_options(options: Namespace, project: Project) -> Settings:
    changes = option_values.given(
        options,
        models=("models", _models),
        omega=("omega", option_values.number),
        scenarios=("scenarios", option_values.whole),
        days=("days", option_values.whole),
        seed=("seed", option_values.whole),
        variance_unit=("variance_unit", option_values.amount_in(project.unit)),
        max_overflow=("max_overflow", parse_share),
        max_overtime=("max_overtime", parse_share),
        max_moves=("max_moves", option_values.whole),
        seconds=("seconds", option_values.number),
    )
    return replace(project.settings, **changes)


def about_idle_options(options: Namespace, project: Project) -> list[str]:
    """For the finished project: the options for trucks and models that have nothing to act on."""
    fleet, has_rec = project.fleet, "rec" in project.settings.models
    no_rec = "" if has_rec else tr("The model rec is not planned.")
    has_shift = fleet.shift or any(truck.shift for truck in fleet.trucks)
    has_routes = project.current or project.plans or project.previous
    own = tr("Every truck has its own.")
    reasons = {
        "start": own if all(truck.start is not None for truck in fleet.trucks) else "",
        "shift": own if all(truck.shift for truck in fleet.trucks) else "",
        "max_overflow": no_rec,
        "max_overtime": no_rec or ("" if has_shift else tr("No truck has a shift (--shift 8h).")),
        "max_moves": no_rec or ("" if has_routes else tr("There are no earlier routes (--current FILE).")),
        "break_after": "" if fleet.break_length else tr("Give the break's length too (--break 30min)."),
        "collect_speed": "" if any(point.street for point in project.points) else tr("There are no streets."),
    }
    return option_values.about_idle(options, reasons)


def _models(text: str) -> tuple[str, ...]:
    """In the table's order, so that the same models spelt another way are the same setting."""
    chosen = {option_values.one_of(MODELS)(word) for word in text.split(",")}
    return tuple(model for model in MODELS if model in chosen)
