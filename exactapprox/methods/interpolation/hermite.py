"""Polynomials that match derivatives too: Hermite's, Hermite-Fejér's and Taylor's."""

import math
from typing import Any, TypeVar

from flint import fmpq

from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput
from ...arithmetic.limits import MAX_DEGREE, whole_number
from ...functions.givens import Given, read_given
from ...functions.inputs import Function, read_function, read_sequence
from ...functions.modes import Field, choose_mode
from ...functions.samples import Jet
from ...functions.tree import ARITHMETIC, postorder
from .interpolant import Conditions, NewtonPolynomial
from .points import BadPoints, Points

P = TypeVar("P", bound=NewtonPolynomial)


class HermiteInterpolant(NewtonPolynomial):
    """What `hermite_interpolate` and `hermite_fejer` return."""


class TaylorPolynomial(NewtonPolynomial):
    """What `taylor` returns. Its "newton" coefficients are those of the powers of x minus the point."""


def hermite_interpolate(
    xs: Any,
    ys: Any,
    *derivatives: Any,
    order: int | None = None,
    interval: Any = None,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> HermiteInterpolant:
    """The polynomial with the values `ys` and then the lists of first, second, ... derivatives at the nodes.

    None in a list ends the conditions at that node. If `ys` is a function and no list is given, its own derivatives
    are matched up to `order`, by default the first.

    >>> import exactapprox as ea
    >>> ea.hermite_interpolate([0, 1], [0, 1], [0, 0]).coefficients()
    [0, 0, 3, -2]
    >>> print(*ea.hermite_interpolate([0, 1], "exp(x)", digits=5).coefficients())
    1.0 1.0 0.43656 0.28172
    """
    with engine("hermite_interpolate", timeout):
        points = Points(xs, ys, most=MAX_DEGREE + 1, interval=interval)
        if points.function and not derivatives:
            order = whole_number(1 if order is None else order, "order", 0, MAX_DEGREE)
            conditions = _of_function(points, points.function, order + 1)
            return _built(HermiteInterpolant, conditions, digits, exact, points.statement() | {"order": order})
        if order is not None or not derivatives:
            raise InvalidInput("give lists of derivatives, or else a function with perhaps an order")
        return _of_lists(points, [_column(points, column, k) for k, column in enumerate(derivatives, 1)], digits, exact)


def hermite_fejer(
    xs: Any,
    ys: Any,
    *,
    interval: Any = None,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> HermiteInterpolant:
    """The polynomial through the points that has slope 0 at each.

    On the nodes "chebyshev1" it converges for every continuous function.

    >>> import exactapprox as ea
    >>> ea.hermite_fejer([-1, 0, 1], "abs(x)").coefficients()
    [0, 0, 2, 0, -1, 0]
    """
    with engine("hermite_fejer", timeout):
        points = Points(xs, ys, most=MAX_DEGREE + 1, interval=interval)
        return _of_lists(points, [[fmpq(0)] * len(points)], digits, exact)


def taylor(
    f: Any,
    point: Any,
    degree: int,
    *,
    interval: Any = None,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> TaylorPolynomial:
    """The Taylor polynomial of f about the point. `remainder_bound` and `error` hold on `interval`, by default the
    numbers within 1 of the point.

    >>> import exactapprox as ea
    >>> p = ea.taylor("sin(x)", 0, 5, interval=(0, "1/2"), exact=True)
    >>> print(p.to_sympy(), p.error < p.remainder_bound < 1.1e-5)
    x**5/120 - x**3/6 + x True
    """
    with engine("taylor", timeout):
        function, degree = read_function(f), whole_number(degree, "degree", 0, MAX_DEGREE)
        points = Points([read_given(point, "the point")], function, interval=interval)
        statement = {"function": function, "point": points.xs[0], "degree": degree}
        return _built(TaylorPolynomial, _of_function(points, function, degree + 1), digits, exact, statement)


def _built(kind: type[P], conditions: Conditions, digits: int | None, exact: bool, statement: dict[str, Any]) -> P:
    whole_number(sum(conditions.counts) - 1, "the degree", 0, MAX_DEGREE)
    mode = choose_mode(digits, exact, conditions.points.xs, conditions.data, finite=conditions.is_rational)
    return kind(conditions, mode, statement | conditions.points.stated_interval())


def _of_function(points: Points, function: Function, count: int) -> Conditions:
    if count == 1:
        return Conditions(points, [1] * len(points), lambda field: [[y] for y in field.all(points.ys)], points.ys)
    jets = [Jet(function, x, count, points.sides(index)) for index, x in enumerate(points.xs)]
    parity = points.function_parity()
    return Conditions(
        points,
        [count] * len(points),
        lambda field: [jet(field) for jet in jets],
        points.ys,
        parity,
        is_rational=is_rational_function(function),
    )


def is_rational_function(function: Function) -> bool:
    """Whether the derivatives at rational points are rational, as the formula shows."""
    nodes = list(postorder(function.tree))
    return all(node.op in ("x", "number", "select", *ARITHMETIC) for node in nodes) and all(
        node.args[1].integer is not None for node in nodes if node.op == "pow"
    )


def _column(points: Points, values: Any, order: int) -> list[Given | None]:
    what = f"the list of derivatives of order {order}"
    entries = read_sequence(values, what)
    givens = points.column([0 if entry is None else entry for entry in entries], what)
    return [None if entry is None else given for entry, given in zip(entries, givens, strict=True)]


def _of_lists(points: Points, columns: list[list[Any]], digits: int | None, exact: bool) -> HermiteInterpolant:
    rows = []
    for index, row in enumerate(zip(points.ys, *columns, strict=True)):
        rows.append([value for value in row if value is not None])
        if any(value is None for value in row[: len(rows[-1])]):
            raise BadPoints("a derivative is given without a lower one, which needs hermite_birkhoff", index)

    def jets(field: Field) -> list[list[Any]]:
        return [[field.of(value) / math.factorial(k) for k, value in enumerate(row)] for row in rows]

    is_flat = all(value == 0 for column in columns for value in column)
    data = [value for row in rows for value in row]
    conditions = Conditions(points, [*map(len, rows)], jets, data, points.mirror_sign() if is_flat else 0, False)
    return _built(HermiteInterpolant, conditions, digits, exact, points.statement() | {"derivatives": columns})
