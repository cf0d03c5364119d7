"""Problems, and ways to run generated code, that the tests share with the benchmark."""

import subprocess

import mpmath
import numpy

import exactapprox as ea

LN2 = ("-log(2)/2", "log(2)/2")
MACHINE = [  # with the error that Sollya 8.0's fpminimax reaches
    ("exp(x)", LN2, {"degree": 5, "format": "binary32", "relative": True}, 1.217494e-07),
    ("2^x", ("-1/2", "1/2"), {"degree": 11, "format": "binary64", "relative": True}, 5.556703e-18),
    ("cos(x)", ("0", "pi/4"), {"powers": [0, 2, 4], "format": "binary16"}, 1.416228e-05),
    ("exp(x)", ("0", "1"), {"degree": 3, "format": "fixed12"}, 5.683768e-04),
    ("exp(x)", ("0", "1"), {"degree": 9, "format": "binary32"}, 3.071178e-12),
    ("atan(x)", ("0", "1"), {"powers": list(range(1, 18, 2)), "format": "binary32"}, 6.124020e-09),
    ("log(1+x)", ("0", "1"), {"degree": 10, "format": "binary32"}, 7.166876e-10),
]


def _case(method, f, interval, *arguments, code=None, **options):
    return lambda: getattr(ea, method)(f, interval, *arguments, **options), f, interval, code or {}


EXHAUSTIVE = {
    "machine": _case("machine_minimax", "exp(x)", (1, 1.0625), 3, format="binary32"),
    "relative": _case("minimax", "log(x)", (0.984375, 1.03125), 5, relative=True),
    "fma": _case("minimax", "sin(x)", (0.75, 0.78125), powers=[1, 3, 5], code={"fma": True}),
    "coarse": _case("minimax", "sqrt(x)", (3, 3.125), 1),
    "chebyshev": _case("chebyshev_series", "sin(40x)", (2, 2.125), 14),
    "rational": _case("rational_minimax", "tan(x)", (1.4375, 1.5), (2, 2), relative=True),
    "piecewise": _case("piecewise_minimax", "atan(8x - 9)", (1.0625, 1.125), 2, tolerance="1e-7"),
}
_NUMPY = {"exp(x)": numpy.exp, "log(x)": numpy.log, "sin(x)": numpy.sin, "sqrt(x)": numpy.sqrt, "tan(x)": numpy.tan}
_NUMPY |= {"sin(40x)": lambda x: numpy.sin(40 * x), "atan(8x - 9)": lambda x: numpy.arctan(8 * x - 9)}
_C_LOOP = "\nvoid all({0} *x, long n) {{ for (long k = 0; k < n; k++) x[k] = {1}(x[k]); }}\n"


def compiled_c(code, stem):
    """The generated function, on arrays."""
    import ctypes

    kind = numpy.float32 if code.format == "binary32" else numpy.float64
    source, library = stem.with_suffix(".c"), stem.with_suffix(".so")
    source.write_text(code.text + _C_LOOP.format("float" if kind is numpy.float32 else "double", code.name))
    flags = ["-std=c99", "-O2", "-Wall", "-Wextra", "-Werror", "-pedantic", "-shared", "-fPIC"]
    subprocess.run(["gcc", *flags, source, "-o", library, "-lm"], check=True)
    loop = ctypes.CDLL(str(library)).all

    def function(xs):
        values = numpy.array(xs, dtype=kind)
        loop(ctypes.c_void_p(values.ctypes.data), ctypes.c_long(values.size))
        return values

    return function


def every_binary32(lo, hi):
    first, last = numpy.array([lo, hi], numpy.float32).view(numpy.int32)
    return numpy.arange(first, last + 1, dtype=numpy.int32).view(numpy.float32)


def worst_error(function, f, interval, measure):
    """The number of binary32 inputs, and the largest error on them: found in doubles, then measured by the oracle."""
    xs = every_binary32(*interval)
    ys, true = function(xs), _NUMPY[f](xs.astype(float))
    errors = abs(ys - true)
    if measure == "relative":
        assert not errors[true == 0].any()
        errors = errors / numpy.where(true == 0, 1, abs(true))
    k = errors.argmax()
    exact = ea.reference(f, float(xs[k]), format="binary128")
    with mpmath.workdps(40):
        return len(xs), abs(float(ys[k]) - exact) / (abs(exact) if measure == "relative" else 1)
