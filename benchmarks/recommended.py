"""`rec` against the best of the paper's five under the same limit, with the default fixed work.

python -m benchmarks.recommended
"""

import subprocess
import sys
import time
from collections.abc import Iterator
from statistics import mean, median

from benchmarks.data import DATA
from benchmarks.instances import cmt
from benchmarks.report import print_table
from engine.domain.plan_names import plan_abbreviation
from engine.domain.problem import Problem
from engine.domain.project import revise
from engine.domain.settings import MODELS, PAPER_MODELS, Settings
from engine.evaluation.compare import compare
from engine.evaluation.risk import risk_limit
from engine.models.all_models import make_plans
from engine.planning import warm_up
from engine.points.reader import read_points
from engine.project.from_points import project_from_points
from engine.project.to_problem import problem_from_project
from engine.roads.formats.detect import read_roads

FRESH_DAYS = 50_000
ROAD_CASES = {
    "Teresina district": ("teresina_morada_do_sol.csv", "teresina_morada_do_sol.overpass.json"),
    "Porto Alegre": ("porto_alegre_1040.csv", "porto_alegre.osm.pbf"),
}


def problems() -> Iterator[tuple[str, Problem]]:
    for published in cmt():
        yield published.name, published.problem()
    for name, (points, roads) in ROAD_CASES.items():
        project = project_from_points(read_points(DATA / "points" / "clean" / points), name=name)
        yield name, problem_from_project(revise(project, roads=read_roads(DATA / "roads" / roads)))


def measure(max_overflow: float | None) -> None:
    """Plans are judged on days drawn from another seed than any that made or chose them."""
    rows, gains = [], []
    for name, problem in problems():
        started = time.perf_counter()
        plans = make_plans(problem, Settings(max_overflow=max_overflow))
        seconds = time.perf_counter() - started
        fresh = Settings(max_overflow=max_overflow, seed=1, days=FRESH_DAYS)
        results = compare(problem, [plan for plan in plans if plan.key in MODELS], fresh).results
        limit, rec = risk_limit(problem, fresh), results["rec"].measures
        within = [key for key in PAPER_MODELS if not limit.overshoot(problem, results[key], FRESH_DAYS)]
        rival = min(within, key=lambda key: results[key].measures.final_distance)
        theirs, unit = results[rival].measures.final_distance, 1 if problem.is_benchmark else 1000
        gains.append(100 * (1 - rec.final_distance / theirs))
        distances = [f"{theirs / unit:.2f} ({plan_abbreviation(rival)})", f"{rec.final_distance / unit:.2f}"]
        risks = [f"{rec.overflow_probability:.1%}", f"{rec.riskiest_route_probability:.1%}"]
        rows.append([name, *distances, f"{gains[-1]:z.2f}%", *risks, f"{seconds:.1f}"])
    print("Default limits\n" if max_overflow is None else f"--max-overflow {max_overflow:.0%}\n")
    header = ["case", "best of the five", "`rec`", "shorter by", "overflow", "riskiest trip", "s, six models"]
    print_table(header, [*rows, ["mean", "", "", f"**{mean(gains):.2f}%**", "", "", ""]])


def time_the_sample() -> None:
    times = []
    for _ in range(5):
        started = time.perf_counter()
        subprocess.run([sys.executable, "-m", "app", "plan"], check=True, capture_output=True)
        times.append(time.perf_counter() - started)
    print(f"`coleta plan` on the sample, whole command: {median(times):.2f} s (median of {len(times)})")


def main() -> None:
    warm_up()
    measure(None)
    measure(0.05)
    time_the_sample()


if __name__ == "__main__":
    main()
