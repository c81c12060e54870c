"""`rec` where the shift binds: by its own order, against the best of the five and release 1.0.0's `rec`.

python -m benchmarks.shifts

Release 1.0.0's plan is saved, and judged by today's evaluator. Trucks may turn anywhere, as they did there.
"""

import tempfile
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from benchmarks.command import city, plan
from benchmarks.report import print_table
from engine.domain.settings import PAPER_MODELS
from engine.evaluation.risk import Rank, risk_limit
from engine.planning import judge_project, warm_up
from engine.project.store import load_project

CASES = (
    ("La Serena sample", ("--sample", "la-serena"), "--trucks 2 --shift 2h"),
    ("La Serena sample", ("--sample", "la-serena"), "--trucks 1 --shift 3h"),
    ("Teresina district", city("Teresina district"), "--trucks 2 --capacity 4t --shift 100min"),
    ("Teresina district", city("Teresina district"), "--trucks 1 --capacity 10t --shift 140min"),
    ("Teresina district", city("Teresina district"), "--trucks 3 --capacity 6t --shift 65min"),
    ("Porto Alegre", city("Porto Alegre"), "--trucks 6 --capacity 10t --shift 8h"),
)


class Judged(NamedTuple):
    rank: Rank
    overtime: float
    riskiest_trip: float

    def __str__(self) -> str:
        risks = f"{self.overtime:.0%} late, {self.riskiest_trip:.0%} full"
        return f"{self.rank.left_out} out, {self.rank.cost / 1000:.1f} km, {risks}"


def judged(path: Path) -> dict[str, Judged]:
    project = load_project(path)
    comparison = judge_project(project)
    problem, days = comparison.problem, project.settings.days
    return {
        key: Judged(
            risk_limit(problem, project.settings).rank(problem, result, days),
            result.time_risk.riskiest_truck_probability if result.time_risk else 0.0,
            result.measures.riskiest_route_probability,
        )
        for key, result in comparison.results.items()
    }


def _print_gain(name: str, pairs: list[tuple[Rank, Rank]]) -> None:
    """Distances compare only where all that comes before them in the order is equal."""
    level = [100 * (1 - ours.cost / theirs.cost) for ours, theirs in pairs if ours[:-1] == theirs[:-1]]
    print(
        f"Against {name}: worse in {sum(ours > theirs for ours, theirs in pairs)} of {len(pairs)};",
        f"the rival breaks the limit on overtime in {sum(theirs.overtime > 0 for _, theirs in pairs)};",
        f"{mean(theirs.left_out - ours.left_out for ours, theirs in pairs):.1f} more points on average;",
        *([f"{mean(level):.2f}% shorter in the {len(level)} that are otherwise level"] if level else []),
    )


def main() -> None:
    warm_up()
    rows, five, earlier = [], [], []
    with tempfile.TemporaryDirectory() as folder:
        saved = Path(folder, "day.coleta")
        for name, source, options in CASES:
            plan(*source, *options.split(), "--save", saved, first_release=True)
            old = judged(saved)["rec"]
            run = plan(*source, *options.split(), "--u-turns", "anywhere", "--save", saved)
            plans = judged(saved)
            rec, rival = plans["rec"], min(plans[key] for key in PAPER_MODELS)
            rows.append([name, f"`{options}`", rec, rival, old, f"{run.seconds:.1f}"])
            five.append((rec.rank, rival.rank))
            earlier.append((rec.rank, old.rank))
        name, source, options = CASES[-1]
        search = ("--u-turns", "anywhere", "--models", "rec", "--seconds", 60)
        run = plan(*source, *options.split(), *search, "--save", saved)
        rows.append([name, f"`{options} --seconds 60`", judged(saved)["rec"], "", "", f"{run.seconds:.1f}"])
    print_table(["case", "options", "`rec`", "best of the five", "1.0.0's `rec`", "s"], rows)
    _print_gain("the best of the five", five)
    _print_gain("1.0.0's rec", earlier)


if __name__ == "__main__":
    main()
