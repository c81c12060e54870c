"""What `--json` prints. `docs/command-line.md` promises these keys, so each is spelt out."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from engine.base.arrays import Floats
from engine.base.units import format_clock
from engine.domain.comparison import Comparison, Result
from engine.domain.plan import site_of, stop_nodes, trip_ways
from engine.domain.point import Point, Unserved
from engine.domain.problem import Problem
from engine.domain.project import Project
from engine.points.points_file import PointsFile

FORMAT = 1

Object = dict[str, Any]


def plan(project: Project, comparison: Comparison, key: str, warnings: Sequence[str]) -> Iterator[str]:
    """`unserved` at the top is that of the plan `key`."""
    problem = comparison.problem
    places = [*problem.points, *(left.point for left in problem.unreachable)]
    order = {point.id: index for index, point in enumerate(project.points)}
    placed = not problem.is_benchmark
    head = {
        "format": FORMAT,
        "unit": problem.unit or None,
        "distances_from": problem.travel.kind,
        "capacity": problem.capacity,
        "depot": _place(problem.depot, placed=placed),
        "depots": [_place(problem.places[site], placed=placed) for site in problem.sites],
        "points": [_point(point, placed=placed) for point in sorted(places, key=lambda p: order[p.id])],
        "unserved": _unserved([*problem.unreachable, *comparison.results[key].unserved]),
        "warnings": [*warnings, *comparison.warnings],
        "best": comparison.best,
        "verdict": comparison.verdict,
    }
    models = (
        f"{_text(name)}: {_text(_model(problem, result))}" for name, result in comparison.results.items()
    )
    return _with_long_member(head, "models", "{}", models)


def points(points_file: PointsFile, *, placed: bool) -> list[str]:
    content = {
        "format": FORMAT,
        "unit": points_file.unit or None,
        "depot": points_file.depot and _place(points_file.depot, placed=placed),
        "depots": [
            _place(site, placed=placed) for site in (points_file.depot, *points_file.other_sites) if site
        ],
        "garages": [_place(garage, placed=placed) for garage in points_file.garages],
        "points": [_point(point, placed=placed) for point in points_file.points],
        "unused_columns": list(points_file.unused),
        "warnings": list(points_file.warnings),
        "skipped": [{"row": row, "reason": reason} for row, reason in points_file.skipped],
    }
    return [_text(content), "\n"]


def matrix(
    ids: Sequence[str], distances: Floats, unserved: Iterable[Unserved], warnings: Sequence[str]
) -> Iterator[str]:
    head = {"format": FORMAT, "ids": list(ids), "unserved": _unserved(unserved), "warnings": list(warnings)}
    return _with_long_member(head, "distances", "[]", (_text(row.tolist()) for row in distances))


def _with_long_member(head: Object, key: str, brackets: str, items: Iterable[str]) -> Iterator[str]:
    """An object whose last member comes piece by piece, since it may not fit in memory as one text."""
    yield f"{_text(head)[:-1]}, {_text(key)}: {brackets[0]}"
    for index, item in enumerate(items):
        yield f", {item}" if index else item
    yield f"{brackets[1]}}}\n"


def _text(content: Any) -> str:
    """ASCII only, so that it is the same JSON in any terminal's encoding."""
    return json.dumps(content, allow_nan=False, default=np.generic.item)


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


def _place(point: Point, *, placed: bool) -> Object:
    lat, lon = (point.lat, point.lon) if placed else (None, None)
    return {"id": point.id, "name": point.name, "lat": lat, "lon": lon}


def _point(point: Point, *, placed: bool) -> Object:
    poisson = point.distribution == "poisson" and point.mean is not None
    sd = math.sqrt(point.mean or 0) if poisson else point.sd
    described = {**_place(point, placed=placed), "mean": point.mean, "sd": sd}
    if (street := point.street) and placed:
        described |= {"length": street.length, "geometry": street.geometry, "sector": street.sector}
    return described


def _unserved(unserved: Iterable[Unserved]) -> list[Object]:
    return [{"id": left.point.id, "reason": left.reason} for left in unserved]


def _model(problem: Problem, result: Result) -> Object:
    measures, risk = result.measures, result.time_risk
    figures = {
        "planned_distance": measures.planned_distance,
        "recourse_distance": measures.recourse_distance,
        "final_distance": measures.final_distance,
        "final_distance_p95": measures.final_distance_p95,
        "final_distance_se": measures.final_distance_se,
        "planned_routes": measures.planned_routes,
        "extra_routes": measures.extra_routes,
        "final_routes": measures.final_routes,
        "price_of_robustness": measures.price_of_robustness,
        "overflow_probability": measures.overflow_probability,
        "riskiest_route_probability": measures.riskiest_route_probability,
        "collecting_distance": measures.collecting_distance,
    }
    optional = {
        "objective": measures.objective,
        "unbalanced_distance": result.plan.unbalanced_distance,
        "unfamiliar_distance": result.plan.unfamiliar_distance,
        "cost": measures.cost,
        "moved_stops": measures.moved_stops,
    }
    figures |= {name: value for name, value in optional.items() if value is not None}
    if risk:
        figures["hours_worked"] = risk.hours_worked
        figures["overtime_probability"] = risk.overtime_probability
        figures["closed_probability"] = risk.closed_probability
        figures["riskiest_truck_probability"] = risk.riskiest_truck_probability
    model: Object = {name: _finite(value) for name, value in figures.items()}
    if result.plan.planning_amounts:
        model["planning_amounts"] = dict(result.plan.planning_amounts)
    lists = {"unserved": _unserved([*problem.unreachable, *result.unserved]), "faults": list(result.faults)}
    return {**model, **lists, "routes": list(_routes(problem, result))}


def _routes(problem: Problem, result: Result) -> Iterator[Object]:
    trips = trip_ways(problem, result.plan.routes)
    for index, route in enumerate(result.plan.routes):
        trip: Object = {"truck": route.truck, "stops": route.stops, "distance": result.routes[index].distance}
        trip["unloads_at"] = problem.places[site_of(problem, route)].id
        streets = (problem.places[node].street for node in stop_nodes(problem, route))
        trip["reversed"] = [
            bool(street and turned) for street, turned in zip(streets, route.turned, strict=True)
        ]
        if not problem.is_benchmark:
            trip["geometry"] = _geometry(problem, trips[index])
        if result.times:
            times = result.times[index]
            trip["start"] = format_clock(times.start)
            trip["arrivals"] = [format_clock(arrival) for arrival in times.arrivals]
            trip["end"] = format_clock(times.end)
        yield trip


def _geometry(problem: Problem, ways: Sequence[int]) -> Any:
    """Each leg, then the street that it leads to. The spot where two lines meet is given once."""
    lines = []
    for leg, way in zip(problem.travel.legs(ways), ways[1:], strict=True):
        lines.append(leg.line)
        if (street := problem.place(way).street) and street.driven:
            lines.append(np.array(street.geometry if way == problem.node_at(way) else street.geometry[::-1]))
    return np.concatenate([lines[0], *(line[1:] for line in lines[1:])]).tolist()
