"""The published instances and their best known values."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

from benchmarks.data import DATA
from engine.domain.problem import Problem
from engine.points.vrplib_file import read_vrplib
from engine.project.to_problem import problem_from_project

BENCH = DATA / "bench"


@dataclass(frozen=True)
class Published:
    path: Path
    best: float
    rounded: bool = True
    trucks: int | None = None

    @property
    def name(self) -> str:
        return self.path.stem

    def problem(self) -> Problem:
        return problem_from_project(read_vrplib(self.path, rounded=self.rounded))

    def gap(self, distance: float) -> float:
        """In percent."""
        return 100 * (distance / self.best - 1)


def cmt() -> list[Published]:
    """The seven that differ once their length limits are dropped."""
    paths = [BENCH / "cmt" / f"CMT{number}.vrp" for number in (1, 2, 3, 4, 5, 11, 12)]
    return [Published(path, _number_after("COMMENT", path), rounded=False) for path in paths]


def uchoa() -> list[Published]:
    paths = sorted((BENCH / "x").glob("X-*.vrp"), key=lambda path: (len(path.stem.split("-")[1]), path.stem))
    return [Published(path, _number_after("Cost", path.with_suffix(".sol"))) for path in paths]


def cities() -> list[Published]:
    paths = [BENCH / "x" / f"{name}.vrp" for name in ("Leuven1", "Antwerp1", "Ghent1")]
    return [Published(path, _number_after("Cost", path.with_suffix(".sol"))) for path in paths]


def listed(folder: str) -> list[Published]:
    with (BENCH / folder / "published.csv").open(encoding="utf-8") as file:
        return [
            Published(
                BENCH / folder / f"{row['instance']}.vrp",
                float(row["best_known"]),
                trucks=int(row["vehicles"]) if "vehicles" in row else None,
            )
            for row in csv.DictReader(file)
        ]


def _number_after(word: str, path: Path) -> float:
    return float(re.findall(rf"{word}\D*([\d.]+)", path.read_text(encoding="utf-8"))[0])
