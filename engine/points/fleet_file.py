"""A city's trucks, from a table with a row for each."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import DAY, MEASURES
from engine.domain.fleet import Fleet, Truck
from engine.domain.point import Point
from engine.domain.project import Project
from engine.points.amounts import mixed_units
from engine.points.optional_columns import duration_in
from engine.points.points_file import unused_id
from engine.tables.clock_times import clock_in, span_in
from engine.tables.formats.detect import read_grids
from engine.tables.grid import Number, Row
from engine.tables.headers import Vocabulary
from engine.tables.numbers import decimal_mark, in_base_unit, quantity, usual_unit, written
from engine.tables.point_lookup import Matcher
from engine.tables.refusals import listed, naming, rows_listed, shortened, unreadable_cell
from engine.tables.stated_units import stated_in, unknown_unit
from engine.tables.table import Table, choose_table
from engine.tables.weekdays import read_days
from engine.tables.words import fold, is_blank, is_total, plain_id, word_set

_WORDS = Vocabulary(
    {
        "capacity": "capacity, *capacity, payload, *payload, *carga util, *charge utile, *nutzlast, "
        "*portata, cap, carga, load, volume, volumen, size",
        "name": "name, truck, caminhao, camiao, camion, vehicle, veiculo, vehiculo, viatura, vehicule, "
        "fahrzeug, veicolo, *name, placa, plate, matricula, patente, kennzeichen, immatriculation, targa, "
        "prefixo, id, code, *id, num",
        "garage": "*garage, *garagem, *garaje, *cochera, *betriebshof, *rimessa, base, home, depot, deposito",
        "start": "*start, *inicio, *saida, *salida, *partida, *depart, *debut, *beginn, *inizio, *partenza",
        "end": "*end, *fim, *fin, *termino, *retorno, *regreso, *ende, *fine",
        "shift": "*shift, *jornada, *turno, *schicht, *duracao, *duracion, *duree, *durata, *horas, *hours, "
        "horario",
        "days_off": "*days off, *day off, off, *folga, *folgas, *descanso, *libres, *libre, *franco, *repos, "
        "*ruhetag, *ruhetage, *freie tage, *riposo",
        "days": "days, dias, jours, tage, giorni, working days, work days, dias trabalho, dias trabajo",
        "count": "count, qty, trucks, caminhoes, camiones, anzahl, num trucks, unidades",
    }
)
# Where two roles suit one header, as with "shift start", the earlier has it.
_ROLES = ("capacity", "garage", "days_off", "start", "end", "shift", "days", "count", "name")
_NONE = word_set("nenhum nenhuma ninguno ninguna no nao aucun keine nessuno")
_MOST_TONNES = 60
"""A bare capacity up to this is in tonnes or cubic metres: no truck holds so few kg or litres."""


def read_fleet(path: Path, project: Project, *, decimal: str = "") -> tuple[Fleet, list[str]]:
    """The project's fleet with the table's trucks in place of its own, and warnings."""
    with naming(path):
        table = choose_table(read_grids(path), "", _header_score)
        reader = _TruckReader(table, _columns(table, project), project, decimal)
        trucks: list[Truck] = []
        for row in table.rows:
            try:
                trucks += reader.trucks_in(row)
            except InputError as error:
                error.row = row.number
                raise
            if len(trucks) > limits.TRUCKS:
                break
        garages = (*project.fleet.other_garages, *reader.garages_at_sites.values())
        return replace(project.fleet, trucks=tuple(trucks), other_garages=garages), reader.warnings()


def _header_score(cells: Sequence[str]) -> int:
    ranked = _WORDS.ranked(cells[:500])
    return len({column for found in ranked.values() for column in found}) + bool(ranked["capacity"])


def _columns(table: Table, project: Project) -> dict[str, int]:
    def is_other_measure(column: int) -> bool:
        unit = _stated_unit(table, column)
        return unit in MEASURES and MEASURES[unit][1] != project.unit

    ranked = _WORDS.ranked(table.headers)
    with_unit = [column for column in range(len(table.headers)) if _stated_unit(table, column) in MEASURES]
    ranked["capacity"] = sorted(
        ranked["capacity"] or with_unit[:1] * (len(with_unit) == 1), key=is_other_measure
    )
    # "Turno" also heads a column of words such as "night".
    ranked["shift"] = [
        column
        for column in ranked["shift"]
        if fold(table.headers[column]) == "shift"
        or table.share(column, lambda cell: any(map(str.isdigit, cell)))
    ]
    columns: dict[str, int] = {}
    for role in _ROLES:
        if free := [column for column in ranked[role] if column not in columns.values()]:
            columns[role] = free[0]
    if "capacity" not in columns:
        cause = tr("A table of trucks needs a column “capacity”.")
        raise InputError(cause, tr("The columns are: {names}.", names=listed(list(table.headers), 20)))
    return columns


def _stated_unit(table: Table, column: int) -> str:
    numbers = [number for number in map(written, table.sample(column)) if number]
    return stated_in(table.headers[column]).unit or usual_unit(numbers)


class _TruckReader:
    def __init__(self, table: Table, columns: Mapping[str, int], project: Project, decimal: str) -> None:
        self._table, self._columns, self._project = table, columns, project
        self._notes: list[str] = []
        self._skipped: list[int] = []
        self._yards = Matcher(replace(project, points=(), ids_given=True))
        self.garages_at_sites: dict[str, Point] = {}
        """A garage for each site at which a truck is kept, by the site's id."""
        cells = table.cells(columns["capacity"])
        self._decimal = decimal or decimal_mark(cells, unit="", elsewhere="")
        self._unit = self._capacity_unit()
        self._days = {
            role: read_days(table.cells(columns[role]), table.headers[columns[role]])
            for role in ("days_off", "days")
            if role in columns
        }

    def trucks_in(self, row: Row) -> list[Truck]:
        if self._table.repeats_header(row) or self._is_remark(row):
            self._skipped.append(row.number)
            return []
        self._table.check_width(row)
        start, shift = self._hours(row)
        name = plain_id(str(self._cell(row, "name")))
        truck = Truck(self._capacity(row), name, self._days_off(row), self._garage(row), start, shift)
        count = plain_id(self._cell(row, "count")) or "1"
        if not (count.isdecimal() and len(count) < 5):
            raise self._unreadable(row, "count", "2")
        return [truck] * int(count)

    def warnings(self) -> list[str]:
        table = self._table
        warnings = [*self._notes, *(text for days in self._days.values() for text in days.warnings)]
        if self._skipped:
            warnings.append(
                tr("These rows hold no truck, and are skipped: {rows}.", rows=rows_listed(self._skipped))
            )
        if unused := [
            h for c, h in enumerate(table.headers) if c not in self._columns.values() and table.sample(c)
        ]:
            warnings.append(
                tr("These columns of the trucks' table are not used: {names}.", names=listed(unused, 20))
            )
        return warnings

    def _is_remark(self, row: Row) -> bool:
        """A row of totals, or a sentence below the table."""
        filled = [cell for cell in row.cells if cell]
        is_note = len(filled) == 1 and len(filled[0].split()) > 3 and not written(filled[0])
        return is_total(filled[0]) or is_note

    def _cell(self, row: Row, role: str) -> str:
        return "" if is_blank(cell := row.at(self._columns.get(role))) else cell

    def _header(self, role: str) -> str:
        return self._table.headers[self._columns[role]]

    def _unreadable(self, row: Row, role: str, example: str) -> InputError:
        return unreadable_cell(self._cell(row, role), self._header(role), example)

    def _capacity_unit(self) -> str:
        """For the cells that state none."""
        header, base = self._header("capacity"), self._project.unit
        if stated_in(header).unknown:
            raise InputError(unknown_unit(header).cause, tr("Give it as, say, 10t."))
        if unit := _stated_unit(self._table, self._columns["capacity"]):
            return unit
        numbers = map(written, self._table.cells(self._columns["capacity"]))
        bare = sorted(number.given(self._decimal) for number in numbers if number and not number.suffix)
        if not (base and bare):
            return ""
        unit = base if bare[len(bare) // 2] > _MOST_TONNES else "t" if base == "kg" else "m3"
        self._notes.append(
            tr("“{column}” states no unit, and is read in {unit}.", column=shortened(header), unit=unit)
        )
        return unit

    def _capacity(self, row: Row) -> float:
        if not (cell := self._cell(row, "capacity")):
            raise InputError(tr("The truck has no capacity."), tr("Give it as, say, 10t."))
        value, typed = quantity(cell, self._header("capacity"), self._decimal)
        if stated_in(cell).days or stated_in(self._header("capacity")).days:
            cause = tr(
                "“{text}” is a rate, where a plain amount is needed.",
                text=f"{self._header('capacity')}: {cell}",
            )
            raise InputError(cause, tr("Give it as, say, 10t."))
        if not (unit := typed or self._unit):
            return value
        if unit not in MEASURES or MEASURES[unit][1] != self._project.unit:
            raise mixed_units()
        return in_base_unit(value, unit)

    def _clock(self, row: Row, role: str) -> int | None:
        if not (cell := self._cell(row, role)):
            return None
        if (time := clock_in(cell)) is None:
            raise self._unreadable(row, role, "07:00")
        return time

    def _hours(self, row: Row) -> tuple[int | None, int | None]:
        """The start, and the shift: a length, a span such as `22:00-06:00`, or the time until an end."""
        start, end, cell = self._clock(row, "start"), self._clock(row, "end"), self._cell(row, "shift")
        if span := span_in(cell) if not cell.startswith("24") else None:
            start, end = span[0] if start is None else start, span[1]
        elif cell:
            is_share = isinstance(cell, Number) and float(cell) < 1
            if not (shift := clock_in(cell) if is_share else duration_in(cell, self._header("shift"), "h")):
                raise self._unreadable(row, "shift", "8h, 7h30")
            return start, shift
        if end is None:
            return start, None
        return start, (end - (self._project.fleet.start if start is None else start)) % DAY or DAY

    def _days_off(self, row: Row) -> frozenset[int]:
        off: frozenset[int] = frozenset()
        for role, column in self._days.items():
            if not (cell := self._cell(row, role)) or fold(cell) in _NONE:
                continue
            if (days := column.days[cell]) is None:
                raise self._unreadable(row, role, "sat,sun")
            days = days or frozenset(range(7))
            off |= days if role == "days_off" else frozenset(range(7)) - days
        return off

    def _garage(self, row: Row) -> str:
        project = self._project
        if not (cell := self._cell(row, "garage")):
            return ""
        if (found := self._yards.find(cell)) is None:
            cause = tr("There is no garage “{name}”.", name=shortened(cell))
            remedy = tr("Add a row of the type “garage” with that id to the points file.")
            if known := [place.id for place in (*project.fleet.garages, *project.sites)]:
                remedy = f"{tr('Use one of these: {names}.', names=listed(known, 20))} {remedy}"
            raise InputError(cause, remedy)
        site = next((site for site in project.sites if site.id == found), None)
        if site is None:
            return found
        if site is project.depot and project.fleet.garage is None:
            return ""
        return self._garage_at(site).id

    def _garage_at(self, site: Point) -> Point:
        project = self._project
        for garage in (*project.fleet.garages, *self.garages_at_sites.values()):
            if (garage.lat, garage.lon, garage.name) == (site.lat, site.lon, site.label):
                return garage
        taken = {place.id for place in project.points} | self._yards.yards
        key = unused_id(f"{site.id}-garage", taken)
        self.garages_at_sites[site.id] = Point(key, site.label, site.lat, site.lon, type="garage")
        return self.garages_at_sites[site.id]
