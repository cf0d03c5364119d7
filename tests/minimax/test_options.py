import math
from concurrent.futures import ThreadPoolExecutor

import mpmath as mp
import numpy
import pytest
import sympy
from support import assert_digits

import exactapprox as ea

UNIT = (-1, 1)


def test_chosen_powers_with_a_fixed_part_equal_the_problem_in_x_squared():
    r = ea.minimax("sin x", ("-pi/4", "pi/4"), powers=[3, 5, 7], fixed="x", relative=True, digits=30)
    u = "sqrt(x)"
    g = ea.minimax(f"(sin({u}) - {u})/{u}^3", (0, "pi^2/16"), 2, weight=f"{u}^3/sin({u})", digits=30)
    assert r.coefficients() == [0, 1, *(c for q in g.coefficients() for c in (0, q))]
    assert r.error == g.error


def test_a_fixed_head_leaves_the_higher_powers_free():
    by_degree = ea.minimax("exp(x)", UNIT, 5, fixed="1 + x")
    assert by_degree.coefficients() == ea.minimax("exp(x)", UNIT, powers=[2, 3, 4, 5], fixed="1 + x").coefficients()


@pytest.mark.parametrize("f", ["tanh(x + 1/2) - tanh(x - 1/2)", "j0(x) + |x|", "x (e^x + 1)/(e^x - 1)"])
def test_symmetry_gives_exact_zeros(f):
    r = ea.minimax(f, UNIT, 7)
    assert (r.coefficients()[1::2], r.coefficients("chebyshev")[1::2], r.zero_bounds()) == ([0] * 4, [0] * 4, {})
    assert len(r.points) == 9


def test_powers_on_which_the_error_need_not_alternate():
    """No x^2: the even part of exp must be met by a constant, and the error touches its bound at 0."""
    r = ea.minimax("exp(x)", UNIT, powers=[0, 1, 3], digits=12)
    with mp.workdps(30):
        expected = [(mp.cosh(1) + 1) / 2, 1, 0, mp.sinh(1) - 1, (mp.cosh(1) - 1) / 2]
        for value, truth in zip([*r.coefficients(), r.error], expected, strict=True):
            assert_digits(value, truth, 12)


@pytest.mark.parametrize(("f", "interval"), [("sin(x)", (3, 4)), ("j0(x)", (2, 3)), ("cos(x)", (-2, 2))])
def test_relative_error_with_a_zero_inside(f, interval):
    r = ea.minimax(f, interval, 6, relative=True, digits=40)
    with mp.workdps(50):
        truth = {"sin(x)": mp.sin, "j0(x)": mp.j0, "cos(x)": mp.cos}[f]
        errors = [
            mp.polyval(r.coefficients()[::-1], x) / truth(x) - 1 for x in [*r.points, *mp.linspace(*interval, 50)]
        ]
        assert_digits(max(map(abs, errors)), r.error, 20)
        assert all(a * b < 0 for a, b in zip(errors, errors[1 : len(r.points)], strict=False))


@pytest.mark.parametrize(
    ("f", "options", "tolerance"),
    [("exp(x)", {}, "1e-30"), ("|x|", {}, "0.02"), ("atan(x)", {"relative": True}, "1e-9"), ("sqrt(1+x)", {}, "0.01")],
)
def test_tolerance_gives_the_least_degree(f, options, tolerance):
    r = ea.minimax(f, UNIT, tolerance=tolerance, **options)
    assert r.error <= mp.mpf(tolerance) < ea.minimax(f, UNIT, r.degree - 1, **options).error


def test_a_tolerance_that_is_met_exactly_and_one_with_powers():
    assert ea.minimax("|x|", UNIT, tolerance="1/8").degree == 2
    assert ea.minimax("sin x", UNIT, powers=range(1, 40, 2), tolerance="1e-10").degree == 9


def test_a_flat_error_is_reported():
    r = ea.minimax("max(x, 0)", UNIT, 0)
    assert (r.error, r.points[1]) == (0.5, 1)
    assert "flat" in r.notes[0]


@pytest.mark.parametrize(
    ("callable_", "text", "interval", "options"),
    [
        (mp.exp, "exp(x)", (0, 1), {}),
        (lambda x: mp.sin(x) / x, "sin(x)/x", UNIT, {}),
        (lambda x: abs(x - 0.25), "|x - 1/4|", UNIT, {}),
        (lambda x: abs(x - mp.mpf(1) / 3), "|x - 1/3|", ("0.5", 1), {}),
        (mp.log, "log(x)", (1, 2), {"relative": True}),
        (lambda x: x**2 + 1, "x^2 + 1", (0, 1), {}),
    ],
)
def test_a_callable_gives_the_same_digits_as_an_estimate(callable_, text, interval, options):
    estimated, proved = (ea.minimax(f, interval, 4, digits=20, **options) for f in (callable_, text))
    assert (estimated.status, proved.reason) == ("estimated", None)
    assert (estimated.coefficients(), estimated.error) == (proved.coefficients(), proved.error)


def at_fifteen_digits(x):
    with mp.workdps(15):
        return mp.exp(x)


@pytest.mark.parametrize(
    "f", [lambda x: x * math.cos(x), math.exp, numpy.exp, at_fifteen_digits, lambda x: mp.exp(x) + 1e-20 * math.sin(x)]
)
def test_a_callable_that_computes_in_doubles_is_refused(f):
    with pytest.raises(ea.InvalidInput, match="not those of math or NumPy"):
        ea.minimax(f, UNIT, 5, digits=40)


@pytest.mark.parametrize(
    ("arguments", "options", "error", "message"),
    [
        (("x", (1, 1), 2), {}, ea.InvalidInput, "empty"),
        (("x", ("sqrt(2)^2", 2), 2), {}, ea.InvalidInput, "empty"),
        (("x", (0, math.inf), 2), {}, ea.InvalidInput, "finite"),
        (("x", 5, 2), {}, ea.InvalidInput, "pair"),
        (([1], UNIT, 2), {}, ea.InvalidInput, "text, a SymPy expression or a callable"),
        (("x", UNIT), {}, ea.InvalidInput, "give a degree"),
        (("x", UNIT, -1), {}, ea.InvalidInput, "at least 0"),
        (("x", UNIT, 2.5), {}, ea.InvalidInput, "whole number"),
        (("x", UNIT, 10**6), {}, ea.LimitExceeded, "degree.*10,000"),
        (("x", UNIT, 2), {"digits": 10**7}, ea.LimitExceeded, "digits.*1,000,000"),
        (("x", UNIT, 2), {"digits": 0}, ea.InvalidInput, "digits"),
        (("x", UNIT, 2), {"relative": True, "weight": "x"}, ea.InvalidInput, "not both"),
        (("e^x", UNIT, 2), {"weight": "0"}, ea.InvalidInput, "weight is zero"),
        (("x", UNIT, 2), {"weight": "t"}, ea.InvalidInput, "one variable"),
        (("x", UNIT, 2), {"fixed": "sin x"}, ea.InvalidInput, "polynomial"),
        (("x", UNIT), {"powers": [1, 1]}, ea.InvalidInput, "twice"),
        (("x", UNIT), {"tolerance": 0}, ea.InvalidInput, "greater than 0"),
        (("|x|", UNIT), {"tolerance": "1e-20"}, ea.LimitExceeded, "degree above the limit"),
        (("e^x", UNIT, 3), {"tolerance": "1e-20"}, ea.InvalidInput, "powers up to 3"),
        (("e^x", UNIT, 1), {"start": [0, 1]}, ea.InvalidInput, "3 points"),
        (("e^x", UNIT, 1), {"start": [0, 1, 2]}, ea.InvalidInput, "in the interval"),
        (("x^4", UNIT, 2), {"weight": "sqrt(x)^4"}, ea.InvalidInput, "not real"),
        (("1 - |x|", UNIT), {"powers": [1]}, ea.NotConverged, "many may be best"),
        (("Piecewise((1 + 1e-200, x == 0), (1, True))", UNIT, 0), {}, ea.InvalidInput, "jumps"),
        (("sign(x)", UNIT, 3), {}, ea.InvalidInput, "jumps at x = 0"),
        (("e^x", (0, 1)), {"powers": [1, 2]}, ea.InvalidInput, "no one polynomial is best"),
        (("e^x", (-1, 2)), {"powers": [0, 2, 4]}, ea.NotConverged, "many may be best"),
        ((lambda x: 1 / (x - 0.3), UNIT, 3), {}, ea.InvalidInput, "pole.*0.3"),
        (("log(1+x)", (0, 1), 900), {"timeout": 0.05}, ea.LimitExceeded, "timeout"),
    ],
)
def test_bad_input(arguments, options, error, message):
    with pytest.raises(error, match=message):
        ea.minimax(*arguments, **options)


def test_digits_default_to_mpmaths():
    with mp.workdps(33):
        assert ea.minimax("exp(x)", UNIT, 2).digits == 33


def test_threads_do_not_disturb_each_other():
    def solve(job):
        f, digits = job
        r = ea.minimax(f, (0, 1), 5, digits=digits)
        return r.coefficients("legendre"), r("1/3")

    jobs = [(f, digits) for digits in (5, 90, 30) for f in ("exp(x)", "sqrt(x)", mp.cos, sympy.erf(sympy.Symbol("x")))]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(solve, jobs)) == [solve(job) for job in jobs]
