"""The fleet editor's form for the working day."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QGroupBox, QLineEdit, QSpinBox

from app.window.widgets.builders import form, tooltip
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import format_clock, format_duration, parse_clock, parse_duration
from engine.domain.fleet import Fleet


def _typed(seconds: int) -> str:
    """A duration as it can be typed back."""
    return f"{seconds} s" if seconds % 60 else format_duration(seconds)


def _add_unit(line: QLineEdit, unit: str) -> None:
    """A bare number takes its field's usual unit, where the planner sees it."""
    if re.fullmatch(r"\d+([.,]\d+)?", text := line.text().strip()):
        line.setText(f"{text} {unit}")


class DayForm(QGroupBox):
    def __init__(self, fleet: Fleet) -> None:
        super().__init__(tr("Working day"))
        self._form = form(self)
        self._titles: dict[QLineEdit, str] = {}
        self.start = self._line(tr("Start"), format_clock(fleet.start), tr("When the trucks set off."))
        self.shift = self._line(
            tr("Shift"),
            _typed(fleet.shift) if fleet.shift else "",
            tr("The longest day, from the start until the truck is home, the break included."),
            empty=tr("no limit (say, 8 h)"),
        )
        self.break_length = self._line(
            tr("Break"),
            _typed(fleet.break_length) if fleet.break_length else "",
            tr("Each crew takes it once, at the first stop after it falls due."),
            empty=tr("none (say, 30 min)"),
        )
        self.break_after = self._line(
            tr("Break due after"), _typed(fleet.break_after), tr("Counted from the start.")
        )
        self.break_after.setEnabled(bool(fleet.break_length))
        self.break_length.textChanged.connect(lambda text: self.break_after.setEnabled(bool(text.strip())))
        self.service = self._line(
            tr("Time at each stop"), _typed(fleet.service), tr("For points that have no time of their own.")
        )
        self.unload = self._line(tr("Time to unload"), _typed(fleet.unload), tr("At the end of every trip."))
        self._units = {
            **dict.fromkeys((self.shift, self.break_after), "h"),
            **dict.fromkeys((self.break_length, self.service, self.unload), "min"),
        }
        for line, unit in self._units.items():
            line.editingFinished.connect(partial(_add_unit, line, unit))
        self.speed = QSpinBox(minimum=1, maximum=200, singleStep=5, suffix=tr("% of the road's"))
        self.speed.setValue(round(fleet.speed_factor * 100))
        self.speed.setToolTip(tooltip(tr("Lower it if the trucks take longer than the plans say.")))
        self._form.addRow(tr("Trucks' speed"), self.speed)
        self.balance = QCheckBox(tr("Even out the trucks' days"))
        self.balance.setChecked(fleet.balance)
        self.balance.setToolTip(tooltip(tr("This may add distance. The timeline shows how much.")))
        self._form.addRow(self.balance)

    def applied_to(self, fleet: Fleet) -> Fleet:
        """Raises InputError, with the focus on the field that cannot be read."""
        for line, unit in self._units.items():
            _add_unit(line, unit)
        has_break = bool(self.break_length.text().strip())
        same_speed = self.speed.value() == round(fleet.speed_factor * 100)
        return replace(
            fleet,
            start=self._read(self.start, parse_clock),
            shift=self._read(self.shift) if self.shift.text().strip() else None,
            break_length=self._read(self.break_length) if has_break else 0,
            break_after=self._read(self.break_after) if has_break else fleet.break_after,
            service=self._read(self.service),
            unload=self._read(self.unload),
            speed_factor=fleet.speed_factor if same_speed else self.speed.value() / 100,
            balance=self.balance.isChecked(),
        )

    def _line(self, title: str, text: str, hint: str, empty: str = "") -> QLineEdit:
        line = QLineEdit(text, placeholderText=empty)
        line.setToolTip(tooltip(hint))
        line.setMinimumWidth(self.fontMetrics().horizontalAdvance(empty) + 24)
        self._form.addRow(title, line)
        self._titles[line] = title
        return line

    def _read(self, line: QLineEdit, parse: Callable[[str], int] = parse_duration) -> int:
        try:
            return parse(line.text())
        except InputError as error:
            line.setFocus()
            line.selectAll()
            raise InputError(f"{self._titles[line]}: {error.cause}", error.remedy) from error
