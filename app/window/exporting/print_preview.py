"""The drivers' sheets on screen, and from there to a printer."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray, QIODevice, QObject, QRectF, QSizeF, Qt
from PySide6.QtGui import QImage, QKeySequence, QPageSize, QPainter
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPdfWidgets import QPdfView
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QComboBox, QDialog, QVBoxLayout, QWidget

from app.window.widgets.builders import button, label, row
from app.window.widgets.progress_dialog import run_with_progress
from engine.base.errors import InputError
from engine.base.files import replacing
from engine.base.i18n import tr, trn
from engine.base.progress import Progress
from engine.domain.comparison import Comparison
from engine.domain.settings import Rates

_MOST_DPI = 300
_MakePdf = Callable[[Progress], bytes]


def preview_sheets(parent: QWidget | None, comparison: Comparison, key: str) -> None:
    """Show each truck's sheet; for a benchmark instance, which has no drivers, the report."""
    if made := run_with_progress(parent, tr("Print preview"), partial(_documents, comparison, key)):
        dialog = PrintPreview(parent, *made)
        dialog.exec()
        dialog.deleteLater()


def _documents(comparison: Comparison, key: str, progress: Progress) -> tuple[dict[str, bytes], _MakePdf]:
    """Each document by its name, and a way to make them all as one."""
    from engine.export.itinerary import itinerary_of
    from engine.export.pdf.report import report_pdf
    from engine.export.pdf.sheet import all_sheets_pdf, sheet_pdf

    itinerary = itinerary_of(comparison, key, progress)
    if comparison.problem.is_benchmark or not itinerary.trucks:
        report = report_pdf(itinerary, Rates(), progress)
        return {tr("Collection plan"): report}, lambda _: report
    documents = {}
    for index, truck in enumerate(itinerary.trucks):
        progress.report(tr("Writing {name}…", name=truck.label), index / len(itinerary.trucks) or None)
        documents[truck.label] = sheet_pdf(itinerary, truck, progress)
    return documents, partial(all_sheets_pdf, itinerary)


class PrintPreview(QDialog):
    """Pages are rendered as they scroll into view, so a long sheet opens as fast as a short one."""

    def __init__(self, parent: QWidget | None, documents: dict[str, bytes], joined: _MakePdf) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Print preview"))
        self.resize(880, min(900, self.screen().availableSize().height() - 70))
        self._contents, self._joined = list(documents.values()), joined
        self.picker = QComboBox()
        self.picker.setAccessibleName(tr("Truck"))
        self.picker.setMaximumWidth(320)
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
        layout.addLayout(row(self.picker, self.pages, None, self.print_one, self.print_all, close))
        layout.addWidget(self.view)
        self.print_one.setVisible(len(documents) > 1)
        self.picker.currentIndexChanged.connect(self._show)
        self._show(0)

    def _show(self, index: int) -> None:
        earlier, document = self.view.document(), _opened(self._contents[index], self)
        self.view.setDocument(document)
        self.view.verticalScrollBar().setValue(0)
        self.pages.setText(trn("{count} page", "{count} pages", document.pageCount()))
        if earlier:
            earlier.deleteLater()

    def _print(self, contents: list[bytes]) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        printer.setDocName(tr("Route sheet"))
        if not QPrintDialog(printer, self).exec():
            return
        work = partial(print_documents, printer, contents)
        if _wants_whole_pdf(printer):
            make = self._joined if len(contents) > 1 else lambda _: contents[0]
            work = partial(_save, Path(printer.outputFileName()), make)
        run_with_progress(self, tr("Printing…"), work)


def _wants_whole_pdf(printer: QPrinter) -> bool:
    return (
        printer.outputFormat() == QPrinter.OutputFormat.PdfFormat
        and printer.pageRanges().isEmpty()
        and printer.duplex() == QPrinter.DuplexMode.DuplexNone
    )


def _save(path: Path, make: _MakePdf, progress: Progress) -> None:
    """Qt can print a PDF only as pictures of its pages, which make a far larger file without text."""
    content = make(progress)
    with replacing(path) as scratch:
        scratch.write_bytes(content)


def print_documents(printer: QPrinter, contents: Sequence[bytes], progress: Progress) -> None:
    """Send PDFs to a printer as one job, keeping to the page range that it was given."""
    documents = [_opened(content) for content in contents]
    pages: list[tuple[QPdfDocument, int] | None] = []
    for document in documents:
        # On both sides of the paper, one truck's sheet must not begin on the back of another's.
        if len(pages) % 2 and printer.duplex() != QPrinter.DuplexMode.DuplexNone:
            pages.append(None)
        pages += [(document, number) for number in range(document.pageCount())]
    wanted = printer.pageRanges()
    pages = [page for number, page in enumerate(pages, 1) if wanted.isEmpty() or wanted.contains(number)]
    if not pages:
        raise InputError(tr("There is no page in that range."))
    printer.setFullPage(True)
    painter = QPainter()
    if not painter.begin(printer):
        raise InputError(tr("The printer does not answer."), tr("Check it, or export the sheets as PDF."))
    painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)  # for line art, smaller than JPEG
    try:
        for index, page in enumerate(pages):
            if progress.stopped:
                printer.abort()
                return
            progress.report(tr("Printing…"), index / len(pages))
            if index:
                printer.newPage()
            if page:
                _paint_page(painter, printer, *page)
    finally:
        painter.end()


def _paint_page(painter: QPainter, printer: QPrinter, document: QPdfDocument, number: int) -> None:
    paper, size = printer.paperRect(QPrinter.Unit.DevicePixel), document.pagePointSize(number)
    scale = min(paper.width() / size.width(), paper.height() / size.height())
    target = QRectF(paper.topLeft(), QSizeF(size * scale))
    target.moveCenter(paper.center())
    picture = document.render(number, (size * min(scale, _MOST_DPI / 72)).toSize())
    painter.drawImage(target, _on_white(picture))


def _on_white(picture: QImage) -> QImage:
    """Pages render on nothing, and a printer would be sent that transparency as a second picture."""
    paper = QImage(picture.size(), QImage.Format.Format_RGB32)
    paper.fill(Qt.GlobalColor.white)
    with QPainter(paper) as painter:
        painter.drawImage(0, 0, picture)
    return paper


def _opened(content: bytes, parent: QObject | None = None) -> QPdfDocument:
    document = QPdfDocument()
    document.setParent(parent)
    buffer = QBuffer(document)
    buffer.setData(QByteArray(content))
    buffer.open(QIODevice.OpenModeFlag.ReadOnly)
    document.load(buffer)
    return document
