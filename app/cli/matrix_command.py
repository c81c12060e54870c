"""`coleta matrix`."""

import csv
import io
from argparse import Namespace
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from app.cli import json_output, terminal
from app.cli.options import option_values
from app.cli.options.matrix_options import span_from_options
from app.cli.options.project_options import read_input
from app.cli.options.road_options import with_places
from app.cli.output_checks import check_folder
from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.base.files import replacing
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.project.to_problem import with_roads
from engine.roads.any_travel import connect


def run(options: Namespace, progress: Progress) -> None:
    threads = option_values.option(options, "threads", option_values.thread_count)
    if options.out:
        _check_target(options.out, options.input)
    project, warnings = read_input(options, progress)
    terminal.warn(warnings)
    span = span_from_options(options, project)
    project = with_roads(with_places(options, project, progress), progress=progress)
    assert project.roads is not None
    assert project.depot is not None
    yards = (*project.other_sites, *project.fleet.garages)
    connection = connect(
        project.roads,
        project.depot,
        project.points,
        yards=yards,
        rules=replace(project.road_rules, u_turns="anywhere"),
        span=span,
        progress=progress,
        threads=threads,
    )
    ids = [point.id for point in (project.depot, *connection.served, *yards)]
    nodes = np.arange(len(ids))
    distances = connection.travel.table(nodes, nodes)[0]
    terminal.warn(connection.warnings)
    for left in connection.unserved:
        terminal.tell(tr("Not served: {point}. {reason}", point=left.point.label, reason=left.reason))
    if options.out:
        _save(options.out, ids, distances)
        terminal.tell(tr("Wrote {path}", path=options.out))
    if options.json:
        size = 1 + len(connection.served)  # programs take every id after the first for a point
        warnings += connection.warnings
        terminal.write(json_output.matrix(ids[:size], distances[:size, :size], connection.unserved, warnings))
    elif not options.out:
        terminal.write(_csv_lines([terminal.plain(name) for name in ids], distances))


def _check_target(path: Path, source: Path) -> None:
    if path.suffix.lower() not in (".csv", ".npy"):
        raise InputError(tr("The name must end in .csv or .npy."), file=path)
    if path.resolve() == source.resolve():
        raise InputError(tr("This is the points file itself."), tr("Choose another name."), path)
    check_folder(path.parent)


def _save(path: Path, ids: Sequence[str], distances: Floats) -> None:
    with replacing(path) as scratch, scratch.open("wb") as file:
        if path.suffix.lower() == ".npy":
            np.save(file, distances)
        else:
            file.writelines(line.encode() for line in _csv_lines(ids, distances))


def _csv_lines(ids: Sequence[str], distances: Floats) -> Iterator[str]:
    """Each figure has just the digits that it takes to read the same number back."""
    cells = [_csv_cell(name) for name in ids]
    yield f"id,{','.join(cells)}\n"
    for cell, row in zip(cells, distances, strict=True):
        figures = map(repr, row.tolist()) if row.dtype == np.float64 else row.astype(str).tolist()
        yield f"{cell},{','.join(figures)}\n"


def _csv_cell(text: str) -> str:
    """The apostrophe keeps a spreadsheet from taking an id for a formula."""
    line = io.StringIO()
    csv.writer(line).writerow([f"'{text}" if text.startswith(("=", "+", "-", "@")) else text])
    return line.getvalue().removesuffix("\r\n")
