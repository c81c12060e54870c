"""The fleet editor's table: each truck's name, capacity and days off."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QLocale, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from app.window.widgets.fields import Number
from engine.base.i18n import format_number, tr, weekday_name
from engine.base.units import Unit
from engine.domain.fleet import Truck

NAME, CAPACITY, MONDAY = range(3)


class _CapacityDelegate(QStyledItemDelegate):
    def __init__(self, suffix: str, parent: QWidget) -> None:
        super().__init__(parent)
        self._suffix = suffix

    def displayText(self, value: Any, locale: QLocale | QLocale.Language) -> str:
        decimals = next((count for count in range(3) if round(value, count) == value), 3)
        return format_number(value, decimals) + self._suffix

    def createEditor(
        self, parent: QWidget, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QWidget:
        editor = Number(0.001, 1e9, decimals=3, suffix=self._suffix.strip())
        editor.setParent(parent)
        editor.setKeyboardTracking(True)
        return editor


class TruckTable(QTableWidget):
    """A row's number is its truck's. Capacities are shown in tonnes or cubic metres."""

    def __init__(self, trucks: Sequence[Truck], unit: Unit) -> None:
        super().__init__(0, MONDAY + 7)
        self._scale = 1000 if unit else 1
        self.setAccessibleName(tr("Trucks"))
        self.setHorizontalHeaderLabels([tr("Name"), tr("Capacity"), *map(weekday_name, range(7))])
        suffix = {"kg": " t", "L": " m³", "": ""}[unit]
        self.setItemDelegateForColumn(CAPACITY, _CapacityDelegate(suffix, self))
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        header = self.horizontalHeader()
        header.setDefaultSectionSize(self.fontMetrics().horizontalAdvance("0" * 6))
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(CAPACITY, self.fontMetrics().horizontalAdvance("0" * 14))
        for truck in trucks:
            self.add(truck)

    def add(self, truck: Truck) -> None:
        row = self.rowCount()
        self.insertRow(row)
        name = QTableWidgetItem(truck.name)
        name.setData(Qt.ItemDataRole.UserRole, truck)
        self.setItem(row, NAME, name)
        capacity = QTableWidgetItem()
        capacity.setData(Qt.ItemDataRole.EditRole, truck.capacity / self._scale)
        capacity.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.setItem(row, CAPACITY, capacity)
        for day in range(7):
            works = QTableWidgetItem()
            works.setFlags(works.flags() & ~Qt.ItemFlag.ItemIsEditable)
            works.setCheckState(Qt.CheckState.Unchecked if day in truck.days_off else Qt.CheckState.Checked)
            self.setItem(row, MONDAY + day, works)

    def truck(self, row: int) -> Truck:
        name, capacity, *days = (self.model().index(row, column) for column in range(self.columnCount()))
        off = frozenset(day for day, cell in enumerate(days) if not cell.data(Qt.ItemDataRole.CheckStateRole))
        return replace(
            name.data(Qt.ItemDataRole.UserRole),
            capacity=round(capacity.data() * self._scale, 6),
            name=(name.data() or "").strip(),
            days_off=off,
        )

    def trucks(self) -> tuple[Truck, ...]:
        return tuple(map(self.truck, range(self.rowCount())))
