"""Typing the weighbridge's figures for the trips that were sent out."""

import datetime as dt
from collections import Counter
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QAbstractItemView, QTableWidget, QTableWidgetItem, QVBoxLayout, QWidget

from app.window.records.day_marks import Edit
from app.window.widgets.builders import button, label, row, set_role
from app.window.widgets.fields import Choice
from app.window.widgets.messages import without_options
from app.window.widgets.tables import LEFT, cell, set_headings, set_rows, style_table
from app.window.widgets.theme import colour
from engine.base.errors import InputError
from engine.base.i18n import format_date, format_number, mark, tr
from engine.base.units import format_amount
from engine.domain.history import SentTrip
from engine.domain.project import Project
from engine.history.trips import add_tickets, trips_on, typed_weight, weights_on

WEIGHT = 4


class TicketsTab(QWidget):
    def __init__(self, edit: Edit) -> None:
        super().__init__()
        self._edit, self._project = edit, Project()
        self._date: dt.date | None = None
        self._trips: list[SentTrip] = []
        self._typed: dict[tuple[int, int], float | None] = {}
        self.dates = Choice(self._choose, letters=44)
        self.dates.setAccessibleName(tr("Date"))
        self.hint = label(wrap=True)
        self.table = QTableWidget()
        style_table(self.table, tr("Tickets"), editable=True)
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectItems)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 12)
        self.table.itemChanged.connect(self._take)
        self.accept = button(tr("Learn from these"), self.learn, role="primary")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 12, 12, 8)
        layout.setSpacing(10)
        layout.addWidget(self.hint)
        layout.addLayout(row(self.dates, self.accept, None))
        layout.addWidget(self.table, 1)

    @property
    def is_waiting(self) -> bool:
        """The day shown has trips, and no figure for any of them."""
        return bool(self._date and not weights_on(self._project, self._date))

    def show_project(self, project: Project) -> None:
        self._project, history = project, project.history
        trips = Counter(trip.date for trip in history.sent)
        weighed = Counter(t.date for t in history.tickets if t.trip is not None and t.amount is not None)
        if self._date not in trips:
            gone = [date for date in trips if date <= dt.date.today()]
            self._date = max(gone) if gone else min(trips, default=None)
        self.dates.show_options(
            [
                (
                    date,
                    tr(
                        "{date} · trips weighed: {some} of {all}",
                        date=format_date(date),
                        some=weighed[date],
                        all=trips[date],
                    ),
                )
                for date in reversed(trips)
            ],
            self._date,
        )
        self._trips = trips_on(project, self._date) if self._date else []
        weights = weights_on(project, self._date) if self._date else {}
        titles = [tr("Trip"), tr("Stops"), tr("Capacity"), tr("Net weight") + f" ({project.unit})", ""]
        with QSignalBlocker(self.table):
            set_headings(self.table, [cell(tr("Truck"), LEFT), *map(cell, titles)], WEIGHT + 1)
            set_rows(self.table, [self._row(trip, weights.get(trip[1:3])) for trip in self._trips])
        for column, letters in enumerate((22, 10, 10, 14, 22)):
            least = letters * self.fontMetrics().averageCharWidth()
            self.table.setColumnWidth(column, max(self.table.columnWidth(column), least))
        waiting = (row for row, trip in enumerate(self._trips) if trip[1:3] not in weights)
        self.table.setCurrentCell(next(waiting, 0), WEIGHT)
        for widget in (self.dates, self.accept):
            widget.setVisible(bool(trips))
        self.table.horizontalHeader().setVisible(bool(trips))
        self._say()

    def learn(self) -> None:
        if editor := self.table.indexWidget(self.table.currentIndex()):
            self.table.commitData(editor)
        if self._date and self._typed:
            typed, self._typed = self._typed, {}
            self._edit(mark("Type tickets"), partial(add_tickets, date=self._date, weights=typed))

    def _choose(self, date: dt.date) -> None:
        self.learn()
        self._date = date
        self.show_project(self._project)

    def _row(self, trip: SentTrip, weight: float | None) -> list[QTableWidgetItem]:
        items = [
            cell(self._project.fleet.label(trip.truck), LEFT),
            cell(format_number(trip.number) if trip.number else tr("earlier")),
            cell(format_number(len(trip.stops))),
            cell(format_amount(trip.capacity, self._project.unit)),
            cell(_text(weight)),
            cell(""),
        ]
        for item in (*items[:WEIGHT], items[-1]):
            item.setFlags(Qt.ItemFlag.ItemIsEnabled)
        items[WEIGHT].setBackground(colour("warning_tint"))
        return items

    def _take(self, item: QTableWidgetItem) -> None:
        trip, fault = self._trips[item.row()], ""
        key = (trip.truck, trip.number)
        try:
            self._typed[key] = typed_weight(item.text(), trip, self._project.unit)
        except InputError as error:
            fault = without_options(str(error))
        with QSignalBlocker(self.table):
            item.setText(_text({**weights_on(self._project, trip.date), **self._typed}.get(key)))
        if not fault and item.row() + 1 < len(self._trips):
            self.table.setCurrentCell(item.row() + 1, WEIGHT)
        self._say(fault)

    def _say(self, fault: str = "") -> None:
        hint = (
            tr("Type each trip's net weight and press Enter. If a trip was weighed twice, add the two up.")
            if self._trips
            else tr("No trips have been sent out yet. Print or export a plan, and its trips appear here.")
        )
        self.hint.setText(fault or hint)
        set_role(self.hint, "warning" if fault else "")
        self.accept.setEnabled(bool(self._typed))


def _text(weight: float | None) -> str:
    return "" if weight is None else format_number(weight)
