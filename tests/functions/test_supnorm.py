from fractions import Fraction

import mpmath as mp
import pytest
from support import assert_digits, published

import exactapprox as ea


@pytest.mark.parametrize("index", range(10))
def test_errors_of_published_library_kernels(index):
    kernel = published("libm_kernels.json")["kernels"][index]
    terms = zip(kernel["coefficients_hex"], kernel["monomials"], strict=True)
    p, f = kernel["fixed_part"] + "".join(f" + ({c})*x^{k}" for c, k in terms), kernel["function"]
    error = f"({p})/({f}) - 1" if kernel["error_measure"] == "relative" else f"{p} - ({f})"
    norm = ea.supnorm(error, kernel["interval"], digits=25)
    assert norm.status == "proved"
    assert norm.lower <= norm.value <= norm.upper
    assert_digits(norm.value, kernel["verified"]["sup_norm"], 15)


@pytest.mark.parametrize(
    ("f", "interval", "expected"),
    [
        # A limit at a 0/0 or at a singular end is the maximum.
        ("sin(x)/x", (-1, 2), lambda: 1),
        ("(sin(x) - x + x^3/6)/x^5", (-1, 1), lambda: mp.mpf(1) / 120),
        ("cos(x)/(x - pi/2)", (1, 2), lambda: 1),
        ("(x^2 - 2)/(x - sqrt(2))", (0, "sqrt(2)"), lambda: mp.sqrt(8)),
        ("(exp(x) - 2)/(x - log(2))", (0, "log(2)"), lambda: 2),
        ("sin(j0(x))/j0(x)", (2, 3), lambda: 1),
        ("(2^x - 1 - x log(2))/x^2", (-1, 0), lambda: mp.log(2) ** 2 / 2),
        ("1/x^2 - cot(x)/x - x^2", ("-1/4", "1/4"), lambda: mp.mpf(1) / 3),
        ("x gamma(x)", (0, 1), lambda: 1),
        ("zeta(x) - 1/(x - 1)", (0, 1), lambda: mp.euler),
        ("digamma(x) + 1/x", (0, "1/2"), lambda: mp.euler),
        ("Ei(x) - log|x|", ("-1/2", 0), lambda: mp.euler),
        ("Ci(x) - log(x)", (0, 1), lambda: mp.euler),
        ("besselj(1/2, x)/sqrt(x)", (0, 1), lambda: mp.sqrt(2 / mp.pi)),
        ("acos(x)/sqrt(1 - x^2)", (0, 1), lambda: mp.pi / 2),
        ("sin(sqrt(x))/sqrt(x)", (0, 2), lambda: 1),
        ("(1 + x)^(1/x)", (0, 1), lambda: +mp.e),
        ("cos(x)^(1/x^2)", ("0.01", 1), lambda: mp.cos(mp.mpf("0.01")) ** 10000),
        ("x k1(x)", (0, 1), lambda: 1),
        ("x y1(x)", (0, "1/16"), lambda: abs(mp.bessely(1, 0.0625)) / 16),
        ("k0(x) + log(x) - 1", (0, "1/16"), lambda: 1 + mp.euler - mp.log(2)),
        ("x^x", (0, "1/2"), lambda: 1),
        ("2 - |x - 1/3|^(1/50)", (0, 1), lambda: 2),
        ("1 + 1/log(x)", (0, "1/4"), lambda: 1),
        ("1 - exp(-1/x^2)", (-1, 1), lambda: 1),
        ("1 - 1/(1 + exp(1/x))", (0, 1), lambda: 1),
        ("1 - x/expm1(1/x) - 1/cosh(1/x)^2", (0, 1), lambda: 1),
        ("sin(cos(x) - x)/(cos(x) - x)", (0, 1), lambda: 1),
        ("2 - (cos(x) - x)/sin(cos(x) - x)", (0, 1), lambda: 1),
        ("lambertw(x - 1/e)", (0, 1), lambda: 1),
        ("1 - 1/(exp(1/x) - 1)", (0, 1), lambda: 1),
        ("atan(1/x)", (0, 1), lambda: mp.pi / 2),
        ("polylog(2, x)", (-1, 1), lambda: mp.pi**2 / 6),
        ("2 - ellipe(x)", (0, 1), lambda: 1),
        ("lambertw(x)", ("-1/e", 0), lambda: 1),
        ("sqrt(cos(x)) - 2", (0, "pi/2"), lambda: 2),
        # Inner peaks.
        ("x log(x)", (0, 1), lambda: 1 / mp.e),
        ("1 - x^4", (-1, 1), lambda: 1),
        ("min(sin(x), cos(x))", (0, 1), lambda: mp.sqrt(0.5)),
        ("min(x, cos(x))", (0, 1), lambda: mp.findroot(lambda x: mp.cos(x) - x, 0.7)),
        ("2 - |1 - sin(x^2)|", (0, 2), lambda: 2),
        ("exp(-(1e6 (x - 0.3))^2)", (-1, 1), lambda: 1),
        ("1/(1 + exp(1e6 x))", (-1, 1), lambda: 1),
        ("x^2 + 2 sech(1e6 x)", ("-1/3", 1), lambda: 2),
        # Steps, and a value that is taken at one point only.
        ("Piecewise((x, x < 1), (5, True))", (0, 1), lambda: 5),
        ("Piecewise((7, x == 1/3), (x, True))", (0, 1), lambda: 7),
        ("x + sign(1/2 - x)", (0, 1), lambda: 1.5),
        ("Piecewise((sin(x)/x, x >= 0), (0, True))", (-1, 0), lambda: 1),
        ("abs(max(0, (x - 3/2) (1 - sin(x^2))))", (0, 2), lambda: (1 - mp.sin(4)) / 2),
        # Special functions where Arb needs help.
        ("i0(x)", (0, 30), lambda: mp.besseli(0, 30)),
        ("k0(x) exp(x)", (1, 100), lambda: mp.besselk(0, 1) * mp.e),
        ("hyp2f1(1/3, 2/3, 1, x)", (0, "0.999"), lambda: mp.hyp2f1((1, 3), (2, 3), 1, mp.mpf("0.999"))),
        ("1/hyp2f1(1/3, 4/3, 2, x)", (-10, 0), lambda: 1 / mp.hyp2f1((1, 3), (4, 3), 2, -10)),
        ("polylog(-1, x)", (2, 3), lambda: 2),
        # Cancellation and scale.
        ("erf(x) - 1", (100, 101), lambda: mp.erfc(100)),
        ("exp(x) - 1 - x", (0, "1e-100"), lambda: mp.mpf("5e-201")),
        ("besselj(1, 999999999999999)", (0, 1), lambda: abs(mp.j1(999999999999999))),
    ],
)
def test_known_maxima(f, interval, expected):
    norm = ea.supnorm(f, interval, digits=30)
    assert norm.status == "proved"
    with mp.workdps(60):
        assert_digits(norm.value, expected(), 30)


@pytest.mark.parametrize(
    ("f", "interval"),
    [("(x+1)^2 - (x^2+2x+1)", ("0.1", 1)), ("|x| - x", (0, "pi")), ("sin(acos x) - sqrt(1-x^2)", (-1, 1))],
)
def test_an_identity_has_norm_zero(f, interval):
    assert ea.supnorm(f, interval).upper == 0


def test_a_stretch_of_zeros_says_nothing_of_the_rest():
    """The kink cannot be located, since its guard also touches zero at a point with no closed form."""
    f = "max(0, (x - 3/2) (2 - 2sin(x^2)))"
    with mp.workdps(30):
        at_end = 1 - mp.sin(4)
    assert_digits(ea.supnorm(f"abs({f})", (0, 2)).value, at_end, 15)


@pytest.mark.parametrize("f", ["(1 - sinh²(ln(1+√2)))²", "sin(x)^2 + cos(x)^2 - 1"])
def test_a_hidden_zero_is_zero_with_a_bound(f):
    norm = ea.supnorm(f, (0, 1), digits=20)
    assert norm.value == norm.lower == 0
    assert norm.upper < mp.mpf("1e-100")


def test_cancellation_at_few_digits():
    assert ea.tables.from_result(ea.supnorm("ln(1 + 1e-10)", (0, 1), digits=2))["value"] == "1.0e-10"


def test_a_callable_is_estimated():
    norm = ea.supnorm(lambda x: x * mp.exp(-x), (Fraction(1, 3), 4), digits=30)
    assert (norm.status, "callable" in norm.reason) == ("estimated", True)
    with mp.workdps(40):
        assert_digits(norm.value, 1 / mp.e, 30)


@pytest.mark.parametrize(
    ("f", "message"),
    [
        ("1/(x - 0.3)", "pole.* at x = 0.3$"),
        ("tan(2x)", "pole.* at x = -0.785398"),
        ("1/(x - cos(x))", "pole.* at x = 0.739085"),
        ("log(x^2)", "infinite, at x = 0"),
        ("gamma(x)", "pole.* at x = -1"),
        ("1/sin(1e9 x)", "pole"),
        ("sqrt(x)^2", "sqrt is not real for x between -1 and 0"),
        ("0*log(x)", "log is not real"),
        ("sqrt((x - 0.3)^2 - 1e-60)", "not real for x between 0.3 and 0.3"),
        ("x^(1/3)", "cbrt"),
        ("asin(2x)", "not real for x between -1 and -0.5"),
        ("sin(1/x)", "no limit at x = 0"),
        ("1/(sin(x)^2 + cos(x)^2 - 1)", "division by zero"),
        ("Piecewise((x, x > 0))", "not defined for x between -1 and 0"),
        ("Piecewise((log(x - 1), x >= 1), (0, True))", "infinite.* at x = 1"),
        ("ellipk(x)", "near x = 1"),
    ],
)
def test_a_function_that_is_not_real_and_bounded_is_refused_with_the_place(f, message):
    with pytest.raises(ea.InvalidInput, match=message):
        ea.supnorm(f, (-1, 1))


def test_a_huge_constant_is_not_given_to_sympy_to_simplify():
    with pytest.raises(ea.NotConverged, match="cannot be told from zero"):
        ea.supnorm("x/(exp(10^10)/(1 + exp(10^10)) - 1)", (0, 1))
