"""Chebyshev coefficients as formulas in k."""
