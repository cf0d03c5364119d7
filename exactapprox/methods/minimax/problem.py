"""A stated problem reduced to the form that Remez solves.

With p = fixed + factor * q, the weighted error is target - scale * q, where target = weight * (f - fixed) and
scale = weight * factor. The factor holds the lowest power and the zeros that p must share with f.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from flint import arb, arb_poly

from ...arithmetic.balls import ZERO, point_between
from ...arithmetic.errors import InvalidInput
from ...arithmetic.precision import working_precision
from ...functions.analysis.constants import describe, exact_sign, is_zero, resolution_bits
from ...functions.analysis.identities import hidden_polynomial
from ...functions.analysis.parity import likely_parity, parity
from ...functions.analysis.polynomials import plus, polynomial_coefficients, polynomial_tree, product
from ...functions.callables import black_boxes
from ...functions.catalog.primitives import EVEN, ODD
from ...functions.program import ball_of
from ...functions.search.branches import FormulaBranch
from ...functions.search.pieces import Piece, Site, check_continuous, pieces_of
from ...functions.tree import NOUGHT, UNITY, Expr, X, literal_bits, substitute
from .space import Space
from .statement import Statement
from .weight_poles import weight_poles


@dataclass(frozen=True)
class Fold:
    """By symmetry the problem is solved on the longer side of 0 alone."""

    half: tuple[Expr, Expr]
    parity: int  # of f - fixed, and so of the best polynomial


class Subject:
    """What is known of f and the weight whatever the degree; a search over degrees shares it."""

    def __init__(self, statement: Statement) -> None:
        self.statement = statement
        lo, hi, _ = statement.interval
        self.weight = statement.weight_tree
        self.fixed = polynomial_tree(statement.fixed_coefficients)
        self.remainder = statement.function.tree - self.fixed
        for box in black_boxes(self.remainder * self.weight):
            box.refuse_low_precision(lo, hi)
        self._pieces = {(statement.function.tree, lo, hi, UNITY): pieces_of(statement.function.tree, lo, hi)}
        self.plain_pieces = self.pieces(statement.function.tree, lo, hi)
        check_continuous(self.plain_pieces, literal_bits(statement.function.tree))
        self.resolution = resolution_bits(lo, hi)
        self.written_bits = literal_bits(Expr("tuple", self.remainder, self.weight, lo, hi))
        self._poles: dict[tuple[Expr, Expr], dict[Expr, int]] = {}
        if statement.weight:  # a symmetry may hide half of the interval later, where the weight must be real too
            self.poles(lo, hi)

    def pieces(self, target: Expr, lo: Expr, hi: Expr, scale: Expr = UNITY) -> list[Piece]:
        if (target, lo, hi, scale) not in self._pieces:
            self._pieces[target, lo, hi, scale] = pieces_of(target, lo, hi, scale)
        return self._pieces[target, lo, hi, scale]

    def poles(self, lo: Expr, hi: Expr) -> dict[Expr, int]:
        if (lo, hi) not in self._poles:
            try:
                found = weight_poles(self.weight, lo, hi)
            except InvalidInput as error:
                what = "relative error, which divides by f" if self.statement.relative else "the weight"
                raise InvalidInput(f"in {what}: {error}") from None
            self._poles[lo, hi] = {NOUGHT if is_zero(point) else point: order for point, order in found.items()}
        return self._poles[lo, hi]

    def weighted(self, tree: Expr) -> Expr:
        f = self.statement.function.tree
        return (UNITY if tree is f else tree / f) if self.statement.relative else self.weight * tree

    @cached_property
    def has_origin_inside(self) -> bool:
        lo, hi, _ = self.statement.interval
        return exact_sign(lo) < 0 < exact_sign(hi)

    @cached_property
    def parity(self) -> int:
        """That of f - fixed, where |weight| is even; 0 if there is none."""
        return self.parity_of(self.remainder) if self.parity_of(self.weight) else 0

    def parity_of(self, tree: Expr) -> int:
        lo, hi, _ = self.statement.interval
        end = hi if self.statement.interval.is_symmetric or exact_sign(lo + hi) < 0 else -lo
        if black_boxes(tree):
            return likely_parity(tree, end, 512, tuple(k / 16.7 for k in range(1, 17)))
        return parity(tree, end)

    @cached_property
    def polynomial(self) -> list[Expr] | None:
        """The coefficients of f, if it is one polynomial as written."""
        return self._one_polynomial(lambda tree, _: polynomial_coefficients(tree))

    def disguised_polynomial(self, degree: int) -> list[Expr] | None:
        return self._one_polynomial(lambda tree, piece: hidden_polynomial(tree, *piece.ends, degree))

    def _one_polynomial(self, find: Callable[[Expr, Piece], list[Expr] | None]) -> list[Expr] | None:
        trees = {p: p.target.tree for p in self.plain_pieces if isinstance(p.target, FormulaBranch)}
        stretches = {tree: piece for piece, tree in trees.items() if not piece.is_point}
        coefficients = find(*next(iter(stretches.items()))) if len(stretches) == 1 else None
        if coefficients is None:
            return None
        poly = polynomial_tree(coefficients)
        agrees = all(is_zero(substitute(poly, {X: p.ends[0]}) - tree) for p, tree in trees.items() if p.is_point)
        return coefficients if agrees else None


class Problem:
    def __init__(self, subject: Subject, powers: tuple[int, ...], may_fold: bool = True) -> None:
        self.subject, self.powers = subject, powers
        self.fold = _fold(subject, powers) if may_fold else None
        lo, hi, _ = subject.statement.interval
        self.lo, self.hi = self.fold.half if self.fold else (lo, hi)
        self.poles = subject.poles(self.lo, self.hi)
        free = [k for k in powers if k >= self.poles.get(NOUGHT, 0)]
        free = [k for k in free if not self.fold or (ODD if k % 2 else EVEN) == self.fold.parity]
        self.lowest_power = free[0] if free else 0
        self._set_space([k - self.lowest_power for k in free])

    def _set_space(self, exponents: list[int]) -> None:
        stride = (Space(exponents).stride if len(exponents) > 1 else None) or (2 if self.fold else 1)
        crosses_origin = self.subject.has_origin_inside and not self.fold
        is_regular = not exponents or Space(exponents).stride is not None
        self.is_haar = not crosses_origin or (is_regular and stride % 2 == 1)
        self.factor, self.factor_tree = [NOUGHT] * self.lowest_power + [UNITY], X**self.lowest_power
        self.factor_tree = self.factor_tree if self.lowest_power else UNITY
        for pole, order in self.poles.items():
            if pole is not NOUGHT:
                self._check_can_vanish(pole, is_regular and self.is_haar)
                for _ in range(order):
                    self.factor = product(self.factor, [-(pole**stride), *[NOUGHT] * (stride - 1), UNITY])
                self.factor_tree = self.factor_tree * (X**stride - pole**stride) ** order
                exponents = exponents[:-order]
        is_plain = stride == 1 and is_regular and not self.lowest_power and self.subject.fixed is NOUGHT
        self.space = Space(exponents, self._centre() if is_plain else ZERO) if exponents else None

    def _check_can_vanish(self, pole: Expr, is_possible: bool) -> None:
        fixed = self.subject.fixed
        if not is_possible or not (fixed is NOUGHT or is_zero(substitute(fixed, {X: pole}))):
            raise InvalidInput(
                f"the weight is infinite at x = {describe(pole)} (under relative error, f is zero there), which "
                "needs evenly spaced powers and a fixed part that is zero there; shift that point to 0"
            )

    def _centre(self) -> arb:
        """Powers of x - centre cancel less than those of x."""
        if self.subject.statement.interval.is_symmetric:
            return ZERO
        with working_precision(96 + self.subject.resolution):
            return point_between(ball_of(self.lo), ball_of(self.hi)).mid()

    @cached_property
    def pieces(self) -> list[Piece]:
        subject = self.subject
        scale = subject.weighted(self.factor_tree) if self.space else UNITY
        try:
            return subject.pieces(subject.weighted(subject.remainder), self.lo, self.hi, scale)
        except InvalidInput as error:  # f itself has passed
            raise InvalidInput(f"no polynomial of this form has a finite weighted error, since in it {error}") from None

    def end_site(self, end: int) -> Site:
        return Site(self.pieces[-end], None, end)

    def exact_fit(self) -> list[Expr] | None:
        """The coefficients of f, if f is itself among the polynomials allowed."""
        coefficients, fixed = self.subject.polynomial, self.subject.statement.fixed_coefficients
        if coefficients is None:
            coefficients = self.subject.disguised_polynomial(max(self.powers[-1], len(fixed) - 1))
        if coefficients is None:
            return None
        length, free = max(len(coefficients), len(fixed)), set(self.powers)
        f, known = ([*terms, *[NOUGHT] * (length - len(terms))] for terms in (coefficients, fixed))
        if not all(k in free or is_zero(plus(f[k], -known[k])) for k in reversed(range(length))):
            return None
        return [NOUGHT if is_zero(c) else c for c in f]

    def whole_polynomial(self, q: arb_poly) -> arb_poly:
        """p, in powers of x - centre."""
        x = arb_poly([self.space.centre if self.space else ZERO, 1])
        fixed, factor = (
            arb_poly(list(map(ball_of, c)))(x) for c in (self.subject.statement.fixed_coefficients, self.factor)
        )
        return fixed + factor * q


def _fold(subject: Subject, powers: tuple[int, ...]) -> Fold | None:
    """The mean of a best polynomial and its mirror image is best too; if there is only one, it has the parity of f."""
    interval = subject.statement.interval
    kinds = {ODD if k % 2 else EVEN for k in powers}
    is_consecutive = powers[-1] - powers[0] == len(powers) - 1
    if not subject.has_origin_inside or not (len(kinds) == 1 or (is_consecutive and interval.is_symmetric)):
        return None
    if not subject.parity or not (subject.parity in kinds or (is_consecutive and interval.is_symmetric)):
        return None
    is_left_longer = not interval.is_symmetric and exact_sign(interval.lo + interval.hi) < 0
    return Fold((interval.lo, NOUGHT) if is_left_longer else (NOUGHT, interval.hi), subject.parity)
