"""The fleet editor's table: each truck's name, capacity, garage, hours and days off."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QLocale, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from app.window.fleet.typed_times import typed_clock, typed_duration, with_unit
from app.window.widgets.fields import Number, check_state
from app.window.widgets.tables import LEFT, RIGHT, cell
from app.window.widgets.theme import colour
from engine.base.errors import InputError
from engine.base.i18n import format_number, tr, weekday_name
from engine.base.units import Unit, parse_clock, parse_duration
from engine.domain.fleet import Fleet, Truck

NAME, CAPACITY, GARAGE, START, SHIFT, MONDAY = range(6)
LARGE_UNITS = {"kg": "t", "L": "m³", "": ""}

_Index = QModelIndex | QPersistentModelIndex
_NUMBER_BEFORE = Qt.ItemDataRole.UserRole


def scale_of(unit: Unit) -> int:
    """How many of a project's units make one of `LARGE_UNITS`."""
    return 1000 if unit else 1


class _CapacityDelegate(QStyledItemDelegate):
    def __init__(self, unit: str, parent: QWidget) -> None:
        super().__init__(parent)
        self._unit = unit

    def displayText(self, value: Any, locale: QLocale | QLocale.Language) -> str:
        decimals = next((count for count in range(3) if round(value, count) == value), 3)
        return f"{format_number(value, decimals)} {self._unit}".strip()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: _Index) -> QWidget:
        editor = Number(0.001, 1e9, decimals=3, suffix=self._unit)
        editor.setParent(parent)
        editor.setKeyboardTracking(True)
        return editor


class _GarageDelegate(QStyledItemDelegate):
    """A cell holds a garage's id, and shows its name."""

    def __init__(self, fleet: Fleet, parent: QWidget) -> None:
        super().__init__(parent)
        self._first = fleet.garage.label if fleet.garage else tr("at the depot")
        self._others = {garage.id: garage.label for garage in fleet.other_garages}

    def displayText(self, value: Any, locale: QLocale | QLocale.Language) -> str:
        return self._others.get(value, self._first)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: _Index) -> QWidget:
        editor = QComboBox(parent)
        for key, name in {"": self._first, **self._others}.items():
            editor.addItem(name, key)
        editor.activated.connect(lambda: self.commitData.emit(editor))
        return editor

    def setEditorData(self, editor: QWidget, index: _Index) -> None:
        assert isinstance(editor, QComboBox)
        editor.setCurrentIndex(max(0, editor.findData(index.data())))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: _Index) -> None:
        assert isinstance(editor, QComboBox)
        model.setData(index, editor.currentData())


class _OwnTimeDelegate(QStyledItemDelegate):
    """An empty cell shows, faintly, the time that holds for the whole fleet."""

    usual = ""

    def initStyleOption(self, option: QStyleOptionViewItem, index: _Index) -> None:
        super().initStyleOption(option, index)
        if not (index.data() or "").strip():
            option.text = self.usual
            for role in (QPalette.ColorRole.Text, QPalette.ColorRole.HighlightedText):
                option.palette.setColor(role, colour("faint"))


class TruckTable(QTableWidget):
    """A row's number is its truck's. Capacities are shown in tonnes or cubic metres."""

    def __init__(self, fleet: Fleet, unit: Unit) -> None:
        super().__init__(0, MONDAY + 7)
        self._scale = scale_of(unit)
        self.setAccessibleName(tr("Trucks"))
        titles = (tr("Name"), tr("Capacity"), tr("Garage"), tr("Start"), tr("Shift"))
        for column, title in enumerate([*titles, *map(weekday_name, range(7))]):
            self.setHorizontalHeaderItem(column, cell(title, RIGHT if column == CAPACITY else LEFT))
        self._start, self._shift = _OwnTimeDelegate(self), _OwnTimeDelegate(self)
        self.setItemDelegateForColumn(CAPACITY, _CapacityDelegate(LARGE_UNITS[unit], self))
        self.setItemDelegateForColumn(START, self._start)
        self.setItemDelegateForColumn(SHIFT, self._shift)
        self._offer_garages(fleet)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setEditTriggers(self.editTriggers() | QAbstractItemView.EditTrigger.SelectedClicked)
        self.setTabKeyNavigation(False)
        header, digit = self.horizontalHeader(), self.fontMetrics().horizontalAdvance("0")
        header.setDefaultSectionSize(6 * digit)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        for column, digits in ((CAPACITY, 13), (GARAGE, 20), (START, 9), (SHIFT, 13)):
            self.setColumnWidth(column, digits * digit)
        for number, truck in enumerate(fleet.trucks, 1):
            self.add(truck, number)

    def show_usual_hours(self, start: str, shift: str) -> None:
        self._start.usual, self._shift.usual = start, shift
        self.viewport().update()

    def add(self, truck: Truck, number_before: int = 0) -> None:
        row = self.rowCount()
        self.insertRow(row)
        name, capacity = QTableWidgetItem(truck.name), cell("")
        name.setData(_NUMBER_BEFORE, number_before)
        capacity.setData(Qt.ItemDataRole.EditRole, truck.capacity / self._scale)
        start = "" if truck.start is None else typed_clock(truck.start)
        shift = typed_duration(truck.shift) if truck.shift else ""
        for column, item in enumerate([name, capacity, *map(QTableWidgetItem, (truck.garage, start, shift))]):
            self.setItem(row, column, item)
        for day in range(7):
            works = QTableWidgetItem()
            works.setFlags(works.flags() & ~Qt.ItemFlag.ItemIsEditable)
            works.setCheckState(check_state(day not in truck.days_off))
            self.setItem(row, MONDAY + day, works)

    def replace_all(self, fleet: Fleet) -> None:
        """A truck takes the place of the one with its name or, failing that, of a nameless one in its row."""
        old = [(self._value(row, NAME).strip(), self._before(row)) for row in range(self.rowCount())]
        named, new_names = (
            {name: number for name, number in old if name},
            {truck.name for truck in fleet.trucks},
        )
        self.setRowCount(0)
        self._offer_garages(fleet)
        for row, truck in enumerate(fleet.trucks):
            name, number = old[row] if row < len(old) else ("", 0)
            by_row = not name or not (truck.name or name in new_names)
            self.add(truck, named.pop(truck.name, number if by_row else 0))

    def numbers(self) -> dict[int, int]:
        """The new number of each truck that the project already had."""
        return {number: row + 1 for row in range(self.rowCount()) if (number := self._before(row))}

    def truck(self, row: int) -> Truck:
        """Raises InputError, with the cell that cannot be read selected."""
        ticks = (
            self.model().index(row, MONDAY + day).data(Qt.ItemDataRole.CheckStateRole) for day in range(7)
        )
        return Truck(
            capacity=round(self._value(row, CAPACITY) * self._scale, 6),
            name=self._value(row, NAME).strip(),
            days_off=frozenset(day for day, tick in enumerate(ticks) if not tick),
            garage=self._value(row, GARAGE),
            start=self._time(row, START, parse_clock),
            shift=self._time(row, SHIFT, lambda text: parse_duration(with_unit(text, "h"))),
        )

    def trucks(self) -> tuple[Truck, ...]:
        return tuple(map(self.truck, range(self.rowCount())))

    def _offer_garages(self, fleet: Fleet) -> None:
        self.setItemDelegateForColumn(GARAGE, _GarageDelegate(fleet, self))
        self.setColumnHidden(GARAGE, not fleet.other_garages)

    def _value(self, row: int, column: int) -> Any:
        return self.model().index(row, column).data() or ""

    def _before(self, row: int) -> int:
        return int(self.model().index(row, NAME).data(_NUMBER_BEFORE))

    def _time(self, row: int, column: int, parse: Callable[[str], int]) -> int | None:
        try:
            return parse(text) if (text := self._value(row, column).strip()) else None
        except InputError as error:
            self.setCurrentCell(row, column)
            self.setFocus()
            truck = tr("Truck {number}", number=row + 1)
            raise InputError(f"{truck}: {error.cause}", error.remedy) from error
