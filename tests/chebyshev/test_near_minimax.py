import mpmath as mp
import sympy
from support import assert_digits

import exactapprox as ea

UNIT = (-1, 1)


def test_frasers_example_7():
    p = ea.modified_interpolation("4 ln((x+3)/4) / (x-1)", UNIT, 4, digits=14)
    expected = [
        "2.3431457587488",
        "-0.19040921774482",
        "0.021202044380976",
        "-0.0026862083676922",
        "3.7225680455082e-4",
    ]
    for value, wanted in zip(p.coefficients("chebyshev", primed=True), expected, strict=True):
        assert_digits(value, wanted, 14)
    assert_digits(2 * p.level, "-0.00010350889487138", 13)
    assert p.error_estimate < ea.minimax("4 ln((x+3)/4) / (x-1)", UNIT, 4).error < p.error


def test_exact_interpolants_have_a_level_error():
    x = sympy.Symbol("x")
    for f in (1 / (1 + x), x**9 - x**4, sympy.Abs(x - sympy.Rational(1, 4))):
        p = ea.modified_interpolation(f, (0, 1), 2, exact=True)
        errors = [f.subs(x, point) - p(point) for point in ea.chebyshev_polynomial(3, (0, 1)).extrema]
        assert errors == [-p.level, p.level] * 2
        assert_digits(ea.modified_interpolation(f, (0, 1), 2).level, str(p.level.evalf(30)), 15)


def test_the_comparison_agrees_with_sampling():
    rows = ea.compare_approximations("exp(x)", UNIT, 3, digits=12).rows
    grid = [mp.cospi(mp.mpf(j) / 500) for j in range(501)]
    values = {name: [mp.polyval(row.polynomial.coefficients()[::-1], x) for x in grid] for name, row in rows.items()}
    for name, row in rows.items():
        assert mp.almosteq(max(abs(p - mp.exp(x)) for p, x in zip(values[name], grid, strict=True)), row.error, 1e-3)
        gap = max(abs(p - q) for p, q in zip(values[name], values["minimax"], strict=True))
        assert mp.almosteq(gap / rows["minimax"].error, row.ratio, 1e-3)
    zeros = ea.chebyshev_polynomial(4, digits=20).zeros
    assert all(abs(rows["Chebyshev interpolant"].polynomial(x) - mp.exp(x)) < 1e-11 for x in zeros)


def test_the_comparison_of_polynomials():
    assert {(row.error, row.ratio) for row in ea.compare_approximations("x^4", UNIT, 3).rows.values()} == {(0.125, 0)}
    assert {(row.error, row.ratio) for row in ea.compare_approximations("x^2", UNIT, 3).rows.values()} == {(0, None)}
    interpolant = ea.compare_approximations("x^9", UNIT, 1).rows["Chebyshev interpolant"].polynomial
    assert interpolant.coefficients() == [0, 0.0625]


def test_a_value_at_a_single_point_counts_in_an_interpolant_and_not_in_the_series():
    f = "Piecewise((1, x == 0), (0, True))"
    assert ea.modified_interpolation(f, UNIT, 1).level == -0.5
    assert ea.chebyshev_series(f, UNIT, 2).coefficients("chebyshev") == [0, 0, 0]
