"""Spares bulk work Python's garbage collector."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS = 100_000  # more than a batch holds


@contextmanager
def collected_rarely() -> Iterator[None]:
    """A batch's objects are all freed together, yet the collector would walk them many times."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS)
    try:
        yield
    finally:
        if usual[0] != _OBJECTS:  # or another thread's work began first, and will put it back
            gc.set_threshold(*usual)
