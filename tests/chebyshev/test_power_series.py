from fractions import Fraction

import mpmath as mp
import pytest
import sympy
from support import assert_digits

import exactapprox as ea

UNIT = (-1, 1)


def primed(*arguments, **options):
    return ea.chebyshev_from_power_series(*arguments, **options).coefficients("chebyshev", primed=True)


@pytest.mark.parametrize("series", ["cosh(x)", "x^(2k)/factorial(2k)", lambda k: (1 - k % 2) / mp.factorial(k)])
def test_frasers_example_3(series):
    found = primed(series, UNIT, 4, digits=14)
    for value, expected in zip(found[::2], ["2.5321317555040", "0.27149533953408", "0.0054742404420937"], strict=True):
        assert_digits(value, expected, 14)
    assert found[1::2] == [0, 0]


@pytest.mark.parametrize("acceleration", ["auto", "euler", "wynn"])
def test_slow_series_are_accelerated(acceleration):
    atan = primed("(-1)^k x^(2k+1)/(2k+1)", UNIT, 7, digits=30, acceleration=acceleration)
    log = ea.chebyshev_from_power_series("ln(1+x)", (0, 1), 6, digits=30, acceleration=acceleration)
    assert log.status == "proved" and log.acceleration != "none"
    with mp.workdps(50):
        assert_digits(atan[7], -2 * (mp.sqrt(2) - 1) ** 7 / 7, 30)
        assert_digits(log.coefficients("chebyshev")[6], -2 * (2 * mp.sqrt(2) - 3) ** 6 / 6, 30)


def test_terms_of_one_sign_and_a_late_start():
    with mp.workdps(40):
        assert_digits(primed("x^k/k^2", UNIT, 1, start=1)[1], mp.pi - 2, 15)
        late = mp.fsum(2 * mp.binomial(2 * k, k) / 4**k / mp.factorial(k) for k in range(90, 130))
        assert_digits(primed("x^k/factorial(k)", (0, 1), 0, start=90)[0], late, 15)
        assert_digits(primed("1 + x^90", (0, 1), 0)[0], 2 + 2 * mp.binomial(180, 90) / 4**90, 15)
        assert_digits(primed("(-x)^k/factorial(k)", (99, 100), 2)[2], 2 * mp.exp(-99.5) * mp.besseli(2, 0.5), 15)


def test_a_general_term_is_only_estimated():
    result = ea.chebyshev_from_power_series("1/factorial(n)", UNIT, 2)
    assert result.status == "estimated" and "no bound" in result.reason


@pytest.mark.parametrize("shifted", [False, True])
def test_the_matrices_do_the_rearrangement(shifted):
    powers = [Fraction(k * k - 3, k + 1) for k in range(7)]
    scaled = sympy.Matrix([2 * c / 2 ** (2 * n if shifted else n) for n, c in enumerate(powers)])
    assert list(ea.rearrangement_matrix(7, shifted=shifted) * scaled) == primed(powers, (0, 1) if shifted else UNIT)
    assert list(ea.rearrangement_matrix(6)[1, :]) == [0, 1, 0, 3, 0, 10]


@pytest.mark.parametrize(
    ("series", "interval", "options", "error", "message"),
    [
        ("ln(1+x)", (0, 3), {}, ea.InvalidInput, "diverges"),
        ("x^k", (0, 1), {}, ea.NotConverged, "too slowly"),
        ("atan(x)", UNIT, {"acceleration": "none"}, ea.NotConverged, "too slowly"),
        ("|x - 1/2|", UNIT, {}, ea.InvalidInput, "does not sum to the function"),
        ("sqrt(x)", (0, 1), {}, ea.InvalidInput, "no power series"),
        ("x^k/k", (0, 1), {}, ea.InvalidInput, "no value at k = 0"),
        ("x^(k^2)", (0, 1), {}, ea.InvalidInput, "must have the form"),
        (lambda k: 1 / (k + 1), (0, 1), {}, ea.InvalidInput, "float"),
        ("exp(x)", UNIT, {"exact": True}, ea.NoClosedForm, "chebyshev_closed_form"),
    ],
)
def test_refusals(series, interval, options, error, message):
    with pytest.raises(error, match=message):
        primed(series, interval, 3, **options)


def test_economization_keeps_within_its_tolerance():
    taylor = [Fraction(1, int(mp.factorial(k))) for k in range(13)]
    result, x = ea.economize(taylor, (0, 1), tolerance="1e-8"), sympy.Symbol("x")
    assert result.status == "exact" and result.degree == 7
    # Every term left out is positive, so the change is largest at the right end.
    assert result.added_error == sum(taylor) - result(1) <= sympy.Rational(1, 10**8)
    assert ea.economize(taylor, (0, 1), 6).added_error > 1e-8
    assert ea.economize(x**3, UNIT, tolerance="1/4").coefficients() == [0, sympy.Rational(3, 4)]
    assert_digits(ea.economize("pi x^3", UNIT, 2, digits=10).added_error, "0.7853981634", 10)
    assert ea.economize(ea.minimax("exp(x)", UNIT, 6, digits=12), UNIT, 3).digits == 12
    with pytest.raises(ea.InvalidInput, match="only a polynomial"):
        ea.economize("exp(x)", UNIT, 3)
