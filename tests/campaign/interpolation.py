"""Interpolants, splines and differences, against dense linear algebra and direct sums in mpmath."""

import math
from fractions import Fraction

import mpmath as mp
from support import assert_digits

import exactapprox as ea

from .case import Case, digits, random_setting, real


def assert_all(values, truths, count):
    """A 0 stands for a number that is lost beside the others at twice the digits."""
    for value, truth in zip(values, truths, strict=True):
        if value == 0:
            assert abs(truth) <= max(map(abs, truths)) * mp.mpf(10) ** (-2 * count - 50), f"0 is not {truth}"
        else:
            assert_digits(value, truth, count)


def random_points(rng, setting, count):
    return [setting.lo + (setting.hi - setting.lo) * Fraction(k, 61) for k in sorted(rng.sample(range(62), count))]


def in_powers_of_x(coefficients, origin, unit):
    """From the powers of (x - origin) / unit."""
    terms = list(enumerate(coefficients))
    return [sum(c * math.comb(k, j) * (-origin) ** (k - j) / unit**k for k, c in terms[j:]) for j, _ in terms]


def _describe(setting, count, *more):
    return f"{setting.function.text} on [{setting.lo}, {setting.hi}], {count} digits, {more}"


def polynomial(rng):
    setting, count, size = random_setting(rng), digits(rng), rng.randint(1, 12)
    kind = rng.choice(["chebyshev1", "given"])
    xs = random_points(rng, setting, size)

    def solve():
        nodes = xs if kind == "given" else ea.interpolation_nodes(kind, size, (setting.lo, setting.hi))
        return ea.interpolate(nodes, setting.function.text, interval=(setting.lo, setting.hi), digits=count)

    def check(p):
        with mp.workdps(2 * count + 400):
            lo, width = real(setting.lo), real(setting.hi - setting.lo)
            shares = [mp.sinpi(mp.mpf(2 * k + 1) / (4 * size)) ** 2 for k in range(size)]
            shares = [(real(x) - lo) / width for x in xs] if kind == "given" else shares
            matrix = mp.matrix([[t**k for k in range(size)] for t in shares])
            local = list(mp.lu_solve(matrix, [setting.function.value(lo + width * t) for t in shares]))
            assert_all(p.coefficients(), in_powers_of_x(local, lo, width), count)
            if count <= 30:
                grid = [mp.mpf(k) / 40 for k in range(41)]
                seen = max(abs(setting.function.value(lo + width * t) - mp.polyval(local[::-1], t)) for t in grid)
                assert seen <= p.error * (1 + mp.mpf(10) ** (1 - count)), "the error is too small"
                assert setting.kinks or p.error <= p.remainder_bound * 1.001, "the bound is too small"

    return Case(_describe(setting, count, kind, size), solve, check)


def taylor(rng):
    setting, count, degree = random_setting(rng, kinks=False), digits(rng), rng.randint(0, 7)

    def check(p):
        with mp.workdps(count + 150):
            lo, width = real(setting.lo), real(setting.hi - setting.lo)
            unit = width if width > 10 else 1
            local = mp.taylor(lambda t: setting.function.value(lo + unit * t), 0, degree, chop=False)
            assert_all(p.coefficients("newton"), [c / unit**k for k, c in enumerate(local)], count)

    return Case(
        _describe(setting, count, degree),
        lambda: ea.taylor(setting.function.text, setting.lo, degree, digits=count),
        check,
    )


def spline(rng):
    """The check uses truncated powers, and no B-splines."""
    setting, count, degree = random_setting(rng), digits(rng), rng.choice([1, 2, 3, 3, 3, 4, 5])
    xs = random_points(rng, setting, rng.randint(degree + 1, 10))
    ends = rng.choice(["natural", "not-a-knot"]) if degree % 2 else "natural"

    def check(s):
        with mp.workdps(2 * count + 300):
            width = real(xs[-1] - xs[0])
            ts, skipped = [real(x - xs[0]) / width for x in xs], degree // 2 * (ends == "not-a-knot")
            knots = ts[1 + skipped : len(ts) - 1 - skipped]

            def row(t, order=0):
                terms = [(t, k) for k in range(degree + 1)] + [(max(t - knot, 0), degree) for knot in knots]
                return [math.perm(k, order) * base ** (k - order) if k >= order else 0 for base, k in terms]

            rows = [row(t) for t in ts]
            if ends == "natural":
                rows += [row(0, k) for k in range((degree + 1) // 2, degree)]
                rows += [row(1, k) for k in range(degree // 2 + 1, degree)]
            values = [setting.function.value(real(x)) for x in xs] + [0] * (len(rows) - len(xs))
            solution, shares = mp.lu_solve(mp.matrix(rows), values), [Fraction(k, 7) for k in (1, 3, 6)]
            for order in range(min(degree, 3)):
                ours = [s.derivative(order)(xs[0] + (xs[-1] - xs[0]) * share) for share in shares]
                assert_all(ours, [mp.fdot(row(real(t), order), solution) / width**order for t in shares], count)

    return Case(
        _describe(setting, count, degree, ends),
        lambda: ea.spline(xs, setting.function.text, degree, ends=ends, digits=count),
        check,
    )


def trigonometric(rng):
    setting, count, size = random_setting(rng), digits(rng), rng.randint(1, 24)

    def check(t):
        with mp.workdps(2 * count + 200):
            period = setting.hi - setting.lo
            xs = [setting.lo + period * Fraction(j, size) for j in range(size)]
            ys, truths = [setting.function.value(real(x)) for x in xs], []
            for k in range(size // 2 + 1):
                total = sum(y * mp.expjpi(real(2 * k * x / period % 2)) for x, y in zip(xs, ys, strict=True))
                total *= mp.mpf(2 if 2 * k % size else 1) / size
                truths += [total.real, total.imag]
            pairs = zip(t.cosine_coefficients(), t.sine_coefficients(), strict=True)
            assert_all([c for pair in pairs for c in pair], truths, count)

    def solve():
        return ea.trigonometric_interpolate(setting.function.text, (setting.lo, setting.hi), count=size, digits=count)

    return Case(_describe(setting, count, size), solve, check)


def finite_difference(rng):
    count, squares = digits(rng), rng.sample(range(1, 40), rng.randint(2, 9))
    derivative = rng.randrange(len(squares))

    def check(d):
        with mp.workdps(2 * count + 100):
            points = [mp.sqrt(k) - mp.pi for k in squares]
            matrix = mp.matrix([[t**k / math.factorial(k) for t in points] for k in range(len(points))])
            weights = list(mp.lu_solve(matrix, [int(k == derivative) for k in range(len(points))]))
            assert_all(d.weights, weights, count)
            power = derivative + d.order
            assert_digits(
                d.error_coefficient, mp.fdot(weights, [t**power for t in points]) / math.factorial(power), count
            )

    def solve():
        return ea.finite_difference(derivative, [f"sqrt({k})" for k in squares], at="pi", digits=count)

    return Case(f"derivative {derivative} at pi from the roots of {squares}, {count} digits", solve, check)


def boundary_value(rng):
    """With a Neumann condition on the left, the scheme is a double sum."""
    setting, count, steps = random_setting(rng), digits(rng), rng.randint(2, 40)

    def check(u):
        with mp.workdps(2 * count + 200):
            h = (setting.hi - setting.lo) / steps
            values = [0, 0]
            for j in range(1, steps):
                values.append(
                    2 * values[-1] - values[-2] - real(h) ** 2 * setting.function.value(real(setting.lo + j * h))
                )
            assert_all(u.values, [value - values[-1] for value in values], count)

    def solve():
        interval = setting.lo, setting.hi
        return ea.boundary_value(setting.function.text, interval, steps, left=("neumann", 0), order=1, digits=count)

    return Case(_describe(setting, count, steps), solve, check)


CASES = {
    "interpolate": polynomial,
    "taylor": taylor,
    "spline": spline,
    "trigonometric": trigonometric,
    "finite_difference": finite_difference,
    "boundary_value": boundary_value,
}
