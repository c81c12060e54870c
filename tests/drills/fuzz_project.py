"""Damage project files at random. Each must open, and then save again, or get an `InputError`.

python -m tests.drills.fuzz_project [SECONDS]
"""

import io
import random
import zipfile
import zlib
from pathlib import Path

from engine.base.errors import InputError
from engine.project.store import load_project, save_project
from tests.drills.fuzzing import mutated, run
from tests.drills.resaved import zipped

ORIGINALS = sorted((Path(__file__).parents[1] / "engine" / "project").glob("*.coleta"))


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
    if rng.random() < 0.2 or name in ("matrix.bin", "times.bin"):
        members[name] = _scramble(rng, members[name])
    elif name == "roads.bin":
        signature, packed = members[name].split(b"\n", 1)
        title, header, arrays = zlib.decompress(packed).split(b"\n", 2)
        parts = (mutated(rng, header), arrays) if rng.random() < 0.5 else (header, _scramble(rng, arrays))
        members[name] = signature + b"\n" + zlib.compress(b"\n".join([title, *parts]))
    else:
        members[name] = mutated(rng, members[name])
    return zipped(members)


def _scramble(rng: random.Random, content: bytes) -> bytes:
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(content) + 1)
        length = rng.choice([1, 1, 1, 2, 4, 50])
        new = rng.choice([rng.randbytes(length), rng.randbytes(length), b"\xff" * length, bytes(length), b""])
        content = content[:at] if rng.random() < 0.05 else content[:at] + new + content[at + length :]
    return content


if __name__ == "__main__":
    run(try_one)
