"""A random problem with its independent check, and random functions and intervals to build one from."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import mpmath as mp


class Case(NamedTuple):
    description: str
    solve: Callable[[], Any]  # calls the product
    check: Callable[[Any], None]  # raises AssertionError on a wrong digit


class Drawn(NamedTuple):
    """One function, as text for exactapprox and as a callable for mpmath."""

    text: str
    value: Callable[[Any], Any]


def real(number):
    """A Fraction as an mpf at the current precision."""
    return mp.mpf(number.numerator) / number.denominator


def rational(rng, lo, hi, denominator=16):
    return Fraction(rng.randint(int(lo * denominator), int(hi * denominator)), denominator)


def digits(rng):
    return rng.choice([5, 8, 15, 15, 20, 30, 30, 50, 50, 100, 300])


# Analytic on the whole real line.
SMOOTH = [
    ("exp({0}/2)", lambda u: mp.exp(u / 2)),
    ("sin({0})", mp.sin),
    ("cos({0})", mp.cos),
    ("atan({0})", mp.atan),
    ("tanh({0})", mp.tanh),
    ("erf({0})", mp.erf),
    ("asinh({0})", mp.asinh),
    ("sech({0})", mp.sech),
    ("1/(2 + ({0})^2)", lambda u: 1 / (2 + u * u)),
    ("log(3 + ({0})^2)", lambda u: mp.log(3 + u * u)),
    ("sqrt(1 + ({0})^2)", lambda u: mp.sqrt(1 + u * u)),
    ("besselj(0, {0})", mp.j0),
]


def smooth_function(rng, depth=2, variable=None):
    """Composed of analytic functions, of moderate size on [-1, 1], and with no symmetry."""
    variable = variable or Drawn("x", lambda x: x)
    inner = smooth_function(rng, depth - 1, variable) if depth > 1 else variable
    slope, offset = rational(rng, 0.5, 2) * rng.choice([-1, 1]), Fraction(rng.choice([-5, -3, -2, 1, 2, 4]), 7)
    text, outer = rng.choice(SMOOTH)
    drawn = Drawn(
        text.format(f"({slope}*{inner.text} + {offset})"), lambda x: outer(real(slope) * inner.value(x) + real(offset))
    )
    if depth < 2 or rng.random() < 0.5:
        return Drawn(f"({drawn.text})", drawn.value)
    other = smooth_function(rng, 1, variable)
    if rng.random() < 0.5:
        return Drawn(f"({drawn.text} + {other.text})", lambda x: drawn.value(x) + other.value(x))
    return Drawn(f"({drawn.text} * {other.text})", lambda x: drawn.value(x) * other.value(x))


class Setting(NamedTuple):
    function: Drawn
    lo: Fraction
    hi: Fraction
    kinks: list[Fraction]


def random_setting(rng, kinks=True):
    """A function with its interval: ordinary, tiny, huge or far off, at a scale of 1 or 1e±100, perhaps with a kink."""
    centre, radius = rational(rng, -1, 1, 10), rational(rng, 0.25, 1.5)
    place = rng.choice(["ordinary"] * 5 + ["tiny", "huge", "far"])
    origin = Fraction(10 ** rng.choice([3, 9, 30])) if place == "far" else Fraction(0)
    unit = Fraction(10 ** rng.choice([6, 40])) if place == "huge" else Fraction(1)
    radius *= Fraction(1, 10 ** rng.choice([3, 8, 20])) if place == "tiny" else 1
    text = f"((x - {origin})/{unit})" if place in ("far", "huge") else "x"
    variable = Drawn(text, lambda x: (x - real(origin)) / real(unit))
    f, corners = smooth_function(rng, rng.choice([1, 2, 2]), variable), []
    if kinks and rng.random() < 0.3:
        corners = [centre + radius * rational(rng, -0.8, 0.8, 13)]
        f = _with_kink(rng, f, variable, corners[0])
    lo, hi, *corners = (origin + unit * t for t in (centre - radius, centre + radius, *corners))
    scale = rng.choice([0] * 6 + [100, -100])
    scaled = Drawn(f"1e{scale}*{f.text}", lambda x: mp.mpf(10) ** scale * f.value(x))
    return Setting(scaled if scale else f, lo, hi, corners)


def _with_kink(rng, f, variable, corner):
    text, shape = rng.choice([("|{0}|", abs), ("max({0}, 0)", lambda u: max(u, 0)), ("|{0}|^3", lambda u: abs(u) ** 3)])
    kink = text.format(f"{variable.text} - ({corner})")
    return Drawn(f"({f.text} + {kink})", lambda x: f.value(x) + shape(variable.value(x) - real(corner)))
