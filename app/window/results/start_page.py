"""What the results' place holds before there are any: the next step, and other places to start."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from app.state.sentences import live_sentence
from app.window.importing.actions import Inputs
from app.window.project_files import ProjectFiles
from app.window.session import Session
from app.window.widgets.builders import button, frame, label, row, tooltip
from engine.base.i18n import tr
from engine.domain.road_data import RoadData
from engine.samples import SAMPLES


class StartPage(QWidget):
    def __init__(
        self,
        session: Session,
        files: ProjectFiles,
        inputs: Inputs,
        plan: Callable[[], object],
        choose_streets: Callable[[], object],
    ) -> None:
        super().__init__()
        self._session = session
        self.title, self.text = label(role="title", wrap=True), label(role="muted", wrap=True)
        self.plan = button(tr("Plan now"), plan, role="primary")
        self.samples: dict[str, QPushButton] = {}
        self._cards = QWidget()
        cards = row()
        cards.setSpacing(10)
        self._cards.setLayout(cards)
        text = tr(
            "A spreadsheet or a GIS file, as your city keeps it. You can also drop it here, or paste rows."
        )
        cards.addWidget(_card(tr("Your own points"), text, button(tr("Open a file…"), inputs.choose_file)), 1)
        self.streets = button(tr("Choose streets…"), choose_streets)
        text = tr("Draw round a neighbourhood, or load your sectors. Coleta plans every street inside.")
        cards.addWidget(_card(tr("Door to door"), text, self.streets), 1)
        for sample in SAMPLES.values():
            self.samples[sample.key] = button(sample.title, partial(files.open_sample, sample.key))
            self.samples[sample.key].setToolTip(tooltip(sample.description))
        cards.addWidget(_card(tr("Samples"), "", *self.samples.values()), 1)
        step = QVBoxLayout()
        step.setContentsMargins(0, 12, 0, 0)
        step.setSpacing(8)
        step.addWidget(self.title)
        step.addWidget(self.text)
        step.addLayout(row(self.plan, None))
        step.addStretch()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(20, 12, 12, 12)
        layout.setSpacing(24)
        layout.addLayout(step, 3)
        layout.addWidget(self._cards, 7, Qt.AlignmentFlag.AlignTop)

    @property
    def has_cards(self) -> bool:
        """Other places to start are offered until the planner has points of their own."""
        return bool(self._session.project.note or not self._session.project.points)

    def refresh(self) -> None:
        project = self._session.project
        title, text = self._next_step()
        self.title.setText(title)
        self.text.setText(text)
        working = self._session.is_planning or self._session.is_judging
        self.plan.setVisible(bool(project.points and project.depot) and not working)
        self._cards.setVisible(self.has_cards and not working)

    def _next_step(self) -> tuple[str, str]:
        project = self._session.project
        if self._session.is_planning:
            text = tr("You can press Stop at any time, and keep the best plans so far.")
            live = self._session.live
            return tr("Planning…"), f"{live_sentence(*live)}\n{text}" if live else text
        if self._session.is_judging:
            return tr("Judging the plans…"), tr("The stored plans are being tried on the simulated days.")
        if not project.points and isinstance(project.roads, RoadData):
            text = tr("Draw a sector on the map, or open the list of your points.")
            return tr("Now say where the trucks collect"), text
        if not project.points:
            return tr("Start with your points"), tr("Open the list of places where the trucks collect.")
        if not project.depot:
            text = tr("With the depot tool, click the map where the trucks unload.")
            if project.roads is None:
                text += " " + tr("If the map shows no streets, first open a road file under Roads.")
            return tr("Now set the depot"), text
        if project.outdated:
            return tr("The plans are out of date"), tr("Something has changed since they were made.")
        text = tr(
            "Coleta makes six plans, tries each on thousands of simulated days, and says which to take."
        )
        if project.roads is None:
            text += " " + tr("It first downloads the roads, unless you open a road file under Roads.")
        return tr("Ready to plan"), text


def _card(title: str, text: str, *actions: QPushButton) -> QFrame:
    card = frame("card")
    layout = QVBoxLayout(card)
    layout.setContentsMargins(14, 12, 14, 12)
    layout.addWidget(label(title, role="strong", wrap=True))
    if text:
        layout.addWidget(label(text, role="muted", wrap=True))
    layout.addStretch()
    for action in actions:
        layout.addLayout(row(action, None) if text else row(action))
    return card
