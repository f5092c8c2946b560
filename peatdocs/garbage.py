"""Keeps Python's garbage collector from spending time where it would find little."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS_BETWEEN_COLLECTIONS = 500_000


def collect_seldom() -> None:
    """Slow the collector for good. It is for our own processes, in which most objects live to the end."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


@contextmanager
def collected_afterwards() -> Iterator[None]:
    """Collect only at the end of some work whose objects all live until then, such as the boxes of laid-out pages."""
    enabled = gc.isenabled()
    gc.disable()
    _age_everything()
    try:
        yield
    finally:
        gc.collect(generation=0)  # Where all of them still are.
        if enabled:
            gc.enable()


def _age_everything() -> None:
    """Move every object to the oldest generation at once, so that the next collection looks only at newer ones.

    Otherwise the first would walk through all that has been imported. A program that has frozen objects keeps them so.
    """
    if not gc.get_freeze_count():
        gc.freeze()
        gc.unfreeze()
