"""Projected coordinates: turning them into degrees, and guessing the system when a file does not say."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import TYPE_CHECKING

from engine.base.i18n import format_number, tr
from engine.tables.refusals import QuestionError, shortened
from engine.tables.regions import kilometres, likelihood

if TYPE_CHECKING:
    from pyproj import Transformer

# EPSG codes. SIRGAS 2000 stands in for WGS 84 in South America, whose cities publish in it.
_UTM_ZONES = (*range(32601, 32661), *range(32701, 32717), *range(31977, 31986), *range(32726, 32761))
_IBERIAN_GRIDS = (3763, 20790, 27493, 9377, 3116, 5367, 6372, *range(5343, 5350))
_OTHER_GRIDS = (27700, 2157, 2154, 28992, 31370, 2056, 2180, 3006, 3067, 2193, 2263, 3857)
_MARGIN_DEGREES = 3
_MOST_CANDIDATES = 16


@dataclass(frozen=True, slots=True)
class Candidate:
    """A coordinate system, and where it would put the middle of the points."""

    crs: str
    name: str
    lat: float
    lon: float
    town: str
    km: float

    @property
    def place(self) -> str:
        return tr("{distance} km from {town}", distance=format_number(self.km), town=self.town)


class MissingCrsError(QuestionError):
    def __init__(self, candidates: Sequence[Candidate]) -> None:
        remedy = tr("Choose the coordinate system (--crs EPSG:CODE).")
        if likely := "; ".join(f"{each.crs} ({each.place})" for each in candidates[:6]):
            remedy += " " + tr("Likely ones: {systems}.", systems=likely)
        cause = tr(
            "The positions are not in degrees, and the file does not name their coordinate system (CRS)."
        )
        super().__init__(cause, remedy, "crs", [each.crs for each in candidates])
        self.candidates = tuple(candidates)


def to_degrees(crs: str, ys: Sequence[float], xs: Sequence[float]) -> list[tuple[float, float]]:
    """Latitudes and longitudes; infinite where a position is impossible."""
    lons, lats = _transformer(crs).transform(list(xs), list(ys))
    return list(zip(lats, lons, strict=True))


def is_projected(crs: str) -> bool:
    source = None if crs.upper() == "EPSG:4326" else _transformer(crs).source_crs
    return source is not None and source.is_projected


def fits(crs: str, y: float, x: float, margin: float = _MARGIN_DEGREES) -> bool:
    """Whether a position falls in the area that the system is meant for."""
    lat, lon = to_degrees(crs, [y], [x])[0]
    source = _transformer(crs).source_crs
    if not source or not (area := source.area_of_use):
        return abs(lat) <= 85
    across = (area.east - area.west) % 360 or 360
    return (
        area.south - margin <= lat <= area.north + margin
        and (lon - area.west + margin) % 360 <= across + 2 * margin
    )


def candidates(y: float, x: float, *, iberian: bool) -> list[Candidate]:
    """Common systems that put a position on land, those nearest to a large town first."""
    ranked = []
    for crs in (f"EPSG:{code}" for code in (*_UTM_ZONES, *_IBERIAN_GRIDS, *_OTHER_GRIDS)):
        for north, east in ((y, x), (x, y)):
            if fits(crs, north, east, margin=0.7):
                lat, lon = to_degrees(crs, [north], [east])[0]
                km, town = min((kilometres((lat, lon), at), name) for name, at in _towns())
                name = getattr(_transformer(crs).source_crs, "name", "")
                rank = likelihood(lat, lon, iberian=iberian)
                ranked.append((-rank, km, Candidate(crs, name, lat, lon, town, km)))
                break
    ranked.sort(key=lambda entry: entry[:2])
    # Any UTM zone fits some numbers, while a national grid that fits is telling wherever it ranks.
    grids = {f"EPSG:{code}" for code in (*_IBERIAN_GRIDS, *_OTHER_GRIDS)}
    on_land = [candidate for rank, _, candidate in ranked if -rank > 1]
    return [each for place, each in enumerate(on_land) if place < _MOST_CANDIDATES or each.crs in grids]


@cache
def _transformer(crs: str) -> "Transformer":
    from pyproj import CRS, Transformer
    from pyproj.exceptions import ProjError

    try:
        system = CRS(f"EPSG:{crs}" if crs.isdigit() else crs)
        if system.is_projected or system.is_geographic:
            return Transformer.from_crs(system, "EPSG:4326", always_xy=True)
    except (ProjError, ValueError):
        pass
    cause = tr("“{name}” is no known coordinate system.", name=shortened(crs))
    raise QuestionError(cause, tr("Choose the coordinate system (--crs EPSG:CODE)."), "crs")


@cache
def _towns() -> list[tuple[str, tuple[float, float]]]:
    """The towns after which time zones are named: a few hundred, spread over the inhabited world."""
    table = resources.files("tzdata").joinpath("zoneinfo", "zone.tab").read_text("utf-8")
    entries = re.findall(r"^\w\w\t([-+]\d\d)(\d\d)\d*([-+]\d{3})(\d\d)\d*\t\S*/(\S+)", table, re.MULTILINE)
    return [
        (name.replace("_", " "), (_degrees(lat, lat_minutes), _degrees(lon, lon_minutes)))
        for lat, lat_minutes, lon, lon_minutes, name in entries
    ]


def _degrees(whole: str, minutes: str) -> float:
    return math.copysign(abs(float(whole)) + int(minutes) / 60, float(whole))
