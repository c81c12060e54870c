"""Asks what a kilometre, an hour and a truck cost, which turns a plan into money and CO2."""

from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from app.window.session import Session
from app.window.widgets.builders import form, label, ok_or_cancel, tooltip
from app.window.widgets.fields import Number, commit_typing
from engine.base.i18n import mark, tr
from engine.domain.project import revise
from engine.domain.settings import Rates


def edit_rates(parent: QWidget, session: Session) -> None:
    dialog = RatesDialog(parent, session.project.rates)
    if dialog.exec():
        session.edit(mark("Change the rates"), revise, rates=dialog.rates())
    dialog.deleteLater()


class RatesDialog(QDialog):
    def __init__(self, parent: QWidget, rates: Rates) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Rates"))
        self._form = form(self)
        self._form.setContentsMargins(18, 16, 18, 14)
        text = tr(
            "Rates give each plan's cost for a day. With one for an hour or a truck, Coleta seeks the "
            "cheapest plan instead of the shortest."
        )
        self._form.addRow(label(text, role="muted", wrap=True))
        self.currency = QLineEdit(rates.currency, placeholderText="R$", maxLength=8)
        self._form.addRow(tr("Currency"), self.currency)
        self.money = self._add(tr("Each kilometre"), tr("Fuel, tyres and wear."), rates.money_per_km, 0.5)
        self.hour = self._add(
            tr("Each hour of a crew"), tr("From the start until the truck is home."), rates.money_per_hour, 10
        )
        self.truck = self._add(
            tr("Each truck that goes out"), tr("For a day, however short."), rates.money_per_truck, 50
        )
        self.co2 = self._add(tr("CO₂ per km"), tr("A litre of diesel makes 2.68 kg."), rates.co2_per_km, 0.1)
        self.co2.set_unit("kg")
        self._form.addRow(ok_or_cancel(self))
        self.resize(440, self._form.totalHeightForWidth(440))

    def rates(self) -> Rates:
        return Rates(
            money_per_km=self.money.value(),
            co2_per_km=self.co2.value(),
            currency=self.currency.text().strip(),
            money_per_hour=self.hour.value(),
            money_per_truck=self.truck.value(),
        )

    def accept(self) -> None:
        commit_typing()
        super().accept()

    def _add(self, title: str, tip: str, value: float, step: float) -> Number:
        field = Number(0, 1e9, decimals=4, step=step)
        field.show_value(value)
        field.setToolTip(tooltip(tip))
        self._form.addRow(title, field)
        return field
