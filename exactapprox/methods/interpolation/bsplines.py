"""B-splines on any knots, by the recurrence of Cox and de Boor. `span` is the i with t_i <= x < t_(i+1)."""

import math
from collections.abc import Sequence
from typing import Any

from flint import fmpq

from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput
from ...arithmetic.limits import whole_number
from ...arithmetic.linear import dot
from ...forms.piecewise import PiecewisePolynomial
from ...functions.givens import Given, compare, read_givens, variable_for
from ...functions.modes import Computed, Field, choose_mode
from .points import BadPoints

MAX_SPLINE_DEGREE = 100
_ONE = fmpq(1)


def basis_values(knots: Sequence[Any], span: int, x: Any, degree: int) -> list[list[Any]]:
    """For each degree d up to `degree`, the values at x of the B-splines span - d, ..., span."""
    ahead = [knots[span + k] - x for k in range(1, degree + 1)]
    behind = [fmpq(0) if x is knots[span - k] else x - knots[span - k] for k in range(degree)]
    levels = [[_ONE]]
    for d in range(1, degree + 1):
        level, carried = [], fmpq(0)
        for r, value in enumerate(levels[-1]):
            share = value / (ahead[r] + behind[d - 1 - r])
            level.append(carried + ahead[r] * share)
            carried = behind[d - 1 - r] * share
        levels.append([*level, carried])
    return levels


def differentiated(knots: Sequence[Any], span: int, coefficients: Sequence[Any]) -> list[Any]:
    """From the d + 1 coefficients that matter on a span, the d of the derivative."""
    d = len(coefficients) - 1
    return [
        (coefficients[j + 1] - coefficients[j]) * d / (knots[span + 1 + j] - knots[span + 1 + j - d]) for j in range(d)
    ]


def derivative_row(knots: Sequence[Any], span: int, x: Any, degree: int, order: int) -> list[Any]:
    """The derivatives of one order, at x, of the B-splines span - degree, ..., span."""
    row = basis_values(knots, span, x, degree - order)[-1]
    for d in range(degree - order + 1, degree + 1):
        shares = [value * d / (knots[span + 1 + j] - knots[span + 1 + j - d]) for j, value in enumerate(row)]
        row = [left - right for left, right in zip([0, *shares], [*shares, 0], strict=True)]
    return row


def local_powers(knots: Sequence[Any], span: int, x: Any, coefficients: Sequence[Any]) -> list[Any]:
    """The Taylor coefficients at x of the spline that has these degree + 1 coefficients on the span."""
    powers = []
    for order, values in enumerate(reversed(basis_values(knots, span, x, len(coefficients) - 1))):
        powers.append(dot(coefficients, values) / math.factorial(order))
        coefficients = differentiated(knots, span, coefficients)
    return powers


def bspline(
    knots: Any,
    coefficients: Any = (1,),
    *,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> "BSpline":
    """The B-spline on the knots, of degree 2 less than their number; with more coefficients, a sum of B-splines.

    Then the degree is len(knots) - len(coefficients) - 1. Knots ascend, and may repeat. Outside them the value is 0.

    >>> import exactapprox as ea
    >>> b = ea.bspline([0, 1, 2, 3, 4])
    >>> b(1), b(2), b(5), b.integral()(9)
    (1/6, 2/3, 0, 1)
    """
    with engine("bspline", timeout):
        return BSpline(read_givens(knots, "knots"), read_givens(coefficients, "coefficients"), digits, exact)


class BSpline(PiecewisePolynomial):
    """What `bspline` returns."""

    def __init__(self, knots: list[Given], coefficients: list[Given], digits: int | None, exact: bool) -> None:
        if not 0 < len(coefficients) < len(knots):
            raise InvalidInput("give at least one coefficient, and more knots than coefficients")
        degree = whole_number(len(knots) - len(coefficients) - 1, "the degree", 0, MAX_SPLINE_DEGREE)
        steps = [compare(b, a) for a, b in zip(knots, knots[1:], strict=False)]
        if -1 in steps:
            raise BadPoints("the knots must not descend, but do", steps.index(-1) + 1)
        spans = [index for index, step in enumerate(steps) if step]
        if not spans:
            raise InvalidInput("the knots are all equal; give at least two different ones")
        padding = [fmpq(0)] * degree

        def algorithm(field: Field) -> tuple[list[Any], list[Any]]:
            values = [field.kept(knot) for knot in knots]
            return values[:1] * degree + values + values[-1:] * degree, padding + [
                *map(field.kept, coefficients)
            ] + padding

        def local(state: tuple[list[Any], list[Any]], _: Field, index: int) -> list[Any]:
            if not 0 <= index < len(spans):
                return [fmpq(0)]
            span = spans[index] + degree
            return local_powers(state[0], span, state[0][span], state[1][span - degree : span + 1])

        self._statement = {"knots": knots, "coefficients": coefficients}
        computed = Computed(choose_mode(digits, exact, knots, coefficients), algorithm, lost=4 * degree)
        super().__init__(
            [*(knots[span] for span in spans), knots[-1]],
            degree,
            computed,
            local,
            variable_for(None, knots, coefficients),
            "own",
        )
