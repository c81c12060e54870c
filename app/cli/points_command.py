"""`coleta points`."""

from argparse import Namespace

from app.cli import json_output, terminal, text_layout
from app.cli.options.file_options import points_file_from_options
from app.cli.options.project_options import is_points_file, read_input
from engine.base.i18n import format_number, tr, trn
from engine.base.progress import Progress
from engine.base.units import Unit, format_amount
from engine.domain.point import Point
from engine.points.choices import ROLES
from engine.points.points_file import PointsFile
from engine.points.preview import details_of, yard_counts


def run(options: Namespace, progress: Progress) -> None:
    if is_points_file(options.input):
        points_file, placed = points_file_from_options(options, progress), True
    else:
        project, _ = read_input(options, progress)
        points_file = PointsFile(
            points=project.points,
            depot=project.depot,
            other_sites=project.other_sites,
            garages=project.fleet.garages,
            unit=project.unit,
            warnings=project.import_warnings,
        )
        placed = bool(project.unit)  # a VRPLIB file's positions serve only for drawing
    terminal.warn(points_file.warnings)
    if options.json:
        terminal.write(json_output.points(points_file, placed=placed))
    else:
        terminal.write(_text(points_file, terminal.width(), placed=placed))


def _text(points_file: PointsFile, width: int | None, *, placed: bool) -> list[str]:
    header = [tr("Id"), tr("Name"), tr("Type"), tr("Latitude"), tr("Longitude"), tr("Amount"), tr("Spread")]
    places = [*points_file.yards, *points_file.points]
    details = details_of(places)
    rows = [[*header, *details]]
    for number, point in enumerate(places):
        rows.append(
            [*_row(point, points_file.unit, placed=placed), *(cells[number] for cells in details.values())]
        )
    skipped = [tr("Row {row} is skipped: {reason}", row=row, reason=why) for row, why in points_file.skipped]
    lines = (text_layout.paragraph(line, width) for line in [*skipped, *_summary(points_file)])
    return [text_layout.table(rows, width, left=(0, 1, 2, *range(len(header), len(rows[0])))), "\n", *lines]


def _row(point: Point, unit: Unit, *, placed: bool) -> list[str]:
    degrees = (format_number(value, 5) if placed else "" for value in (point.lat, point.lon))
    amounts = ("" if value is None else format_amount(value, unit) for value in (point.mean, point.sd))
    return [point.id, point.name, point.type, *degrees, *amounts]


def _summary(points_file: PointsFile) -> list[str]:
    choices = points_file.choices
    counts = [
        trn("{count} point", "{count} points", len(points_file.points)),
        *yard_counts(points_file),
        trn("{count} row skipped", "{count} rows skipped", len(points_file.skipped)),
    ]
    columns = [f"{role}={choices.columns[role]}" for role in ROLES if choices.columns.get(role)]
    found = {
        "sheet": choices.sheet,
        "encoding": choices.encoding,
        "crs": choices.crs,
        "decimal": choices.decimal,
    }
    settings = [f"--{name} {value}" for name, value in found.items() if value]
    lines = [" · ".join(counts)]
    if columns:
        lines.append(tr("Columns: {columns}", columns=", ".join(columns)))
    if points_file.unused:
        lines.append(tr("Columns not used: {columns}", columns=", ".join(points_file.unused)))
    if settings := settings + ["--swap"] * points_file.swapped:
        lines.append(tr("Read as with: {options}", options=" ".join(settings)))
    return lines
