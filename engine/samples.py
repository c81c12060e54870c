"""The two cities that come with Coleta."""

from dataclasses import dataclass

import resources
from engine.base.errors import InputError
from engine.base.i18n import mark, tr
from engine.domain.project import Project
from engine.domain.road_data import RoadData
from engine.points.reader import read_points


@dataclass(frozen=True, slots=True)
class Sample:
    key: str
    title: str
    _description: str

    @property
    def description(self) -> str:
        return tr(self._description)


SAMPLES = {
    sample.key: sample
    for sample in (
        Sample("la-serena", "La Serena", mark("38 points in La Serena, Chile. Works without the internet.")),
        Sample("teresina", "Teresina", mark("38 points in Teresina, Brazil. Downloads its roads.")),
    )
}


def load_sample(key: str) -> Project:
    """A sample with two 10 t trucks. Where it ships without roads, they are left to be downloaded."""
    if key not in SAMPLES:
        remedy = tr("Choose from {samples}.", samples=", ".join(SAMPLES))
        raise InputError(tr("There is no sample called “{key}”.", key=key), remedy)
    stem = resources.FOLDER / "samples" / key.replace("-", "_")
    points, roads = read_points(stem.with_suffix(".csv")), stem.with_suffix(".roads")
    return Project(
        name=SAMPLES[key].title,
        note=tr("A sample: the streets are real, but the points and their amounts are made up."),
        points=points.points,
        depot=points.depot,
        roads=RoadData.from_bytes(roads.read_bytes()) if roads.exists() else None,
    )
