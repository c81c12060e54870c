"""Plans › How many trucks? Sizes of fleet appear as they are planned, and the planner may take one."""

from collections.abc import Callable
from operator import attrgetter

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QDialog, QHeaderView, QProgressBar, QTableWidget, QVBoxLayout, QWidget

from app.window.fleet.sizes_chart import Measure, SizesChart
from app.window.widgets.builders import button, label, row, show_share
from app.window.widgets.messages import show_error
from app.window.widgets.tables import LEFT, cell, set_headings, set_rows, style_table
from app.window.worker import Worker
from engine.base.i18n import format_number, tr, trn
from engine.base.progress import Progress
from engine.base.units import format_distance, format_duration, format_share
from engine.domain.project import Project
from engine.fleet_sizes import SIZES, FleetSize, fewest_enough, plan_next_size

_LANE = "sizes"


class SizesDialog(QDialog):
    def __init__(self, parent: QWidget, project: Project, prepare: Callable[[Progress], object]) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("How many trucks?"))
        self.sizes: list[FleetSize] = []
        self._project, self._picked = project, 0
        fleet = project.fleet
        self._has_shift = any(map(fleet.shift_of, range(1, len(fleet.trucks) + 1)))
        self._priced = bool(project.rates.money_per_km or project.rates.steer(project.sites))
        charted, self._columns = self._measures()
        self.advice = label(tr("Planning…"), role="verdict", wrap=True)
        self.chart, self.table = SizesChart(charted), QTableWidget()
        self.take = button("", self.accept, role="primary")
        self.stop = button(tr("Stop now"), self._stop)
        self._bar = QProgressBar(textVisible=False, maximum=0)
        self._lay_out()
        self.chart.clicked.connect(self.table.selectRow)
        self.table.itemSelectionChanged.connect(self._pick)
        self.worker = Worker(self)
        self.worker.progressed.connect(self._show_progress)
        self._prepare = prepare
        self.finished.connect(self.worker.cancel_all)
        self._plan_next()
        self._show()

    @property
    def chosen(self) -> FleetSize:
        """The planner's pick; else the fewest that are enough, which only a shift can tell."""
        wanted = self._picked or (0 if self._has_shift else len(self._project.fleet.trucks))
        return next((size for size in self.sizes if size.trucks == wanted), fewest_enough(self.sizes))

    def _measures(self) -> tuple[list[Measure], list[Measure]]:
        """Those for the chart, and those for the table."""
        currency = self._project.rates.currency
        distance = Measure(tr("Distance"), attrgetter("distance"), format_distance)
        title = f"{tr('Cost of a day')} ({currency})" if currency else tr("Cost of a day")
        cost = Measure(title, lambda size: size.cost or 0.0, format_number)
        overtime = Measure(tr("Chance of overtime"), attrgetter("overtime"), format_share, 0.2)
        longest = Measure(tr("Longest day"), attrgetter("longest_day"), format_duration)
        hours = longest._replace(text=lambda seconds: f"{format_number(seconds / 3600, 1)} h")
        left_out = Measure(tr("Points left out"), attrgetter("left_out"), format_number, 10)
        used = Measure(tr("Trucks that go out"), attrgetter("used"), format_number)
        return (
            [cost if self._priced else distance, overtime if self._has_shift else hours, left_out],
            [used, distance, *[cost] * self._priced, longest, *[overtime] * self._has_shift, left_out],
        )

    def _lay_out(self) -> None:
        style_table(self.table, self.windowTitle())
        set_headings(self.table, [cell(tr("Trucks"), LEFT), *(cell(each.title) for each in self._columns)], 0)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.setFixedHeight((SIZES + 1) * self.table.verticalHeader().defaultSectionSize() + 6)
        notes = [
            tr("An added truck is like the last one, and the last ones go first."),
            "" if self._has_shift else tr("Set a shift to see what fits in one."),
            "" if self._priced else tr("Give rates, under Plans, to see the cost."),
        ]
        self._bar.setFixedWidth(240)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(18, 16, 18, 14)
        layout.setSpacing(10)
        layout.addWidget(self.advice)
        layout.addWidget(self.chart, 1)
        layout.addWidget(self.table)
        layout.addWidget(label(" ".join(filter(None, notes)), role="muted", wrap=True))
        layout.addLayout(row(self._bar, self.stop, None, self.take, button(tr("Close"), self.reject)))
        self.resize(1000, 560)

    def _plan_next(self) -> None:
        def work(progress: Progress) -> FleetSize | None:
            self._prepare(progress)
            return plan_next_size(self._project, done, progress=progress)

        done = tuple(self.sizes)
        self.worker.submit(_LANE, work, self._add, self._fail)

    def _add(self, size: FleetSize | None) -> None:
        if size:
            self.sizes = sorted([*self.sizes, size], key=attrgetter("trucks"))
            if len(self.sizes) < SIZES:
                self._plan_next()
        self._show()

    def _stop(self) -> None:
        """A size whose search was cut short would look worse than it is, so it is dropped."""
        self.worker.cancel_all()
        if self.sizes:
            self._show()
        else:
            self.reject()

    def _fail(self, error: Exception) -> None:
        show_error(self, error)
        self._stop()

    def _pick(self) -> None:
        if items := self.table.selectedItems():
            self._picked = self.sizes[items[0].row()].trucks
            self._show_chosen()

    def _show_progress(self, _: str, share: float | None) -> None:
        if share is not None:
            done = (len(self.sizes) + share) / SIZES
            show_share(self._bar, max(done, self._bar.value() / max(1, self._bar.maximum())))

    def _show(self) -> None:
        for widget in (self._bar, self.stop):
            widget.setVisible(self.worker.is_busy())
        self.take.setVisible(bool(self.sizes))
        if not self.sizes:
            return
        rows = [
            [cell(self._name(size), LEFT), *(cell(each.text(each.value(size))) for each in self._columns)]
            for size in self.sizes
        ]
        with QSignalBlocker(self.table):
            set_rows(self.table, rows)
            self.table.selectRow(self.sizes.index(self.chosen))
        self._show_chosen()
        self.advice.setText(tr("Planning…") if self.worker.is_busy() else self._advice())

    def _show_chosen(self) -> None:
        self.chart.show_sizes(self.sizes, self.sizes.index(self.chosen))
        self.take.setText(trn("Plan with {count} truck", "Plan with {count} trucks", self.chosen.trucks))

    def _name(self, size: FleetSize) -> str:
        count = format_number(size.trucks)
        return tr("{count} (now)", count=count) if size.trucks == len(self._project.fleet.trucks) else count

    def _advice(self) -> str:
        best = fewest_enough(self.sizes)
        if best.left_out or not best.on_time:
            return tr("None of these fleets serves every point on time.")
        if not self._has_shift:
            return tr("With no shift, the number of trucks only changes how long their days are.")
        return trn(
            "Of these fleets, {count} truck is the fewest that serves every point on time.",
            "Of these fleets, {count} trucks are the fewest that serve every point on time.",
            best.trucks,
        )
