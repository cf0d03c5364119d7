import random
from math import factorial

import mpmath as mp
import pytest
import sympy
from support import assert_digits
from sympy import E, Rational

import exactapprox as ea

x = sympy.Symbol("x")


def test_edges_of_the_table():
    for source in ("5 + x + x^2", [5, 1, 1]):
        assert (ea.pade(source, 0, 0).numerator, ea.pade(source, 0, 0).denominator) == ([5], [1])
    for options in ({}, {"digits": 20}):
        result = ea.pade("cos(x)", 1, 1, **options)
        assert (result.numerator, result.denominator, result.type) == ([1], [1], (0, 0))
    assert "reduced from (1, 1)" in repr(result)
    assert ea.pade("x^5", 2, 2).numerator == [0]


def test_exp_has_pades_own_formula():
    m, n = 30, 20
    expected = [
        Rational(factorial(m + n - k) * factorial(m), factorial(m + n) * factorial(k) * factorial(m - k))
        for k in range(m + 1)
    ]
    result = ea.pade("exp(x)", m, n)
    assert (result.numerator, result.status) == (expected, "exact")


def test_degenerate_blocks_agree_with_frobenius_definition():
    """Any solution of Q f - P = O(x^(m+n+1)) gives the same quotient, once cancelled."""
    rng = random.Random(6)
    for _ in range(60):
        m, n = rng.randint(0, 4), rng.randint(1, 4)
        c = [rng.choice([0, 0, 1, 1, -1]) for _ in range(m + n + 1)]
        q = sympy.Matrix(n, n + 1, lambda i, j: c[m + 1 + i - j] if m + 1 + i >= j else 0).nullspace()[0]  # noqa: B023
        p = [sum(q[j] * c[k - j] for j in range(min(k, n) + 1)) for k in range(m + 1)]
        top, bottom = sympy.Poly(p[::-1], x).cancel(sympy.Poly(list(q)[::-1], x), include=True)
        result, unit = ea.pade(c, m, n), bottom.all_coeffs()[-1]
        assert [result.numerator, result.denominator] == [
            [a / unit for a in s.all_coeffs()[::-1]] for s in (top, bottom)
        ]


@pytest.mark.parametrize(
    "f",
    ["tan(x)", "x/(exp(x) - 1)", "1/x - 1/sin(x)", "(1 + x)^x", "asin(x)/cbrt(8 + x)", "erf(x)", "log(2 + x)*tanh(x)"],
)
def test_exact_series_against_sympy(f):
    series = sympy.series(sympy.sympify(f.replace("^", "**")), x, 0, 6).removeO()
    assert sympy.cancel(ea.pade(f, 5, 0, exact=True).to_sympy() - series) == 0


def test_digits_against_mpmath():
    result = ea.pade("gamma(1 + x)", 4, 3, digits=40)
    with mp.workdps(80):
        top, bottom = mp.pade(mp.taylor(lambda t: mp.gamma(1 + t), 0, 7), 4, 3)
    for ours, theirs in zip(result.numerator + result.denominator, top + bottom, strict=True):
        assert_digits(ours, theirs, 40)
    assert result.status == "proved"


def test_another_point_gives_powers_of_x():
    result = ea.pade("exp(x)", 1, 1, at=1, exact=True)
    assert (result.numerator, result.denominator) == ([E / 3, E / 3], [1, Rational(-1, 3)])
    assert ea.pade("1/x", 1, 1, at=1).denominator == [0, 1]


@pytest.mark.parametrize("f, options, type", [("pi/(1 - x)", {}, (0, 1)), ("sin(x)", {"at": "pi"}, (1, 2))])
def test_blocks_of_irrational_series_are_decided_exactly(f, options, type):
    assert ea.pade(f, 2, 2, digits=20, **options).type == type


def test_symbols():
    h = sympy.Symbol("h")
    assert ea.pade([1, h, 3], 1, 1).denominator == [1, -3 / h]


def test_a_callable_is_estimated():
    result = ea.pade(mp.cos, 3, 3, digits=20)
    assert (result.status, result.numerator) == ("estimated", ea.pade("cos(x)", 3, 3, digits=20).numerator)


def test_multiple_poles():
    result = ea.pade("x^3/(1 - x)^2", 3, 2)
    assert (result.poles(), result.zeros()) == ([1, 1], [0, 0, 0])
    assert result.partial_fractions() == ([2, 1], [(1, 1, 3), (1, 2, 1)])
    with pytest.raises(ea.InvalidInput, match="is a pole"):
        result(1)


@pytest.mark.parametrize(
    "arguments, options, message",
    [
        (("sqrt(x)", 2, 2), {}, "no Taylor series"),
        (("|x|", 2, 2), {}, "no Taylor series"),
        (("1/x", 2, 2), {}, "no Taylor series"),
        ((abs, 1, 1), {}, "Taylor series"),
        (([1, 2], 1, 1), {}, "needs m \\+ n \\+ 1 = 3"),
        (("exp(x)", 1.5, 1), {}, "whole number"),
        (("exp(x)", 1, 1), {"digits": 5, "exact": True}, "not both"),
        ((mp.exp, 1, 1), {"exact": True}, "callable"),
    ],
)
def test_refusals_name_the_cause(arguments, options, message):
    with pytest.raises(ea.ExactApproxError, match=message):
        ea.pade(*arguments, **options)
