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


def _derivative_row(t, order, size):
    return [math.perm(k, order) * t ** (k - order) if k >= order else 0 for k in range(size)]


def _meeting(setting, conditions):
    """The powers of x of the polynomial that meets conditions (x, order, value), by a dense solve on [0, 1]."""
    width = real(setting.hi - setting.lo)
    rows = [_derivative_row(real(x - setting.lo) / width, order, len(conditions)) for x, order, _ in conditions]
    local = mp.lu_solve(mp.matrix(rows), [value * width**order for _, order, value in conditions])
    return in_powers_of_x(list(local), real(setting.lo), width)


def _derivative(setting, x, order):
    unit = max(real(setting.hi - setting.lo), 1)
    return mp.diff(lambda t: setting.function.value(real(x) + unit * t), 0, order) / unit**order


def hermite(rng):
    setting, count = random_setting(rng, kinks=False), min(digits(rng), 100)
    xs, order, is_flat = random_points(rng, setting, rng.randint(1, 3)), rng.randint(1, 2), rng.random() < 0.3
    rng.shuffle(xs)

    def solve():
        if is_flat:
            return ea.hermite_fejer(xs, setting.function.text, digits=count)
        return ea.hermite_interpolate(xs, setting.function.text, order=order, digits=count)

    def check(p):
        with mp.workdps(2 * count + 300):
            pairs = [(x, k) for x in xs for k in range(2 if is_flat else order + 1)]
            conditions = [(x, k, 0 if is_flat and k else _derivative(setting, x, k)) for x, k in pairs]
            assert_all(p.coefficients(), _meeting(setting, conditions), count)

    return Case(_describe(setting, count, [*map(str, xs)], "Fejér" if is_flat else order), solve, check)


def birkhoff(rng):
    """One condition of each order has just one solution wherever they stand, as Abel and Goncharov knew."""
    setting, count, size = random_setting(rng), digits(rng), rng.randint(1, 7)
    drawn = [(random_points(rng, setting, 1)[0], k, rng.randint(2, 99)) for k in rng.sample(range(size), size)]
    conditions = [(str(x), k, f"log({n})") for x, k, n in drawn]

    def check(p):
        with mp.workdps(2 * count + 600):
            rows = mp.matrix([_derivative_row(real(x), k, size) for x, k, _ in drawn])
            truths = [0] * size
            for i in sorted(range(size), key=lambda i: -drawn[i][1]):
                _, k, n = drawn[i]
                truths[k] = (mp.log(n) - mp.fdot(rows[i, :], truths)) / rows[i, k]
            assert_all(p.coefficients(), truths, count)

    return Case(f"{conditions}, {count} digits", lambda: ea.hermite_birkhoff(conditions, digits=count), check)


def bspline(rng):
    """A B-spline is a divided difference of truncated powers."""
    setting, count, degree, size = random_setting(rng), digits(rng), rng.randint(0, 6), rng.randint(1, 5)
    knots, squares = random_points(rng, setting, size + degree + 1), rng.sample(range(2, 50), size)
    xs = [knots[0] + (knots[-1] - knots[0]) * Fraction(k, 67) for k in rng.sample(range(1, 67), 3)]

    def one(ts, x, power):
        terms = (max(t - x, 0) ** power / math.prod(t - s for s in ts if s != t) for t in ts if t > x)
        return (ts[-1] - ts[0]) * sum(terms, Fraction(0))

    def check(b):
        with mp.workdps(2 * count + 100):
            parts = [(mp.sqrt(n), knots[j : j + degree + 2]) for j, n in enumerate(squares)]
            assert_all([b(x) for x in xs], [sum(c * real(one(ts, x, degree)) for c, ts in parts) for x in xs], count)
            area = sum(c * real(ts[-1] - ts[0]) for c, ts in parts) / (degree + 1)
            assert_digits(b.integral()(knots[-1] + 1), area, count)

    return Case(
        f"knots {[*map(str, knots)]}, the roots of {squares}, {count} digits",
        lambda: ea.bspline(knots, [f"sqrt({n})" for n in squares], digits=count),
        check,
    )


def cubic_hermite(rng):
    setting, count = random_setting(rng, kinks=False), min(digits(rng), 100)
    xs = random_points(rng, setting, rng.randint(2, 5))
    shuffled = rng.sample(xs, len(xs))

    def check(s):
        with mp.workdps(2 * count + 300):
            jets = {x: [_derivative(setting, x, k) for k in (0, 1)] for x in xs}
            for lo, hi, piece in zip(xs, xs[1:], s.coefficients(), strict=False):
                conditions = [(x - lo, k, jets[x][k]) for x in (lo, hi) for k in (0, 1)]
                assert_all(piece, _meeting(setting._replace(lo=Fraction(0), hi=hi - lo), conditions), count)

    return Case(
        _describe(setting, count, [*map(str, shuffled)]),
        lambda: ea.cubic_hermite(shuffled, setting.function.text, digits=count),
        check,
    )


def random_exponentials(rng, setting, size):
    """The rates r of a basis exp(r t), where t runs from 0 to 1, and its text. No combination has `size` zeros."""
    rates = [Fraction(k, 3) for k in rng.sample(range(-9, 10), size)]
    return rates, [f"exp(({r})*(x - ({setting.lo}))/({setting.hi - setting.lo}))" for r in rates]


def exponential_rows(setting, rates, xs):
    return mp.matrix([[mp.exp(real(r * (x - setting.lo) / (setting.hi - setting.lo))) for r in rates] for x in xs])


def condition_number(matrix):
    values = mp.svd_r(matrix, compute_uv=False)
    return max(values) / min(values)


def in_basis(rng):
    setting, count, size = random_setting(rng), digits(rng), rng.randint(1, 6)
    xs, (rates, basis) = random_points(rng, setting, size), random_exponentials(rng, setting, size)

    def check(c):
        with mp.workdps(2 * count + 200):
            matrix = exponential_rows(setting, rates, xs)
            truths = mp.lu_solve(matrix, [setting.function.value(real(x)) for x in xs])
            assert_all(c.coefficients(), list(truths), count)
            assert_digits(c.condition_number(), condition_number(matrix), count)

    return Case(
        _describe(setting, count, [*map(str, xs)], basis),
        lambda: ea.interpolate_in_basis(xs, setting.function.text, basis, digits=count),
        check,
    )


CASES = {
    "interpolate": polynomial,
    "interpolate_in_basis": in_basis,
    "hermite": hermite,
    "birkhoff": birkhoff,
    "taylor": taylor,
    "bspline": bspline,
    "cubic_hermite": cubic_hermite,
    "spline": spline,
    "trigonometric": trigonometric,
    "finite_difference": finite_difference,
    "boundary_value": boundary_value,
}
