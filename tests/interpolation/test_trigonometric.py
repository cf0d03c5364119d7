"""Trigonometric interpolation."""

from fractions import Fraction as F

import mpmath as mp
import numpy as np
import pytest
import sympy as sp
from support import assert_digits

import exactapprox as ea


@pytest.mark.parametrize("count", [1, 2, 5, 8, 31])
@pytest.mark.parametrize("interval", [(0, "2pi"), ("1/3", 5), ("-pi", "e")])
def test_passes_through_the_values(count, interval):
    ys = [F(k * k % 7 + 1, 3) for k in range(count)]
    t = ea.trigonometric_interpolate(ys, interval, digits=30)
    assert t.degree == count // 2
    for j in {0, count // 3, count - 1}:
        assert_digits(t(f"{interval[0]} + {j}/{count} * ({interval[1]} - ({interval[0]}))"), ys[j], 30)


@pytest.mark.parametrize("count", [9, 10])
def test_complex_coefficients_are_numpys(count):
    ys = np.random.default_rng(count).normal(size=count)
    expected = np.fft.fft(ys)[np.arange(-(count // 2), count // 2 + 1)] / count
    expected[[0, -1]] /= 2 - count % 2
    assert np.allclose([complex(c) for c in ea.trigonometric_interpolate(ys).complex_coefficients()], expected)


def test_coefficients_are_aliased_fourier_coefficients():
    t = ea.trigonometric_interpolate("exp(cos x)", count=16, digits=40)
    with mp.workdps(60):
        assert_digits(t.cosine_coefficients()[3], 2 * sum(mp.besseli(abs(3 + 16 * k), 1) for k in range(-4, 5)), 40)
    assert not any(place[:17] == "sine_coefficients" for place in ea.tables.from_result(t)["zero_bounds"])


def test_exact_and_in_the_users_own_x():
    x = sp.Symbol("x")
    t = ea.trigonometric_interpolate("1 + 3 sin(pi x) - cos(2 pi x)", ("1/2", "5/2"), count=6, exact=True)
    assert t.to_sympy() == 1 + 3 * sp.sin(sp.pi * x) - sp.cos(2 * sp.pi * x)
    assert t.derivative()(0) == 3 * sp.pi and t.complex_coefficients()[4] == -3 * sp.I / 2


def test_a_function_needs_a_count():
    with pytest.raises(ea.InvalidInput, match="give count"):
        ea.trigonometric_interpolate("sin(x)")
