"""The PDF that one truck's crew takes along."""

from reportlab.platypus import Flowable, PageBreak

from engine.base.progress import Progress
from engine.export.itinerary import Itinerary, TruckDay
from engine.export.pdf.document import build_pdf, page_height
from engine.export.pdf.full_sheet import full_trip
from engine.export.pdf.short_sheet import short_trip


def sheet_pdf(
    itinerary: Itinerary, truck: TruckDay, progress: Progress, form: str = "short", paper: str = "a4"
) -> bytes:
    """Each trip begins a page."""
    pages_of = short_trip if form == "short" else full_trip
    story: list[Flowable] = []
    for trip in truck.trips:
        progress.check()
        story += [PageBreak(), *pages_of(itinerary, truck, trip, page_height(paper))]
    return build_pdf(story[1:], itinerary, name=truck.label, paper=paper, progress=progress)
