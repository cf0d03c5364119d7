"""Best approximations and fits, against Gauss quadrature, normal equations and exhaustive search in mpmath."""

from fractions import Fraction
from itertools import combinations, pairwise

import mpmath as mp
from support import assert_digits

import exactapprox as ea

from .case import Case, digits, random_setting, real
from .interpolation import (
    assert_all,
    condition_number,
    exponential_rows,
    in_powers_of_x,
    random_exponentials,
    random_points,
)


def _local(setting):
    """The function on [0, 1], at a size of about 1; that size; and its kinks."""
    lo, width = real(setting.lo), real(setting.hi - setting.lo)
    size = max(abs(setting.function.value(lo + width * k / 3)) for k in range(4))
    kinks = [real((kink - setting.lo) / (setting.hi - setting.lo)) for kink in setting.kinks]
    return lambda t: setting.function.value(lo + width * t) / size, size, kinks


def _spare_digits(setting, degree):
    """For the cancellation on a short or far-off interval."""
    width = setting.hi - setting.lo
    return 25 + (degree + 1) * len(str(int(1 / width))) + len(str(int(abs(setting.lo) / width)))


def _remembered(f):
    known = {}
    return lambda t: known[t] if t in known else known.setdefault(t, f(t))


def least_squares(rng):
    setting, count, degree = random_setting(rng), min(digits(rng), 30), rng.randint(0, 4)
    is_weighted = rng.random() < 0.3
    weight = f"sqrt((x - {setting.lo})/({setting.hi - setting.lo}))" if is_weighted else None

    def check(p):
        with mp.workdps(count + _spare_digits(setting, degree)):
            f, size, kinks = _local(setting)
            f, power = _remembered(f), 2 if is_weighted else 1  # with t = s^2 the weight is smooth
            cuts = sorted([*mp.linspace(0, 1, 5), *(mp.root(kink, power) for kink in kinks)])

            def integral(g):
                return mp.quad(lambda s: g(s**power) * power * s ** (2 * power - 2), cuts, method="gauss-legendre")

            shift = mp.mpf(power + 1) / 2
            gram = mp.matrix([[1 / (j + k + shift) for k in range(degree + 1)] for j in range(degree + 1)])
            local = list(mp.lu_solve(gram, [integral(lambda t, k=k: f(t) * t**k) for k in range(degree + 1)]))

            def square(t):
                return (f(t) - mp.polyval(local[::-1], t)) ** 2

            # mpmath's tolerance is absolute, so scale the integrand to have just the digits that are needed.
            unit = (square(0) + square(1)) * mp.mpf(10) ** (mp.mp.dps - count - 15)
            error = mp.sqrt(integral(lambda t: square(t) / unit) * unit * real(setting.hi - setting.lo))
            assert_all(
                p.coefficients(),
                in_powers_of_x([size * c for c in local], real(setting.lo), real(setting.hi - setting.lo)),
                count,
            )
            assert_digits(p.error, size * error, count)

    def solve():
        return ea.least_squares(setting.function.text, (setting.lo, setting.hi), degree, weight=weight, digits=count)

    return Case(
        f"{setting.function.text} on [{setting.lo}, {setting.hi}], {degree}, {weight}, {count} digits", solve, check
    )


def least_absolute(rng):
    """At the best polynomial, the sign of the error is orthogonal to the basis."""
    setting, count, degree = random_setting(rng), min(digits(rng), 20), rng.randint(0, 4)
    arguments = setting.function.text, (setting.lo, setting.hi), degree

    def check(p):
        spare = _spare_digits(setting, degree)
        fine = ea.least_absolute(*arguments, digits=count + spare)
        with mp.workdps(count + spare + 10):
            assert_all(p.coefficients(), fine.coefficients(), count)
            (f, size, kinks), local = _local(setting), fine.coefficients("chebyshev")

            def error(t):
                return f(t) - sum(c * mp.chebyt(k, 2 * t - 1) for k, c in enumerate(local)) / size

            grid = sorted([*mp.linspace(0, 1, 150), *kinks])
            values = [error(t) for t in grid]
            height = max(map(abs, values))
            if sum(abs(value) < height * 1e-15 for value in values) > 3:  # p follows a piece of f
                return
            brackets = [span for span, (a, b) in zip(pairwise(grid), pairwise(values), strict=True) if a * b < 0]
            zeros = [
                mp.findroot(lambda t: error(t) / height, span, solver="anderson", verify=False) for span in brackets
            ]
            spans = list(pairwise([0, *zeros, 1]))
            for k in range(1, degree + 2):
                balance = sum((-1) ** j * (b**k - a**k) for j, (a, b) in enumerate(spans))
                assert abs(balance) < mp.mpf(10) ** (-count - 5), f"the imbalance is {balance}"
            cuts = [[a, *(kink for kink in kinks if a < kink < b), b] for a, b in spans]
            with mp.workdps(count + spare):
                area = sum(
                    abs(mp.quad(lambda t: error(t) / height, cut, method="gauss-legendre", maxdegree=5)) for cut in cuts
                )
            assert_digits(p.error, area * height * size * real(setting.hi - setting.lo), count)

    return Case(f"{arguments}, {count} digits", lambda: ea.least_absolute(*arguments, digits=count), check)


def gauss(rng):
    """For a Jacobi weight on [0, 1] the moments are beta functions."""
    count, size = min(digits(rng), 100), rng.randint(1, 12)
    a, b = (Fraction(rng.randint(-2, 6), rng.choice([3, 4, 6])) for _ in range(2))

    def check(family):
        with mp.workdps(count + 60):
            alpha, beta = real(b), real(a)

            def poly(t, n=size, shift=0):
                return mp.jacobi(n, alpha + shift, beta + shift, 2 * t - 1, zeroprec=4 * mp.mp.prec)

            nodes = [mp.findroot(poly, (t, t * (1 + mp.mpf(10) ** -count)), verify=False) for t in family.gauss_nodes]
            matrix = mp.matrix([[t**k for t in nodes] for k in range(size)])
            assert_all(family.gauss_nodes, nodes, count)
            assert_all(
                family.gauss_weights,
                list(mp.lu_solve(matrix, [mp.beta(beta + 1 + k, alpha + 1) for k in range(size)])),
                count,
            )

    weight = f"x^({a}) * (1 - x)^({b})"
    return Case(
        f"{weight}, {size} nodes, {count} digits",
        lambda: ea.orthogonal_polynomials(size, (0, 1), weight=weight, digits=count),
        check,
    )


def _fit(rng, norm):
    setting, count, degree = random_setting(rng), digits(rng), rng.randint(0, 4)
    xs = random_points(rng, setting, rng.randint(degree + 2, 8 if norm == "max" else 30))

    def check(r):
        with mp.workdps(2 * count + 300):
            width = real(setting.hi - setting.lo)
            rows = [[(real(x - setting.lo) / width) ** k for k in range(degree + 1)] for x in xs]
            ys = [setting.function.value(real(x)) for x in xs]
            if norm == "l2":
                matrix = mp.matrix(rows)
                local = mp.lu_solve(matrix.T * matrix, matrix.T * mp.matrix(ys))
                error = mp.norm(matrix * local - mp.matrix(ys))
            else:
                subsets = combinations(range(len(xs)), degree + 2)
                systems = (([[*rows[i], (-1) ** k] for k, i in enumerate(s)], [ys[i] for i in s]) for s in subsets)
                *local, level = max((list(mp.lu_solve(mp.matrix(a), b)) for a, b in systems), key=lambda c: abs(c[-1]))
                error = abs(level)
            assert_all(r.coefficients(), in_powers_of_x(list(local), real(setting.lo), width), count)
            assert_digits(r.error, error, count)

    description = f"{setting.function.text} at {[*map(str, xs)]}, degree {degree}, {count} digits"
    return Case(description, lambda: ea.fit(xs, setting.function.text, degree, norm=norm, digits=count), check)


def _exponential_gram(rates):
    """On [0, 1]."""
    return mp.matrix([[mp.expm1(real(r + s)) / real(r + s) if r + s else 1 for s in rates] for r in rates])


def gram(rng):
    setting, count = random_setting(rng), min(digits(rng), 50)
    rates, basis = random_exponentials(rng, setting, rng.randint(1, 4))

    def check(g):
        with mp.workdps(2 * count + 100):
            matrix = _exponential_gram(rates) * real(setting.hi - setting.lo)
            assert_all([entry for row in g.entries for entry in row], list(matrix), count)
            assert_digits(g.condition_number, condition_number(matrix), count)

    return Case(
        f"{basis} on [{setting.lo}, {setting.hi}], {count} digits",
        lambda: ea.gram_matrix(basis, (setting.lo, setting.hi), digits=count),
        check,
    )


def least_squares_in_basis(rng):
    setting, count = random_setting(rng), min(digits(rng), 30)
    rates, basis = random_exponentials(rng, setting, rng.randint(1, 3))
    arguments = setting.function.text, (setting.lo, setting.hi), basis

    def check(c):
        with mp.workdps(count + _spare_digits(setting, 1)):
            f, size, kinks = _local(setting)
            f, cuts = _remembered(f), sorted([*mp.linspace(0, 1, 5), *kinks])
            products = [
                mp.quad(lambda t, r=r: f(t) * mp.exp(real(r) * t), cuts, method="gauss-legendre") for r in rates
            ]
            truths = list(mp.lu_solve(_exponential_gram(rates), products))
            square = mp.quad(lambda t: f(t) ** 2, cuts, method="gauss-legendre") - mp.fdot(truths, products)
            assert_all(c.coefficients(), [size * truth for truth in truths], count)
            assert_digits(c.error, size * mp.sqrt(square * real(setting.hi - setting.lo)), count)

    return Case(f"{arguments}, {count} digits", lambda: ea.least_squares_in_basis(*arguments, digits=count), check)


def fit_in_basis(rng):
    setting, count, size = random_setting(rng), digits(rng), rng.randint(1, 4)
    xs, (rates, basis) = random_points(rng, setting, rng.randint(size + 1, 20)), random_exponentials(rng, setting, size)
    weights = [rng.randint(1, 9) for _ in xs]

    def check(c):
        with mp.workdps(2 * count + 300):
            scale = mp.diag([mp.sqrt(w) for w in weights])
            matrix = scale * exponential_rows(setting, rates, xs)
            ys, inverse = scale * mp.matrix([setting.function.value(real(x)) for x in xs]), (matrix.T * matrix) ** -1
            truths = inverse * matrix.T * ys
            deviation = mp.norm(matrix * truths - ys) / mp.sqrt(len(xs) - size)
            assert_all(c.coefficients(), list(truths), count)
            assert_digits(c.residual_sd, deviation, count)
            assert_all(c.standard_errors, [deviation * mp.sqrt(inverse[k, k]) for k in range(size)], count)

    return Case(
        f"{setting.function.text} at {[*map(str, xs)]}, {basis}, weights {weights}, {count} digits",
        lambda: ea.fit_in_basis(xs, setting.function.text, basis, weights=weights, digits=count),
        check,
    )


CASES = {
    "least_squares": least_squares,
    "least_absolute": least_absolute,
    "least_squares_in_basis": least_squares_in_basis,
    "gram": gram,
    "gauss": gauss,
    "fit_in_basis": fit_in_basis,
    "fit_l2": lambda rng: _fit(rng, "l2"),
    "fit_max": lambda rng: _fit(rng, "max"),
}
