"""The rows of a form that say how much the streets hold, and how a truck passes along them."""

from dataclasses import replace
from typing import Literal

from PySide6.QtWidgets import QFormLayout, QWidget

from app.window.streets.reading import read_asking
from app.window.widgets import file_dialogs
from app.window.widgets.builders import button, label, row
from app.window.widgets.fields import Choice, Number
from engine.base.errors import InputError
from engine.base.i18n import format_number, tr
from engine.domain.project import Project
from engine.domain.street import DoorToDoor, Sides

_LONGEST_WALK = 500

_Basis = Literal["km", "total", "person"]


class AmountsForm:
    """It adds its rows to `layout`. The choices hold for all of a project's sectors."""

    def __init__(self, parent: QWidget, layout: QFormLayout, project: Project, total_text: str) -> None:
        self._parent, self._layout, self._project = parent, layout, project
        self._before = choices = project.door_to_door
        self._people, self._sides = choices.people, choices.sides
        self._basis: _Basis = "km" if choices.per_person is None else "person"
        self._total_text = total_text
        self.warnings: list[str] = []
        self.amount = Number(0, 1e7, decimals=2, suffix=project.unit, step=10, blank=tr("not given"))
        self.amount.show_value(choices.per_person or choices.per_km or 0)
        self.amount.setAccessibleName(tr("At each collection"))
        self.basis = Choice(self._choose_basis, letters=22)
        self.basis.setAccessibleName(tr("At each collection"))
        self.population = button(tr("Open a file…"), self._open_population)
        self._counted = label(role="muted", wrap=True)
        self._census = row(self.population, self._counted)
        self._census.setStretch(1, 1)
        self._guide = label(role="muted", wrap=True)
        self.spread = Number(0, 200, suffix="%", step=5)
        self.spread.show_value(choices.spread * 100)
        self.spread.setToolTip(
            tr("How much a sector's total differs from day to day: its standard deviation.")
        )
        self.sides = Choice(self._choose_sides)
        self.sides.setToolTip(tr("Wide and divided roads always get a pass for each kerb."))
        self.walk = Number(0, _LONGEST_WALK, suffix="m", step=10, blank=tr("none"))
        self.walk.show_value(choices.walk)
        self.walk.setToolTip(tr("The truck waits at the corner, while the crew carries the bags out."))
        layout.addRow(tr("At each collection"), row(self.amount, self.basis))
        layout.addRow("", self._guide)
        layout.addRow(tr("Population"), self._census)
        layout.addRow(tr("Spread"), self.spread)
        layout.addRow(tr("Kerbs"), self.sides)
        layout.addRow(tr("Walk dead ends up to"), self.walk)
        self._show()

    @property
    def total(self) -> float | None:
        """The amount, if it is for all the streets together. It is then still to be shared among them."""
        return self.amount.value() if self._basis == "total" else None

    def take(self) -> DoorToDoor:
        """What is in the fields now, but for a `total`. Raises InputError if some street gets no amount."""
        for field in (self.amount, self.spread, self.walk):
            field.interpretText()
        amount, streets = self.amount.value() or None, [p.street for p in self._project.points if p.street]
        if amount is None and not (streets and all(street.own_amount for street in streets)):
            raise InputError(tr("Give an amount."))
        if self._basis == "person" and not self._people:
            raise InputError(tr("Open a file of the population, or give an amount for each kilometre."))
        return replace(
            self._before,
            per_km=amount if self._basis == "km" else None,
            per_person=amount if self._basis == "person" else None,
            people=self._people,
            spread=self.spread.value() / 100,
            sides=self._sides,
            walk=self.walk.value(),
        )

    def _choose_basis(self, basis: _Basis) -> None:
        if basis != self._basis:
            self._basis = basis
            if self.amount.value() in (self._before.per_km, self._before.per_person):
                self.amount.setValue(0)  # one that has just been typed is meant for the new basis
            self._show()

    def _choose_sides(self, sides: Sides) -> None:
        self._sides = sides

    def _open_population(self) -> None:
        from engine.streets.population_file import read_population

        path = file_dialogs.file_to_open(self._parent, tr("Open the population"), file_dialogs.POINTS)
        if path and (read := read_asking(self._parent, read_population, path)):
            self._people, self.warnings = read[0], list(read[1])
            self._show()

    def _show(self) -> None:
        bases = {
            "km": tr("for each kilometre of street"),
            "total": self._total_text,
            "person": tr("for each person"),
        }
        if any(point.street and point.street.own_amount for point in self._project.points):
            del bases["total"]
        self.basis.show_options(bases.items(), self._basis)
        self.amount.setSingleStep({"km": 10, "total": 100, "person": 0.1}[self._basis])
        passes = [("both", tr("one pass serves both")), ("each", tr("a pass for each"))]
        self.sides.show_options(passes, self._sides)
        self._layout.setRowVisible(self._census, self._basis == "person")
        total = format_number(sum(residents.count for residents in self._people))
        self._counted.setText(
            tr("{count} people", count=total)
            if self._people
            else tr("Census points or areas, with their people.")
        )
        guides = {
            "km": tr("If you know only the weighbridge's total, choose “{choice}”.", choice=self._total_text)
            if "total" in bases
            else tr("A route's weighbridge total, divided by the kilometres that it collects."),
            "total": tr("It is shared by length. Streets added later get as much per kilometre."),
            "person": tr("In Brazil, 0.4 to 1.3 kg a day, times the days since the last collection."),
        }
        self._guide.setText(guides[self._basis])
