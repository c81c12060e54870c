"""A coloured strip with one message and, often, one thing to do about it."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QHBoxLayout

from app.window.widgets.builders import button, label, set_role


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.text = label(wrap=True)
        self.button = button("", lambda: self._act and self._act())
        self._act: Callable[[], object] | None = None
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 3, 8, 3)
        layout.addWidget(self.text, 1)
        layout.addWidget(self.button)
        self.hide()

    def say(self, role: str, text: str, offer: str, act: Callable[[], object]) -> None:
        """`role` is `hint`, `warning` or `danger`."""
        set_role(self, role)
        self.text.setText(text)
        self.button.setText(offer)
        self._act = act
        self.show()
