"""The best polynomial in the 1-norm, as the one whose error's sign is orthogonal to all polynomials of its degree.

Newton's method finds it, and Krawczyk's test proves it. The interval is centred at 0; for an even or odd function
only its right half, and the powers of that parity, take part.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import arb, arb_mat, arb_poly, ctx, fmpq

from ...arithmetic.balls import ONE, UNIT, ZERO, integer_power, largest, power_of_two, within
from ...arithmetic.errors import NotConverged
from ...arithmetic.linear import Inconclusive, dot
from ...arithmetic.precision import NeedsPrecision, working_precision
from ...functions.analysis.constants import is_zero
from ...functions.analysis.polynomials import polynomial_coefficients
from ...functions.program import ball_of
from ...functions.samples import one_sided
from ...functions.search.branches import FormulaBranch
from ...functions.search.curve import ErrorCurve
from ...functions.search.pieces import Piece, Site, site_at
from ...functions.tree import NOUGHT, Expr
from .crossings import Signs, signs_on

_MOST_STEPS = 80
_STEPS_PER_POWER = 32
_HIGHEST_STEP = 1 - 2.0**-20
_DEGENERATE = (
    "no best polynomial in the 1-norm could be proved: its error seems to vanish at a kink, at an end or on a whole "
    "stretch, or to touch 0 without crossing; try another degree or interval"
)


class Balanced(NamedTuple):
    poly: arb_poly
    signs: list[Signs]  # the pieces on which the polynomial is the function itself are left out
    is_canonical: bool  # the error changes sign at the zeros of a Chebyshev polynomial U, and nowhere else


class Balance:
    def __init__(self, pieces: list[Piece], radius: Expr, powers: Sequence[int], parity: int) -> None:
        self._pieces, self._radius, self._powers, self._parity = pieces, ball_of(radius), powers, parity
        self._height = ZERO

    def solve(self) -> Balanced:
        if not self._powers:
            self._measure(arb_poly())
            return Balanced(arb_poly(), self._signs(arb_poly()), False)
        for piece in self._pieces:
            if (found := self._coinciding(piece)) is not None:
                return found
        return self._proved(self._iterate(self._start()))

    def _poly(self, coefficients: Sequence[arb]) -> arb_poly:
        """The coefficients belong to the powers of x / radius."""
        terms = {k: c / self._radius**k for k, c in zip(self._powers, coefficients, strict=True)}
        return arb_poly([terms.get(k, ZERO) for k in range(self._powers[-1] + 1)])

    def _basis(self, x: arb) -> list[arb]:
        u, row = x / self._radius, [ONE]
        while len(row) <= self._powers[-1]:
            row.append(row[-1] * u)
        return [row[k] for k in self._powers]

    def _start(self) -> list[arb]:
        """The interpolant at Markov's points, which is the answer if its error changes sign only there."""
        total = self._powers[-1] + (2 if self._parity else 1)
        points = [self._radius * arb.cos_pi_fmpq(fmpq(k + 1, total + 1)) for k in range(len(self._powers))]
        # A point on a kink moves a little aside.
        sites = [
            site_at(self._pieces, x.mid())
            if self._is_clear(x)
            else site_at(self._pieces, (x + self._radius / (8 * total**2 + 1)).mid())
            for x in points
        ]
        if None in sites:
            raise NeedsPrecision("the kinks of the function cannot be told apart")
        rows = arb_mat([self._basis(site.position()) for site in sites if site])
        values = arb_mat([[site.values()[0]] for site in sites if site])
        return [c.mid() for c in rows.solve(values, nonstop=True, algorithm="approx").entries()]

    def _is_clear(self, x: arb) -> bool:
        margin = self._radius * power_of_two(-32)
        return all(abs(x - piece.end_ball(1)) > margin for piece in self._pieces)

    def _measure(self, poly: arb_poly) -> None:
        curve, shares = ErrorCurve(self._pieces, poly), (0.03, 0.31, 0.62, 0.98)
        sites = [
            Site(p, (p.end_ball(0) * (1 - arb(s)) + p.end_ball(1) * s).mid()) for p in self._pieces for s in shares
        ]
        values = [curve.value(site) for site in sites]
        self._height = max(value.abs_lower() for value in values)
        if not self._height > largest(value.rad() for value in values) * power_of_two(ctx.prec // 4):
            raise Inconclusive("the error cannot be told from 0; if the function is a polynomial, write it as one")

    def _signs(self, poly: arb_poly, same: Sequence[Piece] = ()) -> list[Signs]:
        curve, pieces, found = ErrorCurve(self._pieces, poly), self._pieces, []
        for k, piece in enumerate(pieces):
            at_left = pieces[k - 1] in same if k else self._parity < 0
            at_right = k + 1 < len(pieces) and pieces[k + 1] in same
            if not self._powers:  # the error is the function itself, whose zeros at the ends can be shown exactly
                at_left, at_right = at_left or _vanishes_at(piece, 0), _vanishes_at(piece, 1)
            if piece not in same:
                found.append(signs_on(curve, piece, self._height, (at_left, at_right)))
        return found

    def _imbalance(self, signs: list[Signs]) -> list[arb]:
        """The integrals of the sign of the error times each power, in u = x / radius."""
        totals = [ZERO] * len(self._powers)
        for piece, first, crossings in signs:
            edges = [piece.end_ball(0), *(c.x for c in crossings), piece.end_ball(1)]
            for sign, span in zip([first, *(c.sign for c in crossings)], pairwise(edges), strict=True):
                totals = [total + sign * area for total, area in zip(totals, self._areas(*span), strict=True)]
        return totals

    def _hessian(self, signs: list[Signs]) -> arb_mat:
        """Minus the derivative of the imbalance by the coefficients."""
        crossings, count = [c for part in signs for c in part.crossings], len(self._powers)
        if not crossings:
            return arb_mat(count, count)
        rows = [self._basis(c.x) for c in crossings]
        scaled = [[2 * b / (abs(c.slope) * self._radius) for b in row] for c, row in zip(crossings, rows, strict=True)]
        return arb_mat(rows).transpose() * arb_mat(scaled)

    def _gram(self, spans: Sequence[tuple[arb, arb]]) -> arb_mat:
        ends = [(lo / self._radius, hi / self._radius) for lo, hi in spans]

        def moment(k: int) -> arb:
            return sum((integer_power(hi, k) - integer_power(lo, k) for lo, hi in ends), ZERO) / k

        return arb_mat([[moment(j + k + 1) for k in self._powers] for j in self._powers])

    def _iterate(self, coefficients: list[arb]) -> list[arb]:
        self._measure(self._poly(coefficients))
        gram = self._gram([(piece.end_ball(0), piece.end_ball(1)) for piece in self._pieces])
        try:
            signs = self._signs(self._poly(coefficients))
        except Inconclusive:  # the start happens to be degenerate
            coefficients = [(c + self._height / (7 + 4 * k)).mid() for k, c in enumerate(coefficients)]
            signs = self._signs(self._poly(coefficients))
        for _ in range(_MOST_STEPS):
            imbalance = self._imbalance(signs)
            if all(abs(g.mid()) <= g.rad() * 1024 for g in imbalance):
                return coefficients
            # The Gram matrix keeps the step finite where there are too few zeros, and fades as the answer nears.
            damping = largest(imbalance) ** 2 / (16 * self._height)
            step = _approximate_solve(self._hessian(signs) + gram * damping, imbalance)
            coefficients, signs = self._along(coefficients, step, dot(imbalance, step))
        raise NotConverged(_DEGENERATE)

    def _along(self, start: list[arb], step: list[arb], descent: arb) -> tuple[list[arb], list[Signs]]:
        """The 1-norm is convex, so its slope along the step shows whether the step went too far."""
        for halvings in range(40):
            moved = [(c + d * power_of_two(-halvings)).mid() for c, d in zip(start, step, strict=True)]
            try:
                signs = self._signs(self._poly(moved))
            except Inconclusive:
                continue
            if not dot(self._imbalance(signs), step) < -descent / 2:
                return moved, signs
        raise NotConverged(_DEGENERATE)

    def _proved(self, centre: list[arb]) -> Balanced:
        signs = self._signs(self._poly(centre))
        try:
            inverse = self._hessian(signs).inv().mid()
        except ZeroDivisionError:
            raise Inconclusive(_DEGENERATE) from None
        step = inverse * arb_mat([[g] for g in self._imbalance(signs)])
        radius = largest(step.entries()) * 4 + (largest(centre) + self._height) * power_of_two(8 - ctx.prec)
        signs = self._signs(self._poly([c + within(radius) for c in centre]))
        spread = arb_mat([[within(radius)] for _ in centre])
        count = len(centre)
        contraction = arb_mat([[int(j == k) for k in range(count)] for j in range(count)]) - inverse * self._hessian(
            signs
        )
        change = (step + contraction * spread).entries()
        if not largest(change) < radius:
            raise Inconclusive(_DEGENERATE)
        poly = self._poly([c + d for c, d in zip(centre, change, strict=True)])
        return Balanced(poly, signs, sum(len(part.crossings) for part in signs) == count)

    def _coinciding(self, piece: Piece) -> Balanced | None:
        """A piece's own polynomial is best if some s with |s| < 1 on that piece restores the balance."""
        trees = polynomial_coefficients(piece.target.tree) if isinstance(piece.target, FormulaBranch) else None
        if trees is None or any(k not in self._powers and c is not NOUGHT for k, c in enumerate(trees)):
            return None
        poly = arb_poly([ball_of(c) for c in trees])
        same = [
            p
            for p in self._pieces
            if isinstance(p.target, FormulaBranch) and polynomial_coefficients(p.target.tree) == trees
        ]
        try:
            if len(same) < len(self._pieces):
                self._measure(poly)
            signs = self._signs(poly, same)
            is_best = self._can_be_filled([(p.end_ball(0), p.end_ball(1)) for p in same], self._imbalance(signs))
        except (Inconclusive, ZeroDivisionError):
            return None
        return Balanced(poly, signs, False) if is_best else None

    def _can_be_filled(self, spans: list[tuple[arb, arb]], imbalance: list[arb]) -> bool:
        """Steps of height tanh(polynomial), found by Newton's method, do nearly all; a polynomial does the rest."""
        count = _STEPS_PER_POWER * len(self._powers)
        cuts = [ZERO, *((arb(k / (2 * count)).sin_pi() ** 2).mid() for k in range(1, count)), ONE]
        cells = [(lo + (hi - lo) * a, lo + (hi - lo) * b) for lo, hi in spans for a, b in pairwise(cuts)]
        areas = arb_mat([self._areas(lo, hi) for lo, hi in cells]).transpose()
        samples, target = [self._basis((lo + hi) / 2) for lo, hi in cells], arb_mat([[g] for g in imbalance])
        exponent, gram = [ZERO] * len(self._powers), self._gram(spans)
        for _ in range(_MOST_STEPS // 2):
            sums = [dot(exponent, row).mid() for row in samples]
            with working_precision(min(ctx.prec, 128 + 8 * len(self._powers))):  # any heights will do for the proof
                heights = [(value.tanh() * _HIGHEST_STEP).mid() for value in sums]
            missing = target - areas * arb_mat([[height] for height in heights])
            rest = self._poly(gram.solve(missing).entries())
            ranges = (rest(arb_poly([(lo + hi) / 2, (hi - lo) / 2]))(UNIT) for lo, hi in cells)
            if all(abs(height + more) < 1 for height, more in zip(heights, ranges, strict=True)):
                return True
            slopes = arb_mat([[(1 - h * h) * b for b in row] for h, row in zip(heights, samples, strict=True)])
            exponent = [
                c + d for c, d in zip(exponent, _approximate_solve(areas * slopes, missing.entries()), strict=True)
            ]
        return False

    def _areas(self, lo: arb, hi: arb) -> list[arb]:
        """The integrals of the basis, in u."""
        triples = zip(self._basis(lo), self._basis(hi), self._powers, strict=True)
        return [(b * hi - a * lo) / self._radius / (k + 1) for a, b, k in triples]


def _vanishes_at(piece: Piece, end: int) -> bool:
    if not isinstance(piece.target, FormulaBranch):
        return False
    jet = one_sided(piece.target.tree, piece.ends[end], 1 - 2 * end, 1)
    return bool(jet and is_zero(jet[0]))


def _approximate_solve(matrix: arb_mat, right: list[arb]) -> list[arb]:
    solution = matrix.mid().solve(arb_mat([[b.mid()] for b in right]), nonstop=True, algorithm="approx").entries()
    if not all(x.is_finite() for x in solution):
        raise Inconclusive(_DEGENERATE)
    return [x.mid() for x in solution]
