"""A pause of the garbage collector, for work that makes very many objects and keeps them."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without_collection() -> Iterator[None]:
    """A large game or proof is millions of objects, and to look for garbage in them is slow."""
    if was_enabled := gc.isenabled():  # else another thread may be about to switch it on
        gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
