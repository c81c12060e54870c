"""Line icons in the theme's colours. Each is an SVG path on a grid of 24 by 24."""

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from app.window.widgets.theme import colour

_RING = "M3 12a9 9 0 1 0 18 0a9 9 0 1 0-18 0"
_PATHS = {
    "open": "M3 19V5h6l2 3h8v3M3 19l3-8h16l-3 8z",
    "save": "M4 4h13l3 3v13H4zM8 4v5h7V4M8 20v-6h8v6",
    "undo": "M8 5l-4 5 4 5M4 10h11a4.5 4.5 0 0 1 0 9h-3",
    "redo": "M16 5l4 5-4 5M20 10H9a4.5 4.5 0 0 0 0 9h3",
    "plan": "M7 4l13 8-13 8z",
    "stop": "M6 6h12v12H6z",
    "export": "M12 15V3M8 7l4-4 4 4M4 13v7h16v-7",
    "print": "M7 8V3h10v5M7 17H3V8h18v9h-4M7 13h10v8H7z",
    "select": "M6 3l13 10-6 1-3 6z",
    "add": "M12 5v14M5 12h14",
    "pin": "M12 22c-4-5-7-8-7-12a7 7 0 0 1 14 0c0 4-3 7-7 12zM12 7v6M9 10h6",
    "move": "M12 2v20M2 12h20M9 5l3-3 3 3M9 19l3 3 3-3M5 9l-3 3 3 3M19 9l3 3-3 3",
    "depot": "M3 20V11l6-4v4l6-4v4h2V4h4v16z",
    "garage": "M3 20V10l9-6 9 6v10M7 20v-8h10v8M7 16h10",
    "sector": "M4 8l8-5 8 6-3 11H7z",
    "street": "M8 3L5 21M16 3l3 18M12 4v3M12 10v4M12 17v4",
    "truck": "M2 16V6h12v10M14 9h4l4 4v3H2M5 18a2 2 0 1 0 4 0a2 2 0 1 0-4 0m10 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0",
    "changed": "M4 8h15M15 4l4 4-4 4M20 16H5M9 12l-4 4 4 4",
    "closed": f"{_RING}M7 12h10",
    "edit": "M4 20l1-5L16 4l4 4L9 19zM13 7l4 4",
    "skip": f"{_RING}M6 6l12 12",
    "done": "M4 13l5 5L20 6",
    "later": f"{_RING}M12 7v5l4 2",
    "delete": "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13",
    "more": "M4 12h1.5M11.25 12h1.5M18.5 12h1.5",
    "warning": "M12 3l10 17H2zM12 10v4M12 17v.1",
    "up": "M6 15l6-6 6 6",
    "down": "M6 9l6 6 6-6",
    "right": "M9 6l6 6-6 6",
}
_SIZES = (16, 18, 20, 32, 40)


def icon(name: str, tone: str = "text") -> QIcon:
    """`tone` names a colour of the theme."""
    return _icon(name, colour(tone).name(), colour("faint").name())


def swatch(fill: str) -> QIcon:
    """A patch of a route's colour."""
    pixmap = QPixmap(12, 12)
    pixmap.fill(fill)
    patch = QIcon(pixmap)
    patch.addPixmap(pixmap, QIcon.Mode.Selected)
    return patch


@cache
def _icon(name: str, stroke: str, disabled: str) -> QIcon:
    drawn = QIcon()
    for size in _SIZES:
        drawn.addPixmap(_pixmap(name, stroke, size))
        drawn.addPixmap(_pixmap(name, disabled, size), QIcon.Mode.Disabled)
    return drawn


def _pixmap(name: str, stroke: str, size: int) -> QPixmap:
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path d="{_PATHS[name]}" fill="none" '
        f'stroke="{stroke}" stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round"/></svg>'
    )
    pixmap = QPixmap(size, size)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(svg.encode()).render(painter)
    return pixmap
