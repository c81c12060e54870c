"""The tabs under the maps, and the banner that says when their results are not to be trusted."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QPlainTextEdit, QStackedWidget, QTabWidget, QVBoxLayout, QWidget

from app.state import edits
from app.state.sentences import live_sentence, not_served_sentence
from app.window.results.comparison_tab import ComparisonTab
from app.window.results.rates_dialog import edit_rates
from app.window.results.routes_tab import RoutesTab
from app.window.results.start_page import StartPage
from app.window.session import Session
from app.window.widgets.banner import Banner
from app.window.widgets.builders import row
from app.window.widgets.messages import without_options
from app.window.worker import Worker
from engine.base.i18n import format_number, mark, tr
from engine.domain.comparison import Remedy
from engine.domain.plan_names import plan_title
from engine.evaluation.warnings import long_day_warning
from engine.export.place_names import names_and_reasons

if TYPE_CHECKING:
    from app.window.results.charts_tab import ChartsTab
    from app.window.results.timeline import Timeline

_FEW_TRUCKS = 3


class ResultsPanel(QWidget):
    trip_highlighted = Signal(object)
    plan_chosen = Signal(str)
    height_wanted = Signal()
    trucks_wanted = Signal()

    def __init__(self, session: Session, start: StartPage, plan: Callable[[], object]) -> None:
        super().__init__()
        self._session, self._plan = session, plan
        self.worker = Worker(self)
        self.banner, self.start = Banner(), start
        self.comparison = ComparisonTab(session, partial(edit_rates, self, session))
        self.routes = RoutesTab(session)
        self.warnings = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.warnings.setFrameShape(QFrame.Shape.NoFrame)
        self.warnings.document().setDocumentMargin(12)
        self.charts: ChartsTab | None = None
        self.timeline: Timeline | None = None
        self._first, self.charts_page, self.timeline_page = QStackedWidget(), QWidget(), QWidget()
        self._first.addWidget(start)
        self._first.addWidget(self.comparison)
        self._painted: dict[QWidget, object] = {}
        self.tabs = QTabWidget()
        self.tabs.setObjectName("results")
        self.tabs.addTab(self._first, tr("Comparison"))
        self.tabs.addTab(self.charts_page, tr("Charts"))
        self.tabs.addTab(self.routes, tr("Routes"))
        self.tabs.addTab(self.timeline_page, tr("Timeline"))
        self.tabs.addTab(self.warnings, tr("Warnings"))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.banner)
        layout.addWidget(self.tabs, 1)
        QShortcut(QKeySequence.StandardKey.NextChild, self, self._next_tab)
        self.comparison.chosen.connect(self.plan_chosen)
        self.comparison.remedy_chosen.connect(self._apply)
        session.improved.connect(self._show_live)
        self.routes.trip_chosen.connect(self._tell_trip)
        self.tabs.currentChanged.connect(self._refresh)
        session.changed.connect(self._refresh)
        session.started.connect(self._show_first)
        self._refresh()

    def wanted_height(self, whole: int) -> int:
        """How much of the window's height the open tab needs."""
        # The banner takes its room from the maps, so that rows stay under the pointer when it appears.
        banner = 0 if self.banner.isHidden() else self.banner.heightForWidth(self.window().width())
        if self._needs_more_room():
            return whole * (54 if self.tabs.currentWidget() is self.charts_page else 42) // 100 + banner
        lines = 12 if self.start.has_cards else 9
        page = (
            self.comparison.needed_height()
            if self._session.comparison
            else self.fontMetrics().height() * lines
        )
        return min(page + self.tabs.tabBar().sizeHint().height(), whole // 2) + banner

    def _needs_more_room(self) -> bool:
        """Other tabs keep the table's height, so that their titles stay under the pointer."""
        if self.tabs.currentWidget() is self.timeline_page:
            return len(self._session.project.fleet.trucks) > _FEW_TRUCKS
        return self.tabs.currentWidget() in (self.charts_page, self.routes)

    def _next_tab(self) -> None:
        later = range(self.tabs.currentIndex() + 1, self.tabs.count())
        self.tabs.setCurrentIndex(next(filter(self.tabs.isTabEnabled, later), 0))
        self.tabs.setFocus()

    def _apply(self, remedy: Remedy) -> None:
        self._session.edit(mark("Change the trucks"), edits.set_fleet, remedy.fleet)
        self._plan()

    def _show_live(self) -> None:
        if self._session.comparison:
            self._show_banner()
        else:
            self.start.refresh()

    def _show_first(self) -> None:
        self.tabs.setCurrentWidget(self._first)

    def _refresh(self) -> None:
        session, comparison = self._session, self._session.comparison
        if comparison:
            self.comparison.refresh(comparison)
            self.routes.refresh(comparison)
        else:
            self._clear()
        self._first.setCurrentWidget(self.comparison if comparison else self.start)
        timed = bool(session.result and session.result.times)
        for page, usable in (
            (self.charts_page, comparison),
            (self.routes, comparison),
            (self.timeline_page, timed),
        ):
            if not usable and self.tabs.currentWidget() is page:
                self._show_first()
            self.tabs.setTabEnabled(self.tabs.indexOf(page), bool(usable))
        for widget in (self.comparison, self.charts, self.timeline):
            if widget:
                widget.setEnabled(not session.is_outdated)
        self._show_warnings()
        self._show_banner()
        self._paint_open_tab()
        self._tell_trip()
        self.height_wanted.emit()

    def _clear(self) -> None:
        self.start.refresh()
        self._painted.clear()
        for tab in (self.comparison, self.routes, self.charts, self.timeline):
            if tab:
                tab.clear()

    def _paint_open_tab(self) -> None:
        """Charts and the timeline are made when first opened, and drawn only while they are open."""
        page, comparison, result = self.tabs.currentWidget(), self._session.comparison, self._session.result
        if not (comparison and result):
            return
        if page is self.charts_page and self._painted.get(page) is not comparison:
            if self.charts:
                self._painted[page] = comparison
                self.charts.show_comparison(comparison)
            else:
                self.worker.submit(
                    "charts", lambda _: import_module("engine.export.charts"), self._make_charts
                )
        if page is self.timeline_page and self._painted.get(page) is not result:
            self._painted[page] = result
            (self.timeline or self._make_timeline()).show_result(comparison, result)

    def _make_charts(self, _: object) -> None:
        from app.window.results.charts_tab import ChartsTab

        self.charts = ChartsTab()
        self.charts.planChosen.connect(self.plan_chosen)
        self.charts_page.setLayout(row(self.charts))
        self._refresh()

    def _make_timeline(self) -> "Timeline":
        from app.window.results.timeline import Timeline

        self.timeline = Timeline()
        self.timeline.setEnabled(not self._session.is_outdated)
        self.timeline_page.setLayout(row(self.timeline))
        return self.timeline

    def _tell_trip(self) -> None:
        self.trip_highlighted.emit(self.routes.trip if self.tabs.currentWidget() is self.routes else None)

    def _unserved(self) -> list[str]:
        comparison, result = self._session.comparison, self._session.result
        if not (comparison and result):
            return []
        problem = comparison.problem
        return [
            tr("Not served: {name}. {reason}", name=name, reason=reason)
            for name, reason in names_and_reasons(problem, (*problem.unreachable, *result.unserved))
        ]

    def _show_warnings(self) -> None:
        comparison, result = self._session.comparison, self._session.result
        lines = [*result.faults, *comparison.warnings, *self._unserved()] if comparison and result else []
        if comparison and self._session.is_cut_short:  # the banner may have something graver to say
            lines.append(_cut_short())
        lines = list(
            dict.fromkeys([*lines, *self._session.project.import_warnings, *self._session.file_warnings])
        )
        text = "\n".join(f"•  {without_options(line)}" for line in lines) or tr("Nothing to warn of.")
        if text != self.warnings.toPlainText():
            self.warnings.setPlainText(text)
        count = f" ({format_number(len(lines))})" if lines else ""
        self.tabs.setTabText(self.tabs.indexOf(self.warnings), tr("Warnings") + count)

    def _show_banner(self) -> None:
        session, comparison, result = self._session, self._session.comparison, self._session.result
        details = (tr("See the warnings"), partial(self.tabs.setCurrentWidget, self.warnings))
        if not (comparison and result):
            self.banner.hide()
        elif session.is_outdated and session.is_planning:
            text = tr("Out of date. New plans are on their way.")
            text += f" {live_sentence(*session.live)}" if session.live else ""
            self.banner.say("warning", text, tr("Stop now"), session.stop)
        elif session.is_outdated:
            text = tr("Out of date: something has changed since these plans were made.")
            self.banner.say("warning", text, tr("Plan again"), self._plan)
        elif result.faults:
            text = tr(
                "“{plan}” breaks a rule. {rule}", plan=plan_title(result.plan.key), rule=result.faults[0]
            )
            self.banner.say("danger", text, *details)
        elif left := [each.point for each in (*comparison.problem.unreachable, *result.unserved)]:
            self.banner.say("warning", not_served_sentence(left), *details)
        elif comparison.problem.travel.kind == "straight":
            self.banner.say("warning", tr("Rough: these distances are straight lines, not roads."), *details)
        elif text := long_day_warning(comparison.problem, result):
            self.banner.say("warning", text, tr("Trucks"), self.trucks_wanted.emit)
        elif session.is_cut_short:
            self.banner.say("hint", _cut_short(), tr("Plan again"), self._plan)
        else:
            self.banner.hide()


def _cut_short() -> str:
    return tr("The search was stopped early, so some models had less time than others.")
