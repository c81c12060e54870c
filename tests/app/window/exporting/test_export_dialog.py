from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrintDialog, QPrinter

from app.window.exporting import export_dialog, print_preview
from app.window.exporting.export_dialog import ExportDialog, export_plan
from app.window.exporting.print_preview import PrintPreview, preview_sheets, print_documents
from app.window.widgets import progress_dialog
from engine.base.progress import Progress
from engine.domain.settings import Rates
from engine.export.bundle import export_all
from tests.grid_town import benchmark_comparison, town_comparison, town_points
from tests.pdf_reading import pages_of


@pytest.fixture
def errors(monkeypatch):
    shown = []
    for module in (progress_dialog, export_dialog):
        monkeypatch.setattr(module, "show_error", lambda _, error: shown.append(str(error)))
    return shown


@pytest.fixture
def dialog(qtbot):
    widget = ExportDialog(None, town_comparison(name="../North: side"), "rec", Rates())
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
    export_plan(None, broken, "rec", Rates())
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


def test_printing_sends_every_page_or_the_range_asked_for(qtbot, monkeypatch, tmp_path):
    monkeypatch.setattr(print_preview, "_MOST_DPI", 40)
    paths = export_all(town_comparison(town_points(8)), "rec", tmp_path, kinds=["sheets"])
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


@pytest.mark.parametrize(("button", "trucks"), [("print_all", 2), ("print_one", 1)])
def test_printing_to_a_file_keeps_the_sheets_as_text(qtbot, monkeypatch, tmp_path, button, trucks):
    def drawn(path):
        return [page.extract_text() for page in pages_of(path.read_bytes())]

    def choose_file(dialog):
        dialog.printer().setOutputFileName(str(printed))
        return 1

    comparison, printed = town_comparison(), tmp_path / "printed.pdf"
    sheets = sorted(export_all(comparison, "rec", tmp_path, kinds=["sheets"]))[:trucks]
    monkeypatch.setattr(QPrintDialog, "exec", choose_file)
    monkeypatch.setattr(PrintPreview, "exec", lambda preview: getattr(preview, button).click())
    preview_sheets(None, comparison, "rec")
    assert drawn(printed) == [page for sheet in sheets for page in drawn(sheet)]
    assert printed.stat().st_size <= sum(sheet.stat().st_size for sheet in sheets)
