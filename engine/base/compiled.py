"""Compiling hot loops with numba, cached in the user's cache folder."""

import hashlib
import inspect
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache

from engine.base.files import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

signed = cast(Callable[[Any], int], np.int64)
"""`int` for compiled code, where that leaves an unsigned number unsigned, and so of another type."""

unsigned = cast(Callable[[Any], int], np.uint32)
"""For an index, which then needs no check for being negative."""

_INTERNAL: dict[str, Any] = {
    "error_model": "numpy",
    "_nrt": False,
    "no_cfunc_wrapper": True,
    "no_cpython_wrapper": True,
}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL, and is cached on disk."""
    compiled: Any = numba.njit(nogil=True, error_model="numpy")(function)
    # numba does not notice a change in a callee in another file, so the cache's folder is named
    # for the source of the whole package. A kernel calls nothing outside its own package.
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or cache_folder("compiled"))
    config: Any = numba.config
    before, config.CACHE_DIR = config.CACHE_DIR, str(root / _digest(Path(inspect.getfile(function)).parent))
    with suppress(RuntimeError):  # no folder can be written: compile at every start
        compiled._cache = _ForgivingCache(function)
    config.CACHE_DIR = before
    return cast(Function, compiled)


def helper(function: Function) -> Function:
    """Compile a function that kernels call and that creates no array.

    It is inlined and counts no references to its arrays: either would cost more than its own work.
    """
    return cast(Function, numba.njit(forceinline=True, **_INTERNAL)(function))


def routine(function: Function) -> Function:
    """Like `helper`, but not inlined: for long functions with several callers, which are slow to compile."""
    return cast(Function, numba.njit(**_INTERNAL)(function))


def is_cached(function: Any) -> bool:
    """Whether a kernel can start without compiling."""
    folder = function._cache.cache_path
    return bool(function.signatures or (folder and any(Path(folder).glob(f"*.{function.__name__}-*.nbc"))))


@cache
def _digest(package: Path) -> str:
    sources = [path for path in sorted(package.glob("*.py")) if b"engine.base.compiled" in path.read_bytes()]
    source = b"".join(path.read_bytes() for path in [Path(__file__), *sources])
    return hashlib.sha256(source + numba.__version__.encode()).hexdigest()[:12]


class _ForgivingCache(FunctionCache):
    """A damaged cache or a full disk costs a compilation, never a plan."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)  # type: ignore[no-untyped-call]
        except Exception:
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):
            super().save_overload(sig, data)  # type: ignore[no-untyped-call]
