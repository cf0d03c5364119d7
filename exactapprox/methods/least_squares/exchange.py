"""The exchange algorithm on a finite set (Stiefel, 1959), with the multiple exchange of Fraser (1965, section 3)."""

from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from flint import arb, arb_poly, fmpq, fmpq_poly

from ...arithmetic.balls import largest, within
from ...arithmetic.clock import check_time
from ...arithmetic.linear import dot, sign
from ...arithmetic.precision import NeedsPrecision, working_precision
from ...forms.bases import horner
from ...functions.givens import Given, height_bits
from ...functions.modes import Field
from ..interpolation.newton import barycentric_weights, newton_form
from ..interpolation.points import offset_bits

_LARGE_TABLE = 2_000  # rows times the square of the number of coefficients


class Levelled(NamedTuple):
    """The polynomial whose weighted residual at the i-th of the rows is first_sign (-1)^i level."""

    rows: list[int]
    powers: list[Any]
    level: Any
    first_sign: int


def residuals_of(powers: list[Any], xs: Sequence[Any], ys: Sequence[Any]) -> list[Any]:
    check_time()
    kinds = {type(value) for value in (*powers, *xs)}
    poly: Any = (
        arb_poly(powers) if arb in kinds else fmpq_poly(powers) if kinds == {fmpq} else lambda x: horner(powers, x)
    )
    return [y - poly(x) for x, y in zip(xs, ys, strict=True)]


def _leaning(number: Any) -> int:
    """The sign, or that of a ball's midpoint. It only steers: the proof comes afterwards."""
    return sign(number.mid() if isinstance(number, arb) else number)


class _Ordered:
    """A symbolic number, made comparable."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def __lt__(self, other: "_Ordered") -> bool:
        return sign(self.value - other.value) < 0


class Exchange:
    """The data ascend in x, and `weights` may be empty."""

    def __init__(self, field: Field, *columns: list[Given], degree: int) -> None:
        self._field, self._degree = field, degree
        self._xs, self._ys, self._weights = columns

    def level(self, rows: list[int], slack: arb | None = None) -> Levelled:
        """With `slack`, enclose every polynomial whose largest weighted residual is within that of the level."""
        xs, ys = ([self._field.of(column[i]) for i in rows] for column in (self._xs, self._ys))
        steps = [
            (-1) ** k / (self._field.of(self._weights[i]) if self._weights else fmpq(1)) for k, i in enumerate(rows)
        ]
        weights = barycentric_weights(xs)
        total = dot(weights, steps)
        # For every polynomial, these shares average the signed, weighted residuals to the level.
        level, shares = dot(weights, ys) / total, [w * step / total for w, step in zip(weights, steps, strict=True)]
        if isinstance(level, arb) and not level.is_finite():
            raise NeedsPrecision("the points cannot be told apart")
        values = [y - step * level for y, step in zip(ys, steps, strict=True)]
        if slack is not None:
            values = [v + within(slack / share * step) for v, share, step in zip(values, shares, steps, strict=True)]
        first_sign = _leaning(level) or 1
        return Levelled(rows, newton_form(xs[:-1], values[:-1]).powers(), level * first_sign, first_sign)

    def run(self, start: list[int] | None) -> tuple[list[Any], Any, list[list[int]]]:
        """The best polynomial, its largest weighted residual, and the rows of each cycle."""
        xs, ys, weights = map(self._field.all, (self._xs, self._ys, self._weights))
        if len(xs) == self._degree + 1:
            return newton_form(xs, ys).powers(), fmpq(0), []
        cycles = self._first_cycles(start or _spread_rows(len(xs), self._degree + 2))
        last = self.level(cycles[-1])
        while True:
            residuals = residuals_of(last.powers, xs, ys)
            residuals = [w * r for w, r in zip(weights, residuals, strict=True)] if weights else residuals
            keys = _keys(residuals)
            peaks = (max(range(len(xs)), key=keys.__getitem__), 1), (min(range(len(xs)), key=keys.__getitem__), -1)
            worst, worst_sign = peaks[_leaning(residuals[peaks[0][0]] + residuals[peaks[1][0]]) < 0]
            if not _exceeds(residuals[worst] * worst_sign, last.level):
                break
            following = self.level(_exchanged(last, keys, worst, worst_sign))
            if not _exceeds(following.level, last.level):  # only rounding errors can cause this
                break
            last = following
            cycles.append(last.rows)
        if not any(isinstance(residual, arb) for residual in residuals):
            return last.powers, last.level, cycles
        upper = largest(map(arb, residuals))
        return self.level(last.rows, upper - last.level).powers, arb(last.level).union(upper).nonnegative_part(), cycles

    def _first_cycles(self, start: list[int]) -> list[list[int]]:
        """Exact residuals are long numbers, so on a large table balls find the way, and exact cycles only finish."""
        if self._field.bits is not None or len(self._xs) * (self._degree + 1) ** 2 < _LARGE_TABLE:
            return [start]
        bits = 128 + 2 * height_bits(self._ys) + self._degree * (8 + offset_bits((self._xs[0], self._xs[-1])))
        with working_precision(bits), suppress(NeedsPrecision):
            return Exchange(Field(bits), self._xs, self._ys, self._weights, degree=self._degree).run(start)[2]
        return [start]


def _exceeds(a: Any, b: Any) -> bool:
    difference = a - b
    return bool(difference > 0) if isinstance(difference, arb) else sign(difference) > 0


def _keys(residuals: list[Any]) -> list[Any]:
    kinds = set(map(type, residuals))
    return (
        residuals
        if kinds == {fmpq}
        else [arb(r).mid() for r in residuals]
        if arb in kinds
        else [*map(_Ordered, residuals)]
    )


def _spread_rows(count: int, size: int) -> list[int]:
    """Rows that crowd at both ends, about as Chebyshev's points do. Integers only, to be the same on any machine."""
    spare, last = count - size, size - 1
    return [k + spare * k * k * (3 * last - 2 * k) // last**3 for k in range(size)]


def _exchanged(last: Levelled, keys: list[Any], worst: int, worst_sign: int) -> list[int]:
    """Each row moves to the extreme of its own sign between its neighbours; then the worst row of all comes in."""
    rows: list[int] = []
    signs = [last.first_sign * (-1) ** k for k in range(len(last.rows))]
    for own_sign, stop in zip(signs, [*last.rows[1:], len(keys)], strict=True):
        extreme = max if own_sign > 0 else min
        rows.append(extreme(range(rows[-1] + 1 if rows else 0, stop), key=keys.__getitem__))
    if worst in rows:
        return rows
    place = bisect_left(rows, worst)
    for neighbour in (place - 1, place):
        if 0 <= neighbour < len(rows) and signs[neighbour] == worst_sign:
            return [*rows[:neighbour], worst, *rows[neighbour + 1 :]]
    return [worst, *rows[:-1]] if place == 0 else [*rows[1:], worst]
