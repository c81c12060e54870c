"""The commands. Each subject declares and reads its own options, in `options/`."""

import argparse
import re
from collections.abc import Container, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from app.cli.usage_texts import translate_argparse
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.version import __version__

_LANGUAGES = ("en", "pt", "pt_BR", "pt-BR", "es")
_POSITION_OPTIONS = ("--depot", "--garage")
_SUBJECTS = {
    "plan": ("result", "road", "street", "fleet", "history", "model", "file"),
    "points": ("file",),
    "matrix": ("road", "matrix", "file"),
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when an option is added.
        super().__init__(allow_abbrev=False, add_help=False, **options)
        self.suggest_on_error = False  # newer Pythons suggest, in English alone
        self.add_argument("-h", "--help", action="help", help=tr("show this help"))
        self.add_argument(
            "--language", choices=_LANGUAGES, metavar="en|pt|es", help=tr("the language of all texts")
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}.", tr("See “{command} --help”.", command=self.prog))


def language_in(arguments: Sequence[str]) -> str | None:
    """The value of `--language`, which is needed before the help texts are."""
    match = re.search(r"(?:^|\0)--language[=\0]([^\0]+)", "\0".join(arguments))
    return match[1] if match else None


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    joined: list[str] = []
    for argument in arguments:
        # argparse takes the "-5.1,-42.8" of "--depot -5.1,-42.8" for an option.
        if joined and joined[-1] in _POSITION_OPTIONS and re.match(r"-\d", argument):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return build_parser(joined).parse_args(joined)


def build_parser(named: Container[str] = _SUBJECTS) -> argparse.ArgumentParser:
    """Only the commands in `named` get their subjects' options, which are slow to import."""
    translate_argparse()
    about = tr("Plan waste collection routes when nobody knows how full the containers are.")
    parser = _Parser(prog="coleta", description=about, epilog=tr("Without a command, the window opens."))
    version = f"coleta {__version__}"
    parser.add_argument("--version", action="version", version=version, help=tr("show the version"))
    parser.set_defaults(input=None)
    commands = parser.add_subparsers(dest="command", title=tr("commands"))

    def command(name: str, text: str) -> argparse.ArgumentParser:
        usage = _USAGES[name].format(options=tr("options"))
        return commands.add_parser(name, help=text, description=text, usage=usage)

    window = command("open", tr("open the window on a project or a points file"))
    window.add_argument("input", metavar="FILE", type=Path)

    plan = command("plan", tr("plan, and print the comparison table"))
    inputs = tr("a points file, a .coleta project, a VRPLIB .vrp file or a CARPLIB .dat file")
    plan.add_argument("input", metavar="INPUT", type=Path, nargs="?", help=inputs)
    plan.add_argument(
        "--sample",
        metavar="NAME",
        help=tr("in place of INPUT: la-serena (default), la-serena-streets or teresina"),
    )
    _json(plan)

    points = command("points", tr("show how a points file is read"))
    points.add_argument("input", metavar="FILE", type=Path)
    _json(points)

    matrix = command("matrix", tr("compute the distances between the points"))
    kinds = tr("a points file, a VRPLIB .vrp file or a .coleta project")
    matrix.add_argument("input", metavar="POINTS", type=Path, help=kinds)
    matrix.add_argument("--out", metavar="FILE", type=Path, help=tr("write them to a .csv or .npy file"))
    _json(matrix)

    command("shortcut", tr("put a shortcut to Coleta on the desktop"))
    for name, subjects in _SUBJECTS.items():
        for subject in subjects if name in named else ():
            import_module(f"app.cli.options.{subject}_options").add_options(commands.choices[name])
    return parser


_USAGES = {
    "open": "coleta open FILE",
    "plan": "coleta plan [INPUT] [{options}]",
    "points": "coleta points FILE [{options}]",
    "matrix": "coleta matrix POINTS [{options}]",
    "shortcut": "coleta shortcut",
}


def _json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help=tr("print JSON in place of the table"))
