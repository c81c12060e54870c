"""The drivers' sheets on screen, and from there to a printer."""

import io
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QBuffer, QByteArray, QIODevice, QObject, QRectF, QSizeF
from PySide6.QtGui import QKeySequence, QPageSize, QPainter
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPdfWidgets import QPdfView
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QComboBox, QDialog, QVBoxLayout, QWidget

from app.window.exporting.sent_trips import note_sent
from app.window.exporting.sheet_choices import SheetChoices
from app.window.session import Session
from app.window.widgets.builders import button, label, row
from app.window.widgets.progress_dialog import run_with_progress
from engine.base.errors import InputError
from engine.base.i18n import tr, trn
from engine.base.progress import Progress
from engine.domain.comparison import Comparison

_PAPERS = {"a4": QPageSize.PageSizeId.A4, "letter": QPageSize.PageSizeId.Letter}
_MakeDocuments = Callable[[str, str, Progress], dict[str, bytes]]


def preview_sheets(
    parent: QWidget | None, comparison: Comparison, key: str, session: Session | None = None
) -> None:
    """Show each truck's sheet; for a benchmark instance, which has no drivers, the report."""
    make, choices = partial(_documents, comparison, key), SheetChoices()
    if documents := run_with_progress(parent, tr("Print preview"), partial(make, *choices.chosen)):
        dialog = PrintPreview(parent, documents, choices, make)
        dialog.exec()
        if dialog.printed:
            note_sent(session, comparison, key)
        dialog.deleteLater()


def _documents(
    comparison: Comparison, key: str, form: str, paper: str, progress: Progress
) -> dict[str, bytes]:
    """Each document by its name."""
    from engine.export.itinerary import itinerary_of
    from engine.export.pdf.report import report_pdf
    from engine.export.pdf.sheet import sheet_pdf

    itinerary = itinerary_of(comparison, key, progress)
    if comparison.problem.is_benchmark or not itinerary.trucks:
        return {tr("Collection plan"): report_pdf(itinerary, progress, paper)}
    documents = {}
    for index, truck in enumerate(itinerary.trucks):
        progress.report(tr("Writing {name}…", name=truck.label), index / len(itinerary.trucks) or None)
        documents[truck.label] = sheet_pdf(itinerary, truck, progress, form, paper)
    return documents


class PrintPreview(QDialog):
    """Pages are rendered as they scroll into view, so a long sheet opens as fast as a short one."""

    def __init__(
        self, parent: QWidget | None, documents: dict[str, bytes], choices: SheetChoices, make: _MakeDocuments
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Print preview"))
        self.resize(880, min(900, self.screen().availableSize().height() - 70))
        self.printed = False
        self.choices, self._make = choices, make
        self._contents, self._made_as = list(documents.values()), choices.chosen
        self.picker = QComboBox()
        self.picker.setAccessibleName(tr("Truck"))
        self.picker.setMaximumWidth(220)
        self.picker.addItems(list(documents))
        self.view = QPdfView(self)
        self.view.setPageMode(QPdfView.PageMode.MultiPage)
        self.view.setZoomMode(QPdfView.ZoomMode.FitToWidth)
        self.pages = label(role="muted")
        self.print_one = button(
            tr("Print this one…"), lambda: self._print([self._contents[self.picker.currentIndex()]])
        )
        self.print_all = button(tr("Print all…"), lambda: self._print(self._contents), role="primary")
        self.print_all.setShortcut(QKeySequence.StandardKey.Print)
        close = button(tr("Close"), self.reject)
        layout = QVBoxLayout(self)
        layout.addLayout(row(self.picker, self.pages, None, choices))
        layout.addWidget(self.view)
        layout.addLayout(row(None, self.print_one, self.print_all, close))
        self.print_one.setVisible(len(documents) > 1)
        self.picker.currentIndexChanged.connect(self._show)
        choices.changed.connect(self._make_again)
        self._show(0)

    def _make_again(self) -> None:
        chosen = self.choices.chosen
        if documents := run_with_progress(self, tr("Print preview"), partial(self._make, *chosen)):
            self._contents, self._made_as = list(documents.values()), chosen
            self._show(self.picker.currentIndex())

    def _show(self, index: int) -> None:
        earlier, document = self.view.document(), _opened(self._contents[index], self)
        self.view.setDocument(document)
        self.view.verticalScrollBar().setValue(0)
        self.pages.setText(trn("{count} page", "{count} pages", document.pageCount()))
        if earlier:
            earlier.deleteLater()

    def _print(self, contents: list[bytes]) -> None:
        form, paper = self._made_as
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(QPageSize(_PAPERS[paper]))
        printer.setDocName(tr("Route sheet"))
        both_sides = QPrinter.DuplexMode.DuplexLongSide
        if form == "short" and both_sides in QPrinterInfo(printer).supportedDuplexModes():
            printer.setDuplex(both_sides)
        if QPrintDialog(printer, self).exec():
            work = partial(print_documents, printer, contents)
            self.printed |= bool(run_with_progress(self, tr("Printing…"), work))


def print_documents(printer: QPrinter, contents: Sequence[bytes], progress: Progress) -> bool:
    """Send PDFs to a printer as one job, keeping to its page range. False if the job is stopped."""
    from pypdf import PageObject, PdfReader

    from app.window.exporting.pdf_painting import paint_page

    pages: list[PageObject | None] = []
    for content in contents:
        # On both sides of the paper, one truck's sheet must not begin on the back of another's.
        if len(pages) % 2 and printer.duplex() != QPrinter.DuplexMode.DuplexNone:
            pages.append(None)
        pages += PdfReader(io.BytesIO(content)).pages
    wanted = printer.pageRanges()
    pages = [page for number, page in enumerate(pages, 1) if wanted.isEmpty() or wanted.contains(number)]
    if not pages:
        raise InputError(tr("There is no page in that range."))
    printer.setFullPage(True)
    painter = QPainter()
    if not painter.begin(printer):
        raise InputError(tr("The printer does not answer."), tr("Check it, or export the sheets as PDF."))
    try:
        for index, page in enumerate(pages):
            if progress.stopped:
                printer.abort()
                return False
            progress.report(tr("Printing…"), index / len(pages))
            if index:
                printer.newPage()
            if page is not None:
                paint_page(
                    painter, page, _centred(printer, QSizeF(page.mediabox.width, page.mediabox.height))
                )
    finally:
        painter.end()
    return True


def _centred(printer: QPrinter, size: QSizeF) -> QRectF:
    paper = printer.paperRect(QPrinter.Unit.DevicePixel)
    target = QRectF(paper.topLeft(), size * min(paper.width() / size.width(), paper.height() / size.height()))
    target.moveCenter(paper.center())
    return target


def _opened(content: bytes, parent: QObject | None = None) -> QPdfDocument:
    document = QPdfDocument()
    document.setParent(parent)
    buffer = QBuffer(document)
    buffer.setData(QByteArray(content))
    buffer.open(QIODevice.OpenModeFlag.ReadOnly)
    document.load(buffer)
    return document
