"""The sidebar's advanced settings, which `docs/method.md` explains."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from app.state import edits
from app.window.session import Session
from app.window.widgets.builders import form, tooltip
from app.window.widgets.fields import Number
from engine.base import limits
from engine.base.i18n import mark, tr
from engine.base.units import format_amount
from engine.domain.settings import Settings


class AdvancedPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._form = form(self)
        self._form.setVerticalSpacing(4)
        self.fields: dict[str, Number] = {}
        automatic = tr("automatic")
        tip = tr("How much weight Rob, SD and MV give to the spread.")
        self._add("omega", tr("Omega"), tip, Number(0, 1000, decimals=3, step=0.1), float)
        tip = tr("The sampled days on which the paper's models plan.")
        self._add("scenarios", tr("Scenarios"), tip, Number(2, limits.SCENARIOS, step=10), int)
        tip = tr("The same seed gives the same plans.")
        self._add("seed", tr("Seed"), tip, Number(0, 1e15), int)
        tip = tr("The simulated days on which every plan is judged.")
        self._add("days", tr("Simulated days"), tip, Number(1, limits.DAYS, step=1000), int)
        tip = tr("What MV divides its variance by. Zero works it out from the points.")
        self._add("variance_unit", tr("Variance unit"), tip, Number(0, 1e9, decimals=3), _or_none)
        tip = tr("Search time for each model. Zero does a fixed amount of work, which repeats exactly.")
        seconds = Number(0, limits.SEARCH_SECONDS, decimals=1, suffix="s", blank=automatic)
        self._add("seconds", tr("Search time"), tip, seconds, _or_none)

    def refresh(self) -> tuple[str, bool]:
        project = self._session.project
        for name, field in self.fields.items():
            field.show_value(getattr(project.settings, name) or 0)
        self.fields["variance_unit"].set_unit(project.unit)
        self.fields["variance_unit"].setSpecialValueText(self._automatic_variance_unit())
        changed = any(getattr(project.settings, name) != getattr(Settings(), name) for name in self.fields)
        return tr("changed") if changed else "", False

    def _automatic_variance_unit(self) -> str:
        comparison = self._session.comparison
        if not (comparison and self._session.is_current):
            return tr("automatic")
        from engine.demand.paper_equations import default_variance_unit

        problem = comparison.problem
        unit = 1.0 if problem.is_benchmark else default_variance_unit(problem.sds)
        return f"{tr('automatic')} ({format_amount(unit, problem.unit)})"

    def _add(self, name: str, title: str, tip: str, field: Number, value: Callable[[float], object]) -> None:
        def change(number: float) -> None:
            self._session.edit(mark("Change a setting"), edits.change_settings, **{name: value(number)})

        field.valueChanged.connect(change)
        field.setToolTip(tooltip(tip))
        self.fields[name] = field
        self._form.addRow(title, field)


def _or_none(value: float) -> float | None:
    return value or None
