"""VRPLIB instances, with coordinates or an explicit matrix.

The `vrplib` package drops node numbers and fails on a matrix whose lines wrap, so it is not used.
"""

import re
from pathlib import Path

import numpy as np

from engine.base import limits
from engine.base.arrays import Floats, Ints, matrix_type
from engine.base.errors import InputError
from engine.base.files import check_readable
from engine.base.i18n import tr
from engine.domain.distance_sources import GivenMatrix
from engine.domain.fleet import Fleet, Truck
from engine.domain.point import Point
from engine.domain.project import Project
from engine.tables.decoding import decode, tidy
from engine.tables.refusals import check_count, naming, shortened

_Lines = list[tuple[int, str]]
_KEYWORD = re.compile(r"([A-Za-z_]{3,})\s*(?::\s*(.*))?")
_BLOCK_ROWS = 256
_DRAWN_DEGREES = 0.1
_TRIANGLES = {
    "LOWER_ROW": (np.tril_indices, -1),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_ROW": (np.triu_indices, 1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
}


def read_vrplib(path: Path, *, rounded: bool = False) -> Project:
    """A project with Poisson amounts and no units. Limits on a route's length are ignored."""
    check_readable(path, limits.POINTS_FILE_BYTES)
    with naming(path):
        parts = _parts(decode(path.read_bytes())[0])
        nodes, demands = _by_node(parts, "DEMAND_SECTION", 1)
        check_count(len(nodes) - 1)
        if len(nodes) < 2 or (demands < 0).any() or _value(parts, "DIMENSION", len(nodes)) != len(nodes):
            raise _faulty("DEMAND_SECTION")
        depot = _depot_index(parts, nodes)
        order = np.array([depot, *(index for index in range(len(nodes)) if index != depot)])
        places = _places(parts, nodes)
        distances = _distances(parts, places, order, rounded)
        fleet = Fleet((Truck(_value(parts, "CAPACITY")),))
    drawn = _drawn(places, len(nodes)).tolist()
    points = [
        Point(nodes[index], "", drawn[index][1], drawn[index][0], mean, mean**0.5, distribution="poisson")
        for index, mean in zip(order.tolist(), demands[order, 0].tolist(), strict=True)
    ]
    name = _text(parts, "NAME") or path.stem
    return Project(
        name=name,
        points=tuple(points[1:]),
        depot=Point(points[0].id, lat=points[0].lat, lon=points[0].lon, type="depot"),
        unit="",
        roads=GivenMatrix(tuple(point.id for point in points), distances, name),
        fleet=fleet,
    )


def _parts(text: str) -> dict[str, _Lines]:
    """The numbered lines that belong to each keyword."""
    parts: dict[str, _Lines] = {}
    lines: _Lines = []
    for row, line in enumerate(map(tidy, text.splitlines()), 1):
        if line.upper() == "EOF":
            break
        if match := _KEYWORD.fullmatch(line):
            lines = parts[match[1].upper()] = [(row, match[2])] if match[2] else []
        elif line and not line.startswith("#"):
            lines.append((row, line))
    return parts


def _text(parts: dict[str, _Lines], key: str) -> str:
    return parts[key][0][1].strip('"') if parts.get(key) else ""


def _value(parts: dict[str, _Lines], key: str, default: float | None = None) -> float:
    if key not in parts and default is not None:
        return default
    return float(_numbers(parts, key)[0])


def _numbers(parts: dict[str, _Lines], key: str) -> Floats:
    if not parts.get(key):
        raise InputError(tr("The file has no {part}.", part=key), tr("Check that it is a VRPLIB file."))
    rows = []
    for row, line in parts[key]:
        try:
            values = np.array(line.split(), float)
        except ValueError:
            values = np.array([np.nan])
        if not values.size or not (np.abs(values) < 1e15).all():
            cause = tr("“{text}” is not a number.", text=shortened(line))
            raise InputError(cause, tr("Correct the value."), row=row)
        rows.append(values)
    return np.concatenate(rows)


def _by_node(parts: dict[str, _Lines], key: str, width: int) -> tuple[list[str], Floats]:
    """A section's node numbers in ascending order, and the values of each."""
    values = _numbers(parts, key)
    for row, line in parts[key]:
        if len(line.split()) != width + 1:
            raise _faulty(key, row)
    table = values.reshape(-1, width + 1)
    table = table[np.argsort(table[:, 0])]
    nodes = [str(int(node)) for node in table[:, 0]]
    if len(set(nodes)) < len(nodes):
        raise _faulty(key)
    return nodes, table[:, 1:]


def _depot_index(parts: dict[str, _Lines], nodes: list[str]) -> int:
    if "DEPOT_SECTION" not in parts:
        return 0
    depots = [str(int(node)) for node in _numbers(parts, "DEPOT_SECTION") if node >= 0]
    if len(depots) != 1 or depots[0] not in nodes:
        raise InputError(
            tr("DEPOT_SECTION must name exactly one node of the file."), tr("Correct the value.")
        )
    return nodes.index(depots[0])


def _places(parts: dict[str, _Lines], nodes: list[str]) -> Floats | None:
    for key in ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"):
        if key in parts:
            placed, places = _by_node(parts, key, 2)
            if placed != nodes:
                raise _faulty(key)
            return places
    return None


def _distances(parts: dict[str, _Lines], places: Floats | None, order: Ints, rounded: bool) -> Floats:
    size = len(order)
    kind = _text(parts, "EDGE_WEIGHT_TYPE").upper() or ("EXPLICIT" if places is None else "EUC_2D")
    if kind == "EXPLICIT":
        given = _explicit(parts, size)
    elif kind not in ("EUC_2D", "CEIL_2D", "FLOOR_2D"):
        raise _unsupported(kind, "EUC_2D, CEIL_2D, FLOOR_2D, EXPLICIT")
    elif places is None:
        raise _faulty("NODE_COORD_SECTION")
    distances = np.empty((size, size), matrix_type(size))
    for start in range(0, size, _BLOCK_ROWS):
        rows = order[start : start + _BLOCK_ROWS]
        if places is None or kind == "EXPLICIT":
            block = given[rows][:, order]
        else:
            x, y = places.T
            block = np.sqrt((x[rows, None] - x[order]) ** 2 + (y[rows, None] - y[order]) ** 2)
        if kind in ("CEIL_2D", "FLOOR_2D"):
            block = np.ceil(block) if kind == "CEIL_2D" else np.floor(block)
        distances[start : start + _BLOCK_ROWS] = np.floor(block + 0.5) if rounded else block
    np.fill_diagonal(distances, 0)
    return distances


def _explicit(parts: dict[str, _Lines], size: int) -> Floats:
    values = _numbers(parts, "EDGE_WEIGHT_SECTION")
    layout = _text(parts, "EDGE_WEIGHT_FORMAT").upper() or "FULL_MATRIX"
    if layout != "FULL_MATRIX" and layout not in _TRIANGLES:
        raise _unsupported(layout, ", ".join(["FULL_MATRIX", *_TRIANGLES]))
    cells = size * size if layout == "FULL_MATRIX" else size * (size + (1 if "DIAG" in layout else -1)) // 2
    if len(values) != cells or (values < 0).any():
        raise _faulty("EDGE_WEIGHT_SECTION")
    if layout == "FULL_MATRIX":
        return values.reshape(size, size)
    triangle, offset = _TRIANGLES[layout]
    given = np.zeros((size, size))
    given[triangle(size, offset)] = values
    return given + given.T


def _drawn(places: Floats | None, size: int) -> Floats:
    """Longitudes and latitudes near (0, 0), for drawing only; a ring when the file places nothing."""
    if places is None:
        angles = np.linspace(0, 2 * np.pi, size, endpoint=False)
        places = np.column_stack([np.cos(angles), np.sin(angles)])
    shifted = places - places.min(axis=0)
    return np.asarray(shifted * (_DRAWN_DEGREES / (shifted.max() or 1)))


def _faulty(key: str, row: int | None = None) -> InputError:
    cause = tr("{part} does not give valid values for every node, each once.", part=key)
    return InputError(cause, tr("Check it against DIMENSION."), row=row)


def _unsupported(name: str, known: str) -> InputError:
    cause = tr("Coleta does not read distances of the kind {name}.", name=shortened(name))
    return InputError(cause, tr("Use one of these: {names}.", names=known))
