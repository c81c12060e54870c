"""Damage project files at random. Each must open, and then save again, or get an `InputError`.

python -m tests.drills.fuzz_project [SECONDS]
"""

import io
import json
import random
import zipfile
import zlib
from pathlib import Path
from typing import Any

from engine.base.errors import InputError
from engine.project.store import load_project, save_project
from tests.drills.fuzzing import run
from tests.drills.resaved import zipped

ORIGINALS = sorted((Path(__file__).parents[1] / "engine" / "project").glob("*.coleta"))

_ODD_VALUES: list[Any] = [
    *(None, True, False, 0, 1, 2, 3, -1, 0.5, 1e308, 10**30, 10**400, 2**31, float("nan"), float("inf")),
    *("", "1", "b", "dm", "osm", "matrix", "float32", "2027-02-30", "\ud800", "\0", "x" * 5000),
    *([], [[]], [None], [1, 1], ["1", "1"], {}, {"": {}}, {"kind": "matrix"}),
]


def try_one(seed: int, folder: Path) -> str:
    """`read` or `refused`. Any other outcome raises."""
    rng = random.Random(seed)
    original = rng.choice(ORIGINALS).read_bytes()
    path = folder / "damaged.coleta"
    path.write_bytes(_scramble(rng, original) if rng.random() < 0.3 else _damage_a_member(rng, original))
    try:
        project = load_project(path)
    except InputError:
        return "refused"
    save_project(project, path)
    assert load_project(path) == project, f"seed {seed}: the project changed when it was saved again"
    return "read"


def _damage_a_member(rng: random.Random, original: bytes) -> bytes:
    """The archive stays sound, so that the damage gets past its checksums."""
    with zipfile.ZipFile(io.BytesIO(original)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    name = rng.choice(list(members))
    if rng.random() < 0.2 or name == "matrix.bin":
        members[name] = _scramble(rng, members[name])
    elif name == "roads.bin":
        signature, packed = members[name].split(b"\n", 1)
        title, header, arrays = zlib.decompress(packed).split(b"\n", 2)
        parts = (_mutate(rng, header), arrays) if rng.random() < 0.5 else (header, _scramble(rng, arrays))
        members[name] = signature + b"\n" + zlib.compress(b"\n".join([title, *parts]))
    else:
        members[name] = _mutate(rng, members[name])
    return zipped(members)


def _mutate(rng: random.Random, text: bytes) -> bytes:
    """Replace, drop or repeat one value anywhere in a JSON text."""
    document = json.loads(text)
    parent, key = rng.choice(_slots(document))
    action = rng.random()
    if action < 0.1:
        del parent[key]
    elif action < 0.2 and isinstance(parent, list):
        parent.append(parent[key])
    else:
        parent[key] = rng.choice(_ODD_VALUES)
    return json.dumps(document).encode()


def _slots(value: Any) -> list[tuple[Any, Any]]:
    keys = list(value) if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else []
    return [slot for key in keys for slot in [(value, key), *_slots(value[key])]]


def _scramble(rng: random.Random, content: bytes) -> bytes:
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(content) + 1)
        length = rng.choice([1, 1, 1, 2, 4, 50])
        new = rng.choice([rng.randbytes(length), rng.randbytes(length), b"\xff" * length, bytes(length), b""])
        content = content[:at] if rng.random() < 0.05 else content[:at] + new + content[at + length :]
    return content


if __name__ == "__main__":
    run(try_one)
