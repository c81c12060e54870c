"""The rows of the points table: the sites and garages, then the points that match the search. No streets."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QIcon

from app.state import edits
from app.state.labels import STATUS_TEXTS, Status, describe, describe_yard, searchable, statuses
from app.window.session import Session
from app.window.widgets.builders import tooltip
from app.window.widgets.icons import icon
from app.window.widgets.tables import LEFT, RIGHT
from app.window.widgets.theme import colour
from engine.base.errors import InputError
from engine.base.i18n import format_number, mark, tr
from engine.base.units import parse_amount, parse_share
from engine.domain.point import Point
from engine.domain.project import Project

Index = QModelIndex | QPersistentModelIndex

_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_FIELDS = ("name", "mean", "sd")
_ICONS = {"done": "done", "skipped": "skip", "not due": "later"}


class PointsModel(QAbstractTableModel):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.keys: list[str] = []
        self._session = session
        self._places: dict[str, Point] = {}
        self._status: dict[str, Status] = {}
        self._unserved: dict[str, str] = {}
        self._words: list[str] = []
        self._order = (-1, False)

    def refresh(self) -> None:
        project, result = self._session.project, self._session.result
        self._places = {key: place for key, place in edits.places(project).items() if not place.street}
        self._status, self._unserved = statuses(project), {}
        if self._session.comparison and result and self._session.is_current:
            left_out = (*self._session.comparison.problem.unreachable, *result.unserved)
            self._unserved = {each.point.id: each.reason for each in left_out}
        self._arrange()

    def search(self, text: str) -> None:
        self._words = searchable(text).split()
        self._arrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = (column, order == Qt.SortOrder.DescendingOrder)
        self._arrange()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.keys)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(_FIELDS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        if role == _Role.DisplayRole:
            unit = self._session.project.unit
            return (tr("Name"), f"{tr('Amount')} {unit}".strip(), f"± {unit}".strip())[section]
        if role == _Role.ToolTipRole and section:
            tips = (
                tr("What the point holds on an average day."),
                f"{tr('Spread')}. {tr('The standard deviation of its amount.')}",
            )
            return tooltip(tips[section - 1])
        return (RIGHT if section else LEFT) if role == _Role.TextAlignmentRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        editable = index.isValid() and (index.column() == 0 or self.keys[index.row()] in self._status)
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable if editable else super().flags(index)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        key, column = self.keys[index.row()], index.column()
        if role in (_Role.DisplayRole, _Role.EditRole):
            return self._text(key, column, editing=role == _Role.EditRole)
        if role == _Role.TextAlignmentRole:
            return RIGHT if column else LEFT
        if role == _Role.DecorationRole and not column:
            return self._icon(key)
        if role == _Role.ForegroundRole and self._status.get(key, "due") != "due":
            return colour("faint")
        if role == _Role.ToolTipRole:
            place, unit, status = self._places[key], self._session.project.unit, self._status.get(key)
            if not status:
                return tooltip(describe_yard(place, edits.yard_name(key), unit))
            note = "" if status == "due" else tr(STATUS_TEXTS[status])
            return tooltip(describe(place, unit, self._unserved.get(key, note)))
        return None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        key, text = self.keys[index.row()], str(value).strip()
        if text != self._text(key, index.column(), editing=True):
            self._session.edit(mark("Edit points"), _typed, key, _FIELDS[index.column()], text)
        return True

    def _text(self, key: str, column: int, *, editing: bool) -> str:
        place = self._places[key]
        if not column:
            return place.label
        value = getattr(place, _FIELDS[column])
        if value is None:
            return "" if editing or key not in self._status else "?"
        if editing:  # with no thousands separator, which could be read back as a decimal mark
            return f"{value:.2f}".rstrip("0").rstrip(".").replace(".", format_number(0, 1)[1])
        return format_number(value, 1 if value < 10 and value % 1 else 0)

    def _icon(self, key: str) -> QIcon | None:
        if key not in self._status:
            return icon("depot" if edits.is_site(key) else "garage")
        if key in self._unserved:
            return icon("warning", "danger")
        return icon(_ICONS[self._status[key]], "muted") if self._status[key] in _ICONS else None

    def _arrange(self) -> None:
        keys = [key for key, place in self._places.items() if self._matches(place)]
        column, descending = self._order
        if column >= 0:
            keys.sort(key=lambda key: _sort_key(self._places[key], column), reverse=descending)
            keys.sort(key=lambda key: key in self._status)
        if keys != self.keys:
            self.beginResetModel()
            self.keys = keys
            self.endResetModel()
        elif keys:
            self.dataChanged.emit(self.index(0, 0), self.index(len(keys) - 1, len(_FIELDS) - 1))
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 1, 1)

    def _matches(self, place: Point) -> bool:
        if not self._words:
            return True
        text = searchable(f"{place.id} {place.name} {place.address} {place.type} {place.notes}")
        return all(word in text for word in self._words)


def _sort_key(place: Point, column: int) -> Any:
    value = getattr(place, _FIELDS[column])
    return (-1 if value is None else value) if column else searchable(place.label)


def _typed(project: Project, key: str, field: str, text: str) -> Project:
    """Take what was typed in a cell: a name, an amount such as `1.5 t`, or a spread such as `25%`."""
    if field == "name":
        return edits.change_places(project, [key], name=text)
    if field == "sd" and text.endswith("%"):
        return edits.change_places(
            project, [key], sd=parse_share(text) * (edits.places(project)[key].mean or 0)
        )
    amount, unit = parse_amount(text)
    if unit not in ("", project.unit):
        raise InputError(tr("“{text}” is not in the unit of this project's amounts.", text=text))
    return edits.change_places(project, [key], **{field: amount})
