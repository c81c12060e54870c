"""What the dialogs that read a planner's files have in common."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, QTimer
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QDialog,
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QTableView,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from app.window.widgets.builders import button, label, row, tooltip
from app.window.widgets.fields import Number
from app.window.widgets.messages import without_options
from engine.base.errors import InputError
from engine.base.i18n import tr

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_WIDEST_COLUMN = 230


def decimal_options() -> list[tuple[object, str]]:
    return [
        ("", tr("Automatic")),
        (".", tr("Point: 1,250.5")),
        (",", tr("Comma: 1.250,5")),
    ]


def fit_screen(dialog: QDialog, width: int, height: int) -> None:
    room = dialog.screen().availableSize()
    dialog.resize(min(width, room.width() - 40), min(height, room.height() - 70))


def flat_tabs() -> QTabWidget:
    """Tabs that look like those of the main window."""
    tabs = QTabWidget()
    tabs.setObjectName("results")
    return tabs


def scrolled(page: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(page)
    return area


class OptionalNumber(Number):
    """A number that may be left blank. A click selects what is there, so that typing replaces the dash."""

    def __init__(
        self, least: float, most: float, changed: Callable[[float], object], *, decimals: int = 0
    ) -> None:
        super().__init__(least, most, changed, decimals=decimals, step=5, blank="–")

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        QTimer.singleShot(0, self, self.selectAll)


class Footer(QWidget):
    """A summary, Cancel, and the button that accepts the dialog."""

    def __init__(self, dialog: QDialog, action: str) -> None:
        super().__init__()
        self.summary: QLabel = label(role="strong")
        self.accept: QPushButton = button(action, dialog.accept, role="primary")
        self.accept.setEnabled(False)
        self.setLayout(row(self.summary, None, button(tr("Cancel"), dialog.reject), self.accept))


class Banner(QFrame):
    """One message in a colour that tells its weight, with room for controls that answer it."""

    def __init__(self) -> None:
        super().__init__()
        self.text = label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.answers = QHBoxLayout()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 8, 12, 8)
        layout.addWidget(self.text)
        layout.addLayout(self.answers)

    def say(self, text: str, role: str = "hint") -> None:
        self.text.setText(without_options(text))
        self.setProperty("role", role)
        self.style().polish(self)

    def complain(self, error: InputError, *, is_question: bool) -> None:
        self.say(str(error)[:1].upper() + str(error)[1:], "warning" if is_question else "danger")


class TextTable(QTableView):
    """Rows of plain text, to look at."""

    def __init__(self) -> None:
        super().__init__()
        self.texts = _Texts(self)
        self.setModel(self.texts)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().setResizeContentsPrecision(50)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)

    def show_rows(self, headers: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self.texts.replace(headers, rows)
        for column in range(min(len(headers), 60)):
            wanted = max(self.sizeHintForColumn(column), self.horizontalHeader().sectionSizeHint(column))
            self.setColumnWidth(column, min(wanted + 8, _WIDEST_COLUMN))


class _Texts(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.headers: Sequence[str] = ()
        self.rows: Sequence[Sequence[str]] = ()

    def replace(self, headers: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self.beginResetModel()
        self.headers, self.rows = headers, rows
        self.endResetModel()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.headers)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> str | None:
        shown = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self.headers[section] if shown else None

    def data(self, index: _Index, role: int = 0) -> str | None:
        cells = self.rows[index.row()]
        text = cells[index.column()][:500] if index.column() < len(cells) else ""
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(text) if len(text) > 30 else None
        return str(text) if role == Qt.ItemDataRole.DisplayRole else None
