"""Approximation on an interval in the 2-norm and the 1-norm, Gram matrices and Gauss rules."""

from fractions import Fraction as F

import mpmath as mp
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from scipy import special
from support import assert_digits

import exactapprox as ea

x = sp.Symbol("x")


def test_notes_2_4():
    exact = ea.least_squares("exp(x)", (0, 1), 1, exact=True)
    assert exact.coefficients() == [4 * sp.E - 10, 18 - 6 * sp.E]
    assert float(exact.error) == pytest.approx(0.062771195015141, rel=1e-12)
    assert_digits(ea.least_squares("exp(x)", (0, 1), 1, digits=14).error, "0.062771195015141", 14)


@pytest.mark.parametrize(
    ("n", "value"), [(5, "1.4951059e7"), (10, "5.2306774e14"), (15, "2.0223459e22"), (20, "8.1606977e29")]
)
def test_notes_2_4_5(n, value):
    gram = ea.gram_matrix(n, (0, 1), exact=True)
    assert gram.entries[n][2] == F(1, n + 3)
    assert_digits(gram.condition_number, value, 8)


@given(st.lists(st.integers(-5, 5), min_size=1, max_size=7), st.integers(0, 4), st.integers(-3, 3))
def test_the_exact_error_is_orthogonal_to_the_basis(powers, degree, lo):
    f, weight = sp.Poly(powers, x), sp.Poly(1 + x**2, x)
    p = ea.least_squares(f.as_expr(), (lo, lo + 2), degree, weight=weight.as_expr(), exact=True)
    error = f - sp.Poly(p.coefficients()[::-1], x)

    def integral(poly):
        return (poly * weight).integrate()(lo + 2) - (poly * weight).integrate()(lo)

    assert not any(integral(error * sp.Poly(x**k, x)) for k in range(degree + 1))
    assert p.error**2 == integral(error**2)


@pytest.mark.parametrize(
    ("text", "f", "weight", "w", "cuts"),
    [
        ("|x - 1/4|", lambda t: abs(t - 0.25), None, lambda t: 1, [0, 0.25, 1]),
        ("log(x)", mp.log, "sqrt(1 - x)", lambda t: mp.sqrt(1 - t), [0, 1]),
        ("sin(x)/x", mp.sinc, "-log(x)", lambda t: -mp.log(t), [0, 1]),
        ("exp(x)", mp.exp, "x^(-1/3)", lambda t: 1 / mp.cbrt(t), [0, 1]),
        ("x^x", lambda t: t**t, "exp(-x)", lambda t: mp.exp(-t), [0, 1]),
        ("sign(x - 1/2)", lambda t: mp.sign(t - 0.5), "x", lambda t: t, [0, 0.5, 1]),
    ],
)
def test_the_error_is_orthogonal_to_the_basis(text, f, weight, w, cuts):
    p = ea.least_squares(text, (0, 1), 3, weight=weight, digits=25)
    q = ea.least_squares_in_basis(text, (0, 1), [1, "x", "x^2", "x^3"], weight=weight, digits=25)
    assert p.status == "proved" and p.coefficients() == q.coefficients() and p.error == q.error
    with mp.workdps(45):
        c = p.coefficients()[::-1]
        assert all(abs(mp.quad(lambda t, k=k: w(t) * (f(t) - mp.polyval(c, t)) * t**k, cuts)) < 1e-22 for k in (0, 3))
        assert_digits(p.error, mp.sqrt(mp.quad(lambda t: w(t) * (f(t) - mp.polyval(c, t)) ** 2, cuts)), 25)


def test_chebyshevs_weight_gives_the_chebyshev_series():
    p = ea.least_squares("exp(x)", (-1, 1), 4, weight="1/sqrt(1 - x^2)", digits=30)
    with mp.workdps(50):
        assert_digits(p.coefficients("chebyshev")[4], 2 * mp.besseli(4, 1), 30)
    exact = ea.least_squares("exp(x)", (-1, 1), 1, weight="1/sqrt(1 - x^2)", exact=True)
    assert exact.coefficients() == [sp.besseli(0, 1), 2 * sp.besseli(1, 1)]


def test_symmetry_own_space_and_callables():
    p = ea.least_squares("cos(x)", (-2, 2), 5)
    assert p.coefficients()[1::2] == [0, 0, 0] and not p.zero_bounds()
    own = ea.least_squares("pi x^2", (0, 1), 3)
    assert own.error == 0 and own.coefficients()[:2] == [0, 0] and not own.zero_bounds()
    sampled, proved = (ea.least_squares(f, (0, 1), 2, weight="1/sqrt(x)") for f in (mp.exp, "exp(x)"))
    assert sampled.status == "estimated" and sampled.coefficients() == proved.coefficients()


def test_a_tiny_error_is_not_given_as_zero():
    """On a short interval it is the norm of the first Legendre term that is left out."""
    with mp.workdps(30):
        expected = mp.mpf(10) ** -225 * mp.factorial(7) / mp.factorial(14) / mp.sqrt(15)
    assert_digits(ea.least_squares("exp(x)", (0, "1e-30"), 6).error, expected, 15)


@pytest.mark.parametrize(("weight", "a", "b"), [(None, 0, 0), ("(1 - x)^(1/2) (1 + x)^(-1/3)", 0.5, -1 / 3)])
def test_gauss_rules_agree_with_scipy(weight, a, b):
    family = ea.orthogonal_polynomials(15, weight=weight)
    ours = np.array([family.gauss_nodes, family.gauss_weights], float)
    assert np.allclose(ours, special.roots_jacobi(15, a, b), rtol=1e-11, atol=0)


def test_a_gauss_rule_integrates_to_all_digits():
    family = ea.orthogonal_polynomials(8, (0, 1), weight="-log(x)", digits=40)
    with mp.workdps(60):
        assert_digits(mp.fdot(family.gauss_weights, [t**15 for t in family.gauss_nodes]), F(1, 256), 38)


def test_exact_orthogonal_polynomials():
    family = ea.orthogonal_polynomials(3, (0, 4), exact=True)
    assert sp.expand(family.polynomial(3).to_sympy() - sp.legendre(3, x / 2 - 1) * F(16, 5)) == 0
    assert (family.alphas, family.betas) == ([2, 2, 2], [4, F(4, 3), F(16, 15)])
    assert family.norms[:2] == [2, 4 / sp.sqrt(3)] and sum(family.gauss_weights) == 4


def test_the_one_norm_at_markovs_points():
    p = ea.least_absolute("x^5", (-1, 1), 4, exact=True)
    assert sp.expand(x**5 - p.to_sympy()) == sp.expand(sp.chebyshevu(5, x) / 32) and p.error == F(1, 16)
    rounded, exact = (
        ea.least_absolute("exp(x)", (0, 1), 1, digits=40),
        ea.least_absolute("exp(x)", (0, 1), 1, exact=True),
    )
    assert_digits(rounded.error, str(exact.error.evalf(60)), 40)


@pytest.mark.parametrize(
    ("text", "f", "interval", "degree"),
    [
        ("sin(5x)", lambda t: np.sin(5 * t), (0, 3), 2),
        ("|x - 1/3|", lambda t: abs(t - 1 / 3), (-1, 1), 5),
        ("cbrt(x)", np.cbrt, (-1, 1), 4),
        ("cos(7x) + |x|", lambda t: np.cos(7 * t) + abs(t), (-1, 1), 2),
    ],
)
def test_the_sign_of_the_error_is_orthogonal_to_the_basis(text, f, interval, degree):
    p = ea.least_absolute(text, interval, degree)
    step = (interval[1] - interval[0]) / 400_000
    grid = interval[0] + step * (np.arange(400_000) + 0.5)
    error = f(grid) - p.to_numpy()(grid)
    assert all(abs(np.sign(error) @ grid**k) * step < 2e-4 for k in range(degree + 1))
    assert p.error == pytest.approx(abs(error).sum() * step, rel=1e-6)


def test_the_one_norm_may_follow_one_piece_exactly():
    inside, outside = (ea.least_absolute(f"|x - {a}|", (-1, 1), 1, digits=6) for a in ("0.501", "0.499"))
    assert [str(c) for c in (*inside.coefficients(), inside.error)] == ["0.501", "-1.0", "0.249001"]
    assert [str(c) for c in outside.coefficients()] == ["0.5", "-0.998"]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: ea.least_squares("1/x", (0, 1), 1), ea.InvalidInput, "infinite"),
        (lambda: ea.least_squares("1/sqrt(x)", (0, 1), 1).error, ea.InvalidInput, "square"),
        (lambda: ea.least_squares("x", (-1, 1), 1, weight="x"), ea.InvalidInput, "negative"),
        (lambda: ea.least_squares("x", (-1, 1), 1, weight=0), ea.InvalidInput, "must be positive"),
        (lambda: ea.least_squares_in_basis("x", (0, 1), ["exp(x)", "2exp(x)"]), ea.InvalidInput, "dependent"),
        (lambda: ea.gram_matrix(["x", "2x"], (0, 1)).condition_number, ea.InvalidInput, "dependent"),
        (lambda: ea.least_squares(mp.exp, (0, 1), 1, exact=True), ea.NoClosedForm, "callable"),
        (lambda: ea.orthogonal_polynomials(7, exact=True).gauss_nodes, ea.NoClosedForm, "Gauss"),
        (lambda: ea.least_absolute("sin(5x)", (0, 3), 1, exact=True), ea.NoClosedForm, "closed form"),
        (lambda: ea.least_absolute("sign(x)", (-1, 1), 1), ea.InvalidInput, "jumps"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_nearly_dependent_basis_keeps_its_coefficients():
    found = ea.least_squares_in_basis("x^2", (0, "1e-100"), ["cos(x)", 1], digits=10)
    assert found.coefficients() == [-2, 2]


def test_a_basis_that_is_dependent_by_an_identity_is_refused_at_once():
    basis = ["sin(x)^2", "cos(x)^2", 1]
    with pytest.raises(ea.InvalidInput, match="dependent"):
        ea.least_squares_in_basis("x", (0, 1), basis, digits=10, timeout=20)
    with pytest.raises(ea.InvalidInput, match="dependent"):
        _ = ea.gram_matrix(basis, (0, 1), digits=10).condition_number


def test_a_narrow_peak_of_a_callable_is_seen():
    found = ea.least_squares(lambda t: 1 + mp.exp(-1e6 * (t - 0.3) ** 2), (0, 1), 0, digits=8)
    assert_digits(found.coefficients()[0], 1 + mp.sqrt(mp.pi) / 1000, 8)


def test_the_one_norm_where_the_error_vanishes_at_the_ends_or_everywhere():
    assert ea.least_absolute("sin(x)", (0, "2*pi"), 0, digits=10).error == 4
    assert ea.least_absolute("abs(x)", (-1, 0), 1, exact=True).coefficients() == [0, -1]
