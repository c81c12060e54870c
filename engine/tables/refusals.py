"""What every reader of users' files does with input that it cannot use."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import format_number, tr


class QuestionError(InputError):
    """The file can be read once the choice called `choice` is made. `options` are the likely answers."""

    def __init__(
        self, cause: str, remedy: str, choice: str, options: Sequence[str] = (), row: int | None = None
    ) -> None:
        super().__init__(cause, remedy, row=row)
        self.choice = choice
        self.options = tuple(options)


@contextmanager
def naming(path: Path | None) -> Iterator[None]:
    """Put the file's name on the input errors that arise inside."""
    try:
        yield
    except InputError as error:
        error.file = error.file or path
        raise


def check_count(count: int, *, partial: bool = False) -> None:
    """With `partial`, the count is that of a part of the file."""
    if count > limits.POINTS:
        limit = format_number(limits.POINTS)
        cause = (
            tr("There are more points than the limit of {limit}.", limit=limit)
            if partial
            else tr(
                "There are {count} points, and the limit is {limit}.", count=format_number(count), limit=limit
            )
        )
        raise InputError(cause, tr("Keep one district or one material (--where COLUMN=VALUE)."))


def unreadable_cell(cell: str, header: str, example: str) -> InputError:
    cause = tr("“{text}” under “{column}” cannot be read.", text=shortened(cell), column=shortened(header))
    return InputError(cause, tr("Write it like this: {example}.", example=example))


def shortened(text: str) -> str:
    """A cell as a message quotes it."""
    return text if len(text) <= 60 else f"{text[:59]}…"


def listed(names: list[str], most: int = 8) -> str:
    """The first few names, for a message."""
    return ", ".join(map(shortened, names[:most])) + ("…" if len(names) > most else "")


def rows_listed(numbers: list[int]) -> str:
    """`row 4`, or `rows 4, 9, 12`."""
    rows = listed([str(number) for number in numbers[:9]])
    return tr("row {row}", row=rows) if len(numbers) == 1 else tr("rows {rows}", rows=rows)
