"""What all printed pages share: paper, fonts, styles, and the running head and foot."""

import io
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import matplotlib
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate, Paragraph, Table

from engine.base.i18n import language
from engine.base.progress import Progress
from engine.export import wording
from engine.export.itinerary import Itinerary
from engine.export.plain_text import plain

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"
INK, MUTED, RULE, TINT = "#14191d", "#4d5860", "#b9c1c7", "#edf0f2"
WIDTH: float = A4[0] - 72
"""The same on every paper."""
_TOP, _BOTTOM = 50.0, 46.0
_PAGE_COUNT = "page-count"
_SIZES = {"a4": A4, "letter": LETTER}


def font_file(*, bold: bool) -> Path:
    """DejaVu comes with matplotlib and has Latin, Greek and Cyrillic letters, so no system font is needed."""
    return Path(matplotlib.get_data_path(), "fonts", "ttf", f"{BOLD if bold else REGULAR}.ttf")


for _font in (REGULAR, BOLD):
    pdfmetrics.registerFont(TTFont(_font, str(font_file(bold=_font == BOLD))))
pdfmetrics.registerFontFamily(REGULAR, normal=REGULAR, bold=BOLD)


def page_height(paper: str) -> float:
    """The room between a page's head and its foot."""
    return float(_SIZES[paper][1] - _TOP - _BOTTOM)


@cache
def style(
    size: float, *, bold: bool = False, colour: str = INK, spacing: float = 1.25, **more: Any
) -> ParagraphStyle:
    font = BOLD if bold else REGULAR
    return ParagraphStyle(
        "text",
        spaceShrinkage=0,
        fontName=font,
        fontSize=size,
        leading=size * spacing,
        textColor=colour,
        **more,
    )


def text(words: str, size: float = 9.5, *, lead: str = "", most: int = 600, **look: Any) -> Paragraph:
    """A paragraph of plain text, never read as markup. `lead` goes in bold before it."""
    start = f"<b>{escape(plain(lead, most))}</b> " if lead else ""
    return Paragraph(start + escape(plain(words, most)), style(size, **look))


def title(words: str) -> Paragraph:
    return text(words, 22, bold=True, spaceAfter=3)


def section(words: str) -> Paragraph:
    return text(words, 13, bold=True, spaceBefore=14, spaceAfter=5)


def notice(words: str, *, lead: str = "") -> Table:
    """A framed sentence that must not be missed."""
    look = [("BOX", (0, 0), (-1, -1), 1, INK), *padding(8, 6)]
    return Table([[text(words, lead=lead)]], [WIDTH], style=look, spaceBefore=8, cornerRadii=[4] * 4)


def key_figures(figures: Sequence[tuple[str, str]]) -> Table:
    """A band of large values, each under its caption."""
    size = min(13, *(13 * (WIDTH / len(figures) - 17) / width_of(value, 13, BOLD) for _, value in figures))
    rows = [
        [text(caption, 7.5, colour=MUTED) for caption, _ in figures],
        [text(value, size, bold=True) for _, value in figures],
    ]
    look = [
        *padding(8, 0),
        ("BACKGROUND", (0, 0), (-1, -1), TINT),
        ("VALIGN", (0, 0), (-1, -1), "BOTTOM"),
        ("TOPPADDING", (0, 0), (-1, 0), 7),
        ("BOTTOMPADDING", (0, 1), (-1, 1), 7),
    ]
    return Table(rows, WIDTH / len(figures), style=look, spaceBefore=10, cornerRadii=[4] * 4)


def padding(sides: float, ends: float) -> list[tuple[Any, ...]]:
    """Table commands for the room around every cell's content."""
    sizes = {"LEFT": sides, "RIGHT": sides, "TOP": ends, "BOTTOM": ends}
    return [(f"{side}PADDING", (0, 0), (-1, -1), size) for side, size in sizes.items()]


def width_of(words: str, size: float, font: str = REGULAR) -> float:
    return float(pdfmetrics.stringWidth(words, font, size))


def write(
    canvas: Canvas,
    x: float,
    y: float,
    words: str,
    size: float,
    *,
    font: str = REGULAR,
    colour: str = INK,
    anchor: float = 0,
) -> None:
    """One line on the baseline `y`. An `anchor` of 0 starts it at `x`, 0.5 centres it, 1 ends it there."""
    canvas.setFont(font, size)
    canvas.setFillColor(colour)
    canvas.drawString(x - anchor * width_of(words, size, font), y, words)


class RunningHead(Flowable):  # type: ignore[misc]
    """Sets what the top of the pages says on the right from here on. A `titled` page has no need of it."""

    def __init__(self, words: str, *, titled: bool = False) -> None:
        super().__init__()
        self.words, self.titled = words, titled

    def draw(self) -> None:
        """The page template draws the words, once the page is full."""


def build_pdf(
    story: list[Flowable], itinerary: Itinerary, *, name: str, paper: str, progress: Progress
) -> bytes:
    """Lay out pages that each say whose they are, so that loose sheets can be put back in order."""
    file = io.BytesIO()
    _Document(file, itinerary, name, paper, progress).build(story, canvasmaker=_CountingCanvas)
    return file.getvalue()


class _Document(BaseDocTemplate):  # type: ignore[misc]
    def __init__(
        self, file: io.BytesIO, itinerary: Itinerary, name: str, paper: str, progress: Progress
    ) -> None:
        self._name, self._heading = name, wording.heading(itinerary)
        super().__init__(
            file,
            pagesize=_SIZES[paper],
            title=f"{name} · {self._heading}",
            author="",
            subject="",
            creator="Coleta",
            lang=language().replace("_", "-"),
            initialFontName=REGULAR,
        )
        self._foot = wording.credit(itinerary.problem) or wording.distance_notice(itinerary.problem)
        self._titled_page, self._part = 1, ""
        self._progress = progress
        self._left = (self.pagesize[0] - WIDTH) / 2
        frame = Frame(self._left, _BOTTOM, WIDTH, page_height(paper), 0, 0, 0, 0)
        self.addPageTemplates(PageTemplate(frames=[frame], onPageEnd=self._decorate))

    def afterFlowable(self, flowable: Flowable) -> None:  # noqa: N802
        self._progress.check()
        if isinstance(flowable, RunningHead):
            self._part = flowable.words
            self._titled_page = self.page if flowable.titled else self._titled_page

    def _decorate(self, canvas: Canvas, _: BaseDocTemplate) -> None:
        left, right, top = self._left, self._left + WIDTH, self.pagesize[1] - 34
        if self.page != self._titled_page:
            write(canvas, left, top, fitted(self._name, 9, WIDTH - 150, BOLD), 9, font=BOLD)
            write(canvas, right, top, self._part, 9, font=BOLD, anchor=1)
            canvas.setStrokeColor(RULE)
            canvas.setLineWidth(0.5)
            canvas.line(left, top - 6, right, top - 6)
        write(canvas, left, 31, fitted(self._heading, 7, WIDTH - 70), 7, colour=MUTED)
        write(canvas, left, 22, fitted(self._foot, 7, WIDTH - 45), 7, colour=MUTED)
        write(canvas, right - 22, 26, f"{self.page} /", 8, anchor=1)
        canvas.doForm(_PAGE_COUNT)


class _CountingCanvas(Canvas):  # type: ignore[misc]
    """Every page refers to one drawing of the number of pages, which is made last."""

    def save(self) -> None:
        count = self.getPageNumber() - 1
        self.beginForm(_PAGE_COUNT)
        write(self, (self._pagesize[0] + WIDTH) / 2 - 19.5, 26, str(count), 8)
        self.endForm()
        super().save()


def fitted(words: str, size: float, room: float, font: str = REGULAR) -> str:
    while width_of(words, size, font) > room:
        words = words[:-2] + "…"
    return words
