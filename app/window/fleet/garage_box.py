"""The fleet editor's garage: typed, pasted or picked on the map."""

from contextlib import suppress
from dataclasses import replace

from PySide6.QtWidgets import QGroupBox, QLineEdit, QSizePolicy, QVBoxLayout

from app.state.map_scene import preview_scene, streets_json
from app.window.map.view import MapView
from app.window.widgets.builders import button, label, row
from app.window.worker import Worker
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.domain.point import Point
from engine.domain.project import Project
from engine.domain.road_data import RoadData
from engine.project.from_points import free_id
from engine.tables.coordinates import pair_in


def _written(lat: float, lon: float) -> str:
    return f"{lat:.6f}, {lon:.6f}"


class GarageBox(QGroupBox):
    def __init__(self, project: Project) -> None:
        super().__init__(tr("Garage"))
        self._given = given = project.fleet.garage
        self._new = Point(free_id(project, "garage"), tr("Garage"), type="garage")
        self._places = [*([replace(project.depot, type="depot")] if project.depot else []), *project.points]
        self.position = QLineEdit(_written(given.lat, given.lon) if given else "")
        self.position.setPlaceholderText(tr("at the depot"))
        self.position.setAccessibleName(tr("Garage"))
        self.map = MapView()
        self.map.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.map.set_tool("pick")
        self.worker = Worker(self)
        if isinstance(roads := project.roads, RoadData):
            self.worker.submit("streets", lambda _: streets_json(roads.streets()), self.map.show_streets)
        self.map.fit([*self._places, *([given] if given else [])])
        self.map.clicked.connect(lambda lat, lon: self.position.setText(_written(lat, lon)))
        self.position.textChanged.connect(self._draw)
        self._draw()
        hint = tr("Where trucks start and end the day. Click the map, or type latitude, longitude.")
        layout = QVBoxLayout(self)
        layout.addWidget(label(hint, role="muted", wrap=True))
        layout.addLayout(row(self.position, button(tr("No garage"), self.position.clear)))
        layout.addWidget(self.map, 1)

    def garage(self) -> Point | None:
        text, given = self.position.text().strip(), self._given
        if not text:
            return None
        if given and text == _written(given.lat, given.lon):
            return given
        pair = pair_in(text)
        if not pair or abs(pair.y) > 90 or abs(pair.x) > 180:
            cause = tr("The garage's position, “{text}”, cannot be read.", text=text)
            raise InputError(cause, tr("Write it like this: {example}.", example="-5.0640, -42.7790"))
        return replace(given or self._new, lat=pair.y, lon=pair.x)

    def _draw(self) -> None:
        places = self._places
        with suppress(InputError):  # half typed
            if garage := self.garage():
                places = [*places, garage]
                self.map.select([garage.id])
        self.map.show_scene(preview_scene(places))
