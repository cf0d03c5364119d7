"""A proved bound on what rounding adds to the error of a kernel. docs/proofs/shipping.md has the argument."""

import heapq
import math
from collections.abc import Callable
from itertools import count
from typing import NamedTuple

from flint import arb, arb_poly

from ...arithmetic.balls import INFINITY, ONE, UNIT, ZERO, largest, magnitude, power_of_two, size
from ...arithmetic.clock import check_time
from ...arithmetic.formats import Format
from .kernel import Kernel, quotient, variable, with_power

_CLOSE_ENOUGH = 1.05


class Tracked(NamedTuple):
    """On a cell, a computed number is within `error` + `inherited` of the exact one, a polynomial on [-1, 1].

    `inherited` is what earlier steps of Clenshaw's recurrence left. It is accounted for once, at the end.
    """

    exact: arb_poly
    error: arb = ZERO
    inherited: arb = ZERO

    @property
    def reach(self) -> arb:
        """A bound on the number, less its own error."""
        return size(size(self.exact(UNIT)) + self.inherited)


class Bounds:
    """Operations that carry error bounds."""

    def __init__(self, format: Format, fma: bool) -> None:
        self._format, self._fma = format, fma
        self._steps, self._total, self._inherited = 0, ZERO, ZERO
        self.growth = ONE  # bounds |T_k(u)| and |U_k(u)| / (k + 1)

    def _rounded(self, value: Tracked) -> Tracked:
        top = size(value.reach + value.error)
        if not top <= self._format.largest:
            return value._replace(error=INFINITY)
        if top.is_zero():
            return value
        half_ulp = power_of_two(self._format.ulp_exponent(magnitude(top) - 1) - 1)
        return value._replace(error=size(value.error + half_ulp))

    def add(self, a: Tracked | float, b: Tracked | float) -> Tracked:
        return self._rounded(_sum(_tracked(a), _tracked(b)))

    def subtract(self, a: Tracked | float, b: Tracked | float) -> Tracked:
        left, right = _tracked(a), _tracked(b)
        difference = _sum(left, right._replace(exact=-right.exact))
        if isinstance(b, float) and (left.error + left.inherited).is_zero() and 0.5 <= left.exact(UNIT) / b <= 2:
            return difference  # exact, by Sterbenz's lemma
        return self._rounded(difference)

    def multiply(self, a: Tracked | float, b: Tracked | float) -> Tracked:
        product = _product(_tracked(a), _tracked(b))
        rounded = self._rounded(product)
        if isinstance(b, float) and abs(math.frexp(b)[0]) == 0.5 and rounded.error.is_finite():
            underflow = ZERO if abs(b) >= 1 else half_subnormal(self._format)
            return product._replace(error=size(product.error + underflow))
        return rounded

    def multiply_add(self, a: Tracked | float, b: Tracked | float, c: Tracked | float) -> Tracked:
        return self.add(_product(_tracked(a), _tracked(b)) if self._fma else self.multiply(a, b), c)

    def divide(self, a: Tracked | float, b: Tracked | float) -> Tracked:
        top, bottom = _tracked(a), _tracked(b)
        ratio, least = top.exact(UNIT) / bottom.exact(UNIT), bottom.exact(UNIT).abs_lower() - bottom.error
        error = size((top.error + size(ratio) * bottom.error) / least) if least > 0 else INFINITY
        return self._rounded(Tracked(arb_poly([ratio]), error))

    def let(self, name: str, value: Tracked | float) -> Tracked:
        return _tracked(value)

    def recurred(self, value: Tracked) -> Tracked:
        """An error made j steps ago reaches this term times U_j(u)."""
        self._total += value.error
        self._inherited += self._total
        return Tracked(value.exact, ZERO, size(self._inherited * self.growth))

    def summed(self, value: Tracked, u: Tracked) -> Tracked:
        """An error made in term k reaches the sum times T_k(u)."""
        total, self._total, self._inherited = self._total, ZERO, ZERO
        return Tracked(value.exact, size(value.error + total * self.growth))


def _tracked(value: Tracked | float) -> Tracked:
    return value if isinstance(value, Tracked) else Tracked(arb_poly([value]))


def _sum(a: Tracked, b: Tracked) -> Tracked:
    return Tracked(a.exact + b.exact, size(a.error + b.error), size(a.inherited + b.inherited))


def _product(a: Tracked, b: Tracked) -> Tracked:
    left, right = a.reach, b.reach
    error = left * b.error + right * a.error + a.error * b.error
    return Tracked(a.exact * b.exact, size(error), size(left * b.inherited + right * a.inherited))


def half_subnormal(format: Format) -> arb:
    return power_of_two(format.emin - format.precision)


class Rounding(NamedTuple):
    error: arb  # weighted
    height: arb  # of the weighted value
    underflow: arb  # an absolute error that the weighted one leaves out


class Analysis(NamedTuple):
    """Cells are of x, or for a reciprocal kernel of t. `weight(lo, hi)` bounds the weight's size on one.

    With `is_factored` the weight is infinite at t = 0, and `weight` bounds its product with t^power.
    """

    kernel: Kernel
    format: Format
    fma: bool
    weight: Callable[[arb, arb], arb]
    is_factored: bool

    def over(self, lo: arb, hi: arb, splits: int) -> Rounding:
        """Halve the worst cell until it is little worse than a point of it."""
        order, floor = count(), ZERO
        first = self._on_cell(lo, hi)
        cells = [(_rank(first.error), next(order), lo, hi, first)]
        for done in range(8 * splits):
            _, _, a, b, worst = cells[0]
            if worst.error.is_finite() and (done >= splits or worst.error <= floor * _CLOSE_ENOUGH):
                break
            middle = ((a + b) / 2).mid()
            at_middle = self._on_cell(middle, middle).error
            if not at_middle.is_finite() and self.weight(middle, middle).is_finite():
                break
            floor = max(floor, at_middle) if at_middle.is_finite() else floor
            heapq.heappop(cells)
            for half in ((a, middle), (middle, b)):
                found = self._on_cell(*half)
                heapq.heappush(cells, (_rank(found.error), next(order), *half, found))
        return Rounding(*(largest(cell[-1][k] for cell in cells) for k in range(3)))

    def _on_cell(self, lo: arb, hi: arb) -> Rounding:
        check_time()
        kernel, ops, unit = self.kernel, Bounds(self.format, self.fma), power_of_two(-self.format.precision)
        line = Tracked(arb_poly([(lo + hi) / 2, (hi - lo) / 2]))
        if kernel.is_reciprocal:  # two roundings; and beyond 2^emax, the reciprocal underflows or x - origin overflows
            drift, lost = (1 + unit) / (1 - unit) - 1, power_of_two(1 - self.format.emax)
            t = line._replace(error=size(line.reach * drift + lost))
        else:
            t = variable(kernel, ops, line)
            drift, lost = ZERO if t.error.is_zero() else unit, ZERO
        if kernel.scheme == "clenshaw":
            ops.growth = _chebyshev_growth(kernel, t)
        value = quotient(kernel, ops, t)
        whole, weight = with_power(kernel, ops, value, t), self.weight(lo, hi)
        if not (self.is_factored and whole.error.is_finite()):
            return Rounding(size(weight * whole.error), size(weight * whole.reach), ZERO)
        top = value.reach + value.error
        error = value.error + top * (((1 + unit) * (1 + drift)) ** kernel.power - 1)
        underflow = (half_subnormal(self.format) + top * lost) * kernel.power
        underflow *= (max(ONE, size(t.reach + t.error)) * (1 + unit)) ** (kernel.power - 1) * (1 + unit)
        return Rounding(size(weight * error), size(weight * value.reach), size(underflow))


def _rank(error: arb) -> float:
    return -math.inf if not error.is_finite() else -float(error.log()) if error > 0 else math.inf


def _chebyshev_growth(kernel: Kernel, t: Tracked) -> arb:
    """u is monotone on each side of t = 0, so its extremes are at the ends of the cell or there."""
    ts = [t.exact(ONE), t.exact(-ONE)] + [ZERO] * (kernel.is_squared and t.exact(UNIT).contains(0))
    top = largest([ONE, *((x * x if kernel.is_squared else x) * kernel.stretch + kernel.shift for x in ts)])
    return size(top.chebyshev_t(max(len(kernel.numerator), len(kernel.denominator))))
