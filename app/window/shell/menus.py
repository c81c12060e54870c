"""The menu bar, from which every command can be reached by keyboard."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu, QMenuBar

from app.system.preferences import chosen_language, recent_projects
from app.window.project_files import ProjectFiles
from app.window.shell.commands import Commands
from app.window.shell.workspace import Workspace
from app.window.widgets.builders import new_action, unmnemonic
from app.window.widgets.messages import tell
from app.window.widgets.progress_dialog import run_with_progress
from engine.base.i18n import LANGUAGES, tr
from engine.samples import SAMPLES
from engine.version import __version__


class Menus(QMenuBar):
    def __init__(
        self,
        commands: Commands,
        workspace: Workspace,
        files: ProjectFiles,
        switch_language: Callable[[str | None], object],
    ) -> None:
        super().__init__()
        self._files = files
        self.languages: dict[str | None, QAction] = {}
        self._add_file_menu(commands)
        places, tools = workspace.places, list(workspace.tools.actions.values())
        self._add(tr("&Edit"), [commands.undo, commands.redo], [commands.paste, commands.search])
        streets = QMenu(tr("Door to door"), self)
        streets.addActions(workspace.sidebar.street_actions.menu)
        self._add(
            tr("P&oints"),
            [places.add, places.add_site, places.add_garage],
            places.on_selection,
            tools,
            [streets.menuAction()],
        )
        self._add(
            tr("&Plans"),
            [commands.plan, commands.stop],
            [commands.fleet, commands.rates, commands.sizes],
            [commands.records, commands.history, commands.phones],
            [commands.current, commands.forget_current],
        )
        self._add(tr("&Language"), self._language_actions(switch_language))
        shortcut = new_action(self, tr("Make a desktop shortcut"), self._make_shortcut)
        self._add(
            tr("&Help"),
            [new_action(self, tr("Quick guide"), self._guide, None, "F1"), shortcut],
            [new_action(self, tr("About Coleta"), self._about)],
        )

    def _add(self, title: str, *groups: list[QAction]) -> QMenu:
        menu = QMenu(title, self)
        self.addMenu(menu)
        for group in groups:
            menu.addSeparator()
            menu.addActions(group)
        return menu

    def _add_file_menu(self, commands: Commands) -> None:
        self._recent, samples = QMenu(tr("Recent projects"), self), QMenu(tr("Samples"), self)
        self._recent.aboutToShow.connect(self._list_recent)
        for sample in SAMPLES.values():
            samples.addAction(new_action(self, sample.title, partial(self._files.open_sample, sample.key)))
        self._add(
            tr("&File"),
            [commands.new, commands.open, self._recent.menuAction(), samples.menuAction(), commands.roads],
            [commands.save, commands.save_as],
            [commands.print, commands.export],
            [new_action(self, tr("Quit"), lambda: self.window().close(), None, "Ctrl+Q")],
        )

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in recent_projects():
            text = unmnemonic(f"{path.stem}  ({path.parent})")
            self._recent.addAction(new_action(self._recent, text, partial(self._files.open, path)))
        if self._recent.isEmpty():
            self._recent.addAction(tr("none yet")).setEnabled(False)

    def _language_actions(self, switch: Callable[[str | None], object]) -> list[QAction]:
        group = QActionGroup(self)
        for code, name in [(None, tr("As the system")), *LANGUAGES.items()]:
            action = self.languages[code] = new_action(group, name, partial(switch, code))
            action.setCheckable(True)
            action.setChecked(code == chosen_language())
        return group.actions()

    def _make_shortcut(self) -> None:
        from app.system.shortcut import create_shortcut

        if path := run_with_progress(self, tr("Make a desktop shortcut"), lambda _: create_shortcut()):
            tell(self, tr("The shortcut is at {path}", path=path))

    def _guide(self) -> None:
        steps = (
            tr("Open your file of points, or drop it on the window."),
            tr("Set the depot on the map, and check the trucks."),
            tr("Press Plan. The sentence above the table says which plan to take."),
            tr("The left map shows the plan; the right one, where trucks fill up on a given day."),
            tr("To change a plan, drag a stop on the map or in the Routes tab."),
            tr("Print the drivers' sheets, and save the project for tomorrow."),
        )
        tell(self, "\n\n".join(f"{number}. {step}" for number, step in enumerate(steps, 1)))

    def _about(self) -> None:
        text = tr(
            "Plans waste collection when nobody knows how full the containers are. Its first five models are "
            "those of Bernardo, Du and Matias (2023). Roads and maps © OpenStreetMap contributors (ODbL)."
        )
        tell(self, f"Coleta {__version__}\n\n{text}")
