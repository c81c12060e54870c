"""The paper's experiments: five models on the CMT instances, and the test of the number of scenarios.

python -m benchmarks.paper [--runs 20] [--seconds 1]
"""

import argparse
from statistics import mean

from scipy.stats import pearsonr

from benchmarks.instances import Published, cmt
from benchmarks.report import in_processes, print_table
from engine.domain.comparison import Measures
from engine.domain.plan_names import plan_abbreviation
from engine.domain.settings import PAPER_MODELS, Settings
from engine.evaluation.compare import compare
from engine.models.all_models import make_plans

SCENARIO_COUNTS = (10, 20, 40, 80, 100, 200)
Runs = list[dict[str, Measures]]


def run(job: tuple[Published, Settings]) -> dict[str, Measures]:
    published, settings = job
    problem = published.problem()
    results = compare(problem, make_plans(problem, settings, threads=1), settings).results
    return {key: result.measures for key, result in results.items()}


def print_measure(title: str, runs: dict[str, Runs], measure: str, decimals: int) -> None:
    """As in the paper, the run with the shortest plan; in brackets, the mean over all runs."""

    def cell(outcomes: Runs, key: str) -> str:
        best = min((outcome[key] for outcome in outcomes), key=lambda measures: measures.planned_distance)
        average = mean(getattr(outcome[key], measure) for outcome in outcomes)
        return f"{getattr(best, measure):.{decimals}f} ({average:.{max(1, decimals)}f})"

    print(f"{title}\n")
    rows = ([name, *(cell(outcomes, key) for key in PAPER_MODELS)] for name, outcomes in runs.items())
    print_table(["instance", *map(plan_abbreviation, PAPER_MODELS)], rows)


def scenario_test(seeds: range, seconds: float) -> None:
    """On CMT1 with MV, the paper's own model: does its mean objective follow the number of scenarios?"""
    averages = []
    for count in SCENARIO_COUNTS:
        settings = [Settings(models=("mv",), scenarios=count, seconds=seconds, seed=seed) for seed in seeds]
        outcomes = in_processes(run, [(cmt()[0], each) for each in settings])
        averages.append(mean(outcome["mv"].objective or 0 for outcome in outcomes))
    print_table(
        ["scenarios", *map(str, SCENARIO_COUNTS)], [["MV's objective", *(f"{a:.1f}" for a in averages)]]
    )
    test = pearsonr(SCENARIO_COUNTS, averages)
    print(f"Pearson's r = {test.statistic:.2f}, p = {test.pvalue:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=20)
    parser.add_argument("--seconds", type=float, default=1.0)
    options = parser.parse_args()
    settings = [
        Settings(models=PAPER_MODELS, seconds=options.seconds, seed=seed) for seed in range(options.runs)
    ]
    runs = {
        published.name: in_processes(run, [(published, each) for each in settings]) for published in cmt()
    }
    print_measure("Planned distance", runs, "planned_distance", 2)
    print_measure("Final distance", runs, "final_distance", 2)
    print_measure("Recourse distance", runs, "recourse_distance", 2)
    print_measure("Planned routes", runs, "planned_routes", 0)
    print_measure("Extra routes", runs, "extra_routes", 2)
    scenario_test(range(options.runs), options.seconds)


if __name__ == "__main__":
    main()
