"""Where a function is rational though Arb gives a ball, and how it behaves towards infinity."""

import math
from collections.abc import Callable
from fractions import Fraction

from flint import arb, ctx, fmpq, fmpq_poly, fmpz_poly

from ...arithmetic.balls import ZERO, monotone, sign_of
from .values import NOTHING, UNITY, Extended, Value, made, of_ball, times_pi

_HALF, _INF, _NAN = fmpq(1, 2), math.inf, math.nan
_LARGEST_FACTORIAL = 40_000
# By Niven's theorem these are the only rational sines of a rational multiple of pi; the keys count sixths of pi.
_SINES = {0: NOTHING, 1: _HALF, 3: fmpq(1), 5: _HALF}
_ARCSINES = {NOTHING: NOTHING, _HALF: fmpq(1, 6), fmpq(1): _HALF, -_HALF: fmpq(-1, 6), fmpq(-1): -_HALF}


def exact_root(base: fmpq, degree: int) -> fmpq | None:
    """The positive root of a positive rational, if it is rational."""
    if degree > base.height_bits():
        return base if base == 1 else None
    root = fmpq(base.p.root(degree), base.q.root(degree))
    return root if root**degree == base else None


def exact_logarithm(number: fmpq, base: fmpq, ball: arb) -> fmpq | None:
    """The logarithm in the ball, if it is a rational with a small denominator."""
    if not abs(ball) < number.height_bits() + 1:
        return None
    guess = Fraction(float(ball)).limit_denominator(min(base.height_bits(), 64))
    top, bottom = guess.numerator, guess.denominator
    return fmpq(top, bottom) if ball.overlaps(arb(top) / bottom) and number**bottom == base**top else None


def exact_sine(half_turns: fmpq) -> Extended | None:
    sixths = 6 * half_turns
    if sixths.q != 1 or int(sixths.p % 6) not in _SINES:
        return None
    size = _SINES[int(sixths.p % 6)]
    return made(size if sixths.p % 12 < 6 else -size)


def _cube_root(u: fmpq) -> Extended | None:
    root = exact_root(abs(u), 3) if u else None
    return None if root is None else made(root if u > 0 else -root)


def _reciprocal_gamma(u: fmpq) -> Extended | None:
    if u.q != 1 or u > _LARGEST_FACTORIAL:
        return None
    return Value(fmpq(1, math.factorial(int(u) - 1))) if u > 0 else 0.0


def _zeta(u: fmpq) -> Extended | None:
    if u.q != 1 or u > 0:
        return None
    if not u or u.p % 2 == 0:
        return 0.0 if u else Value(-_HALF)
    return made(-fmpq.bernoulli(1 - int(u)) / (1 - u)) if u > -200 else None


def _chebyshev_t(u: fmpq, degree: fmpq) -> Extended | None:
    if degree * u.height_bits() > 16 * ctx.prec:
        return None
    return made(fmpq_poly(fmpz_poly.chebyshev_t(int(degree)))(u))


EXACT: dict[str, Callable[..., Extended | None]] = {
    "sqrt": lambda u: Value(root) if u > 0 and (root := exact_root(u, 2)) else None,
    "cbrt": _cube_root,
    "rgamma": _reciprocal_gamma,
    "lgamma": lambda u: 0.0 if u in (1, 2) else None,
    "zeta": _zeta,
    "asin": lambda u: times_pi(_ARCSINES[u]) if abs(u) in (1, _HALF) else None,
    "acos": lambda u: times_pi(_HALF - _ARCSINES[u]) if abs(u) in (0, 1, _HALF) else None,
    "atan": lambda u: times_pi(u / 4) if abs(u) == 1 else None,
    "sech": lambda u: None if u else UNITY,
    "chebyshevt": _chebyshev_t,
}


def _zeta_excess(u: arb) -> arb:
    """The terms from 3^-u on are at most 3^-u (1 + 3 / (u - 1))."""
    return arb(2) ** -u + ZERO.union(2 * arb(3) ** -u)


def near_limit(name: str, u: arb) -> Extended | None:
    """The value as its limit plus the rest, for a function that comes exponentially close to one."""
    if not abs(u) > 4:
        return None
    side = sign_of(u)
    if name == "tanh":
        small = (-2 * abs(u)).exp()
        return made(fmpq(side), -2 * side * small / (1 + small))
    if name in ("erf", "erfc"):
        small = monotone(arb.erfc, abs(u))  # Arb's own bound on a ball grows with exp(u^2)
        return made(fmpq(side), -side * small) if name == "erf" else made(fmpq(1 - side), side * small)
    if name == "expm1" and side < 0:
        return made(fmpq(-1), u.exp())
    return made(fmpq(1), _zeta_excess(u)) if name == "zeta" and u > 2 * ctx.prec else None


_ODD_AT_INFINITY = {"sinh": _INF, "asinh": _INF, "cbrt": _INF, "erfi": _INF}
_AT_INFINITIES: dict[str, tuple[float, float]] = {
    **{name: (-limit, limit) for name, limit in _ODD_AT_INFINITY.items()},
    **dict.fromkeys(["log", "log1p", "sqrt", "acosh", "digamma", "lambertw"], (_NAN, _INF)),
    **dict.fromkeys(["cosh", "lgamma"], (_INF, _INF)),
    **dict.fromkeys(["sech", "sinc", "besselj", "airyai"], (0.0, 0.0)),
    **dict.fromkeys(["rgamma", "bessely", "besselk", "Ci"], (_NAN, 0.0)),
    **dict.fromkeys(["exp", "airybi"], (0.0, _INF)),
    **dict.fromkeys(["tanh", "erf"], (-1.0, 1.0)),
    **dict.fromkeys(["fresnels", "fresnelc"], (-0.5, 0.5)),
    "expm1": (-1.0, _INF),
    "erfc": (2.0, 0.0),
    "zeta": (_NAN, 1.0),
    "Ei": (-0.0, _INF),
    "airyaiprime": (_NAN, -0.0),
    "airybiprime": (_NAN, _INF),
    "ellipk": (0.0, _NAN),
    "ellipe": (_INF, _NAN),
}


def at_infinity(name: str, side: int, parameters: list[fmpq | None]) -> Extended:
    """The limit, or NaN if there is none."""
    order = parameters[0] if parameters else None
    is_whole = order is not None and order.q == 1
    if name in ("atan", "Si"):
        return times_pi(side * _HALF)
    if name in ("besseli", "chebyshevt") and (side > 0 or is_whole):
        growing = _INF if side > 0 or (order is not None and order.p % 2 == 0) else -_INF
        return UNITY if name == "chebyshevt" and not order else growing
    if name == "polylog" and side < 0 and order is not None:
        return -_INF if order > 0 else 0.0
    if (name == "besselj" and side < 0 and not is_whole) or (name == "lambertw" and order):
        return _NAN
    limit = _AT_INFINITIES.get(name, (_NAN, _NAN))[side > 0]
    return Value(fmpq(*limit.as_integer_ratio())) if limit and math.isfinite(limit) else limit


def at_pole(name: str, u: Extended, parameters: list[fmpq | None]) -> Extended | None:
    """The value at a singular point, for the functions that have no simpler form there."""
    if name == "digamma" and isinstance(u, Value):
        return _NAN  # the two sides disagree, and no signed zero chooses between them
    if name == "erfinv" and isinstance(u, Value):
        return _INF if u.head > 0 else -_INF
    if name == "bessely" and (order := parameters[0]) is not None and (order.q == 1 or order > 0):
        return _INF if order < 0 and order.p % 2 else -_INF
    if name == "polylog" and (order := parameters[0]) is not None and order <= 1:
        return _INF
    if name == "gauss" and None not in parameters:
        a, b, c = (arb(parameter or 0) for parameter in parameters[1:])
        total = arb(1).hypgeom_2f1(a, b, c)
        return of_ball(total) if total.is_finite() else None
    if name == "lambertw" and isinstance(u, float):
        return -_INF
    return {"log": -_INF, "sqrt": u, "cbrt": u, "ellipk": _INF, "besselk": _INF}.get(name)
