"""Door to door, through the command line. Every figure is worked out again from the JSON.

python -m benchmarks.streets [postman] [porto-alegre] [camboriu] [large] [--seconds S]
"""

import argparse
import json
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise, product
from pathlib import Path
from statistics import mean
from typing import Any

import networkx as nx
import numpy as np

from benchmarks.command import Planned, plan
from benchmarks.data import DATA
from benchmarks.report import print_table
from engine.base.geometry import great_circle
from engine.domain.road_data import RoadData
from engine.planning import warm_up
from engine.roads.formats.detect import read_roads

Json = dict[str, Any]
Spot = tuple[float, float]

_BLOCK = 0.001
_CAMBORIU = DATA / "streets" / "camboriu_served_streets.geojson"
_CAMBORIU_DAY = ("--depot=-27.0250,-48.6540", "--per-km", "400kg", "--spread", "20%", "--capacity", "10t")


def postman(more: Sequence[object]) -> None:
    """One large truck on two-way grids, against the exact tour: all streets, and a least matching."""
    rows = []
    for (columns, lines), u_turns in product([(6, 6), (10, 8), (15, 15)], ["anywhere", "avoid"]):
        with tempfile.TemporaryDirectory() as folder:
            graph, town = _grid(Path(folder), columns, lines)
            truck = ("--trucks", 1, "--capacity", "1000t", "--models", "dm", "--u-turns", u_turns)
            done = plan(*town, "--depot=0,0", "--per-km", "100kg", "--spread", "20%", *truck, *more)
        odd = [node for node, degree in graph.degree if degree % 2]
        between = {node: nx.single_source_dijkstra_path_length(graph, node) for node in odd}
        pairs = nx.Graph((a, b, {"weight": between[a][b]}) for a, b in combinations(odd, 2))
        exact = graph.size("weight") + sum(between[a][b] for a, b in nx.min_weight_matching(pairs))
        model = done.answer["models"]["dm"]
        assert len(done.answer["points"]) == len(graph.edges) == _collected_once(done.answer, model)
        found = sum(_length(route["geometry"]) for route in model["routes"])
        assert abs(found - model["planned_distance"]) < 1
        rows.append([len(graph.edges), u_turns, f"{exact:.0f}", f"{found:.0f}", f"{found / exact - 1:z.2%}"])
    print_table(["streets", "U-turns", "exact tour (m)", "Coleta (m)", "gap"], rows)


def porto_alegre(more: Sequence[object]) -> None:
    roads = DATA / "roads" / "porto_alegre.osm.pbf"
    city = ("--streets", DATA / "streets" / "porto_alegre_sectors.geojson", "--roads", roads)
    people = ("--population", DATA / "streets" / "porto_alegre_population_hex.csv", "--per-person", "1.6kg")
    fleet = ("--depot=-30.0552,-51.2104", "--trucks", 16, "--capacity", "10t", "--shift", "8h")
    rules, rows = _Rules(read_roads(roads)), []
    for name, kept in {"together": (), "kept apart": ("--keep-sectors",)}.items():
        done = plan(*city, *people, "--spread", "20%", *fleet, *kept, *more)
        models = done.answer["models"]
        broken = sum(
            rules.broken(route["geometry"]) for model in models.values() for route in model["routes"]
        )
        collected = min(_collected_once(done.answer, model) for model in models.values())
        rec = models["rec"]
        risks = (f"{rec[key]:.1%}" for key in ("riskiest_route_probability", "riskiest_truck_probability"))
        distances = (f"{model['final_distance'] / 1000:.1f}" for model in (models["dm"], rec))
        rows.append([name, len(done.answer["points"]), collected, broken, *distances, *risks, *_cost(done)])
    header = ["sectors", "streets", "collected once", "rules broken", "DM (km)", "rec (km)", "riskiest trip"]
    print_table([*header, "riskiest truck", "s", "MB"], rows)


def camboriu(more: Sequence[object]) -> None:
    """The whole town as one day, with as many trucks as it has sectors."""
    rows = []
    for name, options in {
        "its own sectors": ("--keep-sectors",),
        "cut afresh": ("--make-sectors",),
        "balanced": ("--balance",),
        "free, 8 h shifts": ("--shift", "8h"),
    }.items():
        done = plan(
            "--streets", _CAMBORIU, "--roads", _CAMBORIU, *_CAMBORIU_DAY, "--trucks", 22, *options, *more
        )
        model = done.answer["models"][done.answer["best"]]
        days, patches = _days(model), list(_patch_shares(done.answer, model))
        counts = [len(done.answer["points"]), _collected_once(done.answer, model), len(days)]
        distances = (f"{model[key] / 1000:.0f}" for key in ("collecting_distance", "planned_distance"))
        evenness = [f"{min(patches):.1%}", f"{mean(days):.1f}", f"{max(days) / mean(days) - 1:.1%}"]
        rows.append([name, *counts, *distances, *evenness, *_cost(done)])
    header = ["sectors", "streets", "collected once", "trucks", "collecting (km)", "planned (km)"]
    print_table([*header, "least in one patch", "mean day (h)", "longest above it", "s", "MB"], rows)


def large(more: Sequence[object]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        _, town = _grid(Path(folder), 72, 71)
        fleet = ("--trucks", 60, "--capacity", "10t", "--shift", "8h")
        done = plan(*town, "--depot=0.035,0.035", "--per-km", "400kg", "--spread", "20%", *fleet, *more)
    model = done.answer["models"][done.answer["best"]]
    distances = (f"{model[key] / 1000:.0f}" for key in ("collecting_distance", "planned_distance"))
    print_table(
        ["streets", "collected once", "collecting (km)", "planned (km)", "s", "MB"],
        [[len(done.answer["points"]), _collected_once(done.answer, model), *distances, *_cost(done)]],
    )


class _Rules:
    """One-way streets and bans at a junction, read straight from the tags that hold at all hours."""

    def __init__(self, roads: RoadData) -> None:
        self._ways: dict[tuple[Spot, Spot], int] = {}
        self._wrong = set()
        for way_id, row, line in zip(roads.way_ids.tolist(), roads.way_tags, roads.streets(), strict=True):
            tags = roads.tags[row]
            one_way = tags.get("oneway", "yes" if tags.get("junction") == "roundabout" else "no")
            for start, end in pairwise(_spots(line.tolist())):
                self._ways[start, end] = self._ways[end, start] = way_id
                if one_way in ("yes", "-1"):
                    self._wrong.add((end, start) if one_way == "yes" else (start, end))
        self._turns = defaultdict(list)
        for turn in roads.restrictions:
            if turn.via_node >= 0 and "restriction" in turn.tags and "hgv" not in turn.tags.get("except", ""):
                self._turns[_spots([(roads.positions[turn.via_node] / 1e7).tolist()])[0]].append(turn)

    def broken(self, geometry: list[Spot]) -> int:
        spots = _spots(geometry)
        known = [step for step in pairwise(spots) if step in self._ways]
        assert len(known) > 0.9 * (len(spots) - 5), "the route is not on the roads"
        count = sum(step in self._wrong for step in known)
        for before, via, after in zip(spots, spots[1:], spots[2:], strict=False):
            came, went = self._ways.get((before, via)), self._ways.get((via, after))
            for turn in self._turns.get(via, []) if went else []:
                # A ban from a way onto itself is on turning round, not on going straight on.
                taken = went in turn.to_ways and (came != went or before == after)
                count += came in turn.from_ways and taken == turn.tags["restriction"].startswith("no_")
        return count


def _spots(line: Sequence[Sequence[float]]) -> list[Spot]:
    spots = [(round(lon, 7), round(lat, 7)) for lon, lat in line]
    return [spot for spot, last in zip(spots, [None, *spots], strict=False) if spot != last]


def _grid(folder: Path, columns: int, rows: int) -> tuple[Any, tuple[object, ...]]:
    """Blocks of uneven size, as a graph and as the options that collect all of them."""
    random = np.random.default_rng(columns)
    xs, ys = (
        np.append(0, random.uniform(0.7, 1.3, n - 1).cumsum() * _BLOCK).round(7) for n in (columns, rows)
    )
    graph = nx.grid_2d_graph(columns, rows)
    for (a, b), (c, d), edge in graph.edges(data=True):
        edge["weight"] = _length([(xs[a], ys[b]), (xs[c], ys[d])])
    number = {node: index for index, node in enumerate(graph, 1)}
    ways = [[(x, y) for y in range(rows)] for x in range(columns)]
    ways += [[(x, y) for x in range(columns)] for y in range(rows)]
    parts = [f'<node id="{index}" lon="{xs[x]:.7f}" lat="{ys[y]:.7f}"/>' for (x, y), index in number.items()]
    for index, way in enumerate(ways, 1):
        nodes = "".join(f'<nd ref="{number[node]}"/>' for node in way)
        tags = f'<tag k="highway" v="residential"/><tag k="name" v="Street {index}"/>'
        parts.append(f'<way id="{index}">{nodes}{tags}</way>')
    (folder / "grid.osm").write_text(f'<osm version="0.6">{"".join(parts)}</osm>')
    ring = [[-0.01, -0.01], [0.1, -0.01], [0.1, 0.1], [-0.01, 0.1], [-0.01, -0.01]]
    sector = {"properties": {"sector": "Grid"}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
    (folder / "grid.geojson").write_text(json.dumps({"features": [sector]}))
    return graph, ("--streets", folder / "grid.geojson", "--roads", folder / "grid.osm")


def _length(line: Sequence[Spot]) -> float:
    return float(great_circle(np.array(line[:-1]), np.array(line[1:])).sum())


def _collected_once(answer: Json, model: Json) -> int:
    visits = Counter(stop for route in model["routes"] for stop in route["stops"])
    return sum(visits[point["id"]] == 1 for point in answer["points"])


def _days(model: Json) -> list[float]:
    """Each truck's hours."""
    clocks: dict[int, list[float]] = defaultdict(list)
    for route in model["routes"]:
        clocks[route["truck"]] += [
            int(route[key][:-3]) + int(route[key][-2:]) / 60 for key in ("start", "end")
        ]
    return [max(times) - min(times) for times in clocks.values()]


def _patch_shares(answer: Json, model: Json) -> Iterator[float]:
    """For each truck: the share of its streets' length that lies in its largest connected piece."""
    streets = {point["id"]: point for point in answer["points"]}
    graphs: dict[int, Any] = defaultdict(nx.Graph)
    for route in model["routes"]:
        for stop in route["stops"]:
            graphs[route["truck"]].add_edges_from((stop, spot) for spot in _spots(streets[stop]["geometry"]))
    for graph in graphs.values():
        pieces = [
            sum(streets[n]["length"] for n in piece if n in streets)
            for piece in nx.connected_components(graph)
        ]
        yield max(pieces) / sum(pieces)


def _cost(done: Planned) -> list[str]:
    return [f"{figure:.0f}" for figure in done[1:]]


def main() -> None:
    cases = {"postman": postman, "porto-alegre": porto_alegre, "camboriu": camboriu, "large": large}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(cases))
    parser.add_argument("--seconds", help="for each model, in place of the default work")
    options = parser.parse_args()
    warm_up()
    for name in options.cases:
        print(f"{name}\n")
        cases[name](("--seconds", options.seconds) if options.seconds else ())


if __name__ == "__main__":
    main()
