"""Read cities' lists of points as published, and compare counts and boxes with those in `SOURCES.tsv`.

python -m benchmarks.city_files
"""

import csv
import re
import sys
from pathlib import Path

from benchmarks.data import DATA
from benchmarks.report import print_table
from engine.points.choices import Choices
from engine.points.points_file import PointsFile
from engine.points.reader import read_points
from engine.tables.refusals import QuestionError

_TOLERANCE_DEGREES = 2e-6


def outcome(path: Path, note: str) -> tuple[str, bool]:
    """What reading a file gives, and whether that is what its note says."""
    try:
        return _compared(read_points(path), note)
    except QuestionError as question:
        if question.choice != "crs":
            return "asks for positions", question.choice == "columns" and _expected(note)[0] == 0
        likeliest = question.options[0]
    text, right = _compared(read_points(path, Choices(crs=likeliest)), note)
    return f"asks for the CRS; with its first suggestion, {likeliest}: {text}", right and "NO CRS" in note


def _expected(note: str) -> tuple[int, list[float]]:
    count = re.search(r"(\d+) with coordinates", note)
    box = re.search(r"box ([^;]+)", note)
    return int(count[1]) if count else -1, [float(side) for side in box[1].split(",")] if box else []


def _compared(read: PointsFile, note: str) -> tuple[str, bool]:
    count, box = _expected(note)
    lons, lats = [point.lon for point in read.points], [point.lat for point in read.points]
    found = min(lons), min(lats), max(lons), max(lats)
    off = max((abs(a - b) for a, b in zip(found, box, strict=False)), default=1)
    text = f"{len(read.points)} points, {len(read.skipped)} rows skipped, box within {off:.0e}°"
    return text, len(read.points) == count and off <= _TOLERANCE_DEGREES


def main() -> None:
    with (DATA / "SOURCES.tsv").open(encoding="utf-8", newline="") as file:
        sources = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    rows = []
    for source in sources:
        if source["file"].startswith("points/") and (count := _expected(source["note"])[0]) >= 0:
            text, right = outcome(DATA / source["file"], source["note"])
            rows.append((Path(source["file"]).name, count, text, "yes" if right else "NO"))
    print_table(["file", "expected points", "outcome", "as expected"], rows)
    sys.exit(any(row[-1] == "NO" for row in rows))


if __name__ == "__main__":
    main()
