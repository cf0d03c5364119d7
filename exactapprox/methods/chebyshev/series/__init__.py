"""The true Chebyshev coefficients of a function, enclosed by a fast transform or by integration."""
