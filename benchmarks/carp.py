"""DM on the CARPLIB instances, against the best known. Each plan is counted again from its file alone.

python -m benchmarks.carp [NAME_OR_PREFIX ...] [--seconds 10] [--seed 0] [--workers 2]
"""

import argparse
import csv
import re
from concurrent.futures import ThreadPoolExecutor
from statistics import mean
from typing import Any

import networkx as nx

from benchmarks.command import plan
from benchmarks.data import DATA
from benchmarks.report import print_table
from engine.planning import warm_up

FOLDER = DATA / "bench" / "carp"
FAMILIES = ("egl-e", "egl-s", "egl-g", "val")


def recount(text: str, routes: list[dict[str, Any]]) -> int:
    """The cost of every edge driven. This shares no code with Coleta, and fails on an unsound plan."""
    edges = re.findall(r"\(\s*(\d+),\s*(\d+)\)\s*coste\s+(\d+)(?:\s+demanda\s+(\d+))?", text)
    required = [tuple(map(int, edge)) for edge in edges if edge[3]]
    capacity, depot = (int(re.findall(rf"{key}\s*:\s*(\d+)", text)[0]) for key in ("CAPACIDAD", "DEPOSITO"))
    graph = nx.MultiGraph()
    graph.add_weighted_edges_from((int(start), int(end), int(cost)) for start, end, cost, _ in edges)
    between = dict(nx.all_pairs_dijkstra_path_length(graph))
    assert sorted(int(stop) for route in routes for stop in route["stops"]) == list(
        range(1, len(required) + 1)
    )
    total = 0
    for route in routes:
        at, load = depot, 0
        for stop, backwards in zip(route["stops"], route["reversed"], strict=True):
            first, second, cost, demand = required[int(stop) - 1]
            start, end = (second, first) if backwards else (first, second)
            total += between[at][start] + cost
            at, load = end, load + demand
        assert load <= capacity
        total += between[at][depot]
    return total


def solve(name: str, seconds: float, seed: int) -> int:
    path = FOLDER / f"{name}.dat"
    options = ("--models", "dm", "--seconds", seconds, "--threads", 1, "--days", 100, "--seed", seed)
    model = plan(path, *options).answer["models"]["dm"]
    cost = recount(path.read_text(), model["routes"])
    assert abs(cost - model["planned_distance"]) < 1e-6, (name, cost, model["planned_distance"])
    return cost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=FAMILIES)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    with (FOLDER / "published.csv").open() as file:
        published = {row["instance"]: int(row["best_known"]) for row in csv.DictReader(file)}
    best = {name: cost for name, cost in published.items() if name.startswith(tuple(options.names))}
    if not best:
        parser.error("no instance has such a name")
    warm_up()
    with ThreadPoolExecutor(options.workers) as pool:
        found = dict(
            zip(best, pool.map(lambda n: solve(n, options.seconds, options.seed), best), strict=True)
        )
    gaps = {name: 100 * (found[name] / best[name] - 1) for name in best}
    print(f"CARPLIB: DM, {options.seconds:g} s, one thread; every recount agrees\n")
    print_table(
        ["instance", "best known", "Coleta", "gap"],
        ([name, best[name], found[name], f"{gaps[name]:z.2f}%"] for name in best),
    )
    families = {family: [gaps[name] for name in best if name.startswith(family)] for family in FAMILIES}
    print_table(
        ["family", "instances", "mean gap", "worst", "at the best known"],
        (
            [family, len(own), f"{mean(own):z.2f}%", f"{max(own):z.2f}%", sum(gap <= 0 for gap in own)]
            for family, own in families.items()
            if own
        ),
    )


if __name__ == "__main__":
    main()
