"""The import dialog's map and tables: what the file gives under the present choices."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPlainTextEdit, QSplitter

from app.state.map_scene import place_item, scene_json
from app.window.importing.dialog_parts import TextTable, flat_tabs
from app.window.map.view import MapView
from app.window.widgets.messages import without_options
from engine.base.i18n import format_number, tr
from engine.base.units import Unit, format_amount
from engine.domain.point import Point
from engine.export.palette import route_colour
from engine.points.preview import Preview, details_of
from engine.tables.projections import Candidate, MissingCrsError

_FILE_ROWS = 1_000


class Results(QSplitter):
    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.map = MapView()
        self.points, self.skipped, self.file = TextTable(), TextTable(), TextTable()
        self.notes = QPlainTextEdit(readOnly=True)
        self.tabs = flat_tabs()
        for page in (self.points, self.skipped, self.notes):
            self.tabs.addTab(page, "")
        self.tabs.addTab(self.file, tr("The file"))
        self.addWidget(self.map)
        self.addWidget(self.tabs)
        self.setSizes([340, 210])
        self._places: list[Point] = []
        self.points.clicked.connect(lambda index: self.map.select([self._places[index.row()].id]))
        self.map.place_clicked.connect(self._select)

    def show_preview(self, preview: Preview) -> None:
        read, error = preview.read, preview.error
        places = [*read.yards, *read.points] if read else []
        skipped, notes = (read.skipped, read.warnings) if read else ((), ())
        details = details_of(places)
        headers = [
            tr("Id"),
            tr("Name"),
            tr("Type"),
            tr("Amount"),
            tr("Spread"),
            *details,
            tr("Latitude"),
            tr("Longitude"),
        ]
        unit = read.unit if read else ""
        rows = [
            _cells(point, unit, [texts[n] for texts in details.values()]) for n, point in enumerate(places)
        ]
        self.points.show_rows(headers, rows)
        self._show_skipped(preview)
        self.notes.setPlainText("\n".join(f"• {without_options(note)}" for note in notes))
        self._show_file(preview)
        counts = (len(read.points) if read else 0, len(skipped), len(notes))
        for index, title in enumerate((tr("Points"), tr("Skipped rows"), tr("Warnings"))):
            self.tabs.setTabText(index, f"{title} ({format_number(counts[index])})")
        if not (read and self._places):
            self.tabs.setCurrentWidget(self.points if read else self.file)
        if isinstance(error, MissingCrsError):
            self._show_candidates(error.candidates)
        elif not places or _spots(places) != _spots(self._places):
            self.map.show_points(places)
        self._places = places

    def _show_candidates(self, candidates: Sequence[Candidate]) -> None:
        """Where each coordinate system would put the points, numbered as in the list of answers."""
        spots = [Point(each.crs, each.place, each.lat, each.lon) for each in candidates]
        marks = {"kind": "stop", "route": 0, "colour": route_colour(0)}
        places = [place_item(spot, spot.name, number=n, **marks) for n, spot in enumerate(spots, 1)]
        self.map.show_scene(scene_json(places=places))
        self.map.fit(spots)

    def _show_skipped(self, preview: Preview) -> None:
        reasons = dict(preview.read.skipped if preview.read else ())
        rows = [
            (str(r.number), reasons[r.number], *r.cells) for r in preview.table.rows if r.number in reasons
        ]
        self.skipped.show_rows([tr("Row"), tr("Reason"), *preview.table.headers], rows)

    def _show_file(self, preview: Preview) -> None:
        """The file's rows, from just above the one at fault, if any."""
        fault = preview.error.row if preview.error else None
        at = next((index for index, row in enumerate(preview.table.rows) if row.number == fault), 0)
        start = max(0, at - 2)
        rows = [(str(row.number), *row.cells) for row in preview.table.rows[start : start + _FILE_ROWS]]
        self.file.show_rows([tr("Row"), *preview.table.headers], rows)
        if fault is not None:
            self.file.selectRow(at - start)

    def _select(self, key: str) -> None:
        for index, point in enumerate(self._places):
            if point.id == key:
                self.tabs.setCurrentWidget(self.points)
                self.points.selectRow(index)
                self.map.select([key], reveal=False)


def _spots(points: list[Point]) -> list[tuple[str, float, float]]:
    return [(point.id, point.lat, point.lon) for point in points]


def _cells(point: Point, unit: Unit, details: list[str]) -> list[str]:
    amounts = ("–" if value is None else format_amount(value, unit) for value in (point.mean, point.sd))
    return [
        point.id,
        point.name,
        point.type,
        *amounts,
        *details,
        format_number(point.lat, 5),
        format_number(point.lon, 5),
    ]
