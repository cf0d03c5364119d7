"""The two-point boundary value problem -u'' = g, by central differences on a uniform grid."""

from collections.abc import Mapping
from functools import reduce
from typing import Any

from flint import arb, fmpq

from ...arithmetic.balls import largest
from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput, LimitExceeded
from ...arithmetic.exact import Number
from ...arithmetic.limits import whole_number
from ...arithmetic.linear import Row, solve_sparse
from ...forms.computed import public
from ...forms.figure import Figure, Trace
from ...forms.piecewise import PiecewisePolynomial
from ...functions.givens import (
    Given,
    are_equal,
    are_rational,
    ball_of_given,
    combined,
    common_bits,
    ends_of,
    read_givens,
    variable_for,
)
from ...functions.inputs import Function, read_function, read_interval
from ...functions.modes import Computed, Field, choose_mode
from ..interpolation.measures import measured_error
from ..interpolation.nodes import MAX_POINTS, Nodes, node_givens
from ..interpolation.points import Points, offset_bits
from .formulas import difference_weights

_KINDS = {"dirichlet": (1, 0), "neumann": (0, 1)}
_CHEAP_EXACT = 200  # steps
_MOST_EXACT = 100_000_000  # bits in all the values


def boundary_value(
    g: Any,
    interval: Any,
    steps: int,
    *,
    left: Any = ("dirichlet", 0),
    right: Any = ("dirichlet", 0),
    order: int = 2,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> "BoundaryValue":
    """The finite-difference solution of -u'' = g on `steps` equal steps: the scheme's answer, not the equation's.

    A condition is ("dirichlet", u), ("neumann", u'), or (a, b, c) for a u + b u' = c. u' is taken from a one-sided
    formula of this `order`, 1 or 2.

    >>> import exactapprox as ea
    >>> ea.boundary_value(2, (0, 1), 4, left=("neumann", 0)).values
    [1, 15/16, 3/4, 7/16, 0]
    """
    with engine("boundary_value", timeout):
        steps, order = whole_number(steps, "steps", 2, MAX_POINTS), whole_number(order, "order", 1, 2)
        conditions = [_read_condition(left, "left"), _read_condition(right, "right")]
        return BoundaryValue(
            read_function(g, "g"), ends_of(read_interval(interval)), steps, conditions, order, digits, exact
        )


def _read_condition(condition: Any, side: str) -> list[Given]:
    parts = [] if isinstance(condition, str | Mapping) or not hasattr(condition, "__len__") else list(condition)
    if len(parts) == 2 and isinstance(parts[0], str) and parts[0].lower() in _KINDS:
        parts = [*_KINDS[parts[0].lower()], parts[1]]
    if len(parts) != 3:
        raise InvalidInput(f'{side} must be ("dirichlet", u), ("neumann", u\') or (a, b, c) for a u + b u\' = c')
    givens = read_givens(parts, side)
    if all(are_equal(factor, fmpq(0)) for factor in givens[:2]):
        raise InvalidInput(f"the {side} condition involves neither u nor u'")
    return givens


class BoundaryValue(PiecewisePolynomial):
    """What `boundary_value` returns: the `values` at the `breakpoints`, joined by straight lines."""

    def __init__(
        self,
        g: Function,
        ends: tuple[Given, Given],
        steps: int,
        conditions: list[list[Given]],
        order: int,
        digits: int | None,
        exact: bool,
    ) -> None:
        self._ends, self._conditions, self._order = ends, conditions, order
        self._check_regular()
        self._grid = node_givens("equispaced", steps + 1, ends)
        self._forces = Points(Nodes("equispaced", self._grid[1:-1], ends), g).ys
        self._statement = {
            "function": g,
            "interval": ends,
            "steps": steps,
            "left": conditions[0],
            "right": conditions[1],
            "order": order,
        }
        data = [*ends, *self._forces, *conditions[0], *conditions[1]]
        mode, is_cheap = choose_mode(digits, exact, data), are_rational(data) and steps <= _CHEAP_EXACT
        if (
            mode.digits is None
            and are_rational(data)
            and steps * common_bits(self._forces, _MOST_EXACT // steps) > _MOST_EXACT
        ):
            raise LimitExceeded("the exact solution has numbers too long to compute; ask for digits instead")
        lost = 3 * steps.bit_length() + offset_bits(ends)
        computed = Computed(mode, self._solve, lost=lost, is_rational=is_cheap)
        super().__init__(self._grid, 1, computed, self._line, variable_for(g.variable, data))

    @property
    def values(self) -> list[Any]:
        return public(self._values())

    def error(self, solution: Any, *, timeout: float | None = None) -> Any:
        """The largest difference on the grid from the true solution, as an mpf."""
        with engine("error", timeout):
            truth = Points(Nodes("equispaced", self._grid, self._ends), read_function(solution, "the solution")).ys

            def error(values: list[arb], _: int) -> arb:
                return reduce(arb.max, (abs(u - ball_of_given(y)) for u, y in zip(values, truth, strict=True)))

            return measured_error(self._computed, lambda values, _: values, error, 0).public()

    def _values(self) -> list[Number]:
        return self._computed.numbers(lambda values, _: values)

    def _step(self, field: Field) -> Any:
        return (field.kept(self._ends[1]) - field.kept(self._ends[0])) / (len(self._grid) - 1)

    def _line(self, values: list[Any], field: Field, index: int) -> list[Any]:
        return [values[index], (values[index + 1] - values[index]) / self._step(field)]

    def _solve(self, field: Field) -> list[Any]:
        count, step = len(self._grid), self._step(field)
        bend = difference_weights([fmpq(-1), fmpq(0), fmpq(1)], 2)
        rows = [
            self._boundary_row(field, 0),
            *(dict(enumerate(bend, j)) for j in range(count - 2)),
            self._boundary_row(field, 1),
        ]
        first, last = (field.of(condition[2]) for condition in self._conditions)
        right = [first, *(-step * step * force for force in field.all(self._forces)), last]
        values = solve_sparse(rows, right, count)
        for end, (a, b, c) in enumerate(self._conditions):
            if b == 0:
                values[-end] = field.kept(c) / field.kept(a)
        if field.bits is not None and not all(arb(b).contains(0) for b in right):
            field.require(values, largest(arb(u).abs_lower() for u in values))
        return values

    def _check_regular(self) -> None:
        """The scheme is exact on straight lines, so it is singular just when one meets both homogeneous conditions."""
        (a, b, _), (c, d, _) = self._conditions
        determinant = combined(lambda a, b, c, d, lo, hi: a * (c * (hi - lo) + d) - b * c, a, b, c, d, *self._ends)
        if are_equal(determinant, fmpq(0)):
            raise InvalidInput(
                "these conditions, like two of Neumann's, leave no solution or infinitely many; change one"
            )

    def _boundary_row(self, field: Field, end: int) -> Row:
        a, b = map(field.kept, self._conditions[end][:2])
        offsets = [k * (1 - 2 * end) for k in range(self._order + 1)]
        weights, origin = difference_weights([fmpq(k) for k in offsets], 1), end * (len(self._grid) - 1)
        return {origin + k: b * w / self._step(field) + (0 if k else a) for k, w in zip(offsets, weights, strict=True)}

    def _summary(self) -> str:
        return f"on {self._count:,} steps, with ends of order {self._order}"

    def _figure(self) -> Figure:
        return Figure(
            f"solution of -u'' = {self._statement['function'].text():.40} {self._summary()}",
            "x",
            "u",
            [Trace(*self._graph())],
        )
