"""The one control for risk, in plain words. It sets the limit of the recommended plan."""

from PySide6.QtWidgets import QWidget

from app.state import edits
from app.window.session import Session
from app.window.widgets.builders import label, row, tooltip
from app.window.widgets.fields import Choice
from engine.base.i18n import format_number, mark, tr
from engine.base.units import format_share

_LIMITS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0)


class RiskControl(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.limits = Choice(self._choose, letters=27)
        text = label(tr("Accept a full truck on"))
        text.setBuddy(self.limits)
        self.limits.setAccessibleName(text.text())
        self.setToolTip(
            tooltip(tr("A full truck must unload and come back. Less risk usually means more driving."))
        )
        self.setLayout(row(text, self.limits))
        session.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        project = self._session.project
        chosen = project.settings.max_overflow
        default = tr("at most 1 day in 10, for each trip") if project.unit else tr("any number of days")
        limits = sorted({*_LIMITS, *([] if chosen is None else [chosen])})
        self.limits.show_options([(None, default), *((limit, _in_words(limit)) for limit in limits)], chosen)

    def _choose(self, limit: float | None) -> None:
        self._session.edit(mark("Change the risk"), edits.change_settings, max_overflow=limit)


def _in_words(limit: float) -> str:
    if limit >= 1:
        return tr("any number of days")
    if limit and abs(1 / limit - round(1 / limit)) < 1e-6:
        return tr("at most 1 day in {days}", days=format_number(1 / limit))
    return tr("at most {share} of days", share=format_share(limit))
