"""The Charts tab. It draws nothing, and imports no chart library, until it is first seen."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QLabel, QScrollArea, QVBoxLayout, QWidget

from engine.base.i18n import tr
from engine.domain.comparison import Comparison

if TYPE_CHECKING:
    from app.window.results.chart_panel import ChartPanel


class ChartsTab(QWidget):
    planChosen = Signal(str)  # noqa: N815

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.panel: ChartPanel | None = None
        self._comparison: Comparison | None = None
        self._stale = False
        self._empty = QLabel(tr("Press Plan to see the charts."), alignment=Qt.AlignmentFlag.AlignCenter)
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.hide()
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._empty)
        layout.addWidget(self._scroll)

    def show_comparison(self, comparison: Comparison) -> None:
        self._comparison = comparison
        self._refresh()

    def clear(self) -> None:
        self._comparison = None
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._stale:
            self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.panel:
            self._refresh()

    def _refresh(self) -> None:
        self._empty.setVisible(self._comparison is None)
        self._scroll.setVisible(self._comparison is not None)
        self._stale = not self.isVisible()
        if self.panel and (self._stale or not self._comparison):
            # An old comparison would keep its whole distance matrix in memory.
            self.panel.clear()
        elif self._comparison and not self._stale:
            self._made_panel().show_comparison(self._comparison, self.palette())

    def _made_panel(self) -> "ChartPanel":
        if not self.panel:
            from app.window.results.chart_panel import ChartPanel

            self.panel = ChartPanel()
            self.panel.risk.chosen.connect(self.planChosen)
            self._scroll.setWidget(self.panel)
        return self.panel
