import pytest
import sympy
from support import assert_digits
from sympy import E, Rational, log, sqrt

import exactapprox as ea

x = sympy.Symbol("x")


def test_frasers_example_1():
    best = ea.minimax("1/(1+x)", (0, 1), 2, exact=True)
    assert best.coefficients() == [3 * sqrt(2) - Rational(13, 4), 2 - 2 * sqrt(2), 6 - 4 * sqrt(2)]
    assert (best.status, best.error) == ("exact", Rational(17, 4) - 3 * sqrt(2))
    assert best.points == [0, (sqrt(2) - 1) / 2, sqrt(2) / 2, 1]


def test_the_exponential_at_degrees_0_and_1():
    assert ea.minimax("exp(x)", (0, 1), 0, exact=True).coefficients() == [(1 + E) / 2]
    line = ea.minimax("exp(x)", (0, 1), 1, exact=True)
    assert line.coefficients() == [sympy.expand((E - (E - 1) * log(E - 1)) / 2), E - 1]
    assert line.points == [0, log(E - 1), 1]


@pytest.mark.parametrize("n", [0, 1, 4, 25])
def test_a_power_of_one_degree_more(n):
    best = ea.minimax(x ** (n + 1), (-1, 1), n, exact=True)
    assert best.to_sympy() == sympy.expand(x ** (n + 1) - sympy.chebyshevt(n + 1, x) / 2**n)
    assert best.error == Rational(1, 2**n)


@pytest.mark.parametrize(
    ("f", "interval", "n"),
    [
        ("1/(1+x)", (0, 1), 7),
        ("(x^2 + 1)/(x - 5/4)", (-1, 1), 3),
        ("3/(pi - x)", (0, 1), 3),
        ("2/(x - 3)", (0, 1), 0),
        ("pi x^4 + x", (0, "pi"), 3),
        ("x^3 - x", (-2, 1), 0),
        ("x log(x)", (0, 1), 1),
        ("sin(x)", (7, 9), 1),
        ("|x|", (-1, 2), 1),
        ("sin(5x)", (1, 2), 1),
        ("x^6 + x^2", (0, 1), 1),
        ("x^2", (0, 1), 4),
    ],
)
def test_closed_forms_agree_with_the_exchange(f, interval, n):
    exact, rounded = ea.minimax(f, interval, n, exact=True), ea.minimax(f, interval, n, digits=25)
    numbers = [[*best.coefficients(), best.error, *best.points] for best in (rounded, exact)]
    for value, formula in zip(*numbers, strict=True):
        assert_digits(value, str(formula.evalf(40)) if isinstance(formula, sympy.Expr) else formula, 25)


@pytest.mark.parametrize(
    ("f", "n", "options"),
    [
        ("exp(x)", 2, {}),
        ("gamma(x)", 0, {}),
        ("(x - 3/2)^3 + (x - 3/2)^2/9", 1, {}),
        ("1/x", 1, {"relative": True}),
        ("1/x^2", 2, {}),
    ],
)
def test_no_closed_form(f, n, options):
    with pytest.raises(ea.NoClosedForm, match="ask for digits"):
        ea.minimax(f, (1, 2), n, exact=True, **options)


def test_points_at_an_algebraic_pole_are_exact():
    best = ea.minimax("1/(x - sqrt(2))", (0, 1), 3, exact=True)
    for j, point in enumerate(best.points):
        assert point.is_algebraic
        x = point.evalf(40)
        error = sum(c * x**k for k, c in enumerate(best.coefficients())) - 1 / (x - sympy.sqrt(2))
        assert abs((error - (-1) ** j * best.error).evalf(40)) < 1e-30


def test_points_without_a_closed_form_are_noted():
    assert "no closed form" in ea.minimax("1/(x - pi)", (0, 1), 3, exact=True).notes[0]
