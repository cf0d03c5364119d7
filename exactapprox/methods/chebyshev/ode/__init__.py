"""Chebyshev series from linear differential equations."""
