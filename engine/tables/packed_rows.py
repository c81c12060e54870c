"""Millions of rows, kept as each distinct cell once and a code for each cell."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count, islice
from typing import overload

import numpy as np

from engine.base.arrays import Bools, Ints
from engine.tables.grid import Row, check_cells, text_cells

_CHUNK = 500
"""Lines at a time: few enough to stay in the processor's cache."""


@dataclass(frozen=True, slots=True, eq=False)
class PackedRows(Sequence[Row]):
    values: Sequence[str]
    """The first is the empty cell."""
    codes: Ints
    numbers: Ints
    starts: Ints
    """Where in `codes` each row begins."""
    widths: Ints

    def __len__(self) -> int:
        return len(self.numbers)

    @overload
    def __getitem__(self, place: int) -> Row: ...
    @overload
    def __getitem__(self, place: slice) -> "PackedRows": ...
    def __getitem__(self, place: int | slice) -> "Row | PackedRows":
        if isinstance(place, slice):
            return self.take(place)
        codes = self.codes[self.starts[place] :][: self.widths[place]]
        return Row(int(self.numbers[place]), tuple(map(self.values.__getitem__, codes.tolist())))

    def take(self, places: slice | Bools) -> "PackedRows":
        return replace(
            self, numbers=self.numbers[places], starts=self.starts[places], widths=self.widths[places]
        )

    def at(self, columns: Sequence[int]) -> Ints:
        """The codes in some columns, row after row."""
        wanted = np.array(columns, np.int32)
        found = self.codes.take(self.starts[:, None] + wanted, mode="clip")
        return np.asarray((found * (wanted < self.widths[:, None])).ravel())


def packed(rows: Sequence[Row]) -> PackedRows:
    if isinstance(rows, PackedRows):
        return rows
    return replace(
        _coded(row.cells for row in rows), numbers=np.array([row.number for row in rows], np.int32)
    )


def packed_lines(lines: Iterable[Sequence[str]]) -> PackedRows:
    """The same rows as `rows_from` gives for the lines' `text_cells`."""
    rows = _coded(lines)
    values = text_cells(rows.values)
    filled = np.cumsum(np.fromiter(map(bool, values), bool)[rows.codes], dtype=np.int32)
    filled = np.concatenate([[0], filled], dtype=np.int32)
    return replace(rows, values=values).take(filled[rows.starts + rows.widths] > filled[rows.starts])


def _coded(lines: Iterable[Sequence[str]]) -> PackedRows:
    places: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
    codes, widths, cells = [np.zeros(1, np.int32)], [np.zeros(0, np.int32)], 0
    rest: Iterator[Sequence[str]] = iter(lines)
    while chunk := list(islice(rest, _CHUNK)):
        widths.append(np.fromiter(map(len, chunk), np.int32, len(chunk)))
        cells += int(np.maximum(widths[-1], 3).sum())
        check_cells(cells, int(widths[-1].max()))
        codes.append(np.fromiter(map(places.__getitem__, chain.from_iterable(chunk)), np.int32))
    width = np.concatenate(widths)
    numbers = np.arange(1, len(width) + 1, dtype=np.int32)
    return PackedRows(
        list(places), np.concatenate(codes), numbers, np.cumsum(width, dtype=np.int32) - width + 1, width
    )
