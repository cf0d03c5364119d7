import math

import mpmath
import numpy as np
import pytest
from hypothesis import given
from mpfr_peer import context

import exactapprox as ea
from exactapprox.testing import assert_matches_table, assert_ulp, floats, hard_inputs


@given(floats(format="binary32") | hard_inputs("sqrt(x)", format="binary32", samples=100))
def test_a_property_test_as_a_user_would_write_it(x):
    assert_ulp(np.sqrt, "sqrt(x)", at=x, format="binary32", max_ulp=0.5)


@given(floats(("-0.1", "1/3"), format="binary16"))
def test_floats_keep_to_the_interval_and_the_format(x):
    assert -0.1 <= x <= 1 / 3 and float(np.float16(x)) == x


def test_a_failure_gives_the_input_in_hex_what_was_expected_and_what_came():
    with pytest.raises(
        AssertionError, match=r"(?s)2 ULP.*input +0x1.2p\+3.*expected +0x1.8p\+1.*got +0x1.8000000000002p"
    ):
        assert_ulp([2.0, 3 + 2**-50], "sqrt(x)", at=[4, 9])
    with pytest.raises(AssertionError, match=r"(?s)input +-0x1p\+0.*expected +nan.*raised +ValueError"):
        assert_ulp(math.log, "log(x)", at=-1)
    with pytest.raises(AssertionError, match=r"(?s)special value.*expected +-0x0p\+0.*got +0x0p\+0"):
        assert_ulp(np.abs, "x", (-0.0, 0), samples=5)


def test_a_table_of_values():
    table = ea.tables.load("exp-binary64")
    upwards = context("binary64", "up").exp
    assert_matches_table(context("binary64").exp, table)
    assert_matches_table(upwards, "exp-binary64", field="up")
    assert_matches_table(upwards, "exp-binary64", max_ulp=1)
    assert_matches_table(table["values"], table, max_ulp=0.5)
    with pytest.raises(AssertionError, match=r"(?s)not correctly rounded.*input +-?0x.*expected.*got"):
        assert_matches_table(upwards, table)
    with pytest.raises(AssertionError, match="raised +OverflowError"):
        assert_matches_table(math.exp, table, max_ulp=2)
    table["values"][50] = "0x1p+9"
    with pytest.raises(AssertionError, match="the table itself is wrong"):
        assert_matches_table(context("binary64").exp, table)


def test_a_table_of_coefficients():
    coefficients = [float(text) for text in ea.tables.load("minimax-exp-single")["coefficients"]]
    assert_matches_table(coefficients, "minimax-exp-single")
    assert_matches_table(np.float32(coefficients), "minimax-exp-single", format="binary32")
    with pytest.raises(AssertionError, match=r"(?s)1 of 6 .*coefficients\[5\]"):
        assert_matches_table([*coefficients[:5], coefficients[5] * (1 + 1e-14)], "minimax-exp-single", max_ulp=4)
    with pytest.raises(AssertionError, match="6 numbers in coefficients, and 5 came"):
        assert_matches_table(coefficients[:5], "minimax-exp-single")
    with pytest.raises(ea.InvalidInput, match="name a field"):
        assert_matches_table(coefficients, "minimax-exp-single", field="degree")


def test_an_mpf_far_outside_the_format_overflows_or_underflows():
    assert ea.testing.assert_ulp(mpmath.exp, "exp(x)", at=[-1e300, 1e300], max_ulp=0).count == 2


def test_a_failure_says_when_the_table_is_too_short_to_judge():
    with pytest.raises(AssertionError, match="only 8 digits"):
        ea.testing.assert_matches_table([2**0.5], ea.tables.from_values("sqrt(x)", [2], digits=8))
