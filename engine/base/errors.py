"""The errors that a user can cause or cure. Anything else is a fault in Coleta."""

from os import PathLike
from pathlib import Path

from engine.base.i18n import tr


class ColetaError(Exception):
    """What went wrong, where, and what to do about it."""

    exit_code = 1

    def __init__(
        self, cause: str, remedy: str = "", file: str | PathLike[str] | None = None, row: int | None = None
    ) -> None:
        super().__init__(cause, remedy, file, row)
        self.cause = cause
        self.remedy = remedy
        self.file = file
        self.row = row

    def __str__(self) -> str:
        place = [Path(self.file).name or str(self.file)] if self.file else []
        if self.row is not None:
            place.append(tr("row {row}", row=self.row))
        text = f"{self.cause} {self.remedy}".strip()
        return f"{', '.join(place)}: {text}" if place else text


class InputError(ColetaError):
    """A file, an option or a setting cannot be used."""

    exit_code = 2


class NoPlanError(ColetaError):
    """Not one point can be served."""

    exit_code = 3


class DownloadError(ColetaError):
    """A service did not deliver."""

    exit_code = 4


class StoppedError(Exception):
    """The user stopped the work before it had a result."""
