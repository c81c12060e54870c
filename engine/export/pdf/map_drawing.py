"""A printed map. It is drawn as lines, not pixels, and reads the same in black and white."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from engine.base.arrays import Floats, Ints
from engine.base.i18n import tr
from engine.base.units import format_distance
from engine.export.itinerary import Itinerary
from engine.export.pdf.document import BOLD, INK, MUTED, RULE, write
from engine.export.pdf.map_labels import BADGE_SIZE, FOOT, STREET_SIZE, Badge, Labels
from engine.export.pdf.map_view import View
from engine.export.wording import credit

_MOST_STREETS = 25_000
_ARROW_SPACING = 44
_WHITE = "#ffffff"


@dataclass(frozen=True, eq=False)
class Stroke:
    """A line of (lon, lat), with a dot on each of `stops`."""

    line: Floats
    colour: str
    stops: Floats | None = None
    width: float = 2.0
    dashed: bool = False
    driven: bool = False
    """It is the line for a driver to follow, so it gets arrows and a dark edge."""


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
        for layer in (self._draw_line, self._draw_arrows, self._draw_dots):
            for stroke in self._strokes:
                layer(stroke)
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

    def _draw_line(self, stroke: Stroke) -> None:
        line = shapely.LineString(self.view.project(stroke.line))
        parts = shapely.get_parts(shapely.clip_by_rect(line, 0, 0, self.width, self.height))
        simple = shapely.simplify(parts, 0.15, preserve_topology=False)
        self.canv.setDash([3, 3] if stroke.dashed else [])
        # In black and white, a pale colour needs a dark edge to stand out from the streets.
        edge = [(INK, stroke.width + 0.7)] if stroke.driven else []
        for colour, width in (*edge, (stroke.colour, stroke.width)):
            self.canv.setStrokeColor(colour)
            self.canv.setLineWidth(width)
            _trace(self.canv, *shapely.get_coordinates(simple, return_index=True))
        self.canv.setDash([])

    def _draw_arrows(self, stroke: Stroke) -> None:
        if not stroke.driven:
            return
        points = self.view.project(stroke.line)
        run = np.concatenate([[0], np.hypot(*np.diff(points, axis=0).T).cumsum()])
        marks = np.arange(10, run[-1] - 5, 5)
        tails, tips = (
            np.column_stack([np.interp(marks + d, run, axis) for axis in points.T]) for d in (-4, 4)
        )
        usable = (np.hypot(*(tips - tails).T) > 7.7) & self.view.holds(tips)
        drawn: list[Floats] = []
        last = -math.inf
        for mark, tail, tip in zip(marks[usable], tails[usable], tips[usable], strict=True):
            if mark - last < _ARROW_SPACING or (drawn and np.hypot(*(np.array(drawn) - tip).T).min() < 16):
                continue
            side = (tip - tail)[::-1] * (-0.5, 0.5)
            corners = [tip, tail + side, tail + (tip - tail) / 4, tail - side]
            if self.labels.is_clear(shapely.Polygon(corners)):
                _fill_arrow(self.canv, corners)
                drawn.append(tip)
                last = mark

    def _draw_dots(self, stroke: Stroke) -> None:
        if stroke.stops is None:
            return
        points = self.view.project(stroke.stops)
        points = points[self.view.holds(points)]
        # A line of hardly any length, with round ends, is a dot.
        ends = np.hstack([points - 0.1, points + 0.1]).reshape(-1, 2)
        owners = np.repeat(np.arange(len(points)), 2)
        for colour, rim in ((INK if stroke.driven else stroke.colour, 1.7 * stroke.width), (_WHITE, 0.3)):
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
        source = credit(problem) or tr("Straight lines, not roads")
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
    ground, ink = (_WHITE, INK) if badge.look == "stop" else (INK, _WHITE)
    canvas.setFillColor(ground)
    canvas.roundRect(left, bottom, right - left, top - bottom, 1 if badge.look == "base" else 6, fill=1)
    if badge.look == "base":
        canvas.rect(*(badge.spot - 2.4), 4.8, 4.8, fill=1)
    write(
        canvas, (left + right) / 2, bottom + 3.3, badge.words, BADGE_SIZE, font=BOLD, colour=ink, anchor=0.5
    )
