"""Splines, B-splines and piecewise cubics."""

import random
from fractions import Fraction as F

import mpmath as mp
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, interpolate
from support import assert_digits

import exactapprox as ea

x, h = sp.symbols("x h")
XS = [F(k) + F(k * k % 5, 10) for k in range(11)]
YS = [F(k**3 % 11, 2) for k in range(10)] + [F(0)]
GRID = np.linspace(0, 10, 23)


def at_right_end(piece, width, order):
    return sum(c * sp.ff(k, order) * width ** (k - order) for k, c in enumerate(piece) if k >= order)


def test_notes_1_11():
    s = ea.spline(range(5), [1, 3, 2, -1, 1])
    assert (s("1/2"), s("5/2"), s.status) == (F(31, 14), F(13, 56), "exact")


@given(st.integers(0, 7), st.sampled_from(["natural", "not-a-knot", "periodic"]), st.randoms(use_true_random=False))
def test_continuity_and_end_conditions_hold_exactly(degree, ends, rng):
    xs = [F(k, 3) for k in sorted(rng.sample(range(-30, 30), degree + rng.randint(2, 4)))]
    ys = [F(rng.randint(-9, 9), 2) for _ in xs]
    ys[-1] = ys[0] if ends == "periodic" else ys[-1]
    s = ea.spline(xs, ys, degree, ends=ends)
    assert [s(node) for node in xs] == ys
    pieces, widths = s.coefficients(), np.diff(s.breakpoints)
    following = pieces[1:] + pieces[:1] * (ends == "periodic")
    for piece, width, after in zip(pieces, widths, following, strict=False):
        assert all(at_right_end(piece, width, k) == after[k] * sp.factorial(k) for k in range(degree))
    if ends == "natural":
        assert not any(pieces[0][k] for k in range((degree + 1) // 2, degree))
        assert not any(at_right_end(pieces[-1], widths[-1], k) for k in range(degree // 2 + 1, degree))


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize(
    ("degree", "ends", "theirs"),
    [
        *((degree, "not-a-knot", None) for degree in range(6)),
        *((degree, "periodic", "periodic") for degree in (1, 3, 5)),
        (3, "natural", "natural"),
        (5, "natural", ([(3, 0), (4, 0)], [(3, 0), (4, 0)])),
        (3, ({1: 2}, {2: -1}), ([(1, 2)], [(2, -1)])),
        (3, ("natural", [(1, 3)]), ([(2, 0)], [(1, 3)])),
        (2, ({}, {1: 1}), (None, [(1, 1)])),
    ],
)
def test_agrees_with_scipy(degree, ends, theirs, digits):
    ys = [f"{y} * (sin(1)^2 + cos(1)^2)" for y in YS] if digits else YS
    s = ea.spline(XS, ys, degree, ends=ends, digits=digits)
    peer = interpolate.make_interp_spline(np.array(XS, float), np.array(YS, float), degree, bc_type=theirs)
    assert np.allclose([float(s(t)) for t in GRID], peer(GRID), atol=1e-10)
    assert np.allclose(s.to_scipy()(GRID[:-1]), peer(GRID[:-1]), atol=1e-10)
    assert float(s.integral("1.5")(7)) == pytest.approx(peer.integrate(1.5, 7))
    if degree >= 2:
        assert float(s.derivative(2)(4.7)) == pytest.approx(peer(4.7, 2))
        energy = integrate.quad(lambda t: peer(t, 2) ** 2, 0, 10, points=[float(b) for b in s.breakpoints])[0]
        assert float(s.bending_energy) == pytest.approx(energy)
        mine = interpolate.BSpline(np.array(s.knots, float), np.array(s.bspline_coefficients(), float), degree)
        assert np.allclose(mine(GRID), peer(GRID), atol=1e-10)


@pytest.mark.parametrize(("degree", "ends"), [(2, "natural"), (3, "natural"), (4, "periodic"), (9, "not-a-knot")])
def test_the_exact_answer_lies_in_the_ball_answer(degree, ends):
    """On so many points the balls of a high degree swell, and the bound from the residual takes over."""
    rng = random.Random(degree)
    ys = [0, *(rng.randint(-9, 9) for _ in range(118)), 0]
    exact = ea.spline(range(120), ys, degree, ends=ends).coefficients()
    rounded = ea.spline(range(120), [f"{y} * sqrt(2)^2/2" for y in ys], degree, ends=ends, digits=25).coefficients()
    for index in (0, 57, -1):
        for value, expected in zip(rounded[index], exact[index], strict=True):
            assert_digits(value, F(expected.p, expected.q), 25)


def test_complete_ends_reproduce_polynomials_and_converge_at_order_4():
    assert ea.spline([0, 1, 3, 4], "x^5 - x", 5, ends="complete").piece(1).coefficients() == [0, -1, 0, 0, 0, 1]
    assert ea.spline([0, 1, 3], [0, 1, 27], ends="complete", slopes=(0, 27))(2) == 8
    coarse, fine = (
        ea.spline(ea.interpolation_nodes("equispaced", n, (0, 1)), "exp(x)", ends="complete") for n in (9, 17)
    )
    assert 15 < coarse.error / fine.error < 17 and fine.error < 5 / 384 * mp.e / 16**4


def test_the_natural_spline_bends_least():
    natural = ea.spline(XS, YS).bending_energy
    assert natural < ea.spline(XS, YS, ends="not-a-knot").bending_energy
    assert natural < ea.cubic_hermite(XS, YS, [0] * 11).bending_energy


def test_periodic_splines_repeat():
    s = ea.spline(ea.interpolation_nodes("equispaced", 7, (0, "2pi")), "sin(x)", ends="periodic")
    assert s(1) == s("1 + 2000pi") == s("1 - 2pi") and s("-4pi") == 0
    with pytest.raises(ea.InvalidInput, match="one period"):
        s.integral()(7)


def test_order_symbols_and_sympy():
    assert ea.spline(XS[::-1], YS[::-1]).coefficients() == ea.spline(XS, YS).coefficients()
    a, b, c = sp.symbols("a b c")
    assert sp.expand(ea.spline([0, h, 2 * h], [a, b, c]).derivative(2)(h) - 3 * (a - 2 * b + c) / (2 * h**2)) == 0
    s = ea.spline(XS, YS)
    assert all(s.to_sympy().subs(x, t) == s(t) for t in (0, sp.Rational(7, 3), 10))
    assert float(ea.spline(XS, YS, digits=20).to_sympy().subs(x, 2.5)) == pytest.approx(float(s(2.5)))
    steps = ea.spline([0, 1, 2], [5, 6, 7], 0)
    assert [steps(t) for t in (-1, 0, 1, "1.9", 2, 3)] == [5, 5, 6, 6, 7, 7] and steps.to_sympy().subs(x, 2) == 7


def test_cubic_hermite_agrees_with_scipy():
    slopes = [F(k % 3) for k in range(11)]
    peer = interpolate.CubicHermiteSpline(*(np.array(column, float) for column in (XS, YS, slopes)))
    assert np.allclose(ea.cubic_hermite(XS, YS, slopes).to_scipy().c, peer.c)
    assert ea.cubic_hermite([0, 1], "x^4").error == 1 / 16


@pytest.mark.parametrize("knots", [[0, 2], [0, 1, 3, 4, 7], [0, 0, 0, 1, 5], [1, 2, 2, 3, 5, 8, 8]])
def test_bsplines(knots):
    b, peer = ea.bspline(knots), interpolate.BSpline.basis_element(knots, extrapolate=False)
    points = np.linspace(-1.05, 9.05, 30)
    assert np.allclose([float(b(t)) for t in points], np.nan_to_num(peer(points)))
    assert b.integral(-5)(20) == F(knots[-1] - knots[0], len(knots) - 1)


def test_bsplines_sum_to_one():
    total = ea.bspline([0, 0, 0, 1, "pi", 4, 4, 4], [1] * 5, exact=True)
    assert [total(t) for t in (0, 2, 4, 5)] == [1, 1, 1, 0]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ea.spline([1], [1]), "at least 2"),
        (lambda: ea.spline([0, 1, 1], [1, 2, 3]), "repeated"),
        (lambda: ea.spline([0, 1, 2], [1, 2, 3], ends="not-a-knot"), "at least 4"),
        (lambda: ea.spline([0, 1, 2], [1, 2, 3], ends="periodic"), "equal values"),
        (lambda: ea.spline([0, 1, 2], [1, 2, 3], ends="complete"), "need derivatives"),
        (lambda: ea.spline([0, 1, 2], [1, 2, 3], ends="clamped"), "ends must be"),
        (lambda: ea.spline([0, 1, 2], [1, 2, 3], ends=({1: 0}, {})), "2 end conditions"),
        (lambda: ea.spline([0, 1], [1, 2], ends=({3: 0}, {3: 1})), "no spline"),
        (lambda: ea.spline([0, "pi"], [1, 2], 5), "infinitely many"),
        (lambda: ea.bspline([0, 2, 1]), "descend"),
        (lambda: ea.cubic_hermite([0, 1], [1, 2]), "slopes"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ea.InvalidInput, match=message):
        call()


def test_a_hopeless_exact_spline_is_refused():
    with pytest.raises(ea.LimitExceeded, match="digits"):
        ea.spline(np.random.default_rng(1).random(3000), range(3000))


def test_symbolic_nodes_must_not_be_known_to_descend():
    with pytest.raises(ea.InvalidInput, match="ascending"):
        ea.spline([0, 2, 1, sp.Symbol("s")], [0, 4, 1, 9], 1)


def test_a_very_short_piece_keeps_its_coefficients():
    assert ea.cubic_hermite([0, "exp(-2000)"], "exp(2*x)", digits=10).coefficients()[0][:3] == [1, 2, 2]
