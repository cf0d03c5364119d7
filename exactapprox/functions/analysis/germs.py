"""Germs: a function of a small t > 0 as a few exact terms and a proved remainder.

A term of order (a, k) is a constant times t^a / L^k, with L = -log t. Orders compare as tuples, and the
lowest dominates as t goes to 0. The remainder is a ball times one such scale, and holds for 0 < t <= reach.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction

from flint import arb, fmpq

from ...arithmetic.balls import ONE, ZERO
from ..program import ball_of
from ..tree import NOUGHT, UNITY, Expr, times
from .constants import exact_sign
from .polynomials import plus

Exponent = int | Fraction
Order = tuple[Exponent, Exponent]
Scaled = tuple[Order, arb]
CONSTANT: Order = (0, 0)
LINEAR: Order = (1, 0)
LOGARITHM: Order = (0, -1)


class TooWide(Exception):
    """The remainder cannot be bounded over this reach."""


class TooFewTerms(Exception):
    """Every exact term cancelled."""


class NoExpansion(Exception):
    """The function has no germ of this kind."""


def added(a: Order, b: Order) -> Order:
    return a[0] + b[0], a[1] + b[1]


def less(a: Order, b: Order) -> Order:
    return a[0] - b[0], a[1] - b[1]


def exponent_ball(exponent: Exponent) -> arb:
    return arb(fmpq(exponent.numerator, exponent.denominator))


def envelope(order: Order, reach: arb) -> arb:
    """The range of t^a / L^k over 0 < t <= reach, for an order that is not below CONSTANT."""
    if order == CONSTANT:
        return ONE
    a, k = map(exponent_ball, order)
    top = reach**a
    if order[1]:
        if not reach < 0.5:
            raise TooWide
        logarithm = -reach.log()
        rising = order[1] > 0 or logarithm * a > -k
        top = top * logarithm**-k if rising else (-k / (a * arb.const_e())) ** -k
    return ZERO.union(top)


def in_units_of(unit: Order, parts: Iterable[Scaled], reach: arb) -> arb:
    """The range of the sum of the parts, divided by the scale `unit`, which none of them is below."""
    return sum((ball * envelope(less(order, unit), reach) for order, ball in parts), ZERO)


@dataclass(frozen=True)
class Germ:
    terms: dict[Order, Expr]  # in ascending order, all below the remainder's
    remainder: Scaled | None
    reach: arb
    most_terms: int

    def like(self, terms: dict[Order, Expr], remainders: Iterable[Scaled] = ()) -> Germ:
        """A germ of the same reach, with surplus terms moved into one remainder."""
        orders = sorted(order for order, c in terms.items() if c is not NOUGHT)
        rest = [part for part in remainders if not part[1].is_zero()]
        cut = min([order for order, _ in rest] + orders[self.most_terms :], default=None)
        if cut is None:
            return Germ({order: terms[order] for order in orders}, None, self.reach, self.most_terms)
        rest += [(order, ball_of(terms[order])) for order in orders if order >= cut]
        bound = in_units_of(cut, rest, self.reach)
        if not bound.is_finite():
            raise TooWide
        kept = {order: terms[order] for order in orders if order < cut}
        return Germ(kept, (cut, bound), self.reach, self.most_terms)

    def constant(self, value: Expr) -> Germ:
        return self.like({CONSTANT: value})

    @property
    def is_zero(self) -> bool:
        return not self.terms and self.remainder is None

    @property
    def remainders(self) -> list[Scaled]:
        return [self.remainder] if self.remainder else []

    def parts(self) -> list[Scaled]:
        return [(order, ball_of(c)) for order, c in self.terms.items()] + self.remainders

    def range(self) -> arb:
        return in_units_of(CONSTANT, self.parts(), self.reach)

    def __add__(self, other: Germ) -> Germ:
        terms = dict(self.terms)
        for order, c in other.terms.items():
            terms[order] = plus(terms.get(order, NOUGHT), c)
        return self.like(terms, self.remainders + other.remainders)

    def __neg__(self) -> Germ:
        return self.like({order: -c for order, c in self.terms.items()}, [(o, -b) for o, b in self.remainders])

    def __mul__(self, other: Germ) -> Germ:
        terms: dict[Order, Expr] = {}
        for left_order, left in self.terms.items():
            for right_order, right in other.terms.items():
                order = added(left_order, right_order)
                terms[order] = plus(terms.get(order, NOUGHT), times(left, right))
        pairs = [(r, part) for r in self.remainders for part in other.parts()]
        pairs += [(r, part) for r in other.remainders for part in self.parts()[: len(self.terms)]]
        return self.like(terms, [(added(a[0], b[0]), a[1] * b[1]) for a, b in pairs])

    def without(self, order: Order) -> Germ:
        return Germ({o: c for o, c in self.terms.items() if o != order}, self.remainder, self.reach, self.most_terms)

    def trimmed(self, below: Order | None = None) -> Germ:
        """The germ without the leading terms that are exactly zero; with `below`, of lower orders only."""
        germ = self
        for order, c in self.terms.items():
            if (below is not None and order >= below) or exact_sign(c):
                break
            germ = germ.without(order)
        return germ

    def leading(self) -> tuple[Order, Expr]:
        """The first term that is not zero."""
        for term in self.trimmed().terms.items():
            return term
        raise TooFewTerms

    def is_unbounded(self) -> bool:
        germ = self.trimmed(CONSTANT)
        if any(order < CONSTANT for order in germ.terms):
            return True
        if germ.remainder and germ.remainder[0] < CONSTANT:
            raise TooFewTerms
        return False

    def has_limit(self) -> bool:
        return not self.is_unbounded() and not (self.remainder and self.remainder[0] == CONSTANT)

    def split(self) -> tuple[Expr, Germ]:
        """The limit, and the rest, of a germ that has a limit."""
        return self.terms.get(CONSTANT, NOUGHT), self.trimmed(CONSTANT).without(CONSTANT)

    def factored(self) -> tuple[Order, Expr, Germ]:
        """(order, c, v), where the germ is c * scale(order) * (1 + v), and v tends to 0."""
        order, c = self.leading()
        return order, c, self.trimmed().without(order) * self.like({less(CONSTANT, order): UNITY / c})

    def into_series(self, coefficient: Callable[[int], Expr], last: Callable[[arb, int], arb]) -> Germ:
        """F(self), for a germ that tends to 0, by Taylor's theorem.

        `coefficient(k)` is F's at 0, and `last(ball, k)` encloses its k-th Taylor coefficient over a ball.
        """
        if self.is_zero:
            return self.constant(coefficient(0))
        count = self.most_terms
        bound = last(self.range().union(ZERO), count)
        if not bound.is_finite():
            raise TooWide
        total = self.like({}, [(CONSTANT, bound)])
        for k in reversed(range(count)):
            total = total * self + self.constant(coefficient(k))
        return total
