"""The complex roots of a real polynomial, enclosed, in an order that does not depend on the precision."""

from collections.abc import Sequence
from functools import cmp_to_key
from typing import Any, cast

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly

from ..arithmetic.balls import ZERO, largest, magnitude, power_of_two, sign_of
from ..arithmetic.linear import vanishes
from ..arithmetic.precision import NeedsPrecision

Root = tuple[acb, int]  # with its multiplicity
_CLUSTERED = "the roots cannot be told apart; they may be multiple"


def roots_of(coefficients: Sequence[Any]) -> list[Root]:
    """For rationals, or for balls whose roots other than 0 are simple. Ascending by real, then imaginary part."""
    zeros = next((k for k, c in enumerate(coefficients) if not vanishes(c)), None)
    if zeros is None:
        return []
    rest = list(coefficients[zeros:])
    found: list[Root]
    if all(isinstance(c, fmpq) for c in rest):
        found = cast(list[Root], fmpq_poly(rest).complex_roots())
    else:
        found = [(root, 1) for root in _isolated([arb(c) for c in rest])]
    is_even = all(vanishes(c) for c in rest[1::2])
    plain = [root for root, _ in found]
    placed = [(_on_axes(root, plain, is_even), count) for root, count in found]
    return sorted(placed + [(acb(0), zeros)] * bool(zeros), key=cmp_to_key(_compare))


def _isolated(balls: list[arb]) -> list[acb]:
    if len(balls) == 1:
        return []
    if not (sign_of(balls[0]) and sign_of(balls[-1])):
        raise NeedsPrecision("a root cannot be told from 0 or from infinity")
    unit = power_of_two((magnitude(balls[0]) - magnitude(balls[-1])) // (len(balls) - 1))
    poly = acb_poly([c * unit**k / balls[0].mid() for k, c in enumerate(balls)])
    accuracy = min(ctx.prec, max(c.rel_accuracy_bits() for c in (balls[0], balls[-1])))
    try:
        rough = poly.roots(maxprec=2 * ctx.prec)
    except ValueError:
        raise NeedsPrecision(_CLUSTERED) from None
    return [_narrowed(poly, root, accuracy) * unit for root in rough]


def _narrowed(poly: acb_poly, root: acb, bits: int) -> acb:
    """Some root lies within degree |p / p'| of any point; if that disc is inside the isolating ball, it is this one."""
    slope, z = poly.derivative(), root.mid()
    for _ in range(bits.bit_length() + 2):
        z = (z - poly(z).mid() / slope(z).mid()).mid()
    radius = largest([abs(poly(z) / slope(z)) * poly.degree()])
    disc = acb(arb(z.real, radius), arb(z.imag, radius))
    return disc if root.contains(disc) else root


def _on_axes(root: acb, roots: list[acb], is_even: bool) -> acb:
    """A root whose mirror image is a root, and can be no other one, lies on the mirror."""

    def is_own(image: acb) -> bool:
        return image.overlaps(root) and sum(image.overlaps(other) for other in roots) == 1

    conjugate = root.conjugate(exact=True)
    if is_own(conjugate):
        return acb(root.real)
    return acb(ZERO, root.imag) if is_even and is_own(conjugate.neg(exact=True)) else root


def _compare(first: Root, second: Root) -> int:
    return sign_of(first[0].real - second[0].real) or sign_of(first[0].imag - second[0].imag)
