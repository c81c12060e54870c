"""CARPLIB instances: a graph, some of whose edges must be served."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from engine.base import limits
from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.base.files import check_readable
from engine.base.i18n import format_number, tr
from engine.domain.distance_sources import GivenMatrix
from engine.domain.fleet import Fleet, Truck
from engine.domain.point import Point
from engine.domain.project import Project
from engine.domain.street import Street
from engine.tables.decoding import decode, tidy
from engine.tables.refusals import naming, shortened

_DEPOT_ID = "0"
_DRAWN_DEGREES = 0.1
_NUMBER = r"\d{1,15}(?:\.\d{0,15})?"
_KEYWORD = re.compile(r"([A-Z_]{3,}) ?:(.*)", re.I)
_EDGE = re.compile(
    rf"\( ?(\d{{1,9}}) ?, ?(\d{{1,9}}) ?\) ?coste ({_NUMBER})(?: demanda ({_NUMBER}))?", re.I | re.A
)
_LISTS = {"LISTA_ARISTAS_REQ": "ARISTAS_REQ", "LISTA_ARISTAS_NOREQ": "ARISTAS_NOREQ"}


class _Edge(NamedTuple):
    row: int
    start: int
    end: int
    cost: float
    demand: float


def is_carplib(path: Path) -> bool:
    """Cities save plain tables as `.dat` too, so the content decides."""
    if path.suffix.lower() != ".dat":
        return False
    try:
        with path.open("rb") as file:
            return b"ARISTAS_REQ" in file.read(10_000).replace(b"\0", b"").upper()
    except OSError:
        return False


def read_carplib(path: Path) -> Project:
    """A project with Poisson amounts and no units. The number of vehicles and the bounds are ignored."""
    check_readable(path, limits.POINTS_FILE_BYTES)
    with naming(path):
        values, edges = _parts(decode(path.read_bytes())[0])
        for key, count in _LISTS.items():
            if count in values and _number(values, count) != len(edges[key]):
                cause = tr("{part} lists {count} edges.", part=key, count=format_number(len(edges[key])))
                raise InputError(cause, tr("Check it against {part}.", part=count), row=values[count][0])
        required, others = edges.values()
        if not required:
            raise _missing("LISTA_ARISTAS_REQ")
        depot = int(_number(values, "DEPOSITO"))
        nodes = list(dict.fromkeys([depot, *(node for edge in required + others for node in edge[1:3])]))
        if len(nodes) > limits.CARP_NODES or len(required) > limits.STREETS_TOGETHER:
            cause = tr(
                "The instance is over the limit of {nodes} nodes or {edges} required edges.",
                nodes=format_number(limits.CARP_NODES),
                edges=format_number(limits.STREETS_TOGETHER),
            )
            raise InputError(cause, tr("Keep only the part that you need."))
        ends = list(dict.fromkeys([depot, *(node for edge in required for node in edge[1:3])]))
        distances = _shortest_paths(nodes, required + others, len(ends))
        index = {node: row for row, node in enumerate(ends)}
        for edge in required:
            if not np.isfinite(distances[0, index[edge.start]]):
                cause = tr("No path leads from the depot to this edge.")
                raise InputError(cause, tr("Check the lists of edges, and DEPOSITO."), row=edge.row)
        fleet = Fleet((Truck(_number(values, "CAPACIDAD")),))
    ids = (_DEPOT_ID, *(f"v{node}" for node in ends[1:]))
    drawn = _drawn(distances)
    points = []
    for place, edge in enumerate(required, 1):
        start, end = index[edge.start], index[edge.end]
        lon, lat = drawn[[start, end]].mean(axis=0).tolist()
        street = Street(edge.cost, ends=(ids[start], ids[end]))
        mean, sd = edge.demand, edge.demand**0.5
        points.append(Point(str(place), "", lat, lon, mean, sd, distribution="poisson", street=street))
    name = values.get("NOMBRE", (0, ""))[1] or path.stem
    return Project(
        name=name,
        points=tuple(points),
        depot=Point(_DEPOT_ID, lat=float(drawn[0, 1]), lon=float(drawn[0, 0]), type="depot"),
        unit="",
        roads=GivenMatrix(ids, distances, name),
        fleet=fleet,
    )


def _parts(text: str) -> tuple[dict[str, tuple[int, str]], dict[str, list[_Edge]]]:
    """Each keyword's row and value, and the two lists of edges."""
    values: dict[str, tuple[int, str]] = {}
    edges: dict[str, list[_Edge]] = {key: [] for key in _LISTS}
    key = ""
    for row, line in enumerate(map(tidy, text.splitlines()), 1):
        if keyword := _KEYWORD.fullmatch(line):
            key = keyword[1].upper()
            values[key] = row, keyword[2].strip()
        elif key in edges and line:
            edge = _EDGE.fullmatch(line)
            if not edge or (key == "LISTA_ARISTAS_REQ" and not edge[4]):
                remedy = tr("Write it like this: {example}.", example="( 1, 2) coste 32 demanda 14")
                raise InputError(tr("“{text}” cannot be read.", text=shortened(line)), remedy, row=row)
            edges[key].append(_Edge(row, int(edge[1]), int(edge[2]), float(edge[3]), float(edge[4] or 0)))
    return values, edges


def _number(values: dict[str, tuple[int, str]], key: str) -> float:
    if key not in values:
        raise _missing(key)
    row, text = values[key]
    if not re.fullmatch(_NUMBER, text, re.A):
        cause = tr("“{text}” is not a number.", text=shortened(text))
        raise InputError(cause, tr("Correct the value."), row=row)
    return float(text)


def _missing(key: str) -> InputError:
    return InputError(tr("The file has no {part}.", part=key), tr("Check that it is a CARPLIB file."))


def _shortest_paths(nodes: list[int], edges: list[_Edge], count: int) -> Floats:
    """Between the first `count` nodes."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    index = {node: row for row, node in enumerate(nodes)}
    # Of edges with the same ends the cheapest comes last, and stays.
    costs = {(index[e.start], index[e.end]): e.cost for e in sorted(edges, key=lambda edge: -edge.cost)}
    starts, ends = np.array(list(costs), np.int32).T
    graph = csr_array((list(costs.values()), (starts, ends)), shape=(len(nodes),) * 2)
    return np.ascontiguousarray(dijkstra(graph, directed=False, indices=np.arange(count))[:, :count])


def _drawn(distances: Floats) -> Floats:
    """Longitudes and latitudes near (0, 0), for drawing only: classical scaling from some of the nodes."""
    squares = distances[:, :: len(distances) // 50 + 1] ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    axes, sizes, _ = np.linalg.svd(centred, full_matrices=False)
    places = np.pad(axes * np.sqrt(sizes), ((0, 0), (0, 1)))[:, :2]
    places -= places.min(axis=0)
    return np.asarray(places * (_DRAWN_DEGREES / (places.max() or 1)))
