"""The controls for risk, in plain words. They set the limits of the recommended plan."""

from PySide6.QtWidgets import QLabel, QWidget

from app.state import edits
from app.window.session import Session
from app.window.widgets.builders import label, row, tooltip
from app.window.widgets.fields import Choice
from engine.base.i18n import format_number, mark, tr
from engine.base.units import format_share

_LIMITS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0)


class RiskControl(QWidget):
    """The limit on overtime appears where a truck has a shift."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.limits = Choice(lambda limit: self._choose(max_overflow=limit), letters=27)
        self.overtime = Choice(lambda limit: self._choose(max_overtime=limit), letters=16)
        tip = tr("A full truck must unload and come back. Less risk usually means more driving.")
        full = _caption(tr("Accept a full truck on"), self.limits, tip)
        tip = tr("How often each truck may get home late. Less risk may leave points out.")
        self._late = _caption(tr("and overtime on"), self.overtime, tip)
        self.setLayout(row(full, self.limits, self._late, self.overtime))
        session.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        project = self._session.project
        settings, fleet = project.settings, project.fleet
        default = tr("at most 1 day in 10, for each trip") if project.unit else tr("any number of days")
        self.limits.show_options([(None, default), *_options(settings.max_overflow)], settings.max_overflow)
        self.overtime.show_options(_options(settings.max_overtime), settings.max_overtime)
        has_shift = bool(project.unit) and bool(fleet.shift or any(truck.shift for truck in fleet.trucks))
        for widget in (self._late, self.overtime):
            widget.setVisible(has_shift)

    def _choose(self, **limit: float | None) -> None:
        self._session.edit(mark("Change the risk"), edits.change_settings, **limit)


def _caption(text: str, choice: Choice, tip: str) -> QLabel:
    caption = label(text)
    caption.setBuddy(choice)
    choice.setAccessibleName(text)
    for widget in (caption, choice):
        widget.setToolTip(tooltip(tip))
    return caption


def _options(chosen: float | None) -> list[tuple[float, str]]:
    return [(limit, _in_words(limit)) for limit in sorted({*_LIMITS, *([] if chosen is None else [chosen])})]


def _in_words(limit: float) -> str:
    if limit >= 1:
        return tr("any number of days")
    if limit and abs(1 / limit - round(1 / limit)) < 1e-6:
        return tr("at most 1 day in {days}", days=format_number(1 / limit))
    return tr("at most {share} of days", share=format_share(limit))
