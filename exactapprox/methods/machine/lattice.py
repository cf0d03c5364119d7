"""The polynomials whose coefficients are multiples of given spacings, as a lattice of error curves on a grid.

Brisebarre and Chevillard (2007) reduce such a lattice with LLL and round in the reduced basis. Here the rounding is
guided by linear programs, so that it aims at the maximum error and not at a sum of squares.
"""

from collections.abc import Sequence
from typing import Any

import numpy
from flint import arb, arb_mat, fmpq, fmpq_mat, fmpz, fmpz_mat

from ...arithmetic.balls import largest, magnitude, power_of_two
from ...arithmetic.clock import check_time
from .branching import best_point
from .candidates import Candidates
from .formats import nearest_multiple

Range = tuple[fmpq, fmpq] | None
_ROWS_SKIPPED = 9  # the reduction needs far fewer points than the maximum does
_MOST_RECENTRINGS = 40
_STEP_EXPONENTS = 900  # steps are kept within the range of a double


class Lattice:
    def __init__(self, candidates: Candidates, spacings: list[fmpq], ranges: Sequence[Range]) -> None:
        self._candidates, self._spacings, self._ranges = candidates, spacings, ranges
        self._basis = _vanishing(candidates, spacings)
        self._curves = candidates.curves(self._basis)
        count = len(self._basis)
        self._change = fmpz_mat(
            count, count, [int(i == j) for i in range(count) for j in range(count)]
        )  # the last reduction

    def best_near(self, start: list[fmpq]) -> list[fmpq]:
        """Doubles can only show a gain of a few digits, so each search starts from the result of the last."""
        point = [nearest_multiple(c, spacing) for c, spacing in zip(start, self._spacings, strict=True)]
        point = point if self._candidates.is_finite(point) else self._candidates.unchanged()
        error = self._candidates.sampled_error(point)
        for _ in range(_MOST_RECENTRINGS):
            better = self._improved(point, error) if error > 0 and self._basis else None
            if better is None or not (lower := self._candidates.sampled_error(better)) < error:
                break
            point, error, is_final = better, lower, lower * 1024 > error
            if is_final:
                break
        return point

    def _improved(self, point: list[fmpq], error: arb) -> list[fmpq] | None:
        check_time()
        limited = [(k, bounds) for k, bounds in enumerate(self._ranges) if bounds]
        shares = [[arb(vector[k] / -lo) for k, (lo, _) in limited] for vector in self._basis]
        vectors = arb_mat([row + more for row, more in zip((self._curves / error).tolist(), shares, strict=True)])
        count = self._curves.ncols()
        change = self._change = _reduction(arb_mat(self._change) * vectors, count) * self._change
        reduced = (arb_mat(change) * vectors).tolist()
        exponents = [magnitude(largest(row)) for row in reduced]
        scaled = numpy.array([_doubles(row, e) for row, e in zip(reduced, exponents, strict=True)]).T
        room = [(hi - point[k]) / -lo for k, (lo, hi) in limited] + [(point[k] - lo) / -lo for k, (lo, _) in limited]
        found = best_point(
            numpy.array([float(value / error) for value in self._candidates.errors(point)]),
            scaled[:count],
            numpy.vstack([scaled[count:], -scaled[count:]]),
            numpy.array([float(arb(share)) for share in room]),
            [2.0 ** max(min(e, _STEP_EXPONENTS), -_STEP_EXPONENTS) for e in exponents],
        )
        if found is None:
            return None
        move = (fmpq_mat(fmpz_mat([found]) * change) * fmpq_mat(self._basis)).entries()
        return [c + step for c, step in zip(point, move, strict=True)]


def _doubles(balls: list[arb], exponent: int) -> Any:
    unit = power_of_two(-exponent)
    return [float(ball * unit) for ball in balls]


def _reduction(vectors: arb_mat, count: int) -> fmpz_mat:
    """The unimodular matrix that reduces the rows, of which the first `count` entries are on the grid."""
    rows = [row[:count:_ROWS_SKIPPED] + row[count:] for row in vectors.tolist()]
    exponents = [magnitude(largest(row)) for row in rows]
    unit = power_of_two(64 + 4 * len(rows) + max(max(exponents), 0) - min(exponents))
    whole = [
        [_whole(entry * unit) for entry in row] + [int(i == j) for j in range(len(rows))] for i, row in enumerate(rows)
    ]
    return fmpz_mat([row[-len(rows) :] for row in fmpz_mat(whole).lll().tolist()])


def _whole(ball: arb) -> fmpz:
    mantissa, exponent = ball.mid().man_exp()
    return fmpz(mantissa << int(exponent) if exponent >= 0 else mantissa >> int(-exponent))


def _vanishing(candidates: Candidates, spacings: list[fmpq]) -> list[list[fmpq]]:
    """A basis of the changes that keep the zeros which the weight demands."""
    count = len(spacings)
    changes = [[spacing if j == k else fmpq(0) for j in range(count)] for k, spacing in enumerate(spacings)]
    rests = [candidates.polynomial(change) % candidates.factor for change in changes]
    if not any(rests):
        return changes
    top = candidates.factor.degree()
    matrix, _ = fmpq_mat([[rest[k] for k in range(top)] for rest in rests]).numer_denom()
    echelon, transform = matrix.hnf(True)
    kernel = [row for row, image in zip(transform.tolist(), echelon.tolist(), strict=True) if not any(image)]
    short = fmpz_mat(kernel).lll().tolist() if kernel else []
    return [[z * spacing for z, spacing in zip(row, spacings, strict=True)] for row in short]
