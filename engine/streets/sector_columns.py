"""The columns of a file of sectors: their names, days and amounts."""

from collections.abc import Mapping
from typing import NamedTuple

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import MEASURES, Unit
from engine.tables.headers import Vocabulary
from engine.tables.numbers import decimal_mark, in_base_unit, quantity, written
from engine.tables.refusals import QuestionError, listed, rows_listed, shortened
from engine.tables.shapes import shape_columns
from engine.tables.stated_units import stated_in, unknown_unit
from engine.tables.table import Table
from engine.tables.weekdays import read_days, weekdays_in
from engine.tables.words import is_blank, plain_id

ROLES = ("sector", "days", "amount")

SECTOR_WORDS = Vocabulary(
    {
        "sector": "sector, setor, secteur, settore, sektor, revier, *name setor, *name sector, *sector name, "
        "*setor, *sector, *secteur, *settore, route, rota, ruta, roteiro, circuito, tournee, tour, zone, "
        "zona, *route, *rota, *ruta, *circuito, *zone, *zona, bezirk, beat, round",
        "name": "name, *name, bairro, barrio, district, distrito, quartier, label, id, code, *code, area",
        "days": "days, day, dias, dia, weekdays, weekday, frequencia, frecuencia, frequency, freq, jours, "
        "tage, giorni, *days, *dias, *frequencia, *frecuencia, *frequency, *collection day, *jours",
        "amount": "amount, mean, peso, weight, demand, demanda, massa, carga, load, qty, volume, volumen, "
        "menge, poids, *amount, *peso, *weight, *geracao, *generacion, *producao, *volume, *tonnage",
        "hours": "*horario, *horarios, *hora, *hours, *time, *turno, *shift, *periodo, *heure, *orario",
    }
)


class Amount(NamedTuple):
    value: float
    per_km: bool


class SectorColumns:
    """By row. The roles are guessed, apart from those that the planner has chosen."""

    def __init__(self, table: Table, chosen: Mapping[str, str]) -> None:
        self.warnings: list[str] = []
        self._table = table
        self._chosen = table.chosen(chosen, ROLES)
        shapes = shape_columns(table)
        self._others = [c for c in range(len(table.headers)) if c not in shapes and table.sample(c)]
        self._ranked = {
            role: [column for column in columns if column in self._others]
            for role, columns in SECTOR_WORDS.ranked(table.headers).items()
        }

    def names(self, *, of_areas: bool) -> list[str]:
        """A line's own name is that of its street, so only an area's can be that of its sector."""
        likely = self._ranked["sector"] + (self._ranked["name"] if of_areas else [])
        cells = [self._texts(column) for column in self._columns("sector", likely)]
        most = max((sum(map(bool, texts)) for texts in cells), default=0)
        return next((texts for texts in cells if sum(map(bool, texts)) >= 0.8 * most), self._texts(None))

    def days(self, dashes: str) -> list[frozenset[int]]:
        """A layer's or a folder's name may hold the days too, so columns are known by their cells as well."""
        table = self._table
        telling = [column for column in self._others if table.share(column, _names_days) > 0.8]
        columns = self._columns("days", list(dict.fromkeys(self._ranked["days"] + telling)))
        days: list[frozenset[int] | None] = [None] * len(table.rows)
        odd: dict[int, tuple[int, str]] = {}
        for column in columns:
            cells = self._texts(column)
            read = read_days(cells, table.headers[column], dashes)
            if wanted := [index for index, cell in enumerate(cells) if cell and days[index] is None]:
                self.warnings += read.warnings
            for index in wanted:
                days[index] = read.days[cells[index]]
                odd.setdefault(index, (column, cells[index]))
        if odd and (blank := [row.number for index, row in enumerate(table.rows) if index not in odd]):
            self.warnings.append(tr("Due every day, having no days: {rows}.", rows=rows_listed(blank)))
        if unread := [index for index in odd if days[index] is None]:
            column, cell = odd[unread[0]]
            text = tr(
                "“{text}” under “{column}” names no weekdays, so those streets are due every day ({rows}).",
                text=shortened(cell),
                column=shortened(table.headers[column]),
                rows=rows_listed([table.rows[index].number for index in unread]),
            )
            self.warnings.append(text)
        return [found or frozenset() for found in days]

    def amounts(
        self, days: list[frozenset[int]], unit: str, decimal: str
    ) -> tuple[list[Amount | None], Unit]:
        """For one collection. A rate for a day, a week or a month is shared among the sector's days."""
        table = self._table
        with_unit = [c for c in self._others if stated_in(table.headers[c]).unit in MEASURES]
        likely = [
            c for c in dict.fromkeys(self._ranked["amount"] + with_unit) if table.share(c, written) > 0.5
        ]
        if not (columns := self._columns("amount", likely)):
            return [None] * len(days), ""
        self._note_unused(columns[1:])
        header, cells = table.headers[columns[0]], table.cells(columns[0])
        stated = stated_in(header)
        per_km = stated.unknown.endswith("/km") or header.lower().replace(" ", "_").endswith("_km")
        if stated.unknown and not per_km and not unit:
            raise unknown_unit(header)
        unit = stated.unit or unit
        decimal = decimal or decimal_mark(cells, unit=unit, elsewhere="")
        amounts: list[Amount | None] = []
        bases = set()
        for row, cell, weekdays in zip(table.rows, cells, days, strict=True):
            if is_blank(cell):
                amounts.append(None)
                continue
            try:
                value, typed = quantity(cell, header, decimal)
            except InputError as error:
                error.row = row.number
                raise
            if (own := typed or unit) not in MEASURES:
                cause = tr("The amounts under “{column}” state no unit.", column=shortened(header))
                raise QuestionError(
                    cause, tr("Say which unit they are in (--unit kg)."), "unit", ("kg", "t", "L", "m3")
                )
            period = stated.days or (stated_in(cell).days if typed else None)
            share = 7 / (len(weekdays) or 7) / period if period else 1
            amounts.append(Amount(in_base_unit(value, own) * share, per_km))
            bases.add(MEASURES[own][1])
        if len(bases) > 1:
            remedy = tr("Give all amounts as weights (kg, t), or all as volumes (L, m3).")
            raise InputError(tr("Weights and volumes are mixed."), remedy)
        return amounts, bases.pop() if bases else ""

    def note_hours(self) -> None:
        if columns := [c for c in self._ranked["hours"] if c not in self._chosen.values()]:
            names = listed([self._table.headers[column] for column in columns])
            self.warnings.append(
                tr(
                    "The hours under {columns} are not used. Give the trucks their start and shift.",
                    columns=names,
                )
            )

    def _note_unused(self, columns: list[int]) -> None:
        if columns:
            names = listed([self._table.headers[column] for column in columns])
            self.warnings.append(
                tr("These columns look like amounts, but are not used: {columns}.", columns=names)
            )

    def _columns(self, role: str, likely: list[int]) -> list[int]:
        if role not in self._chosen:
            return [column for column in likely if column not in self._chosen.values()]
        return [column] if (column := self._chosen[role]) is not None else []

    def _texts(self, column: int | None) -> list[str]:
        return ["" if is_blank(cell) else plain_id(cell) for cell in self._table.cells(column)]


def _names_days(cell: str) -> bool:
    """One day alone could be a word like any other, such as a street called Domingos."""
    return len(weekdays_in(cell) or ()) > 1
