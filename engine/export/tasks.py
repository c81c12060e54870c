"""From a trip's stops and legs to what a crew is told: by halt and by street, not by bin and by block."""

from itertools import pairwise

import numpy as np

from engine.base.arrays import Floats
from engine.base.geometry import flat_scale, heading
from engine.domain.travel import Leg, Turn
from engine.export.backdrop import Backdrop
from engine.export.plain_text import plain
from engine.export.trip import Move, Stop, Task

_NO_DRIVE = 3.0
"""Metres below which a leg only joins two lines that should meet."""
_SIGHT = 10.0
"""The metres on each side of a corner by which its angle is judged."""
_STRAIGHT_DEGREES, _CORNER_DEGREES, _BACK_DEGREES = 35, 60, 172
_AT_A_JUNCTION, _NEAR_A_JUNCTION = 4.0, 120.0


def tasks_of(stops: list[Stop], legs: list[Leg], backdrop: Backdrop) -> list[Task]:
    """`legs[k]` leads to `stops[k]`."""
    starts = [k for k in range(len(stops)) if not k or not _goes_on(stops[k - 1], legs[k], stops[k])]
    tasks: list[Task] = []
    last: Move | None = None
    for start, end in pairwise([*starts, len(stops)]):
        number = tasks[-1].numbers[-1] + 1 if tasks else 1
        approach = drive_along(legs[start])
        last = approach[-1] if approach else last
        if stops[start].line is None:
            tasks.append(_halt(number, stops[start:end], approach, last, backdrop))
        else:
            tasks.append(_street(number, stops[start:end], approach, last, backdrop))
            last = last if stops[start].walked else tasks[-1].work
    return tasks


def drive_along(leg: Leg) -> list[Move]:
    """A move for each step, with its part of the line."""
    run = _run(leg.line)
    if run[-1] < _NO_DRIVE:
        return []
    if not leg.steps:
        return [Move("drive", None, "", float(run[-1]), leg.line)]
    cuts = np.cumsum([0, *(step.length for step in leg.steps)])
    # Steps end at junctions, which are vertices of the line.
    vertices = np.abs(run[:, None] - cuts * run[-1] / max(cuts[-1], 1e-9)).argmin(axis=0)
    moves = [
        Move("drive", step.turn, plain(step.street, 120), step.length, leg.line[[*range(first, last), last]])
        for step, (first, last) in zip(leg.steps, pairwise(vertices), strict=True)
    ]
    moves = [move if len(move.line) > 1 else move._replace(line=move.line[[0, 0]]) for move in moves]
    return [moves[0]._replace(turn="u-turn"), *moves[1:]] if leg.u_turn else moves


def _goes_on(before: Stop, leg: Leg, stop: Stop) -> bool:
    """Whether a stop belongs to the task of the one before."""
    if before.after_break != stop.after_break:
        return False
    if before.line is None or stop.line is None:
        return before.halt == stop.halt
    if before.walked or stop.walked or before.point.name != stop.point.name or stop.part[1] > 1:
        return False
    sharpest = _CORNER_DEGREES if stop.point.name else _STRAIGHT_DEGREES
    return bool(_run(leg.line)[-1] < _NO_DRIVE and abs(_angle(before.line, stop.line)) < sharpest)


def _halt(
    number: int, stops: list[Stop], approach: list[Move], last: Move | None, backdrop: Backdrop
) -> Task:
    road, near = last.street if last else "", ""
    if not all(stop.point.address for stop in stops):
        near = backdrop.cross_street(stops[0].spot, road, _NEAR_A_JUNCTION)
    return Task(number, stops, approach, None, road, near)


def _street(
    number: int, stops: list[Stop], approach: list[Move], last: Move | None, backdrop: Backdrop
) -> Task:
    line = np.vstack([stop.line for stop in stops if stop.line is not None])
    name, walked = plain(stops[0].point.name, 120), stops[0].walked
    length = sum(stop.point.street.length for stop in stops if stop.point.street)
    turn = _turn(_angle(last.line, line)) if last and last.turn else None
    work = Move(
        "walk" if walked else "collect", turn or (None if approach else "straight"), name, length, line
    )
    if walked:
        return Task(number, stops, approach, work, name)
    unmarked = bool(approach) and (turn is None or (turn == "straight" and approach[-1].street == name))
    since = backdrop.cross_street(line[0], name, _AT_A_JUNCTION) if unmarked else ""
    until = None if backdrop.is_dead_end(line[-1]) else backdrop.cross_street(line[-1], name, _AT_A_JUNCTION)
    return Task(number, stops, approach, work, name, since, until)


def _run(line: Floats) -> Floats:
    """The metres from a line's start to each of its vertices."""
    steps = np.diff(line, axis=0) * flat_scale(float(line[0, 1]))
    return np.concatenate([[0], np.hypot(*steps.T).cumsum()])


def _angle(before: Floats, after: Floats) -> float:
    """Degrees to the right, from the end of one line to the start of another."""
    back, ahead = (
        heading(line[:1], np.array([[np.interp(_SIGHT, _run(line), axis) for axis in line.T]]))[0]
        for line in (before[::-1], after)
    )
    return float(ahead - back) % 360 - 180


def _turn(angle: float) -> Turn:
    if abs(angle) > _BACK_DEGREES:
        return "u-turn"
    return "straight" if abs(angle) < _STRAIGHT_DEGREES else "right" if angle > 0 else "left"
