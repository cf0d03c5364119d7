import mpmath as mp
import pytest
import sympy
from support import assert_digits, published

import exactapprox as ea

UNIT = (-1, 1)


def assert_all(values, expected, digits):
    assert len(values) == len(expected)
    for value, truth in zip(values, expected, strict=True):
        assert_digits(value, truth, digits)


def test_frasers_first_example():
    r = ea.minimax("1/(1+x)", (0, 1), 2, digits=60)
    with mp.workdps(80):
        root = mp.sqrt(2)
        assert_all(r.coefficients(), [3 * root - 3.25, 2 - 2 * root, 6 - 4 * root], 60)
        assert_all([r.error, *r.points], [4.25 - 3 * root, 0, (root - 1) / 2, root / 2, 1], 60)


def test_the_cycles_of_frasers_first_table():
    first, second, *_, last = ea.minimax("1/(1+x)", (0, 1), 2, digits=30, start=[0, "3/10", "3/5", 1]).cycles
    with mp.workdps(40):
        assert_all([*first.coefficients, first.level], [mp.mpf(n) / 1456 for n in (1447, -1210, 500, 9)], 30)
        assert_digits(last.level, 4.25 - 3 * mp.sqrt(2), 30)
    assert_all(first.errors, ["-0.00618132", "0.00801344", "-0.00791009", "0.00618132"], 6)
    assert second.points == first.extrema
    assert_digits(second.level, "0.00735427", 6)


def test_the_exponential_at_degrees_0_and_1():
    constant, line = (ea.minimax("e^x", (0, 1), n, digits=40) for n in (0, 1))
    with mp.workdps(60):
        slope = mp.e - 1
        assert_all(constant.coefficients(), [(1 + mp.e) / 2], 40)
        assert_all(
            [*line.coefficients(), line.points[1]], [(mp.e - slope * mp.log(slope)) / 2, slope, mp.log(slope)], 40
        )


@pytest.mark.parametrize("n", [0, 1, 4, 9, 22])
def test_a_power_one_above_the_degree(n):
    x = sympy.Symbol("x")
    expected = sympy.Poly(x ** (n + 1) + x ** (n + 2) - sympy.chebyshevt(n + 1, x) / 2**n, x).all_coeffs()[:1:-1]
    r = ea.minimax(f"x^{n + 1}", UNIT, n, digits=40)
    assert r.coefficients() == [mp.mpf(c) for c in expected]
    assert (r.error, r.zero_bounds(), len(r.points)) == (mp.mpf(2) ** -n, {}, n + 2)


@pytest.mark.parametrize(
    ("f", "interval", "degree", "options", "error"),
    [
        ("ln x", (1, 2), 16, {"relative": True}, "7.8697183041e-14"),
        ("(e^x - 1)/x", ("-1/512", "1/512"), 2, {"weight": "|x|"}, "1.0402976837e-13"),
        ("(e^x - 1)/x", ("-1/512", "1/512"), 2, {"weight": "x"}, "1.0402976837e-13"),
        ("sqrt|x - 1/10|", UNIT, 5, {}, "0.16927491988"),
        ("exp(x)", (0, 1), 10, {}, "1.980667059894e-14"),
        ("exp(x)", UNIT, 30, {}, "1.141765391545e-43"),
        ("log(1+x)", (0, 1), 20, {}, "8.204302420522e-18"),
        ("log(1+x)", (0, 1), 60, {}, "6.754946972169e-49"),
        ("log(1+x)", (0, 1), 150, {}, "3.440327559872e-118"),
        ("atan(x)", (0, 1), 24, {}, "8.549177150254e-19"),
        ("erf(x)", (0, 2), 21, {}, "1.604011516161e-16"),
        ("sin(exp(x))", UNIT, 16, {}, "2.352178601114e-10"),
        ("1/(1+25x²)", (0, 1), 40, {}, "2.409590860257e-12"),
        ("tanh(x)", (0, 3), 18, {}, "1.876673515325e-09"),
    ],
)
def test_known_errors(f, interval, degree, options, error):
    r = ea.minimax(f, interval, degree, digits=30, **options)
    assert r.status == "proved"
    assert_digits(r.error, error, len(error.split("e")[0].lstrip("0.").replace(".", "")))


@pytest.mark.parametrize("index", range(10))
def test_the_errors_of_pachon_and_trefethen(index):
    case = published("published_minimax.json")["polynomial_errors"]["cases"][index]
    r = ea.minimax(case["function"], case["interval"], case["degree"], digits=25)
    assert r.status == "proved"
    assert_digits(r.error, case["verified"]["recomputed"], 17)


def test_the_published_coefficients_for_abs():
    case = published("published_minimax.json")["abs_degree_11_coefficients"]
    coefficients = ea.minimax("|x|", UNIT, 11, digits=20).coefficients()
    assert_all(coefficients[::2], [row["recomputed"] for row in case["verified"]], 16)
    assert coefficients[1::2] == [0] * 6


def test_under_relative_error_p_vanishes_with_f():
    r = ea.minimax("ln x", (1, 2), 16, relative=True, digits=20)
    assert r(1) == 0
    assert r.error_bound == mp.inf and "infinite" in r.notes[0]
    shifted = ea.minimax("ln(1+x)", (0, 1), 16, relative=True, digits=20)
    assert (shifted.error, shifted.coefficients()[0]) == (r.error, 0)
    assert shifted.error <= shifted.error_bound < 1.0001 * shifted.error


def test_a_kink():
    r = ea.minimax("|x - 1/2|", UNIT, 2, digits=30)
    assert_all([*r.coefficients(), r.error], ["0.36", "-0.68", "0.64", "0.18"], 30)


@pytest.mark.parametrize("f", ["chebyshevt(40, x)", "cos(40 arccos x)"])
def test_more_alternations_than_needed(f):
    r = ea.minimax(f, UNIT, 20, digits=20)
    assert (r.coefficients(), r.error, len(r.points)) == ([0] * 21, 1, 22)
    assert all(bound < 1e-100 for bound in r.zero_bounds().values())


@pytest.mark.parametrize(
    ("f", "coefficients"),
    [("0", [0] * 6), ("(x - 1)^3", [-1, 3, -3, 1, 0, 0]), ("|x + 2|", [2, 1, 0, 0, 0, 0])],
)
def test_a_function_in_the_space(f, coefficients):
    r = ea.minimax(f, UNIT, 5)
    assert (r.coefficients(), r.error, r.error_bound, r.points, r.zero_bounds()) == (coefficients, 0, 0, [], {})


@pytest.mark.parametrize("f", ["sin(x)^2 + cos(x)^2 + x", "(x^2 - 1)/(x - 1)", "1 + 2sin(asin(x/2))"])
def test_a_polynomial_in_disguise(f):
    r = ea.minimax(f, (0, 2), 3)
    assert (r.coefficients(), r.error, r.status) == ([1, 1, 0, 0], 0, "proved")
    assert r.error_bound < 1e-100


def test_many_wiggles_equioscillate():
    r = ea.minimax("sin²x + sin(x²)", (0, 15), 110, digits=120)
    with mp.workdps(150):
        descending = r.coefficients()[::-1]
        errors = [mp.polyval(descending, x) - mp.sin(x) ** 2 - mp.sin(x**2) for x in r.points]
        assert len(errors) == 112
        assert all(
            abs(a + b) < 1e-25 and abs(abs(a) - r.error) < 1e-25 for a, b in zip(errors, errors[1:], strict=False)
        )


def test_a_near_tie_among_peaks_is_decided():
    for sign in (1, -1):
        few, many = (ea.minimax(f"sin(x) + {sign}e-30 x^4", UNIT, 1, digits=n).points for n in (10, 60))
        assert_all(few, many, 10)


def test_a_value_of_the_weight_at_one_point_counts_beside_a_removable_singularity():
    weight = "Piecewise((100, x == 0), (1, True))"
    assert (
        ea.minimax("sin(x)/x", (0, 1), 1, weight=weight).error == ea.minimax("sinc(x)", (0, 1), 1, weight=weight).error
    )


def test_far_outside_the_interval_a_hidden_zero_does_not_swamp_the_value():
    assert_digits(ea.minimax("|x - 1|", (0, 2), 3, digits=10)("1e300"), "1e600", 10)


def test_on_a_far_interval_hidden_zeros_do_not_swamp_the_low_powers():
    r = ea.minimax("x + cos(12 acos(x - 1e100))", ("1e100 - 1", "1e100 + 1"), 8, digits=5)
    assert r.coefficients()[1] == 1


def test_a_tiny_term_is_not_mistaken_for_zero():
    odd_part = ea.minimax("cos(x) + 1e-200 sin(x)", UNIT, 4, digits=10).coefficients()[1::2]
    assert all(1e-202 < abs(c) < 1e-199 for c in odd_part)


@pytest.mark.parametrize("power", [100, -100])
def test_scale_changes_no_digit(power):
    plain, scaled = (ea.tables.from_result(ea.minimax(f"1e{k} exp(x)", UNIT, 6, digits=30)) for k in (0, power))
    assert scaled["points"] == plain["points"]
    with mp.workdps(40):
        assert_all(scaled["coefficients"], [mp.mpf(c) * mp.mpf(10) ** power for c in plain["coefficients"]], 35)
