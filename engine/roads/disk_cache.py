"""A folder of things that take long to make. A cache that is damaged or cannot be written costs only time."""

import hashlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from engine.base import limits
from engine.base.errors import InputError
from engine.base.files import cache_folder, replacing

MOST_BYTES = 1_500 * limits.MB


def key_of(*parts: object) -> str:
    """A file name for what this very code makes of `parts`."""
    return hashlib.sha256(repr((_source_digest(), parts)).encode()).hexdigest()[:32]


def path_of(name: str) -> Path:
    return cache_folder("roads") / name


def save(name: str, write: Callable[[BinaryIO], object]) -> None:
    """Store a file whole, or not at all."""
    with suppress(InputError), replacing(path_of(name)) as scratch, scratch.open("wb") as file:
        write(file)
    _trim()


def load_arrays(key: str, count: int) -> list[NDArray[Any]] | None:
    try:
        with path_of(f"{key}.npz").open("rb") as file, np.load(file) as stored:  # the zip checks each array
            return [stored[f"arr_{index}"] for index in range(count)]
    except Exception:  # damage shows as any of a dozen errors
        return None


def save_arrays(key: str, arrays: Sequence[NDArray[Any]]) -> None:
    save(f"{key}.npz", lambda file: np.savez(file, *arrays))


def _trim() -> None:
    """Delete the oldest files once the folder is over its size."""
    with suppress(OSError):
        files = [(path.stat(), path) for path in cache_folder("roads").iterdir()]
        total = 0
        for status, path in sorted(files, key=lambda file: -file[0].st_mtime_ns):
            if total + status.st_size > MOST_BYTES:
                path.unlink()
            else:
                total += status.st_size


@cache
def _source_digest() -> str:
    sources = sorted(Path(__file__).parent.rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
