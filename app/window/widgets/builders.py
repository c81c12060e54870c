"""Small builders of widgets, shared by the whole window."""

import html
from collections.abc import Callable

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QIcon, QKeySequence, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QProgressBar,
    QPushButton,
    QToolButton,
    QWidget,
)

_BAR_STEPS = 1000


def label(text: str = "", *, role: str = "", wrap: bool = False) -> QLabel:
    """A label that shows its text as typed. The style sheet knows the roles."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    widget.setProperty("role", role)
    return widget


def button(text: str, pressed: Callable[[], object], *, role: str = "") -> QPushButton:
    widget = QPushButton(text)
    widget.setProperty("role", role)
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda: pressed())
    return widget


def tool_button(action: QAction, *, text: bool = False) -> QToolButton:
    """A flat button for an action: its icon, and its text if wanted."""
    widget = QToolButton()
    widget.setProperty("role", "flat")
    widget.setDefaultAction(action)
    widget.setIconSize(QSize(18, 18))
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    if text:
        widget.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return widget


def new_action(
    owner: QObject, text: str, run: Callable[[], object], icon: QIcon | None = None, keys: str = ""
) -> QAction:
    action = QAction(icon or QIcon(), text, owner)
    action.triggered.connect(lambda: run())
    if keys:
        action.setShortcuts(QKeySequence.listFromString(keys))
        shown = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{action.toolTip()} ({shown})")
    return action


def ok_or_cancel(dialog: QDialog) -> QDialogButtonBox:
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def frame(role: str) -> QFrame:
    """A box with a background. The style sheet knows the roles."""
    widget = QFrame()
    widget.setProperty("role", role)
    return widget


def set_role(widget: QWidget, role: str) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def row(*widgets: QWidget | None) -> QHBoxLayout:
    """Widgets side by side; None is a stretch."""
    layout = QHBoxLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(6)
    for widget in widgets:
        if widget is None:
            layout.addStretch()
        else:
            layout.addWidget(widget)
    return layout


def form(owner: QWidget | None = None) -> QFormLayout:
    layout = QFormLayout(owner)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    layout.setContentsMargins(12, 8, 12, 8)
    layout.setVerticalSpacing(6)
    return layout


def tooltip(text: str) -> str:
    """A tooltip that wraps, and in which markup stays text."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def unmnemonic(text: str) -> str:
    """A user's text for a menu or a button, where `&` would otherwise underline a letter."""
    return text.replace("&", "&&")


def show_share(bar: QProgressBar, share: float | None) -> None:
    """Show how much of the work is over, or only that it goes on."""
    bar.setMaximum(0 if share is None else _BAR_STEPS)
    bar.setValue(round((share or 0) * _BAR_STEPS))


def is_dark() -> bool:
    return QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128
