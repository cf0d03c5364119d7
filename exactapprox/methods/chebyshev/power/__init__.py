"""Chebyshev series from power series, by rearrangement."""
