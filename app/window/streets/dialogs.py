"""The small forms of door-to-door work: a sector, the amounts, cutting sectors afresh, and the town."""

from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QLineEdit, QWidget

from app.state.sectors import streets_by_sector
from app.window.streets.amounts_form import AmountsForm
from app.window.widgets.builders import button, form, label, ok_or_cancel, row
from app.window.widgets.fields import Choice, Ticks
from app.window.widgets.messages import without_options
from app.window.widgets.progress_dialog import wait_for
from engine.base.errors import ColetaError, InputError, StoppedError
from engine.base.i18n import tr, trn, weekday_name
from engine.domain.project import Project
from engine.domain.street import DoorToDoor, Sector

DayGroups = tuple[frozenset[int], ...]

_WEEKS = (
    (),
    ({0, 2, 4}, {1, 3, 5}),
    ({0, 3}, {1, 4}, {2, 5}),
    ({0}, {1}, {2}, {3}, {4}),
)


class _Form(QDialog):
    """OK calls `_take`, and what that refuses is said in the form, which stays open."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(620)
        self.message = label(role="warning", wrap=True)
        self._form = form(self)
        self._form.setContentsMargins(18, 16, 18, 14)
        self._form.setVerticalSpacing(8)

    def answered(self) -> bool:
        accepted = bool(self.exec())
        self.deleteLater()
        return accepted

    def accept(self) -> None:
        try:
            self._take()
        except StoppedError:
            pass
        except ColetaError as error:
            self.message.setText(without_options(str(error)))
            self.message.show()
        else:
            super().accept()

    def _take(self) -> None:
        """Read the fields."""

    def _end(self, ok: str = "") -> None:
        buttons = ok_or_cancel(self)
        if ok:
            buttons.button(QDialogButtonBox.StandardButton.Ok).setText(ok)
        self._form.addRow(self.message)
        self._form.addRow(buttons)
        self.message.hide()


class SectorDialog(_Form):
    """A sector's name and days. While the project has no amounts for its streets, a new one asks for them."""

    def __init__(self, parent: QWidget, project: Project, sector: Sector, covered: int = 0) -> None:
        known = streets_by_sector(project)
        super().__init__(parent, sector.name if sector.name in known else tr("A new sector"))
        self.sector, self._taken = sector, set(known) - {sector.name}
        self.choices: DoorToDoor | None = None
        self.name = QLineEdit(sector.name)
        self.name.selectAll()
        self.days = Ticks()
        self.days.show_ticks({day: weekday_name(day) for day in range(7)}, sector.days)
        self._form.addRow(tr("Name"), self.name)
        self._form.addRow(tr("Collection days"), self.days)
        self._form.addRow("", label(tr("With nothing ticked, it is collected every day."), role="muted"))
        self.take_over = QCheckBox(
            trn(
                "Take over {count} street from other sectors",
                "Take over {count} streets from other sectors",
                covered,
            )
        )
        if covered:
            self._form.addRow("", self.take_over)
        given = project.door_to_door.per_km or project.door_to_door.per_person or sector.name in known
        self.amounts = None if given else AmountsForm(self, self._form, project, tr("for the whole sector"))
        self._end()

    def _take(self) -> None:
        name = " ".join(self.name.text().split())
        if not name or name in self._taken:
            raise InputError(tr("Give the sector a name that no other has."))
        self.sector = Sector(name, self.days.ticked())
        self.choices = self.amounts.take() if self.amounts else None


class AmountsDialog(_Form):
    def __init__(self, parent: QWidget, project: Project) -> None:
        super().__init__(parent, tr("Amounts and kerbs"))
        self.choices = project.door_to_door
        several = len(streets_by_sector(project)) > 1
        total = tr("for all sectors together") if several else tr("for the whole sector")
        self.amounts = AmountsForm(self, self._form, project, total)
        self._end()

    def _take(self) -> None:
        self.choices = self.amounts.take()


class MakeSectorsDialog(_Form):
    def __init__(self, parent: QWidget, project: Project) -> None:
        super().__init__(parent, tr("Make sectors"))
        self.day_groups: DayGroups = ()
        self._trucks = len(project.fleet.trucks)
        text = tr(
            "Cuts all the streets afresh into compact, even days of work: one sector for each truck and each "
            "group of days. They replace the present sectors, and Undo brings those back."
        )
        self.weeks = Choice(self._choose, letters=30)
        weeks = [tuple(map(frozenset, week)) for week in _WEEKS]
        self.weeks.show_options([(week, _week_text(week)) for week in weeks], ())
        self._count = label(role="strong")
        self._form.addRow(label(text, wrap=True))
        self._form.addRow(tr("Collection days"), self.weeks)
        self._form.addRow("", self._count)
        self._form.addRow(
            "", label(tr("For more or fewer, first change the number of trucks."), role="muted")
        )
        self._choose(())
        self._end(tr("Make sectors"))

    def _choose(self, day_groups: DayGroups) -> None:
        self.day_groups = day_groups
        sectors = trn("{count} sector", "{count} sectors", self._trucks * max(1, len(day_groups)))
        self._count.setText(
            trn("{sectors} for {count} truck", "{sectors} for {count} trucks", self._trucks, sectors=sectors)
        )


class TownDialog(_Form):
    """Where an empty map should look. If it is accepted with nothing `found`, a road file is wanted."""

    def __init__(self, parent: QWidget) -> None:
        from engine.services.nominatim import policy_notice

        super().__init__(parent, tr("Where do you collect?"))
        self.found: tuple[float, float] | None = None
        self.town = QLineEdit(placeholderText=tr("Neighbourhood, town, country"))
        self.road_file = button(tr("Open a road file…"), lambda: QDialog.accept(self))
        self._form.addRow(tr("Find"), self.town)
        self._form.addRow("", label(policy_notice(), role="muted", wrap=True))
        self._form.addRow(tr("Without the internet"), row(self.road_file, None))
        self._end(tr("Find"))

    def _take(self) -> None:
        from engine.services.nominatim import geocode

        text = self.town.text().strip()
        found = wait_for(self, tr("Find"), lambda progress: geocode([text], progress=progress))[0]
        if found is None:
            raise InputError(tr("No such place was found."), tr("Try the town's name alone."))
        self.found = (found.lat, found.lon)


def days_text(days: frozenset[int]) -> str:
    return " ".join(map(weekday_name, sorted(days)))


def _week_text(week: DayGroups) -> str:
    return "  |  ".join(map(days_text, week)) or tr("all on the same days")
