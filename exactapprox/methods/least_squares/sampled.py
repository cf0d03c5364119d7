"""Estimates of the moments of a callable, by the tanh-sinh rule (Takahasi and Mori, 1974), halved at kinks."""

import math

from flint import arb, ctx

from ...arithmetic.balls import ZERO, largest, magnitude, point_between, power_of_two, shown, size, within
from ...arithmetic.errors import InvalidInput, NotConverged
from ...arithmetic.precision import working_precision
from ...functions.givens import Given, ball_of_given
from ...functions.program import Program, compiled
from ...functions.tree import Expr

_OFFSET = 0.0371  # keeps the nodes off the middle, where formulas are often 0/0
_DEPTH = 3  # nodes come within 2^(-3 bits) of an end, enough for a singularity like x^(-2/3)
_MOST_PARTS = 4_000
_FIRST_LEVEL = 7  # on the whole interval: nodes less than 1/150 of it apart, lest a narrow peak go unseen


def sampled_moments(tree: Expr, ends: tuple[Given, Given], count: int, frame: tuple[Given, Given]) -> list[arb]:
    bits = ctx.prec - 24
    with working_precision(ctx.prec * (_DEPTH + 2)):
        rule = _Rule(compiled(tree), count, frame, bits)
        pending, totals = [(ball_of_given(ends[0]).upper(), ball_of_given(ends[1]).lower())], [ZERO] * count
        for _ in range(_MOST_PARTS):
            lo, hi = pending.pop()
            if (found := rule.on(lo, hi)) is not None:
                totals = [total + more for total, more in zip(totals, found, strict=True)]
            elif hi - lo > rule.width * power_of_two(-2 * bits):
                cut = point_between(lo, hi).mid()
                pending += [(cut, hi), (lo, cut)]
            else:
                break
            if not pending:
                return totals
    raise NotConverged(f"the integral of the callable does not settle near x = {shown(lo)}; write the function as text")


class _Rule:
    def __init__(self, program: Program, count: int, frame: tuple[Given, Given], bits: int) -> None:
        self._program, self._count, self._bits = program, count, bits
        self._middle, self._radius = map(ball_of_given, frame)
        self.width = self._scale = ZERO

    def on(self, lo: arb, hi: arb) -> list[arb] | None:
        """The moments, if halving the step makes them agree as fast as it does for a smooth function."""
        self.width = max(self.width, size(hi - lo))
        sums, last_change, span = [ZERO] * self._count, None, self._span(lo, hi)
        least = max(_FIRST_LEVEL + magnitude(hi - lo) - magnitude(self.width), 2)
        for level in range(max(self._bits.bit_length() + 3, least + 1)):
            steps, step = int(span * 2**level), power_of_two(-level)
            nodes = [k * step + _OFFSET for k in range(-steps, steps + 1) if k % 2 or not level]
            rows = [self._terms(lo, hi, t) for t in nodes]
            self._scale = max(self._scale, size(sum((abs(row[0]) for row in rows), ZERO) * step))
            before, sums = (
                sums,
                [old / 2 + step * sum(new) for old, new in zip(sums, zip(*rows, strict=True), strict=True)],
            )
            change = largest((new - old).mid() for new, old in zip(sums, before, strict=True))
            if level >= least and change <= self._scale * power_of_two(-self._bits):
                return [total + within(change + self._scale * power_of_two(-self._bits)) for total in sums]
            if level >= max(least, 4) and last_change is not None and change > last_change / 64:
                break
            last_change = change
        return None

    def _span(self, lo: arb, hi: arb) -> float:
        """How far t must go for the terms to be negligible."""
        middle = largest(self._terms(lo, hi, arb(t))[0] for t in (-0.5, _OFFSET, 0.5))
        for depth in range(1, _DEPTH + 1):
            span = math.asinh(depth * (self._bits + 24) * math.log(2) / math.pi)
            last = largest(self._terms(lo, hi, arb(t))[0] for t in (-span, span))
            if last <= max(middle, self._scale) * power_of_two(-self._bits):
                break
        return span

    def _terms(self, lo: arb, hi: arb, t: arb) -> list[arb]:
        """A node near an end needs the bits that tell it from the end."""
        apart = max(magnitude(largest([lo, hi])) - magnitude(hi - lo), 0) + int(4.6 * math.sinh(abs(float(t))))
        with working_precision(self._bits + apart + 48):
            return self._terms_at_precision(lo, hi, t)

    def _terms_at_precision(self, lo: arb, hi: arb, t: arb) -> list[arb]:
        sinh, cosh = t.sinh_cosh()
        share = 1 / (1 + (arb.pi() * sinh).exp())
        x = (lo + (hi - lo) * share).mid()
        value = self._program.value(x)
        if not value.is_finite():
            raise InvalidInput(f"the function has no finite real value at x = {shown(x)}")
        terms, u = [value * (hi - lo) * arb.pi() * cosh * share * (1 - share)], (x - self._middle) / self._radius
        while len(terms) < self._count:
            terms.append(terms[-1] * u)
        return terms
