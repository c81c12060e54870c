"""Keeping the memory of a large city's search from piling up."""

import ctypes
import platform
from functools import cache

_MMAP_THRESHOLD = -3
"""`M_MMAP_THRESHOLD` in glibc's `malloc.h`."""
_LARGE_BLOCK = 256 * 1024


@cache
def return_large_blocks() -> None:
    """glibc keeps freed blocks of up to 32 MB for each thread, which in a large city comes to 500 MB or more.

    With a fixed threshold it hands them back at once, at a small cost in speed.
    """
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_MMAP_THRESHOLD, _LARGE_BLOCK)
