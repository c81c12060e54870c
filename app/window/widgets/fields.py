"""Input fields that report only what the planner changes, never what the program shows in them."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QFocusEvent, QValidator, QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QDoubleSpinBox,
    QListWidget,
    QListWidgetItem,
    QSizePolicy,
)
from shiboken6 import isValid


class Number(QDoubleSpinBox):
    """Takes a comma or a point as the decimal mark. With `blank`, the least value shows as that text."""

    def __init__(
        self,
        least: float,
        most: float,
        changed: Callable[[float], object] | None = None,
        *,
        decimals: int = 0,
        suffix: str = "",
        step: float = 1,
        blank: str = "",
    ) -> None:
        super().__init__()
        self.setDecimals(decimals)
        self.setRange(least, most)
        self.setSingleStep(step)
        self.setSpecialValueText(blank)
        self.setKeyboardTracking(False)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumWidth(70)
        self.set_unit(suffix)
        if changed:
            self.valueChanged.connect(changed)

    def set_unit(self, unit: str) -> None:
        if (suffix := f" {unit}".rstrip()) != self.suffix():
            self.setSuffix(suffix)

    def show_value(self, value: float) -> None:
        # Setting the same value again would wipe out what is being typed.
        if round(value, self.decimals()) != self.value():
            with QSignalBlocker(self):
                self.setValue(value)

    def textFromValue(self, value: float) -> str:
        text = super().textFromValue(value)
        return text.rstrip("0").rstrip(".,") if self.decimals() else text

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        if self.decimals() and text != self.specialValueText():
            mark = self.locale().decimalPoint()
            text = text.replace(",", mark).replace(".", mark)
        return super().validate(text, position)

    def stepBy(self, steps: int) -> None:
        if self.specialValueText() and self.value() < 0:
            self.setValue(0)
        else:
            super().stepBy(steps)

    def focusInEvent(self, event: QFocusEvent) -> None:
        # A click selects the value, as in a spreadsheet, so that typing replaces it.
        super().focusInEvent(event)
        if event.reason() == Qt.FocusReason.MouseFocusReason:
            QTimer.singleShot(0, self, self.selectAll)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling past a field must not change it.
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


class Choice(QComboBox):
    """A list of values, each with its text."""

    def __init__(self, chosen: Callable[..., object], *, letters: int = 8) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(letters)
        self.setMaxVisibleItems(16)
        self.setMinimumWidth(90)
        self._options: list[tuple[object, str]] = []
        self.activated.connect(lambda index: chosen(self._options[index][0]))

    def show_options(self, options: Iterable[tuple[object, str]], value: object) -> None:
        options = list(options)
        if options != self._options:
            self._options = options
            self.clear()
            self.addItems([text for _, text in options])
            self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        self.setCurrentIndex(next((i for i, (each, _) in enumerate(options) if each == value), -1))


class Ticks(QListWidget):
    """Numbered things to tick, side by side."""

    def __init__(self, changed: Callable[[frozenset[int]], object] | None = None, *, rows: int = 1) -> None:
        super().__init__()
        self.setFlow(QListWidget.Flow.LeftToRight)
        self.setWrapping(True)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setSpacing(3)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.set_rows(rows)
        self._texts: dict[int, str] = {}
        if changed:
            self.itemChanged.connect(lambda _: changed(self.ticked()))

    def set_rows(self, rows: int) -> None:
        self.setFixedHeight(rows * (self.fontMetrics().height() + 6) + 6)

    def show_ticks(self, texts: dict[int, str], ticked: frozenset[int]) -> None:
        with QSignalBlocker(self):
            if texts != self._texts:
                self._texts = texts
                self.clear()
                self.addItems(list(texts.values()))
            for number, item in self._entries():
                item.setCheckState(check_state(number in ticked))

    def ticked(self) -> frozenset[int]:
        return frozenset(n for n, item in self._entries() if item.checkState() == Qt.CheckState.Checked)

    def _entries(self) -> list[tuple[int, QListWidgetItem]]:
        return [(number, self.item(index)) for index, number in enumerate(self._texts)]


def check_state(checked: bool) -> Qt.CheckState:
    return Qt.CheckState.Checked if checked else Qt.CheckState.Unchecked


def commit_typing() -> None:
    """Take in a value that is still being typed: a shortcut or a tool button does not move the focus."""
    if field := QApplication.focusWidget():
        field.clearFocus()
        QApplication.sendPostedEvents()
        if isValid(field):  # a table's editor goes when it loses the focus
            field.setFocus()
