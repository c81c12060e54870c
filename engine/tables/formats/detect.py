"""Tells a file's format from its content, since names mislead, and reads its grids."""

import gzip
import io
import lzma
import re
import tempfile
import zipfile
import zlib
from dataclasses import replace
from itertools import islice
from pathlib import Path, PurePosixPath

from engine.base import limits
from engine.base.errors import InputError
from engine.base.files import check_readable
from engine.base.i18n import format_number, tr
from engine.tables.decoding import decode, unknown_format
from engine.tables.formats.delimited import grid_from_text, html_rows
from engine.tables.formats.geojson import grid_from_json
from engine.tables.formats.gis_layers import SHAPEFILE_PARTS, grids_from_layers, sibling
from engine.tables.formats.kml import grid_from_kml
from engine.tables.formats.spreadsheet import check_extent, grids_from_workbook, locked_file
from engine.tables.grid import Grid, check_cells, rows_from, text_cells

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
TABLE_SUFFIXES = (*_TEXT_SUFFIXES, ".xlsx", ".xlsm", ".xls", ".ods")
GIS_SUFFIXES = (".geojson", ".json", ".shp", ".gpkg", ".kml", ".kmz")
SUFFIXES = (*TABLE_SUFFIXES, *GIS_SUFFIXES, ".zip")

_LAYER_MARKS = (b"\x00\x00\x27\x0a", b"SQLite format 3\x00")
_JSON_START = re.compile(r'\{\s*["}]|\[\s*[\[{\]]')
_UNPACKING_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError)


def read_grids(source: Path | str, *, encoding: str = "", most: int = limits.POINTS_FILE_BYTES) -> list[Grid]:
    """Every sheet or layer of a file, or of pasted text, that has cells."""
    if isinstance(source, str):
        _check_unpacked(len(source), most)
        grids = _from_text(source.encode("utf-8", "replace"), "utf-8")
    else:
        if source.suffix.lower() in SHAPEFILE_PARTS:
            source = sibling(source, ".shp") or source
        check_readable(source, most)
        grids = _from_file(source, encoding, most)
    if not (grids := [grid for grid in grids if grid.rows]):
        raise InputError(tr("There is no table in the file."), tr("Check that it is the right file."))
    return grids


def read_start(path: Path, lines: int, *, encoding: str = "") -> list[Grid]:
    """The first lines of a table in text, if it is longer than that and they can be read by themselves."""
    if path.suffix.lower() not in _TEXT_SUFFIXES:
        return []
    check_readable(path, limits.POINTS_FILE_BYTES)
    try:
        with path.open("rb") as file:
            start = b"".join(islice(file, lines))
            return [grid for grid in _from_text(start, encoding) if grid.rows] if file.read(1) else []
    except (InputError, OSError):
        return []


def _from_file(path: Path, encoding: str, most: int, *, packed: bool = False) -> list[Grid]:
    data = path.read_bytes()
    if data.startswith(_LAYER_MARKS):
        return grids_from_layers(path, encoding)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return grids_from_workbook(data)
    try:
        if data.startswith(b"PK\x03\x04"):
            return _from_archive(data, encoding, most, packed)
        if data.startswith(b"\x1f\x8b"):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(most + 1)
            _check_unpacked(len(data), most)
    except (*_UNPACKING_ERRORS, NotImplementedError):
        raise unknown_format() from None
    return _from_text(data, encoding)


def _from_text(data: bytes, encoding: str) -> list[Grid]:
    text, encoding = decode(data, encoding)
    if text.startswith("```"):
        text = "\n" + text.partition("\n")[2].rstrip().removesuffix("```")
    start = text[:5000].lstrip().lower()
    if _JSON_START.match(start):
        return [grid_from_json(text)]
    if start.startswith("<") and re.search(r"<(\w+:)?(kml|placemark)\b", start):
        return [grid_from_kml(text)]
    if start.startswith("<") and re.search(r"<(html|table|\?xml)\b", start):
        check_cells(2 * text.count("<"))
        return [Grid(rows_from(map(text_cells, html_rows(text))))]
    if start.startswith("%pdf"):
        raise unknown_format()
    return [grid_from_text(text, encoding=encoding)]


def _from_archive(data: bytes, encoding: str, most: int, packed: bool) -> list[Grid]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if len(members) > limits.ARCHIVE_MEMBERS:
            limit = format_number(limits.ARCHIVE_MEMBERS)
            cause = tr("The archive holds more than the limit of {limit} files.", limit=limit)
            raise InputError(cause, tr("Keep only the part that you need."))
        if any(member.flag_bits & 1 for member in members):
            raise locked_file()
        _check_unpacked(sum(member.file_size for member in members), limits.UNPACKED_ARCHIVE_BYTES)
        if {"[Content_Types].xml", "content.xml"} & set(archive.namelist()):
            check_extent(archive)
            return grids_from_workbook(data)
        if packed:
            raise InputError(tr("The archive holds another archive."), tr("Unpack it first."))
        return _from_members(archive, encoding, most)


def _from_members(archive: zipfile.ZipFile, encoding: str, most: int) -> list[Grid]:
    wanted = {
        member: name
        for member in archive.infolist()
        if (name := PurePosixPath(member.filename)).suffix.lower() in (*SUFFIXES, *SHAPEFILE_PARTS)
        and not name.name.startswith(".")
    }
    _check_unpacked(sum(member.file_size for member in wanted), most)
    stems = list(dict.fromkeys(name.with_suffix("") for name in wanted.values()))
    grids: list[Grid] = []
    errors = []
    with tempfile.TemporaryDirectory() as folder:
        # Members get names of our own, so that none can land outside the folder.
        paths = {}
        for member, name in wanted.items():
            path = paths[name] = Path(folder, f"{stems.index(name.with_suffix(''))}{name.suffix.lower()}")
            path.write_bytes(archive.read(member))
        for name, path in paths.items():
            try:
                found = _from_file(path, encoding, most, packed=True) if path.suffix in SUFFIXES else []
            except InputError as error:
                errors.append(error)
                continue
            grids += [replace(g, name=f"{name}: {g.name}" if found[1:] else str(name)) for g in found]
            check_cells(sum(len(grid.rows) * len(grid.rows[0].cells) for grid in grids if grid.rows))
    if errors and not grids:
        raise errors[0]
    return grids


def _check_unpacked(size: int, most: int) -> None:
    if size > most:
        cause = tr("The content is over the limit of {limit} MB.", limit=format_number(most / limits.MB))
        raise InputError(cause, tr("Keep only the part that you need."))
