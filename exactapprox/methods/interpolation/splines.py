"""Interpolating splines of any degree, by a banded solve for their B-spline coefficients."""

import math
from typing import Any, NamedTuple

from ...arithmetic.balls import largest
from ...arithmetic.clock import check_time
from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput, LimitExceeded
from ...arithmetic.limits import whole_number
from ...arithmetic.linear import ManySolutions, NoSolution, Row, solve_sparse
from ...forms.computed import public
from ...functions.givens import Given, are_rational, height_bits
from ...functions.modes import Computed, Field, choose_mode
from .bsplines import MAX_SPLINE_DEGREE, derivative_row, local_powers
from .piecewise import PiecewiseInterpolant, ascending
from .points import Points, offset_bits, without_interval
from .spline_ends import Ends, breakpoints, read_ends

_CHEAP_EXACT, _MOST_EXACT = 2e5, 2e9  # in the units of _exact_work


class _State(NamedTuple):
    knots: list[Any]  # the breakpoints, with `degree` more on each side
    coefficients: list[Any]


def spline(
    xs: Any,
    ys: Any,
    degree: int = 3,
    *,
    ends: Any = "natural",
    slopes: Any = None,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> "Spline":
    """The spline through the points, with degree - 1 continuous derivatives. `ys` is a list or a function.

    `ends` is "natural", "not-a-knot", "periodic", "complete" (with a function, or the two `slopes`), or a pair
    that gives derivatives by their order at each end, such as ({1: 0}, {2: "1/2"}).

    >>> import exactapprox as ea
    >>> s = ea.spline(range(5), [1, 3, 2, -1, 1])
    >>> s("1/2"), s("5/2"), s.bending_energy
    (31/14, 13/56, 432/7)
    """
    with engine("spline", timeout):
        degree, points = whole_number(degree, "degree", 0, MAX_SPLINE_DEGREE), Points(without_interval(xs), ys)
        return Spline(points, degree, read_ends(ends, slopes, points, degree), digits, exact)


class Spline(PiecewiseInterpolant):
    """What `spline` returns."""

    def __init__(self, points: Points, degree: int, ends: Ends, digits: int | None, exact: bool) -> None:
        self._points, self._ends, self._degree = points, ends, degree
        self._xs, self._ys = ascending(points, points.ys)
        if ends.name == "not-a-knot" and len(points) <= degree:
            raise InvalidInput(f"a not-a-knot spline of degree {degree} needs at least {degree + 1} points")
        self._breaks, self._homes = breakpoints(self._xs, degree, ends.name)
        self._statement = points.statement() | {"degree": degree} | ends.statement()
        data = [*self._xs, *self._ys, *ends.left.values(), *ends.right.values()]
        mode, work = choose_mode(digits, exact, data), self._exact_work() if are_rational(data) else 0
        if mode.digits is None and work > _MOST_EXACT:
            raise LimitExceeded("the exact spline has numbers too long to compute; ask for digits instead")
        lost = 8 * degree + (degree + 1) * len(points).bit_length() + offset_bits(points.ends)
        computed = Computed(
            mode,
            self._solve,
            lost=lost,
            is_rational=are_rational(data) and work <= _CHEAP_EXACT,
            effort=2 * height_bits(data) + points.spread_bits(),
        )
        outside: Any = "periodic" if ends.name == "periodic" else "continued" if degree else "own"
        super().__init__(self._breaks, degree, computed, self._piece, points.variable(data), outside)

    @property
    def knots(self) -> list[Any]:
        """The knots of the B-splines: the ends are repeated, or continued by the period."""
        return public(self._computed.numbers(lambda state, _: state.knots))

    def bspline_coefficients(self) -> list[Any]:
        return public(self._computed.numbers(lambda state, _: state.coefficients))

    def _exact_work(self) -> float:
        """Each row lengthens the numbers by a few bits, and by those of the gaps if they are uneven."""
        if self._degree < 2:
            return 0
        gaps = [b - a for a, b in zip(self._xs, self._xs[1:], strict=False)]
        bits = sum(1 + (b / a).height_bits() for a, b in zip(gaps, gaps[1:], strict=False)) * self._degree**2 / 9
        return float(len(gaps) * self._degree**2 * bits**1.5 / 30)

    def _knots(self, field: Field) -> list[Any]:
        breaks, degree = field.all(self._breaks), self._degree
        if self._ends.name != "periodic":
            return breaks[:1] * degree + breaks + breaks[-1:] * degree
        period, count = breaks[-1] - breaks[0], len(self._xs) - 1
        if degree % 2 or not degree:
            cycle, shift = breaks[:-1], 0
        else:  # the ends are no knots: the first and last pieces are parts of one span
            cycle, shift = breaks[1:-1], 1
        indices = range(-degree - shift, len(breaks) + degree - shift)
        return [cycle[i] if 0 <= i < count else cycle[i % count] + period * (i // count) for i in indices]

    def _solve(self, field: Field) -> _State:
        knots, degree, values = self._knots(field), self._degree, field.all(self._ys)
        count = len(knots) - degree - 1
        if not degree or (degree == 1 and self._ends.name != "periodic"):
            return _State(knots, [*map(field.kept, self._ys[:count])])
        unknowns = len(values) - 1 if self._ends.name == "periodic" else count
        rows, right = [], []
        for index, order, value in self._conditions(field, values):
            check_time()
            rows.append(self._row(knots, index, field, order, unknowns))
            right.append(value)
        try:
            solution = solve_sparse(rows, right, unknowns)
        except (NoSolution, ManySolutions) as error:
            what = "no spline meets" if isinstance(error, NoSolution) else "infinitely many splines meet"
            raise type(error)(f"{what} these end conditions; give more points, or other conditions") from None
        if field.bits is not None and not all(x.contains(0) for x in right):
            field.require(solution, largest(x.abs_lower() for x in (*solution, *values)))
        return _State(knots, [solution[j % unknowns] for j in range(count)])

    def _conditions(self, field: Field, values: list[Any]) -> list[tuple[int, int, Any]]:
        """For each equation: the point, the order of the derivative, and its value."""
        last = len(values) - 1
        conditions = [(0, order, field.of(value)) for order, value in self._ends.left.items()]
        conditions += [(i, 0, y) for i, y in enumerate(values[:-1] if self._ends.name == "periodic" else values)]
        return conditions + [(last, order, field.of(value)) for order, value in self._ends.right.items()]

    def _row(self, knots: list[Any], index: int, field: Field, order: int, unknowns: int) -> Row:
        home, row = self._homes[index], Row()
        x = self._place(knots, home, self._xs[index], field)
        for j, value in enumerate(derivative_row(knots, home + self._degree, x, self._degree, order), home):
            row[j % unknowns] = row[j % unknowns] + value if j % unknowns in row else value
        return row

    def _place(self, knots: list[Any], piece: int, x: Given, field: Field) -> Any:
        """A point as the field's number: the knot itself if it is one, so that their difference is exactly 0."""
        is_between = self._ends.name == "periodic" and self._degree % 2 == 0
        return knots[piece + self._degree] if x is self._breaks[piece] and not is_between else field.of(x)

    def _piece(self, state: _State, field: Field, index: int) -> list[Any]:
        degree, start = self._degree, self._breaks[max(index, 0)]
        if not degree:
            return [field.kept(self._ys[max(index, 0)])]
        x = self._place(state.knots, index, start, field)
        powers = local_powers(state.knots, index + degree, x, state.coefficients[index : index + degree + 1])
        # What the conditions prescribe is exact, and need not be told from 0 by balls.
        row = index + (degree // 2 if self._ends.name == "not-a-knot" and index else 0)
        if self._xs[row] is start:
            powers[0] = field.kept(self._ys[row])
        for order, value in self._ends.left.items() if index == 0 else ():
            powers[order] = field.kept(value) / math.factorial(order)
        return powers
