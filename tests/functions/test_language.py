import random
from decimal import Decimal
from fractions import Fraction

import gmpy2
import mpmath
import numpy
import pytest
import sympy
from support import assert_digits

import exactapprox as ea
from exactapprox.functions.inputs import read_function, read_number
from exactapprox.functions.language.names import FUNCTIONS
from exactapprox.functions.language.parser import parse
from exactapprox.functions.language.printer import to_text


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("2x**3 − x^-2", "2*x^3 - x^(-2)"),
        ("-x^2", "-x^2"),
        ("2^3^x", "2^(3^x)"),
        ("17x/25", "17*x/25"),
        ("ln(1+t) + arctan t", "log(1 + t) + atan(t)"),
        ("|x - |x||", "abs(x - abs(x))"),
        ("|x||x-1|", "abs(x)*abs(x - 1)"),
        ("2πx + e^x", "2*pi*x + e^x"),
        ("2e-3x + 2e", "0.002*x + 2*e"),
        ("0x1.8p-3 x", "3/16*x"),
        ("sin²θ + sin(θ²)", "sin(θ)^2 + sin(θ^2)"),
        ("2x + x sin 40x", "2*x + x*sin(40*x)"),
        ("sin x cos x", "sin(x)*cos(x)"),
        ("√x + √(1-x)", "sqrt(x) + sqrt(1 - x)"),
        ("u(1+u)(2-u)", "u*(1 + u)*(2 - u)"),
        ("log(x, 2) + J1(x)", "log(x)/log(2) + besselj(1, x)"),
        ("zeta^2 + 1", "zeta^2 + 1"),
        ("hyp2f1(1, 2, 3, x)", "hyper([1, 2], [3], x)"),
        ("Piecewise((1, 0<x≤1), (x, True))", "Piecewise((1, And(0 < x, x <= 1)), (x, True))"),
        ("1e100 x + 1e-100", "1e100*x + 1e-100"),
    ],
)
def test_what_people_type(typed, read):
    function = read_function(typed)
    assert function.text() == read
    assert parse(read).tree is function.written


@pytest.mark.parametrize(
    ("text", "message", "column"),
    [
        ("sin(x", "never closed", 4),
        ("1 + * x", "should follow", 5),
        ("x + sinn(x)", "unknown function 'sinn' .did you mean sin", 5),
        ("x*y", "two variables", 3),
        ("2 3", "unexpected '3'", 3),
        ("x $ 2", "unexpected character", 3),
        ("sin(x, 2)", "takes 1 argument", 1),
        ("besselj(x, 2)", "only the last argument", 1),
        ("(x < 1) + 2", "condition", 9),
        ("__import__('os').system('true')", "not Python code", 12),
        ("lambda x: x", "not Python code", 9),
        ("sinx", "did you mean sin.x.", 1),
        ("sin 2(x+1)", "use brackets", 6),
        ("x + inf", "not a finite number", 5),
    ],
)
def test_a_mistake_is_pointed_at(text, message, column):
    with pytest.raises(ea.InvalidInput, match=f"{message}.*column {column}:") as error:
        parse(text)
    assert str(error.value).splitlines()[-1] == " " * (column + 1) + "^"


@pytest.mark.parametrize(
    "text",
    ["9^9^9", "1e999999999", "0x1p99999999999", "(" * 501 + "x" + ")" * 501, "-" * 600 + "x", "x+" * 60_000 + "x"],
)
def test_limits(text):
    with pytest.raises(ea.LimitExceeded, match="limit"):
        parse(text)


def test_long_and_deep_formulas_within_the_limits_work():
    long = " + ".join(f"x^{k}/{k}" for k in range(1, 2001))
    deep = "1 + x*(" * 400 + "1" + ")" * 400
    assert_digits(ea.supnorm(long, (0, "1/2"), digits=20).value, "0.69314718055994530942", 20)
    assert ea.supnorm(deep, (0, 1), digits=5).value == 401


@pytest.mark.parametrize(
    ("value", "exact"),
    [
        ("0.1", "1/10"),
        (Decimal("0.1"), "1/10"),
        (0.1, "3602879701896397/36028797018963968"),
        (numpy.float32(0.1), "13421773/134217728"),
        (numpy.int64(3), "3"),
        (Fraction(1, 3), "1/3"),
        (gmpy2.mpq(1, 3), "1/3"),
        (gmpy2.mpfr(0.75), "3/4"),
        (mpmath.mpf(-0.375), "-3/8"),
        (mpmath.pi, "pi"),
        (-sympy.pi / 4, "-pi/4"),
        (sympy.Float(0.5), "1/2"),
    ],
)
def test_numbers_are_read_exactly(value, exact):
    assert read_number(value, "it") is parse(exact).tree


@pytest.mark.parametrize(
    "value", [float("nan"), float("inf"), mpmath.inf, sympy.oo, 1j, None, True, "x", "1/0", "sqrt(-1)"]
)
def test_what_is_not_a_real_number_is_refused(value):
    with pytest.raises(ea.InvalidInput):
        read_number(value, "it")


def test_sympy_expressions_keep_their_symbol_and_their_meaning():
    s = sympy.Symbol("s", real=True)
    f = sympy.Piecewise((sympy.sqrt(s), s > 0), (sympy.besselj(1, s) ** 2 / sympy.gamma(s + 3), True))
    result = ea.minimax(f, (-1, 1), 3)
    assert result.to_sympy().free_symbols == {s}
    assert result.error == ea.minimax("Piecewise((sqrt(x), x > 0), (j1(x)^2/gamma(x+3), True))", (-1, 1), 3).error
    with pytest.raises(ea.InvalidInput, match="2 variables"):
        ea.supnorm(s * sympy.Symbol("y"), (0, 1))


@pytest.mark.parametrize("text", ["(x + 1e1000)^10000", "(x + 1e-9000)^5000", "polylog(-1e6, x/2)", "x^(10^100)"])
def test_monstrous_formulas_end_with_an_answer_or_one_of_our_errors(text):
    try:
        assert ea.minimax(text, (0, 1), 1, timeout=0.3).status == "proved"
    except ea.ExactApproxError as error:
        assert "timeout" in str(error) or "too large" in str(error)


def test_random_text_gives_an_answer_or_one_of_our_errors():
    rng = random.Random(1)
    words = "x x x x 0 1 2 1/2 .1 9 1e9 pi e + - - * / ^ ( ( ) ) | , < [ ] ² True".split() + sorted(FUNCTIONS)[::6]
    solved = 0
    for _ in range(4000):
        text = " ".join(rng.choices(words[: rng.choice([22, len(words)])], k=rng.randint(1, 8)))
        try:
            tree = parse(text).tree
            assert parse(to_text(tree)).tree is tree, text
            if solved < 250:
                solved += bool(ea.supnorm(text, (-1, 2), digits=5, timeout=0.3))
        except ea.ExactApproxError:
            pass
    assert solved > 100
