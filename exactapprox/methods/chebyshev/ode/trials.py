"""Clenshaw's trial solutions: the recurrence run backwards from an index N, and then fitted to the conditions.

Each a_k is held as a vector: its part that comes from the right side, and its weight on each free parameter.
The parameters minimize the last coefficients together with what is left of the conditions. That misfit falls
quickly with N exactly when a smooth solution exists, with or without singular points in the interval.
"""

from itertools import islice
from typing import NamedTuple

from flint import acb, acb_mat, acb_poly, arb, ctx, fmpq

from ....arithmetic.balls import ZERO, largest, magnitude, power_of_two
from ....arithmetic.clock import check_time
from ....arithmetic.precision import NeedsPrecision
from ....functions.givens import compare
from .equation import Complex, Equation
from .recurrence import Band, Recurrence

_LOST = "rounding errors hide the trial solutions"
_STRETCH = 8
_PLAIN_TERMS = 32
_PROBES = ((fmpq(3, 7), 1.0), (fmpq(-5, 11), 0.6180339887), (fmpq(9, 13), -0.4142135623))


class Fit(NamedTuple):
    terms: list[acb]  # with the first as it is summed
    misfit: arb


class System:
    """The numbers of a problem, ready to be made into balls at any precision."""

    def __init__(self, equation: Equation, recurrence: Recurrence) -> None:
        self.equation, self.recurrence = equation, recurrence
        self.left, self.right = (_numbers(band) for band in (recurrence.left, recurrence.right))
        self.conditions = [
            (
                [
                    (Complex.of(w / equation.radius**j), j, Complex.of((p - equation.middle) / equation.radius))
                    for w, j, p in terms
                ],
                Complex.of(value),
            )
            for terms, value in equation.conditions
        ]

    def is_pivot_zero(self, k: int) -> bool:
        pivot = Complex.of(self.recurrence.left[-self.recurrence.reach].eval(k))
        return not any(compare(part, fmpq(0)) for part in pivot)


def _numbers(band: Band) -> dict[int, list[Complex]]:
    return {d: [Complex.of(c) for c in reversed(p.all_coeffs())] for d, p in band.items()}


def _balls(band: dict[int, list[Complex]]) -> dict[int, acb_poly]:
    return {d: acb_poly([c.ball() for c in numbers]) for d, numbers in band.items()}


class _Stretch(NamedTuple):
    """Finished coefficients, from the top down, and their parameters in terms of those of the next stretch."""

    terms: list[acb_poly]
    parameters: list[acb_poly]


class Trials:
    """`right` holds the primed coefficients of the right side, as exact numbers."""

    def __init__(self, system: System, start: int, right: list[acb]) -> None:
        self._system, self._start, self._reach = system, start, system.recurrence.reach
        self._live: dict[int, acb_poly] = {}  # the coefficients that later rows still need
        self._count = 0  # of the parameters
        self._last: list[acb_poly] = []  # the coefficients with which the run starts
        self._rows: list[acb_poly] = []  # rows of the recurrence that fix no coefficient
        self._stretches: list[_Stretch] = []
        self._finished: list[acb_poly] = []
        conditions = [([(w.ball(), j, t.ball()) for w, j, t in terms], v.ball()) for terms, v in system.conditions]
        conditions.append(([(acb(weight), 0, acb(t)) for t, weight in _PROBES], acb(0)))
        scaled = [_functional(terms, value, start) for terms, value in conditions]
        self._weights, self._conditions = [w for w, _ in scaled], [acb_poly([-value]) for _, value in scaled]
        self._run_backwards(right)

    def _term(self, k: int) -> acb_poly:
        if k not in self._live:
            self._count += 1
            self._live[k] = _parameter(self._count)
            self._last += [self._live[k]] if k > self._start - self._reach else []
        return self._live[k]

    def _run_backwards(self, right: list[acb]) -> None:
        system, reach, order = self._system, self._reach, self._system.recurrence.order
        left_band, right_band = _balls(system.left), _balls(system.right)
        rows = range(self._start, order - 1, -1)
        irregular = next((k for k in rows if any(left_band[d](k).contains(0) for d in (reach, -reach))), 0)
        unfinished = self._start
        for k in rows:
            check_time()
            known = (poly(k) * right[k + d] for d, poly in right_band.items() if k + d < len(right))
            self._use_row(k, {d: poly(k) for d, poly in left_band.items()}, sum(known, acb(0)))
            if k + reach == unfinished:
                self._finish(unfinished)
                unfinished -= 1
            if reach and k % _STRETCH == 0 and irregular + 3 * reach + _PLAIN_TERMS < k < self._start - 2 * reach:
                self._change_parameters()
        for k in range(unfinished, -1, -1):
            self._finish(k)

    def _use_row(self, k: int, weights: dict[int, acb], known: acb) -> None:
        pivot = weights.pop(-self._reach) if k >= self._reach else None
        row = acb_poly([-known])
        for d, weight in weights.items():
            if k + d <= self._start:
                row += self._term(abs(k + d)) * weight
        if pivot is not None and not pivot.contains(0):
            self._live[k - self._reach] = acb_poly([-c / pivot for c in row.coeffs()])
        elif pivot is None or self._system.is_pivot_zero(k):
            scale = _largest(list(weights.values()))
            self._rows.append(row * (1 / scale if scale > 0 else 1))
        else:
            raise NeedsPrecision(_LOST)

    def _finish(self, k: int) -> None:
        term = self._term(k) * (1 if k else 0.5)
        del self._live[k]
        self._finished.append(term)
        self._conditions = [
            row + term * weights[k] for row, weights in zip(self._conditions, self._weights, strict=True)
        ]

    def _change_parameters(self) -> None:
        """Make some of the live coefficients the new parameters. Otherwise the trial solution that grows fastest
        would swamp the others, at a cost in precision that grows with N."""
        live, count = list(self._live), self._count
        vectors = [*self._live.values(), *map(_parameter, range(1, count + 1)), *self._last, *self._conditions]
        places = {(i, j) for i in range(len(live)) for j in range(1, count + 1)}
        while places:
            i, j = max(sorted(places), key=lambda place: vectors[place[0]][place[1]].abs_lower())
            pivot, unit = vectors[i][j], _parameter(j)
            if pivot.rel_accuracy_bits() < 3 * ctx.prec // 4:
                raise NeedsPrecision(_LOST)
            old = (unit - _without(vectors[i], j)) * (1 / pivot)
            vectors = [unit if n == i else _without(v, j) + old * v[j] for n, v in enumerate(vectors)]
            places = {place for place in places if place[0] != i and place[1] != j}
        centres = iter([acb_poly([c.mid() for c in vector.coeffs()]) for vector in vectors])
        self._live = {k: next(centres) for k in live}
        self._stretches.append(_Stretch(self._finished, list(islice(centres, count))))
        self._finished, self._last, self._conditions = [], list(islice(centres, len(self._last))), list(centres)

    def solution(self) -> Fit:
        return self._fitted([*self._rows, *self._last, *self._conditions[:-1]], 1)

    def homogeneous_solution(self) -> Fit:
        """The best attempt at a solution of the homogeneous problem whose values at a few points add up to 1."""
        rows = [_without(row, 0) for row in (*self._rows, *self._last, *self._conditions)]
        return self._fitted([*rows[:-1], rows[-1] - 1], 0)

    def _fitted(self, rows: list[acb_poly], with_right_side: int) -> Fit:
        """A slight weight on the parameters keeps the least squares regular when a solution is not unique."""
        indices, slight = range(self._count), power_of_two(-(ctx.prec // 3))
        rows = rows + [_parameter(j + 1) * slight for j in indices]
        matrix, sides = acb_mat([[row[j + 1] for j in indices] for row in rows]), acb_mat([[-row[0]] for row in rows])
        adjoint = matrix.conjugate().transpose()
        normal = adjoint * matrix
        scales = acb_mat([[abs(normal[i, i]).rsqrt().mid() if i == j else 0 for j in indices] for i in indices])
        try:
            parameters = scales * (scales * normal * scales).solve(scales * adjoint * sides, algorithm="lu")
        except ZeroDivisionError:
            raise NeedsPrecision(_LOST) from None
        misfit = sum((abs(r) for r in (matrix * parameters - sides).entries()), ZERO)
        return Fit(self._terms_for([acb(with_right_side), *parameters.entries()]), misfit)

    def _terms_for(self, values: list[acb]) -> list[acb]:
        terms = [_evaluated(term, values) for term in reversed(self._finished)]
        for stretch in reversed(self._stretches):
            values = [values[0], *(_evaluated(parameter, values).mid() for parameter in stretch.parameters)]
            terms += [_evaluated(term, values) for term in reversed(stretch.terms)]
        return terms


def _parameter(j: int) -> acb_poly:
    return acb_poly([1]).left_shift(j)


def _without(vector: acb_poly, j: int) -> acb_poly:
    return acb_poly([acb(0) if i == j else c for i, c in enumerate(vector.coeffs())])


def _evaluated(vector: acb_poly, values: list[acb]) -> acb:
    return sum((c * value for c, value in zip(vector.coeffs(), values, strict=False)), acb(0))


def _functional(terms: list[tuple[acb, int, acb]], value: acb, last: int) -> tuple[list[acb], acb]:
    """A condition's weight on each T_k, and its value, both scaled to a largest factor of about 1."""
    scale, weights = power_of_two(-magnitude(_largest([term[0] for term in terms]))), [acb(0)] * (last + 1)
    for factor, order, t in terms:
        weights = [w + factor * scale * v for w, v in zip(weights, _derivatives(t.real, order, last), strict=True)]
    return weights, value * scale


def _derivatives(t: arb, order: int, last: int) -> list[arb]:
    """That of each T_k at t, from the recurrence and its derivatives. It is stable, but balls would swell in it."""
    lower = [ZERO] * (last + 1)
    for d in range(order + 1):
        row = [arb(int(d == 0)), t if d == 0 else arb(int(d == 1))]
        for k in range(1, last):
            row.append((2 * (t * row[k] + d * lower[k]) - row[k - 1]).mid())
        lower = row
    return lower


def _largest(numbers: list[acb]) -> arb:
    return largest(number.abs_upper() for number in numbers)
