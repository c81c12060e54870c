"""The road matrix on Porto, beside networkx and RoutingKit.

Times are wall times, the least of a few runs, with nothing cached but the compiled code.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import networkx
import numpy as np
import pyroutingkit

from benchmarks.data import DATA
from benchmarks.report import print_table
from engine.base.arrays import Ints
from engine.base.files import cache_folder
from engine.domain.distance_sources import RoadRules, UTurns
from engine.domain.point import Point
from engine.domain.road_data import RoadData
from engine.points.reader import read_points
from engine.roads.any_travel import connect
from engine.roads.formats.detect import read_roads
from engine.roads.road_travel import RoadTravel
from engine.roads.truck.edges import Edges

POINTS = DATA / "points" / "clean" / "porto_1250.csv"
ROADS = DATA / "roads" / "porto_portugal.osm.pbf"
RUNS = 3
NETWORKX_ROWS = 20


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def from_cold(work: Callable[[], object], *, before: Callable[[], object] = lambda: None) -> float:
    times = []
    for _ in range(RUNS):
        with tempfile.TemporaryDirectory() as os.environ["COLETA_HOME"]:
            before()
            times.append(seconds_of(work))
    return min(times)


def with_routingkit(roads: RoadData, edges: Edges, junctions: Ints) -> Callable[[], None]:
    """The peers search plain junctions, without turn restrictions, and give no driving times."""
    kept = edges.is_open & (edges.tail != edges.head)
    positions = np.zeros((edges.tail.max() + 1, 2), np.float32)
    positions[edges.tail] = roads.vertices[edges.first]
    tail, head = edges.tail[kept].astype(np.uint32), edges.head[kept].astype(np.uint32)
    centimetres, places = np.rint(100 * edges.length[kept]).astype(np.uint32), junctions.astype(np.uint32)

    def run() -> None:
        topology = pyroutingkit.CCHTopology()
        topology.build(tail, head, positions[:, 1].copy(), positions[:, 0].copy(), len(positions))
        metric = pyroutingkit.CCHMetric(topology)
        metric.customize(centimetres)
        metric.distances_many_to_many(places, places)

    return run


def networkx_seconds(edges: Edges, junctions: Ints) -> float:
    graph = networkx.DiGraph()
    longest_first = np.flatnonzero(edges.is_open)[np.argsort(-edges.length[edges.is_open])]
    columns = (column[longest_first].tolist() for column in (edges.tail, edges.head, edges.length))
    graph.add_weighted_edges_from(zip(*columns, strict=True))
    rows = junctions[:NETWORKX_ROWS].tolist()
    search = partial(networkx.single_source_dijkstra_path_length, graph)
    return sum(seconds_of(partial(search, row)) for row in rows) * len(junctions) / len(rows)


def command_megabytes() -> float:
    """Run the whole command, and return the most memory that it held."""
    out = Path(os.environ["COLETA_HOME"]) / "matrix.npy"
    command = [sys.executable, "-m", "app", "matrix", str(POINTS), "--roads", str(ROADS), "--out", str(out)]
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, child.returncode, usage = os.wait4(child.pid, 0)
    assert out.exists(), "the command failed"
    return usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def main() -> None:
    os.environ.setdefault("NUMBA_CACHE_DIR", str(cache_folder("compiled")))
    # A child's peak memory starts from its parent's, so the command goes first.
    megabytes: list[float] = []
    command = from_cold(lambda: megabytes.append(command_megabytes()))
    file, roads = read_points(POINTS), read_roads(ROADS)

    def measure(points: Sequence[Point] = file.points, u_turns: UTurns = "anywhere") -> RoadTravel:
        assert file.depot
        travel = connect(roads, file.depot, points, rules=RoadRules(u_turns=u_turns)).travel
        assert isinstance(travel, RoadTravel)
        return travel

    travels: list[RoadTravel] = []
    ours = from_cold(lambda: travels.append(measure()))
    travel = travels[0]
    approaches = travel.space.approaches
    junctions = travel.edges.head[approaches.edge[approaches.starts[travel.ways.enter]]]
    peer = from_cold(with_routingkit(roads, travel.edges, junctions))
    moved = [replace(file.points[0], lat=file.points[0].lat + 0.002), *file.points[1:]]
    rows = {
        f"networkx (scaled up from {NETWORKX_ROWS} rows)": networkx_seconds(travel.edges, junctions),
        "RoutingKit, its preparation included": peer,
        "Coleta: truck rules, preparation, snapping, distances and times": ours,
        "Coleta, with both headings at each stop": from_cold(partial(measure, u_turns="avoid")),
        "Coleta, after moving one point": from_cold(partial(measure, moved), before=measure),
        "Coleta, reading the road file": from_cold(partial(read_roads, ROADS)),
        f"the whole `coleta matrix` command ({min(megabytes):.0f} MB at its peak)": command,
    }
    print_table(
        [f"{len(junctions):,} places on {ROADS.name}", "seconds", "× Coleta", "× RoutingKit"],
        ([name, *(f"{seconds / base:.2f}" for base in (1, ours, peer))] for name, seconds in rows.items()),
    )


if __name__ == "__main__":
    main()
