"""Polynomial interpolation: the lecture notes' examples, all forms, and the error theorems."""

import math
from fractions import Fraction as F

import mpmath as mp
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from support import assert_digits

import exactapprox as ea
from exactapprox import interpolation_nodes as nodes

x, h = sp.symbols("x h")
f = sp.symbols("f0:4")
RUNGE = "1/(1 + 25x^2)"
rationals = st.fractions(-9, 9, max_denominator=12)
tables = st.lists(st.tuples(rationals, rationals), min_size=2, max_size=7, unique_by=lambda row: row[0])


def test_notes_1_2_1():
    c = ea.interpolate([F(j, 10) for j in range(11)], "2x + x sin(40x)", digits=14).coefficients()
    assert_digits(c[1], "363.24705173939", 14)
    assert_digits(c[7], "7400914.8604095", 14)
    assert c[0] == 0


def test_notes_1_5():
    p = ea.interpolate([F(j, 5) for j in range(6)], "sin(10x) + cos(10x)", digits=20)
    rows = {"monomial": ("40.861957665385", "-389.24180143820"), "newton": ("-2.5342470486073", "-17.459341209108")}
    for basis, (first, second) in rows.items():
        c = p.coefficients(basis)
        for value, expected in zip([*c[:3], c[-1]], ["1", first, second, "436.85880972872"], strict=True):
            assert_digits(value, expected, 14)


@given(tables)
def test_all_bases_give_one_polynomial(rows):
    xs, ys = zip(*rows, strict=True)
    p = ea.interpolate(xs, ys)
    assert [p(node) for node in xs] == list(ys) == p.coefficients("lagrange")
    t = sp.Rational(101, 7)
    u = (2 * t - min(xs) - max(xs)) / (max(xs) - min(xs))
    values = {p.to_sympy(form).subs(x, t) for form in ("monomial", "newton", "lagrange", "barycentric")}
    for basis, member in (("chebyshev", sp.chebyshevt), ("legendre", sp.legendre)):
        values.add(sum(c * member(k, u) for k, c in enumerate(p.coefficients(basis))))
    values.add(ea.interpolate_in_basis(xs, ys, [(x + 1) ** k for k in range(len(xs))])(t))
    values.add(ea.hermite_birkhoff([(node, 0, y) for node, y in rows])(t))
    assert values == {p(t)}


@given(tables, st.integers(3, 60))
def test_the_exact_answer_lies_in_the_ball_answer(rows, digits):
    xs, ys = zip(*rows, strict=True)
    hidden = [f"({value})*(sin(1)^2 + cos(1)^2)" for value in ys]  # so that the run is on balls
    exact, rounded = ea.interpolate(xs, ys), ea.interpolate(xs, hidden, digits=digits)
    assert (exact.status, rounded.status) == ("exact", "proved")
    for basis in ("monomial", "newton", "chebyshev"):
        for value, expected in zip(rounded.coefficients(basis), exact.coefficients(basis), strict=True):
            assert_digits(value, F(expected.p, expected.q), digits)


def test_divided_differences_and_adding_a_node():
    p = ea.interpolate([0, 1, 3], [1, 3, 2])
    assert p.divided_differences() == [[1, 3, 2], [2, F(-1, 2)], [F(-5, 6)]]
    assert p.barycentric_weights == [F(1, 3), F(-1, 2), F(1, 6)]
    q = p.add_node(2, 7)
    assert q.coefficients("newton")[:3] == p.coefficients("newton")
    assert q.coefficients() == ea.interpolate([3, 2, 1, 0], [2, 7, 3, 1]).coefficients()
    assert_digits(ea.interpolate([0, 1], "exp(x)").add_node("pi")("pi"), "23.1406926327793", 15)


def test_symbols():
    p = ea.interpolate([0, h, 2 * h], f[:3])
    assert sp.simplify(p.derivative()(0) - (-3 * f[0] + 4 * f[1] - f[2]) / (2 * h)) == 0
    assert (
        sp.simplify(ea.hermite_interpolate([0, h], f[:2], f[2:])(h / 2) - (f[0] + f[1]) / 2 - h * (f[2] - f[3]) / 8)
        == 0
    )


def test_surds_are_reduced():
    assert ea.interpolate(nodes("chebyshev1", 4), "x^4", exact=True).coefficients() == [F(-1, 8), 0, 1, 0]


def test_runge_diverges_on_equispaced_nodes_and_converges_on_chebyshev_nodes():
    errors = {}
    for kind in ("equispaced", "chebyshev1", "chebyshev2"):
        fits = [ea.interpolate(nodes(kind, count), RUNGE, digits=8) for count in (11, 21, 41)]
        assert all(p.status == "proved" and not p.zero_bounds() for p in fits)
        errors[kind] = [p.error for p in fits]
        grid, points = np.linspace(-1, 1, 20001), np.array(list(nodes(kind, 11)), dtype=float)
        poly = np.polynomial.Chebyshev.fit(points, 1 / (1 + 25 * points**2), 10)
        assert errors[kind][0] == pytest.approx(abs(poly(grid) - 1 / (1 + 25 * grid**2)).max(), rel=1e-5)
    assert 1.9 < errors["equispaced"][0] < 59 < errors["equispaced"][1] < 1e5 < errors["equispaced"][2]
    for kind in ("chebyshev1", "chebyshev2"):
        assert 0.14 > errors[kind][0] > 0.02 > errors[kind][1] > 4e-4 > errors[kind][2]


def test_ill_conditioned_doubles_are_interpolated_exactly():
    xs = np.linspace(-np.pi, np.pi, 100)
    p = ea.interpolate(xs, np.sin(xs))
    assert p.status == "exact" and all(p(xs[j]) == F(np.sin(xs)[j]) for j in (0, 37, 99))
    with mp.workdps(40):
        points = [mp.mpf(value) for value in xs]

        def lebesgue(t):
            return sum(abs(mp.fprod((t - b) / (a - b) for b in points if b != a)) for a in points)

        seen = max(lebesgue(points[0] + (points[1] - points[0]) * k / 100) for k in (16, 17, 18))
    assert seen <= p.lebesgue_constant <= seen * 1.001


def test_lebesgue_constants_with_known_values():
    assert ea.interpolate([-1, 0, 1], [0, 0, 0]).lebesgue_constant == 1.25
    with mp.workdps(50):
        expected = sum(mp.cot((2 * k + 1) * mp.pi / 48) for k in range(12)) / 12
    assert_digits(ea.interpolate(nodes("chebyshev1", 12), "x", digits=40).lebesgue_constant, expected, 40)
    assert_digits(ea.interpolate([-1, 0, 1], "x", interval=(0, "1/4")).lebesgue_constant, "1.1875", 15)


def test_condition_numbers():
    p = ea.interpolate(nodes("equispaced", 21, (0, 1)), "x", digits=20)
    with mp.workdps(70):
        values = mp.svd_r(mp.matrix([[(mp.mpf(j) / 20) ** k for k in range(21)] for j in range(21)]), compute_uv=False)
        assert_digits(p.condition_number(), max(values) / min(values), 20)
        assert_digits(ea.interpolate(nodes("chebyshev1", 6), "x").condition_number("chebyshev"), mp.sqrt(2), 15)
    assert p.condition_number("lagrange") == 1
    assert_digits(ea.interpolate_in_basis([1, 2], [0, 0], ["2 - x", "3x - 3"]).condition_number(), 3, 15)


def is_tight(bound, value):
    return value <= bound <= value * 1.002


def test_theorems_1_3_and_1_6_and_1_8():
    p = ea.interpolate(nodes("chebyshev1", 8), "exp(x)")
    assert is_tight(p.remainder_bound, math.e / math.factorial(8) / 2**7) and p.error < p.remainder_bound
    p = ea.interpolate([0, 1, 2], "exp(x)")
    for node, bound, slope in zip((0, 1, 2), p.derivative_bounds(), (2, 1, 2), strict=True):
        assert is_tight(bound, math.exp(2) / 6 * slope) and abs(p.derivative()(node) - math.exp(node)) < bound
    p = ea.hermite_interpolate([0, 1], "sin(3x)")
    assert is_tight(p.remainder_bound, 81 / 24 / 16) and p.error < p.remainder_bound


def test_theorem_2_6():
    points = nodes("chebyshev2", 21)
    p = ea.interpolate(points, "|x|^3")
    assert is_tight(p.variation_bound(3), 4 * 12 / (math.pi * 3 * 17**3)) and p.error < p.variation_bound(3)
    p = ea.interpolate(nodes("chebyshev2", 21, (0, "pi")), "sin(3x)")  # the variation is 3 times the range
    assert is_tight(p.variation_bound(4), 4 * 81 * 6 * (math.pi / 2) ** 4 / (math.pi * 4 * 16**4))
    p = ea.interpolate(points, RUNGE)
    assert is_tight(
        p.ellipse_bound("1.2"), 4 / (1 - 25 * (11 / 60) ** 2) / 1.2**20 / 0.2
    ) and p.error < p.ellipse_bound("1.2")


def test_hermite():
    p = ea.hermite_interpolate([0, 1, 2], [1, 2, 0], [3, None, -1], [4, None, None])
    assert p.degree == 5 and p.nodes == [0, 0, 0, 1, 2, 2]
    slope = p.derivative()
    assert [p(0), p(1), p(2), slope(0), slope(2), slope.derivative()(0)] == [1, 2, 0, 3, -1, 4]
    assert p.divided_differences()[1] == [3, 3, 1, -2, -1]
    assert ea.hermite_interpolate([1, 2], "x^5", order=2).coefficients() == [0, 0, 0, 0, 0, 1]


def test_hermite_fejer_converges_where_lagrange_need_not():
    fits = [ea.hermite_fejer(nodes("chebyshev1", count), "|x|", digits=10) for count in (4, 16)]
    assert fits[1].error == fits[1](0) < fits[0].error / 2  # it falls like log(n) / n, and is largest at the kink
    assert fits[0].derivative()(nodes("chebyshev1", 4)[0]) == 0


@pytest.mark.parametrize("end", [1, "pi"])
def test_birkhoff_tells_no_solution_from_many(end):
    with pytest.raises(ea.InvalidInput, match="no solution"):
        ea.hermite_birkhoff([(f"-{end}", 0, 0), (end, 0, 0), (0, 1, 1)])
    with pytest.raises(ea.InvalidInput, match="infinitely many.*1 parameter"):
        ea.hermite_birkhoff([(f"-{end}", 0, 0), (end, 0, 0), (0, 1, 0)])
    assert ea.hermite_birkhoff([(0, 0, 1), (end, 1, 2), (5, 1, 2)], degree=1).coefficients() == [1, 2]


def test_taylor():
    bernoulli = ea.taylor("x/(exp(x) - 1)", 0, 14, exact=True).coefficients()
    assert bernoulli[2:] == [sp.bernoulli(k) / sp.factorial(k) for k in range(2, 15)]
    assert_digits(ea.taylor("sin(x)/x", 0, 40, digits=30).coefficients()[40], F(1, math.factorial(41)), 30)
    with mp.workdps(60):
        expected = mp.taylor(lambda t: mp.exp(mp.sin(t)), 2, 6)
    for value, truth in zip(ea.taylor("exp(sin x)", 2, 6, digits=30).coefficients("newton"), expected, strict=True):
        assert_digits(value, truth, 30)
    p = ea.taylor("exp(x)", 0, 4, interval=(0, 2))
    assert is_tight(p.remainder_bound, math.exp(2) * 32 / 120)
    assert p.error == pytest.approx(math.exp(2) - 7)
    # The derivative is needed all the way to the point, also outside the interval.
    assert is_tight(ea.taylor("exp(-x)", 0, 1, interval=(1, 2)).remainder_bound, 2)


def test_a_one_sided_expansion_does_not_inherit_the_functions_symmetry():
    assert ea.taylor("|x|", 0, 2, interval=(0, 1)).coefficients() == [0, 1, 0]
    assert ea.interpolate([-1, 0, 1], "x/|x|", interval=(0, 1)).coefficients() == [1, 1, -1]


def test_limits_and_callables():
    assert ea.interpolate([-1, 0, 1], "sin(x)/x")(0) == 1
    p = ea.interpolate([0, "pi/2", "pi"], mp.sin)
    assert p.status == "estimated" and p.coefficients("lagrange") == [0, 1, 0]


def test_far_and_tiny_intervals():
    with mp.workdps(400):
        for start, step in ((10**30, F(1)), (F(1, 3), F(1, 10**30))):
            xs = [start + k * step for k in range(6)]
            points = [mp.mpf(value.numerator) / value.denominator for value in xs]
            top = sum(mp.sin(a) / mp.fprod(a - b for b in points if b != a) for a in points)
            assert_digits(ea.interpolate(xs, "sin(x)", digits=25).coefficients()[-1], top, 25)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ea.interpolate([], []), "empty"),
        (lambda: ea.interpolate([0, 1], [1]), "2 numbers, but ys has 1"),
        (lambda: ea.interpolate([1, "sqrt(2)^2/2"], [1, 2]), "repeated"),
        (lambda: ea.interpolate([0, math.nan], [1, 2]), r"xs\[1\]"),
        (lambda: ea.interpolate([0, 1], "1/x"), "no finite value at x = 0"),
        (lambda: ea.interpolate([-1, 1], "log(x)"), "not real"),
        (lambda: ea.interpolate([0, h], [1, 2], digits=5), "symbols"),
        (lambda: ea.interpolate([0, 1], math.exp), "double precision"),
        (lambda: ea.interpolate([0, 1], [1, 2]).error, "needs a function"),
        (lambda: ea.interpolate([-1, 0, 1], "|x|").remainder_bound, "order 1 jumps"),
        (lambda: ea.interpolate([0, 1, 3], "x").variation_bound(1), "Chebyshev nodes only"),
        (lambda: ea.interpolate(nodes("chebyshev2", 5), RUNGE).ellipse_bound(1.3), "not shown to be analytic"),
        (lambda: ea.hermite_fejer([0, 1], "exp(x)").remainder_bound, "not the function's"),
        (lambda: ea.hermite_interpolate([0], [1], [None], [2]), "hermite_birkhoff"),
        (lambda: ea.interpolate_in_basis([-1, 1], [1, 2], [1, "cos(x)"]), "no solution"),
        (lambda: ea.taylor("sqrt(x)", 0, 1), "no derivative of order 1"),
        (lambda: ea.taylor("|x|^3", 0, 3), "no derivative of order 3"),
        (lambda: nodes("random", 3), "kind"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ea.InvalidInput, match=message):
        call()


def test_timeout():
    with pytest.raises(ea.LimitExceeded, match="timeout"):
        ea.interpolate(nodes("chebyshev1", 3000), "exp(x)", timeout=0.05)


def test_symbolic_nodes_that_are_secretly_equal_are_refused():
    s = sp.Symbol("s")
    for pair in ([(s**2 - 1) / (s - 1), s + 1], [sp.sin(s) ** 2 + sp.cos(s) ** 2, 1]):
        with pytest.raises(ea.InvalidInput, match="repeated"):
            ea.interpolate(pair, [1, 2])


def test_a_symbol_x_in_the_data_is_not_the_variable():
    x, t = sp.symbols("x t")
    assert sp.expand(ea.interpolate([x - 1, x + 1], [0, 2]).to_sympy()) == t - x + 1
    assert sp.expand(ea.interpolate_in_basis([0, 1], [x, x + 2], [1, "x"]).to_sympy()) == x + 2 * t


def test_cancellation_does_not_pass_for_zero():
    with mp.workdps(30):
        assert_digits(ea.interpolate(range(4), "exp(-500*x)", digits=10)(3), mp.exp(-1500), 10)
        assert_digits(ea.interpolate([0, 1], "exp(x) + exp(2000)", digits=10).coefficients()[1], mp.e - 1, 10)
    assert ea.hermite_birkhoff([(0, 0, 1), ("1e-500", 0, "exp(1e-500)")], digits=10).coefficients() == [1, 1]
