"""The verdict, and under it the table that compares the plans."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtWidgets import (
    QHeaderView,
    QLabel,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from app.state.sentences import moves_sentence
from app.window.session import Session
from app.window.widgets.builders import button, label, row, tooltip, unmnemonic
from app.window.widgets.icons import icon
from app.window.widgets.messages import without_options
from app.window.widgets.tables import LEFT, cell, set_rows, style_table
from engine.base.i18n import tr
from engine.domain.comparison import Comparison, Remedy
from engine.domain.plan_names import plan_explanation, plan_title
from engine.evaluation.columns import Column, columns


class ComparisonTab(QWidget):
    chosen = Signal(str)
    remedy_chosen = Signal(object)

    def __init__(self, session: Session, edit_rates: Callable[[], object]) -> None:
        super().__init__()
        self._session = session
        self._shown: Comparison | None = None
        self.verdict = label(role="verdict", wrap=True)
        self.savings = label(wrap=True)
        self._rates = button(tr("Rates…"), edit_rates)
        self.table = QTableWidget()
        style_table(self.table, tr("Comparison"))
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.table.viewport().installEventFilter(self)
        self.table.itemSelectionChanged.connect(self._choose)
        self.table.cellClicked.connect(self._choose)
        self.remedies: list[QPushButton] = []
        self._remedies = QWidget()
        self._offers = QVBoxLayout(self._remedies)
        self._offers.setContentsMargins(8, 0, 0, 0)
        self._offers.setSpacing(3)
        verdict = row(self.verdict, self._remedies)
        verdict.setStretch(0, 1)
        savings = row(self.savings, self._rates)
        savings.setStretch(0, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 8, 12, 0)
        layout.setSpacing(4)
        layout.addLayout(verdict)
        layout.addLayout(savings)
        layout.addWidget(self.table, 1)

    def refresh(self, comparison: Comparison) -> None:
        if comparison is not self._shown:
            self._shown = comparison
            self._fill(comparison)
        with QSignalBlocker(self.table):
            self.table.selectRow(list(comparison.results).index(self._session.shown))

    def clear(self) -> None:
        self._shown = None

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._share_width()
        return False

    def needed_height(self) -> int:
        """The height at which every row shows."""
        rows = self.table.horizontalHeader().sizeHint().height() + self.table.verticalHeader().length()
        width = self.window().width() - 24
        if self.table.horizontalScrollBar().maximum():
            rows += self.table.horizontalScrollBar().sizeHint().height()
        verdict = _height(self.verdict, self._remedies, width)
        return verdict + _height(self.savings, self._rates, width) + rows + 20

    def _fill(self, comparison: Comparison) -> None:
        from engine.evaluation.verdict import savings_sentence

        self.verdict.setText(without_options(comparison.verdict))
        self._offer(comparison.remedies)
        savings = savings_sentence(comparison)
        moves = "" if comparison.settings.max_moves is None else moves_sentence(comparison)
        self.savings.setText(f"{savings} {moves}".strip())
        self.savings.setVisible(bool(savings or moves))
        self._rates.setVisible(bool(savings))
        measures = columns(comparison)
        titles = [
            cell(tr("Model"), LEFT),
            *(cell(self._title(c, len(measures)), tip=c.explanation) for c in measures),
        ]
        with QSignalBlocker(self.table):
            self.table.setColumnCount(len(titles))
            for index, title in enumerate(titles):
                self.table.setHorizontalHeaderItem(index, title)
            set_rows(self.table, [self._row(comparison, key, measures) for key in comparison.results])
        self._share_width()

    def _share_width(self) -> None:
        """Each column gets what its title and figures need, and the narrowest get what is left."""
        table, header = self.table, self.table.horizontalHeader()
        needs = [
            max(header.sectionSizeHint(column), table.sizeHintForColumn(column))
            for column in range(table.columnCount())
        ]
        room, rest = table.viewport().width() - sum(needs[:1]), sorted(needs[1:])
        while rest and rest[-1] * len(rest) > room:
            room -= rest.pop()
        least = room // len(rest) if rest else 0
        for column, need in enumerate(needs):
            table.setColumnWidth(column, max(need, least) if column else need)

    def _offer(self, remedies: Sequence[Remedy]) -> None:
        for old in self.remedies:
            self._offers.removeWidget(old)
            old.hide()
            old.deleteLater()
        self.remedies = [
            button(unmnemonic(remedy.text), partial(self.remedy_chosen.emit, remedy)) for remedy in remedies
        ]
        for offer in self.remedies:
            offer.setToolTip(tooltip(tr("Makes this change, and plans again.")))
            self._offers.addWidget(offer)
            offer.show()
        self._remedies.setVisible(bool(remedies))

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


def _height(text: QLabel, beside: QWidget, width: int) -> int:
    """Of a wrapped text and what stands to its right."""
    other = QSize(0, 0) if beside.isHidden() else beside.sizeHint()
    return max(other.height(), 0 if text.isHidden() else text.heightForWidth(width - other.width() - 6))
