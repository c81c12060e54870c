"""A path as a driver is told it: turn, street, length."""

from typing import NamedTuple

from engine.domain.road_data import RoadData
from engine.domain.travel import Step, Turn
from engine.roads.truck.edges import Edges

_STRAIGHT_DEGREES = 35
_CORNER_DEGREES = 60
"""A corner this sharp gets a step of its own even where the street keeps its name."""


class Piece(NamedTuple):
    """The part of an edge that is driven, in metres along it."""

    edge: int
    start: float
    end: float


def is_u_turn(before: Piece, after: Piece) -> bool:
    return after.edge == before.edge ^ 1


def steps_along(
    roads: RoadData, edges: Edges, pieces: list[Piece], arrival: Piece | None
) -> tuple[Step, ...]:
    """`arrival` is how the truck came to where the pieces begin, if that is known."""
    steps: list[Step] = []
    for before, piece in zip([arrival, *pieces], pieces, strict=False):
        street, length = roads.street_name(edges.way[piece.edge]), piece.end - piece.start
        angle = _angle(edges, before, piece) if before else 0.0
        if steps and street == steps[-1].street and abs(angle) < _CORNER_DEGREES:
            steps[-1] = Step(steps[-1].turn, street, steps[-1].length + length)
        else:
            steps.append(
                Step("u-turn" if before and is_u_turn(before, piece) else _turn(angle), street, length)
            )
    return tuple(steps)


def _angle(edges: Edges, before: Piece, after: Piece) -> float:
    """Degrees to the right."""
    if is_u_turn(before, after):
        return 180.0
    if before.edge == after.edge:
        return 0.0
    return float(edges.heading_out[after.edge] - edges.heading_in[before.edge] + 180) % 360 - 180


def _turn(angle: float) -> Turn:
    return "straight" if abs(angle) < _STRAIGHT_DEGREES else "right" if angle > 0 else "left"
