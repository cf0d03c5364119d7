from fractions import Fraction

import mpmath as mp
import pytest
import sympy
from flint import arb, arb_poly
from support import assert_digits, published

import exactapprox as ea
from exactapprox.arithmetic.precision import working_precision
from exactapprox.methods.rational.curve import is_positive


def value(result, x):
    top, bottom = result.numerator, result.denominator
    if mp.isinf(x):
        return top[-1] / bottom[-1] if len(top) == len(bottom) else mp.mpf(0)
    return mp.polyval(top[::-1], x) / mp.polyval(bottom[::-1], x)


def assert_equioscillates(result, error, count, grid):
    """By Chebyshev's theorem this makes the result the best, to 12 digits."""
    with mp.workdps(result.digits + 10):
        peaks = [error(x, value(result, x)) for x in result.points]
        assert len(peaks) >= count and all(a * b < 0 for a, b in zip(peaks, peaks[1:], strict=False))
        assert all(abs(abs(peak) / result.error - 1) < 1e-12 for peak in peaks)
        assert max(abs(error(x, value(result, x))) for x in map(mp.mpf, grid)) <= result.error_bound * (1 + 1e-12)


@pytest.mark.parametrize(
    "f, interval, type, error",
    [
        ("sqrt(x)", (0, 1), (1, 1), "4.3689012692e-2"),
        ("log(x)", ("1/2", 1), (6, 5), "5.55605504e-16"),
        ("x^3", (-1, 1), (0, 2), "1.000000000e0"),
    ],
)
def test_known_errors(f, interval, type, error):
    result = ea.rational_minimax(f, interval, type, digits=20)
    assert result.status == "proved"
    assert_digits(result.error, error, error.index("e") - 1)


def test_an_odd_function_with_a_constant_numerator_gets_zero():
    result = ea.rational_minimax("x^3", (-1, 1), (0, 2))
    assert (result.numerator, result.denominator, result.defect, result.points) == ([0], [1], 2, [-1, 1])


@pytest.mark.parametrize("type, defect", [((0, 2), 0), ((1, 2), 0), ((0, 3), 0), ((1, 3), 1)])
def test_an_even_function_has_one_answer_in_a_block(type, defect):
    result = ea.rational_minimax("cos(x)", (-1, 1), type, digits=11)
    numbers = [mp.nstr(c, 11) for c in (*result.numerator, *result.denominator, result.error)]
    assert numbers == ["1.0289282273", "1.0", "0.0", "0.80757736517", "0.028928227277"]
    assert (result.status, result.defect) == ("proved", defect)


def test_published_errors_for_exp_on_the_negative_axis():
    cases = [case for group in published("published_minimax.json")["rational_errors"] for case in group["cases"]]
    errors = {n: ea.rational_minimax("exp(x)", ("-oo", 0), (n, n), digits=25).error for n in range(2, 17, 2)}
    for case in cases:
        figures = case["error"].lstrip("+").partition("e")[0].replace(".", "")
        assert_digits(errors[case["type"][0]], case["error"], len(figures))


def test_abs_at_type_20_20_equals_sqrt_at_10_10():
    result = ea.rational_minimax("|x|", (-1, 1), (20, 20), digits=30)
    assert (
        result.status == "proved" and result.error == ea.rational_minimax("sqrt(x)", (0, 1), (10, 10), digits=30).error
    )
    assert_equioscillates(result, lambda x, r: r - abs(x), 42, [0.93**k for k in range(200)])


LINEAR = [k / 101 for k in range(1, 102)]


@pytest.mark.parametrize(
    "f, interval, type, options, error, count, grid",
    [
        ("sin(x)", (-1, 1), (4, 4), {}, lambda x, r: r - mp.sin(x), 10, LINEAR),
        ("tan(x)", (0, 1), (3, 2), {"relative": True}, lambda x, r: r / mp.tan(x) - 1, 0, LINEAR),
        ("gamma(x + 2)", (0, 1), (3, 4), {"relative": True}, lambda x, r: r / mp.gamma(x + 2) - 1, 9, LINEAR),
        ("exp(x)", (0, 1), (2, 2), {"weight": "x"}, lambda x, r: x * (r - mp.exp(x)), 6, LINEAR),
        ("|x - 1/3|", (0, 1), (5, 4), {}, lambda x, r: r - abs(x - mp.mpf(1) / 3), 11, LINEAR),
        ("acos(x)", (0, 1), (4, 4), {}, lambda x, r: r - mp.acos(x), 10, LINEAR),
        ("erf(x)", (0, "oo"), (4, 4), {}, lambda x, r: r - mp.erf(x), 10, [1.2**k for k in range(-40, 40)]),
        ("exp(-x)", (1, mp.inf), (1, 4), {}, lambda x, r: r - mp.exp(-x), 7, [1.1**k for k in range(80)]),
        ("1e-100*exp(x)", (0, 1), (2, 3), {}, lambda x, r: r - mp.exp(x) / mp.mpf(10) ** 100, 7, LINEAR),
        (
            "atan(tanh(x))*sin(3x)",
            (-3, 4),
            (4, 6),
            {},
            lambda x, r: r - mp.atan(mp.tanh(x)) * mp.sin(3 * x),
            12,
            LINEAR,
        ),
    ],
)
def test_the_error_equioscillates(f, interval, type, options, error, count, grid):
    result = ea.rational_minimax(f, interval, type, digits=50, **options)
    assert result.status == "proved"
    if count:
        assert_equioscillates(result, error, count, grid)
    else:  # 0/0 at the origin, where the numerator vanishes exactly
        assert result.numerator[0] == 0 and len(result.points) == sum(type) + 1
        assert max(abs(error(mp.mpf(x), value(result, x))) for x in grid) == pytest.approx(result.error, rel=1e-6)


def test_differential_correction_alone_finds_the_best(monkeypatch):
    from exactapprox.methods.rational.start import Starts

    expected = ea.rational_minimax("exp(x)*sin(3x)", (-1, 1), (2, 3), digits=20)
    monkeypatch.setattr(Starts, "_without_correction", lambda *_: None)
    assert ea.rational_minimax("exp(x)*sin(3x)", (-1, 1), (2, 3), digits=20).numerator == expected.numerator


def test_degrees_that_cannot_help_at_infinity_are_given_up():
    assert ea.rational_minimax("atan(x)", (1, "oo"), (2, 5)).type == (2, 2)
    assert ea.rational_minimax("exp(-x)", (0, "oo"), (5, 2)).type == (2, 2)
    growing = [ea.rational_minimax("sqrt(1 + x^2)", (0, "oo"), (3, n), relative=True) for n in (2, 4)]
    assert growing[0].numerator == growing[1].numerator and growing[1].type == (3, 2)


@pytest.mark.parametrize(
    "f, interval, type, error, defect",
    [("cos(x - 1)", (0, 2), (1, 3), "0.028928227277", 1), ("chebyshevt(10, x)", (-1, 1), (3, 3), "1", 3)],
)
def test_a_degeneracy_without_symmetry_proves_the_error_alone(f, interval, type, error, defect):
    result = ea.rational_minimax(f, interval, type, digits=11)
    assert (result.status, result.error_status, result.defect) == ("estimated", "proved", defect)
    assert "the error is proved" in result.reason
    assert_digits(result.error, error, 11)


def test_a_rational_function_is_its_own_approximation():
    result = ea.rational_minimax("(x^2 - 1)/((x - 1)(x^2 + 4))", (2, "oo"), (3, 3))
    assert (result.numerator, result.denominator) == ([0.25, 0.25], [1, 0, 0.25])
    assert (result.error, result.error_bound, result.points) == (0, 0, [])
    assert ea.rational_minimax("pi/x", (1, 2), (1, 1), digits=5).denominator == [0, 1]


def test_type_n_0_is_the_polynomial_minimax():
    rational, polynomial = (
        ea.rational_minimax("atan(x)", (0, 2), (5, 0), digits=30),
        ea.minimax("atan(x)", (0, 2), 5, digits=30),
    )
    assert (rational.numerator, rational.error, rational.points) == (
        polynomial.coefficients(),
        polynomial.error,
        polynomial.points,
    )


def test_values_are_right_on_a_far_off_interval():
    near, far = (ea.rational_minimax(f"exp(x - {a})", (a, a + 1), (3, 3), digits=20) for a in (0, 10**30))
    assert (far.error, far(10**30 + Fraction(1, 3))) == (near.error, near("1/3"))


def test_poles_zeros_and_partial_fractions():
    result = ea.rational_minimax("exp(x)", ("-oo", 0), (5, 5), digits=30)
    polynomial, terms = result.partial_fractions()
    assert [pole for pole, _, _ in terms] == result.poles() and sum(isinstance(z, mp.mpf) for z in result.poles()) == 1
    with mp.workdps(40):
        assert_digits(abs(polynomial[0]), result.error, 30)
        assert_digits((polynomial[0] + sum(c / (-1 - pole) for pole, _, c in terms)).real, result(-1), 27)
        expected = mp.polyroots(result.numerator[::-1], 200, extraprec=200)
        assert len(result.zeros()) == 5
        assert all(min(abs(zero / other - 1) for zero in result.zeros()) < 1e-27 for other in expected)


def test_a_callable_is_estimated():
    result, text = (
        ea.rational_minimax(mp.exp, (0, 1), (2, 2), digits=20),
        ea.rational_minimax("exp(x)", (0, 1), (2, 2), digits=20),
    )
    assert (result.status, result.error_status, result.numerator) == ("estimated", "estimated", text.numerator)


def test_sympy_in_and_out():
    t = sympy.Symbol("t")
    result = ea.rational_minimax(sympy.exp(-t), sympy.Interval(0, sympy.oo), (1, 1), digits=20)
    assert abs(result.to_sympy().subs(t, 2) - result(2)) < 1e-15 and result.interval == (0, mp.inf)
    assert r"\dfrac" in result._repr_latex_()


def test_positivity_is_not_claimed_across_a_narrow_dip():
    with working_precision(200):
        square = arb_poly([-arb(1) / 3, 1]) ** 2
        assert is_positive(square + arb(2) ** -80, arb(0), arb(1))
        assert not is_positive(square - arb(2) ** -80, arb(0), arb(1))


@pytest.mark.parametrize(
    "arguments, options, message",
    [
        (("exp(x)", (0, 1), 3), {}, "pair of degrees"),
        (("exp(x)", (0, 1), (-1, 2)), {}, "at least 0"),
        (("exp(x)", (0, 1), (1000, 2)), {}, "limit"),
        (("exp(-x^2)", ("-oo", "oo"), (2, 2)), {}, "must be finite"),
        (("exp(x)", ("oo", 0), (2, 2)), {}, "empty"),
        (("exp(x)", (0, "oo"), (2, 2)), {}, "near infinity"),
        (("sin(x)", (0, "oo"), (2, 2)), {}, "no limit at infinity"),
        (("1/x", (-1, 1), (2, 2)), {}, "pole"),
        (("sqrt(x)", (0, 1), (2, 2)), {"relative": True}, "no one is best"),
        (("1/sqrt(x)", (1, "oo"), (2, 2)), {"relative": True}, "out to infinity"),
        (("|x|", (-1, 1), (160, 160)), {"timeout": 0.05}, "timeout"),
    ],
)
def test_refusals_name_the_cause(arguments, options, message):
    with pytest.raises(ea.ExactApproxError, match=message):
        ea.rational_minimax(*arguments, **options)


def test_relative_error_across_thirteen_decades_finds_a_start():
    result = ea.rational_minimax("exp(x)", (0, 30), (3, 5), relative=True, digits=40)
    assert result.status == "proved"
    assert_equioscillates(result, lambda x, r: r / mp.exp(x) - 1, 10, [k / 10 for k in range(301)])


def test_the_logistic_function_on_a_half_line():
    result = ea.rational_minimax("1/(1 + exp(x))", (0, "oo"), (4, 4), digits=30)
    assert_equioscillates(result, lambda x, r: r - 1 / (1 + mp.exp(x)), 10, [1.05**k - 1 for k in range(200)])
