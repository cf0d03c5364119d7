"""Linear systems over rationals, balls and symbolic numbers. Entries of different kinds may be mixed.

Exact systems tell no solution from many. Balls cannot show that a pivot is 0, and raise Inconclusive.
"""

from collections.abc import Sequence
from typing import Any

from flint import arb, arb_mat, ctx, fmpq, fmpq_mat

from .balls import ZERO, largest, magnitude, power_of_two, sign_of, within
from .clock import check_time
from .errors import InvalidInput
from .precision import NeedsPrecision

Row = dict[int, Any]  # the entries that may differ from 0, by column
_SINGULAR = "the equations cannot be told from singular ones"


class NoSolution(InvalidInput):
    """The equations contradict each other."""


class ManySolutions(InvalidInput):
    """The equations leave `freedom` parameters open."""

    def __init__(self, message: str, freedom: int = 1) -> None:
        super().__init__(message)
        self.freedom = freedom


class Inconclusive(NeedsPrecision):
    """A ball holds 0 where a decision is needed. If the number is 0, only exact arithmetic can show it."""


def vanishes(number: Any) -> bool:
    """Whether the number is known to be exactly 0."""
    return number.is_zero() if isinstance(number, arb) else not number


def sign(number: Any, what: str = "two numbers cannot be told apart") -> int:
    if isinstance(number, arb):
        if not (sign_of(number) or number.is_zero()):
            raise Inconclusive(what)
        return sign_of(number)
    return int(number.sign()) if hasattr(number, "sign") else int(number > 0) - int(number < 0)


def dot(left: Sequence[Any], right: Sequence[Any]) -> Any:
    return sum((a * b for a, b in zip(left, right, strict=True)), fmpq(0))


def solve(matrix: Sequence[Sequence[Any]], right: Sequence[Any]) -> list[Any]:
    """The one x with matrix x = right. The matrix need not be square."""
    check_time()
    count = len(matrix[0]) if matrix else 0
    kinds = {type(entry) for row in (*matrix, right) for entry in row}
    if count and count == len(matrix):
        kind: Any = arb_mat if arb in kinds else fmpq_mat if kinds <= {fmpq, int} else None
        try:
            if kind:
                return list(kind([list(row) for row in matrix]).solve(kind([[b] for b in right])).entries())
        except ZeroDivisionError:
            if kind is arb_mat:
                raise Inconclusive(_SINGULAR) from None
    return solve_sparse([dict(enumerate(row)) for row in matrix], right, count)


def solve_sparse(rows: Sequence[Row], right: Sequence[Any], count: int) -> list[Any]:
    """The same for `count` unknowns and sparse rows. A band, also one that wraps around, takes linear time."""
    has_balls = any(isinstance(b, arb) for b in right) or any(isinstance(a, arb) for r in rows for a in r.values())
    if not has_balls:
        return _eliminate(rows, right, count, _first_pivot)
    try:
        solution = _eliminate(rows, right, count, _largest_pivot)
        if magnitude(largest(x.rad() for x in solution)) <= magnitude(largest(solution)) - ctx.prec // 2:
            return solution
    except Inconclusive:
        if len(rows) != count:
            raise
    return _by_residual(rows, right, count)


def _first_pivot(candidates: list[Row], column: int) -> Row | None:
    return next((row for row in candidates if row[column]), None)


def _largest_pivot(candidates: list[Row], column: int) -> Row | None:
    if not candidates:
        return None
    best = candidates[0] if len(candidates) == 1 else max(candidates, key=lambda row: row[column].abs_lower())
    if not sign_of(best[column]):
        raise Inconclusive(_SINGULAR)
    return best


def _eliminate(
    rows: Sequence[Row], right: Sequence[Any], count: int, choose: Any, midpoints: bool = False
) -> list[Any]:
    """Gaussian elimination. Each row waits at its first column, and holds its right side as column `count`."""
    lift: Any = arb if choose is _largest_pivot else lambda a: fmpq(a) if isinstance(a, int) else a
    waiting: dict[int, list[Row]] = {}
    for entries, b in zip(rows, right, strict=True):
        row = {j: lift(a) for j, a in entries.items() if not vanishes(a)}
        row[count] = lift(b)
        waiting.setdefault(min(row), []).append(row)
    pivots = []
    for column in range(count):
        check_time()
        candidates = waiting.pop(column, [])
        pivot = choose(candidates, column)
        if pivot is not None:
            head = pivot.pop(column)
            for j, a in pivot.items():
                pivot[j] = (a / head).mid() if midpoints else a / head
            pivots.append(pivot)
        for row in candidates:
            if row is not pivot:
                _subtract(row, row.pop(column), pivot or {}, midpoints)
                waiting.setdefault(min(row), []).append(row)
    if any(
        sign(row[count], _SINGULAR) if isinstance(row[count], arb) else row[count] for row in waiting.get(count, [])
    ):
        raise NoSolution("the equations contradict each other, so they have no solution")
    if len(pivots) < count:
        raise ManySolutions("the equations have infinitely many solutions", count - len(pivots))
    return _substitute_back(pivots, midpoints)


def _subtract(row: Row, factor: Any, pivot: Row, midpoints: bool) -> None:
    for j, a in pivot.items():
        entry = row[j] - factor * a if j in row else -factor * a
        row[j] = entry.mid() if midpoints else entry


def _substitute_back(pivots: list[Row], midpoints: bool) -> list[Any]:
    count = len(pivots)
    solution: list[Any] = [None] * count
    while pivots:
        check_time()
        row = pivots.pop()
        value = row.pop(count)
        for j, a in row.items():
            value = value - a * solution[j]
        solution[len(pivots)] = value.mid() if midpoints else value
    return solution


def _by_residual(rows: Sequence[Row], right: Sequence[Any], count: int) -> list[arb]:
    """Balls can swell at each step of a long elimination. So solve on midpoints, and bound |x - guess| afterwards
    by |residual| / (least singular value)."""
    scales = [power_of_two(-magnitude(largest(map(arb, row.values())))) for row in rows]
    scaled = [{j: a * scale for j, a in row.items()} for row, scale in zip(rows, scales, strict=True)]
    sides = [b * scale for b, scale in zip(right, scales, strict=True)]
    centres = [{j: a.mid() for j, a in row.items()} for row in scaled]
    try:
        guess = _eliminate(centres, [b.mid() for b in sides], count, _largest_pivot, midpoints=True)
    except InvalidInput:
        raise Inconclusive(_SINGULAR) from None
    residual = largest(b - sum(a * guess[j] for j, a in row.items()) for row, b in zip(scaled, sides, strict=True))
    error = within(residual * arb(len(rows)).sqrt() / _least_singular_value(scaled, count))
    return [x + error for x in guess]


def _least_singular_value(rows: list[Row], count: int) -> arb:
    """A lower bound: A'A - s is a sum of squares, by Cholesky's method, plus a symmetric remainder E (as in Rump's
    test of definiteness). So no eigenvalue of A'A is below s - |E|, and the sum of all |E_ij| bounds |E|."""
    shift = power_of_two(-(ctx.prec // 2))
    upper: list[Row] = [{i: -shift} for i in range(count)]
    for row in rows:
        _add_square(upper, row, 1)
    remainder = ZERO
    for i, row in enumerate(upper):
        check_time()
        if not row[i] > 0:
            raise Inconclusive(_SINGULAR)
        root = row[i].mid().sqrt()
        _add_square(upper, {j: (a / root).mid() for j, a in row.items()}, -1)
        remainder += 2 * sum((abs(a) for a in row.values()), ZERO)
        row.clear()
    if not shift > 2 * remainder:
        raise Inconclusive(_SINGULAR)
    return (shift / 2).sqrt().lower()


def _add_square(upper: list[Row], vector: Row, factor: int) -> None:
    for i, a in vector.items():
        target, scaled = upper[i], a * factor
        for j, b in vector.items():
            if j >= i:
                target[j] = target.get(j, ZERO) + scaled * b
