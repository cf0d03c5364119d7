"""Random problems for rational minimax, Padé, machine coefficients, piecewise minimax and generated code."""

from fractions import Fraction

import mpmath as mp
import numpy as np
from support import assert_digits

import exactapprox as ea

from .case import Case, digits, random_setting, rational, real, smooth_function


def polynomial(coefficients):
    return lambda x: mp.polyval(list(coefficients)[::-1], x)


def samples(lo, hi, count, extra=()):
    return [lo + (hi - lo) * mp.sin(mp.pi * k / (2 * count)) ** 2 for k in range(count + 1)] + list(extra)


def lost_digits(setting, degree):
    """What powers of x cancel on a far-off or tiny interval, and what the error lies below the function."""
    width = setting.hi - setting.lo
    ratio = max(abs(setting.lo), abs(setting.hi), Fraction(1, 2)) / width
    return 30 + (degree + 2) * (2 + len(str(int(ratio))))


def maximum(error, points):
    """The largest |error| on the points, refined around the highest few by golden sections."""
    points = sorted(set(points))
    heights = [abs(error(x)) for x in points]
    best = max(heights)
    for k, height in enumerate(heights):
        if height > 0.9 * best and height >= max(heights[max(k - 1, 0) : k + 2]):
            a, b = points[max(k - 1, 0)], points[min(k + 1, len(points) - 1)]
            for _ in range(24):
                c, d = a + (b - a) * 0.382, a + (b - a) * 0.618
                left, right = abs(error(c)), abs(error(d))
                a, b, best = (a, d, max(best, left)) if left > right else (c, b, max(best, right))
    return best


def rational_minimax(rng):
    """A run with many more digits must equioscillate in mpmath, which makes it the best; then the digits must agree."""
    setting, count, (m, n) = random_setting(rng), digits(rng), (rng.randint(0, 5), rng.randint(1, 5))
    problem = setting.function.text, (setting.lo, setting.hi), (m, n)

    def check(result):
        many = count + 2 * lost_digits(setting, m + n)
        fine = ea.rational_minimax(*problem, digits=many)
        with mp.workdps(many + 20):
            top, bottom = polynomial(fine.numerator), polynomial(fine.denominator)
            grid = samples(real(setting.lo), real(setting.hi), 150, map(real, setting.kinks))
            errors = [top(x) / bottom(x) - setting.function.value(x) for x in [*fine.points, *grid]]
            peaks, slack = errors[: len(fine.points)], mp.mpf(10) ** (-count - 8)
            assert len(peaks) >= m + n + 2 - fine.defect or not fine.error  # f may be rational itself
            assert all(a * b < 0 for a, b in zip(peaks, peaks[1:], strict=False))
            assert all(abs(abs(peak) / fine.error - 1) < slack for peak in peaks)
            assert max(map(abs, errors)) < (fine.error * (1 + slack) or abs(setting.function.value(grid[0])) * slack)
            assert len({mp.sign(bottom(x)) for x in grid}) == 1
        ours, theirs = ([r.error, *r.numerator, *r.denominator, *r.points] for r in (result, fine))
        for value, expected in zip(ours, theirs, strict=True):
            assert_digits(value, expected, count)

    return Case(f"{problem}, {count} digits", lambda: ea.rational_minimax(*problem, digits=count), check)


def pade(rng):
    f, count, m, n = smooth_function(rng), min(digits(rng), 50), rng.randint(0, 4), rng.randint(0, 4)

    def check(result):
        with mp.workdps(count + 40):
            series = mp.taylor(f.value, 0, m + n)
            top, bottom = mp.pade(series, m, n) if n else (series, [1])
        for value, expected in zip(result.numerator + result.denominator, [*top, *bottom], strict=True):
            assert_digits(value, expected, count)

    return Case(f"{f.text}, type {m, n}, {count} digits", lambda: ea.pade(f.text, m, n, digits=count), check)


def machine_minimax(rng):
    setting, degree = random_setting(rng), rng.randint(0, 7)
    format = rng.choice(["binary16", "bfloat16", "binary32", "binary32", "binary64", "fixed10", "Q3.20"])
    problem = setting.function.text, (setting.lo, setting.hi), degree

    def check(result):
        assert result.ideal_error <= result.error <= result.rounded_error
        with mp.workdps(120 + lost_digits(setting, degree)):
            assert all(is_in_format(c, format) for c in result.coefficients())
            p = polynomial(result.coefficients())
            grid = samples(real(setting.lo), real(setting.hi), 120, map(real, setting.kinks))
            found = maximum(lambda x: p(x) - setting.function.value(x), grid)
            assert found <= result.error_bound and abs(found / result.error - 1) < 1e-7

    return Case(f"{problem}, {format}", lambda: ea.machine_minimax(*problem, format=format, digits=10), check)


def is_in_format(c, format):
    if format in ("fixed10", "Q3.20"):
        return mp.isint(c * 1024) if format == "fixed10" else mp.isint(c * 2**20) and -8 <= c < 8
    bits, emax = {"binary16": (11, 15), "bfloat16": (8, 127), "binary32": (24, 127), "binary64": (53, 1023)}[format]
    return not c or (c.bc <= bits and c.exp >= 2 - emax - bits and c.exp + c.bc <= emax + 1)


def piecewise_minimax(rng):
    setting, degree = random_setting(rng), rng.randint(1, 5)
    problem = setting.function.text, (setting.lo, setting.hi), degree
    share = rng.choice([0.5, 0.1, 0.01])

    def solve():
        return ea.piecewise_minimax(*problem, tolerance=ea.minimax(*problem, digits=3).error * share, digits=60)

    def check(result):
        assert result.error <= ea.minimax(*problem, digits=3).error * share * (1 + 1e-9)
        with mp.workdps(80 + lost_digits(setting, degree)):
            breaks = [real(Fraction(text)) for text in ea.tables.from_result(result)["breakpoints"]]
            for lo, hi, row, error in zip(breaks, breaks[1:], result.coefficients(), result.errors, strict=False):
                grid = samples(lo, hi, 40, [k for k in map(real, setting.kinks) if lo < k < hi])
                p = polynomial(row)
                found = maximum(lambda x: p(x - lo) - setting.function.value(x), grid)  # noqa: B023
                assert abs(found - error) <= 1e-6 * error + 1e-58 * abs(row[0])

    return Case(f"{problem}, {share} of the error of one piece", solve, check)


def generate_code(rng):
    f, lo = smooth_function(rng), rational(rng, -2, 2)
    interval, degree = (lo, lo + rational(rng, 0.125, 2)), rng.randint(1, 12)
    make = rng.choice(
        [
            lambda: ea.minimax(f.text, interval, degree),
            lambda: ea.minimax(f"exp({f.text})", interval, degree, relative=True),
            lambda: ea.rational_minimax(f.text, interval, (degree // 2, degree // 3)),
            lambda: ea.piecewise_minimax(f.text, interval, 4, tolerance=1e-7),
        ]
    )
    options = {"format": rng.choice(["binary32", "binary64"]), "fma": rng.random() < 0.3}
    options["scheme"] = rng.choice([None, "horner", "clenshaw"])
    shares = [rng.random() for _ in range(200)]

    def check(code):
        names = {}
        exec(code.text, names)
        kind = np.float32 if code.format == "binary32" else np.float64
        xs = np.array([float(interval[0] + (interval[1] - interval[0]) * share) for share in [0, 1, *shares]], kind)
        with mp.workdps(50):
            for x, y in zip(xs, names["approximation"](xs), strict=True):
                true = f.value(mp.mpf(float(x)))
                error = float(y) / mp.exp(true) - 1 if code.measure == "relative" else float(y) - true
                assert abs(error) <= code.error_bound

    return Case(
        f"{f.text} on {interval}, {degree}, {options}", lambda: ea.generate_code(make(), "python", **options), check
    )


CASES = {case.__name__: case for case in (rational_minimax, pade, machine_minimax, piecewise_minimax, generate_code)}
