from fractions import Fraction

import mpmath as mp
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from support import assert_digits

import exactapprox as ea

x = sympy.Symbol("x")
rationals = st.fractions(-4, 4, max_denominator=6)
lists = st.lists(rationals, min_size=1, max_size=7)
intervals = st.tuples(rationals, st.fractions(Fraction(1, 4), 3, max_denominator=4)).map(lambda p: (p[0], sum(p)))


def written_out(terms, interval):
    lo, hi = map(sympy.Rational, interval)
    return sympy.expand(sum(c * sympy.chebyshevt(k, (2 * x - lo - hi) / (hi - lo)) for k, c in enumerate(terms)))


@given(lists, intervals)
def test_changes_of_basis_round_trip(terms, interval):
    p = ea.chebyshev_sum(terms, interval)
    assert p.status == "exact" and p.to_sympy() == written_out(terms, interval)
    assert ea.chebyshev_from_power_series(p.coefficients(), interval).coefficients("chebyshev") == terms


@given(lists, lists, intervals)
def test_arithmetic_agrees_with_sympy(left, right, interval):
    p, q = (ea.chebyshev_sum(terms, interval) for terms in (left, right))
    f, g = (sympy.Poly(written_out(terms, interval), x) for terms in (left, right))
    primitive = f.integrate()
    for found, expected in [
        (p * q, f * g),
        (2 - p + q / 3, 2 - f + g * sympy.Rational(1, 3)),
        (p**3, f**3),
        (p.derivative(), f.diff()),
        (p.integral(), primitive - primitive.eval(interval[0])),
        (p.times_x(), f * x),
        (p.divided_by_x(), f.quo(sympy.Poly(x))),
    ]:
        assert found.to_sympy() == expected.as_expr()


@given(lists, rationals)
def test_the_four_forms_of_clenshaws_sum(terms, at):
    t = sympy.Rational(at)
    forms = {"full": lambda k: (k, t), "even": lambda k: (2 * k, t), "odd": lambda k: (2 * k + 1, t)}
    for form, arguments in (forms | {"shifted": lambda k: (k, 2 * t - 1)}).items():
        assert ea.clenshaw(terms, at, form=form) == sum(
            c * sympy.chebyshevt(*arguments(k)) for k, c in enumerate(terms)
        )


def test_primed_sums_and_irrational_numbers():
    assert ea.clenshaw([2, 0, 1], "sqrt(2)", primed=True, exact=True) == 4
    assert ea.chebyshev_sum([2, 1], primed=True).coefficients("chebyshev", primed=True) == [2, 1]
    p = ea.chebyshev_sum([1, "e", 3], (0, "pi"), exact=True)
    assert sympy.simplify(p.times_x().divided_by_x().to_sympy() - p.to_sympy()) == 0


def test_shifted_t23_has_exact_integers():
    powers = ea.chebyshev_polynomial(23, (0, 1)).coefficients()
    assert max(map(abs, powers)) == 38958828003262464 and all(c.is_Integer for c in powers)


@pytest.mark.parametrize("n", [0, 1, 7, 300])
def test_values_outside_the_interval(n):
    assert ea.chebyshev_polynomial(n)(2) == sympy.expand((2 + sympy.sqrt(3)) ** n + (2 - sympy.sqrt(3)) ** n) / 2


@pytest.mark.parametrize("n", [1, 4, 7])
def test_zeros_and_extrema(n):
    exact, rounded = ea.chebyshev_polynomial(n, (1, 4)), ea.chebyshev_polynomial(n, (1, 4), digits=30)
    t = sympy.chebyshevt(n, (2 * x - 5) / 3)
    assert len(exact.zeros) == n and all(abs(t.subs(x, point.evalf(50))) < 1e-40 for point in exact.zeros)
    assert all(abs(t.subs(x, point.evalf(50)) - (-1) ** (n - j)) < 1e-40 for j, point in enumerate(exact.extrema))
    for value, point in zip(rounded.zeros + rounded.extrema, exact.zeros + exact.extrema, strict=True):
        assert_digits(value, str(point.evalf(50)), 30)


def test_arithmetic_on_a_series_keeps_its_digits():
    s = ea.chebyshev_series("sin(x)", (-1, 1), 120, digits=20)
    with mp.workdps(40):
        assert_digits(s.divided_by_x()(1), mp.sin(1), 20)
        assert_digits((s * s + s.derivative() ** 2)("1/3"), 1, 20)
    assert (s * ea.chebyshev_series(mp.exp, (-1, 1), 3, digits=8)).status == "estimated"


def test_a_long_sum_has_its_value_at_the_end():
    with mp.workdps(40):
        assert_digits(ea.chebyshev_series("1/(1.002 + x)", (-1, 1), 900)(1), 1 / mp.mpf("2.002"), 15)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ea.chebyshev_sum([]), "at least one"),
        (lambda: ea.chebyshev_sum([1]) + ea.chebyshev_sum([1], (0, 1)), "different intervals"),
        (lambda: ea.chebyshev_sum([1]) / 0, "divisor is 0"),
        (lambda: ea.chebyshev_sum([1]) / ea.chebyshev_sum([0, 1]), "divided_by_x"),
        (lambda: ea.clenshaw([1], 0, form="both"), "form must be"),
        (lambda: ea.chebyshev_polynomial(-1), "at least 0"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ea.InvalidInput, match=message):
        call()


def test_derivatives_of_any_order():
    t4 = ea.chebyshev_polynomial(4)
    assert [t4.derivative(n).coefficients() for n in (2, 9)] == [[-16, 0, 96], [0]]
