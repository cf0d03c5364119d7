"""Finite differences and the boundary value problem."""

import math
from fractions import Fraction as F

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from support import assert_digits

import exactapprox as ea

h = sp.Symbol("h")


def test_notes_1_7():
    assert ea.finite_difference(1, [0, 1, 2], spacing=h).weights == [-3 / (2 * h), 2 / h, -1 / (2 * h)]
    assert ea.finite_difference(1, [-1, 0, 1], spacing=h).weights == [-1 / (2 * h), 0, 1 / (2 * h)]
    assert ea.finite_difference(2, [-h, 0, h]).weights == [1 / h**2, -2 / h**2, 1 / h**2]
    assert ea.finite_difference(1, [0, 1, 2], at=2).weights == [F(1, 2), -2, F(3, 2)]


@given(st.lists(st.fractions(-4, 4, max_denominator=2), min_size=2, max_size=7, unique=True), st.data())
def test_weights_order_and_error_term(stencil, data):
    m = data.draw(st.integers(1, len(stencil) - 1))
    d, points = ea.finite_difference(m, stencil), [sp.Rational(s) for s in stencil]
    assert d.weights == sp.finite_diff_weights(m, points, 0)[m][-1]
    moments = [d([s**k / math.factorial(k) for s in points]) - (k == m) * 1 for k in range(m + d.order + 1)]
    assert not any(moments[:-1]) and moments[-1] == d.error_coefficient != 0


def test_an_order_gained_on_an_irrational_stencil():
    d = ea.finite_difference(1, [-1, 0, 1], at="1/sqrt(3)", digits=20)
    assert d.order == 3
    assert_digits(d.weights[1], "-1.1547005383792515290", 20)
    assert ea.finite_difference(0, [0, 1]).order is None


def test_sympy_form():
    x, f = sp.Symbol("x"), sp.Function("f")
    assert ea.finite_difference(2, [-1, 0, 1]).to_sympy() == (f(x - h) - 2 * f(x) + f(x + h)) / h**2


@pytest.mark.parametrize("order", [1, 2])
def test_the_boundary_formula_sets_the_order(order):
    solutions = (ea.boundary_value("cos(pi x/2)", (0, 1), n, left=("neumann", 0), order=order) for n in (64, 128))
    coarse, fine = (u.error("4/pi^2 cos(pi x/2)") for u in solutions)
    assert math.log2(coarse / fine) == pytest.approx(order, abs=0.1)


def test_quadratics_are_solved_exactly_under_mixed_conditions():
    """u = x^2 + x + 1 on [1, 3]."""
    for ends in ({"left": (2, -1, 3), "right": ("neumann", 7)}, {"left": ("dirichlet", 3), "right": (1, 1, 20)}):
        u = ea.boundary_value(-2, (1, 3), 4, **ends)
        assert u.values == [t**2 + t + 1 for t in u.breakpoints] and u.status == "exact"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ea.finite_difference(2, [0, 1]), "at least 3"),
        (lambda: ea.finite_difference(1, [0, 1, 1]), "repeated"),
        (lambda: ea.finite_difference(1, [0, 1], spacing=0), "must not be 0"),
        (lambda: ea.boundary_value(1, (0, 1), 4, left=("neumann", 0), right=("neumann", 0)), "no solution or"),
        (lambda: ea.boundary_value(1, (0, 1), 4, left=(1, 1, 0)), "no solution or"),
        (lambda: ea.boundary_value(1, (0, 1), 4, left=0), "left must be"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ea.InvalidInput, match=message):
        call()


def test_a_stencil_in_h_is_not_scaled_by_h_again():
    x, f = sp.Symbol("x"), sp.Function("f")
    assert sp.expand(ea.finite_difference(1, [0, h]).to_sympy() - (f(x + h) - f(x)) / h) == 0


def test_a_tiny_spacing_does_not_hide_the_derivative():
    formula = ea.finite_difference(2, [-1, 0, 1], spacing="1e-200", digits=10)
    assert formula(["cos(1e-200)", 1, "cos(1e-200)"]) == -1
