import mpmath as mp
import numpy
import pytest
import sympy
from support import assert_digits

import exactapprox as ea

x = sympy.Symbol("x")
TEXT = "(x - 1000)^7/3 - 5x^2 + 1/7"
F = (x - 1000) ** 7 / 3 - 5 * x**2 + sympy.Rational(1, 7)
INTERVAL = (1000, 1001)


@pytest.fixture(scope="module")
def p():
    return ea.minimax(TEXT, INTERVAL, 7, digits=25)


def in_basis(expression, family):
    """By peeling off the top term, in SymPy."""
    rest, coefficients = sympy.Poly(expression.subs(x, (x + 2001) / 2), x), []
    for k in range(rest.degree(), -1, -1):
        member = sympy.Poly(family(k, x), x)
        coefficients.insert(0, rest.nth(k) / member.LC())
        rest -= member * coefficients[0]
    return coefficients


@pytest.mark.parametrize(("basis", "family"), [("chebyshev", sympy.chebyshevt), ("legendre", sympy.legendre)])
def test_every_basis_is_right_however_ill_conditioned(p, basis, family):
    for value, exact in zip(p.coefficients(basis), in_basis(F, family), strict=True):
        assert_digits(value, str(exact), 25)


def test_primed_doubles_the_first_coefficient(p):
    assert_digits(p.coefficients("chebyshev", primed=True)[0], str(2 * in_basis(F, sympy.chebyshevt)[0]), 25)
    with pytest.raises(ea.InvalidInput, match="chebyshev basis only"):
        p.coefficients(primed=True)
    with pytest.raises(ea.InvalidInput, match="one of monomial"):
        p.coefficients("bernstein")


@pytest.mark.parametrize("point", [sympy.Rational(3001, 3), 0, -(10**6)])
def test_value_derivative_and_integral(p, point):
    assert_digits(p(point), str(F.subs(x, point)), 25)
    assert_digits(p.derivative()(point), str(F.diff(x).subs(x, point)), 25)
    assert_digits(p.integral()(point), str(F.integrate((x, 1000, point))), 25)
    assert_digits(p.derivative(3)(point), str(F.diff(x, 3).subs(x, point)), 25)
    assert p.integral(point)(point) == 0


def test_the_true_polynomial_is_evaluated_and_not_the_rounded_one():
    short, long = (ea.minimax("|x|", (-1, 1), 40, digits=n) for n in (5, 60))
    with mp.workdps(60):
        assert_digits(short("0.9"), mp.polyval(long.coefficients()[::-1], mp.mpf("0.9")), 5)


def test_conversions(p):
    assert p.interval == INTERVAL
    assert p.to_numpy().coef.tolist() == [float(c) for c in sympy.Poly(F, x).all_coeffs()[::-1]]
    series = p.to_numpy("chebyshev")
    assert isinstance(series, numpy.polynomial.Chebyshev)
    assert series(1000.25) == pytest.approx(float(F.subs(x, sympy.Rational(4001, 4))), rel=1e-14)
    assert str(ea.minimax("t^3", (-1, 1), 2, digits=3).to_sympy()) == "0.75*t"


def test_short_and_typeset_forms():
    r = ea.minimax("exp(x)", (0, 1), 30, digits=100)
    assert len(repr(r)) < 120 and "proved" in repr(r)
    assert all(part in r._repr_latex_() for part in ("p(x) =", r"\cdots", "x^{30}", "proved"))


def test_the_error_curve_is_drawn_below_the_range_of_doubles(tmp_path):
    figure = ea.minimax("1e-400 sin(x)", (-1, 1), 5).plot(tmp_path / "error.png")
    assert (tmp_path / "error.png").read_bytes().startswith(b"\x89PNG")
    (axes,) = figure.axes
    dots = axes.lines[-1].get_ydata()
    assert "10^{-406}" in axes.get_ylabel()
    assert len(dots) == 8 and numpy.allclose(dots[1:], -dots[:-1])


def test_convergence_with_the_degree_is_drawn(tmp_path):
    """The minimax errors of 1/(2 + x) fall by exactly 2 + sqrt(3) a degree."""
    (line,) = ea.minimax("1/(2+x)", (-1, 1), 6).plot_convergence(tmp_path / "errors.svg").axes[0].lines
    assert list(line.get_xdata()) == list(range(7))
    assert numpy.allclose(numpy.diff(line.get_ydata()), -numpy.log10(2 + 3**0.5), atol=0.01)
