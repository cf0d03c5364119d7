"""Working precision. FLINT keeps one for all threads, so whoever sets it holds a lock."""

import math
import threading
from collections.abc import Callable
from typing import TypeVar

from flint import ctx

from .clock import check_time
from .errors import NotConverged

T = TypeVar("T")

LOCK = threading.RLock()
MAX_LOST_BITS = 1 << 17  # cancellation beyond this, or beyond 8 times the first precision, is not pursued
_NO_SERIES_CAP = 1 << 24  # FLINT cuts every series at ctx.cap; ours carry their own length


class NeedsPrecision(Exception):
    """Rounding errors hid the answer. `shortfall` is the missing number of bits, where that is known."""

    def __init__(self, what: str, shortfall: int = 0) -> None:
        super().__init__(what)
        self.shortfall = shortfall


class working_precision:  # a class, as generator-based context managers are too slow for inner loops
    """Run a block with balls of `bits` bits, and put FLINT's context back afterwards."""

    __slots__ = ("_bits", "_saved")

    def __init__(self, bits: int) -> None:
        self._bits = bits

    def __enter__(self) -> None:
        check_time()
        LOCK.acquire()
        self._saved = ctx.prec, ctx.cap
        ctx.prec, ctx.cap = self._bits, _NO_SERIES_CAP

    def __exit__(self, *exception: object) -> None:
        ctx.prec, ctx.cap = self._saved
        LOCK.release()


def bits_for(digits: int) -> int:
    return math.ceil(digits * math.log2(10))


def with_enough_precision(compute: Callable[[], T], bits: int, most: int | None = None) -> T:
    """Run `compute` at `bits`, and again at higher precisions for as long as it raises NeedsPrecision."""
    most = most or max(8 * bits, bits + MAX_LOST_BITS)
    attempts = 0
    while True:
        try:
            with working_precision(bits):
                return compute()
        except NeedsPrecision as need:
            if bits >= most:
                raise NotConverged(f"{need}, even at a working precision of {bits:,} bits") from None
            attempts += 1
            # An estimate that has failed twice is not believed again.
            step = need.shortfall + 24 if 0 < need.shortfall < bits and attempts <= 2 else bits
            bits = min(most, bits + step)
