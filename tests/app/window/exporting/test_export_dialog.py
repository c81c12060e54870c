from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPageSize, QPainter
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPrintSupport import QPrintDialog, QPrinter

from app.window.exporting import export_dialog
from app.window.exporting.export_dialog import ExportDialog, export_plan
from app.window.exporting.print_preview import PrintPreview, preview_sheets, print_documents
from app.window.exporting.sheet_choices import SheetChoices
from app.window.session import Session
from app.window.widgets import progress_dialog
from engine.base.progress import Progress
from engine.domain.project import Project
from engine.export.bundle import export_all
from tests.grid_town import DATE, benchmark_comparison, town_comparison, town_points
from tests.pdf_reading import pages_of, words_of


@pytest.fixture
def errors(monkeypatch):
    shown = []
    for module in (progress_dialog, export_dialog):
        monkeypatch.setattr(module, "show_error", lambda _, error: shown.append(str(error)))
    return shown


@pytest.fixture
def dialog(qtbot):
    widget = ExportDialog(None, town_comparison(name="../North: side"), "rec")
    qtbot.addWidget(widget)
    widget.show()
    for kind, box in widget.boxes.items():
        box.setChecked(kind == "gpx")
    return widget


def test_export_writes_the_ticked_kinds(dialog, tmp_path):
    assert dialog.folder.text().endswith("2027-01-04 North side")
    dialog.folder.setText(str(tmp_path))
    dialog.export.click()
    assert sorted(path.name for path in tmp_path.glob("[!.]*")) == ["truck-1.gpx", "truck-2.gpx"]
    assert not dialog.isVisible()


def test_with_nothing_ticked_there_is_nothing_to_press(dialog):
    dialog.boxes["gpx"].setChecked(False)
    assert not dialog.export.isEnabled()


def test_the_dialog_stays_open_after_a_failure(dialog, errors, tmp_path):
    (tmp_path / "file").touch()
    dialog.folder.setText(str(tmp_path / "file"))
    dialog.export.click()
    assert "not a folder" in errors[0]
    assert dialog.isVisible()


def test_a_plan_with_faults_is_neither_exported_nor_printed(qtbot, errors):
    comparison = town_comparison()
    broken = replace(comparison, results={"rec": replace(comparison.results["rec"], faults=("Too heavy.",))})
    export_plan(None, broken, "rec")
    preview_sheets(None, broken, "rec")
    assert ["Too heavy." in error for error in errors] == [True, True]


@pytest.mark.parametrize(
    ("make", "names"),
    [(town_comparison, ["Truck 1", "Truck 2"]), (benchmark_comparison, ["Collection plan"])],
)
def test_the_preview_shows_each_document(qtbot, monkeypatch, make, names):
    seen = {}

    def leaf_through(preview):
        for index in range(preview.picker.count()):
            preview.picker.setCurrentIndex(index)
            seen[preview.picker.currentText()] = preview.view.document().getAllText(0).text()

    monkeypatch.setattr(PrintPreview, "exec", leaf_through)
    preview_sheets(None, make(), "rec")
    assert list(seen) == names
    assert all(name in words for name, words in seen.items())


def test_printing_sends_every_page_or_the_range_asked_for(qtbot, tmp_path):
    paths = export_all(town_comparison(), "rec", tmp_path, kinds=["sheets"])
    sheets = [path.read_bytes() for path in paths]
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    print_documents(printer, sheets, Progress())
    assert len(pages_of((tmp_path / "printed.pdf").read_bytes())) == sum(len(pages_of(s)) for s in sheets)
    printer.setFromTo(2, 3)
    print_documents(printer, sheets, Progress())
    assert len(pages_of((tmp_path / "printed.pdf").read_bytes())) == 2


def test_enter_in_the_folder_field_exports(qtbot, dialog, tmp_path):
    dialog.activateWindow()
    dialog.folder.setFocus()
    qtbot.waitUntil(dialog.folder.hasFocus)
    dialog.folder.setText(str(tmp_path))
    qtbot.keyClick(dialog.folder, Qt.Key.Key_Return)
    assert (tmp_path / "truck-1.gpx").exists()


@pytest.fixture
def printed(monkeypatch, tmp_path):
    """The file to which the print dialog sends its job."""

    def choose_file(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        return 1

    monkeypatch.setattr(QPrintDialog, "exec", choose_file)
    return tmp_path / "printed.pdf"


@pytest.mark.parametrize(("button", "trucks"), [("print_all", 2), ("print_one", 1)])
def test_a_printer_is_sent_text_and_no_picture(qtbot, monkeypatch, tmp_path, printed, button, trucks):
    def letters(path):
        return ["".join(page.extract_text().split()) for page in pages_of(path.read_bytes())]

    comparison = town_comparison([replace(point, notes="São Ελλάδα (ofício)") for point in town_points(15)])
    sheets = sorted(export_all(comparison, "rec", tmp_path, kinds=["sheets"]))[:trucks]
    monkeypatch.setattr(PrintPreview, "exec", lambda preview: getattr(preview, button).click())
    preview_sheets(None, comparison, "rec")
    assert letters(printed) == [page for sheet in sheets for page in letters(sheet)]
    assert not any(len(page.images) for page in pages_of(printed.read_bytes()))


@pytest.mark.parametrize(("kind", "form"), [("sheets", "short"), ("sheets", "full"), ("report", "short")])
def test_a_printed_page_looks_like_its_pdf(qtbot, tmp_path, kind, form):
    def pictures(path):
        document = QPdfDocument()
        document.load(str(path))
        for number in range(document.pageCount()):
            paper = QImage(420, 594, QImage.Format.Format_RGB32)
            paper.fill(Qt.GlobalColor.white)
            with QPainter(paper) as painter:
                painter.drawImage(0, 0, document.render(number, paper.size()))
            grey = np.array(paper.constBits())[1::4].astype(float)
            yield 255 - grey.reshape(99, 6, 70, 6).mean(axis=(1, 3))

    comparison = town_comparison(town_points(5))
    (path,) = export_all(comparison, "rec", tmp_path, kinds=[kind], sheets=form, paper="a4")
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    print_documents(printer, [path.read_bytes()], Progress())
    for original, copy in zip(pictures(path), pictures(tmp_path / "printed.pdf"), strict=True):
        assert np.abs(original - copy).sum() < 0.25 * original.sum()


def test_the_form_and_the_paper_are_used_and_remembered(qtbot, dialog, tmp_path):
    for box, choice in ((dialog.choices.form, "full"), (dialog.choices.paper, "letter")):
        box.setCurrentIndex(box.findData(choice))
        box.activated.emit(box.currentIndex())
    dialog.boxes["sheets"].setChecked(True)
    dialog.folder.setText(str(tmp_path / "out"))
    dialog.export.click()
    sheet = (tmp_path / "out" / "truck-1.pdf").read_bytes()
    assert "Navigate with a phone" in words_of(sheet)
    assert list(pages_of(sheet)[0].mediabox) == [0, 0, 612, 792]
    assert SheetChoices().chosen == ("full", "letter")


@pytest.mark.parametrize(("press", "sent"), [("print_all", 3), ("pages", 0)])
def test_printing_notes_the_trips_sent_out_and_looking_does_not(qtbot, monkeypatch, printed, press, sent):
    comparison, session = town_comparison(), Session()
    session.start(Project(points=comparison.problem.points, depot=comparison.problem.depot))
    monkeypatch.setattr(
        PrintPreview,
        "exec",
        lambda preview: qtbot.mouseClick(getattr(preview, press), Qt.MouseButton.LeftButton),
    )
    preview_sheets(None, comparison, "rec", session)
    routes = comparison.results["rec"].plan.routes
    assert {trip.stops for trip in session.project.history.sent} == {route.stops for route in routes[:sent]}
    session.close()


def test_exporting_notes_the_trips_sent_out(qtbot, monkeypatch, tmp_path):
    def export(dialog):
        for kind, box in dialog.boxes.items():
            box.setChecked(kind == "gpx")
        dialog.folder.setText(str(tmp_path))
        dialog.accept()
        return dialog.result()

    comparison, session = town_comparison(), Session()
    session.start(Project(points=comparison.problem.points, depot=comparison.problem.depot))
    monkeypatch.setattr(ExportDialog, "exec", export)
    monkeypatch.setattr(export_dialog, "ask", lambda *_, **__: None)
    export_plan(None, comparison, "rec", session)
    assert [trip[:3] for trip in session.project.history.sent] == [(DATE, 1, 1), (DATE, 1, 2), (DATE, 2, 1)]
    session.close()
