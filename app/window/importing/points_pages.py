"""The import dialog's pages for columns, rows and format. Each shows the guesses and reports changes."""

from collections import Counter
from functools import partial
from typing import Any, Protocol

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QLineEdit, QListWidget, QListWidgetItem, QWidget

from app.window.importing.dialog_parts import decimal_options
from app.window.widgets.builders import button, form, label, row
from app.window.widgets.fields import Choice, check_state
from engine.base.i18n import format_number, tr
from engine.points.choices import ROLES, Choices
from engine.points.preview import Preview
from engine.tables.numbers import UNITS
from engine.tables.refusals import listed, shortened

_ENCODINGS = ("utf-8", "cp1252", "cp850", "mac_roman", "cp1250", "cp1251", "cp1253", "gbk", "big5", "utf-16")
_MOST_VALUES = 500


class Chooser(Protocol):
    """What the pages need of the dialog."""

    choices: Choices

    def change(self, **changes: Any) -> None:
        """Take new values for fields of the choices."""


def column_options(preview: Preview) -> list[tuple[object, str]]:
    return [("", "–"), *((header, shortened(header)) for header in preview.table.headers)]


def dash_options() -> list[tuple[object, str]]:
    return [("range", tr("Mon-Thu is four days")), ("list", tr("Mon-Thu is two days"))]


class ColumnsPage(QWidget):
    def __init__(self, owner: Chooser) -> None:
        super().__init__()
        self._owner = owner
        self.roles = {role: Choice(partial(self.choose, role)) for role in ROLES}
        self.unused = label(role="muted", wrap=True)
        layout = self._layout = form(self)
        layout.addRow(self.unused)
        for role, choice in self.roles.items():
            layout.addRow(tr(ROLES[role]), choice)

    def show_preview(self, preview: Preview) -> None:
        for role, choice in self.roles.items():
            choice.show_options(column_options(preview), preview.columns.get(role, ""))
        read = preview.read
        unused = list(read.unused) if read else []
        self.unused.setText(tr("Columns not used: {columns}", columns=listed(unused, 30)))
        self._layout.setRowVisible(self.unused, bool(unused))
        self._layout.setRowVisible(self.roles["fee"], bool(read and read.depot) or "fee" in preview.columns)

    def choose(self, role: str, header: str) -> None:
        # A position stands either in one cell or in two.
        rivals = {"lat": ("position",), "lon": ("position",), "position": ("lat", "lon")}.get(role, ())
        kept = {other: name for other, name in self._owner.choices.columns.items() if other not in rivals}
        self._owner.change(columns={**kept, role: header})


class RowsPage(QWidget):
    def __init__(self, owner: Chooser) -> None:
        super().__init__()
        self._owner = owner
        self._preview: Preview | None = None
        self._header = ""
        self.column = Choice(self.show_column)
        self.values = QListWidget()
        self.values.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.values.itemChanged.connect(self._filter)
        self._active = label(role="muted", wrap=True)
        self._clear = button(tr("Keep all rows"), self._keep_all)
        layout = form(self)
        layout.addRow(
            label(tr("To keep one material or one district, choose a column and tick its values."), wrap=True)
        )
        layout.addRow(tr("Column"), self.column)
        layout.addRow(self.values)
        layout.addRow(self._active)
        layout.addRow(row(self._clear, None))

    def show_preview(self, preview: Preview) -> None:
        choices = self._owner.choices
        is_new = self._preview is None or preview.table.headers != self._preview.table.headers
        self._preview = preview
        if is_new:
            self.show_column(next(iter(choices.where), preview.columns.get("type", "")))
        filters = (f"{header}: {listed(list(values), 3)}" for header, values in choices.where.items())
        self._active.setText("\n".join(filters))
        self._clear.setEnabled(bool(choices.where))

    def show_column(self, header: str) -> None:
        assert self._preview
        table = self._preview.table
        self._header = header if header in table.headers else ""
        self.column.show_options(column_options(self._preview), self._header)
        counts = Counter(table.cells(table.column(header)) if self._header else ())
        with QSignalBlocker(self.values):
            self.values.clear()
            for value, count in sorted(counts.most_common(_MOST_VALUES)):
                item = QListWidgetItem(f"{shortened(value) or '–'}  ({format_number(count)})")
                item.setData(Qt.ItemDataRole.UserRole, str(value))
                item.setCheckState(check_state(value in self._owner.choices.where.get(header, ())))
                self.values.addItem(item)

    def _filter(self) -> None:
        items = map(self.values.item, range(self.values.count()))
        ticked = [i.data(Qt.ItemDataRole.UserRole) for i in items if i.checkState() == Qt.CheckState.Checked]
        where = {**self._owner.choices.where, self._header: tuple(ticked)}
        self._owner.change(where={header: values for header, values in where.items() if values})

    def _keep_all(self) -> None:
        self._owner.change(where={})
        self.show_column(self._header)


class FormatPage(QWidget):
    def __init__(self, owner: Chooser, sheets: list[str]) -> None:
        super().__init__()
        self._owner, self._sheets = owner, sheets
        self.sheet = Choice(lambda sheet: owner.change(sheet=sheet))
        self.encoding = Choice(lambda encoding: owner.change(encoding=encoding))
        self.decimal = Choice(lambda mark: owner.change(decimal=mark))
        self.unit = Choice(lambda unit: owner.change(unit=unit))
        self.dashes = Choice(lambda dashes: owner.change(dashes=dashes))
        self.crs = QLineEdit(placeholderText=tr("Degrees"))
        self.crs.editingFinished.connect(self._take_crs)
        self.swap = QCheckBox(tr("Latitude and longitude are swapped"))
        self.swap.clicked.connect(lambda on: owner.change(swap=on))
        self.skip_faulty = QCheckBox(tr("Skip the rows that cannot be read"))
        self.skip_faulty.clicked.connect(lambda on: owner.change(skip_faulty=on))
        layout = self._layout = form(self)
        layout.addRow(tr("Sheet or layer"), self.sheet)
        layout.addRow(tr("Text encoding"), self.encoding)
        layout.addRow(tr("Decimal mark"), self.decimal)
        layout.addRow(tr("Unit, if not stated"), self.unit)
        layout.addRow(tr("Dashes between days"), self.dashes)
        layout.addRow(tr("Coordinate system"), self.crs)
        layout.addRow(self.swap)
        layout.addRow(self.skip_faulty)
        layout.setRowVisible(self.sheet, len(sheets) > 1)

    def show_preview(self, preview: Preview) -> None:
        choices = self._owner.choices
        read, grid = preview.read, preview.table.grid
        self.sheet.show_options([(name, shortened(name)) for name in self._sheets], grid.name)
        automatic = tr("Automatic") + (
            f" ({grid.encoding})" if grid.encoding and not choices.encoding else ""
        )
        self.encoding.show_options(
            [("", automatic), *zip(_ENCODINGS, _ENCODINGS, strict=True)], choices.encoding
        )
        self.decimal.show_options(decimal_options(), choices.decimal)
        self.unit.show_options([("", tr("Automatic")), *zip(UNITS, UNITS, strict=True)], choices.unit)
        self.dashes.show_options([("", tr("Automatic")), *dash_options()], choices.dashes)
        self._layout.setRowVisible(self.dashes, bool(read and "dashes" not in read.idle))
        if not self.crs.isModified():
            self.crs.setText(read.choices.crs if read else choices.crs)
        self.crs.setPlaceholderText(tr("Degrees") if read else "EPSG:31983")
        self.swap.setChecked(read.swapped if read else bool(choices.swap))
        self.skip_faulty.setChecked(choices.skip_faulty)

    def _take_crs(self) -> None:
        if self.crs.isModified():
            self.crs.setModified(False)
            self._owner.change(crs=self.crs.text().strip())
