"""Hermite-Birkhoff interpolation: any derivatives at any points, by a linear solve."""

import math
from typing import Any

from flint import fmpq

from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput
from ...arithmetic.limits import whole_number
from ...arithmetic.linear import ManySolutions, NoSolution, solve
from ...forms.computed import Stated, computed_coefficients
from ...forms.data_figure import data_figure
from ...forms.figure import Figure
from ...forms.polynomial import Polynomial
from ...functions.givens import are_rational
from ...functions.inputs import read_sequence
from ...functions.modes import Computed, Field, choose_mode
from .interpolant import require_accuracy
from .points import Points, offset_bits

MAX_CONDITIONS = 500


def hermite_birkhoff(
    conditions: Any,
    *,
    degree: int | None = None,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> "BirkhoffInterpolant":
    """The polynomial that meets conditions (x, k, value), each of which says that its k-th derivative at x is value.

    `degree` is by default one less than their number. InvalidInput says if there is no such polynomial, or many.

    >>> import exactapprox as ea
    >>> ea.hermite_birkhoff([(0, 0, 1), (1, 1, 0), (0, 2, 4)]).coefficients()
    [1, -4, 2]
    """
    with engine("hermite_birkhoff", timeout):
        rows = [read_sequence(row, "a condition") for row in read_sequence(conditions, "conditions")]
        if not rows or any(len(row) != 3 for row in rows):
            raise InvalidInput("give at least one condition, each as (x, order of the derivative, value)")
        orders = [whole_number(row[1], "the order of a derivative", 0, MAX_CONDITIONS) for row in rows]
        points = Points([row[0] for row in rows], [row[2] for row in rows], distinct=False, most=MAX_CONDITIONS)
        degree = whole_number(len(rows) - 1 if degree is None else degree, "degree", 0, MAX_CONDITIONS)
        return BirkhoffInterpolant(points, orders, degree, digits, exact)


class BirkhoffInterpolant(Polynomial, Stated):
    """What `hermite_birkhoff` returns."""

    def __init__(self, points: Points, orders: list[int], degree: int, digits: int | None, exact: bool) -> None:
        def algorithm(field: Field) -> list[Any]:
            rows = [_row(x, order, degree) for x, order in zip(field.all(points.xs), orders, strict=True)]
            try:
                powers = solve(rows, field.all(points.ys))
            except NoSolution:
                raise NoSolution(
                    f"there is no solution: no polynomial of degree {degree} meets these conditions"
                ) from None
            except ManySolutions as many:
                free = f"{many.freedom} parameter{'s are' if many.freedom > 1 else ' is'} left free"
                raise ManySolutions(
                    f"there are infinitely many solutions of degree {degree}: {free}", many.freedom
                ) from None
            require_accuracy(field, powers, points.ends)
            return powers

        mode, lost = choose_mode(digits, exact, points.xs, points.ys), degree * (4 + offset_bits(points.ends))
        self._computed = Computed(mode, algorithm, lost=lost, is_rational=are_rational(points.xs, points.ys))
        self._points, self._orders = points, orders
        self._statement = {"conditions": list(zip(points.xs, orders, points.ys, strict=True)), "degree": degree}
        super().__init__(
            computed_coefficients(self._computed, lambda powers, _: powers, degree, points.ends, points.variable())
        )

    def _figure(self) -> Figure:
        xs, ys = (
            [v for v, k in zip(column, self._orders, strict=True) if not k]
            for column in (self._points.xs, self._points.ys)
        )
        return data_figure(f"Birkhoff interpolant {self._summary()}", self._coefficients.graph(), xs, ys)


def _row(x: Any, order: int, degree: int) -> list[Any]:
    """The derivatives of one order of the powers of x."""
    row, power = [fmpq(0)] * min(order, degree + 1), fmpq(1)
    for k in range(order, degree + 1):
        row.append(power * math.perm(k, order))
        power = power * x
    return row
