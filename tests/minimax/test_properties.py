import random

import mpmath as mp
import pytest
from campaign.case import random_setting, real
from flint import arb, arb_poly
from hypothesis import given, settings
from hypothesis import strategies as st
from support import assert_digits, needs_sollya, sollya

import exactapprox as ea
from exactapprox.arithmetic.precision import working_precision
from exactapprox.arithmetic.rounding import from_mpf
from exactapprox.functions.search.curve import ErrorCurve
from exactapprox.functions.search.survey import NEAR_THE_TOP, survey
from exactapprox.methods.minimax.levelling import level
from exactapprox.methods.minimax.proof import certify

random_settings = st.integers(0, 10**6).map(lambda seed: random_setting(random.Random(seed)))


@settings(max_examples=40)
@given(random_settings, st.integers(0, 12), st.integers(3, 60))
def test_n_digits_agree_with_twice_as_many(setting, degree, digits):
    short, long = (ea.minimax(setting.function.text, setting[1:3], degree, digits=n) for n in (digits, 2 * digits))
    for numbers in (lambda r: [*r.coefficients(), r.error], lambda r: r.coefficients("chebyshev")):
        for value, finer in zip(numbers(short), numbers(long), strict=True):
            assert_digits(value, finer, digits)


@settings(max_examples=40)
@given(random_settings, st.integers(0, 12), st.integers(3, 60))
def test_no_sampled_error_exceeds_the_bound(setting, degree, digits):
    r = ea.minimax(setting.function.text, setting[1:3], degree, digits=digits)
    table = ea.tables.from_result(r)
    with mp.workdps(500):
        lo, hi = real(setting.lo), real(setting.hi)
        points = [*mp.linspace(lo, hi, 21), *(x for x in r.points if lo <= x <= hi)]
        values = [setting.function.value(x) for x in points]
        for coefficients in (r.coefficients(), [mp.mpf(text) for text in table["coefficients"]]):
            errors = [abs(mp.polyval(coefficients[::-1], x) - y) for x, y in zip(points, values, strict=True)]
            assert max(errors) <= r.error_bound


@needs_sollya
@given(
    st.sampled_from(["exp({})", "sin({})", "atan({})", "erf({})", "log(9+{})", "1/(9+{})", "sqrt(9+{})"]),
    st.sampled_from(["x+1/7", "2*x-1/3", "x^2+x+1/5", "exp(x/2)"]),
    st.tuples(st.integers(-4, 2), st.integers(1, 4)),
    st.integers(1, 9),
    st.integers(10, 40),
)
def test_digits_agree_with_sollya(outer, inner, place, degree, digits):
    f, lo, hi = outer.format(inner), place[0] / 4, sum(place) / 4
    lines = sollya(
        f"prec = 900!; p = remez({f}, {degree}, [{lo};{hi}], 1, 1e-{2 * digits + 20});"
        f"for k from 0 to {degree} do print(round(coeff(p, k), 400, RN));"
    )
    for ours, theirs in zip(ea.minimax(f, (lo, hi), degree, digits=digits).coefficients(), lines, strict=True):
        assert_digits(ours, theirs, digits)


@pytest.mark.parametrize("power", [0, 3, 5])
def test_the_proof_rejects_a_perturbed_polynomial(power):
    """Its bounds stay true, but lie too far apart for the digits that the perturbation spoils."""
    r = ea.minimax("exp(x)", (-1, 1), 5, digits=50)
    problem, remez = r._solution.problem, r._solution._runs[0]
    with working_precision(400):
        levelled = level(problem.pieces, problem.space, remez._reference)
        curve = ErrorCurve(problem.pieces, levelled.curve.poly + arb_poly([0] * power + [arb(2) ** -70]))
        jets = [curve.jet(problem.pieces[0], x) for x in levelled.points]
        upper = survey(curve, arb(0), 200, NEAR_THE_TOP).upper
        certificate = certify(problem.space, levelled._replace(curve=curve, jets=jets), upper, [])
        assert certificate.lower < from_mpf(r.error) < certificate.upper
        assert certificate.upper - certificate.lower > arb(2) ** -71
        for ball, truth in zip(certificate.best.coeffs(), r.coefficients(), strict=True):
            assert ball.contains(from_mpf(truth)) and ball.rad() > arb(2) ** -71


@pytest.mark.parametrize("spike", ["exp(-(1e6 (x - 0.3))^2)", "1/(1 + (1e6 (x - 0.3))^2)", "max(0, 1 - 1e6 |x - 0.3|)"])
def test_a_spike_of_width_one_millionth_is_found(spike):
    r = ea.minimax(f"sin(x) + {spike}/10", (-1, 1), 5, digits=20)
    assert abs(r.error - 0.05) < 1e-4
    assert any(abs(x - 0.3) < 1e-6 for x in r.points)
