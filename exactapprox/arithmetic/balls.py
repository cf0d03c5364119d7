"""Small operations on balls.

A comparison of balls is true only when it holds for all their points, and is false for NaN.
Every test in the package is written so that false means "not proved".
"""

from collections.abc import Callable, Iterable

from flint import arb, arb_poly, ctx, fmpq, fmpz

ZERO = arb(0)
ONE = arb(1)
UNIT = arb(0, 1)
NAN = arb.nan()
INFINITY = arb.pos_inf()
_FAR = 1 << 62


def power_of_two(exponent: int) -> arb:
    return arb((1, exponent))


def magnitude(ball: arb) -> int:
    """An integer m with |ball| < 2^m, nearly the least; huge for NaN and hugely negative for 0."""
    if not ball.is_finite():
        return _FAR
    mantissa, exponent = ball.abs_upper().man_exp()
    return int(exponent) + mantissa.bit_length() if mantissa else -_FAR


def sign_of(ball: arb) -> int:
    """1 or -1 where that is proved, otherwise 0."""
    return 1 if ball > ZERO else -1 if ball < ZERO else 0


def size(ball: arb) -> arb:
    """An exact upper bound on |ball|; infinite for NaN."""
    return ball.abs_upper() if ball.is_finite() else INFINITY


def largest(balls: Iterable[arb]) -> arb:
    """An exact upper bound on the absolute values of all the balls."""
    return max(map(size, balls), default=ZERO)


def within(radius: arb) -> arb:
    """The ball of all numbers no larger in size than `radius`."""
    return UNIT * radius


def is_wide(ball: arb) -> bool:
    """Whether the ball stands for a range of numbers, and not for one with its rounding error."""
    return ball.rel_one_accuracy_bits() < 24


def monotone(function: Callable[[arb], arb], ball: arb) -> arb:
    """The range of a monotone function, from its values at the two ends of the ball."""
    return function(ball.lower()).union(function(ball.upper()))


def integer_power(ball: arb, exponent: int) -> arb:
    """ball^exponent for exponent >= 0. Arb's own power is NaN around 0 and loose on wide balls."""
    if ball.rel_accuracy_bits() > 20 or not ball.is_finite():
        return ball**exponent
    ends = monotone(lambda end: end**exponent, ball)
    return ends if sign_of(ball) or exponent % 2 or not exponent else ends.union(ZERO)


def to_rational(exact: arb) -> fmpq:
    mantissa, exponent = exact.man_exp()
    return fmpq(mantissa << int(exponent)) if exponent >= 0 else fmpq(mantissa, fmpz(1) << int(-exponent))


def point_between(lo: arb, hi: arb, share: float = 0.5) -> arb:
    """An exact number with few bits, about `share` of the way from lo to hi, if the precision allows one."""
    width = hi - lo
    grid = magnitude(width) - 8
    steps = ((lo + width * share) * power_of_two(-grid)).mid().floor().mid()
    return steps * power_of_two(grid)


def midpoints(poly: arb_poly) -> arb_poly:
    return arb_poly([c.mid() for c in poly.coeffs()])


def padded(coefficients: list[arb], length: int) -> list[arb]:
    """FLINT drops the zeros at the top of a polynomial or series; this puts them back."""
    return coefficients[:length] + [ZERO] * (length - len(coefficients))


def rounding_unit() -> arb:
    return power_of_two(-ctx.prec)


def shown(ball: arb) -> str:
    """A ball's midpoint in a few digits, for messages."""
    text = ball.mid().str(12, radius=False)
    mantissa, mark, exponent = text.partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + mark + exponent
