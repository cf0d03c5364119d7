"""A function on an interval, with what every route to its Chebyshev coefficients needs to know of it."""

from functools import cached_property
from typing import Any

from flint import arb, ctx, fmpq

from ....arithmetic.balls import ZERO, largest, magnitude, shown, sign_of
from ....arithmetic.precision import NeedsPrecision, with_enough_precision, working_precision
from ....arithmetic.rounding import ZERO_EFFORT, resolve_digits
from ....functions.analysis.constants import accurate_ball, exact_sign, is_zero
from ....functions.analysis.expansion import expand_at
from ....functions.analysis.germs import Germ, TooFewTerms
from ....functions.analysis.parity import likely_parity, parity
from ....functions.analysis.polynomials import polynomial_coefficients
from ....functions.callables import BLACK_BOX_REASON, black_boxes
from ....functions.catalog.primitives import EVEN
from ....functions.givens import Given, constant
from ....functions.inputs import read_function, read_interval
from ....functions.modes import Mode
from ....functions.program import ball_of, compiled
from ....functions.search.branches import FormulaBranch
from ....functions.search.pieces import Piece, pieces_of
from ....functions.search.sampled import SampledBranch
from ....functions.tree import NOUGHT, PI, Expr, X, literal_bits, number, postorder, substitute
from ..terms import Place
from .ellipses import single_formula

_SLOW_EFFORT = 64  # where every bit costs an integration or a call of the user's function
_WIDEST_SPREAD = 8_192


class Subject:
    def __init__(self, f: Any, interval: Any) -> None:
        self.function, self.interval = read_function(f), read_interval(interval)
        self.place = Place(self.interval, self.function.variable)
        lo, hi, _ = self.interval
        for box in black_boxes(self.function.tree):
            box.refuse_low_precision(lo, hi)
        self.pieces = pieces_of(self.function.tree, lo, hi)
        self.formula = single_formula(self.pieces)
        self.written_bits = literal_bits(Expr("tuple", self.function.tree, lo, hi))
        self.lost_bits = self.place.resolution() + 16

    def mode(self, digits: Any) -> Mode:
        return Mode(resolve_digits(digits), BLACK_BOX_REASON if self.function.is_black_box else None)

    def effort(self, is_fast: bool = True) -> int:
        """A short interval, or a small number in the formula, can make a coefficient tiny and yet not 0."""
        shortness = max(self.place.resolution(), -magnitude(accurate_ball(self.interval.hi - self.interval.lo, 8)))
        base = ZERO_EFFORT if is_fast and not self.function.is_black_box else _SLOW_EFFORT
        return base + max(2 * self.written_bits, self._spread_bits()) + 3 * shortness

    def _spread_bits(self) -> int:
        """How far from 1 the constants are: exp(-2000) is short to write."""
        constants = [node for node in postorder(self.function.tree) if node.is_constant and not node.is_number]
        with working_precision(64):
            sizes = [abs(magnitude(ball)) for ball in map(ball_of, constants) if ball.is_finite() and sign_of(ball)]
        return min(max(sizes, default=0), _WIDEST_SPREAD)

    @cached_property
    def powers(self) -> list[Given] | None:
        """The coefficients of f, if it is a polynomial as written."""
        found = None if self.formula is None else polynomial_coefficients(self.formula)
        return None if found is None else [constant(c, c) for c in found or [NOUGHT]]

    @cached_property
    def parity(self) -> int:
        """About the middle of the interval."""
        lo, hi, _ = self.interval
        if self.function.is_black_box:
            probes = tuple(k / 16.7 for k in range(1, 17))
            return likely_parity(self.function.tree, hi, 512, probes) if self.interval.is_symmetric else 0
        if self.interval.is_symmetric:
            return parity(self.function.tree, hi)
        centred = substitute(self.function.tree, {X: (lo + hi) / 2 + X})
        return parity(centred, (hi - lo) / 2) if likely_parity(centred, (hi - lo) / 2, 128 + self.lost_bits) else 0

    @cached_property
    def size_bits(self) -> int:
        """The size of f at a few points, or that of the rounding errors that hide it. No proof rests on this."""

        def sample() -> int:
            middle, radius = self.place.ball_frame()
            turns = [fmpq(j, 11) for j in range(12)]
            values = [self.value(middle + radius * arb.cos_pi_fmpq(turn), turn) for turn in turns]
            certain = max(value.abs_lower() for value in values)
            if not certain > largest(value.rad() for value in values) and ctx.prec < enough:
                raise NeedsPrecision("the function cannot be told from 0")
            return magnitude(largest(values)) if largest(values) > 0 else 0

        enough = self.lost_bits + self.effort()
        return with_enough_precision(sample, self.lost_bits + 64)

    def with_symmetry(self, balls: list[arb]) -> list[arb]:
        absent = 1 if self.parity == EVEN else 0
        return [ZERO if self.parity and k % 2 == absent else ball for k, ball in enumerate(balls)]

    def value(self, x: arb, turn: fmpq) -> arb:
        """f at x, which encloses the point of the interval where t = cos(pi * turn)."""
        first = self.pieces[0].target
        if isinstance(first, SampledBranch):
            if turn.q == 1:
                return first.end_value(1 - int(turn.p))
            # A callable takes one point, and its value there alone would pass the rounding of x off as digits.
            return first.value((x.mid() - 4 * x.rad()).mid()).union(first.value((x.mid() + 4 * x.rad()).mid()))
        if self.formula is not None and (value := compiled(self.formula).value(x)).is_finite():
            return value
        for piece in self.pieces:
            if piece.end_ball(0) < x < piece.end_ball(1) and (value := piece.target.series(x, 1)[0]).is_finite():
                return value
        return self._value_at_end(x, turn)

    def _value_at_end(self, x: arb, turn: fmpq) -> arb:
        """At a jump this is the formula's own value or, where it has none, the mean of the two limits."""
        sides = self._sides_at(self._node(turn))
        if not sides:
            raise NeedsPrecision(f"the function cannot be evaluated at x = {shown(x)}")
        return sum((piece.target.end_value(end) for piece, end in sides), ZERO) / len(sides)

    def exact_value(self, turn: fmpq) -> Given:
        """The same value, of a formula, as a constant."""
        node = self._node(turn)
        limits = [limit_at(piece, end) for piece, end in self._sides_at(node)]
        if not limits:
            target = next(piece.target for piece in self.pieces if exact_sign(piece.ends[1] - node) > 0)
            assert isinstance(target, FormulaBranch)
            limits = [substitute(target.tree, {X: node})]
        value = sum(limits, NOUGHT) / len(limits)
        return constant(value, value)

    def _node(self, turn: fmpq) -> Expr:
        lo, hi, _ = self.interval
        rational = {(0, 1): hi, (1, 1): lo, (1, 2): (lo + hi) / 2}
        return rational.get((int(turn.p), int(turn.q))) or (lo + hi) / 2 + (hi - lo) / 2 * Expr(
            "cos", PI * number(turn)
        )

    def _sides_at(self, node: Expr) -> list[tuple[Piece, int]]:
        sides = [(piece, end) for piece in self.pieces for end in (0, 1) if is_zero(piece.ends[end] - node)]
        return [side for side in sides if side[0].is_point][:1] or sides


def limit_at(piece: Piece, end: int) -> Expr:
    """The exact limit of a formula at one end of a piece."""
    assert isinstance(piece.target, FormulaBranch)
    tree, point = piece.target.tree, piece.ends[end]
    if piece.is_point:
        return tree
    return expand_at(tree, point, piece.ends[1 - end], lambda expansion: _constant_term(expansion.germ(tree)))


def _constant_term(germ: Germ) -> Expr:
    if not germ.has_limit():
        raise TooFewTerms
    return germ.split()[0]
