"""The time limit of a public call. The engine looks at the clock between steps."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from .errors import InvalidInput, LimitExceeded


class _Clock(threading.local):
    deadline: float | None = None
    seconds: float = 0
    watcher: Callable[[], None] | None = None


_CLOCK = _Clock()


def watch(watcher: Callable[[], None] | None) -> None:
    """Have `watcher` called at every look at the clock."""
    _CLOCK.watcher = watcher


def check_time() -> None:
    """Call this in every loop that can run long."""
    if _CLOCK.watcher:
        _CLOCK.watcher()
    if _CLOCK.deadline is not None and time.monotonic() > _CLOCK.deadline:
        raise LimitExceeded(f"the timeout of {_CLOCK.seconds:g} s has passed; allow more time, or ask for less")


@contextmanager
def time_limit(timeout: Any) -> Iterator[None]:
    """A limit inside another can only shorten it."""
    if timeout is not None and (isinstance(timeout, bool) or not isinstance(timeout, int | float) or not timeout > 0):
        raise InvalidInput(f"timeout must be a positive number of seconds, not {timeout!r:.40}")
    outer = _CLOCK.deadline, _CLOCK.seconds
    if timeout is not None and (outer[0] is None or time.monotonic() + timeout < outer[0]):
        _CLOCK.deadline, _CLOCK.seconds = time.monotonic() + timeout, timeout
    try:
        yield
    finally:
        _CLOCK.deadline, _CLOCK.seconds = outer
