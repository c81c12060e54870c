"""DM's planned distance against the best known and against PyVRP, in the same time.

python -m benchmarks.solver [cmt] [x] [asym] [cities] [--runs N]
"""

import argparse
import resource
from statistics import mean
from typing import NamedTuple

from benchmarks import instances
from benchmarks.instances import Published
from benchmarks.peer import pyvrp_routes
from benchmarks.report import in_processes, print_table
from engine.domain.plan import Plan, planned_distance
from engine.domain.settings import Settings
from engine.models.all_models import make_plans
from engine.rules.checker import faults

SETS = {  # the instances, the seconds of a run, and the runs of each
    "cmt": (instances.cmt, 5, 10),
    "x": (instances.uchoa, 10, 3),
    "asym": (lambda: instances.listed("asym"), 2, 3),
    "cities": (instances.cities, 60, 1),
}


class Run(NamedTuple):
    distance: float
    trips: int
    megabytes: float


def run(job: tuple[Published, bool, float, int]) -> Run:
    published, ours, seconds, seed = job
    problem = published.problem()
    if ours:
        routes = make_plans(problem, Settings(models=("dm",), seconds=seconds, seed=seed), threads=1)[
            0
        ].routes
    else:
        routes = pyvrp_routes(problem, seconds, seed)
    assert not faults(problem, Plan("dm", routes))
    assert sum(len(route.stops) for route in routes) == len(problem.points)
    return Run(
        planned_distance(problem, routes),
        len(routes),
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    )


def measure(name: str, runs: int | None) -> None:
    """A run on the clock does not repeat exactly, so each figure is a mean over seeds."""
    find, seconds, usual_runs = SETS[name]
    seeds = range(runs or usual_runs)
    header = ["instance", "best known", "Coleta", "gap", "worst run", "PyVRP", "gap"]
    header += {"asym": ["trips (published)"], "cities": ["Coleta MB", "PyVRP MB"]}.get(name, [])
    rows, gaps = [], []
    for published in find():  # each gets fresh processes, so that the peak memory is its own
        done = in_processes(run, [(published, we, seconds, seed) for seed in seeds for we in (True, False)])
        ours, peers = done[::2], done[1::2]
        digits = 0 if published.rounded else 2
        our_mean, peer_mean = (mean(outcome.distance for outcome in side) for side in (ours, peers))
        gaps.append((published.gap(our_mean), published.gap(peer_mean)))
        row = [published.name, f"{published.best:.{digits}f}", f"{our_mean:.{digits}f}"]
        row += [f"{gaps[-1][0]:z.2f}%", f"{published.gap(max(ours).distance):z.2f}%"]
        row += [f"{peer_mean:.{digits}f}", f"{gaps[-1][1]:z.2f}%"]
        memory = [f"{max(outcome.megabytes for outcome in side):.0f}" for side in (ours, peers)]
        trips = f"{max(ours).trips} ({published.trucks})"
        rows.append(row + {"asym": [trips], "cities": memory}.get(name, []))
    our_gap, peer_gap = (f"**{mean(column):z.2f}%**" for column in zip(*gaps, strict=True))
    print(f"{name}: {seconds} s, one thread, mean of {len(seeds)}\n")
    print_table(header, [*rows, ["mean", "", "", our_gap, "", "", peer_gap, *[""] * (len(header) - 7)]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", default=list(SETS))
    parser.add_argument("--runs", type=int)
    options = parser.parse_args()
    for name in options.sets:
        measure(name, options.runs)


if __name__ == "__main__":
    main()
