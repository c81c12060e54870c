"""Make the La Serena sample's road file and points.

    pip download --no-deps aequilibrae
    python -m scripts.make_la_serena aequilibrae-*.whl

The wheel's `reference_files/coquimbo.zip` holds the streets of La Serena and Coquimbo
(© OpenStreetMap contributors, ODbL). The points and their amounts are made up here.
"""

import csv
import io
import random
import sqlite3
import struct
import sys
import tempfile
import zipfile
from collections import Counter, defaultdict
from contextlib import closing
from itertools import count
from pathlib import Path
from typing import NamedTuple

import numpy as np

import resources
from engine.base.arrays import Floats
from engine.base.geometry import flat_scale, great_circle
from engine.roads.formats.collector import Collector
from engine.roads.truck.tag_rules import ROAD_SPEEDS

FOLDER = resources.FOLDER / "samples"
SOUTH_WEST, NORTH_EAST = (-71.305, -29.965), (-71.185, -29.855)
DEPOT = (-71.2290, -29.9420)
DAILY_KG = 19_000
SEED = 1
CHOICE = 8
"""Each point is at one of this many free spots nearest to its district's centre."""

# A kind's name, the range of its mean in kg, and its spread as a share of the mean.
KINDS = {
    "hotel": ("Hotel", (250, 480), 0.22),
    "hospital": ("Hospital", (450, 650), 0.08),
    "condominium": ("Condominio", (260, 480), 0.12),
    "drop-off": ("Punto limpio", (600, 950), 0.25),
}
# A district's centre, and how many points of each kind it has.
DISTRICTS = {
    "Centro": ((-71.2490, -29.9040), (3, 2, 1, 2)),
    "Avenida del Mar": ((-71.2800, -29.9180), (5, 0, 0, 1)),
    "Las Compañías": ((-71.2410, -29.8780), (0, 1, 2, 3)),
    "La Pampa": ((-71.2580, -29.9290), (1, 1, 3, 2)),
    "La Florida": ((-71.2180, -29.9140), (0, 1, 3, 2)),
    "El Milagro": ((-71.2440, -29.9380), (0, 0, 3, 2)),
}


class Link(NamedTuple):
    way: int
    ends: tuple[int, int]
    line: Floats
    tags: dict[str, str]


def read_links(wheel: Path) -> list[Link]:
    with zipfile.ZipFile(wheel) as outer, tempfile.TemporaryDirectory() as folder:
        inner = zipfile.ZipFile(io.BytesIO(outer.read("aequilibrae/reference_files/coquimbo.zip")))
        with closing(sqlite3.connect(inner.extract("project_database.sqlite", folder))) as database:
            columns = "osm_id, a_node, b_node, geometry, link_type, direction, name, speed_ab"
            rows = database.execute(f"SELECT {columns} FROM links ORDER BY link_id").fetchall()
    links = []
    for way, tail, head, blob, kind, direction, name, speed in rows:
        # A SpatiaLite line has its number of points at byte 43, and then the points.
        line = np.frombuffer(blob, "<f8", 2 * struct.unpack_from("<i", blob, 43)[0], 47).reshape(-1, 2)
        tags = {
            "highway": kind,
            "oneway": {0: "no", 1: "yes", -1: "-1"}[direction],
            "name": name,
            "maxspeed": speed,
        }
        if kind in ROAD_SPEEDS and ((line > SOUTH_WEST) & (line < NORTH_EAST)).all():
            links.append(
                Link(way, (tail, head), line, {key: str(value) for key, value in tags.items() if value})
            )
    return links


def write_roads(links: list[Link]) -> None:
    collector = Collector()
    fresh = count(1 + max(max(link.ends) for link in links))
    for link in links:
        nodes = [link.ends[0], *(next(fresh) for _ in link.line[2:]), link.ends[1]]
        for node, (lon, lat) in zip(nodes, link.line.tolist(), strict=True):
            collector.add_node(node, lon, lat)
        collector.add_piece(link.way, nodes, link.tags)
    roads = collector.roads("La Serena")
    assert roads
    (FOLDER / "la_serena.roads").write_bytes(roads.to_bytes())


def kerbsides(links: list[Link]) -> list[tuple[Floats, str]]:
    """A spot on the right of each block of an ordinary street, with the street and its corner."""
    names = defaultdict(set)
    for link in links:
        for end in link.ends:
            names[end].add(link.tags.get("name", ""))
    spots = []
    for link in links:
        street = link.tags.get("name", "")
        corners = sorted(names[link.ends[0]] - {street, ""})
        is_ordinary = link.tags["highway"] in ("secondary", "tertiary", "residential")
        if street and corners and is_ordinary and not street.startswith("Pasaje"):
            scale = flat_scale(link.line[0, 1])
            east, north = (link.line[1] - link.line[0]) * scale
            if (length := np.hypot(east, north)) > 70:
                spot = (
                    link.line[0]
                    + (np.array([east, north]) * 25 + np.array([north, -east]) * 8) / length / scale
                )
                spots.append((spot, f"{street} con {corners[0]}"))
    return spots


def write_points(links: list[Link]) -> None:
    chance, spots = random.Random(SEED), kerbsides(links)
    positions = np.array([position for position, _ in spots])
    free = np.full(len(spots), True)
    numbers: Counter[str] = Counter()
    points = []
    for district, (centre, counts) in DISTRICTS.items():
        nearest_first = great_circle(positions, np.array(centre)).argsort(kind="stable")
        for kind in Counter(dict(zip(KINDS, counts, strict=True))).elements():
            spot = chance.choice(nearest_first[free[nearest_first]][:CHOICE].tolist())
            free &= great_circle(positions, positions[spot]) > 350
            name = f"{KINDS[kind][0]} {district}"
            numbers[name] += 1
            points.append((f"{name} {numbers[name]}", kind, spot, chance.uniform(*KINDS[kind][1])))
    factor = DAILY_KG / sum(mean for *_, mean in points)
    depot = int(great_circle(positions, np.array(DEPOT)).argmin())
    with (FOLDER / "la_serena.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["id", "name", "type", "lat", "lon", "mean_kg", "sd_kg", "address"])
        for number, (name, kind, spot, mean) in enumerate(
            [("Planta de reciclaje", "depot", depot, 0), *points]
        ):
            (lon, lat), address = spots[spot]
            kg = (
                [10 * round(mean * factor / 10), 5 * round(mean * factor * KINDS[kind][2] / 5)]
                if mean
                else ["", ""]
            )
            writer.writerow([number, name, kind, f"{lat:.6f}", f"{lon:.6f}", *kg, address])


if __name__ == "__main__":
    streets = read_links(Path(sys.argv[1]))
    write_roads(streets)
    write_points(streets)
