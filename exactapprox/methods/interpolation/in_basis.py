"""Interpolation by a combination of functions that the user gives."""

from typing import Any, NamedTuple

from flint import arb_mat

from ...arithmetic.balls import largest
from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput
from ...arithmetic.exact import Number
from ...arithmetic.linear import ManySolutions, NoSolution, dot, solve
from ...forms.combination import Combination, read_basis
from ...forms.data_figure import data_figure
from ...forms.figure import Figure
from ...functions.givens import are_rational, variable_for
from ...functions.inputs import Function
from ...functions.modes import Computed, Field, choose_mode
from .conditioning import condition_number
from .measures import DIGITS_BESIDE_EXACT, measured
from .points import Points, without_interval


class _State(NamedTuple):
    coefficients: list[Any]


def interpolate_in_basis(
    xs: Any, ys: Any, basis: Any, *, digits: int | None = None, exact: bool = False, timeout: float | None = None
) -> "BasisInterpolant":
    """The combination of the functions in `basis` that passes through the points, of which there must be as many.

    >>> import exactapprox as ea
    >>> ea.interpolate_in_basis([0, 1], [2, 1], [1, "exp(x)"], exact=True)(2)
    1 - E
    """
    with engine("interpolate_in_basis", timeout):
        points, functions = Points(without_interval(xs), ys), read_basis(basis)
        if len(functions) != len(points):
            raise InvalidInput(f"there are {len(points):,} points, but {len(functions):,} functions in the basis")
        return BasisInterpolant(points, functions, digits, exact)


class BasisInterpolant(Combination):
    """What `interpolate_in_basis` returns."""

    def __init__(self, points: Points, basis: list[Function], digits: int | None, exact: bool) -> None:
        self._points, self._statement = points, points.statement() | {"terms": basis}
        rows = self._rows = list(zip(*(points.samples(member) for member in basis), strict=True))

        def algorithm(field: Field) -> _State:
            matrix, values = [field.all(row) for row in rows], field.all(points.ys)
            try:
                coefficients = solve(matrix, values)
            except (NoSolution, ManySolutions) as error:
                count = "is no solution" if isinstance(error, NoSolution) else "are infinitely many solutions"
                raise type(error)(f"the basis is linearly dependent on these nodes, and there {count}") from None
            if field.bits is not None and not all(value.contains(0) for value in values):
                field.require([dot(row, coefficients) for row in matrix], largest(values))
            return _State(coefficients)

        mode = choose_mode(digits, exact, points.ys, *rows)
        computed = Computed(mode, algorithm, lost=4 * len(basis), is_rational=are_rational(points.ys, *rows))
        super().__init__(basis, computed, points.ends)
        self._variable = variable_for(self._variable, points.xs, points.ys)

    def condition_number(self, *, timeout: float | None = None) -> Any:
        """The 2-norm condition number of the matrix of the basis at the nodes, as an mpf."""
        with engine("condition_number", timeout):
            return self._condition_number().public()

    def _condition_number(self) -> Number:
        def measure(field: Field) -> Any:
            return condition_number(arb_mat([field.all(row) for row in self._rows]), field.bits or 0)

        return measured(measure, self.digits or DIGITS_BESIDE_EXACT, 4 * len(self._rows))

    def _figure(self) -> Figure:
        points = self._points
        return data_figure(f"interpolant {self._summary()}", self._graph(), points.xs, points.ys, points.function)
