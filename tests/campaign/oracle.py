"""Correctly rounded values and ULP checks, against MPFR and mpmath."""

import gmpy2
import mpmath as mp
import numpy as np
from campaign.case import Case, digits, random_setting, real
from mpfr_peer import FUNCTIONS, MODES, SHAPES, bits, context, evaluate, ulp_error
from support import assert_digits

import exactapprox as ea


def _number(rng, format):
    """In the format: moderate, anywhere in its range, or a small whole number."""
    precision, emin, emax = SHAPES.get(format, format)
    exponent = rng.choice([rng.randint(-12, 12), rng.randint(emin - precision, emax)])
    mantissa = rng.getrandbits(precision) * rng.choice([-1, 1])
    text = f"{rng.randint(-30, 30):x}" if rng.random() < 0.15 else f"{mantissa:x}p{exponent - precision}"
    return context(format).plus(gmpy2.mpfr(text, precision + 8, 16))


def standard_function(rng):
    custom = (rng.randint(2, 300), -rng.randint(3, 3000), rng.randint(6, 3000))
    name, format, rounding = rng.choice(FUNCTIONS[:33]), rng.choice([*SHAPES, custom]), rng.choice(list(MODES))
    xs = [_number(rng, format) for _ in range(24)]

    def check(values):
        for x, value in zip(xs, values.tolist(), strict=True):
            assert bits(value) == bits(evaluate(name, x, context(format, rounding))), x

    def solve():
        return ea.reference(f"{name}(x)", xs, format=format, rounding=rounding)

    return Case(f"{name} in {format}, {rounding}", solve, check)


def expression(rng):
    (f, lo, hi, _), count = random_setting(rng), digits(rng)
    x, format, rounding = lo + (hi - lo) * rng.randint(1, 96) / 97, rng.choice(list(SHAPES)), rng.choice(list(MODES))

    def check(values):
        with mp.workdps(count + 500):
            exact = mp.mpf(f.value(real(x)))
            assert_digits(values[0], exact, count)
            sign, mantissa, exponent, _ = exact._mpf_
            wide = gmpy2.mpfr(f"{'-' * sign}{mantissa:x}p{exponent}", 4000, 16)
        assert bits(values[1]) == bits(context(format, rounding).plus(wide))

    def solve():
        return ea.reference(f.text, x, digits=count), ea.reference(f.text, x, format=format, rounding=rounding)

    return Case(f"{f.text} at {x}, {count} digits and {format}, {rounding}", solve, check)


def sweep(rng):
    """A stretch of binary32, on results that are MPFR's with some of them moved."""
    name, rounding = rng.choice(FUNCTIONS[:33]), rng.choice(["nearest", *MODES])
    binade = rng.choice([rng.randint(117, 135), rng.randint(0, 254)])
    first = max((binade << 23) + rng.choice([-700, rng.getrandbits(23) - 1500]), 1) + (rng.getrandbits(1) << 31)
    xs = np.sort(np.arange(first, first + 1500, dtype=np.uint32).view(np.float32))
    right = np.array([float(evaluate(name, x, context("binary32", rounding))) for x in xs.tolist()], dtype=np.float32)
    steps = np.array([rng.choice([0] * 6 + [-1, 1, 2, 40]) for _ in xs], dtype=np.int32)
    ys = (right.view(np.int32) + steps).view(np.float32)
    ys = np.where(np.isfinite(ys) & (np.abs(right) < 3e38), ys, right)

    def check(report):
        wide = gmpy2.context(precision=400, round=gmpy2.RoundToZero)
        exact = [evaluate(name, x, wide) for x in xs.tolist()]
        pairs = [(y, value) for y, value in zip(ys.tolist(), exact, strict=True) if abs(y) < 3.4e38]
        worst = max((ulp_error(y, value, "binary32") for y, value in pairs), default=0)
        assert report.correctly_rounded == np.mean(ys.view(np.int32) == right.view(np.int32))
        assert abs(report.max_ulp - worst) <= 1e-12 * worst + 2**-20 * (worst < 2**-19)

    def solve():
        options = {"format": "binary32", "rounding": rounding, "exhaustive": True, "workers": 1}
        return ea.check(lambda x: ys[np.searchsorted(xs, x)], f"{name}(x)", (xs[0], xs[-1]), **options)

    return Case(f"{name} from {float(xs[0]).hex()}, {rounding}", solve, check)


CASES = {"reference": standard_function, "reference_expression": expression, "check": sweep}
