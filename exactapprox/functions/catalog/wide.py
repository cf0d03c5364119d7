"""Ways to enclose Taylor coefficients on wide balls. A `Taylor` gives `length` of them at the ball `u`."""

from collections.abc import Callable

from flint import acb, arb, arb_poly, arb_series

from ...arithmetic.balls import NAN, is_wide, padded, within
from .elementary import coefficients, variable

Taylor = Callable[..., list[arb]]
_TIGHTENING_TERMS = 24


def tightened(taylor: Taylor) -> Taylor:
    """Arb sums series that cancel, so it is very loose on wide balls. Expand at the midpoint instead,
    and let the loose enclosure serve only as the remainder, many terms further on."""

    def tight(u: arb, length: int, *parameters: arb) -> list[arb]:
        if not is_wide(u):
            return taylor(u, length, *parameters)
        order = length + _TIGHTENING_TERMS
        loose = taylor(u, order + 1, *parameters)
        if not all(c.is_finite() for c in loose):
            return [NAN] * length
        expansion = arb_poly([*taylor(u.mid(), order, *parameters), loose[order]])
        shifted = padded(expansion(arb_poly([within(u.rad()), 1])).coeffs(), length)
        return narrower(shifted, loose[:length])

    return tight


def native(method: Callable[[arb_series], arb_series], analytic: Callable[[arb], object] = arb.is_finite) -> Taylor:
    def taylor(u: arb, length: int) -> list[arb]:
        return coefficients(method(variable(u, length))) if analytic(u) else [NAN] * length

    return taylor


def from_ends(taylor: Taylor, u: arb, length: int, *parameters: arb) -> list[arb]:
    """For a function whose derivatives are all monotone on the ball."""
    ends = taylor(u.lower(), length, *parameters), taylor(u.upper(), length, *parameters)
    return [a.union(b) for a, b in zip(*ends, strict=True)]


def real_parts(values: list[acb], length: int) -> list[arb]:
    """For a function known to be real here, which Arb offers only for complex balls."""
    return padded([value.real if value.is_finite() else NAN for value in values], length)


def narrower(first: list[arb], second: list[arb]) -> list[arb]:
    return [
        a if a.is_finite() and not (b.is_finite() and b.rad() < a.rad()) else b
        for a, b in zip(first, second, strict=True)
    ]


def by_cauchy(bound: arb, radius: arb, length: int) -> list[arb]:
    """For a function that is at most `bound` on every complex disc of this radius about a point of the ball."""
    return [within(bound / radius**k) for k in range(length)]
