"""What every part of the window looks at: the document, its results, and what is selected."""

import gc
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from app.state.document import Document
from app.state.memory import return_large_blocks
from app.system.background_compiler import Compiler
from app.window.worker import Worker
from engine.base.errors import ColetaError, StoppedError
from engine.base.i18n import mark, tr
from engine.base.progress import Progress
from engine.domain.comparison import Comparison, Result
from engine.domain.plan import EDITED, Plan
from engine.domain.problem import Problem
from engine.domain.project import Project, same_inputs

_LANE = "engine"
_LIVE_MS = 300
_POINTS_THAT_FIT_TWICE = 5_000


class Session(QObject):
    """Keeps the results in step with the project: a job whose project has changed is dropped."""

    started = Signal()
    """Another project has been taken up."""
    changed = Signal()
    """The project, the results, the plan shown, or whether work is going on."""
    improved = Signal()
    """`live` holds a better plan. When it becomes None again, only `changed` is sent."""
    selected = Signal()
    progressed = Signal(str, object)
    noticed = Signal(str)
    failed = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = Document(Project(), self._follow_document)
        self.comparison: Comparison | None = None
        self.live: tuple[Problem, Plan] | None = None
        """The best plan so far of the search that is going on."""
        self.shown = ""
        """The key of the plan that is on the maps, and that Export writes."""
        self.selection: tuple[str, ...] = ()
        self.file_warnings: tuple[str, ...] = ()
        """What reading the planner's files had to say."""
        self._judged = self.project
        self._planning: Project | None = None
        self._judging: Project | None = None
        self._wanted = ""
        self._stopping = False
        self._cut_short: Plan | None = None
        self._compiler = Compiler()
        self._worker = Worker(self)
        self._worker.progressed.connect(self.progressed)
        self._found: deque[tuple[Problem, Plan]] = deque(maxlen=1)
        self._timer = QTimer(self, interval=_LIVE_MS)
        self._timer.timeout.connect(self._show_found)

    @property
    def project(self) -> Project:
        return self.document.project

    @property
    def result(self) -> Result | None:
        return self.comparison.results[self.shown] if self.comparison else None

    @property
    def is_current(self) -> bool:
        """The results are those of the project as it stands."""
        return self.comparison is not None and _same_results(self._judged, self.project)

    @property
    def is_outdated(self) -> bool:
        """There are old results, other than for the moment that it takes to judge an edit."""
        if self.comparison is None:
            return self.project.outdated
        return not self.is_current and not (self._judging and same_inputs(self._judged, self.project))

    @property
    def is_cut_short(self) -> bool:
        """The plans come from a search that was stopped."""
        return any(plan is self._cut_short for plan in self.project.plans)

    @property
    def is_planning(self) -> bool:
        return self._planning is not None

    @property
    def is_judging(self) -> bool:
        return self._judging is not None

    @property
    def is_busy(self) -> bool:
        return self._worker.is_busy()

    def start(self, project: Project, path: Path | None = None, *, modified: bool = False) -> None:
        self._cancel()
        self.comparison, self.selection, self.file_warnings, self._wanted = None, (), (), ""
        self.document.start(project, path, modified=modified)
        self.started.emit()

    def edit(self, name: str, change: Callable[..., Project], /, *arguments: Any, **options: Any) -> None:
        """Apply `change(project, ...)` as one undoable step. An edit that is refused changes nothing."""
        try:
            project = change(self.project, *arguments, **options)
        except ColetaError as error:
            self.failed.emit(error)
            project = self.project
        if project == self.project:
            self.changed.emit()  # so that a control returns to the project's value
        self.document.apply(name, project)

    def edit_plan(self, name: str, change: Callable[..., Project], key: str, *arguments: Any) -> None:
        """Apply `change(project, plan, ...)`, and show the edited plan once it is judged."""
        if self.comparison and self.is_current:
            self.edit(name, change, self.comparison.results[key].plan, *arguments)
            self._wanted = EDITED if self.is_judging else ""
        else:
            self.noticed.emit(tr("Only a plan that is up to date can be edited."))

    def choose(self, key: str) -> None:
        """Show a plan. One from the frontier first becomes the recommended plan."""
        if self.comparison and key in self.comparison.results:
            self.shown = key
            self.changed.emit()
        elif self.is_current:
            from engine.planning import take_frontier

            self.edit(mark("Take another plan"), take_frontier, key)
            self._wanted = "rec"

    def select(self, keys: Iterable[str]) -> None:
        if (selection := tuple(keys)) != self.selection:
            self.selection = selection
            self.selected.emit()

    def warn(self, warnings: Iterable[str]) -> None:
        self.file_warnings = tuple(dict.fromkeys([*self.file_warnings, *warnings]))
        self.changed.emit()

    def prepare(self) -> None:
        """Get the solver ready, unless other work is already doing so."""
        if not self.is_busy:
            self._worker.submit("prepare", self._compiler.wait, lambda _: self.changed.emit(), self._fail)

    def wait_for_solver(self, progress: Progress) -> None:
        """For work on another thread that is about to plan."""
        self._compiler.wait(progress)

    def plan(self) -> None:
        self._cancel()
        self._planning, self._stopping = self.project, False
        self._make_room()
        self._submit(partial(self._plan, self.project, self._found), self._take_plans)
        self._timer.start()
        self.progressed.emit(tr("Planning…"), None)
        self.changed.emit()

    def stop(self) -> None:
        """End the search, keeping the best plans so far."""
        self._stopping = True
        self._worker.stop(_LANE)
        self.progressed.emit(tr("Stopping…"), None)

    def retranslate(self) -> None:
        """Results hold sentences, so another language needs them judged again."""
        self.comparison = None
        self._wanted = self.shown
        if self._judging:
            self._cancel()
        self._follow_document()

    def close(self) -> None:
        self._cancel()
        self._worker.cancel_all()
        self._compiler.close()

    def _follow_document(self) -> None:
        project = self.project
        if self._planning and not _same_request(self._planning, project):
            self._cancel()
            self.noticed.emit(tr("Planning stopped, because something changed. Press Plan again."))
        if self._judging and not _same_results(self._judging, project):
            self._cancel()
        if not project.plans or (project.outdated and project.plans != self._judged.plans):
            self.comparison = None
        if project.plans and not (project.outdated or self.is_current or self._planning or self._judging):
            known = self._known_problem()
            self._judging = project
            if known is None:
                self._make_room()
            self._submit(partial(self._judge, project, known), partial(self._take_results, project))
        self.changed.emit()

    def _known_problem(self) -> Problem | None:
        """The last results' problem, if it is still that of the project."""
        old, new = self._judged, self.project
        if not (self.comparison and same_inputs(old, new)):
            return None
        if (old.current or old.previous) != (new.current or new.previous):
            return None
        problem = self.comparison.problem
        return problem if problem.rates == new.rates else replace(problem, rates=new.rates)

    def _make_room(self) -> None:
        """Old results hold their matrices, which for a large city must go before new ones are made."""
        if self.comparison and len(self.comparison.problem.points) > _POINTS_THAT_FIT_TWICE:
            self.comparison = None
            self.changed.emit()
            gc.collect()

    def _submit(self, work: Callable[[Progress], Any], done: Callable[[Any], object]) -> None:
        return_large_blocks()
        self._worker.cancel("prepare")
        self._worker.submit(_LANE, work, done, self._fail)

    def _cancel(self) -> None:
        self._worker.cancel(_LANE)
        self._end_work()

    def _end_work(self) -> None:
        """A search that is slow to end keeps its own queue, so that what it still finds is never shown."""
        self._planning = self._judging = self.live = None
        self._found = deque(maxlen=1)
        self._timer.stop()

    def _show_found(self) -> None:
        if self._found:
            self.live = self._found.pop()
            self.improved.emit()

    def _plan(
        self, project: Project, found: deque[tuple[Problem, Plan]], progress: Progress
    ) -> tuple[Project, Comparison]:
        from engine.planning import plan_project

        self._compiler.wait(progress)
        return plan_project(project, progress=progress, on_plan=lambda *live: found.append(live))

    def _judge(self, project: Project, problem: Problem | None, progress: Progress) -> Comparison:
        from engine.planning import judge_project

        self._compiler.wait(progress)
        progress.report(tr("Judging the plans…"))
        return judge_project(project, problem=problem, progress=progress)

    def _take_plans(self, answer: tuple[Project, Comparison]) -> None:
        planned, comparison = answer
        self._end_work()
        self._judged = planned
        self.comparison, self.shown = comparison, comparison.best
        project = replace(
            self.project, roads=planned.roads, plans=planned.plans, previous=planned.previous, outdated=False
        )
        self._cut_short = planned.plans[0] if self._stopping else self._cut_short
        self.edit(mark("Make plans"), lambda _: project)

    def _take_results(self, project: Project, comparison: Comparison) -> None:
        keys = (self._wanted, self.shown if self.comparison else "", comparison.best)
        self.shown = next(key for key in keys if key in comparison.results)
        self._judging, self._judged, self._wanted = None, project, ""
        self.comparison = comparison
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self._end_work()
        self.changed.emit()
        if isinstance(error, StoppedError):
            self.noticed.emit(tr("Stopped before there was a result."))
        else:
            self.failed.emit(error)


def _same_request(one: Project, other: Project) -> bool:
    return same_inputs(one, other) and (one.locked, one.plans) == (other.locked, other.plans)


def _same_results(one: Project, other: Project) -> bool:
    stored = [(project.plans, project.current, project.rates, project.outdated) for project in (one, other)]
    return same_inputs(one, other) and stored[0] == stored[1]
