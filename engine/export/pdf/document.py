"""What all printed pages share: paper, fonts, styles, and the running head and foot."""

import io
from collections import Counter
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import matplotlib
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate, Paragraph, Table

from engine.base.i18n import language
from engine.base.progress import Progress
from engine.export.plain_text import plain

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"
INK, MUTED, RULE, TINT = "#14191d", "#4d5860", "#b9c1c7", "#edf0f2"
MARGIN = 36.0
WIDTH: float = A4[0] - 2 * MARGIN
_TOP, _BOTTOM = 50.0, 46.0
HEIGHT: float = A4[1] - _TOP - _BOTTOM

# DejaVu comes with matplotlib and has Latin, Greek and Cyrillic letters, so no system font is needed.
for _font in (REGULAR, BOLD):
    pdfmetrics.registerFont(
        TTFont(_font, str(Path(matplotlib.get_data_path(), "fonts", "ttf", f"{_font}.ttf")))
    )
pdfmetrics.registerFontFamily(REGULAR, normal=REGULAR, bold=BOLD)


@cache
def style(size: float, *, bold: bool = False, colour: str = INK, **more: Any) -> ParagraphStyle:
    font = BOLD if bold else REGULAR
    return ParagraphStyle(
        "text", spaceShrinkage=0, fontName=font, fontSize=size, leading=size * 1.25, textColor=colour, **more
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
    """Sets what the top of this page, and of those that follow, says on the right."""

    def __init__(self, words: str) -> None:
        super().__init__()
        self.words = words

    def draw(self) -> None:
        """The page template draws the words, once the page is full."""


class NextDocument(RunningHead):
    """Begins another document of the same file, with its own name and page numbers. It heads a page."""


def build_pdf(story: list[Flowable], *, name: str, heading: str, foot: str, progress: Progress) -> bytes:
    """Lay out pages that each say whose they are, so that loose sheets can be put back in order."""
    file = io.BytesIO()
    document = _Document(file, name, heading, foot, progress)
    document.build(story, canvasmaker=_CountingCanvas)
    return file.getvalue()


class _Document(BaseDocTemplate):  # type: ignore[misc]
    def __init__(self, file: io.BytesIO, name: str, heading: str, foot: str, progress: Progress) -> None:
        super().__init__(
            file,
            pagesize=A4,
            title=f"{name} · {heading}",
            author="",
            subject="",
            creator="Coleta",
            lang=language().replace("_", "-"),
            initialFontName=REGULAR,
        )
        self._name, self._texts = name, (heading, foot)
        self._first_page = 1
        self._part = ""
        self._progress = progress
        frame = Frame(MARGIN, _BOTTOM, WIDTH, HEIGHT, 0, 0, 0, 0)
        self.addPageTemplates(PageTemplate(frames=[frame], onPageEnd=self._decorate))

    def afterFlowable(self, flowable: Flowable) -> None:  # noqa: N802
        self._progress.check()
        if isinstance(flowable, NextDocument):
            self._name, self._first_page = flowable.words, self.page
        elif isinstance(flowable, RunningHead):
            self._part = flowable.words

    def _decorate(self, canvas: "_CountingCanvas", _: BaseDocTemplate) -> None:
        heading, foot = self._texts
        page = self.page - self._first_page + 1
        right, top = MARGIN + WIDTH, A4[1] - 34
        if page > 1:
            write(canvas, MARGIN, top, _fitted(self._name, 9, WIDTH - 150, BOLD), 9, font=BOLD)
            write(canvas, right, top, self._part, 9, font=BOLD, anchor=1)
            canvas.setStrokeColor(RULE)
            canvas.setLineWidth(0.5)
            canvas.line(MARGIN, top - 6, right, top - 6)
        write(canvas, MARGIN, 31, _fitted(heading, 7, WIDTH - 70), 7, colour=MUTED)
        write(canvas, MARGIN, 22, foot, 7, colour=MUTED)
        write(canvas, right - 22, 26, f"{page} /", 8, anchor=1)
        canvas.draw_count(f"page-count-{self._first_page}")


class _CountingCanvas(Canvas):  # type: ignore[misc]
    """Every page refers to one drawing of its document's number of pages, which is made last."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._counts: Counter[str] = Counter()

    def draw_count(self, form: str) -> None:
        self._counts[form] += 1
        self.doForm(form)

    def save(self) -> None:
        for form, count in self._counts.items():
            self.beginForm(form)
            write(self, MARGIN + WIDTH - 19.5, 26, str(count), 8)
            self.endForm()
        super().save()


def _fitted(words: str, size: float, room: float, font: str = REGULAR) -> str:
    while width_of(words, size, font) > room:
        words = words[:-2] + "…"
    return words
