"""The numbers that describe an interpolant and are never exact: errors, bounds on them, and conditioning."""

from collections.abc import Callable, Sequence
from typing import Any

from flint import arb, arb_mat, arb_poly, ctx, fmpq

from ...arithmetic.balls import ONE
from ...arithmetic.errors import InvalidInput
from ...arithmetic.exact import Number
from ...arithmetic.limits import MAX_DEGREE, whole_number
from ...arithmetic.precision import NeedsPrecision, with_enough_precision
from ...arithmetic.rounding import Rounded, round_outward, settle
from ...forms.bases import RECURRENCES
from ...functions.givens import are_equal, ball_of_given, compare, read_given, tree_of
from ...functions.inputs import Function
from ...functions.modes import Computed, Field, Mode
from ...functions.search.pieces import pieces_of
from ...functions.tree import literal_bits
from .conditioning import condition_number
from .derivatives import coefficient_variation, largest_coefficient, smooth_pieces
from .ellipse import largest_in_ellipse
from .newton import barycentric_weights
from .nodes import node_givens
from .peaks import lebesgue_constant, nodal_maximum
from .points import Points, offset_bits
from .true_error import largest_error

DIGITS_BESIDE_EXACT = 15
BOUND_DIGITS = 4
_MOST_FOR_MATRICES = 400


class Measures:
    def __init__(self, computed: Computed[Any], points: Points, counts: Sequence[int]) -> None:
        """The state of the run has the field `powers`."""
        self._computed, self._points, self._counts, self._count = computed, points, counts, sum(counts)
        self._digits = computed.mode.digits or DIGITS_BESIDE_EXACT

    def error(self, function: Function) -> Number:
        pieces = pieces_of(function.tree, *map(tree_of, self._points.ends))
        return measured_error(
            self._computed,
            lambda state, _: state.powers,
            lambda powers, bits: largest_error(pieces, arb_poly(powers), bits),
            self._lost,
        )

    def lebesgue_constant(self) -> Number:
        return self._of_nodes(lambda field: lebesgue_constant(self._sorted(), self._ends()))

    def condition_number(self, basis: str) -> Number:
        whole_number(self._count, "the number of nodes of a condition number", 1, _MOST_FOR_MATRICES)
        if basis not in ("monomial", "newton", "lagrange", *RECURRENCES):
            raise InvalidInput(f"basis must be monomial, chebyshev, legendre, newton or lagrange, not {basis!r:.40}")
        return self._of_nodes(
            lambda field: ONE if basis == "lagrange" else condition_number(self._matrix(basis), field.bits or 0)
        )

    def remainder_bound(self, function: Function) -> Rounded:
        counts = [self._counts[i] for i in self._points.order]
        return self._with_derivative(function, lambda: [nodal_maximum(self._sorted(), counts, self._ends())])[0]

    def derivative_bounds(self, function: Function) -> list[Rounded]:
        """At node k the error in the slope is f^(n+1)(t) w'(x_k) / (n+1)!, and w'(x_k) is 1 / weight."""
        return self._with_derivative(function, lambda: [1 / abs(arb(w)) for w in barycentric_weights(self._balls())])

    def variation_bound(self, function: Function, order: int) -> Rounded:
        """4 V / (pi v (n - v)^v), for V the variation of the v-th derivative on the interval scaled to [-1, 1]."""
        self._check_chebyshev()
        order, degree = whole_number(order, "order", 1, MAX_DEGREE), self._count - 1
        if order >= degree:
            raise InvalidInput(f"order must be below the degree, {degree}")
        smooth = smooth_pieces(function, self._points.ends, order)

        def bound() -> list[arb]:
            lo, hi = self._ends()
            variation = coefficient_variation(smooth, order) * arb.fac_ui(order) * ((hi - lo) / 2) ** order
            return [4 * variation / (arb.pi() * order * arb(degree - order) ** order)]

        return self._rounded_up(bound, function)[0]

    def ellipse_bound(self, function: Function, rho: Any) -> Rounded:
        """4 M / (rho^n (rho - 1)), for M the maximum of |f| in the Bernstein ellipse."""
        self._check_chebyshev()
        given = read_given(rho, "rho")
        if compare(given, fmpq(1)) <= 0:
            raise InvalidInput("rho must be greater than 1")

        def bound() -> list[arb]:
            ball = ball_of_given(given)
            return [
                4 * largest_in_ellipse(function, self._points.ends, ball) / (ball ** (self._count - 1) * (ball - 1))
            ]

        return self._rounded_up(bound, function)[0]

    @property
    def _lost(self) -> int:
        return self._count * (4 + offset_bits(self._points.ends))

    def _balls(self) -> list[arb]:
        return [ball_of_given(x) for x in self._points.xs]

    def _sorted(self) -> list[arb]:
        return [ball_of_given(self._points.xs[i]) for i in self._points.order]

    def _ends(self) -> list[arb]:
        return [ball_of_given(end) for end in self._points.ends]

    def _of_nodes(self, measure: Callable[[Field], arb]) -> Number:
        return measured(measure, self._digits, self._lost)

    def _with_derivative(self, function: Function, factors: Callable[[], list[arb]]) -> list[Rounded]:
        smooth = smooth_pieces(function, self._points.hull(), self._count)

        def bounds() -> list[arb]:
            found = factors()
            if not all(factor.rel_accuracy_bits() > 40 for factor in found):
                raise NeedsPrecision("the nodes cannot be told apart")
            largest = largest_coefficient(smooth, self._count)
            return [factor * largest for factor in found]

        return self._rounded_up(bounds, function)

    def _rounded_up(self, bounds: Callable[[], list[arb]], function: Function) -> list[Rounded]:
        bits = 160 + self._lost + 2 * literal_bits(function.tree)
        return [round_outward(bound, BOUND_DIGITS, 1) for bound in with_enough_precision(bounds, bits, 8 * bits)]

    def _check_chebyshev(self) -> None:
        points = self._points
        for kind in ("chebyshev1", "chebyshev2"):
            if all(map(are_equal, node_givens(kind, len(points), points.ends), (points.xs[i] for i in points.order))):
                return
        raise InvalidInput("this bound holds on Chebyshev nodes only; make them with interpolation_nodes")

    def _matrix(self, basis: str) -> arb_mat:
        """The values of the basis at the nodes."""
        nodes, (lo, hi), rows = self._balls(), self._ends(), []
        for x in nodes:
            row, t = [ONE], (2 * x - lo - hi) / (hi - lo)
            for k in range(len(nodes) - 1):
                if basis in RECURRENCES:
                    up, down, divisor = RECURRENCES[basis](k)
                    row.append((t * row[k] * divisor - down * row[k - 1]) / up)
                else:
                    row.append(row[k] * (x if basis == "monomial" else x - nodes[k]))
            rows.append(row)
        return arb_mat(rows)


def measured(measure: Callable[[Field], arb], digits: int, lost: int) -> Number:
    """A number that is known not to be 0."""

    def algorithm(field: Field) -> arb:
        ball = measure(field)
        field.require([ball], ball.abs_lower())
        return ball

    return Computed(Mode(digits), algorithm, lost=lost).number(lambda ball, _: ball)


def measured_error(
    computed: Computed[Any],
    pick: Callable[[Any, Field], Sequence[Any]],
    error: Callable[[list[arb], int], arb],
    lost: int,
) -> Number:
    """The `error(balls, bits)` of numbers that are picked from a run, which may be an exact one."""

    def enclose(bits: int) -> list[arb]:
        def attempt() -> list[arb]:
            return [error(computed.balls(pick, ctx.prec)[0], bits)]

        return with_enough_precision(attempt, bits + lost + 64)

    return settle(enclose, computed.mode.digits or DIGITS_BESIDE_EXACT, computed.effort)[0]
