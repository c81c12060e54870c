"""Shapefiles and GeoPackages."""

import codecs
import io
import re
import warnings
import zipfile
from pathlib import Path

from engine.base import limits
from engine.base.errors import InputError
from engine.base.files import check_readable
from engine.base.i18n import tr
from engine.tables.decoding import decode, unknown_format
from engine.tables.grid import GEOMETRY, Grid, check_cells, grid_from_records

SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg", ".cst")
# pyogrio parses a path as a URL, and cannot encode a name that is not valid Unicode.
_MISREAD_IN_A_PATH = re.compile("[!#?;\ud800-\udfff]")


def grids_from_layers(path: Path, encoding: str = "") -> list[Grid]:
    import pyogrio
    from pyogrio.errors import DataLayerError, DataSourceError
    from shapely.errors import ShapelyError

    if path.suffix.lower() == ".shp":
        encoding = _shapefile_encoding(path, encoding)
    # GDAL takes paths as UTF-8 on Windows too, unless a GIS program has left the contrary in the environment.
    pyogrio.set_gdal_config_options({"GDAL_FILENAME_IS_UTF8": "YES"})
    source = _in_memory(path) if _MISREAD_IN_A_PATH.search(str(path)) else path
    try:
        with warnings.catch_warnings(action="ignore"):
            return [_layer(source, str(name), encoding) for name, _ in pyogrio.list_layers(source)]
    except (DataLayerError, DataSourceError, ShapelyError, ValueError, LookupError, NotImplementedError):
        raise unknown_format() from None
    except UnboundLocalError:  # How pyogrio fails on a coordinate system whose text is not UTF-8.
        raise unknown_format() from None


def sibling(path: Path, suffix: str) -> Path | None:
    """Another part of a shapefile."""
    return next((part for part in map(path.with_suffix, (suffix, suffix.upper())) if part.is_file()), None)


def _in_memory(path: Path) -> bytes:
    if path.suffix.lower() != ".shp":
        return path.read_bytes()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", strict_timestamps=False) as archive:
        for suffix in SHAPEFILE_PARTS:
            if part := sibling(path, suffix):
                check_readable(part, limits.POINTS_FILE_BYTES)
                archive.write(part, f"layer{suffix}")
    return packed.getvalue()


def _layer(path: Path | bytes, name: str, encoding: str) -> Grid:
    import pyogrio.raw
    import shapely

    about = pyogrio.read_info(path, layer=name, encoding=encoding or None)
    check_cells(about["features"] * (len(about["fields"]) + 3))
    meta, _, shapes, fields = pyogrio.raw.read(
        path, layer=name, encoding=encoding or None, force_2d=True, datetime_as_string=True
    )
    columns = {str(field): values.tolist() for field, values in zip(meta["fields"], fields, strict=True)}
    if shapes is not None:
        shapes = shapely.from_wkb(shapes, on_invalid="ignore")
        columns[GEOMETRY] = shapely.to_wkt(shapes, rounding_precision=-1).tolist()
    rows = zip(*columns.values(), strict=True)
    crs = meta["crs"] or ""
    return grid_from_records(
        [dict(zip(columns, row, strict=True)) for row in rows],
        name=name,
        crs="" if "undefined" in crs.lower() else crs,
    )


def _shapefile_encoding(path: Path, chosen: str) -> str:
    """The encoding that the planner or a side file names, else the one that the table's bytes suggest."""
    table = sibling(path, ".dbf")
    if not table or not sibling(path, ".shx"):
        cause = tr("A shapefile needs its .shx and .dbf files beside it.")
        raise InputError(cause, tr("Copy them to the same folder, or open a ZIP of them all."))
    check_readable(table, limits.POINTS_FILE_BYTES)
    if chosen:
        return decode(b"", chosen)[1]
    if side := sibling(path, ".cpg") or sibling(path, ".cst"):
        check_readable(side, limits.MB)
        try:
            return codecs.lookup(side.read_text("ascii").strip().removeprefix("ANSI ")).name
        except (LookupError, ValueError):
            pass
    data = table.read_bytes()
    return decode(data[int.from_bytes(data[8:10], "little") :].replace(b"\x00", b" "))[1]
