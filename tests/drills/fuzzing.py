"""What the fuzzers of files share: ways to damage a file, and the loop that counts outcomes."""

import io
import json
import random
import re
import sys
import tempfile
import time
import zipfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

from benchmarks.report import print_table
from tests.drills.resaved import zipped

_ODD_TEXTS = (
    *(
        "",
        " ",
        "-",
        "0",
        "-0",
        "-1",
        "1.250",
        "1,250",
        "1.2.3",
        "1e999",
        "1e-320",
        "9" * 30,
        "9" * 5000,
        "nan",
    ),
    *("inf", "²", "½", "٣", "50%", "1 t", "3 m3", "12°70'N", "91", "576642", "6143576", "1e14", "x" * 3000),
    *(
        "POINT EMPTY",
        "POINT (nan 1)",
        "SRID=1;POINT (500000 500000)",
        "POLYGON ((0 0, 1 1))",
        "depot",
        "Total",
    ),
    *("lat", "x", "geometry", "days", "opens", "trucks", "route", "order", "cv", "capacity L", "service_min"),
    *("id", "date", "fill %", "month", "31/02/2027", "01/02/2027", "02/13/27", "99999", "0000-00-00", "full"),
    *('"', "'", ",", ";", "\t", "\n", "\r", "\0", "\ufeff", "{0}", "<b>", "&", "null", "[]", "{}", "[[1]]"),
)
_ODD_VALUES: list[Any] = [
    *(None, True, False, 0, 1, 2, 3, -1, 0.5, 1e308, 10**30, 10**400, 2**31, float("nan"), float("inf")),
    *("", "1", "b", "dm", "osm", "matrix", "float32", "2027-02-30", "\ud800", "\0", "x" * 5000),
    *([], [[]], [None], [1, 1], ["1", "1"], {}, {"": {}}, {"kind": "matrix"}),
]
_TOKEN = re.compile(rb'[^,;\t\r\n<>"\[\]{}|]+')


def damaged(rng: random.Random, content: bytes) -> bytes:
    """An archive mostly stays sound around its damaged member, so that the damage gets past its checksums."""
    if content.startswith(b"PK") and rng.random() < 0.8:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = {name: archive.read(name) for name in archive.namelist()}
        name = rng.choices(list(members), [len(member) ** 0.5 for member in members.values()])[0]
        return zipped({**members, name: damaged(rng, members[name])})
    for _ in range(rng.choice([1, 1, 2, 3, 8])):
        content = rng.choice([_retyped, _retyped, _retyped, _reordered, _scrambled])(rng, content)
    return content


def mutated(rng: random.Random, text: bytes) -> bytes:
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


def run(try_one: Callable[[int, Path], str]) -> None:
    """Try one seed after another, for the seconds and from the first seed that the command line gives."""
    seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 600
    first = int(sys.argv[2]) if len(sys.argv) > 2 else 0
    outcomes: Counter[str] = Counter()
    end = time.monotonic() + seconds
    with tempfile.TemporaryDirectory() as folder:
        while time.monotonic() < end:
            seed = first + outcomes.total()
            try:
                outcomes[try_one(seed, Path(folder))] += 1
            except Exception as error:
                outcomes["faults"] += 1
                print(f"seed {seed}: {error!r}"[:300], file=sys.stderr)
    names = ("read", "refused", "faults")
    row = [f"{seconds:.0f}", outcomes.total(), *(outcomes[name] for name in names)]
    print_table(["seconds", "files", *names], [row])
    sys.exit(bool(outcomes["faults"]))


def _slots(value: Any) -> list[tuple[Any, Any]]:
    keys = list(value) if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else []
    return [slot for key in keys for slot in [(value, key), *_slots(value[key])]]


def _retyped(rng: random.Random, content: bytes) -> bytes:
    """Put an odd text in place of one value, often in the header; or of all that equal it."""
    tokens = list(_TOKEN.finditer(content[: rng.choice([100, len(content)])]))
    if not tokens:
        return content
    token, odd = rng.choice(tokens), rng.choice(_ODD_TEXTS).encode()
    if rng.random() < 0.2:
        return content.replace(token[0], odd, 60)
    return content[: token.start()] + odd + content[token.end() :]


def _reordered(rng: random.Random, content: bytes) -> bytes:
    """Drop or repeat some lines."""
    lines = content.splitlines(keepends=True)
    return b"".join(lines[: rng.randint(0, len(lines))] + lines[rng.randint(0, len(lines)) :])


def _scrambled(rng: random.Random, content: bytes) -> bytes:
    at, length = rng.randrange(len(content) + 1), rng.choice([1, 1, 2, 4, 50, len(content)])
    return content[:at] + rng.randbytes(rng.choice([0, min(length, 50)])) + content[at + length :]
