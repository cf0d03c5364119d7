import mpmath as mp
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from support import assert_digits
from sympy import Rational

import exactapprox as ea

UNIT = (-1, 1)
FRESNEL = "2x u'' + (3 - 2ix) u' - i u = 0"
x = sympy.Symbol("x")


def assert_same_series(equation, conditions, f, interval, degree=12, digits=25):
    found = ea.chebyshev_from_ode(equation, interval, degree, conditions=conditions, digits=digits)
    expected = ea.chebyshev_series(f, interval, degree, digits=digits + 5).coefficients("chebyshev")
    assert found.status == "estimated"
    for value, wanted in zip(found.coefficients("chebyshev"), expected, strict=True):
        assert_digits(value, wanted, digits)


def test_frasers_example_6():
    u = ea.chebyshev_from_ode(FRESNEL, UNIT, 4, conditions="u(0) = sqrt(2/pi), regular at 0", digits=14)
    expected = [
        "1.5186984519450",
        "0.25208565276564j",
        "-0.038086726197496",
        "-0.0045638450840109j",
        "0.00044600768342442",
    ]
    for value, wanted in zip(u.coefficients("chebyshev", primed=True), expected, strict=True):
        assert_digits(value.imag if "j" in wanted else value.real, wanted.rstrip("j"), 13)
        assert (value.real if "j" in wanted else value.imag) == 0


def test_the_recurrence_shown_holds_for_the_true_coefficients():
    relation = ea.chebyshev_from_ode("y'' + x y' = exp(x)", (0, 3), 0, conditions="y(0) = 0, y(3) = 1").recurrence
    a = ea.chebyshev_from_ode("y'' + x y' = exp(x)", (0, 3), 12, conditions="y(0) = 0, y(3) = 1", digits=30)
    series = {"a": a, "f": ea.chebyshev_series("exp(x)", (0, 3), 12, digits=30)}
    (k,) = relation.lhs.atoms(sympy.Symbol) - {sympy.Symbol("a")}
    for index in (2, 3, 8):
        gap = (relation.lhs - relation.rhs).subs(k, index)
        values = {
            term: series[str(term.base)].coefficients("chebyshev", primed=True)[abs(term.indices[0])]
            for term in gap.atoms(sympy.Indexed)
        }
        with mp.workdps(40):
            assert abs(gap.subs(values)) < 1e-24


@settings(max_examples=3)
@given(st.integers(-6, 0), st.integers(1, 6))
def test_exp_airy_and_bessel_agree_with_their_series(lo, hi):
    assert_same_series("y' = y", "y(0) = 1", "exp(x)", (lo, hi))
    assert_same_series("y'' = x y", ["y(0) = airyai(0)", "y'(0) = airyaiprime(0)"], "airyai(x)", (lo, hi))
    assert_same_series("y'' + y'/x + y = 0", "y(0) = 1", "j0(x)", (lo, hi))


@pytest.mark.parametrize(
    ("equation", "conditions", "f", "interval"),
    [
        ("x^2y'' + xy' + (x^2 - 4)y = 0", "y''(0) = 1/4", "besselj(2, x)", (0, 8)),
        ("x y'' + y' + x y = 0", "y(0) = 1, y'(0) = 0", "j0(x)", (-1, 2)),
        ("x y' + y = cos(x)", (), "sin(x)/x", (-1, 2)),
        ("y' = 1/(1 + x^2)", "y(0) = 0", "atan(x)", (0, 1)),
        ("y'''' = y", "y(0) = y'(0) = y''(0) = 1, y(1) + y'(1) = 2e", "exp(x)", (0, 1)),
        ("y'' + y = 0", "y(-1) = y(1) = 1", "cos(x)/cos(1)", UNIT),
        ("(1 - t^2) w'' - 2t w' + 12 w = 0", "w(1) = 1", "(5x^3 - 3x)/2", UNIT),
        ("y' = 60y", "y(-1) = 1", "exp(60(x + 1))", UNIT),
        ("(x + 1.05) y' = x y", "y(0) = 1", "exp(x) (1 + x/1.05)^(-1.05)", UNIT),
        ("y' = y", "y(1e30) = 1e-100", "1e-100 exp(x - 1e30)", ("1e30", "1e30 + 1e-9")),
    ],
)
def test_singular_points_right_sides_and_boundary_conditions(equation, conditions, f, interval):
    assert_same_series(equation, conditions, f, interval, 8, 15)


def test_an_irregular_singular_end():
    y = ea.chebyshev_from_ode("x^2 y' + y = x", (0, 1), conditions="y(0) = 0", tolerance="1e-14", digits=20)
    assert abs(y(1) - mp.e * mp.e1(1)) < 1e-14


def test_sympy_input_and_a_complex_right_side():
    y = sympy.Function("y")
    equation = sympy.Eq(y(x).diff(x, 2) + y(x), 2 * sympy.I * sympy.exp(sympy.I * x))
    found = ea.chebyshev_from_ode(equation, UNIT, conditions={y(0): 0, y(x).diff(x).subs(x, 0): 1})
    assert abs(found("1/2") - mp.expj(0.5) / 2) < 1e-15 and abs(found.imag(1) - mp.sin(1)) < 1e-15


@pytest.mark.parametrize(
    ("equation", "conditions", "message"),
    [
        ("y'' + y = 0", "y(0) = 0", "too few conditions"),
        ("y'' + y = 0", "y(0) = 0, y(pi) = 0", "too few conditions"),
        ("y'' = 0", "y'(0) = y'(1) = 1", "too few conditions"),
        ("x y'' + y' + x y = 0", (), "too few conditions"),
        ("y'' + y = 0", "y(0) = 0, y(pi) = 1", "contradictory"),
        ("y' = y", "y(0) = 1, y(1) = 3", "contradictory"),
        ("y' = y^2", "y(0) = 1", "linear"),
        ("y' = sin(x) y", "y(0) = 1", "rational"),
        ("y' = a x y", "y(0) = 1", "one variable"),
        ("y = x", (), "primes"),
        ("y' = y", "y(9) = 1", "outside the interval"),
        ("y' = y", "y(0)", "has no ="),
        ("y' = y", "y(0 = 1", "brackets"),
        ("y' = y", "z(0) = 1", "must fix values of y"),
        ("y' = y(x - 1)", "y(0) = 1", "one variable"),
    ],
)
@pytest.mark.parametrize("method", [ea.chebyshev_from_ode, ea.tau_method])
def test_bad_problems_are_named(method, equation, conditions, message):
    with pytest.raises(ea.InvalidInput, match=message):
        method(equation, (0, "pi"), 6, conditions=conditions)


def test_a_condition_that_no_smooth_solution_meets():
    with pytest.raises(ea.InvalidInput, match="smooth at the singular point"):
        ea.chebyshev_from_ode("x y'' + y' + x y = 0", (0, 1), conditions="y(0) = 1, y'(0) = 1")


def test_the_tau_method_is_exact():
    y = ea.tau_method("y' = y", (0, 1), 4, conditions="y(0) = 1")
    assert y.coefficients() == [Rational(c, 1825) for c in (1825, 1824, 928, 256, 128)]
    assert (y.status, y.taus) == ("exact", {4: Rational(-1, 1825)})
    rounded = ea.tau_method("y' = y", (0, 1), 4, conditions="y(0) = pi", digits=12)
    assert rounded.status == "proved"
    assert_digits(rounded.taus[4], -mp.pi / 1825, 12)


def test_the_tau_method_with_complex_coefficients():
    solution = ea.tau_method(FRESNEL, UNIT, 5, conditions="u(0) = sqrt(2/pi)", exact=True)
    u, i = solution.to_sympy(), sympy.I
    added = sum(tau * sympy.chebyshevt(k, x) for k, tau in solution.taus.items())
    assert sympy.expand(2 * x * u.diff(x, 2) + (3 - 2 * i * x) * u.diff(x) - i * u - added) == 0
    assert u.subs(x, 0) == sympy.sqrt(2 / sympy.pi) and list(solution.taus) == [5]
