"""Asks what a kilometre costs, which turns the kilometres saved into money and CO2."""

from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from app.window.session import Session
from app.window.widgets.builders import form, label, ok_or_cancel
from app.window.widgets.fields import Number, commit_typing
from engine.base.i18n import mark, tr
from engine.domain.project import revise
from engine.domain.settings import Rates


def edit_rates(parent: QWidget, session: Session) -> None:
    dialog = RatesDialog(parent, session.project.rates)
    if dialog.exec():
        rates = Rates(dialog.money.value(), dialog.co2.value(), dialog.currency.text().strip())
        session.edit(mark("Change the rates"), revise, rates=rates)
    dialog.deleteLater()


class RatesDialog(QDialog):
    def __init__(self, parent: QWidget, rates: Rates) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Cost of a kilometre"))
        self.money = Number(0, 1e9, decimals=4, step=0.5)
        self.money.show_value(rates.money_per_km)
        self.currency = QLineEdit(rates.currency, placeholderText="R$", maxLength=8)
        self.co2 = Number(0, 1e3, decimals=4, step=0.1, suffix="kg")
        self.co2.show_value(rates.co2_per_km)
        layout = form(self)
        layout.setContentsMargins(18, 16, 18, 14)
        layout.addRow(label(tr("These price what a plan saves against today's routes."), role="muted"))
        layout.addRow(tr("Money per km"), self.money)
        layout.addRow(tr("Currency"), self.currency)
        layout.addRow(tr("CO₂ per km"), self.co2)
        layout.addRow(ok_or_cancel(self))

    def accept(self) -> None:
        commit_typing()
        super().accept()
