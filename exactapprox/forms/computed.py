"""The coefficients of a polynomial that one algorithm computes, exactly or on balls."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from flint import arb_poly

from ..arithmetic.balls import ZERO
from ..functions.givens import Given, exact_of, interval_between
from ..functions.modes import Computed, Field
from .coefficients import Coefficients, Setting
from .enclosed import Enclosed, EnclosedCoefficients
from .exact import ExactCoefficients

T = TypeVar("T")


def computed_coefficients(
    computed: Computed[T],
    powers: Callable[[T, Field], Sequence[Any]],
    degree: int,
    ends: tuple[Given, Given],
    variable: Any = None,
) -> Coefficients:
    """`powers` picks the degree + 1 coefficients of the powers of x from the algorithm's state."""
    digits, reason = computed.mode
    setting = Setting(interval_between(*ends), digits, variable, reason, computed.effort)
    if digits is None:
        return ExactCoefficients(computed.exactly(powers), setting, [] if setting.interval else [*map(exact_of, ends)])

    def enclose(bits: int) -> Enclosed:
        balls, precision = computed.balls(powers, bits)
        return Enclosed(arb_poly(balls), ZERO, precision)

    return EnclosedCoefficients(enclose, degree, setting)
