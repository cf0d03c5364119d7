"""Enclosures of the moments of a formula, which may be infinite at the ends of its segments.

Cells get Taylor models, whose polynomials are integrated exactly. At a singular point a germ does the same job.
"""

import heapq
from collections.abc import Sequence
from itertools import count as counter
from typing import Any, NamedTuple

from flint import arb, arb_poly, ctx

from ...arithmetic.balls import UNIT, ZERO, magnitude, point_between, power_of_two, shown, size, within
from ...arithmetic.clock import check_time
from ...arithmetic.errors import LimitExceeded
from ...arithmetic.precision import NeedsPrecision, with_enough_precision
from ...functions.analysis.constants import resolution_bits
from ...functions.analysis.germs import Order, exponent_ball
from ...functions.analysis.segments import Segment
from ...functions.givens import Given, ball_of_given
from ...functions.program import ball_of
from ...functions.search.models import Cell, Model
from .stretches import Stretch, stretches_of

_MOST_CELLS = 20_000
_SPARE_BITS = 24


def moved(moments: Sequence[Any], offset: Any, scale: Any) -> list[Any]:
    """From the integrals against t^k to those against (offset + scale t)^k."""
    row, found = list(moments), []
    while row:
        check_time()
        found.append(row[0])
        row = [offset * a + scale * b for a, b in zip(row, row[1:], strict=False)]
    return found


class Quadrature:
    def __init__(self, segments: list[Segment], what: str) -> None:
        self._stretches = [stretch for segment in segments for stretch in stretches_of(segment, what)]
        self._resolution = max(resolution_bits(segment.lo, segment.hi) for segment in segments)

    def moments(self, count: int, frame: tuple[Given, Given]) -> list[arb]:
        """Against ((x - middle) / radius)^k, to nearly the working precision beside the integral of |f|."""
        bits = ctx.prec - _SPARE_BITS
        extra = 16 + 2 * self._resolution
        return with_enough_precision(
            lambda: _Sum(self._stretches, count, frame, bits).run(), ctx.prec + extra, 8 * (ctx.prec + extra) + 4096
        )


class _Open(NamedTuple):
    stretch: Stretch
    lo: arb
    hi: arb
    touches: tuple[bool, bool]  # a singular end


class _Sum:
    def __init__(self, stretches: list[Stretch], count: int, frame: tuple[Given, Given], bits: int) -> None:
        self._middle, self._radius = map(ball_of_given, frame)
        self._totals, self._accuracy = [ZERO] * count, power_of_two(-bits)
        self._scale = self._noise = ZERO  # the largest share of the integral seen so far, and its rounding error
        self._queue: list[tuple[int, int, _Open]] = []
        self._numbers = counter()
        for stretch in stretches:
            lo, hi = map(ball_of, stretch.segment[:2])
            self._push(_Open(stretch, lo, hi, (stretch.singular_end == 0, stretch.singular_end == 1)))

    def run(self) -> list[arb]:
        while self._queue:
            cell = heapq.heappop(self._queue)[2]
            if not (self._add_end(cell) if any(cell.touches) else self._add_inner(cell)):
                cut = point_between(cell.lo, cell.hi).mid()
                if not cell.lo < cut < cell.hi:
                    raise NeedsPrecision(f"the function cannot be integrated near x = {shown(cut)}")
                self._push(cell._replace(hi=cut, touches=(cell.touches[0], False)))
                self._push(cell._replace(lo=cut, touches=(False, cell.touches[1])))
        return self._totals

    @property
    def _tolerance(self) -> arb:
        """A function that samples cannot tell from 0 is only shown to stay near its rounding errors."""
        return (self._scale * self._accuracy if self._scale > 0 else self._noise * power_of_two(ctx.prec // 4)).mid()

    def _push(self, cell: _Open) -> None:
        check_time()
        if (number := next(self._numbers)) > _MOST_CELLS + 16 * ctx.prec:
            raise LimitExceeded(f"the function varies too fast near x = {shown(cell.lo)} to be integrated")
        width, program = cell.hi - cell.lo, cell.stretch.program
        for share in (0.29, 0.83):
            sample = program.value((cell.lo + width * share).mid()) * width
            if sample.is_finite():
                self._scale, self._noise = max(self._scale, sample.abs_lower()), max(self._noise, sample.rad())
        # Large cells first, so that a narrow peak sets the scale before its flanks are studied.
        heapq.heappush(self._queue, (-magnitude(program.value(cell.lo.union(cell.hi)) * width), number, cell))

    def _add_inner(self, part: _Open) -> bool:
        cell, width = Cell.between(part.lo, part.hi), size(part.hi - part.lo)
        values, tolerance = part.stretch.program.value(cell.ball), (self._tolerance / width).mid()
        model: Model | None = Model(arb_poly([values.mid()]), (values.rad(), ZERO, ZERO), cell)
        if not (values.is_finite() and values.rad() <= tolerance):
            model = part.stretch.branch.model(cell, tolerance, 24)
        if model is None:
            return False
        origin, stretching, power = part.stretch.substitution
        x = arb_poly([cell.centre, cell.radius]) ** power * ball_of(stretching) + ball_of(origin)
        line = (x - self._middle) * (1 / self._radius)
        poly, error, reach = model.poly * cell.radius, model.slack[0] * width, size(line(UNIT))
        first, last = model.local(cell.lo), model.local(cell.hi)
        for k in range(len(self._totals)):
            primitive = poly.integral()
            self._totals[k] += primitive(last) - primitive(first) + within(error)
            poly, error = poly * line, error * reach
        return True

    def _add_end(self, cell: _Open) -> bool:
        end, reach = int(cell.touches[1]), cell.hi - cell.lo
        germ = cell.stretch.germ()
        parts = germ.parts()
        has_logarithm = any(k for (_, k), _ in parts)
        if not reach <= germ.reach or (has_logarithm and not reach < 0.5):
            return False
        if germ.remainder and not size(germ.remainder[1] * _integral(germ.remainder[0], 0, reach)) <= self._tolerance:
            return False
        local = [sum((c * _integral(order, j, reach) for order, c in parts), ZERO) for j in range(len(self._totals))]
        offset = ((cell.hi if end else cell.lo) - self._middle) / self._radius
        shifted = moved(local, offset, (1 - 2 * end) / self._radius)
        self._totals = [total + more for total, more in zip(self._totals, shifted, strict=True)]
        return True


def _integral(order: Order, power: int, reach: arb) -> arb:
    """The integral from 0 to `reach` of t^(a + power) / (-log t)^k."""
    rate, k = exponent_ball(order[0] + power + 1), exponent_ball(order[1])
    return arb((-rate * reach.log()).gamma_upper(1 - k) * rate ** (k - 1) if order[1] else reach**rate / rate)
