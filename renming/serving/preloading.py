"""What the workers would each load for themselves, loaded once so that forked ones share it."""

import ctypes
import gc
import inspect
import sys
from collections.abc import Callable
from functools import cache

from renming.web.languages import read_translations

_CACHED = type(cache(int))
_SELDOM_USED = "renming.service.annotation."  # its tables are large, and a look-up needs none
_M_ARENA_MAX = -8  # in glibc's malloc.h


def preload() -> None:
    """Reads the tables, and readies the memory for a fork. The site must have been imported."""
    for read in _table_readers():
        read()
    read_translations()
    gc.collect()
    gc.freeze()  # a collection writes to each object that it visits, which would copy its page
    _keep_one_heap()


def _table_readers() -> list[Callable[[], object]]:
    """The cached functions of the rules that take nothing, which is how each table is read."""
    return [
        each
        for name, module in list(sys.modules.items())
        if name.startswith(("renming.indexer.", "renming.service."))
        and not name.startswith(_SELDOM_USED)
        for each in vars(module).values()
        if isinstance(each, _CACHED)
        and each.__module__ == name
        and not inspect.signature(each).parameters
    ]


def _keep_one_heap() -> None:
    """glibc would give each thread a heap, though only one thread at a time runs Python."""
    system = ctypes.CDLL(None)
    if hasattr(system, "gnu_get_libc_version"):
        system.mallopt(_M_ARENA_MAX, 1)
        system.malloc_trim(0)  # gives back what reading the tables has left over
