"""Fits to data, in the 2-norm and in the maximum norm."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from flint import fmpq

from ...arithmetic.clock import check_time
from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput, LimitExceeded
from ...arithmetic.exact import Number
from ...arithmetic.limits import whole_number
from ...arithmetic.linear import dot, solve
from ...forms.combination import Combination, read_basis
from ...forms.computed import Stated, computed_coefficients, public
from ...forms.data_figure import data_figure
from ...forms.figure import Figure
from ...forms.polynomial import Polynomial
from ...functions.givens import (
    Given,
    are_equal,
    are_rational,
    common_bits,
    compare,
    has_symbols,
    height_bits,
    variable_for,
)
from ...functions.inputs import Function, read_sequence
from ...functions.modes import Computed, Field, Mode, choose_mode
from ..interpolation.interpolant import require_accuracy
from ..interpolation.points import BadPoints, Points, offset_bits, shortness_bits, with_parity, without_interval
from .continuous import solve_normal
from .exchange import Exchange, residuals_of
from .gram import symmetric
from .inner_product import MAX_ORTHOGONAL_DEGREE
from .norms import roots
from .projection import orthogonal_family, project

NORMS = ("l2", "max")
_CHEAP_EXACT, _MOST_EXACT = 40_000, 3_000_000  # the square of the degree, times the bits of a common denominator


def fit(
    xs: Any,
    ys: Any,
    degree: int,
    *,
    norm: str = "l2",
    weights: Any = None,
    start: Any = None,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> "Fit":
    """The polynomial of least sum of weight * residual^2 or, for norm="max", the least max weight * |residual|.

    `start` gives the exchange of norm="max" its first degree + 2 rows, counted from 0; `.cycles` shows its course.

    >>> import exactapprox as ea
    >>> ea.fit([0, 1, 2, 3], [0, 1, 4, 10], 1).coefficients()
    [-6/5, 33/10]
    >>> r = ea.fit([0, 1, 2, 3], [0, 1, 4, 10], 1, norm="max")
    >>> r.coefficients(), r.error, r.rows
    ([-4/3, 10/3], 4/3, [0, 2, 3])
    """
    if norm not in NORMS:
        raise InvalidInput(f'norm must be "l2" or "max", not {norm!r:.40}')
    if start is not None and norm != "max":
        raise InvalidInput('start belongs to the exchange, so it needs norm="max"')
    with engine("fit", timeout):
        degree = whole_number(degree, "degree", 0, MAX_ORTHOGONAL_DEGREE)
        return Fit(
            _Data(Points(without_interval(xs), ys, distinct=norm == "max"), weights), degree, norm, start, digits, exact
        )


def fit_in_basis(
    xs: Any,
    ys: Any,
    basis: Any,
    *,
    weights: Any = None,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> "BasisFit":
    """The combination of the functions in `basis` with the least sum of weight * residual^2.

    >>> import exactapprox as ea
    >>> ea.fit_in_basis([1, 2, 4], [3, 2, 2], [1, "1/x"]).coefficients()
    [3/2, 10/7]
    """
    with engine("fit_in_basis", timeout):
        return BasisFit(
            _Data(Points(without_interval(xs), ys, distinct=False), weights), read_basis(basis), digits, exact
        )


class _Data:
    def __init__(self, points: Points, weights: Any) -> None:
        self.points, self.weights = points, [] if weights is None else points.column(weights, "weights")
        for place, weight in enumerate(self.weights):
            if compare(weight, fmpq(0)) <= 0:
                raise BadPoints("a weight must be positive, but is not", place)

    def statement(self) -> dict[str, Any]:
        return self.points.statement() | ({"weights": self.weights} if self.weights else {})

    def weighted(self, field: Field, column: Sequence[Any]) -> list[Any]:
        return [field.of(w) * v for w, v in zip(self.weights, column, strict=True)] if self.weights else list(column)

    def distinct_count(self) -> int:
        xs, order = self.points.xs, self.points.order
        if any(map(has_symbols, xs)):
            return len(set(map(str, xs)))
        return 1 + sum(not are_equal(xs[i], xs[j]) for i, j in zip(order, order[1:], strict=False))

    def run_exactly(self, mode: Mode, columns: Sequence[Sequence[Given]], size: int) -> bool:
        """Whether digits are cheapest from rationals. Sums of them are short only if they share a denominator."""
        columns = [*columns, self.points.ys, self.weights]
        if not are_rational(*columns):
            return False
        bits = common_bits(columns[0], _MOST_EXACT) * size**2 + sum(common_bits(c, _MOST_EXACT) for c in columns[1:])
        if mode.digits is None and bits * (1 + len(self.points) / 1000) ** 0.5 > _MOST_EXACT:
            raise LimitExceeded("the exact fit has numbers too long to compute; ask for digits instead")
        return bits <= _CHEAP_EXACT


class _State(NamedTuple):
    coefficients: list[Any]
    error: Any  # the sum of squares, or the largest residual
    variances: Any = None  # gives the diagonal of the inverse of the Gram matrix
    cycles: Sequence[list[int]] = ()  # the rows of each


class Cycle(NamedTuple):
    """The polynomial with these `coefficients` has residuals of size `level`, with alternating signs, at `rows`."""

    rows: list[int]
    coefficients: list[Any]
    level: Any


class _Fitted(Stated):
    _data: _Data
    _size: int  # the number of coefficients
    _norm = "l2"

    @property
    def error(self) -> Any:
        """The norm of the weighted residuals that was minimized."""
        return self._error().public()

    @property
    def residual_sd(self) -> Any:
        """sqrt(sum of weight * residual^2 / (points - coefficients)); None without spare points, or for norm="max"."""
        return self._deviations[0].public() if self._has_statistics else None

    @property
    def standard_errors(self) -> list[Any] | None:
        """The estimated standard deviation of each coefficient; None where `residual_sd` is."""
        return public(self._deviations[1:]) if self._has_statistics else None

    @property
    def r_squared(self) -> Any:
        """1 - the sum of squares / that about the mean of y; None for constant data, or for norm="max"."""
        found = self._r_squared()
        return found[0].public() if found else None

    @property
    def _has_statistics(self) -> bool:
        return self._norm == "l2" and len(self._data.points) > self._size

    def _error(self) -> Number:
        if self._norm == "max":
            return self._computed.number(lambda state, _: state.error)
        return roots(self._computed, lambda state, _: [state.error])[0]

    @cached_property
    def _deviations(self) -> list[Number]:
        def squares(state: _State, _: Field) -> list[Any]:
            variance = state.error / (len(self._data.points) - self._size)
            return [variance, *(variance * factor for factor in state.variances())]

        with engine("standard_errors"):
            return roots(self._computed, squares)

    def _r_squared(self) -> list[Number]:
        data, given = self._data, self._data.points.ys

        def pick(state: _State, field: Field) -> list[Any]:
            ys = field.all(given)
            weighted, total = data.weighted(field, ys), sum(data.weighted(field, [fmpq(1)] * len(ys)))
            return [1 - state.error / (dot(weighted, ys) - sum(weighted) ** 2 / total)]

        is_constant = all(y == given[0] or are_equal(y, given[0]) for y in given)
        return [] if self._norm == "max" or is_constant else self._computed.numbers(pick)

    def _sum_of_squares(self, field: Field, ys: list[Any], captured: Any) -> Any:
        return fmpq(0) if len(ys) == self._size else dot(self._data.weighted(field, ys), ys) - captured


class Fit(Polynomial, _Fitted):
    """What `fit` returns."""

    def __init__(self, data: _Data, degree: int, norm: str, start: Any, digits: int | None, exact: bool) -> None:
        points, self._data, self._size, self._norm = data.points, data, degree + 1, norm
        if (distinct := data.distinct_count()) <= degree:
            raise InvalidInput(f"degree {degree} needs at least {degree + 1} different x, but there are {distinct}")
        self._statement = data.statement() | {"degree": degree, "norm": norm}
        self._parity = 0 if distinct < len(points) else points.mirror_sign(*[data.weights] * bool(data.weights))
        self._start = _read_start(start, points, degree)
        mode = choose_mode(digits, exact, points.xs, points.ys, data.weights)
        if norm == "max" and any(has_symbols(v) for column in (points.xs, points.ys, data.weights) for v in column):
            raise InvalidInput("the largest residual depends on the values of the symbols; give numbers instead")
        self._computed = Computed(
            mode,
            self._in_two_norm if norm == "l2" else self._in_maximum_norm,
            lost=degree * (8 + 2 * offset_bits(points.ends)) + len(points).bit_length(),
            is_rational=data.run_exactly(mode, [points.xs], self._size) if norm == "l2" else self._is_cheap(),
            effort=2 * self._size * (4 + degree.bit_length() + shortness_bits(points.ends))
            + 4 * height_bits(points.ys),
        )
        super().__init__(
            computed_coefficients(
                self._computed, lambda s, _: s.coefficients, degree, points.ends, points.variable(data.weights)
            )
        )

    @property
    def rows(self) -> list[int]:
        """For norm="max": the rows, from 0 and ascending in x, where the residual alternates at its largest."""
        return self._rows(-1) if self._computed.read(lambda state: state.cycles) else []

    @property
    def cycles(self) -> list[Cycle]:
        """For norm="max": each cycle of the exchange."""
        return [Cycle(rows, public(numbers[:-1]), numbers[-1].public()) for rows, numbers in self._cycles()]

    def residuals(self) -> list[Any]:
        """y - p(x) for each row, without the weights."""
        points = self._data.points
        with engine("residuals"):
            return public(
                self._computed.numbers(
                    lambda s, field: residuals_of(s.coefficients, field.all(points.xs), field.all(points.ys))
                )
            )

    def _rows(self, cycle: int) -> list[int]:
        return [self._data.points.order[i] for i in self._computed.read(lambda state: state.cycles[cycle])]

    def _cycles(self) -> list[tuple[list[int], list[Number]]]:
        def numbers(rows: list[int]) -> list[Number]:
            def pick(_: _State, field: Field) -> list[Any]:
                levelled = self._exchange(field).level(rows)
                return [*levelled.powers, levelled.level]

            return self._computed.numbers(pick)

        with engine("cycles"):
            cycles = self._computed.read(lambda state: state.cycles)
            return [(self._rows(k), numbers(rows)) for k, rows in enumerate(cycles)]

    def _is_cheap(self) -> bool:
        points = self._data.points
        return (
            are_rational(points.xs, points.ys, self._data.weights)
            and self._size**2 * height_bits(points.xs) <= _CHEAP_EXACT
        )

    def _in_two_norm(self, field: Field) -> _State:
        points, size = self._data.points, self._size
        xs, ys = field.all(points.xs), field.all(points.ys)
        column, moments, products = self._data.weighted(field, [fmpq(1)] * len(xs)), [], []
        for k in range(2 * size - 1):
            check_time()
            column = [v * x for v, x in zip(column, xs, strict=True)] if k else column
            moments.append(sum(column))
            products += [dot(column, ys)] if k < size else []
        family = orthogonal_family(moments)
        found = project(family, products)
        require_accuracy(field, found.powers, points.ends, ys)

        def variances() -> list[Any]:
            return [
                sum(p[j] * p[j] / norm for p, norm in zip(family.polys[j:], family.norms[j:], strict=True))
                for j in range(size)
            ]

        return _State(
            with_parity(found.powers, self._parity), self._sum_of_squares(field, ys, found.captured), variances
        )

    def _exchange(self, field: Field) -> Exchange:
        points = self._data.points
        columns = (
            [column[i] for i in points.order] if column else [] for column in (points.xs, points.ys, self._data.weights)
        )
        return Exchange(field, *columns, degree=self._size - 1)

    def _in_maximum_norm(self, field: Field) -> _State:
        points = self._data.points
        powers, error, cycles = self._exchange(field).run(self._start)
        require_accuracy(field, powers, points.ends, field.all(points.ys[:: 1 + len(points) // 100]))
        return _State(with_parity(powers, self._parity), error, cycles=cycles)

    def _summary(self) -> str:
        return f"{super()._summary()} to {len(self._data.points):,} points in the {self._norm} norm"

    def _figure(self) -> Figure:
        points = self._data.points
        return data_figure(f"fit {self._summary()}", self._coefficients.graph(), points.xs, points.ys)


def _read_start(start: Any, points: Points, degree: int) -> list[int] | None:
    """The rows, as places in ascending order of x."""
    if start is None:
        return None
    rows = {whole_number(row, "a row of start", 0, len(points) - 1) for row in read_sequence(start, "start")}
    if len(rows) != degree + 2:
        raise InvalidInput(f"start must name {degree + 2} different rows for degree {degree}")
    return [place for place, row in enumerate(points.order) if row in rows]


class BasisFit(Combination, _Fitted):
    """What `fit_in_basis` returns."""

    def __init__(self, data: _Data, basis: list[Function], digits: int | None, exact: bool) -> None:
        points, self._data, self._size = data.points, data, len(basis)
        if (distinct := data.distinct_count()) < len(basis):
            raise InvalidInput(f"{len(basis)} functions need as many different x, but there are {distinct}")
        self._statement, givens = data.statement() | {"terms": basis}, [points.samples(member) for member in basis]

        def algorithm(field: Field) -> _State:
            ys, columns = field.all(points.ys), [field.all(column) for column in givens]
            weighted = [data.weighted(field, column) for column in columns]
            gram = symmetric([[dot(a, b) for b in columns[: j + 1]] for j, a in enumerate(weighted)])
            coefficients, captured = solve_normal(field, gram, [dot(a, ys) for a in weighted], "these points")

            def variances() -> list[Any]:
                return [solve(gram, [fmpq(int(j == k)) for k in range(len(basis))])[j] for j in range(len(basis))]

            return _State(coefficients, self._sum_of_squares(field, ys, captured), variances)

        mode = choose_mode(digits, exact, points.ys, data.weights, *givens)
        is_rational = data.run_exactly(mode, [[v for column in givens for v in column]], 1 + len(basis) // 2)
        super().__init__(
            basis,
            Computed(mode, algorithm, lost=8 * len(basis), is_rational=is_rational, effort=4 * height_bits(points.ys)),
            points.ends,
        )
        self._variable = variable_for(self._variable, points.xs, points.ys, data.weights)

    def _figure(self) -> Figure:
        return data_figure(f"fit {self._summary()}", self._graph(), self._data.points.xs, self._data.points.ys)
