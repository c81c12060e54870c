"""The verdict, and under it the table that compares the plans."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QVBoxLayout, QWidget

from app.window.session import Session
from app.window.widgets.builders import button, label, row
from app.window.widgets.icons import icon
from app.window.widgets.tables import LEFT, cell, set_rows, style_table
from engine.base.i18n import tr
from engine.domain.comparison import Comparison
from engine.domain.plan_names import plan_explanation, plan_title
from engine.evaluation.columns import Column, columns


class ComparisonTab(QWidget):
    chosen = Signal(str)

    def __init__(self, session: Session, edit_rates: Callable[[], object]) -> None:
        super().__init__()
        self._session = session
        self._shown: Comparison | None = None
        self.verdict = label(role="verdict", wrap=True)
        self.savings = label(wrap=True)
        self._rates = button(tr("Rates…"), edit_rates)
        self.table = QTableWidget()
        style_table(self.table, tr("Comparison"))
        self.table.itemSelectionChanged.connect(self._choose)
        self.table.cellClicked.connect(self._choose)
        savings = row(self.savings, self._rates)
        savings.setStretch(0, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 8, 12, 0)
        layout.setSpacing(4)
        layout.addWidget(self.verdict)
        layout.addLayout(savings)
        layout.addWidget(self.table, 1)

    def refresh(self, comparison: Comparison) -> None:
        from engine.evaluation.verdict import savings_sentence

        if comparison is not self._shown:
            self._shown = comparison
            self._fill(comparison)
        self.savings.setText(savings_sentence(comparison))
        for widget in (self.savings, self._rates):
            widget.setVisible(bool(self.savings.text()))
        with QSignalBlocker(self.table):
            self.table.selectRow(list(comparison.results).index(self._session.shown))

    def clear(self) -> None:
        self._shown = None

    def needed_height(self) -> int:
        """The height at which every row shows."""
        rows = self.table.horizontalHeader().sizeHint().height() + self.table.verticalHeader().length()
        savings = self._rates.sizeHint().height() if self.savings.text() else 0
        return self.verdict.heightForWidth(self.window().width() - 24) + savings + rows + 20

    def _fill(self, comparison: Comparison) -> None:
        self.verdict.setText(comparison.verdict)
        measures, header = columns(comparison), self.table.horizontalHeader()
        titles = [
            cell(tr("Model"), LEFT),
            *(cell(self._title(c, len(measures)), tip=c.explanation) for c in measures),
        ]
        with QSignalBlocker(self.table):
            self.table.setColumnCount(len(titles))
            for index, title in enumerate(titles):
                self.table.setHorizontalHeaderItem(index, title)
            set_rows(self.table, [self._row(comparison, key, measures) for key in comparison.results])
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)

    def _title(self, column: Column, count: int) -> str:
        """On two lines where one would not fit."""
        room = (self.window().width() - 230) / count - 10
        fits = self.fontMetrics().horizontalAdvance(column.title) <= room
        words = column.title.split()
        half = (len(words) + 1) // 2
        return column.title if fits else f"{' '.join(words[:half])}\n{' '.join(words[half:])}".strip()

    def _row(self, comparison: Comparison, key: str, measures: list[Column]) -> list[QTableWidgetItem]:
        result = comparison.results[key]
        name = cell(plan_title(key), LEFT, "\n".join([plan_explanation(key), *result.faults[:5]]))
        items = [name, *(cell(column.text(result), tip=column.explanation) for column in measures)]
        if result.faults or key == comparison.best:
            name.setIcon(icon("warning", "danger") if result.faults else icon("done", "accent"))
        if key == comparison.best:
            font = self.font()
            font.setBold(True)
            for item in items:
                item.setData(Qt.ItemDataRole.FontRole, font)
        return items

    def _choose(self) -> None:
        if self._shown and (items := self.table.selectedItems()):
            self.chosen.emit(list(self._shown.results)[items[0].row()])
