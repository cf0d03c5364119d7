"""A function known only by its values: the same services as a formula's branch, estimated and not proved."""

from collections.abc import Hashable

from flint import arb, arb_poly, arb_series, ctx, fmpq

from ...arithmetic.balls import largest, magnitude, midpoints, power_of_two, shown, within
from ...arithmetic.errors import InvalidInput
from ...arithmetic.precision import NeedsPrecision, working_precision
from ..catalog.elementary import unknown
from ..program import ball_of, compiled
from ..tree import Expr
from .models import Cell, Model

_FEWEST_NODES = 16
_JUMP_DEPTH = 120  # a function that still varies visibly on a cell this many bits narrow is not continuous


class SampledBranch:
    def __init__(self, tree: Expr, lo: Expr, hi: Expr) -> None:
        self._program, self._points = compiled(tree), (lo, hi)
        self._models: dict[Hashable, tuple[arb, Model | None]] = {}
        self._end_values: dict[int, tuple[int, arb]] = {}
        self._first_spread: arb | None = None

    def _ends(self) -> tuple[arb, arb]:
        return ball_of(self._points[0]).upper(), ball_of(self._points[1]).lower()

    def value(self, x: arb) -> arb:
        """The value at an exact point or, where that fails as 0/0 does, the limit."""
        value = self._program.value(x)
        if value.is_finite():
            return value
        lo, hi = self._ends()
        bits = ctx.prec
        with working_precision(12 * bits):
            step = ((lo + hi) / 2 - x if x in (lo, hi) else hi - x) * power_of_two(-2 * bits)
            near, nearer = (self._program.value((x + step * power_of_two(-k)).mid()) for k in (0, bits))
        if not (near.is_finite() and nearer.is_finite()):
            raise InvalidInput(f"the function has no finite real value at x = {shown(x)}")
        if abs(nearer) > abs(near) * 1.01 and not near.is_zero():
            raise InvalidInput(f"the function has a pole, or is otherwise infinite, at x = {shown(x)}")
        return nearer if abs(nearer) > abs(near) * power_of_two(-32) else arb(0)

    def end_value(self, end: int) -> arb:
        if self._end_values.get(end, (0,))[0] < ctx.prec:  # a limit is costly, and is asked for in every cycle
            bits = ctx.prec
            with working_precision(3 * bits):  # an end such as 1/3 is inexact, and a root there magnifies that
                self._end_values[end] = bits, self.value(self._ends()[end])
        return self._end_values[end][1]

    def is_singular(self, end: int) -> bool:
        return False

    def end_germ(self, end: int) -> None:
        return None

    def series(self, x: arb, length: int) -> arb_series:
        """Up to three terms, by differences."""
        bits = ctx.prec
        lo, hi = self._ends()
        if not x.is_exact() and magnitude(x.rad()) > magnitude(x) - bits + 16:
            return unknown(length)
        value = self.value(min(max(x.mid(), lo), hi))
        if length == 1:
            return arb_series([value], prec=1)
        step = power_of_two(magnitude(hi - lo) - bits)
        with working_precision(3 * bits + 32):
            centre = min(max(x.mid(), (lo + step).mid()), (hi - step).mid())
            left, middle, right = (self.value((centre + k * step).mid()) for k in (-1, 0, 1))
            slope, bend = (right - left) / (2 * step), (right - 2 * middle + left) / (2 * step * step)
            return arb_series([value, slope + within(2 * step * bend), bend], prec=length)

    def model(self, cell: Cell, tolerance: arb, terms: int) -> Model | None:
        key = (cell.centre.man_exp(), cell.radius.man_exp())
        tried, model = self._models.get(key, (None, None))
        if tried is None or not (tolerance <= tried if model is None else tolerance >= tried):
            model = self._interpolant(cell, tolerance / 4)
            self._models[key] = tolerance / 4 if model else tolerance, model
        return model._replace(cell=cell) if model else None

    def _interpolant(self, cell: Cell, tolerance: arb) -> Model | None:
        """Double the Chebyshev nodes until the old interpolant predicts the new values."""
        lo, hi = self._ends()
        # Reach a little past the cell, so that a kink exactly at its edge is seen.
        margin = cell.radius / 16
        lo, hi = max(lo, (cell.lo - margin).mid()), min(hi, (cell.hi + margin).mid())
        count, last_miss = _FEWEST_NODES, None
        nodes, values = self._samples(cell, lo, hi, [fmpq(j, count) for j in range(count + 1)], tolerance)
        self._refuse_jump(cell, values)
        while True:
            with working_precision(ctx.prec + 4 * count):
                poly = midpoints(arb_poly.interpolate(nodes, [value.mid() for value in values], "newton"))
            shares = [fmpq(2 * j + 1, 2 * count) for j in range(count)]
            new_nodes, new_values = self._samples(cell, lo, hi, shares, tolerance)
            with working_precision(ctx.prec + 4 * count):
                miss = 4 * largest(poly(t) - value.mid() for t, value in zip(new_nodes, new_values, strict=True))
            if miss * count**2 <= tolerance:
                return Model(poly, (miss, miss * count**2, miss * count**4), cell)
            last_miss = largest(value - values[0] for value in values) if last_miss is None else last_miss
            if not miss < last_miss * power_of_two(-count):
                return None
            nodes, values, count, last_miss = nodes + new_nodes, values + new_values, 2 * count, miss

    def _samples(self, cell: Cell, lo: arb, hi: arb, shares: list[fmpq], tolerance: arb) -> tuple[list[arb], list[arb]]:
        points = [min(max((lo + (hi - lo) * arb.sin_pi_fmpq(s / 2) ** 2).mid(), lo), hi) for s in shares]
        values = [self.value(x) for x in points]
        noise = largest(value.rad() for value in values) * len(shares) ** 3
        if noise > tolerance or (hi - lo) < abs(hi) * power_of_two(32 - ctx.prec):
            raise NeedsPrecision(f"the callable's values do not settle near x = {shown(cell.centre)}")
        return [((x - cell.centre) / cell.radius).mid() for x in points], values

    def _refuse_jump(self, cell: Cell, values: list[arb]) -> None:
        spread = largest(value - values[0] for value in values)
        if self._first_spread is None:
            self._first_spread = largest(values)
        lo, hi = self._ends()
        if magnitude(cell.radius) < magnitude(hi - lo) - _JUMP_DEPTH and spread * 256 > self._first_spread:
            raise InvalidInput(f"the function has a pole or a jump near x = {shown(cell.centre)}")
