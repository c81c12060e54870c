"""Asking which file to open or to save."""

from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QFileDialog, QWidget

from engine.base.i18n import tr
from engine.tables.formats.detect import SUFFIXES, TABLE_SUFFIXES

PROJECTS = "*.coleta"
TABLES = " ".join(f"*{suffix}" for suffix in TABLE_SUFFIXES)
POINTS = " ".join(f"*{suffix}" for suffix in (*SUFFIXES, ".vrp", ".dat"))
ROADS = "*.pbf *.osm *.gz *.bz2 *.json *.graphml *.geojson *.shp *.gpkg *.kml *.kmz *.zip *.csv"
MATRICES = f"{TABLES} *.npy"


def file_to_open(parent: QWidget, title: str, patterns: str) -> Path | None:
    kinds = f"{tr('Files that Coleta reads')} ({patterns});;{tr('All files')} (*)"
    dialog = QFileDialog(parent, title, "", kinds)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _answer(dialog)


def project_to_save(parent: QWidget, name: str, folder: Path | None) -> Path | None:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    start = folder or (Path(documents) if Path(documents).is_dir() else Path.home())
    dialog = QFileDialog(parent, tr("Save the project"), str(start), f"{tr('Coleta projects')} ({PROJECTS})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix("coleta")
    dialog.selectFile("".join("-" if letter in '\\/:*?"<>|' else letter for letter in name) + ".coleta")
    return _answer(dialog)


def _answer(dialog: QFileDialog) -> Path | None:
    dialog.setOption(QFileDialog.Option.HideNameFilterDetails)
    chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return chosen
