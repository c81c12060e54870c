"""The samples that come with Coleta."""

from dataclasses import dataclass, replace

import resources
from engine.base.errors import InputError
from engine.base.i18n import mark, tr
from engine.domain.project import Project
from engine.domain.road_data import RoadData
from engine.domain.street import DoorToDoor
from engine.points.reader import read_points


@dataclass(frozen=True, slots=True)
class Sample:
    key: str
    _title: str
    _description: str

    @property
    def title(self) -> str:
        return tr(self._title)

    @property
    def description(self) -> str:
        return tr(self._description)


SAMPLES = {
    sample.key: sample
    for sample in (
        Sample("la-serena", "La Serena", mark("38 points in La Serena, Chile. Works without the internet.")),
        Sample(
            "la-serena-streets",
            mark("La Serena, door to door"),
            mark("Door to door in two sectors of La Serena. Works without the internet."),
        ),
        Sample("teresina", "Teresina", mark("38 points in Teresina, Brazil. Downloads its roads.")),
    )
}


def load_sample(key: str) -> Project:
    """A sample with two 10 t trucks. Where it ships without roads, they are left to be downloaded."""
    if key not in SAMPLES:
        remedy = tr("Choose from {samples}.", samples=", ".join(SAMPLES))
        raise InputError(tr("There is no sample called “{key}”.", key=key), remedy)
    if key == "la-serena-streets":
        return _door_to_door(load_sample("la-serena"))
    stem = resources.FOLDER / "samples" / key.replace("-", "_")
    points, roads = read_points(stem.with_suffix(".csv")), stem.with_suffix(".roads")
    return Project(
        name=SAMPLES[key].title,
        note=tr("A sample: the streets are real, but the points and their amounts are made up."),
        points=points.points,
        depot=points.depot,
        roads=RoadData.from_bytes(roads.read_bytes()) if roads.exists() else None,
    )


def _door_to_door(city: Project) -> Project:
    from engine.streets.choosing import with_sectors
    from engine.streets.sector_file import read_sectors

    project = replace(
        city,
        note=tr("A sample: the streets are real, but the sectors and their amounts are made up."),
        points=(),
        door_to_door=DoorToDoor(keep_sectors=True, per_km=450),
    )
    return with_sectors(project, read_sectors(resources.FOLDER / "samples" / "la_serena_sectors.geojson"))[0]
