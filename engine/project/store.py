"""The `.coleta` file: a ZIP archive of one JSON document and the roads. See `docs/project-file.md`."""

import json
import zipfile
import zlib
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

import numpy as np

from engine.base import limits
from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.base.files import check_readable, replacing
from engine.base.i18n import format_number, tr
from engine.domain.distance_sources import GivenMatrix, StraightLines
from engine.domain.project import Project
from engine.domain.road_data import RoadData
from engine.project import schema
from engine.project.codec import FLAG, TEXT, BadValueError, one_of, read_at, record, require, tuple_of, whole
from engine.project.migrations import Document

SUFFIX = ".coleta"

_DOCUMENT, _ROADS, _MATRIX, _TIMES = "project.json", "roads.bin", "matrix.bin", "times.bin"
_CELLS = {"float32": "<f4", "float64": "<f8"}
_MATRIX_HEADER = record(
    dict,
    {"name": TEXT, "ids": tuple_of(TEXT), "size": whole(1, 2**31), "cell": one_of(*_CELLS), "timed": FLAG},
)
# What zipfile, zlib and json raise on bytes that are not theirs. A deep nest is a RuntimeError.
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError, OSError)

Roads = RoadData | GivenMatrix | StraightLines | None


def save_project(project: Project, path: Path) -> None:
    """Write the whole project, or leave the file as it was."""
    document = schema.document_from_project(project)
    try:
        schema.project_from_document(document)  # never replace a good file with one that will not open
    except BadValueError as error:
        cause = tr("The project cannot be saved: the value of {place} is not valid.", place=_place(error))
        raise InputError(cause, tr("Correct it and save again."), path) from None
    document["roads"] = _describe_roads(project.roads)
    text = json.dumps(document, ensure_ascii=False, separators=(",", ":")).encode(errors="replace")
    with replacing(path) as scratch, zipfile.ZipFile(scratch, "w") as archive:
        archive.writestr(zipfile.ZipInfo(_DOCUMENT), text, zipfile.ZIP_DEFLATED, 1)
        if isinstance(project.roads, RoadData):
            archive.writestr(zipfile.ZipInfo(_ROADS), project.roads.to_bytes())
        elif isinstance(project.roads, GivenMatrix):
            for name, table in ((_MATRIX, project.roads.distances), (_TIMES, project.roads.durations)):
                if table is not None:
                    with archive.open(zipfile.ZipInfo(name), "w") as member:
                        for row in table:
                            member.write(row.astype(_CELLS[document["roads"]["cell"]]).tobytes())


def load_project(path: Path) -> Project:
    """Read a project. The file is only ever read, whatever is wrong with it."""
    check_readable(path, limits.PROJECT_FILE_BYTES)
    remedy = tr("It was left as it is. Open a backup, or start again from the points file.")
    try:
        with zipfile.ZipFile(path) as archive:
            document = _read_document(archive)
            project = schema.project_from_document(document)
            return replace(project, roads=_read_roads(archive, document))
    except InputError as error:
        raise InputError(error.cause, error.remedy, path) from None
    except BadValueError as error:
        cause = tr("The project is damaged: the value of {place} is not valid.", place=_place(error))
        raise InputError(cause, remedy, path) from None
    except _UNREADABLE:
        raise InputError(tr("The file is damaged, or is not a Coleta project."), remedy, path) from None
    except MemoryError:
        cause = tr("There is not enough memory to open this project.")
        raise InputError(cause, tr("Close other programs and try again."), path) from None


def _place(error: BadValueError) -> str:
    return "/".join(str(key)[:40] for key in error.place)


def _describe_roads(roads: Roads) -> dict[str, Any]:
    if isinstance(roads, GivenMatrix):
        cell = "float32" if roads.distances.dtype == np.float32 else "float64"
        size = len(roads.distances)
        return {
            "kind": "matrix",
            "name": roads.name,
            "ids": list(roads.ids),
            "size": size,
            "cell": cell,
            "timed": roads.durations is not None,
        }
    return {"kind": "none" if roads is None else "straight" if isinstance(roads, StraightLines) else "osm"}


def _read_document(archive: zipfile.ZipFile) -> Document:
    document = json.loads(_read_member(archive, _DOCUMENT))
    require(isinstance(document, dict) and document.get("format") == "coleta", "format")
    if read_at("version", whole(1), document.get("version")) > schema.VERSION:
        cause = tr("This project was saved by a newer version of Coleta.")
        raise InputError(cause, tr("Update Coleta to open it. The file was left as it is."))
    return schema.migrated(document)


def _read_roads(archive: zipfile.ZipFile, document: Document) -> Roads:
    header = document.get("roads")
    kind = read_at("roads", record(dict, {"kind": one_of("none", "straight", "osm", "matrix")}), header)[
        "kind"
    ]
    if kind == "osm":
        return RoadData.from_bytes(_read_member(archive, _ROADS))
    if kind == "matrix":
        return _read_matrix(archive, **read_at("roads", _MATRIX_HEADER, header))
    return StraightLines() if kind == "straight" else None


def _read_matrix(
    archive: zipfile.ZipFile, name: str, ids: tuple[str, ...], size: int, cell: str, timed: bool
) -> GivenMatrix:
    require(len(set(ids)) == len(ids) and len(ids) in (0, size), "roads", "ids")
    times = _read_table(archive, _TIMES, size, cell) if timed else None
    return GivenMatrix(ids, _read_table(archive, _MATRIX, size, cell), name, times)


def _read_table(archive: zipfile.ZipFile, name: str, size: int, cell: str) -> Floats:
    cells = np.dtype(_CELLS[cell])
    require(archive.getinfo(name).file_size == size * size * cells.itemsize, "roads", "size")
    with _open_member(archive, name, limits.MATRIX_FILE_BYTES) as member:
        table = np.empty((size, size), cell)
        for row in table:
            row[:] = np.frombuffer(member.read(row.nbytes), cells, size)
            require((row >= 0).all(), name)
    return table


def _read_member(archive: zipfile.ZipFile, name: str) -> bytes:
    with _open_member(archive, name, limits.UNPACKED_ARCHIVE_BYTES) as member:
        # With a size, zipfile unpacks no more than that, whatever the packed stream holds.
        return member.read(archive.getinfo(name).file_size + 1)


def _open_member(archive: zipfile.ZipFile, name: str, most_bytes: int) -> IO[bytes]:
    info = archive.getinfo(name)
    require(info.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED), name)
    if info.file_size > most_bytes:
        limit = format_number(most_bytes / limits.MB)
        raise InputError(tr("Unpacked, {name} is over the limit of {limit} MB.", name=name, limit=limit))
    return archive.open(info)
