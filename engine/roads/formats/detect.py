"""Opening a road file of any format, which its content tells and not its name."""

import bz2
import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import BinaryIO
from xml.parsers.expat import ExpatError

from engine.base import limits
from engine.base.errors import InputError
from engine.base.files import check_readable
from engine.base.i18n import format_number, tr
from engine.base.progress import Progress
from engine.domain.road_data import RoadData
from engine.roads.formats.collector import Collector
from engine.roads.formats.overpass_json import read_overpass_json
from engine.roads.formats.xml_file import read_xml

_KML = re.compile(rb"<(\w+:)?(kml|Placemark)\b")
_GEOJSON = re.compile(rb'"(features|coordinates)"')
_CHUNK_BYTES = 1 << 20
_SIGNS_OF_DAMAGE = (
    ArithmeticError, AttributeError, EOFError, ExpatError, LookupError, OSError, RuntimeError, TypeError,
    ValueError, zlib.error,
)  # fmt: skip


def read_roads(path: Path, *, progress: Progress | None = None, crs: str = "") -> RoadData:
    """Read `.osm.pbf`, `.osm`, Overpass JSON or osmnx GraphML; the last three may be `.gz` or `.bz2`.

    A GIS file gives street centre lines. `crs` is their projection, where the file does not state it.
    """
    check_readable(path, limits.ROAD_FILE_BYTES)
    smaller = tr("Use an extract of your city alone.")
    again = tr("Download the roads again.")
    try:
        roads = _collect(path, crs, progress or Progress()).roads(path.name)
    except InputError as error:
        raise InputError(error.cause, error.remedy, path, error.row) from None
    except MemoryError:
        raise InputError(tr("There is not enough memory for this road file."), smaller, path) from None
    except RecursionError:
        cause = tr("The file is nested deeper than the limit of {limit} levels.", limit=limits.NESTING_DEPTH)
        raise InputError(cause, again, path) from None
    except _SIGNS_OF_DAMAGE as error:
        cause = tr("The road file is damaged or cut short ({reason}).", reason=str(error)[:120])
        raise InputError(cause, again, path) from error
    if roads is None:
        remedy = tr("Choose an OpenStreetMap extract that has the streets and their nodes.")
        raise InputError(tr("The file holds no road that a truck can drive."), remedy, path)
    return roads


def _collect(path: Path, crs: str, progress: Progress) -> Collector:
    collector = Collector()
    with path.open("rb") as file:
        chunks = _unpacked(file, path.stat().st_size, progress)
        first = next(chunks, b"")
        text = first.replace(b"\0", b"").lstrip(codecs.BOM_UTF8 + codecs.BOM_UTF16 + b" \t\r\n")  # UTF-16 too
        if b"OSMHeader" in first[:32]:
            from engine.roads.formats.pbf_file import read_pbf

            read_pbf(path, collector, progress)
        elif text.startswith(b"<") and not _KML.search(text[:5000]):
            read_xml(chain([first.lstrip()], chunks), collector)
        elif text.startswith((b"{", b"[")) and (b'"elements"' in text[:5000] or not _GEOJSON.search(text)):
            read_overpass_json(b"".join(chain([first], chunks)), collector)
        else:
            from engine.roads.formats.centre_lines import read_centre_lines

            if not text or not read_centre_lines(path, crs, collector, progress):
                remedy = tr("Choose an OpenStreetMap file, or a GIS file whose lines are the streets.")
                raise InputError(tr("This is not a road file."), remedy)
    return collector


def _unpacked(file: BinaryIO, size: int, progress: Progress) -> Iterator[bytes]:
    magic = file.read(3)
    file.seek(0)
    stream: BinaryIO | io.BufferedIOBase = file
    if magic.startswith((b"\x1f\x8b", b"BZh")):
        stream = bz2.BZ2File(file) if magic == b"BZh" else gzip.GzipFile(fileobj=file)
        _check_unpacked_size(stream, progress)
    while chunk := stream.read(_CHUNK_BYTES):
        progress.report(tr("Reading the roads"), file.tell() / size if size > 10 * _CHUNK_BYTES else None)
        progress.check()
        yield chunk


def _check_unpacked_size(stream: io.BufferedIOBase, progress: Progress) -> None:
    """Unpacking is far quicker than parsing, so a pass of its own refuses a huge file early."""
    while stream.read(_CHUNK_BYTES):
        progress.check()
        if stream.tell() > limits.UNPACKED_ARCHIVE_BYTES:
            most = format_number(limits.UNPACKED_ARCHIVE_BYTES / limits.MB)
            cause = tr("Unpacked, the road file is over the limit of {limit} MB.", limit=most)
            raise InputError(cause, tr("Use an extract of your city alone."))
    stream.seek(0)
