"""Recorded totals in the forecast's band, and their weekdays."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QDate, QEvent, QPointF, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QSizePolicy

# isort: split
# matplotlib draws with whichever Qt binding is already imported.
from matplotlib.axes import Axes
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from app.window.widgets.theme import colour
from engine.base.i18n import format_date, format_number, tr, weekday_name
from engine.base.units import Unit, format_amount
from engine.domain.history import History
from engine.history.track_record import Total, by_weekday

_TEXT = 9


class RecordsChart(FigureCanvasQTAgg):
    described = Signal(str)
    clicked = Signal(object)

    def __init__(self) -> None:
        super().__init__(Figure(dpi=96, layout="constrained"))  # type: ignore[no-untyped-call]
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumSize(900, 220)
        self.setAccessibleName(tr("Recorded totals against the forecast"))
        self.totals: Sequence[Total] = ()
        self._unit: Unit = "kg"
        self.figure.set_facecolor(_colour("base"))

    def show_totals(self, totals: Sequence[Total], history: History, unit: Unit) -> None:
        self.totals, self._unit = totals, unit
        self.figure.clear()
        if means := by_weekday(totals):
            days, weekdays = self.figure.subplots(1, 2, sharey=True, width_ratios=(7, 2))
            self._draw_days(days, history)
            _draw_weekdays(weekdays, means)
        elif totals:
            self._draw_days(self.figure.add_subplot(), history)
        self._describe(None)
        self.draw_idle()  # type: ignore[no-untyped-call]

    def position_of(self, total: Total) -> QPointF:
        """Where a day is drawn, in the widget's own pixels."""
        x, y = self.figure.axes[0].transData.transform((total.date.toordinal(), total.found))
        return QPointF(x, self.figure.bbox.height - y) / self.device_pixel_ratio

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._describe(self._nearest(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if total := self._nearest(event):
            self.clicked.emit(total.date)

    def leaveEvent(self, event: QEvent) -> None:
        self._describe(None)

    def _nearest(self, event: QMouseEvent) -> Total | None:
        x = event.position().x() * self.device_pixel_ratio
        if not self.totals or not (axes := self.figure.axes[0]).bbox.containsx(x):
            return None
        day = axes.transData.inverted().transform((x, 0))[0]
        return min(self.totals, key=lambda total: abs(total.date.toordinal() - day))

    def _describe(self, total: Total | None) -> None:
        if total is None:
            text = tr("Each day is forecast from the days before it.") if self.totals else ""
            if self.totals and self.totals[-1].averaged:
                text = tr("Totals of weeks or months are shown as one collection's share.")
            self.described.emit(text)
            return
        found, mean = (format_amount(value, self._unit) for value in (total.found, total.mean))
        text = tr(
            "{date}: {found} recorded, {mean} forecast", date=format_date(total.date), found=found, mean=mean
        )
        self.described.emit(text)

    def _draw_days(self, axes: Axes, history: History) -> None:
        days = np.array([total.date.toordinal() for total in self.totals])
        found, mean, low, high = np.array([(t.found, t.mean, *t.band) for t in self.totals]).T
        usual = float(np.median(np.diff(days))) if len(days) > 1 else 1.0
        size, above = 4.5 if len(days) < 130 else 2.2, found > high
        # Each day has a band of its own, so that nothing is drawn over days without records.
        width = np.minimum(np.diff(days, append=days[-1] + usual), usual)
        left, right = days - usual / 2, days - usual / 2 + width
        steps = np.column_stack([left, right, right]).ravel()
        low_steps, high_steps = (np.column_stack([y, y, y * np.nan]).ravel() for y in (low, high))
        band = axes.fill_between(
            steps, low_steps, high_steps, color=_colour("accent"), alpha=0.2, lw=0, antialiased=False
        )
        forecast = axes.hlines(mean, left, right, color=_colour("accent"), lw=1.6)
        (dots,) = axes.plot(
            days[~above], found[~above], "o", color=_colour("text"), ms=size, mew=0, clip_on=False
        )
        (over,) = axes.plot(days[above], found[above], "^", color=_colour("danger"), ms=size + 2.5, mew=0)
        legend: dict[str, Any] = {
            tr("Recorded"): dots,
            tr("Forecast"): forecast,
            tr("9 days in 10"): band,
            tr("Above the band"): over,
        }
        for date in {*history.unusual, *history.ignored, *history.idle}:
            if days[0] <= date.toordinal() <= days[-1]:
                legend[tr("Marked day")] = axes.axvline(
                    date.toordinal(), color=_colour("warning"), lw=1, ls=":"
                )
        axes.legend(
            list(legend.values()),
            list(legend),
            loc="lower left",
            bbox_to_anchor=(0, 1),
            ncols=len(legend),
            frameon=False,
            fontsize=_TEXT,
            labelcolor=_colour("text"),
            borderaxespad=0,
            handletextpad=0.5,
            columnspacing=1.4,
        )
        # The band of the very first forecasts can be far wider than anything recorded.
        top = 1.06 * max(found.max(), min(high.max(), 1.5 * max(found.max(), mean.max()))) or 1
        axes.set_xlim(days[0] - usual, days[-1] + usual)
        axes.set_ylim(0, top)
        self._label(axes, top)

    def _label(self, axes: Axes, top: float) -> None:
        def date(day: float, _: object) -> str:
            shown = QDate(*dt.date.fromordinal(int(day)).timetuple()[:3])
            return str(self.locale().toString(shown, "d MMM yyyy"))

        large = top >= 5000
        unit = {"kg": "t", "L": "m³"}.get(self._unit, "") if large else self._unit
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
        axes.xaxis.set_major_formatter(date)
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=(1, 2, 5, 10), integer=True))
        axes.yaxis.set_major_formatter(
            lambda value, _: f"{format_number(value / (1000 if large else 1))} {unit}"
        )
        _quieten(axes)


def _draw_weekdays(axes: Axes, means: dict[int, tuple[float, float]]) -> None:
    weekdays, (found, forecast) = np.array(list(means)), np.array(list(means.values())).T
    axes.bar(weekdays, found, 0.7, color=_colour("faint"))
    axes.hlines(forecast, weekdays - 0.45, weekdays + 0.45, color=_colour("accent"), lw=1.6)
    axes.set_xticks(range(7), [weekday_name(weekday) for weekday in range(7)])
    axes.set_xlim(-0.6, 6.6)
    axes.set_title(tr("Mean by weekday"), fontsize=_TEXT, color=_colour("text"), loc="left")
    _quieten(axes)
    axes.tick_params(axis="x", labelsize=_TEXT - 1)


def _quieten(axes: Axes) -> None:
    axes.set_facecolor("none")
    axes.set_axisbelow(True)
    axes.grid(axis="y", color=_colour("edge"), lw=0.6)
    axes.tick_params(labelsize=_TEXT, labelcolor=_colour("muted"), color=_colour("muted"))
    axes.tick_params(axis="y", length=0)
    axes.spines[["top", "left", "right"]].set_visible(False)
    axes.spines["bottom"].set_color(_colour("muted"))


def _colour(name: str) -> str:
    return colour(name).name()
