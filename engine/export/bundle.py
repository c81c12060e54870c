"""One plan, exported as a folder of files."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial
from pathlib import Path

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.domain.comparison import Comparison
from engine.domain.project import Project
from engine.domain.settings import Rates
from engine.evaluation.compare import compare
from engine.export.charts import CHARTS, chart_png
from engine.export.file_kinds import ALL, has_sectors, kinds_for
from engine.export.folder import publish
from engine.export.geojson import plan_geojson
from engine.export.gpx import truck_gpx
from engine.export.itinerary import Itinerary, itinerary_of
from engine.export.paper import check_choices, local_paper
from engine.export.pdf.report import report_pdf
from engine.export.pdf.sheet import sheet_pdf
from engine.export.web.phone_page import phone_page
from engine.export.web.plan_page import plan_page
from engine.export.workbook import plan_workbook


def export_all(
    comparison: Comparison,
    key: str,
    folder: Path,
    *,
    rates: Rates | None = None,
    kinds: Collection[str] = ALL,
    progress: Progress | None = None,
    sheets: str = "short",
    paper: str | None = None,
    project: Project | None = None,
) -> list[Path]:
    """Write the files of the plan `key`. When this fails or is stopped, the folder stays as it was.

    Unless given, the rates are those by which the plans were judged, and the paper is that of the system's
    region. With the `project`, its sectors are written too.
    """
    paper = paper or local_paper()
    check_choices(sheets, paper)
    progress = progress or Progress()
    progress.report(tr("Tracing the routes…"))
    if rates and rates != comparison.problem.rates:
        comparison = _at_rates(comparison, rates, progress)
    itinerary = itinerary_of(comparison, key, progress)
    makers = _makers(itinerary, sheets, paper, progress) | {"sectors": _sector_makers(project, kinds)}
    chosen = [
        pair
        for kind in kinds_for(comparison.problem, project)
        if kind in kinds
        for pair in makers[kind].items()
    ]
    if not chosen:
        raise InputError(tr("There is nothing to export."), tr("Choose at least one kind of file."))

    def make(index: int) -> tuple[str, bytes]:
        name, maker = chosen[index]
        progress.report(tr("Writing {name}…", name=name), index / len(chosen))
        content = maker()
        progress.check()
        return name, content

    return publish(Path(folder), map(make, range(len(chosen))), plan=itinerary.fingerprint)


def _at_rates(comparison: Comparison, rates: Rates, progress: Progress) -> Comparison:
    """The same plans on the same days, with other costs."""
    plans = [result.plan for result in (*comparison.results.values(), *comparison.frontier)]
    problem, remedies = replace(comparison.problem, rates=rates), comparison.remedies
    return compare(problem, plans, comparison.settings, progress=progress, find_remedies=lambda _: remedies)


def _makers(
    itinerary: Itinerary, sheets: str, paper: str, progress: Progress
) -> dict[str, dict[str, Callable[[], bytes]]]:
    """By kind and file name, what makes each file. The names are the same in every language."""
    trucks = {f"truck-{truck.number}": truck for truck in itinerary.trucks}
    return {
        "sheets": {
            f"{name}.pdf": partial(sheet_pdf, itinerary, trucks[name], progress, sheets, paper)
            for name in trucks
        },
        "phone": {f"{name}.html": partial(phone_page, itinerary, trucks[name]) for name in trucks},
        "report": {"report.pdf": partial(report_pdf, itinerary, progress, paper)},
        "workbook": {"routes.xlsx": partial(plan_workbook, itinerary)},
        "page": {"routes.html": partial(plan_page, itinerary)},
        "gpx": {f"{name}.gpx": partial(truck_gpx, itinerary, trucks[name]) for name in trucks},
        "geojson": {"routes.geojson": partial(plan_geojson, itinerary)},
        "charts": {f"chart-{name}.png": partial(chart_png, itinerary.comparison, name) for name in CHARTS},
    }


def _sector_makers(project: Project | None, kinds: Collection[str]) -> dict[str, Callable[[], bytes]]:
    if not (project and "sectors" in kinds and has_sectors(project)):
        return {}
    from engine.export.sectors import sectors_geojson
    from engine.streets.sector_shapes import sector_shapes

    write = partial(sectors_geojson, sector_shapes(project), project.unit)
    return {
        "sectors.geojson": partial(write, lines=False),
        "sector-streets.geojson": partial(write, lines=True),
    }
