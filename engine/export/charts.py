"""The charts that compare plans, drawn alike in the window, in the report and as files."""

import io
import textwrap
from collections.abc import Callable, Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from engine.base.i18n import format_number, mark, tr
from engine.base.units import format_share
from engine.domain.comparison import Comparison, Result
from engine.domain.plan import CURRENT, EDITED
from engine.domain.plan_names import plan_name, plan_title
from engine.domain.settings import MODELS
from engine.evaluation.risk import goes_by_cost
from engine.export.palette import route_colour
from engine.export.plain_text import plain

_SIZE = 8.5
_KEYS = ("rec", *(key for key in MODELS if key != "rec"), EDITED, CURRENT)
_MARKERS = dict(zip(_KEYS, cycle("*sD^vPXh")))
_TITLES = {
    "price-of-robustness": mark("Price of robustness"),
    "points-per-route": mark("Points per route"),
    "distance-per-route": mark("Distance per route"),
    "spread": mark("Final distance over the days"),
}
PANELS = tuple(_TITLES)
CHARTS = ("risk", *PANELS)


class Theme(NamedTuple):
    ground: str = "#ffffff"
    ink: str = "#1c2429"
    grid: str = "#dde2e6"


PAPER = Theme()


def risk_position(comparison: Comparison, result: Result) -> tuple[float, float]:
    """Where a plan lies on the risk chart."""
    measures = result.measures
    by_cost = goes_by_cost(comparison.problem)
    height = (measures.cost or 0.0) if by_cost else measures.final_distance / _scale(comparison)
    return measures.overflow_probability * 100, height


def risk_title(comparison: Comparison) -> str:
    return tr("Cost against risk") if goes_by_cost(comparison.problem) else tr("Distance against risk")


def draw_risk(figure: Figure, comparison: Comparison, theme: Theme = PAPER) -> Axes:
    """What `rec` minimises against the chance of overflow, for every plan and along its frontier."""
    axes = figure.add_subplot()
    _style(axes, theme)
    if comparison.frontier:
        x, y = zip(*sorted(risk_position(comparison, result) for result in comparison.frontier), strict=True)
        axes.plot(x, y, "o-", color=_colour("rec"), linewidth=1, markersize=5, label=tr("Other good plans"))
    for key, result in comparison.results.items():
        # Hollow marks of different shapes stay readable when two plans coincide.
        axes.plot(
            *risk_position(comparison, result),
            linestyle="",
            marker=_MARKERS.get(key, "o"),
            markersize=15 if key == "rec" else 8,
            markeredgewidth=1.5,
            markerfacecolor="none",
            color=_colour(key),
            label=plan_title(key),
        )
    if (limit := comparison.settings.max_overflow) is not None and limit < 1:
        label = tr("Your limit: {share}", share=format_share(limit))
        axes.axvline(limit * 100, color=theme.ink, linestyle=":", linewidth=1, label=label)
    _set_risk_scale(axes)
    axes.margins(y=0.12)
    axes.grid(color=theme.grid)
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: _tick(value)))
    axes.set_xlabel(tr("Chance of overflow"), color=theme.ink, fontsize=_SIZE)
    axes.set_ylabel(_risk_measure(comparison), color=theme.ink, fontsize=_SIZE)
    figure.legend(
        loc="outside right center",
        frameon=False,
        fontsize=_SIZE - 0.5,
        labelcolor=theme.ink,
        markerscale=0.75,
        labelspacing=0.4,
        handlelength=1.4,
        borderaxespad=0,
    )
    return axes


def draw_panels(
    figure: Figure, comparison: Comparison, names: Sequence[str], theme: Theme = PAPER, *, wrap: int = 60
) -> None:
    """Charts with a row for each plan, side by side. Titles break after `wrap` characters."""
    panels = figure.subplots(1, len(names), sharey=True, squeeze=False)[0]
    for axes, name in zip(panels, names, strict=True):
        _style(axes, theme)
        title = tr(_TITLES[name])
        title = title if name == "points-per-route" else _in_unit(comparison, title)
        axes.set_title(textwrap.fill(title, wrap), color=theme.ink, fontsize=_SIZE, fontweight="bold")
        if name == "spread":
            _draw_spread(axes, comparison, theme)
        else:
            _draw_bars(axes, comparison, bar_values(comparison, name), theme)
    panels[0].set_yticks(range(len(comparison.results)), [plan_name(key) for key in comparison.results])
    panels[0].set_ylim(len(comparison.results) - 0.5, -0.5)


def bar_values(comparison: Comparison, name: str) -> list[float | None]:
    """Each plan's value in one of the paper's Figures 3 to 5. Routes are the planned ones."""
    scale = _scale(comparison)
    value: dict[str, Callable[[Result], float | None]] = {
        "price-of-robustness": lambda r: (price := r.measures.price_of_robustness) and price / scale,
        "points-per-route": lambda r: sum(len(route.stops) for route in r.plan.routes) / _routes(r),
        "distance-per-route": lambda r: r.measures.planned_distance / scale / _routes(r),
    }
    return [value[name](result) for result in comparison.results.values()]


def chart_png(comparison: Comparison, *names: str, inches: tuple[float, float] = (7.2, 3.4)) -> bytes:
    """The risk chart, or some panels side by side, as a picture."""
    figure = Figure(figsize=inches, layout="constrained")
    if names == ("risk",):
        draw_risk(figure, comparison)
    else:
        draw_panels(figure, comparison, names, wrap=75 // len(names))
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=200, facecolor=PAPER.ground)
    return file.getvalue()


def _risk_measure(comparison: Comparison) -> str:
    if not goes_by_cost(comparison.problem):
        return _in_unit(comparison, tr("Final distance"))
    currency = plain(comparison.problem.rates.currency).replace("$", r"\$")  # two would enclose a formula
    return f"{tr('Cost')} ({currency})" if currency else tr("Cost")


def _set_risk_scale(axes: Axes) -> None:
    """A square-root scale, which spreads out the small chances that planners choose between."""
    widest = max(axes.dataLim.x1, 2.0)
    axes.set_xscale("function", functions=(lambda x: np.sign(x) * np.abs(x) ** 0.5, lambda x: x * np.abs(x)))
    ticks = (0, 1, 5, 10, 25, 50, 100) if widest > 25 else (0, 0.5, 1, 2, 5, 10, 20)
    axes.set_xticks(ticks, [f"{_tick(tick)}%" for tick in ticks])
    axes.set_xlim(-0.0036 * widest, 1.12 * widest)


def _draw_bars(axes: Axes, comparison: Comparison, values: list[float | None], theme: Theme) -> None:
    lengths = [value or 0.0 for value in values]
    axes.barh(range(len(values)), lengths, height=0.62, color=[_colour(key) for key in comparison.results])
    for row, value in enumerate(values):
        text = "–" if value is None else format_number(value, 1 if abs(value) < 1000 else 0)
        place = (max(lengths[row], 0), row)
        axes.annotate(
            text, place, (3, 0), textcoords="offset points", va="center", color=theme.ink, fontsize=_SIZE
        )
    low, high = min(0, *lengths), max(0, *lengths)
    axes.set_xlim(low * 1.05, high + 0.4 * (high - low or 1))
    axes.axvline(0, color=theme.grid, linewidth=1)
    axes.set_xticks([])
    axes.spines[["left", "bottom"]].set_visible(False)


def _draw_spread(axes: Axes, comparison: Comparison, theme: Theme) -> None:
    """Whiskers hold nine days in ten, the box holds half of them, and the dot is the mean."""
    for row, (key, result) in enumerate(comparison.results.items()):
        days = result.daily_distances / _scale(comparison)
        low, lower, upper, high = np.percentile(days, [5, 25, 75, 95])
        axes.plot([low, high], [row, row], "|-", color=_colour(key), linewidth=1.5, markersize=8)
        axes.barh(row, upper - lower, left=lower, height=0.55, color=_colour(key))
        axes.plot(days.mean(), row, "o", color=theme.ink, markeredgecolor=theme.ground, markersize=5.5)
    axes.use_sticky_edges = False
    axes.grid(axis="x", color=theme.grid)
    axes.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], min_n_ticks=2))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: _tick(value)))
    axes.spines["left"].set_visible(False)
    axes.set_xlabel(tr("● mean   ▬ 50%   ├┤ 90%"), color=theme.ink, fontsize=_SIZE - 1)


def _style(axes: Axes, theme: Theme) -> None:
    axes.set_facecolor(theme.ground)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(theme.grid)
    axes.tick_params(length=0, labelsize=_SIZE, labelcolor=theme.ink)


def _tick(value: float) -> str:
    """A number with just the decimals that it needs."""
    return format_number(value, len(f"{value:.4f}".rstrip("0").partition(".")[2]))


def _colour(key: str) -> str:
    return route_colour(_KEYS.index(key) if key in _KEYS else 0)


def _routes(result: Result) -> int:
    return max(result.measures.planned_routes, 1)


def _scale(comparison: Comparison) -> float:
    return 1 if comparison.problem.is_benchmark else 1000


def _in_unit(comparison: Comparison, title: str) -> str:
    if comparison.problem.is_benchmark:
        return title
    rough = comparison.problem.travel.kind == "straight"
    return f"{title} ({tr('rough km') if rough else 'km'})"
