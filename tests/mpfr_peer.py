"""A second opinion that does not use Arb: MPFR's correctly rounded functions, and errors by brute force."""

import math

import gmpy2

MODES = {"nearest": gmpy2.RoundToNearest, "up": gmpy2.RoundUp, "down": gmpy2.RoundDown, "zero": gmpy2.RoundToZero}
SHAPES = {
    "binary16": (11, -14, 15),
    "bfloat16": (8, -126, 127),
    "binary32": (24, -126, 127),
    "binary64": (53, -1022, 1023),
    "x87": (64, -16382, 16383),
    "binary128": (113, -16382, 16383),
}
FUNCTIONS = [
    *("exp", "exp2", "exp10", "expm1", "log", "log2", "log10", "log1p", "sqrt", "cbrt", "sin", "cos", "tan", "cot"),
    *("sec", "csc", "asin", "acos", "atan", "sinh", "cosh", "tanh", "coth", "sech", "csch", "asinh", "acosh", "atanh"),
    *("erf", "erfc", "gamma", "lgamma", "digamma", "zeta", "j0", "j1", "y0", "y1", "Ei"),
]


def context(format, rounding="nearest"):
    precision, emin, emax = SHAPES.get(format, format)
    return gmpy2.context(
        precision=precision, emin=emin - precision + 2, emax=emax + 1, subnormalize=True, round=MODES[rounding]
    )


def evaluate(name, x, within):
    value = getattr(within, "eint" if name == "Ei" else name)(exactly(x))
    return value[0] if name == "lgamma" else value


def exactly(number):
    """A float, an mpfr or a hex float, with all its bits."""
    return gmpy2.mpfr(number, 512, 16) if isinstance(number, str) else gmpy2.mpfr(number, 512)


def bits(number):
    """Equal for two numbers only if they are the same, as signed zeros and NaN too."""
    value = exactly(number)
    return gmpy2.mpq(value) if gmpy2.is_regular(value) else str(value)


def ulp_error(y, exact, format):
    precision, emin, _ = SHAPES.get(format, format)
    with gmpy2.context(precision=400):
        binade = max(gmpy2.get_exp(exact) - 1, emin) if exact else emin
        return float(gmpy2.mul_2exp(abs(exactly(y) - exact), 20_000) / gmpy2.mpfr(2) ** (20_001 + binade - precision))


def brute_force(name, xs, ys, format, rounding="nearest"):
    """The errors, and the number of correct results, where nothing overflows and all is finite."""
    narrow, wide = context(format, rounding), gmpy2.context(precision=400)
    errors = [ulp_error(y, evaluate(name, x, wide), format) for x, y in zip(xs, ys, strict=True)]
    assert all(map(math.isfinite, errors))
    return errors, sum(bits(y) == bits(evaluate(name, x, narrow)) for x, y in zip(xs, ys, strict=True))
