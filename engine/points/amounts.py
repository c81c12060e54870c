"""A point's mean, spread and container size: from its row, else from the planner's estimates."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import MEASURES, Unit
from engine.domain.point import Point
from engine.points.choices import Choices, estimate_for, usual_gap
from engine.points.header_words import FILL_WORDS
from engine.tables.grid import Row
from engine.tables.headers import key_of
from engine.tables.numbers import UNITS, decimal_mark, in_base_unit, quantity, usual_unit, written
from engine.tables.refusals import QuestionError, rows_listed, shortened, unreadable_cell
from engine.tables.stated_units import Stated, leading_unit, stated_in, unknown_unit
from engine.tables.table import Table
from engine.tables.words import fold, is_blank, words_in

_TONNAGE = re.compile("tonnage|tonelage|tonelaje")
_YEAR = re.compile(r"\b20[0-4][0-9]\b")


class AmountReader:
    """Decides units and decimal marks for whole columns, then reads rows."""

    def __init__(self, table: Table, columns: Mapping[str, int], choices: Choices, mark: str) -> None:
        if choices.unit and choices.unit not in MEASURES:
            cause = tr("“{text}” cannot be read.", text=choices.unit)
            raise InputError(cause, tr("Use one of these: {names}.", names=", ".join(UNITS)))
        self._table, self._columns, self._choices = table, columns, choices
        self._notes: list[str] = []
        self._odd: dict[str, list[Row]] = defaultdict(list)
        self._accruing: Counter[bool] = Counter()
        """How many points have a rate, by whether they have days of their own."""
        self.heeded: set[str] = set()
        """The choices that have had an effect, by the names of their options."""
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
        self._uncounted = False

    def with_amounts(self, point: Point, row: Row) -> Point:
        """The point's days must be set: they turn a rate into the amount of one collection."""
        count = self._of_containers(row, "count")
        containers, gap = 1.0 if count is None else count[0], usual_gap(point)
        size = None
        if "size" in self.units and (cell := self._of_containers(row, "size")):
            unit = cell[1] or self.units["size"]
            if unit in MEASURES and MEASURES[unit][1] == self.unit:
                size = in_base_unit(cell[0], unit) * (1 if self._size_is_total else containers)
        estimate = estimate_for(point.type, self._choices)
        stated = self._stated(row, "mean")
        mean, days = self._amount(row, "mean", size, _times(stated, containers, gap)), stated.days
        if mean is None:
            by_fill = estimate.fill is not None and size is not None
            mean, days = estimate.mean(size, containers, gap), None if by_fill else estimate.days
            if estimate.amount is not None and self._choices.estimate_unit not in ("", self.unit):
                raise mixed_units()
            if mean is not None:
                self.heeded |= {"amount", "each"} if count and not by_fill else {"amount"}
                self._uncounted |= containers > 1 and not (by_fill or estimate.each)
        own = self._stated(row, "sd")
        times = _times(Stated(days=own.days or stated.days, each=own.each or stated.each), containers, gap)
        if (sd := self._amount(row, "sd", mean, times)) is None:
            sd = estimate.sd(mean)
            self.heeded.add("spread")
        if accrues := bool(days) and mean is not None:
            self._accruing[bool(point.days)] += 1
        return replace(point, mean=mean, sd=sd, size=size, accrues=accrues)

    def warnings(self) -> list[str]:
        warnings = list(self._notes)
        for role, rows in self._odd.items():
            text = tr(
                "“{text}” under “{column}” cannot be read, and is left out ({rows}).",
                text=shortened(rows[0].at(self._columns[role])),
                column=shortened(self._header(role)),
                rows=rows_listed([row.number for row in rows]),
            )
            warnings.append(text)
        if self._accruing:
            text = tr("Amounts are given as a rate, and are shared among each point's collection days.")
            daily = tr("Points without days count as collected every day.")
            warnings.append(f"{text} {daily}" if self._accruing[False] else text)
        elif self.units.get("mean") in MEASURES and _YEAR.search(fold(self._header("mean"))):
            text = tr(
                "“{column}” names a year, but is read as the amount of one collection. "
                "For a year's total, write the unit as kg/year.",
                column=shortened(self._header("mean")),
            )
            warnings.append(text)
        if self._uncounted:
            text = tr(
                "“{column}” counts containers, but the amount given is for a whole point (--each changes "
                "that).",
                column=shortened(self._header("count")),
            )
            warnings.append(text)
        return warnings

    def _cell(self, row: Row, role: str) -> tuple[float, str] | None:
        if is_blank(cell := row.at(self._columns.get(role))):
            return None
        return quantity(cell, self._header(role), self._marks[role])

    def _of_containers(self, row: Row, role: str) -> tuple[float, str] | None:
        """A size or a count. A remark in its place is no reason to refuse the point."""
        number = written(row.at(self._columns.get(role)))
        if role == "count" and number and number.value >= 0 and number.suffix.isalpha():
            return number.value, ""
        try:
            return self._cell(row, role)
        except QuestionError:
            raise
        except InputError:
            self._odd[role].append(row)
            return None

    def _stated(self, row: Row, role: str) -> Stated:
        """What the cell says of its unit, else the row's unit cell, else the header."""
        if role not in self._columns:
            return Stated()
        header, number = stated_in(self._header(role)), written(row.at(self._columns[role]))
        text = number.suffix if number else ""
        if number and not text and not is_blank(text := row.at(self._columns.get("unit"))):
            if not leading_unit(text):
                raise unreadable_cell(text, self._header("unit"), "kg, t, L, m3")
            text = "" if header.unit else text
        own = stated_in(text)
        return Stated(own.unit, own.days or header.days, own.each or header.each)

    def _amount(self, row: Row, role: str, whole: float | None, times: float) -> float | None:
        """A cell in the project's unit, for one collection. A percentage is a share of `whole`."""
        if (cell := self._cell(row, role)) is None:
            return None
        value, unit = cell[0], self._stated(row, role).unit or self.units[role]
        if unit == "%":
            share = value / (1 if self._is_fraction(role, cell[1]) else 100)
            return None if whole is None else whole * share * (times if role == "mean" else 1)
        if MEASURES[unit][1] != self.unit:
            raise mixed_units()
        return in_base_unit(value, unit) * times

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
        for role in filter(self._columns.__contains__, ("mean", "sd", "size")):
            numbers = [number for number in map(written, self._table.sample(self._columns[role])) if number]
            if unit := self._unit_of(role) or usual_unit(numbers):
                units[role] = unit
            if 0 < max((number.value for number in numbers), default=0) <= 1:
                self._fractions.add(role)
        if "mean" in self._columns and "mean" not in units:
            self.heeded.add("unit")
            header = fold(self._header("mean"))
            likely = "L" if "volum" in header else "t" if _TONNAGE.search(header) else "kg"
            units["mean"] = self._choices.unit or units.get("sd", "").strip("%") or likely
            if not self._choices.unit and self._table.sample(self._columns["mean"]):
                text = tr(
                    "“{column}” states no unit, and is read in {unit} (--unit changes that).",
                    column=shortened(self._header("mean")),
                    unit=units["mean"],
                )
                self._notes.append(text)
        if "sd" in self._columns and "sd" not in units:
            self.heeded |= set() if units.get("mean", "").strip("%") else {"unit"}
            units["sd"] = units.get("mean", "").strip("%") or self._choices.unit or "kg"
            if (
                "sd" in self._fractions
                and units["sd"] in ("kg", "L")
                and self._table.sample(self._columns["sd"])
            ):
                units["sd"] = "%"
                column = shortened(self._header("sd"))
                self._notes.append(tr("“{column}” is read as a share of the amount.", column=column))
        if "size" in self._columns and "size" not in units and self._choices.unit:
            units["size"] = self._choices.unit
            self.heeded.add("unit")
        elif "size" in self._columns and "size" not in units:
            text = tr(
                "“{column}” states no known unit, so the containers' sizes are not used (--unit gives one).",
                column=shortened(self._header("size")),
            )
            self._notes.append(text)
        if units.get("mean") == "%":
            column = shortened(self._header("mean"))
            self._notes.append(tr("“{column}” is read as a share of the containers' size.", column=column))
        for role, unit in units.items():
            words = set(words_in(header := self._header(role)))
            if unit == "gal" and "us" not in words:
                self._notes.append(tr("“{column}” is read in US gallons.", column=shortened(header)))
            elif unit == "t" and "tons" in words and "metric" not in words:
                self._notes.append(tr("“{column}” is read in tonnes of 1,000 kg.", column=shortened(header)))
        return units

    def _unit_of(self, role: str) -> str:
        """The unit that a column's header states, or that most cells of the column of units do."""
        header = self._header(role)
        stated = stated_in(header)
        if stated.unknown:
            if role != "size" and not self._choices.unit and self._table.sample(self._columns[role]):
                raise unknown_unit(header)
            return ""
        if not stated.unit and (
            key_of(header) == "cv" or (role != "size" and FILL_WORDS & set(words_in(header)))
        ):
            return "%"
        beside = (
            self._table.sample(self._columns["unit"]) if "unit" in self._columns and role == "mean" else []
        )
        usual = Counter(filter(None, map(leading_unit, beside))).most_common(1)
        return stated.unit or (usual[0][0] if usual else "")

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
            self._notes.append(
                tr("“{size}” is read as the size of all the containers in “{count}” together.", **columns)
                if total
                else tr("“{size}” is read as the size of each of the containers in “{count}”.", **columns)
            )
        return total


def _times(stated: Stated, containers: float, gap: float) -> float:
    """How many times a stated figure is that of one collection at the whole point."""
    return (containers if stated.each and stated.unit != "%" else 1) * (
        gap / stated.days if stated.days else 1
    )


def mixed_units() -> InputError:
    cause = tr("Weights and volumes are mixed.")
    return InputError(cause, tr("Give all amounts as weights (kg, t), or all as volumes (L, m3)."))
