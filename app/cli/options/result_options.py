"""The options that say what is written."""

import argparse

from app.cli.options.option_group import Group
from engine.base.i18n import tr


def add_options(parser: argparse.ArgumentParser) -> None:
    add = Group(parser, tr("results"))
    add.file("--out", tr("write the report and the drivers' files into this folder"), "DIR")
    add.value("--use", "MODEL", tr("the plan to write (default: rec, or else the best)"), type=str.lower)
    add.file("--save", tr("write the project, plans included"), "FILE.coleta")
    add.file("--current", tr("compare with today's routes: a table with route and order columns"))
    add.value("--cost-per-km", "4.50", tr("what a kilometre costs"))
    add.value("--currency", "R$", tr("the currency of that cost"))
    add.value("--co2-per-km", "1.2kg", tr("the CO2 that a kilometre emits"))
