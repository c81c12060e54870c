"""Declaring options. Their values stay text until a command reads them."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any


class Group:
    """A titled group of options, each of which is None unless it is given."""

    def __init__(self, parser: argparse.ArgumentParser, title: str) -> None:
        self._group = parser.add_argument_group(title)

    def value(self, name: str, example: str, text: str, **details: Any) -> None:
        escaped = text.replace("%", "%%")
        self._group.add_argument(name, metavar=example, help=escaped, **details)

    def values(self, name: str, example: str, text: str) -> None:
        self.value(name, example, text, action="append")

    def file(self, name: str, text: str, example: str = "FILE") -> None:
        self.value(name, example, text, type=Path)

    def choice(self, name: str, choices: Sequence[str], text: str) -> None:
        self.value(name, "|".join(choices), text, choices=choices)

    def flag(self, name: str, text: str, *, negatable: bool = False) -> None:
        action = argparse.BooleanOptionalAction if negatable else "store_true"
        self._group.add_argument(name, action=action, default=None, help=text)
