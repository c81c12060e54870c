"""The bar along the top: the file, undo, the risk, and Plan."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy, QToolBar, QWidget

from app.window.session import Session
from app.window.shell.commands import Commands
from app.window.shell.risk_control import RiskControl
from app.window.widgets.builders import button, row, tool_button
from app.window.widgets.icons import icon
from engine.base.i18n import tr

_MARGINS = 50
_ICON_ROOM = 42


class ToolBar(QToolBar):
    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__(movable=False)
        self.setObjectName("main")
        self.setIconSize(QSize(18, 18))
        self.toggleViewAction().setVisible(False)
        self._commands = commands
        self.risk = RiskControl(session)
        self.plan = button("", self._plan_or_stop, role="primary")
        self.plan.setMinimumWidth(116)
        self.export = _button_for(commands.export)
        self.print = _button_for(commands.print)
        self.print.setText(tr("Print"))
        actions = (commands.open, commands.save, commands.undo, commands.redo)
        self._tools = [tool_button(action, text=True) for action in actions]
        for tool in self._tools:
            if tool.defaultAction() is commands.undo:
                self.addSeparator()
            self.addWidget(tool)
        self._right = right = QWidget()
        right.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        right.setLayout(row(None, self.risk, self.plan, self.print, self.export))
        self.addWidget(right)
        session.changed.connect(self._refresh)
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _running(self) -> QAction:
        return self._commands.stop if self._commands.stop.isEnabled() else self._commands.plan

    def _plan_or_stop(self) -> None:
        self._running().trigger()

    def _refresh(self) -> None:
        action = self._running()
        self.plan.setText(action.text())
        self.plan.setToolTip(action.toolTip())
        self.plan.setIcon(icon("plan" if action is self._commands.plan else "stop", "on_accent"))
        self.plan.setEnabled(action.isEnabled())
        self._fit()

    def _fit(self) -> None:
        """The buttons on the left give up their words, pair by pair, until all has room."""
        spare = self.window().width() - self._right.sizeHint().width() - _MARGINS
        words = [
            self.fontMetrics().horizontalAdvance(tool.defaultAction().iconText()) for tool in self._tools
        ]
        for index, tool in enumerate(self._tools):
            fits = sum(words[: 2 if index < 2 else 4]) + len(words) * _ICON_ROOM <= spare
            style = Qt.ToolButtonStyle
            tool.setToolButtonStyle(style.ToolButtonTextBesideIcon if fits else style.ToolButtonIconOnly)


def _button_for(action: QAction) -> QPushButton:
    widget = button(action.iconText().rstrip("…"), action.trigger)
    widget.setIcon(action.icon())
    widget.setToolTip(action.toolTip())
    widget.setEnabled(action.isEnabled())
    action.enabledChanged.connect(widget.setEnabled)
    return widget
