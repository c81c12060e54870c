"""Asking which file to open or to save."""

from pathlib import Path

from PySide6.QtCore import QFileInfo, QStandardPaths
from PySide6.QtWidgets import QFileDialog, QWidget

from app.system import preferences
from engine.base.i18n import tr
from engine.tables.formats.detect import SUFFIXES, TABLE_SUFFIXES

PROJECTS = "*.coleta"
TABLES = " ".join(f"*{suffix}" for suffix in TABLE_SUFFIXES)
POINTS = " ".join(f"*{suffix}" for suffix in (*SUFFIXES, ".vrp", ".dat"))
ROADS = "*.pbf *.osm *.gz *.bz2 *.json *.graphml *.geojson *.shp *.gpkg *.kml *.kmz *.zip *.csv"
MATRICES = f"{TABLES} *.npy"


def file_to_open(parent: QWidget, title: str, patterns: str) -> Path | None:
    kinds = f"{tr('Files that Coleta reads')} ({patterns});;{tr('All files')} (*)"
    dialog = QFileDialog(parent, title, str(_last_folder()), kinds)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    if chosen := _answer(dialog):
        preferences.remember("folder", str(chosen.parent))
    return chosen


def project_to_save(parent: QWidget, name: str, folder: Path | None) -> Path | None:
    start = folder or _documents()
    dialog = QFileDialog(parent, tr("Save the project"), str(start), f"{tr('Coleta projects')} ({PROJECTS})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix("coleta")
    dialog.selectFile("".join("-" if letter in '\\/:*?"<>|' else letter for letter in name) + ".coleta")
    return _answer(dialog)


def _last_folder() -> Path:
    """That of the file last opened, where the next one usually lies."""
    name = preferences.remembered("folder")
    return Path(name) if isinstance(name, str) and QFileInfo(name).isDir() else _documents()


def _documents() -> Path:
    documents = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))
    return documents if documents.is_dir() else Path.home()


def _answer(dialog: QFileDialog) -> Path | None:
    dialog.setOption(QFileDialog.Option.HideNameFilterDetails)
    chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return chosen
