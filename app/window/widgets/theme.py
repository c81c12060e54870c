"""The window's look, light or dark."""

from string import Template
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from app.window.widgets.builders import is_dark

Theme = Literal["light", "dark"]

# Each colour in the light theme, then in the dark one.
_COLOURS = {
    "window": ("#f3f5f7", "#22272e"),
    "base": ("#ffffff", "#1a1e24"),
    "stripe": ("#f8f9fb", "#1f242b"),
    "button": ("#ffffff", "#2f363f"),
    "hover": ("#e6ebef", "#39414c"),
    "edge": ("#d5dae0", "#3d454f"),
    "text": ("#1f2933", "#e6e9ed"),
    "muted": ("#5b6672", "#a0aab5"),
    "faint": ("#a3acb6", "#69737e"),
    "accent": ("#0f766e", "#3cc9b8"),
    "accent_hover": ("#0b5f59", "#63dccd"),
    "on_accent": ("#ffffff", "#06231f"),
    "tint": ("#d9efec", "#1d4643"),
    "warning": ("#8a4b00", "#f5c16c"),
    "warning_tint": ("#fff1d6", "#46361a"),
    "danger": ("#b3261e", "#ff9c94"),
    "danger_tint": ("#fde4e1", "#4d2422"),
}

_Role = QPalette.ColorRole
_ROLES = {
    "window": (_Role.Window,),
    "base": (_Role.Base, _Role.ToolTipBase),
    "stripe": (_Role.AlternateBase,),
    "button": (_Role.Button,),
    "edge": (_Role.Mid,),
    "text": (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText),
    "muted": (_Role.PlaceholderText,),
    "accent": (_Role.Highlight, _Role.Accent, _Role.Link),
    "on_accent": (_Role.HighlightedText,),
}

_STYLE = Template("""
QToolTip { background: $base; color: $text; border: 1px solid $edge; padding: 4px; }
QMenuBar { background: $base; }
QMenuBar::item:selected { background: $hover; color: $text; }
QToolBar#main { background: $base; border: none; border-bottom: 1px solid $edge;
    padding: 2px 8px 5px; spacing: 3px; }
QToolBar::separator { background: $edge; width: 1px; margin: 5px 6px; }
QStatusBar { color: $muted; border-top: 1px solid $edge; }
QStatusBar::item { border: none; }
QSplitter::handle { background: $edge; }

QToolButton[role] { border: 1px solid transparent; border-radius: 5px; padding: 4px; }
QToolButton[role="framed"] { background: $button; border-color: $edge; }
QToolButton[role]:hover { background: $hover; }
QToolButton[role]:checked { background: $tint; }
QToolButton[role]:focus { border-color: $accent; }
QToolButton[role]::menu-indicator { image: none; }
QPushButton { background: $button; border: 1px solid $edge; border-radius: 5px; padding: 5px 12px; }
QPushButton:hover { background: $hover; }
QPushButton:focus, QPushButton:default { border-color: $accent; }
QPushButton:checked { background: $tint; border-color: $accent; }
QPushButton::menu-indicator { subcontrol-position: right center; right: 4px; }
QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }
QDialogButtonBox QPushButton { min-width: 56px; }
QPushButton[role="primary"] { background: $accent; border-color: $accent; color: $on_accent;
    font-weight: bold; padding: 5px 20px; }
QPushButton[role="primary"]:hover { background: $accent_hover; }
QPushButton[role="primary"]:focus { border-color: $text; }
QPushButton:disabled, QPushButton[role="primary"]:disabled { background: $window; border-color: $edge;
    color: $faint; }

QLineEdit, QAbstractSpinBox { background-color: $button; }
QLabel[role="muted"] { color: $muted; }
QLabel[role="note"] { color: $warning; background: $warning_tint; }
QLabel[role="strong"] { font-weight: bold; }
QLabel[role="title"] { font-weight: bold; font-size: ${title}pt; }
QLabel[role="verdict"] { font-size: ${verdict}pt; }
QLabel:disabled { color: $faint; }
QFrame[role="sheet"] { background: $base; }
QFrame[role="card"] { background: $window; border: 1px solid $edge; border-radius: 8px; }
QFrame[role="divider"] { background: $faint; }
QFrame[role="hint"] { background: $tint; }
QFrame[role="warning"] { background: $warning_tint; }
QLabel[role="warning"] { color: $warning; background: none; }
QFrame[role="danger"] { background: $danger_tint; }

QTabWidget#results::pane { border: none; border-top: 1px solid $edge; background: $base; top: -1px; }
QTabWidget#results > QTabBar::tab { padding: 6px 16px; color: $muted; border-bottom: 2px solid transparent; }
QTabWidget#results > QTabBar::tab:hover { color: $text; }
QTabWidget#results > QTabBar::tab:selected { color: $accent; border-bottom-color: $accent; }
QTabWidget#results > QTabBar::tab:selected:focus { background: $tint; }
QTabWidget#results > QTabBar::tab:disabled { color: $faint; }
QHeaderView { background: $base; }
QHeaderView::section { background: $base; color: $muted; border: none; border-bottom: 1px solid $edge;
    padding: 3px 7px; }
QTableView, QTreeView, QListWidget { selection-background-color: $tint; selection-color: $text; }
QTableView { outline: none; }
QTableView::item:focus { border: 1px solid $accent; }
QTableView::item { padding: 0 4px; }
QTableView::item:selected { background: $tint; color: $text; }
QCheckBox::indicator:unchecked, QAbstractItemView::indicator:unchecked { width: 12px; height: 12px;
    background: $base; border: 1px solid $faint; border-radius: 2px; }
QCheckBox::indicator:unchecked:focus { border-color: $accent; }
QScrollBar { background: transparent; }
QScrollBar:vertical { width: 11px; }
QScrollBar:horizontal { height: 11px; }
QScrollBar::handle { background: $faint; border-radius: 3px; margin: 2px; min-width: 7px; min-height: 7px; }
QScrollBar::handle:vertical { min-height: 24px; }
QScrollBar::handle:hover { background: $muted; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: none; }
QProgressBar { background: $edge; border: none; border-radius: 3px; max-height: 6px; }
QProgressBar::chunk { background: $accent; border-radius: 3px; }
""")


def colour(name: str) -> QColor:
    """One of the theme's colours."""
    return QColor(_COLOURS[name][is_dark()])


def system_theme() -> Theme:
    return "dark" if QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else "light"


def apply_theme(theme: Theme) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    colours = {name: pair[theme == "dark"] for name, pair in _COLOURS.items()}
    palette = QPalette(QColor(colours["button"]), QColor(colours["window"]))
    for name, roles in _ROLES.items():
        for role in roles:
            palette.setColor(role, QColor(colours[name]))
    for role in _ROLES["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(colours["faint"]))
    size = application.font().pointSizeF()
    application.setStyleSheet("")
    application.setStyle("Fusion")
    application.setPalette(palette)
    application.setStyleSheet(_STYLE.substitute(colours, title=size + 3, verdict=size + 1))
