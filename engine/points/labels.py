"""What tells a driver which stop this is: a name, a street and number, and notes, all as plain text."""

import re
from collections.abc import Mapping
from dataclasses import replace

from engine.domain.point import Point
from engine.points.header_words import POINT_WORDS
from engine.tables.grid import Row
from engine.tables.headers import WHOLE, key_of
from engine.tables.markup import plain_text
from engine.tables.table import Table
from engine.tables.words import is_blank, plain_id

_MADE_BY_A_PROGRAM = re.compile(
    r"kml_\d+|(untitled )?placemark( \d+)?|untitled|(marcador )?(sem|sin) t[ií]tulo", re.IGNORECASE
)
_LABEL_IN_NOTES = re.compile(r"(?<!\S)([^\W\d]{3,20}) ?: ")
_LONGEST_NAME = 80


class LabelReader:
    """Where a row's own cell is empty, another column of the same kind stands in."""

    def __init__(self, table: Table, columns: Mapping[str, int], chosen: Mapping[str, str]) -> None:
        self._columns, self._from_map = columns, table.grid.has_header
        self._is_described = "notes" in columns and key_of(table.headers[columns["notes"]]) == "description"
        self._may_name = chosen.get("name") != ""
        self._spares = {
            role: [
                column
                for column, header in enumerate(table.headers)
                if column not in columns.values()
                and POINT_WORDS.scores(header.partition(" #")[0]).get(role, 0) > WHOLE
            ]
            for role in ("name", "address")
            if role in columns
        }
        self.stand_ins: set[int] = set()
        """The spare columns that were used."""

    def labelled(self, point: Point, row: Row) -> Point:
        notes = plain_text(row.at(self._columns.get("notes")), from_map=self._from_map)
        address = _with_number(self._text(row, "address"), row, self._columns) or _address_among(notes)
        name = self._text(row, "name") or address
        if not name and self._is_described and self._may_name and len(notes) <= _LONGEST_NAME:
            name, notes = notes, ""
        return replace(point, name=name, address=address, notes=notes)

    def _text(self, row: Row, role: str) -> str:
        if role not in self._columns:
            return ""
        for column in (self._columns[role], *self._spares[role]):
            cell = row.at(column)
            text = (plain_text(cell, from_map=True) or cell) if self._from_map else cell
            if not is_blank(text) and not _MADE_BY_A_PROGRAM.fullmatch(text):
                self.stand_ins.add(column)
                return str(text)
        return ""


def address_in(row: Row, columns: Mapping[str, int]) -> str:
    return _with_number(str(row.at(columns.get("address"))), row, columns)


def _with_number(street: str, row: Row, columns: Mapping[str, int]) -> str:
    number = plain_id(row.at(columns.get("number")))
    if not street or is_blank(number) or number == "0" or number in street.replace(",", " ").split():
        return street
    return f"{street}, {number}"


def _address_among(notes: str) -> str:
    """From notes such as `Address: 1 High Street Bins: 3`."""
    _, *parts = _LABEL_IN_NOTES.split(notes[:1_000])
    for label, value in zip(parts[::2], parts[1::2], strict=True):
        if POINT_WORDS.scores(label).get("address", 0) > WHOLE and len(value) <= _LONGEST_NAME:
            return str(value).strip(" ;.")
    return ""
