"""The fleet editor's form for the working day and the pace of work."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QGroupBox, QLineEdit, QSpinBox, QWidget

from app.window.fleet.truck_table import LARGE_UNITS, scale_of
from app.window.fleet.typed_times import typed_clock, typed_duration, with_unit
from app.window.widgets.builders import form, label, row, tooltip
from app.window.widgets.fields import Number
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import DAY, parse_clock, parse_clock_span, parse_duration
from engine.domain.fleet import Fleet
from engine.domain.project import Project

T = TypeVar("T")

_KM_H = 3.6


class DayForm(QWidget):
    hours_changed = Signal()

    def __init__(self, project: Project) -> None:
        super().__init__()
        self._scale = scale_of(project.unit)
        self._titles: dict[QLineEdit, str] = {}
        self._units: dict[QLineEdit, str] = {}
        day, pace = QGroupBox(tr("Working day")), QGroupBox(tr("Pace"))
        self._add_day(form(day), project.fleet)
        self._add_pace(form(pace), project)
        layout = row(day, pace)
        layout.setStretch(0, 1)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        for line in (self.start, self.shift, self.break_length, self.break_window):
            line.textChanged.connect(self._follow_typing)
        self._follow_typing()

    def applied_to(self, fleet: Fleet) -> Fleet:
        """Raises InputError, with the focus on the field that cannot be read."""
        has_break = _filled(self.break_length)
        has_window = has_break and _filled(self.break_window)
        due = has_break and not has_window
        # A field that rounds leaves its value alone until it is changed.
        same_speed = self.speed.value() == round(fleet.speed_factor * 100)
        same_pace = self.collect_speed.value() == round(fleet.collect_speed * _KM_H, 2)
        return replace(
            fleet,
            start=self._read(self.start, parse_clock),
            shift=self._read(self.shift, parse_duration) if _filled(self.shift) else None,
            break_length=self._read(self.break_length, parse_duration) if has_break else 0,
            break_after=self._read(self.break_after, parse_duration) if due else fleet.break_after,
            break_window=self._read(self.break_window, parse_clock_span) if has_window else None,
            max_daily=round(self.max_daily.value() * self._scale, 6) or None,
            service=self._read(self.service, parse_duration),
            service_each_bin=self.each_bin.isChecked(),
            unload=self._read(self.unload, parse_duration),
            speed_factor=fleet.speed_factor if same_speed else self.speed.value() / 100,
            collect_speed=fleet.collect_speed if same_pace else self.collect_speed.value() / _KM_H,
            balance=self.balance.isChecked(),
        )

    def hours(self) -> tuple[str, str]:
        """The start and the shift, as typed so far."""
        return self.start.text().strip(), self._text(self.shift).strip() or tr("no limit")

    def _add_day(self, layout: QFormLayout, fleet: Fleet) -> None:
        tip = tr("When the trucks set off. A night shift may run past midnight.")
        self.start = self._line(layout, tr("Start"), tip, typed_clock(fleet.start))
        tip = tr("The longest day, from the start until the truck is home, the break included.")
        shift = typed_duration(fleet.shift) if fleet.shift else ""
        self.until = label(role="muted")
        self.shift = self._line(layout, tr("Shift"), tip, shift, "h", tr("no limit (say, 8 h)"), self.until)
        length = typed_duration(fleet.break_length) if fleet.break_length else ""
        tip = tr("Each crew takes it once.")
        self.break_length = self._line(layout, tr("Break"), tip, length, "min", tr("none (say, 30 min)"))
        tip = tr("Counted from the start.")
        self.break_after = self._line(
            layout, tr("Break due after"), tip, typed_duration(fleet.break_after), "h"
        )
        tip = tr("The break begins within these hours, wherever it costs least.")
        window = "–".join(map(typed_clock, fleet.break_window or ()))
        self.break_window = self._line(
            layout, tr("Or begun between"), tip, window, empty=tr("say, 11:00–12:00")
        )
        self.balance = _tick(
            tr("Even out the trucks' days"),
            tr("This may add distance. The timeline shows how much."),
            fleet.balance,
        )
        layout.addRow(self.balance)

    def _add_pace(self, layout: QFormLayout, project: Project) -> None:
        fleet = project.fleet
        tip = tr("For points that have no time of their own.")
        self.service = self._line(layout, tr("Time at each stop"), tip, typed_duration(fleet.service), "min")
        tip = tr("At the end of every trip.")
        self.unload = self._line(layout, tr("Time to unload"), tip, typed_duration(fleet.unload), "min")
        self.speed = QSpinBox(minimum=1, maximum=200, singleStep=5, suffix=tr("% of the road's"))
        self.speed.setValue(round(fleet.speed_factor * 100))
        self.speed.setToolTip(tooltip(tr("Lower it if the trucks take longer than the plans say.")))
        layout.addRow(tr("Trucks' speed"), self.speed)
        self.collect_speed = Number(0.01, 1000, decimals=2, step=0.5, suffix="km/h")
        self.collect_speed.show_value(fleet.collect_speed * _KM_H)
        self.collect_speed.setToolTip(tooltip(tr("Along a street that is being collected door to door.")))
        layout.addRow(tr("Speed while collecting"), self.collect_speed)
        layout.setRowVisible(self.collect_speed, any(point.street for point in project.points))
        self.max_daily = Number(0, 1e9, decimals=3, suffix=LARGE_UNITS[project.unit], blank=tr("no limit"))
        self.max_daily.show_value((fleet.max_daily or 0) / self._scale)
        self.max_daily.setToolTip(tooltip(tr("The most that one truck may collect in a day.")))
        layout.addRow(tr("Daily limit for a crew"), self.max_daily)
        self.each_bin = _tick(
            tr("Count the stop's time for each bin"),
            tr("Bins in one place are one halt, which otherwise takes that time once."),
            fleet.service_each_bin,
        )
        layout.addRow(self.each_bin)

    def _line(
        self,
        layout: QFormLayout,
        title: str,
        tip: str,
        text: str,
        unit: str = "",
        empty: str = "",
        beside: QWidget | None = None,
    ) -> QLineEdit:
        line = QLineEdit(text, placeholderText=empty)
        line.setToolTip(tooltip(tip))
        line.setAccessibleName(title)
        line.setMinimumWidth(self.fontMetrics().horizontalAdvance(empty) + 24)
        layout.addRow(title, row(line, beside) if beside else row(line))
        self._titles[line], self._units[line] = title, unit
        line.editingFinished.connect(lambda: line.setText(self._text(line)))
        return line

    def _follow_typing(self) -> None:
        self.break_window.setEnabled(_filled(self.break_length))
        self.break_after.setEnabled(_filled(self.break_length) and not _filled(self.break_window))
        until = ""
        with suppress(InputError):  # empty, or half typed
            end = parse_clock(self.start.text()) + parse_duration(self._text(self.shift))
            time = typed_clock(end)
            until = tr("until {time}, next day", time=time) if end > DAY else tr("until {time}", time=time)
        self.until.setText(until)
        self.until.setVisible(bool(until))
        self.hours_changed.emit()

    def _text(self, line: QLineEdit) -> str:
        return with_unit(line.text(), self._units[line]) if self._units[line] else line.text()

    def _read(self, line: QLineEdit, parse: Callable[[str], T]) -> T:
        try:
            return parse(self._text(line))
        except InputError as error:
            line.setFocus()
            line.selectAll()
            raise InputError(f"{self._titles[line]}: {error.cause}", error.remedy) from error


def _filled(line: QLineEdit) -> bool:
    return bool(line.text().strip())


def _tick(text: str, tip: str, ticked: bool) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(ticked)
    box.setToolTip(tooltip(tip))
    return box
