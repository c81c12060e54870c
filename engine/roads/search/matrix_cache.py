"""The last matrix made on each network, kept so that a new or moved point costs only its row and column.

A file is a run of records, each followed by its checksum: the number of ways, their names, and then
each way's row of metres and of seconds. Rows are read one by one, so no second matrix is ever held.
"""

import hashlib
import zlib
from contextlib import suppress
from itertools import pairwise
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import DTypeLike, NDArray

from engine.base.arrays import Bools, Floats, Ints
from engine.base.progress import Progress
from engine.roads import disk_cache
from engine.roads.search.approaches import Approaches, Ways


def way_names(approaches: Approaches, ways: Ways) -> Ints:
    """A number for each way. On one network, ways with equal stances have equal distances."""
    rows = np.column_stack([approaches.edge, approaches.offset, approaches.after])
    stances = [rows[a:b].tobytes() for a, b in pairwise(approaches.starts.tolist())] + [b""]
    parts = np.column_stack([ways.enter, ways.leave, ways.turned, ways.enter[ways.other]]).tolist()
    digests = (hashlib.blake2b(b"|".join(stances[s] for s in part), digest_size=8).digest() for part in parts)
    return np.frombuffer(b"".join(digests), np.int64)


def load(key: str, names: Ints, matrices: Floats, progress: Progress) -> Bools:
    """Fill in what is stored. Returns the ways among which all distances are now known."""
    known = np.zeros(len(names), bool)
    with suppress(OSError, ValueError), disk_cache.path_of(_name(key, matrices)).open("rb") as file:
        stored = _read(file, np.int64, int(_read(file, np.int64, 1)[0]))
        number_of = {name: number for number, name in enumerate(stored.tolist())}
        numbers = np.array([number_of.get(name, -1) for name in names.tolist()])
        first_row, row_bytes = file.tell(), 2 * len(stored) * matrices.itemsize + 4
        for way in np.flatnonzero(numbers >= 0).tolist():
            progress.check()
            file.seek(first_row + int(numbers[way]) * row_bytes)
            # The columns of new ways get some other way's figures here, and are searched afterwards.
            matrices[:, way] = _read(file, matrices.dtype, 2 * len(stored)).reshape(2, -1).take(numbers, 1)
            known[way] = True
    return known


def save(key: str, names: Ints, matrices: Floats, progress: Progress) -> None:
    def write(file: BinaryIO) -> None:
        for record in (np.array([len(names)], np.int64), names, *matrices.swapaxes(0, 1)):
            progress.check()
            data = record.tobytes()
            file.write(data + _checksum(data))

    disk_cache.save(_name(key, matrices), write)


def _name(key: str, matrices: Floats) -> str:
    return f"{key}.{matrices.dtype.name}"


def _read(file: BinaryIO, kind: DTypeLike, count: int) -> NDArray[Any]:
    data = file.read(count * np.dtype(kind).itemsize)
    if file.read(4) != _checksum(data):
        raise ValueError("damaged record")
    return np.frombuffer(data, kind, count)


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4, "little")
