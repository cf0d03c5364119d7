"""Piecewise polynomials."""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import cmp_to_key
from typing import Any, Literal

from flint import arb, fmpq

from ..arithmetic.clock import check_time
from ..arithmetic.engine import engine
from ..arithmetic.errors import InvalidInput
from ..arithmetic.exact import Number, as_sympy
from ..arithmetic.limits import MAX_DEGREE, whole_number
from ..arithmetic.precision import LOCK, working_precision
from ..functions.givens import Given, combined, compare, exact_of, shown_given, tree_of
from ..functions.modes import Computed, Field
from ..functions.program import ball_of
from .bases import horner, shifted
from .computed import Stated, computed_coefficients, public, symbol_of
from .enclosed import DOUBLE_DIGITS
from .figure import Figure, Trace
from .polynomial import Polynomial
from .typeset import latex_number, latex_powers, latex_sum, latex_text

Local = Callable[[Any, Field, int], Sequence[Any]]
# Beyond the ends: the end pieces go on; the whole repeats; there are pieces -1 and n, about the ends; or no values.
Outside = Literal["continued", "periodic", "own", "undefined"]
_PIECES_TYPESET = 4
_POINTS_DRAWN = 1_200


class PiecewisePolynomial(Stated):
    """Polynomials between ascending `breakpoints`. At a breakpoint the piece to its right counts. Beyond the ends
    the first and last pieces continue, unless the result is periodic or a sum of B-splines.

    >>> import exactapprox as ea
    >>> s = ea.spline([0, 1, 3], [0, 2, 0], degree=1)
    >>> s.coefficients(), s(2), s.derivative()(2), s.integral()(3)
    ([[0, 2], [2, -1]], 1, -1, 3)
    """

    def __init__(
        self,
        breaks: Sequence[Given],
        degree: int,
        computed: Computed[Any],
        local: Local = lambda pieces, _, index: pieces[index],
        variable: Any = None,
        outside: Outside = "continued",
    ) -> None:
        """`local(state, field, i)` gives the coefficients of the powers of x - breaks[i] on piece i."""
        self._breaks, self._degree, self._computed, self._local = breaks, degree, computed, local
        self._variable, self._count = variable, len(breaks) - 1
        self._outside: Outside = outside

    @property
    def degree(self) -> int:
        return self._degree

    @property
    def breakpoints(self) -> list[Any]:
        return public(self._given_numbers(self._breaks))

    @property
    def interval(self) -> tuple[Any, Any]:
        lo, hi = self._given_numbers([self._breaks[0], self._breaks[-1]])
        return lo.public(), hi.public()

    def coefficients(self) -> list[list[Any]]:
        """For each piece, the ascending coefficients of the powers of x minus its left breakpoint."""
        with engine("coefficients"):
            return [public(self._numbers(index)) for index in range(self._count)]

    def piece(self, index: int) -> Polynomial:
        """One piece as a polynomial in x, on its own interval."""
        index = whole_number(index, "the index of the piece", -self._count, self._count - 1) % self._count

        def powers(state: Any, field: Field) -> list[Any]:
            return shifted(self._local(state, field, index), -field.kept(self._breaks[index]), 1)

        ends = self._breaks[index], self._breaks[index + 1]
        with LOCK:
            return Polynomial(
                computed_coefficients(self._computed, powers, self._piece_degree(index), ends, self._variable)
            )

    def __call__(self, x: Any) -> Any:
        with LOCK:
            return self._value(self._point(x)).public()

    def derivative(self, order: int = 1) -> "PiecewisePolynomial":
        """The derivative of each piece."""
        order = whole_number(order, "order", 0, MAX_DEGREE)

        def local(state: Any, field: Field, index: int) -> list[Any]:
            return derivative_of(self._local(state, field, index), order)

        degree = max(self._degree - order, 0)
        return PiecewisePolynomial(self._breaks, degree, self._computed, local, self._variable, self._outside)

    def integral(self, start: Any = None) -> "PiecewisePolynomial":
        """The continuous antiderivative that is 0 at `start`, by default the first breakpoint."""
        point = self._breaks[0] if start is None else self._point(start, "start")
        outside = "undefined" if self._outside == "periodic" else self._outside
        home, outer = self._locate(point, outside), int(outside == "own")
        offsets: dict[tuple[int, int | None], list[Any]] = {}

        def raised(state: Any, field: Field, index: int) -> list[Any]:
            return [fmpq(0), *(c / (k + 1) for k, c in enumerate(self._local(state, field, index)))]

        def constants(state: Any, field: Field) -> list[Any]:
            values = [-horner(raised(state, field, home), self._offset(field, point, home))] * (self._count + 2)
            for i in range(home, self._count - 1 + outer):
                values[i + 1] = values[i] + horner(raised(state, field, i), self._width(field, i))
            for i in reversed(range(-outer, home)):
                values[i] = values[i + 1] - horner(raised(state, field, i), self._width(field, i))
            return values

        def local(state: Any, field: Field, index: int) -> list[Any]:
            if (key := (id(state), field.precision)) not in offsets:
                offsets[key] = constants(state, field)
            return [offsets[key][index], *raised(state, field, index)[1:]]

        return PiecewisePolynomial(self._breaks, self._degree + 1, self._computed, local, self._variable, outside)

    def to_sympy(self) -> Any:
        """A SymPy Piecewise: exact, or with Floats of `digits` digits. Pieces are not continued beyond the ends."""
        import sympy

        x = symbol_of(self._variable)
        with engine("to_sympy"):
            breaks, cases = [as_sympy(exact_of(point)) for point in self._breaks], []
            for index, (lo, hi) in enumerate(zip(breaks, breaks[1:], strict=False)):
                numbers = self._sympy_numbers(self._numbers(index))
                # A Float would be multiplied into x - lo, and cancel on a far-off interval.
                terms = [
                    sympy.Mul(c, x - lo, evaluate=False) if k == 1 and self.digits and c else c * (x - lo) ** k
                    for k, c in enumerate(numbers)
                ]
                is_closed = index == self._count - 1 and not self._is_open
                cases.append((sympy.Add(*terms), sympy.And(x >= lo, x <= hi if is_closed else x < hi, evaluate=False)))
            if self._outside == "own":
                for index, end, side in ((-1, breaks[0], x < breaks[0]), (self._count, breaks[-1], True)):
                    cases.append((horner(self._sympy_numbers(self._numbers(index)), x - end), side))
            return sympy.Piecewise(*cases, evaluate=False)

    def to_scipy(self) -> Any:
        """A scipy.interpolate.PPoly, with the true breakpoints and coefficients rounded to doubles."""
        try:
            from scipy.interpolate import PPoly
        except ImportError:
            raise InvalidInput("to_scipy needs SciPy: pip install scipy") from None
        with engine("to_scipy"):
            rows = [[float(str(c)) for c in self._numbers(index, DOUBLE_DIGITS)] for index in range(self._count)]
            breaks = [float(str(x)) for x in self._given_numbers(self._breaks, DOUBLE_DIGITS)]
        if not all(math.isfinite(c) for row in (*rows, breaks) for c in row) or len(set(breaks)) < len(breaks):
            raise InvalidInput("doubles cannot hold the coefficients, or cannot tell two breakpoints apart")
        columns = [[row[k] if k < len(row) else 0.0 for row in rows] for k in reversed(range(self._degree + 1))]
        return PPoly(
            columns, breaks, extrapolate="periodic" if self._outside == "periodic" else self._outside == "continued"
        )

    def _numbers(self, index: int, digits: int | None = None) -> list[Number]:
        check_time()
        return self._computed.numbers(lambda state, field: self._local(state, field, index), digits)

    def _piece_degree(self, index: int) -> int:
        return len(self._numbers(index)) - 1

    def _value(self, x: Given) -> Number:
        point = self._wrapped(x)
        index = self._locate(point, self._outside)
        return self._computed.number(
            lambda state, field: horner(self._local(state, field, index), self._offset(field, point, index))
        )

    def _wrapped(self, point: Given) -> Given:
        lo, hi = self._breaks[0], self._breaks[-1]
        if self._outside != "periodic" or compare(lo, point) <= 0 < compare(hi, point):
            return point
        if point == hi:
            return lo
        turns = combined(lambda x, a, b: (x - a) / (b - a), point, lo, hi)
        with working_precision(64):
            size = abs(ball_of(tree_of(turns))).upper().ceil().fmpz().bit_length()
        with working_precision(128 + size):
            nearest = (ball_of(tree_of(turns)).mid() + 0.5).floor().mid().fmpz()
        whole = fmpq(nearest - (compare(turns, fmpq(nearest)) < 0))
        return combined(lambda x, a, b, n: x - n * (b - a), point, lo, hi, whole)

    @property
    def _is_open(self) -> bool:
        """Steps are constant up to their right ends, and not at them."""
        return self._outside == "own" and not self._degree

    def _locate(self, point: Given, outside: Outside) -> int:
        if outside in ("own", "undefined"):
            is_left = compare(point, self._breaks[0]) < 0
            if is_left or compare(point, self._breaks[-1]) > -self._is_open:
                if outside == "undefined":
                    raise InvalidInput("the integral of a periodic function is given on one period only")
                return -1 if is_left else self._count
        key = cmp_to_key(compare)
        return bisect_right(self._breaks, key(point), 1, self._count, key=key) - 1

    def _offset(self, field: Field, point: Given, index: int) -> Any:
        start = self._breaks[max(index, 0)]
        return fmpq(0) if point == start else field.kept(point) - field.kept(start)

    def _width(self, field: Field, index: int) -> Any:
        check_time()
        return self._offset(field, self._breaks[index + 1], index)

    def _summary(self) -> str:
        pieces = f"{self._count:,} piece{'s' * (self._count != 1)}"
        lo, hi = shown_given(self._breaks[0]), shown_given(self._breaks[-1])
        return f"of degree {self._degree} with {pieces} on [{lo}, {hi}]"

    def _latex_rows(self) -> list[str]:
        import sympy

        x, rows = sympy.latex(symbol_of(self._variable)), []
        for index in range(min(self._count, _PIECES_TYPESET)):
            numbers = self._numbers(index)
            lo, hi = map(latex_number, self._given_numbers(self._breaks[index : index + 2]))
            rows.append(rf"{latex_sum(numbers, latex_powers('t', len(numbers)))}, \quad {x} = {lo} + t \le {hi}")
        return rows + [latex_text(f"and {self._count - len(rows):,} more pieces")] * (self._count > len(rows))

    def _graph(self) -> tuple[list[arb], list[arb]]:
        """Points along the curve: many on each of a few pieces, or two on some of many."""
        shown = range(0, self._count, 1 + self._count // _POINTS_DRAWN)
        steps = max(_POINTS_DRAWN // len(shown), 1)

        def pick(state: Any, field: Field) -> list[Any]:
            points = []
            for index in shown:
                local, start = self._local(state, field, index), field.kept(self._breaks[index])
                for t in (self._width(field, index) * fmpq(k, steps) for k in range(steps + 1)):
                    points += [start + t, horner(local, t)]
            return points

        balls = self._computed.balls(pick, 64)[0]
        return balls[::2], balls[1::2]

    def _figure(self) -> Figure:
        name = str(self._variable or "x")
        return Figure(f"piecewise polynomial {self._summary()}", name, f"s({name})", [Trace(*self._graph())])


def derivative_of(powers: Sequence[Any], order: int = 1) -> list[Any]:
    return [c * math.perm(k, order) for k, c in enumerate(powers) if k >= order] or [fmpq(0)]
