"""Exact and ball numbers, precision, rounding, errors and limits."""
