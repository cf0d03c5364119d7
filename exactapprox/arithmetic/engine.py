"""What surrounds every public call: the lock, the time limit, and a sign of life on a terminal."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .clock import check_time, time_limit, watch
from .precision import LOCK

_QUIET_SECONDS = 2.0
_REDRAW_SECONDS = 0.2


class _StatusLine:
    """One line on standard error, which appears only when a call has run for a while, and is wiped after it."""

    def __init__(self, name: str) -> None:
        self.name, self.stage, self.is_shown = name, "", False
        self._start = time.monotonic()
        self._next = self._start + _QUIET_SECONDS

    def tick(self) -> None:
        now = time.monotonic()
        if now >= self._next:
            self._next, self.is_shown = now + _REDRAW_SECONDS, True
            sys.stderr.write(f"\r\x1b[K{self.name}: {self.stage or 'working'}, {now - self._start:.0f} s")
            sys.stderr.flush()

    def wipe(self) -> None:
        if self.is_shown:
            sys.stderr.write("\r\x1b[K")
            sys.stderr.flush()


class _Current(threading.local):
    line: _StatusLine | None = None


_CURRENT = _Current()


def report_stage(stage: str) -> None:
    """Say what a long call is doing, such as "degree 40" or "1,200 of 5,000 rows"."""
    if _CURRENT.line:
        _CURRENT.line.stage = stage


@contextmanager
def engine(name: str, timeout: Any = None) -> Iterator[None]:
    with time_limit(timeout), _status_line(name):
        while not LOCK.acquire(timeout=_REDRAW_SECONDS):
            check_time()
        try:
            yield
        finally:
            LOCK.release()


@contextmanager
def _status_line(name: str) -> Iterator[None]:
    is_terminal = sys.stderr is not None and not getattr(sys.stderr, "closed", False) and sys.stderr.isatty()
    if _CURRENT.line or not is_terminal:
        yield
        return
    line = _CURRENT.line = _StatusLine(name)
    watch(line.tick)
    try:
        yield
    finally:
        watch(None)
        _CURRENT.line = None
        line.wipe()
