"""Remembers the planner's choices for the next file with the same header."""

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any

from engine.base.errors import InputError
from engine.base.files import replacing, settings_folder
from engine.points.choices import Choices, Estimate
from engine.points.points_file import PointsFile
from engine.tables.table import Table
from engine.tables.words import fold

# These belong to one file, not to its kind.
_FORGOTTEN = ("sheet", "encoding", "found", "skip_faulty")


def remember_choices(read: PointsFile) -> None:
    """Keep what the planner chose. It is a convenience, so a folder that cannot be written is no error."""
    kept = {name: value for name, value in asdict(read.choices).items() if name not in _FORGOTTEN}
    with suppress(InputError), replacing(_path(read.headers)) as scratch:
        scratch.write_text(json.dumps(kept), encoding="utf-8")


def with_remembered(choices: Choices, table: Table) -> Choices:
    """Fill what `choices` leaves empty with what was chosen last for this header."""
    try:
        last = _choices(json.loads(_path(table.headers).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return choices
    if table.grid.crs:
        last = replace(last, crs="")
    empty = Choices()
    given = {
        field.name: value
        for field in fields(Choices)
        if (value := getattr(choices, field.name)) != getattr(empty, field.name)
    }
    if choices.estimate.amount is not None or choices.estimate.fill is not None:
        last = replace(last, by_type={})
    return replace(last, **{**given, "columns": {**last.columns, **choices.columns}})


def _path(headers: Sequence[str]) -> Path:
    digest = hashlib.sha256("\n".join(map(fold, headers)).encode()).hexdigest()
    return settings_folder() / "imports" / f"{digest[:24]}.json"


def _choices(stored: dict[str, Any]) -> Choices:
    return Choices(
        columns={role: str(header) for role, header in stored["columns"].items()},
        crs=str(stored["crs"]),
        decimal=str(stored["decimal"]),
        unit=str(stored["unit"]),
        dashes=str(stored.get("dashes", "")),
        swap=None if stored["swap"] is None else bool(stored["swap"]),
        where={header: tuple(map(str, values)) for header, values in stored["where"].items()},
        estimate=_estimate(stored["estimate"]),
        by_type={kind: _estimate(estimate) for kind, estimate in stored["by_type"].items()},
        estimate_unit=str(stored["estimate_unit"]),
    )


def _estimate(stored: dict[str, Any]) -> Estimate:
    numbers = (None if stored[key] is None else float(stored[key]) for key in ("amount", "spread", "fill"))
    amount, spread, fill = numbers
    return Estimate(amount, spread, fill, bool(stored["each"]), float(stored.get("days") or 0) or None)
