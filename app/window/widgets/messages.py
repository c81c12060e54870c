"""The one channel for errors, and plain questions. Every text is shown as typed, never as markup."""

import re

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from engine.base.errors import ColetaError
from engine.base.i18n import tr

_Role = QMessageBox.ButtonRole
_OPTIONS = re.compile(r" ?\(--[^()]*\)")


def without_options(text: str) -> str:
    """A message without the command line's options, for which the window has controls."""
    return _OPTIONS.sub("", text)


def show_error(parent: QWidget | None, error: BaseException) -> None:
    """Say what went wrong and what to do. A fault in Coleta itself is also logged."""
    ask(parent, _explain(error), tr("OK"), icon=QMessageBox.Icon.Warning, cancel=False)


def tell(parent: QWidget | None, text: str) -> None:
    ask(parent, text, tr("OK"), icon=QMessageBox.Icon.Information, cancel=False)


def ask(
    parent: QWidget | None,
    text: str,
    *answers: str,
    icon: QMessageBox.Icon = QMessageBox.Icon.Question,
    cancel: bool | str = True,
) -> int | None:
    """The index of the answer chosen, or None for Cancel, which a text in `cancel` renames.

    The first answer is the default.
    """
    box = QMessageBox(icon, "Coleta", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setText(text)
    buttons = [box.addButton(answer, _Role.AcceptRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    if cancel:
        box.setEscapeButton(box.addButton(tr("Cancel") if cancel is True else cancel, _Role.RejectRole))
    box.exec()
    chosen = [index for index, button in enumerate(buttons) if button is box.clickedButton()]
    box.deleteLater()
    return chosen[0] if chosen else None


def _explain(error: BaseException) -> str:
    if isinstance(error, ColetaError):
        return without_options(str(error))
    if isinstance(error, MemoryError):
        return tr("The computer has run out of memory. Close other programs, or plan fewer points at once.")
    from app.system.crash_log import log_error

    text = tr("Something went wrong in Coleta. Your work is still here.")
    log = log_error(error)
    return f"{text}\n\n{tr('The details are in {path}', path=log) if log else repr(error)}"
