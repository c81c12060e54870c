"""A printed map. It is drawn as lines, not pixels, and reads the same in black and white."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from engine.base.arrays import Floats, Ints
from engine.base.i18n import tr
from engine.base.units import format_distance
from engine.export.itinerary import Itinerary
from engine.export.pdf.document import BOLD, INK, MUTED, RULE, write
from engine.export.pdf.lanes import lanes, length_along, points_along
from engine.export.pdf.map_labels import BADGE_SIZE, FOOT, STREET_SIZE, Badge, Labels
from engine.export.pdf.map_view import View
from engine.export.trip import Move
from engine.export.wording import credit

_MOST_STREETS = 25_000
_ARROW_SPACING = 44
_WHITE = "#ffffff"


@dataclass(frozen=True, eq=False)
class Stroke:
    """A line on paper, in points, and dots beside it."""

    line: Floats
    colour: str
    width: float
    dots: Floats | None = None
    dashes: tuple[float, ...] = ()
    edged: bool = False
    """In black and white, a pale colour needs a dark edge to stand out from the streets."""
    arrow: float = 0.0
    """The length of its arrows."""


def outline(view: View, line: Floats, colour: str, width: float, *, dashed: bool = False) -> Stroke:
    """A plain line of (lon, lat)."""
    return Stroke(view.project(line), colour, width, dashes=(3, 3) if dashed else ())


def course(view: View, moves: Sequence[Move], colour: str, stops: Floats, *, streets: bool) -> list[Stroke]:
    """A stroke for each move, for a driver to follow, and then one for the dots of the stops."""
    near = min(1.0, 4 / view.metres_in_a_point)
    looks = {
        "collect": Stroke(stops, colour, 0.6 + 1.4 * near, edged=True, arrow=4 + 4.5 * near),
        "drive": Stroke(stops, INK, 0.55, arrow=5)
        if streets
        else Stroke(stops, colour, 1.3, edged=True, arrow=7.5),
        "walk": Stroke(stops, INK, 1.7, dashes=(0.01, 3)),
    }
    gaps = {"collect": 1.8 * near, "drive": (4.6 if streets else 1.3) * near}
    driven = [move for move in moves if move.kind != "walk"]
    moved = iter(lanes([view.project(move.line) for move in driven], [gaps[move.kind] for move in driven]))
    lines = [view.project(move.line) if move.kind == "walk" else next(moved) for move in moves]
    strokes = [replace(looks[move.kind], line=line) for move, line in zip(moves, lines, strict=True)]
    return [*strokes, Stroke(stops[:0], INK, 1.8, view.project(stops))]


class Map(Flowable):  # type: ignore[misc]
    def __init__(self, itinerary: Itinerary, view: View, strokes: Sequence[Stroke], labels: Labels) -> None:
        super().__init__()
        self.view, self.labels = view, labels
        self.width, self.height = view.size.tolist()
        self._itinerary, self._strokes = itinerary, strokes

    def draw(self) -> None:
        canvas = self.canv
        canvas.saveState()
        frame = canvas.beginPath()
        frame.rect(0, FOOT, self.width, self.height - FOOT)
        canvas.clipPath(frame, stroke=0)
        canvas.setLineJoin(1)
        canvas.setLineCap(1)
        self._draw_streets()
        self._draw_lines()
        self._draw_arrows()
        for stroke in self._strokes:
            self._draw_dots(stroke)
        self._draw_labels()
        canvas.restoreState()
        self._draw_frame()

    def _draw_streets(self) -> None:
        view = self.view
        tolerance = 0.4 / view.scale[1]
        vertices, owners = self._itinerary.backdrop.within(
            *view.corners, tolerance=tolerance, most=_MOST_STREETS
        )
        self.canv.setStrokeColor("#c4cacf")
        self.canv.setLineWidth(min(max(5 / view.metres_in_a_point, 0.35), 2.5))
        _trace(self.canv, view.project(vertices), owners)

    def _draw_lines(self) -> None:
        """Edges go under every line, so that strokes of one route join without a seam."""
        looks: dict[tuple[bool, str, float, tuple[float, ...]], list[shapely.LineString]] = {}
        for stroke in self._strokes:
            if len(stroke.line) > 1:
                line = shapely.LineString(stroke.line)
                looks.setdefault((True, stroke.colour, stroke.width, stroke.dashes), []).append(line)
                if stroke.edged:
                    looks.setdefault((False, INK, stroke.width + 0.7, ()), []).append(line)
        for (_, colour, width, dashes), lines in sorted(looks.items(), key=lambda pair: pair[0][0]):
            parts = shapely.get_parts(shapely.clip_by_rect(lines, 0, 0, self.width, self.height))
            simple = shapely.simplify(parts, 0.15, preserve_topology=False)
            self.canv.setDash(list(dashes))
            self.canv.setStrokeColor(colour)
            self.canv.setLineWidth(width)
            _trace(self.canv, *shapely.get_coordinates(simple, return_index=True))
        self.canv.setDash([])

    def _draw_arrows(self) -> None:
        """On straight stretches, clear of the labels and of each other. The larger ones choose first."""
        drawn = np.full((1, 2), np.inf)
        for stroke in sorted(self._strokes, key=lambda stroke: -stroke.arrow):
            if not stroke.arrow or len(stroke.line) < 2:
                continue
            marks = np.arange(stroke.arrow + 3, length_along(stroke.line) - stroke.arrow / 2, 3)
            tails, tips = (points_along(stroke.line, marks + side * stroke.arrow / 2) for side in (-1, 1))
            usable = (np.hypot(*(tips - tails).T) > 0.97 * stroke.arrow) & self.view.holds(tips)
            last = -math.inf
            for mark, tail, tip in zip(marks[usable], tails[usable], tips[usable], strict=True):
                if mark - last < _ARROW_SPACING or np.hypot(*(drawn - tip).T).min() < 1.6 * stroke.arrow:
                    continue
                side = (tip - tail)[::-1] * (-0.45, 0.45)
                corners = [tip, tail + side, tail + (tip - tail) / 4, tail - side]
                if self.labels.is_clear(shapely.Polygon(corners)):
                    _fill_arrow(self.canv, corners)
                    drawn, last = np.vstack([drawn, tip]), mark

    def _draw_dots(self, stroke: Stroke) -> None:
        if stroke.dots is None:
            return
        points = stroke.dots
        points = points[self.view.holds(points)]
        # A line of hardly any length, with round ends, is a dot.
        ends = np.hstack([points - 0.1, points + 0.1]).reshape(-1, 2)
        owners = np.repeat(np.arange(len(points)), 2)
        for colour, rim in ((stroke.colour, 1.7 * stroke.width), (_WHITE, 0.3)):
            self.canv.setStrokeColor(colour)
            self.canv.setLineWidth(stroke.width + rim)
            _trace(self.canv, ends, owners)

    def _draw_labels(self) -> None:
        canvas = self.canv
        for name in self.labels.names:
            canvas.saveState()
            canvas.translate(*name.centre)
            canvas.rotate(name.degrees)
            canvas.setFillColor(_WHITE, alpha=0.75)
            width = name.outline.area / 9
            canvas.rect(-width / 2, -4, width, 8, stroke=0, fill=1)
            canvas.setFillAlpha(1)
            write(canvas, 0, -2.4, name.words, STREET_SIZE, anchor=0.5)
            canvas.restoreState()
        canvas.setStrokeColor(INK)
        canvas.setLineWidth(0.7)
        for badge in self.labels.badges:
            canvas.line(*badge.spot, *(badge.box[:2] + badge.box[2:]) / 2)
        for badge in self.labels.badges:
            _draw_badge(canvas, badge)

    def _draw_frame(self) -> None:
        canvas, problem = self.canv, self._itinerary.problem
        canvas.setStrokeColor(RULE)
        canvas.setLineWidth(0.7)
        canvas.rect(0, FOOT, self.width, self.height - FOOT)
        if problem.is_benchmark:
            return
        most = 70 * self.view.metres_in_a_point
        power = 10 ** math.floor(math.log10(most))
        metres = max(step * power for step in (1, 2, 5) if step * power <= most)
        end = metres / self.view.metres_in_a_point
        canvas.setStrokeColor(INK)
        canvas.lines([(0, 9, 0, 5), (0, 5, end, 5), (end, 5, end, 9)])
        write(canvas, end + 4, 4.5, f"{format_distance(metres)}    ↑ N", 7)
        source = credit(problem) if problem.travel.kind == "roads" else tr("Straight lines, not roads")
        write(canvas, self.width, 4.5, source, 6.5, colour=MUTED, anchor=1)


def _trace(canvas: Canvas, points: Floats, owners: Ints) -> None:
    """Stroke many lines at once; reportlab's own paths are too slow for a city's streets."""
    if len(points):
        operators = np.where(np.diff(owners, prepend=-1), "m", "l").tolist()
        xs, ys = points.T.tolist()
        path = "".join(f"{x:.1f} {y:.1f} {op}\n" for x, y, op in zip(xs, ys, operators, strict=True))
        canvas.addLiteral(path + "S")


def _fill_arrow(canvas: Canvas, corners: list[Floats]) -> None:
    path = canvas.beginPath()
    path.moveTo(*corners[0])
    for corner in corners[1:]:
        path.lineTo(*corner)
    path.close()
    canvas.setFillColor(INK)
    canvas.setStrokeColor(_WHITE)
    canvas.setLineWidth(0.5)
    canvas.drawPath(path, stroke=1, fill=1)


def _draw_badge(canvas: Canvas, badge: Badge) -> None:
    left, bottom, right, top = badge.box.tolist()
    ground, ink = (_WHITE, INK) if badge.look in ("stop", "edge") else (INK, _WHITE)
    canvas.setFillColor(ground)
    canvas.roundRect(
        left, bottom, right - left, top - bottom, 1 if badge.look in ("base", "edge") else 6, fill=1
    )
    if badge.look == "base":
        canvas.rect(*(badge.spot - 2.4), 4.8, 4.8, fill=1)
    write(
        canvas, (left + right) / 2, bottom + 3.3, badge.words, BADGE_SIZE, font=BOLD, colour=ink, anchor=0.5
    )
