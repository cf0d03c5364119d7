"""The functions that are enclosed directly, each with its value, its series and its singular points."""

from collections.abc import Callable
from dataclasses import dataclass

from flint import arb, arb_series

from ...arithmetic.balls import NAN, is_wide, monotone, sign_of
from ..tree import HALF, NOUGHT, PI, UNITY, E, Expr, X, number
from . import elementary, special
from .bessel import bessel
from .hypergeometric import gauss, hyper
from .wide import Taylor, native, tightened

EVEN, ODD = 1, -1
EULER = Expr("euler")


@dataclass(frozen=True)
class Guard:
    """A function is analytic wherever none of its guards is zero."""

    expr: Expr
    positive: bool = False  # the function is real only where the guard is not negative
    near_zero: Expr | None = None  # the same function, in simpler ones, where the guard is close to 0


@dataclass(frozen=True)
class Primitive:
    """`value` and `series` take the argument and then the parameters, and so does `guards`, as trees."""

    value: Callable[..., arb]
    series: Callable[..., arb_series]
    guards: Callable[..., list[Guard]] = lambda *_: []
    parity: int = 0


def _special(taylor: Taylor, guards: Callable[..., list[Guard]] = lambda *_: [], parity: int = 0) -> Primitive:
    return Primitive(
        lambda u, *parameters: taylor(u, 1, *parameters)[0],
        lambda s, *parameters: elementary.compose(taylor(s[0], s.prec, *parameters), s),
        guards,
        parity,
    )


def _native(name: str, analytic: Callable[[arb], object] = arb.is_finite) -> Taylor:
    return tightened(native(getattr(arb_series, name), analytic))


def _rising(function: Callable[[arb], arb]) -> Callable[[arb], arb]:
    return lambda u: monotone(function, u) if is_wide(u) else function(u)


def _sqrt(u: Expr) -> Expr:
    return Expr("sqrt", u)


def between(lo: int, hi: int) -> Expr:
    """Some number in [lo, hi], which may vary with x: it turns a bound on a function into a formula."""
    return Expr("between", number(lo), number(hi), X)


def _hyper(upper: list[Expr], lower: list[Expr], u: Expr) -> Expr:
    return Expr("hyper", number(len(upper)), *upper, *lower, u)


def _acos_guards(u: Expr, finish: Callable[[Expr], Expr] = lambda angle: angle) -> list[Guard]:
    return [
        Guard(1 - u, True, finish(2 * Expr("asin", _sqrt((1 - u) / 2)))),
        Guard(1 + u, True, finish(PI - 2 * Expr("asin", _sqrt((1 + u) / 2)))),
    ]


def _atanh_guards(u: Expr) -> list[Guard]:
    logarithms = (Expr("log", 1 + u) - Expr("log", 1 - u)) / 2
    return [Guard(1 - u, True, logarithms), Guard(1 + u, True, logarithms)]


def _digamma_guards(u: Expr) -> list[Guard]:
    reflection = Expr("digamma", 1 - u) - PI * Expr("cos", PI * u) / Expr("sin", PI * u)
    return [Guard(Expr("rgamma", u), near_zero=reflection)]


def _lgamma_guards(u: Expr) -> list[Guard]:
    inverse = Expr("rgamma", u)
    return [Guard(inverse, near_zero=-Expr("log", inverse**2) / 2)]


def _ei_guards(u: Expr) -> list[Guard]:
    entire = u * _hyper([UNITY, UNITY], [number(2), number(2)], u)
    return [Guard(u, near_zero=EULER + Expr("log", u**2) / 2 + entire)]


def _ci_guards(u: Expr) -> list[Guard]:
    z = -(u**2) / 4
    return [Guard(u, True, EULER + Expr("log", u) + z * _hyper([UNITY] * 2, [number(2)] * 2 + [3 * HALF], z))]


def _regular_bessel(sign: int, u: Expr, order: Expr) -> Expr:
    return (u / 2) ** order * Expr("rgamma", order + 1) * _hyper([], [order + 1], sign * u**2 / 4)


def _first_kind_guards(sign: int) -> Callable[[Expr, Expr], list[Guard]]:
    return lambda u, order: [] if order.integer is not None else [Guard(u, True, _regular_bessel(sign, u, order))]


def _second_kind_near_zero(sign: int, u: Expr, order: Expr) -> Expr | None:
    """K for sign 1, and -pi/2 times Y for sign -1, of order 0 or 1, by their series.

    For u <= 1, where the last term holds it, the rest of each series lies between 0 and sign * u^2.
    """
    if order.integer not in (0, 1):
        return None
    rest = sign * between(0, 1) * u**2 + 0 * _sqrt(1 - u)
    logarithmic = (Expr("log", u / 2) + EULER) * Expr("besseli" if sign > 0 else "besselj", order, u)
    return 1 / u + sign * (logarithmic - u / 4 * (1 + rest)) if order is UNITY else rest - logarithmic


def _bessely_guards(u: Expr, order: Expr) -> list[Guard]:
    first, second = _regular_bessel(-1, u, order), _regular_bessel(-1, u, -order)
    formula = (first * Expr("cos", PI * order) - second) / Expr("sin", PI * order)
    whole = _second_kind_near_zero(-1, u, order)
    return [Guard(u, True, formula if order.integer is None else whole and -2 / PI * whole)]


def _besselk_guards(u: Expr, order: Expr) -> list[Guard]:
    formula = PI * (_regular_bessel(1, u, -order) - _regular_bessel(1, u, order)) / (2 * Expr("sin", PI * order))
    return [Guard(u, True, formula if order.integer is None else _second_kind_near_zero(1, u, order))]


def _lambertw_guards(u: Expr, branch: Expr) -> list[Guard]:
    # With W = -1 + y, the gap is 1 - (1 - y) e^y: at least y^2 / 2 for y >= 0, and y^2 / 4 for -1 <= y <= 0.
    gap = 1 + E * u
    if branch is NOUGHT:
        return [Guard(gap, True, between(0, 2) * _sqrt(gap) - 1)]
    rise = between(-2, 0) * _sqrt(gap) + 0 * _sqrt(1 - 4 * gap)  # the last term holds the gap below 1/4
    return [Guard(gap, True, rise - 1), Guard(-u, True)]


def _polylog_guards(u: Expr, order: Expr) -> list[Guard]:
    if not (order.is_number and order.data > 1):
        return [Guard(1 - u, True)]
    # Term by term, 1 - u^k <= (k (1 - u))^t for t <= 1 and 0 <= u <= 1; the last term holds u there.
    t = number(min(HALF.data, (order.data - 1) / 2))
    drop = between(0, 1) * Expr("zeta", order - t) * (1 - u) ** t + 0 * _sqrt(u)
    return [Guard(1 - u, True, Expr("zeta", order) - drop)]


def _hyper_guards(u: Expr, count: Expr, *parameters: Expr) -> list[Guard]:
    upper = parameters[: count.integer]
    terminates = any(a.integer is not None and a.integer <= 0 for a in upper)
    return [Guard(1 - u, True)] if 2 * len(upper) > len(parameters) and not terminates else []


def _log_value(u: arb) -> arb:
    return u.log() if u > 0 else NAN


PRIMITIVES: dict[str, Primitive] = {
    "exp": Primitive(arb.exp, arb_series.exp),
    "expm1": Primitive(_rising(arb.expm1), elementary.expm1),
    "log": Primitive(_log_value, elementary.log, lambda u: [Guard(u, True)]),
    "log1p": Primitive(arb.log1p, elementary.log1p, lambda u: [Guard(1 + u, True, Expr("log", 1 + u))]),
    "sqrt": Primitive(arb.sqrt, elementary.sqrt, lambda u: [Guard(u, True)]),
    "cbrt": Primitive(elementary.cbrt_value, elementary.cbrt, lambda u: [Guard(u)], ODD),
    "sin": Primitive(arb.sin, arb_series.sin, parity=ODD),
    "cos": Primitive(arb.cos, arb_series.cos, parity=EVEN),
    "asin": Primitive(
        arb.asin,
        elementary.inside_unit(arb_series.asin),
        lambda u: _acos_guards(u, lambda a: PI / 2 - a),
        ODD,
    ),
    "acos": Primitive(arb.acos, elementary.inside_unit(arb_series.acos), _acos_guards),
    "atan": Primitive(_rising(arb.atan), elementary.atan, parity=ODD),
    "sinh": Primitive(arb.sinh, elementary.sinh, parity=ODD),
    "cosh": Primitive(arb.cosh, elementary.cosh, parity=EVEN),
    "tanh": Primitive(elementary.tanh_value, elementary.tanh, parity=ODD),
    "sech": Primitive(lambda u: elementary.sech(elementary.variable(u, 1))[0], elementary.sech, parity=EVEN),
    "asinh": Primitive(_rising(arb.asinh), elementary.asinh, parity=ODD),
    "acosh": Primitive(
        arb.acosh, elementary.acosh, lambda u: [Guard(u - 1, True, 2 * Expr("asinh", _sqrt((u - 1) / 2)))]
    ),
    "atanh": Primitive(arb.atanh, elementary.atanh, _atanh_guards, ODD),
    "erf": Primitive(_rising(arb.erf), elementary.from_ends(arb_series.erf, arb.erf), parity=ODD),
    "erfc": Primitive(_rising(arb.erfc), elementary.from_ends(arb_series.erfc, arb.erfc)),
    "erfi": Primitive(_rising(arb.erfi), elementary.from_ends(arb_series.erfi, arb.erfi), parity=ODD),
    "erfinv": _special(special.erfinv, lambda u: [Guard(1 - u, True), Guard(1 + u, True)], ODD),
    "sinc": _special(tightened(special.sinc), parity=EVEN),
    "rgamma": _special(_native("rgamma")),
    "lgamma": _special(tightened(special.lgamma), _lgamma_guards),
    "digamma": _special(tightened(special.digamma), _digamma_guards),
    "zeta": _special(
        special.zeta,
        lambda u: [Guard(u - 1, near_zero=Expr("zeta_without_pole", u) + 1 / (u - 1))],
    ),
    "zeta_without_pole": _special(tightened(special.zeta_without_pole)),
    "besselj": _special(tightened(bessel("j")), _first_kind_guards(-1)),
    "besseli": _special(tightened(bessel("i")), _first_kind_guards(1)),
    "bessely": _special(tightened(bessel("y")), _bessely_guards),
    "besselk": _special(bessel("k"), _besselk_guards),
    "airyai": _special(_native("airy_ai")),
    "airybi": _special(_native("airy_bi")),
    "airyaiprime": _special(_native("airy_ai_prime")),
    "airybiprime": _special(_native("airy_bi_prime")),
    "Ei": _special(_native("ei", sign_of), _ei_guards),
    "Si": _special(tightened(special.sine_integral), parity=ODD),
    "Ci": _special(_native("ci", lambda u: u > 0), _ci_guards),
    "fresnels": _special(_native("fresnel_s"), parity=ODD),
    "fresnelc": _special(_native("fresnel_c"), parity=ODD),
    "lambertw": _special(special.lambertw, _lambertw_guards),
    "polylog": _special(special.polylog, _polylog_guards),
    "ellipk": _special(special.ellipk, lambda u: [Guard(1 - u, True)]),
    # sqrt(cos^2 + (1 - m) sin^2) lies between cos and cos + sqrt(1 - m) sin.
    "ellipe": _special(special.ellipe, lambda u: [Guard(1 - u, True, 1 + between(0, 1) * _sqrt(1 - u))]),
    "hyper": _special(tightened(hyper), _hyper_guards),
    "gauss": _special(tightened(gauss), lambda u, _, *parameters: _hyper_guards(u, number(2), *parameters)),
    "chebyshevt": _special(tightened(special.chebyshev_t)),
}


def guards_of(node: Expr) -> list[Guard]:
    """The guards of this one operation, not those of its arguments."""
    if node.op == "div":
        return [Guard(node.args[1])]
    if node.op == "pow":
        exponent = node.args[1].integer
        return [] if exponent is not None and exponent >= 0 else [Guard(node.args[0], exponent is None)]
    if node.op in PRIMITIVES:
        return PRIMITIVES[node.op].guards(node.args[-1], *node.args[:-1])
    return []
