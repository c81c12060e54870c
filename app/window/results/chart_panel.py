"""All the charts in one strip. On the first, the mouse or the keyboard picks a plan."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPalette
from PySide6.QtWidgets import QGridLayout, QLabel, QSizePolicy, QWidget

# isort: split
# matplotlib draws with whichever Qt binding is already imported.
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from engine.base.i18n import tr
from engine.base.units import format_distance, format_share
from engine.domain.comparison import Comparison, Result
from engine.domain.plan_names import plan_title
from engine.evaluation.risk import goes_by_cost
from engine.evaluation.verdict import format_money
from engine.export.charts import PANELS, Theme, draw_panels, draw_risk, risk_position, risk_title

_REACH = 14
"""How near the pointer must be to a plan, in pixels."""


class ChartPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.risk = RiskChart()
        self.bars = _Canvas()
        self.hint = QLabel(textFormat=Qt.TextFormat.PlainText, indent=8)
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.risk.described.connect(self.hint.setText)
        self.risk.setMinimumSize(460, 150)
        self.bars.setMinimumSize(640, 150)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        layout = QGridLayout(self)
        layout.setContentsMargins(4, 3, 4, 0)
        layout.setVerticalSpacing(0)
        layout.addWidget(self.hint, 0, 0)
        layout.addWidget(self.risk, 1, 0)
        layout.addWidget(self.bars, 0, 1, 2, 1)
        layout.setColumnStretch(0, 44)
        layout.setColumnStretch(1, 56)

    def show_comparison(self, comparison: Comparison, palette: QPalette) -> None:
        ground = palette.base().color()
        grid = "#4a5157" if ground.lightness() < 128 else Theme().grid
        theme = Theme(ground.name(), palette.text().color().name(), grid)
        self.risk.show_comparison(comparison, theme)
        draw_panels(self.bars.blank(theme), comparison, PANELS, theme, wrap=18)

    def clear(self) -> None:
        self.risk.forget()


class _Canvas(FigureCanvasQTAgg):
    def __init__(self) -> None:
        super().__init__(Figure(dpi=96, layout="constrained"))  # type: ignore[no-untyped-call]
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

    def blank(self, theme: Theme) -> Figure:
        """The figure, emptied. What is put on it now appears at the next repaint."""
        self.figure.clear()
        self.figure.set_facecolor(theme.ground)
        self.redraw()
        return self.figure

    def redraw(self) -> None:
        self.draw_idle()  # type: ignore[no-untyped-call]


class RiskChart(_Canvas):
    chosen = Signal(str)
    described = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._comparison: Comparison | None = None
        self._plans: list[Result] = []
        self._current: int | None = None
        self._ring = Line2D([], [])
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleDescription(tr("The arrow keys move between plans, and Enter takes one."))

    def show_comparison(self, comparison: Comparison, theme: Theme) -> None:
        self._comparison, self._current = comparison, None
        self.setAccessibleName(risk_title(comparison))
        # A frontier plan that is already a row of the table is offered as that row.
        by_place = {risk_position(comparison, result): result for result in comparison.frontier}
        rows = {risk_position(comparison, result) for result in comparison.results.values()}
        plans = [*comparison.results.values(), *(by_place[place] for place in by_place.keys() - rows)]
        self._plans = sorted(
            plans, key=lambda plan: (*risk_position(comparison, plan), plan.plan.key != "rec")
        )
        axes = draw_risk(self.blank(theme), comparison, theme)
        (self._ring,) = axes.plot(
            [], [], "o", color=theme.ink, fillstyle="none", markersize=17, in_layout=False
        )
        self._describe()

    def forget(self) -> None:
        self._comparison, self._plans, self._current = None, [], None

    def position_of(self, result: Result) -> QPointF:
        """Where a plan is drawn, in the widget's own pixels."""
        assert self._comparison
        x, y = self._ring.get_transform().transform(risk_position(self._comparison, result))
        return QPointF(x, self.figure.bbox.height - y) / self.device_pixel_ratio

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        offsets = [self.position_of(plan) - event.position() for plan in self._plans]
        gaps = [np.hypot(offset.x(), offset.y()) for offset in offsets]
        self._point_at(int(np.argmin(gaps)) if gaps and min(gaps) <= _REACH else None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)
        if event.button() == Qt.MouseButton.LeftButton:
            self._choose()

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Left.value: -1, Qt.Key.Key_Right.value: 1}.get(event.key())
        if step and self._plans:
            self._point_at(0 if self._current is None else (self._current + step) % len(self._plans))
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self._choose()
        else:
            event.ignore()

    def _choose(self) -> None:
        if self._current is not None:
            self.chosen.emit(self._plans[self._current].plan.key)

    def _point_at(self, index: int | None) -> None:
        if index == self._current or not self._comparison:
            return
        self._current = index
        places = [] if index is None else [risk_position(self._comparison, self._plans[index])]
        self._ring.set_data(*np.reshape(places, (-1, 2)).T)
        self.setCursor(Qt.CursorShape.PointingHandCursor if places else Qt.CursorShape.ArrowCursor)
        self._describe()
        self.redraw()

    def _describe(self) -> None:
        if not self._comparison:
            return
        problem = self._comparison.problem
        if self._current is None:
            self.described.emit(
                tr("Lower is cheaper, further left is safer. Click a plan to take it.")
                if goes_by_cost(problem)
                else tr("Lower is shorter, further left is safer. Click a plan to take it.")
            )
            return
        result = self._plans[self._current]
        key, figures = result.plan.key, format_distance(result.measures.final_distance, problem.unit)
        if goes_by_cost(problem):
            figures = f"{format_money(problem, result.measures.cost or 0)} · {figures}"
        description = tr(
            "{plan}: {distance}, overflows on {share} of days",
            plan=plan_title(key) if key in self._comparison.results else tr("Another good plan"),
            distance=figures,
            share=format_share(result.measures.overflow_probability),
        )
        self.described.emit(description)
