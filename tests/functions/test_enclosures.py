"""Every function's balls contain mpmath's values and Taylor coefficients."""

import random

import mpmath as mp
import pytest
from flint import arb

from exactapprox.arithmetic.precision import working_precision
from exactapprox.arithmetic.rounding import from_mpf
from exactapprox.functions.inputs import read_function
from exactapprox.functions.program import compiled

THIRD = (1, 3)


def named(names, lo, hi):
    return [(f"{name}(x)", getattr(mp, name), lo, hi) for name in names.split()]


CATALOG = [
    *named("exp expm1 sin cos atan sinh cosh tanh sech asinh sinc erf erfc erfi fresnels fresnelc si", -4, 4),
    *named("log1p tan sec asin acos atanh erfinv", -0.9, 0.9),
    *named("cot csc coth csch acosh acot asec acsc acoth acsch", 1.2, 3),
    *named("log log10 sqrt gamma digamma ei ci lambertw", 0.2, 9),
    *named("airyai airybi ellipk ellipe zeta", -9, 0.8),
    ("asech(x)", mp.asech, 0.1, 0.9),
    ("log2(x) + exp2(x) + x^x + x^pi", lambda x: mp.log(x, 2) + 2**x + x**x + x**mp.pi, 0.2, 3),
    ("cbrt(x)", lambda x: -mp.cbrt(-x), -3, -0.1),
    ("lgamma(x)", mp.loggamma, 0.2, 30),
    ("lgamma(x) + digamma(x)", lambda x: mp.log(abs(mp.gamma(x))) + mp.digamma(x), -0.9, -0.1),
    ("ei(x)", mp.ei, -20, -0.2),
    ("zeta(x)", mp.zeta, 1.2, 9),
    ("lambertw(x, -1)", lambda x: mp.lambertw(x, -1), -0.35, -0.02),
    ("besselj(1, x)", mp.j1, -3, 12),
    ("besselj(1/2, x)", lambda x: mp.besselj(0.5, x), 0.2, 30),
    ("besseli(2, x)", lambda x: mp.besseli(2, x), -3, 6),
    ("bessely(1/4, x)", lambda x: mp.bessely(0.25, x), 0.2, 9),
    ("besselk(1/4, x)", lambda x: mp.besselk(0.25, x), 0.2, 9),
    ("polylog(3, x)", lambda x: mp.polylog(3, x), -0.7, 0.7),
    ("polylog(3/2, x)", lambda x: mp.polylog(1.5, x), -0.6, 0.6),
    ("polylog(-2, x)", lambda x: x * (1 + x) / (1 - x) ** 3, -3, 0.7),
    ("hyp2f1(1/3, 1/2, 3/2, x)", lambda x: mp.hyp2f1(THIRD, 0.5, 1.5, x), -4, 0.7),
    ("hyp1f1(-1/2, 1/3, x)", lambda x: mp.hyp1f1(-0.5, THIRD, x), -9, 9),
    ("hyper([1, 1, 1], [2, 3/2], x)", lambda x: mp.hyp3f2(1, 1, 1, 2, 1.5, x), -0.7, 0.7),
    ("chebyshevt(9, x)", lambda x: mp.chebyt(9, x), -2, 2),
    ("1 - x + x^2/3 + 5x^3 - x^7", lambda x: 1 - x + x**2 / 3 + 5 * x**3 - x**7, -2, 2),
    ("atan2(x, 1 - x) + max(x, 1/x, 3)", lambda x: mp.atan2(x, 1 - x) + 3, 0.4, 2.9),
]


@pytest.mark.parametrize(("text", "f", "lo", "hi"), CATALOG, ids=[row[0] for row in CATALOG])
def test_balls_contain_the_truth(text, f, lo, hi):
    rng, program = random.Random(text), compiled(read_function(text).tree)
    for radius in (0, 1e-9, 1e-2, (hi - lo) / 8):
        centre = rng.uniform(lo + radius, hi - radius)
        with mp.workdps(25):
            truth = mp.taylor(f, mp.mpf(centre) + 0.999 * radius * rng.choice([-1, 1]), 4, chop=False)
        with working_precision(rng.choice([64, 100])):
            series, value = program.series(arb(centre, radius), 5), program.value(arb(centre, radius))
        with working_precision(200):
            for ball, expected in [*((series[k], c) for k, c in enumerate(truth)), (value, truth[0])]:
                assert ball.overlaps(from_mpf(expected.real) + arb(0, 1e-21 * (1 + float(abs(expected)))))
                assert radius or ball.rad() < 1e-6 * (1 + float(abs(expected)))


@pytest.mark.parametrize("text", ["x^3/sin(x)", "x^(x^3)", "x^4*sqrt(x)", "|x|", "x^5*log(x)", "cbrt(x)", "acos(x+1)"])
def test_a_series_is_not_finite_where_the_formula_is_not_analytic(text):
    with working_precision(64):
        series = compiled(read_function(text).tree).series(arb(0), 3)
        assert not all(series[k].is_finite() for k in range(3))
