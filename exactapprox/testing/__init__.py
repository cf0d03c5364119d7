"""Assertions for pytest, and Hypothesis strategies, for testing a floating-point library."""

from .assertions import assert_matches_table, assert_ulp
from .strategies import floats, hard_inputs

__all__ = ["assert_matches_table", "assert_ulp", "floats", "hard_inputs"]
