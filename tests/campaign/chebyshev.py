"""Random problems for the Chebyshev methods, checked against cosine sums and quadrature in mpmath."""

from fractions import Fraction

import mpmath as mp
import sympy
from support import assert_digits

import exactapprox as ea

from .case import Case, Drawn, digits, random_setting, rational, real

GUARD = 25


def on_circle(f, lo, hi):
    middle, radius = real(lo + hi) / 2, real(hi - lo) / 2
    return lambda theta: f(middle + radius * mp.cos(theta))


def cosine_sums(g, degree, count):
    """The trapezoidal rule with `count` steps, which is the interpolant at the extrema of T_count."""
    cosines = [mp.cospi(mp.mpf(j) / count) for j in range(2 * count)]
    values = [g(mp.pi * j / count) / (2 if j in (0, count) else 1) for j in range(count + 1)]
    sums = [mp.fdot(values, [cosines[j * k % (2 * count)] for j in range(count + 1)]) for k in range(degree + 1)]
    return [total * (1 if k in (0, count) else 2) / count for k, total in enumerate(sums)]


def smooth_coefficients(f, lo, hi, degree):
    """Doubles the steps until the sums agree to more than half of the precision that the interval leaves."""
    g, count = on_circle(f, lo, hi), 2 * degree + 16
    agreement = (mp.eps * (1 + real(abs(lo) / (hi - lo)))) ** 0.6  # the finer sum has twice these digits
    rough = cosine_sums(g, degree, count)
    while True:
        count *= 2
        fine = cosine_sums(g, degree, count)
        if max(abs(a - b) for a, b in zip(rough, fine, strict=True)) <= max(map(abs, fine)) * agreement:
            return fine
        rough = fine


def kinked_coefficients(f, lo, hi, kinks, degree):
    g, cache = on_circle(f, lo, hi), {}
    angles = [0, *sorted(mp.acos(real((2 * x - lo - hi) / (hi - lo))) for x in kinks), mp.pi]
    scale = max(abs(g(angle)) for angle in (0, 1, 2, 3))

    def integral(k):
        def integrand(theta):
            if theta not in cache:
                cache[theta] = g(theta) / scale
            return cache[theta] * mp.cos(k * theta)

        return mp.quad(integrand, angles, method="gauss-legendre", maxdegree=7) * scale

    return [integral(k) * (2 if k else 1) / mp.pi for k in range(degree + 1)]


def precision_for(found, count, lo, hi):
    """Enough for the smallest coefficient, and for the place of the interval."""
    sizes = [mp.mag(c) for c in found if c] or [0]
    return count + GUARD + int(0.302 * (max(sizes) - min(sizes))) + len(str(int(abs(lo) / (hi - lo))))


def assert_coefficients(found, expected, count):
    noise = max(map(abs, expected)) * mp.mpf(10) ** -(count + 5)
    for value, wanted in zip(found, expected, strict=True):
        if value:
            assert_digits(value, wanted, count)
        else:
            assert abs(wanted) <= noise


def check_series(result, f, lo, hi, kinks=()):
    found, count = result.coefficients("chebyshev"), result.digits
    with mp.workdps(precision_for(found, count, lo, hi)):
        degree = len(found) - 1
        expected = kinked_coefficients(f, lo, hi, kinks, degree) if kinks else smooth_coefficients(f, lo, hi, degree)
        assert_coefficients(found, expected, count)


def series(rng):
    f, lo, hi, kinks = random_setting(rng)
    degree, count = rng.choice([0, 2, 5, 9, 14]), min(digits(rng), 30 if kinks else 300)

    def check(result):
        check_series(result, f.value, lo, hi, kinks)
        with mp.workdps(precision_for([*result.coefficients("chebyshev"), result.truncation_bound], 15, lo, hi)):
            if count < 50:
                for x in (lo, hi, *kinks):
                    value = result(x)
                    assert abs(value - f.value(real(x))) <= result.truncation_bound + abs(value) * 10 ** (1 - count)

    return Case(
        f"{f.text} on [{lo}, {hi}], degree {degree}, {count} digits",
        lambda: ea.chebyshev_series(f.text, (lo, hi), degree, digits=count),
        check,
    )


def modified(rng):
    f, lo, hi, _ = random_setting(rng)
    degree, count = rng.choice([0, 1, 4, 9, 20]), digits(rng)

    def check(result):
        found = [*result.coefficients("chebyshev"), result.level]
        with mp.workdps(precision_for(found, count, lo, hi) + 40):
            assert_coefficients(found, cosine_sums(on_circle(f.value, lo, hi), degree + 1, degree + 1), count)

    return Case(
        f"{f.text} on [{lo}, {hi}], degree {degree}, {count} digits",
        lambda: ea.modified_interpolation(f.text, (lo, hi), degree, digits=count),
        check,
    )


def nonzero(rng, size=2):
    return rational(rng, 0.25, size, 4) * rng.choice([-1, 1])


def random_pole(rng, lo, hi):
    """A real pole or a conjugate pair, perhaps repeated, over a numerator of degree 1."""
    a, b, order = nonzero(rng), nonzero(rng), rng.choice([1, 1, 2, 3])
    if rng.random() < 0.5:
        p = rng.choice([lo - rational(rng, 0.25, 2, 4), hi + rational(rng, 0.25, 2, 4)])
        return Drawn(f"({a}*x + {b})/(x - ({p}))^{order}", lambda x: (real(a) * x + real(b)) / (x - real(p)) ** order)
    u, v, order = rational(rng, -2, 2, 2), rational(rng, 0.5, 3, 2), min(order, 2)
    return Drawn(
        f"({a}*x + {b})/((x - ({u}))^2 + {v})^{order}",
        lambda x: (real(a) * x + real(b)) / ((x - real(u)) ** 2 + real(v)) ** order,
    )


def random_known(rng, lo, hi):
    a, b, p = nonzero(rng), nonzero(rng), lo - rational(rng, 0.25, 2, 4)
    name, outer = rng.choice([(name, getattr(mp, name)) for name in ("exp", "sin", "cos", "sinh", "cosh", "atan")])
    power = rng.choice([0, 0, 1, 2])
    if rng.random() < 0.25:
        return Drawn(f"x^{power}*log(x - ({p}))", lambda x: x**power * mp.log(x - real(p)))
    return Drawn(f"x^{power}*{name}({a}*x + {b})", lambda x: x**power * outer(real(a) * x + real(b)))


def random_interval(rng):
    lo = rational(rng, -2, 1, 2)
    return lo, lo + rational(rng, 0.5, 3, 2)


def closed_form(rng):
    lo, hi = random_interval(rng)
    parts = [rng.choice([random_pole, random_known])(rng, lo, hi) for _ in range(rng.choice([1, 1, 2]))]
    text, k = " + ".join(part.text for part in parts), sympy.Symbol("k")

    def check(result):
        with mp.workdps(60):
            expected = smooth_coefficients(lambda x: sum(part.value(x) for part in parts), lo, hi, 12)
            for index in (0, 1, 11, 12):
                value = mp.mpf(result.term(k).xreplace({k: sympy.Integer(index)}).evalf(30))
                assert abs(value - expected[index]) <= 1e-20 * abs(expected[index]) + 1e-35

    return Case(f"{text} on [{lo}, {hi}]", lambda: ea.chebyshev_closed_form(text, (lo, hi)), check)


def power_series(rng):
    a, count, degree = nonzero(rng, 1), min(digits(rng), 100), rng.choice([2, 6, 11])
    text, f, radius = rng.choice(
        [
            (f"({a})^k x^k / factorial(k)", lambda x: mp.exp(real(a) * x), 6),
            (f"(-1)^k ({a})^(2k+1) x^(2k+1) / (2k+1)", lambda x: mp.atan(real(a) * x), 1 / abs(a)),
            (f"atan({a}*x)", lambda x: mp.atan(real(a) * x), 1 / abs(a)),
            (f"log(1 + {abs(a)}*x)", lambda x: mp.log1p(real(abs(a)) * x), 1 / abs(a)),
        ]
    )
    lo, hi = (
        radius * rng.choice([Fraction(-1, 2), Fraction(0), Fraction(1, 4)]),
        radius * rng.choice([Fraction(3, 4), 1]),
    )
    return Case(
        f"{text} on [{lo}, {hi}], degree {degree}, {count} digits",
        lambda: ea.chebyshev_from_power_series(text, (lo, hi), degree, digits=count),
        lambda result: check_series(result, f, Fraction(lo), Fraction(hi)),
    )


def ode(rng):
    (lo, hi), a, count, degree = random_interval(rng), nonzero(rng, 3), min(digits(rng), 100), rng.choice([3, 8, 15])
    p = lo - rational(rng, 0.25, 2, 4)
    equation, text, f, order = rng.choice(
        [
            (f"y' = {a}*x*y", f"exp({a}*x^2/2)", lambda x: mp.exp(real(a) * x * x / 2), 1),
            (f"y'' = ({a})^3 x y", f"airyai({a}*x)", lambda x: mp.airyai(real(a) * x), 2),
            (f"y'' + ({a})^2 y = x", f"cos({a}*x) + x/({a})^2", lambda x: mp.cos(real(a) * x) + x / real(a) ** 2, 2),
            (f"y' = y/(3(x - ({p})))", f"cbrt(x - ({p}))", lambda x: mp.cbrt(x - real(p)), 1),
            (f"x y'' + y' + ({a})^2 x y = 0", f"j0({a}*x)", lambda x: mp.j0(real(a) * x), 1 if lo <= 0 <= hi else 2),
        ]
    )
    conditions = [
        f"y({x}) = {text.replace('*x', f'*({x})').replace('x/', f'({x})/').replace('(x ', f'({x} ')}" for x in (lo, hi)
    ]
    return Case(
        f"{equation}, {conditions[:order]} on [{lo}, {hi}], degree {degree}, {count} digits",
        lambda: ea.chebyshev_from_ode(equation, (lo, hi), degree, conditions=conditions[:order], digits=count),
        lambda result: check_series(result, f, lo, hi),
    )


def tau(rng):
    (lo, hi), degree, x = random_interval(rng), rng.randint(3, 12), sympy.Symbol("x")
    a, b, c, value = (nonzero(rng) for _ in range(4))
    equation, conditions = f"(x^2 + 1) y'' + {a}*x y' + {b}*y = {c}*x", [f"y({lo}) = {value}", f"y'({lo}) = 1"]

    def check(result):
        y, t = result.to_sympy(), (2 * x - lo - hi) / (hi - lo)
        taus = sum(value * sympy.chebyshevt(k, t) for k, value in result.taus.items())
        assert sympy.expand((x**2 + 1) * y.diff(x, 2) + a * x * y.diff(x) + b * y - c * x - taus) == 0
        assert (y.subs(x, lo), y.diff(x).subs(x, lo)) == (value, 1)

    return Case(
        f"{equation}, {conditions} on [{lo}, {hi}], degree {degree}",
        lambda: ea.tau_method(equation, (lo, hi), degree, conditions=conditions),
        check,
    )


CASES = {
    "chebyshev_series": series,
    "modified_interpolation": modified,
    "chebyshev_closed_form": closed_form,
    "chebyshev_from_power_series": power_series,
    "chebyshev_from_ode": ode,
    "tau_method": tau,
}
