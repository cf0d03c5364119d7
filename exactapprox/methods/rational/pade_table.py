"""Padé approximants, in lowest terms."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from flint import arb, ctx, fmpq

from ...arithmetic.balls import ZERO, largest, sign_of
from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput, NoClosedForm
from ...arithmetic.linear import Inconclusive, ManySolutions, NoSolution, dot, solve, vanishes
from ...arithmetic.precision import working_precision
from ...forms.bases import horner
from ...forms.figure import Figure, Trace, plotting_points
from ...forms.rational import Quotient, RationalFunction
from ...functions.callables import BLACK_BOX_REASON, black_boxes
from ...functions.givens import Given, are_rational, read_given, read_givens, shown_given, tree_of
from ...functions.inputs import Function, is_sympy, read_function
from ...functions.modes import Computed, Field, Mode, choose_mode
from ...functions.program import compiled
from ...functions.tree import literal_bits
from .statement import read_degrees
from .taylor import ExactSeries, NotRational, analytic_at, enclosed_series, estimated_series

MAX_PADE_DEGREE = 1_000
Series = Callable[[Field], list[Any]]


def pade(
    f: Any,
    m: int,
    n: int,
    *,
    at: Any = 0,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> "Pade":
    """The Padé approximant of type (m, n) of a function, or of a list of its first m + n + 1 Taylor coefficients.

    The series is taken at the point `at`. In a degenerate block of the Padé table the result is that block's
    function in lowest terms, and `.type` gives its degrees. Rational Taylor coefficients give an exact result.

    >>> import exactapprox as ea
    >>> r = ea.pade("exp(x)", 2, 2)
    >>> r.numerator, r.denominator
    ([1, 1/2, 1/12], [1, -1/2, 1/12])
    >>> ea.pade("cos(x)", 1, 1).type
    (0, 0)
    """
    with engine("pade", timeout):
        m, n = read_degrees(m, n, MAX_PADE_DEGREE)
        point, count = read_given(at, "the point of expansion"), m + n + 1
        source = _read_source(f, count)
        if isinstance(source, Function):
            series, mode, is_rational = _of_function(source, point, count, digits, exact)
        else:
            series, mode = lambda field: field.all(source), choose_mode(digits, exact, source, [point])
            is_rational = are_rational(source, [point])

        def algorithm(field: Field) -> Quotient:
            top, bottom = _approximant(series(field), m, n, field)
            is_early = field.bits and ctx.prec < 8 * (field.bits + 4 * count + 48)
            if is_early and any(type(c) is arb and not sign_of(c) for c in (top[-1], bottom[-1])):
                raise Inconclusive("the type is not known")  # exact arithmetic may show that the coefficient is 0
            return Quotient(top, bottom, field.kept(point))

        effort = 2 * literal_bits(source.tree) if isinstance(source, Function) else 0
        computed = Computed(mode, algorithm, lost=4 * count, is_rational=is_rational, effort=effort)
        return Pade(computed, source, point, (m, n))


def _read_source(f: Any, count: int) -> Function | list[Given]:
    if isinstance(f, str) or is_sympy(f) or callable(f) or not isinstance(f, Iterable):
        return read_function(f)
    coefficients = read_givens(f, "coefficients")
    if len(coefficients) < count:
        raise InvalidInput(
            f"this type needs m + n + 1 = {count} Taylor coefficients, but there are {len(coefficients)}; "
            "add zeros if the series ends there"
        )
    return coefficients[:count]


def _of_function(function: Function, point: Given, count: int, digits: Any, exact: Any) -> tuple[Series, Mode, bool]:
    tree, at = function.tree, tree_of(point)
    if function.is_black_box:
        black_boxes(tree)[0].refuse_low_precision(at - fmpq(1, 64), at + fmpq(1, 64))

        def estimated(field: Field) -> list[Any]:
            if field.bits is None:
                raise NoClosedForm("a callable has no exact Taylor series; write the function as text or SymPy")
            return estimated_series(tree, at, count)

        return estimated, choose_mode(digits, exact, finite=False)._replace(reason=BLACK_BOX_REASON), False
    analytic = analytic_at(tree, at)
    try:
        rationals = ExactSeries().of(tree, at, count)
        return lambda _: rationals, choose_mode(digits, exact), True
    except (NotRational, NoClosedForm):
        pass

    def series(field: Field) -> list[Any]:
        if field.bits is None:
            return ExactSeries(field.from_exact).of(tree, at, count)
        return enclosed_series(analytic, at, count)

    return series, choose_mode(digits, exact, finite=False), False


def _approximant(c: list[Any], m: int, n: int, field: Field) -> tuple[list[Any], list[Any]]:
    """A series x^first g(x^stride) has the approximant of g, whose table lacks the blocks that the symmetry makes."""
    present = [k for k, term in enumerate(c) if not vanishes(term)]
    if not present or present[0] > m:
        return [fmpq(0)], [fmpq(1)]
    first = present[0]
    stride = math.gcd(*(k - first for k in present)) or len(c)
    top, bottom = _in_lowest_terms(c[first::stride], (m - first) // stride, n // stride)
    field.require(bottom, largest(arb(q).abs_lower() for q in bottom) if field.bits else 1)
    return [fmpq(0)] * first + _spread(top, stride), _spread(bottom, stride)


def _in_lowest_terms(c: list[Any], m: int, n: int) -> tuple[list[Any], list[Any]]:
    """The equations are regular on the top row and the left column of a block, which the diagonal leads to."""
    bottom = [fmpq(1)]
    while n:
        matrix = [[c[m + i - j] if m + i >= j else fmpq(0) for j in range(n)] for i in range(n)]
        try:
            bottom += solve(matrix, [-c[m + 1 + i] for i in range(n)])
            break
        except (NoSolution, ManySolutions):
            steps = _nullity(matrix)
            m, n = m - steps, n - steps
    top = [dot(bottom[: k + 1], c[k::-1][: n + 1]) for k in range(m + 1)]
    return top, bottom


def _nullity(matrix: list[list[Any]]) -> int:
    try:
        solve(matrix, [fmpq(0)] * len(matrix))
    except ManySolutions as many:
        return many.freedom
    raise Inconclusive("the equations cannot be told from singular ones")


def _spread(terms: list[Any], stride: int) -> list[Any]:
    last = max((k for k, c in enumerate(terms) if not vanishes(c)), default=0)
    return [fmpq(0) if k % stride else terms[k // stride] for k in range(last * stride + 1)]


class Pade(RationalFunction):
    """A Padé approximant. `type` is that of its lowest terms, and may be below the one asked for."""

    def __init__(
        self, computed: Computed[Quotient], source: Function | list[Given], point: Given, asked: tuple[int, int]
    ) -> None:
        super().__init__(computed, source.variable if isinstance(source, Function) else None)
        self._source, self._point, self._asked = source, point, asked

    def _summary(self) -> str:
        reduced = "" if self.type == self._asked else f", reduced from {self._asked},"
        subject = f"{self._source.text():.60}" if isinstance(self._source, Function) else "a series"
        return f"{super()._summary()}{reduced} of {subject} at {shown_given(self._point)}"

    def _figure(self) -> Figure:
        state, precision = self._enclosed(64)
        function = self._source if isinstance(self._source, Function) else None
        with working_precision(precision + 16 * sum(self._asked)):
            steps = plotting_points(arb(-1), arb(1))
            xs = [(state.centre + step).mid() for step in steps]
            ys = [horner(state.numerator, t) / horner(state.denominator, t) + ZERO for t in steps]
            if function is None:
                return Figure(f"Padé approximant {self._summary()}", "x", "r(x)", [Trace(xs, ys)])
            errors = [y - compiled(function.tree).value(x) for x, y in zip(xs, ys, strict=True)]
            line = Trace(xs, [error if sign_of(error) else ZERO for error in errors])
        return Figure(f"Error of the Padé approximant {self._summary()}", function.name, "|r − f|", [line], log_y=True)
