"""The line along the bottom: what is going on, and what has just happened."""

import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar

from app.window.session import Session
from app.window.shell.time_left import TimeLeft
from app.window.widgets.builders import label, show_share

_NOTICE_MS = 10_000


class StatusBar(QStatusBar):
    def __init__(self, session: Session) -> None:
        super().__init__(sizeGripEnabled=False)
        self._session, self._left = session, TimeLeft()
        self.notice, self.activity = label(), label(role="muted")
        self.notice.setContentsMargins(8, 0, 0, 0)
        self.notice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedWidth(200)
        self._timer = QTimer(self, singleShot=True, interval=_NOTICE_MS)
        self._timer.timeout.connect(self.notice.clear)
        self.addWidget(self.notice, 1)
        self.addPermanentWidget(self.activity)
        self.addPermanentWidget(self._bar)
        self.setContentsMargins(0, 0, 10, 0)
        session.noticed.connect(self._show_notice)
        session.progressed.connect(self._show_progress)
        session.changed.connect(self._refresh)
        self._bar.hide()

    def _show_notice(self, text: str) -> None:
        self.notice.setText(text)
        self._timer.start()

    def _show_progress(self, text: str, share: float | None) -> None:
        left = self._left.after(time.monotonic(), share)
        self.activity.setText(f"{text} · {left}" if left else text)
        show_share(self._bar, share)
        self._bar.show()

    def _refresh(self) -> None:
        if not self._session.is_busy:
            self._left = TimeLeft()
            self.activity.clear()
            self._bar.hide()
