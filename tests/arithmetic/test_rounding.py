from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal

import pytest
from flint import arb, fmpq
from hypothesis import example, given, settings
from hypothesis import strategies as st

from exactapprox import NotConverged
from exactapprox.arithmetic.precision import working_precision
from exactapprox.arithmetic.rounding import round_outward, settle

fractions = st.builds(
    lambda top, bottom, power: fmpq(top, bottom) * fmpq(10) ** power,
    st.integers(-(10**12), 10**12).filter(bool),
    st.sampled_from([1, 2, 3, 8, 997]),
    st.integers(-400, 400),
)


def by_decimal(value, digits, rounding):
    return Context(prec=digits, rounding=rounding).divide(Decimal(int(value.p)), Decimal(int(value.q)))


def blurred(value):
    def enclose(bits):
        with working_precision(bits + 8):
            return [arb(value) * (1 + arb(0, 1) / arb(2) ** bits)]

    return enclose


@settings(max_examples=200)
@given(fractions, st.integers(1, 30))
@example(fmpq(1, 8), 2)
@example(fmpq(-3, 8), 2)
@example(fmpq(1), 5)
@example(fmpq(9995, 1000), 3)
@example(fmpq(99999996, 10**8), 8)
def test_settle_rounds_to_nearest_and_ties_to_even(value, digits):
    (rounded,) = settle(blurred(value), digits)
    assert Decimal(str(rounded)) == by_decimal(value, digits, ROUND_HALF_EVEN)
    assert len(str(abs(rounded.significand))) == digits


@given(fractions, st.integers(1, 30))
def test_outward_rounding_never_crosses_the_number(value, digits):
    (ball,) = blurred(value)(200)
    assert Decimal(str(round_outward(ball, digits, 1))) >= by_decimal(value, digits, ROUND_CEILING)
    assert Decimal(str(round_outward(ball, digits, -1))) <= by_decimal(value, digits, ROUND_FLOOR)


def test_a_ball_that_stays_around_zero_is_zero_with_a_bound():
    (rounded,) = settle(lambda bits: [arb(0, arb(2) ** -bits)], 10)
    assert str(rounded) == "0"
    assert 0 < Decimal(str(rounded.bound)) < Decimal("1e-200")


@pytest.mark.parametrize("ball", [arb(1, 0.1), arb.nan()])
def test_a_ball_that_does_not_narrow_raises(ball):
    with pytest.raises(NotConverged):
        settle(lambda bits: [ball], 10)
