"""Polynomial bases with a three-term recurrence, over any kind of number: balls, rationals or symbols."""

from collections.abc import Callable, Sequence
from typing import Any

# For each k, the integers (up, down, divisor) of t B_k = (up B_(k+1) + down B_(k-1)) / divisor.
Recurrence = Callable[[int], tuple[int, int, int]]

RECURRENCES: dict[str, Recurrence] = {
    "chebyshev": lambda k: (1, 1, 2) if k else (1, 0, 1),
    "legendre": lambda k: (k + 1, k, 2 * k + 1),
}
BASES = ("monomial", *RECURRENCES)


def times_variable(coefficients: Sequence[Any], basis: str) -> list[Any]:
    result = [coefficients[0] * 0] * (len(coefficients) + 1)
    for k, c in enumerate(coefficients):
        up, down, divisor = RECURRENCES[basis](k)
        result[k + 1] = c * up / divisor
        if k:
            result[k - 1] = result[k - 1] + c * down / divisor
    return result


def from_powers(powers: Sequence[Any], basis: str) -> list[Any]:
    """Horner's rule, carried out in the basis."""
    result = [powers[-1]]
    for c in reversed(powers[:-1]):
        result = times_variable(result, basis)
        result[0] = result[0] + c
    return result


def clenshaw(coefficients: Sequence[Any], t: Any) -> Any:
    """The sum of c_k T_k(t) (Clenshaw, 1955)."""
    later = latest = coefficients[0] * 0
    twice = 2 * t
    for c in reversed(coefficients[1:]):
        later, latest = c + twice * later - latest, later
    return coefficients[0] + t * later - latest


def horner(powers: Sequence[Any], x: Any) -> Any:
    total = powers[-1]
    for c in reversed(powers[:-1]):
        total = total * x + c
    return total


def shifted(powers: Sequence[Any], offset: Any, scale: Any) -> list[Any]:
    """The coefficients in t of p(offset + scale t)."""
    result = list(powers)
    for low in range(len(result) - 1):
        for k in reversed(range(low, len(result) - 1)):
            result[k] = result[k] + offset * result[k + 1]
    return [c * scale**k for k, c in enumerate(result)]
