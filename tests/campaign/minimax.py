"""Minimax polynomials and sup norms, checked in mpmath alone."""

from fractions import Fraction

import mpmath as mp
from support import assert_digits

import exactapprox as ea

from .case import Case, digits, random_setting, real

SAMPLES = 150


def working_digits(setting, count, degree):
    """Enough for the cancellation of powers of x on a short or far-off interval."""
    spread = max(abs(setting.lo), abs(setting.hi), 1 / (setting.hi - setting.lo)) * max(
        1, 1 / (setting.hi - setting.lo)
    )
    return 2 * count + 60 + (degree + 2) * (3 + len(str(int(spread))))


def nearby_peak(error, x, setting, count):
    """An end or a kink that x stands for, or else the zero of the derivative beside it."""
    width = real(setting.hi - setting.lo)
    for corner in map(real, (setting.lo, setting.hi, *setting.kinks)):
        if abs(x - corner) < width * mp.mpf(10) ** -25:
            return corner
    step = width * mp.mpf(10) ** -(count // 2 + 15)
    for _ in range(3):
        below, at, above = error(x - step), error(x), error(x + step)
        x -= step * (above - below) / (2 * (above - 2 * at + below))
    return x


def levelled(setting, powers, weight, points):
    """The polynomial whose weighted error has one size and alternating signs at the points, and that size."""
    unit, f = max(map(abs, points)), setting.function.value
    typical = abs(weight(points[0] * 0.6 + points[-1] * 0.4))
    rows = [[(x / unit) ** k for k in powers] + [(-1) ** i * typical / weight(x)] for i, x in enumerate(points)]
    *scaled, level = mp.lu_solve(rows, [f(x) for x in points])
    coefficients = [c / unit**k for c, k in zip(scaled, powers, strict=True)]

    def error(x):
        return weight(x) * (f(x) - sum(c * x**k for c, k in zip(coefficients, powers, strict=True)))

    return coefficients, abs(level) * typical, error


def grid(setting):
    lo, width = real(setting.lo), real(setting.hi - setting.lo)
    return [lo + width * mp.sinpi(mp.mpf(k) / (2 * SAMPLES)) ** 2 for k in range(SAMPLES + 1)]


def check_minimax(result, solve, setting, powers, weight):
    """Run Remez's iteration in mpmath. It starts from our points, and its own samples show that it ends at the best."""
    count = result.digits
    with mp.workdps(working_digits(setting, count, powers[-1])):
        points = solve(80).points
        for _ in range(2 + count // 60):
            _, _, error = levelled(setting, powers, weight, points)
            points = [nearby_peak(error, x, setting, count) for x in points]
        coefficients, level, error = levelled(setting, powers, weight, points)
        assert max(abs(error(x)) for x in grid(setting)) <= level * (1 + mp.mpf(10) ** -count)
        assert_digits(result.error, level, count)
        ours, bounds = result.coefficients(), result.zero_bounds()
        for k, expected in zip(powers, coefficients, strict=True):
            if k not in bounds:
                assert_digits(ours[k], expected, count)
        for ours_x, x in zip(result.points, points, strict=True):
            assert_digits(ours_x, x, count)
        f = setting.function.value
        assert all(abs(weight(x) * (f(x) - mp.polyval(ours[::-1], x))) <= result.error_bound for x in grid(setting))


def minimax_case(rng, setting, powers, options, weight):
    count, f, interval = digits(rng), setting.function.text, (setting.lo, setting.hi)

    def solve(count=count):
        return ea.minimax(f, interval, digits=count, powers=powers, **options)

    description = f"{f} on [{setting.lo}, {setting.hi}], powers {powers}, {options}, {count} digits"
    return Case(description, solve, lambda result: check_minimax(result, solve, setting, powers, weight))


def absolute(rng):
    return minimax_case(rng, random_setting(rng), list(range(rng.randint(2, 14))), {}, lambda x: 1)


def relative(rng):
    setting = random_setting(rng)
    inner = setting.function
    scale = inner.text.split("*")[0] if inner.text.startswith("1e") else "1"
    positive = inner._replace(text=f"hypot({inner.text}, {scale})", value=lambda x: mp.hypot(inner.value(x), scale))
    setting = setting._replace(function=positive)
    return minimax_case(
        rng, setting, list(range(rng.randint(2, 10))), {"relative": True}, lambda x: 1 / positive.value(x)
    )


def chosen_powers(rng):
    while (setting := random_setting(rng)).lo <= 0:
        pass
    powers = sorted(rng.sample(range(10), rng.randint(2, 6)))
    shift = setting.hi * Fraction(rng.randint(1, 9), 4)
    return minimax_case(rng, setting, powers, {"weight": f"x + {shift}"}, lambda x: x + real(shift))


def highest(setting, count):
    """The maximum of |f|: golden-section search from every sample that tops its neighbours."""
    xs = sorted([*grid(setting), *map(real, setting.kinks)])
    heights = [abs(setting.function.value(x)) for x in xs]
    best = max(heights)
    for i in range(len(xs)):
        lo, hi = max(i - 1, 0), min(i + 1, len(xs) - 1)
        if heights[i] >= max(heights[lo], heights[hi], 0.9 * best):
            best = max(best, golden_section(setting.function.value, xs[lo], xs[hi], 3 * count + 20))
    return best


def golden_section(f, a, b, steps):
    ratio = (mp.sqrt(5) - 1) / 2
    c, d = b - ratio * (b - a), a + ratio * (b - a)
    at_c, at_d = abs(f(c)), abs(f(d))
    for _ in range(steps):
        if at_c > at_d:
            b, d, at_d = d, c, at_c
            c = b - ratio * (b - a)
            at_c = abs(f(c))
        else:
            a, c, at_c = c, d, at_d
            d = a + ratio * (b - a)
            at_d = abs(f(d))
    return max(at_c, at_d)


def supnorm(rng):
    setting, count = random_setting(rng), digits(rng)

    def check(result):
        with mp.workdps(count + 80):
            expected, slack = highest(setting, count), 1 + mp.mpf(10) ** -(count + 5)
            assert_digits(result.value, expected, count)
            assert result.lower <= expected * slack and expected <= result.upper * slack

    description = f"{setting.function.text} on [{setting.lo}, {setting.hi}], {count} digits"
    return Case(description, lambda: ea.supnorm(setting.function.text, setting[1:3], digits=count), check)


CASES = {"minimax": absolute, "minimax relative": relative, "minimax powers": chosen_powers, "supnorm": supnorm}
