import math
import random
from fractions import Fraction

import mpmath as mp
import pytest
from campaign.chebyshev import CASES, check_series
from support import assert_digits, published

import exactapprox as ea
from exactapprox.methods.chebyshev.series.coefficients import TrueCoefficients
from exactapprox.methods.chebyshev.series.subject import Subject

UNIT = (-1, 1)


def primed(f, interval, degree, digits=20):
    result = ea.chebyshev_series(f, interval, degree, digits=digits)
    assert result.status == "proved"
    return result.coefficients("chebyshev", primed=True)


@pytest.mark.parametrize("index", range(10))
def test_fnlib_series_agree_to_31_places(index):
    entry = published("fnlib_chebyshev.json")["series"][index]
    found = primed(entry["function"], entry["interval"], len(entry["coefficients"]) - 1, 35)
    with mp.workdps(50):
        assert max(abs(a - mp.mpf(b)) for a, b in zip(found, entry["coefficients"], strict=True)) < 1e-31


def test_every_coefficient_has_its_digits_however_small():
    found = primed("exp(x)", UNIT, 300, 40)
    with mp.workdps(60):
        for k in (0, 1, 150, 300):
            assert_digits(found[k], 2 * mp.besseli(k, 1), 40)
        assert_digits(primed("exp(x)", ("-1e-300", "1e-300"), 4)[4], 2 * mp.besseli(4, mp.mpf("1e-300")), 20)
        assert_digits(
            primed("1 + 1e-500/(2 - x)", UNIT, 3)[3], mp.mpf("2e-500") * (2 - mp.sqrt(3)) ** 3 / mp.sqrt(3), 20
        )


@pytest.mark.parametrize(
    ("f", "interval", "k", "expected"),
    [
        ("|x|", UNIT, 40, lambda: -4 / (mp.pi * 1599)),
        ("sign(x - 1/3)", UNIT, 7, lambda: 4 * mp.sin(7 * mp.acos(mp.mpf(1) / 3)) / (7 * mp.pi)),
        ("sqrt(x)", (0, 1), 9, lambda: 4 / (mp.pi * 323)),
        ("asin(x)", UNIT, 9, lambda: 4 / (mp.pi * 81)),
        ("x log(x)", (0, 1), 6, lambda: mp.mpf(1) / 210),
        ("(1 + x)^pi", UNIT, 5, lambda: 2 ** (1 - mp.pi) * mp.binomial(2 * mp.pi, mp.pi + 5)),
        ("cbrt(x)", UNIT, 1, lambda: 2 * mp.gamma(mp.mpf(7) / 6) / mp.gamma(mp.mpf(5) / 3) / mp.sqrt(mp.pi)),
        ("1/(x^2 + 1e-12)", UNIT, 0, lambda: 2 * 10**6 / mp.sqrt(1 + mp.mpf(10) ** -12)),
        ("exp(-1/x^2)", UNIT, 0, lambda: 2 * mp.erfc(1)),
    ],
)
def test_kinks_jumps_and_singular_points(f, interval, k, expected):
    with mp.workdps(50):
        assert_digits(primed(f, interval, k, 25)[k], expected(), 25)


@pytest.mark.parametrize(
    ("text", "f", "lo", "hi"),
    [
        ("Ei(x) + cbrt(x)", lambda x: mp.ei(x) - mp.cbrt(-x), -3, -1),
        ("lgamma(x) + Ci(x) + acosh(x)", lambda x: mp.loggamma(x) + mp.ci(x) + mp.acosh(x), 2, 5),
        ("ellipk(x) + asinh(3x) + tanh(4x)", lambda x: mp.ellipk(x) + mp.asinh(3 * x) + mp.tanh(4 * x), -2, 0),
        ("x^x + besselk(1/2, x)", lambda x: x**x + mp.besselk(0.5, x), 1, 2),
        ("fresnels(x) + airybiprime(x) + Si(x)", lambda x: mp.fresnels(x) + mp.airybi(x, 1) + mp.si(x), -1, 2),
        ("hyp2f1(1/2, 1/4, 3/2, x)", lambda x: mp.hyp2f1(0.5, 0.25, 1.5, x), -1, 0),
        ("cos(sqrt(2 - x))", lambda x: mp.cos(mp.sqrt(2 - x)), 0, 2),
    ],
)
def test_the_transform_and_its_bounds_on_special_functions(text, f, lo, hi):
    check_series(ea.chebyshev_series(text, (lo, hi), 6, digits=12), f, Fraction(lo), Fraction(hi))
    true = TrueCoefficients(Subject(text, (lo, hi)))
    ellipse = true.ellipses.best(lambda e: e.terms_to(-200))
    assert all(c.abs_lower() <= ellipse.coefficient_bound(k) for k, c in enumerate(true.absolute(40, 300)))


@pytest.mark.parametrize("f", ["1/(1 + 25x^2)", "sqrt(1 + 25x^2)", "atan(5x)", "tanh(5 pi x/2)", "log(1/25 + x^2)"])
def test_no_ellipse_reaches_past_a_singular_point(f):
    subject = Subject(f, UNIT)
    ellipse = TrueCoefficients(subject).ellipses.best(lambda e: -e.level)
    assert 0.1 < ellipse.level < mp.log((1 + mp.sqrt(26)) / 5, 2)


def test_no_aliasing():
    result = ea.chebyshev_series("cos(8 acos(x))", UNIT, 9, digits=5)
    assert result.coefficients("chebyshev") == [0] * 8 + [1, 0]
    assert sorted(result.zero_bounds("chebyshev")) == [0, 2, 4, 6]
    assert primed("chebyshevt(64, x)", UNIT, 3) == [0] * 4
    assert ea.chebyshev_series(lambda x: 1 + mp.chebyt(64, x), UNIT, 1).coefficients("chebyshev") == [1, 0]


def test_symmetry_about_the_middle_gives_exact_zeros():
    result = ea.chebyshev_series("|x - 1/2|", (0, 1), 3)
    assert result.coefficients("chebyshev")[1::2] == [0, 0] and not result.zero_bounds("chebyshev")


def test_the_truncation_bound_and_the_true_error():
    smooth, kinked = ea.chebyshev_series("exp(x)", UNIT, 10), ea.chebyshev_series("|x|", UNIT, 10)
    with mp.workdps(40):
        assert_digits(smooth.error, 2 * sum(mp.besseli(k, 1) for k in range(11, 50)), 15)
        assert_digits(kinked.error, 2 / (11 * mp.pi), 15)
    assert all(result.error <= result.truncation_bound <= 1.01 * result.error for result in (smooth, kinked))
    assert ea.chebyshev_series("x^3", UNIT, 1).truncation_bound == 0.25
    assert ea.chebyshev_series("x^3", UNIT, 3).error == 0


@pytest.mark.parametrize(("f", "tolerance"), [("log(2 + x)", 1e-40), ("|x|", 0.05), ("x^9", 0.01), ("sin(30x)", 2)])
def test_a_tolerance_gives_the_least_degree(f, tolerance):
    result = ea.chebyshev_series(f, UNIT, tolerance=tolerance)
    assert result.truncation_bound <= tolerance < ea.chebyshev_series(f, UNIT, result.degree - 1).truncation_bound


def test_a_callable_is_estimated():
    result = ea.chebyshev_series(mp.cos, UNIT, 20, digits=30)
    assert result.status == "estimated" and "callable" in result.reason
    with mp.workdps(50):
        assert_digits(result.coefficients("chebyshev")[20], 2 * mp.besselj(20, 1), 30)


def test_the_rounding_of_the_nodes_is_not_taken_for_a_coefficient():
    for method in (ea.chebyshev_series, ea.modified_interpolation):
        assert method(lambda x: x * x, UNIT, 4).coefficients("chebyshev") == [0.5, 0, 0.5, 0, 0]


@pytest.mark.parametrize("method", CASES)
@pytest.mark.parametrize("seed", [1, 2])
def test_random_problems_agree_with_mpmath(method, seed):
    case = CASES[method](random.Random(f"{method} {seed}"))
    case.check(case.solve())


@pytest.mark.parametrize(
    ("f", "options", "error", "message"),
    [
        ("1/x", {"degree": 3}, ea.InvalidInput, "pole"),
        ("x", {}, ea.InvalidInput, "degree or a tolerance"),
        ("x", {"degree": 1, "digits": 5, "exact": True}, ea.InvalidInput, "not both"),
        ("|x|", {"tolerance": "1e-9"}, ea.LimitExceeded, "too slowly"),
        ("gamma(x + 2)", {"degree": 2, "exact": True}, ea.NoClosedForm, "no rule"),
        ("exp(x)", {"degree": 10_000, "digits": 500_000}, ea.LimitExceeded, "2\\^31"),
    ],
)
def test_refusals(f, options, error, message):
    with pytest.raises(error, match=message):
        ea.chebyshev_series(f, UNIT, **options)


def test_a_tiny_constant_that_is_short_to_write():
    odd = ea.chebyshev_series("cos(x) + exp(-2000) sin(x)", (-1, 1), 1, digits=10).coefficients("chebyshev")[1]
    assert abs(odd / (2 * mp.besselj(1, 1) * mp.exp(-2000)) - 1) < 1e-9


def test_a_polynomial_of_high_degree():
    terms = ea.chebyshev_series("x^3000 + x", (-1, 1), 2, exact=True, timeout=20).coefficients("chebyshev")
    assert [c * 2**3000 for c in terms] == [math.comb(3000, 1500), 2**3000, 2 * math.comb(3000, 1499)]


def test_a_tolerance_just_below_the_error():
    degrees = [ea.chebyshev_series("x^3", (-1, 1), tolerance=t).degree for t in ("1/4", "1/4 - 1e-30")]
    assert degrees == [1, 3]
