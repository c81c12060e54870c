"""A point's mean, spread and container size: from its row, else from the planner's estimates."""

from collections.abc import Mapping
from typing import NamedTuple

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import Unit
from engine.points.choices import Choices, estimate_for
from engine.tables.grid import Row
from engine.tables.headers import key_of
from engine.tables.numbers import MEASURES, decimal_mark, in_base_unit, quantity, unit_in, usual_unit, written
from engine.tables.refusals import shortened
from engine.tables.table import Table
from engine.tables.words import fold, is_blank


class Amounts(NamedTuple):
    mean: float | None
    sd: float | None
    size: float | None


class AmountReader:
    """Decides units and decimal marks for whole columns, then reads rows."""

    def __init__(self, table: Table, columns: Mapping[str, int], choices: Choices, mark: str) -> None:
        if choices.unit and choices.unit not in MEASURES:
            cause = tr("“{text}” cannot be read.", text=choices.unit)
            raise InputError(cause, tr("Use one of these: {names}.", names="kg, t, L, m3"))
        self._table, self._columns, self._choices = table, columns, choices
        self.warnings: list[str] = []
        self._fractions: set[str] = set()
        """The columns whose percentages are stored as a spreadsheet does: 0.25 for 25%."""
        self.units = self._column_units()
        self.unit = self._project_unit()
        both = table.cells(columns.get("mean")) + table.cells(columns.get("sd"))
        groups = {"mean": both, "sd": both, "size": table.cells(columns.get("size")), "count": []}
        self._marks = {
            role: choices.decimal
            or decimal_mark(table.cells(columns.get(role)), unit=self.units.get(role, ""), elsewhere="")
            or decimal_mark(cells, unit=self.units.get(role, ""), elsewhere=mark)
            for role, cells in groups.items()
        }
        self._marks["sd"] = self._marks["sd"] or self._mark_of_small_spreads()
        self._size_is_total = self._sizes_are_totals()

    def read(self, row: Row, kind: str) -> Amounts:
        count = self._cell(row, "count")
        containers = 1.0 if count is None else count[0]
        size = None
        if "size" in self.units and (cell := self._cell(row, "size")):
            unit = cell[1] or self.units["size"]
            if unit in MEASURES and MEASURES[unit][1] == self.unit:
                size = in_base_unit(cell[0], unit) * (1 if self._size_is_total else containers)
        estimate = estimate_for(kind, self._choices)
        mean = self._amount(row, "mean", size)
        if mean is None:
            mean = estimate.mean(size, containers)
            if estimate.amount is not None and self._choices.estimate_unit not in ("", self.unit):
                raise mixed_units()
        sd = self._amount(row, "sd", mean)
        return Amounts(mean, estimate.sd(mean) if sd is None else sd, size)

    def _cell(self, row: Row, role: str) -> tuple[float, str] | None:
        if is_blank(cell := row.at(self._columns.get(role))):
            return None
        return quantity(cell, self._header(role), self._marks[role])

    def _amount(self, row: Row, role: str, whole: float | None) -> float | None:
        """A cell in the project's unit. A percentage is a share of `whole`."""
        if (cell := self._cell(row, role)) is None:
            return None
        value, unit = cell[0], cell[1] or self.units[role]
        if unit == "%":
            return None if whole is None else whole * value / (1 if self._is_fraction(role, cell[1]) else 100)
        if MEASURES[unit][1] != self.unit:
            raise mixed_units()
        return in_base_unit(value, unit)

    def _is_fraction(self, role: str, typed_unit: str) -> bool:
        return not typed_unit and role in self._fractions

    def _header(self, role: str) -> str:
        return self._table.headers[self._columns[role]]

    def _mark_of_small_spreads(self) -> str:
        """Beside means in the hundreds, a spread of `10.125` cannot be ten thousand."""
        means, sds = (
            [number for cell in self._table.cells(self._columns.get(role)) if (number := written(cell))]
            for role in ("mean", "sd")
        )
        doubtful = [number for number in sds if number.doubtful]
        if not (means and doubtful) or any(number.doubtful for number in means):
            return ""
        spread = max(doubtful)
        return spread.mark if 1000 * spread.value > 3 * max(means).value else ""

    def _column_units(self) -> dict[str, str]:
        units = {}
        for role in self._columns.keys() & {"mean", "sd", "size"}:
            numbers = [number for number in map(written, self._table.sample(self._columns[role])) if number]
            header = "%" if key_of(self._header(role)) == "cv" else self._header(role)
            if unit := unit_in(header) or usual_unit(numbers):
                units[role] = unit
            if 0 < max((number.value for number in numbers), default=0) <= 1:
                self._fractions.add(role)
        if "mean" in self._columns and "mean" not in units:
            volume = "volum" in fold(self._header("mean"))
            units["mean"] = self._choices.unit or units.get("sd", "").strip("%") or ("L" if volume else "kg")
            if not self._choices.unit and self._table.sample(self._columns["mean"]):
                text = tr(
                    "“{column}” states no unit, and is read in {unit} (--unit changes that).",
                    column=shortened(self._header("mean")),
                    unit=units["mean"],
                )
                self.warnings.append(text)
        if "sd" in self._columns and "sd" not in units:
            units["sd"] = units.get("mean", "").strip("%") or self._choices.unit or "kg"
            if (
                "sd" in self._fractions
                and units["sd"] in ("kg", "L")
                and self._table.sample(self._columns["sd"])
            ):
                units["sd"] = "%"
                column = shortened(self._header("sd"))
                self.warnings.append(tr("“{column}” is read as a share of the amount.", column=column))
        if "size" in self._columns and "size" not in units and self._choices.unit:
            units["size"] = self._choices.unit
        return units

    def _project_unit(self) -> Unit:
        if self.units.get("mean") in MEASURES and self._table.sample(self._columns["mean"]):
            return MEASURES[self.units["mean"]][1]
        estimates = [self._choices.estimate, *self._choices.by_type.values()]
        if self._choices.estimate_unit and any(estimate.amount is not None for estimate in estimates):
            return "L" if self._choices.estimate_unit == "L" else "kg"
        stated = [unit for role in ("size", "mean") if (unit := self.units.get(role, "")) in MEASURES]
        if (
            any(estimate.fill is not None for estimate in estimates)
            and self.units.get("size") not in MEASURES
        ):
            raise InputError(
                tr("A fill level needs the containers' size, with its unit."),
                tr("Choose the column (--column size=HEADER) and the unit (--unit), or give an amount."),
            )
        return MEASURES[stated[0]][1] if stated else "kg"

    def _sizes_are_totals(self) -> bool:
        """Whether a size covers all of a point's containers: its header says so, or it grows with them."""
        if "size" not in self.units or "count" not in self._columns:
            return True
        sizes: dict[bool, list[float]] = {False: [], True: []}
        for row in self._table.rows:
            size, count = (written(row.at(self._columns[role])) for role in ("size", "count"))
            if size and count and count.value >= 1:
                sizes[count.value > 1].append(size.given(self._marks["size"]) / count.value)
        singles = set(sizes[False])
        shared = sum(each in singles for each in sizes[True])
        grows = shared > 0.8 * len(sizes[True]) and len(singles) <= 2
        total = grows or "total" in fold(self._header("size"))
        if sizes[True]:
            columns = {"size": shortened(self._header("size")), "count": shortened(self._header("count"))}
            self.warnings.append(
                tr("“{size}” is read as the size of all the containers in “{count}” together.", **columns)
                if total
                else tr("“{size}” is read as the size of each of the containers in “{count}”.", **columns)
            )
        return total


def mixed_units() -> InputError:
    cause = tr("Weights and volumes are mixed.")
    return InputError(cause, tr("Give all amounts as weights (kg, t), or all as volumes (L, m3)."))
