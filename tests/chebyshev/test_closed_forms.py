import random

import mpmath as mp
import pytest
import sympy
from campaign.chebyshev import random_interval, random_pole
from support import assert_digits
from sympy import Rational, Sum, besseli, log, pi, sqrt

import exactapprox as ea
from exactapprox.methods.chebyshev.closed import atoms

UNIT = (-1, 1)
a, x = sympy.symbols("a x")
k, n, j = sympy.symbols("k n j", integer=True, positive=True)
P, Q = sqrt(2) - 1, 2 * sqrt(2) - 3


def same_logarithm(left, right):
    return sympy.simplify(sympy.exp(left) - sympy.exp(right)) == 0


def test_frasers_example_4():
    atan = ea.chebyshev_closed_form("atan(x)", UNIT)
    assert (atan.term(2 * n + 1), atan.term(2 * n)) == (2 * (-1) ** n * P ** (2 * n + 1) / (2 * n + 1), 0)
    quotient = ea.chebyshev_closed_form("atan(x)/x", UNIT)
    assert same_logarithm(quotient.term(0, primed=True), -2 * log(P))
    (ours,) = quotient.term(2 * n).atoms(Sum)
    assert ours.function.subs(ours.variables[0], j) == P ** (2 * j + 1) / (2 * j + 1) and ours.limits[0][1:] == (
        0,
        n - 1,
    )
    papers = 4 * (-1) ** n * (log(1 + sqrt(2)) / 2 - a)
    assert sympy.expand(quotient.term(2 * n).subs(ours, a) - papers) == 0
    for index, expected in [(2, "-0.10589292454671"), (4, "0.011135842059406"), (6, "-0.0013811950036004")]:
        assert_digits(str(quotient.term(index).evalf(30)), expected, 14)


def test_frasers_example_5():
    assert ea.chebyshev_closed_form("1/(1+x)", (0, 1)).term(sympy.Symbol("k"), primed=True) == sqrt(
        2
    ) * Q ** sympy.Symbol("k")
    form = ea.chebyshev_closed_form("ln(1+x)", (0, 1))
    assert form.term(k) == -2 * Q**k / k and same_logarithm(form.term(0, primed=True), -4 * log(1 + Q))


def test_formulas_are_short():
    assert ea.chebyshev_closed_form("cosh(x)", UNIT).term(2 * n) == 2 * besseli(2 * n, 1)
    assert ea.chebyshev_closed_form("|x|", UNIT).term(2 * n) == -4 * (-1) ** n / (pi * (2 * n - 1) * (2 * n + 1))
    assert ea.chebyshev_closed_form("asin(x)", UNIT).term(2 * n + 1) == 4 / (pi * (2 * n + 1) ** 2)


def assert_agrees_far_out(form, f, interval, values=None):
    """The product's own check stops after a few terms."""
    expected = ea.chebyshev_series(f, interval, 15, digits=20).coefficients("chebyshev")
    for index in (0, 14, 15):
        found = form.term(sympy.Symbol("k")).subs("k", index).subs(values or {}).doit().evalf(30, chop=1e-60)
        assert_digits(str(sympy.re(found)), expected[index], 20)


@pytest.mark.parametrize(
    ("f", "interval"),
    [
        ("x^15 - 2x", (0, "pi")),
        ("1/(x^2 + 1)^2", (0, 1)),
        ("atanh(x/2) + atan((x - 1)/(x + 2))", UNIT),
        ("x log((2 + x)/(3 - x))", (0, 2)),
        ("4 ln((x+3)/4)/(x-1)", UNIT),
        ("log(1 + x)/x", (1, 2)),
        ("(exp(x) - 1)/x + sinh(1 - 2x)", (0, 1)),
        ("(1 - cos(x))/x^2 + x sin(x)^2", UNIT),
        ("|x - 1/3| + sign(x - 1/2) + max(x^2, x)", (0, 2)),
        ("acos(x) + x sqrt(1 - x^2) + sqrt(1 - x) + x^2 sqrt(1 + x)", UNIT),
        ("sqrt(1 + x) + cbrt(x)", (0, 1)),
        ("Piecewise((x, And(x > 0, x < 1/2)), (1, True))", UNIT),
    ],
)
def test_rules_compose(f, interval):
    assert_agrees_far_out(ea.chebyshev_closed_form(f, interval), f, interval)


@pytest.mark.parametrize("seed", range(6))
def test_random_rational_functions_agree_with_the_numerical_series(seed):
    rng = random.Random(seed)
    interval = random_interval(rng)
    f = random_pole(rng, *interval).text
    assert_agrees_far_out(ea.chebyshev_closed_form(f, interval), f, interval)


@pytest.mark.parametrize("f", [1 / (a - x), sympy.exp(a * x), sympy.atan(a * x), 1 / (x**2 + a**2)], ids=str)
def test_a_parameter_of_either_sign(f):
    form = ea.chebyshev_closed_form(str(f), UNIT)
    for value in (Rational(5, 2), -7):
        assert_agrees_far_out(form, f.subs(a, value), UNIT, {a: value})


def test_conditions_instances_and_steps():
    form = ea.chebyshev_closed_form("1/(a - x)", UNIT)
    assert form.conditions == [(a > 1) | (a < -1)] and form.subs(a="5/4").term(k) == Rational(8, 3) / 2**k
    assert "geometric series" in form.steps[1]
    assert (
        ea.chebyshev_closed_form("1/(s - t)", UNIT, variable="t").subs(s=2).series(1).coefficients()[0] == sqrt(3) / 3
    )
    with pytest.raises(ea.InvalidInput, match="pole"):
        form.subs(a=0)


def test_a_wrong_rule_is_caught(monkeypatch):
    right = atoms.Exponential.formula
    monkeypatch.setattr(atoms.Exponential, "formula", lambda *args: right(*args).scaled(1 + Rational(1, 10**12)))
    with pytest.raises(ea.NoClosedForm, match="could not be confirmed"):
        ea.chebyshev_closed_form("exp(x)", UNIT)


@pytest.mark.parametrize("f", ["exp(x^2)", "gamma(x + 2)", "1/(x^5 - x + 3)", "exp(x) log(2 + x)", "asin(x/2)", mp.exp])
def test_no_closed_form(f):
    with pytest.raises(ea.NoClosedForm):
        ea.chebyshev_closed_form(f, UNIT)


@pytest.mark.parametrize(
    ("f", "message"),
    [("1/x", "pole"), ("a t", "variable"), ("exp(k x)", "another name"), ("__import__('os')", "not Python")],
)
def test_bad_input(f, message):
    with pytest.raises(ea.InvalidInput, match=message):
        ea.chebyshev_closed_form(f, UNIT)


def test_conjugate_poles_whose_radicals_differ_in_length():
    expected = mp.quad(lambda u: mp.cos(2 * u) / (1 + mp.cos(u) ** 8), [0, mp.pi / 2, mp.pi]) * 2 / mp.pi
    assert abs(complex(ea.chebyshev_closed_form("1/(1 + x^8)", UNIT).term(2)) - expected) < 1e-13


@pytest.mark.parametrize("f", ["x^5000", "a x^(10^9)", "(1 + x)^300"])
def test_huge_powers_are_refused_at_once(f):
    with pytest.raises(ea.NoClosedForm, match="power"):
        ea.chebyshev_closed_form(f, UNIT, timeout=20)
