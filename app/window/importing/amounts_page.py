"""The import dialog's page for amounts and spreads that the file lacks."""

from PySide6.QtWidgets import QGridLayout, QWidget

from app.window.importing.dialog_parts import OptionalNumber
from app.window.importing.points_pages import Chooser, column_options
from app.window.widgets.builders import form, label
from app.window.widgets.fields import Choice, Number
from engine.base.i18n import format_number, tr
from engine.points.choices import Choices, Estimate
from engine.points.preview import Preview

_ALL = ""
_MOST_TYPES = 40
_FILL = ("%", False)


class AmountsPage(QWidget):
    """A row of fields for all points, and one for each type."""

    def __init__(self, owner: Chooser) -> None:
        super().__init__()
        self._owner = owner
        self._measure = ("kg", False)
        """The amounts' unit, and whether they are for each container."""
        self._measure_is_chosen = False
        self._types: dict[str, int] | None = None
        self.fields: dict[str, tuple[Number, Number]] = {}
        self.measure = Choice(self._take_measure)
        self.grouping = Choice(
            lambda header: owner.change(columns={**self._owner.choices.columns, "type": header}, by_type={})
        )
        self._grid = QGridLayout()
        self._grid.setColumnStretch(0, 1)
        layout = form(self)
        text = tr(
            "For points whose row gives no amount or no spread. The spread is how much days usually differ."
        )
        layout.addRow(label(text, wrap=True))
        layout.addRow(tr("Amounts in"), self.measure)
        layout.addRow(tr("Type of point"), self.grouping)
        layout.addRow(self._grid)

    def show_preview(self, preview: Preview) -> None:
        choices = self._owner.choices
        if not self._measure_is_chosen:
            self._measure = _measure_of(choices, preview.read.unit if preview.read else "kg")
        self.measure.show_options(_measures(preview), self._measure)
        self.grouping.show_options(column_options(preview), preview.columns.get("type", ""))
        types = dict(list(preview.types.items())[:_MOST_TYPES]) if len(preview.types) > 1 else {}
        if self._types is None or (preview.read and types != self._types):
            self._build(types)
        for kind, (amount, spread) in self.fields.items():
            estimate = choices.by_type.get(kind, Estimate()) if kind else choices.estimate
            amount.set_unit(self._measure[0])
            amount.show_value(estimate.amount or 100 * (estimate.fill or 0))
            spread.show_value(-1 if estimate.spread is None else 100 * estimate.spread)

    def _build(self, types: dict[str, int]) -> None:
        self._types, self.fields = types, {}
        while item := self._grid.takeAt(0):
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()
        self._grid.addWidget(label(tr("Amount"), role="muted"), 0, 1)
        self._grid.addWidget(label(tr("Spread"), role="muted"), 0, 2)
        names = {_ALL: tr("All points"), **{k: f"{k[:50]} ({format_number(n)})" for k, n in types.items()}}
        for line, (kind, name) in enumerate(names.items(), 1):
            amount = OptionalNumber(0, 1e6, self._report, decimals=1)
            spread = OptionalNumber(-1, 300, self._report)
            spread.set_unit("%")
            title = label(name, role="" if kind else "strong", wrap=True)
            title.setMinimumWidth(60)
            self._grid.addWidget(title, line, 0)
            for column, (field, what) in enumerate(((amount, tr("Amount")), (spread, tr("Spread"))), 1):
                field.setAccessibleName(f"{what}: {name}")
                field.setFixedWidth(100 if field is amount else 76)
                self._grid.addWidget(field, line, column)
            self.fields[kind] = amount, spread

    def _take_measure(self, measure: tuple[str, bool]) -> None:
        self._measure, self._measure_is_chosen = measure, True
        self._report()

    def _report(self, _: float = 0) -> None:
        unit, each = self._measure
        estimates = {}
        for kind, (amount, spread) in self.fields.items():
            value, share = amount.value() or None, spread.value() / 100 if spread.value() >= 0 else None
            fill = value and value / 100
            estimates[kind] = (
                Estimate(None, share, fill) if unit == "%" else Estimate(value, share, each=each)
            )
        self._owner.change(estimate=estimates.pop(_ALL), by_type=estimates, estimate_unit=unit.strip("%"))


def _measure_of(choices: Choices, unit: str) -> tuple[str, bool]:
    estimates = [choices.estimate, *choices.by_type.values()]
    if any(estimate.fill is not None for estimate in estimates):
        return _FILL
    return choices.estimate_unit or unit, any(estimate.each for estimate in estimates)


def _measures(preview: Preview) -> list[tuple[object, str]]:
    options: list[tuple[object, str]] = [
        ((u, False), tr("{unit} at each point", unit=u)) for u in ("kg", "L")
    ]
    if "count" in preview.columns:
        options += [((u, True), tr("{unit} in each container", unit=u)) for u in ("kg", "L")]
    if "size" in preview.columns:
        options.append((_FILL, tr("% of the containers' size")))
    return options
