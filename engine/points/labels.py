"""What tells a driver which stop this is: a name, a street and number, and notes, all as plain text."""

import re
from collections.abc import Mapping
from dataclasses import replace

from engine.domain.point import Point
from engine.points.header_words import POINT_WORDS, STREET_PARTS
from engine.tables.grid import Row
from engine.tables.headers import WHOLE, key_of
from engine.tables.markup import plain_text
from engine.tables.numbers import is_number
from engine.tables.table import Table
from engine.tables.words import fold, is_blank, plain_id, words_in

_MADE_BY_A_PROGRAM = re.compile(
    r"kml_\d+|(untitled )?placemark( \d+)?|untitled|(marcador )?(sem|sin) t[ií]tulo", re.IGNORECASE
)
_LABEL_IN_NOTES = re.compile(r"(?<!\S)([^\W\d]{3,20}) ?: ")
_LONGEST_NAME = 80
_MOST_SEARCHED = 1_000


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
        self._parts = {
            part: found[0]
            for part, found in STREET_PARTS.ranked(table.headers).items()
            if found and found[0] not in columns.values() and table.share(found[0], is_number) < 0.5
        }
        self.stand_ins: set[int] = set()
        """The spare columns that were used."""

    def labelled(self, point: Point, row: Row) -> Point:
        notes = plain_text(row.at(self._columns.get("notes")), from_map=self._from_map)
        listed = _listed_in(notes)
        address = self._address(row) or _with_number(listed.get("address", ""), listed.get("number", ""))
        name = self._text(row, "name") or (listed.get("name") if self._may_name else "") or address
        if not name and self._is_described and self._may_name and len(notes) <= _LONGEST_NAME:
            name, notes = notes, ""
        return replace(point, name=name, address=address, notes=_without_repeats(notes, name, address))

    def _address(self, row: Row) -> str:
        """`rue des Lilas, 12a`; without a number, `Main St & 1st Ave`."""
        if not (street := self._text(row, "address")):
            return ""
        self.stand_ins.update(self._parts.values())
        parts = {part: cell for part, column in self._parts.items() if not is_blank(cell := row.at(column))}
        before, after, corner = (
            "" if f" {fold(parts.get(part, ''))} " in f" {fold(street)} " else parts.get(part, "")
            for part in ("before", "after", "corner")
        )
        street = f"{before} {street} {after}".strip()
        address = _with_number(street, row.at(self._columns.get("number")), parts.get("letter", ""))
        return f"{address} & {corner}" if corner and address == street else address

    def _text(self, row: Row, role: str) -> str:
        """Words come before a bare number."""
        if role not in self._columns:
            return ""
        number = ""
        for column in (self._columns[role], *self._spares[role]):
            cell = row.at(column)
            text = (plain_text(cell, from_map=True) or cell) if self._from_map else cell
            if not is_blank(text) and not _MADE_BY_A_PROGRAM.fullmatch(text):
                if not text.isdecimal():
                    self.stand_ins.add(column)
                    return str(text)
                number = number or str(text)
        return number


def address_in(row: Row, columns: Mapping[str, int]) -> str:
    return _with_number(str(row.at(columns.get("address"))), row.at(columns.get("number")))


def _with_number(street: str, number: str, letter: str = "") -> str:
    number = plain_id(number)
    if not street or is_blank(number) or number == "0" or number in street.replace(",", " ").split():
        return street
    return f"{street}, {number}{letter if len(letter) == 1 else f' {letter}'}".rstrip()


def _listed_in(notes: str) -> dict[str, str]:
    """By role, the values in notes such as `Address: 1 High Street Bins: 3`."""
    _, *parts = _LABEL_IN_NOTES.split(notes[:_MOST_SEARCHED])
    return {
        role: value.strip(" ;.")
        for label, value in reversed(list(zip(parts[::2], parts[1::2], strict=True)))
        for role, score in POINT_WORDS.scores(label).items()
        if score > WHOLE and len(value) <= _LONGEST_NAME
    }


def _without_repeats(notes: str, name: str, address: str) -> str:
    """The notes without what the name and the address say already, since a sheet prints all three."""
    if notes in (name, address):
        return ""
    said = {"name": name, "address": address, "number": address}

    def repeats(label: str, value: str) -> bool:
        words = " ".join(words_in(value))
        roles = (role for role, score in POINT_WORDS.scores(label).items() if score > WHOLE and role in said)
        return bool(words) and any(f" {words} " in f" {' '.join(words_in(said[role]))} " for role in roles)

    if len(notes) > _MOST_SEARCHED:
        return notes
    lead, *parts = _LABEL_IN_NOTES.split(notes)
    entries = list(zip(parts[::2], parts[1::2], strict=True))
    kept = [f"{label}: {value}" for label, value in entries if not repeats(label, value)]
    return notes if len(kept) == len(entries) else "".join([lead, *kept]).strip(" ;")
