import math
import random
from concurrent.futures import ThreadPoolExecutor
from decimal import ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mpfr_peer import FUNCTIONS, MODES, SHAPES, bits, context, evaluate
from support import assert_digits, published

import exactapprox as ea

INF, NAN, LARGEST = math.inf, math.nan, 1.7976931348623157e308
SIZES = [0.0, 5e-324, 2.0**-1022, 1e-30, 0.5, 1.0, 2.0, 3.0, 8.0, 27.0, 171.0, 172.0, 709.8, 745.2, 1e3, 1e22, LARGEST]
EDGE_INPUTS = [NAN, INF, -INF, *SIZES, *(-size for size in SIZES)]


@pytest.mark.parametrize("rounding", MODES)
def test_hard_to_round_cases(rounding):
    count = 0
    for name, group in published("hard_to_round.json")["functions"].items():
        xs = [float.fromhex(case["x"]) for case in group["cases"]]
        ends = [{way: float.fromhex(case[way]) for way in ("nearest", "up", "down")} for case in group["cases"]]
        expected = [end.get(rounding, min(end["up"], end["down"], key=abs)) for end in ends]
        assert ea.reference(f"{name}(x)", np.array(xs), rounding=rounding).tolist() == expected
        assert [ea.reference(f"{name}(x)", case["x"], rounding=rounding) for case in group["cases"]] == expected
        count += len(xs)
    assert count == 300


def test_values_on_which_other_tools_fail():
    assert ea.reference("3*2^-1075 - 2^-1127") == 2.0**-1074
    assert ea.reference("(1 - sinh(ln(1 + sqrt(2)))^2)^2", digits=20) == 0
    assert ea.tables.from_values("ln(1 + x)", ["1e-10"], digits=2)["values"] == ["1.0e-10"]
    assert_digits(ea.reference("j1(x)", 999999999999999, digits=17), "8.0398434025882977e-9", 17)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_special_values_and_range_ends_are_those_of_mpfr(name):
    xs = [x for x in EDGE_INPUTS if not (name == "zeta" and -INF < x < -1e3)]
    for rounding in MODES:
        ours = ea.reference(f"{name}(x)", xs, rounding=rounding)
        theirs = [evaluate(name, x, context("binary64", rounding)) for x in xs]
        assert [x for x, a, b in zip(xs, ours.tolist(), theirs, strict=True) if bits(a) != bits(b)] == [], rounding


@pytest.mark.parametrize("format", [*SHAPES, (5, -6, 7), (200, -300, 300), (30, -2000, 50)], ids=str)
@settings(max_examples=60)
@given(data=st.data(), name=st.sampled_from(FUNCTIONS[:32]), rounding=st.sampled_from(list(MODES)))
def test_agreement_with_mpfr_in_every_format(format, data, name, rounding):
    x = data.draw(ea.testing.floats(format=format))
    ours = ea.reference(f"{name}(x)", x, format=format, rounding=rounding)
    assert bits(ours) == bits(evaluate(name, x, context(format, rounding)))


@pytest.mark.parametrize(
    ("name", "rounding"), [("exp", "nearest"), ("log", "up"), ("sin", "down"), ("erf", "nearest"), ("sqrt", "zero")]
)
def test_every_binary16_input(name, rounding):
    xs = np.arange(1 << 16, dtype=np.uint16).view(np.float16)
    function = getattr(context("binary16", rounding), name)
    theirs = np.array([float(function(x)) for x in xs.tolist()], dtype=np.float16)
    ours = ea.reference(f"{name}(x)", xs, format="binary16", rounding=rounding)
    assert ours.dtype == np.float16
    assert np.all((ours.view(np.uint16) == theirs.view(np.uint16)) | (np.isnan(ours) & np.isnan(theirs)))


@pytest.mark.parametrize("rounding", MODES)
def test_arrays_of_subnormal_results(rounding):
    xs = np.concatenate([np.linspace(-746, -700, 200), np.linspace(700, 710, 50)])
    expected = [float(context("binary64", rounding).exp(x)) for x in xs.tolist()]
    assert ea.reference("exp(x)", xs, rounding=rounding).tolist() == expected


@pytest.mark.parametrize(
    ("f", "peer"),
    [
        ("x^3", lambda c, x: c.pow(x, gmpy2.mpfr(3))),
        ("x^-2", lambda c, x: c.pow(x, gmpy2.mpfr(-2))),
        ("x^(3/4)", lambda c, x: c.pow(x, gmpy2.mpfr(0.75))),
        ("x^x", lambda c, x: c.pow(x, x)),
        ("(-2)^x", lambda c, x: c.pow(gmpy2.mpfr(-2), x)),
        ("1/x", lambda c, x: c.div(1, x)),
        ("x*x", lambda c, x: c.mul(x, x)),
        ("hypot(x, 4)", lambda c, x: c.hypot(x, 4)),
        ("atan2(x, -1)", lambda c, x: c.atan2(x, -1)),
        ("atan2(0, x)", lambda c, x: c.atan2(0, x)),
    ],
)
def test_powers_and_arithmetic_follow_ieee(f, peer):
    for rounding in ("nearest", "down"):
        for x in EDGE_INPUTS:
            expected = peer(context("binary64", rounding), gmpy2.mpfr(x))
            assert bits(ea.reference(f, x, rounding=rounding)) == bits(expected), (x, rounding)


@pytest.mark.parametrize(
    ("f", "x", "value"),
    [
        ("exp(x)", 0, 1),
        ("log10(x)", 10**22, 22),
        ("log(x, 4)", 8, 1.5),
        ("x/10*10", 3, 3),
        ("sqrt(x)^2", 3, 3),
        ("sqrt(x)*3", "1/9", 1),
        ("exp(log(x))", 7, 7),
        ("sin(x)^2 + cos(x)^2", "0.3", 1),
        ("sin(pi*x)", 2**70, 0),
        ("6*asin(x)/pi", 0.5, 1),
        ("gamma(x)", 23, math.factorial(22)),
        ("12*zeta(x)", -1, -1),
        ("lambertw(x)", "-1/e", -1),
        ("hyp2f1(1, 1, 3, x)", 1, 2),
        ("x^(x/3)", 9, 729),
        ("sin(x)/x", 0, 1),
        ("x*log(x)", 0, 0),
        ("x/(1 + x)", INF, 1),
        ("max(x, 0) + abs(x)", -2, 2),
    ],
)
def test_exact_results_and_limits_in_every_direction(f, x, value):
    assert [ea.reference(f, x, rounding=rounding) for rounding in MODES] == [value] * 4


def test_exact_ties_go_to_even():
    assert ea.reference("x*x", [45, 47, 49], format="binary16").tolist() == [2025, 2208, 2400]
    assert ea.reference("sqrt(x)^2", 2049, format="binary16") == 2048
    assert ea.reference("exp2(x)", -1075) == 0
    assert ea.reference("x", 65520, format="binary16") == INF
    assert ea.reference("x - 1e-300", 65520, format="binary16") == 65504


@pytest.mark.parametrize(
    ("f", "x", "down", "up"),
    [
        ("1/(1 + exp(-x))", 1e300, 1 - 2.0**-53, 1),
        ("log(1 + exp(x))", 2.0**900, 2.0**900, 2.0**900 + 2.0**848),
        ("x*(1 + erf(x/sqrt(2)))/2", -1e10, -5e-324, 0),
        ("exp(-exp(x))", 1e300, 0, 5e-324),
        ("(exp(x) - 1 - x)/x^2", 1e-300, 0.5, 0.5 + 2.0**-53),
    ],
)
def test_the_side_of_a_vanishing_difference_is_kept(f, x, down, up):
    assert [ea.reference(f, x, rounding=way) for way in ("down", "up")] == [down, up]


def test_no_limit_is_made_up():
    assert all(math.isnan(ea.reference(f, x)) for f, x in [("abs(x)/x", 0), ("0*log(x)", -1), ("x*sin(x)", INF)])
    assert np.isnan(ea.reference("1e100 + Si(log(x))", np.full(20, -1.0))).all()


def test_decimal_rounding_is_that_of_the_decimal_module():
    rng = random.Random(5)
    ways = {"nearest": ROUND_HALF_EVEN, "up": ROUND_CEILING, "down": ROUND_FLOOR, "zero": ROUND_DOWN}
    for _ in range(400):
        figures = rng.choice(["99995", "99999", "10000", "12345", "12350", "12250", str(rng.randrange(1, 10**9))])
        text, digits = f"{rng.choice('+-')}{figures}e{rng.randint(-30, 30)}", rng.randint(1, 6)
        way, nudge = rng.choice(list(ways)), rng.choice(["0", "1e-200", "-1e-200"])
        [ours] = ea.tables.from_values(f"x + ({nudge})", [text], digits=digits, rounding=way)["values"]
        assert Decimal(ours) == Context(digits, ways[way]).add(Decimal(text), Decimal(nudge)), (text, nudge, way)


def test_many_digits():
    value = ea.reference("gamma(x)", "1/3", digits=500)
    with mpmath.workdps(520):
        assert_digits(value, mpmath.gamma(mpmath.mpf(1) / 3), 500)


def test_what_cannot_be_decided_is_said():
    machin = "4*atan(1/5) - atan(1/239) - pi/4"
    table = ea.tables.from_values(machin, None, digits=10)
    assert table["values"] == ["0"] and Decimal(table["zero_bounds"]["values[0]"]) < Decimal("1e-1000")
    with pytest.raises(ea.NotConverged, match="cannot be rounded"):
        ea.reference(f"1 + {machin}", rounding="up")


def test_shapes_and_types():
    assert ea.reference("2x", [[1, "1/2"], [Fraction(1, 4), Decimal(3)]]).tolist() == [[2, 1], [0.5, 6]]
    assert ea.reference("x", []).shape == (0,)
    assert type(ea.reference("x", 1, format="binary16")) is float
    assert str(ea.reference("sin(x)", "-0", format="binary128")) == "-0.0"
    assert ea.reference(mpmath.log, [0, 1, 2]).tolist() == [-INF, 0, math.log(2)]


def test_threads_and_contexts():
    before = repr(gmpy2.get_context())
    formats = list(SHAPES) * 4
    with ThreadPoolExecutor(4) as pool:
        values = list(pool.map(lambda format: ea.reference("exp(x)", 1, format=format), formats))
    ea.reference("exp(x)", 1, format="binary128")
    assert repr(gmpy2.get_context()) == before
    assert [bits(value) for value in values] == [bits(context(format).exp(1)) for format in formats]


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        (("exp(x)",), {}, "needs an input"),
        (("x", 1), {"format": "binary33"}, "format must be"),
        (("x", 1), {"format": (1, -5, 5)}, "precision"),
        (("x", 1), {"rounding": "away"}, "rounding must be"),
        (("x", 1), {"format": "binary32", "digits": 5}, "not both"),
        (("x", 1j), {}, "real number"),
        (("x", [1, [2]]), {}, "real number"),
        ((math.exp, 1), {}, "double precision"),
    ],
)
def test_bad_input(arguments, options, words):
    with pytest.raises(ea.InvalidInput, match=words):
        ea.reference(*arguments, **options)


@pytest.mark.parametrize("f", ["exp(x)/(1+exp(x))", "(exp(x)-exp(-x))/(exp(x)+exp(-x))", "sinh(x)/cosh(x)"])
def test_a_quotient_of_huge_terms_stays_below_one(f):
    assert ea.reference(f, [800, 1e10, 1e300], rounding="down").tolist() == [math.nextafter(1, 0)] * 3


def test_a_logarithm_of_a_huge_sum_keeps_its_side():
    assert ea.reference("log(exp(x) + exp(-x))", -1e10, rounding="up") == math.nextafter(1e10, INF)
    assert ea.reference("log(exp(x) - 1)", 1e10, rounding="down") == math.nextafter(1e10, 0)


def test_two_argument_functions_at_zeros_and_infinities():
    peers = {"x^0.5": lambda x: math.pow(x, 0.5), "atan2(x, x)": lambda x: math.atan2(x, x)}
    peers["atan2(-1, x)"] = lambda x: math.atan2(-1, x)
    for f, peer in peers.items():
        for x in (0.0, -0.0, INF, -INF):
            assert ea.reference(f, x).hex() == peer(x).hex(), (f, x)


def test_a_callable_far_out_is_not_taken_for_noise():
    assert ea.reference(mpmath.sin, 1e300) == ea.reference("sin(x)", 1e300)
    with pytest.raises(ea.InvalidInput, match="double precision"):
        ea.reference(math.sin, 1e300)
