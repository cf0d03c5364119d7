"""Results, and coefficients of polynomials, that one algorithm computes exactly or on balls."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from flint import arb_poly

from ..arithmetic.balls import ZERO
from ..arithmetic.errors import InvalidInput
from ..arithmetic.exact import Number
from ..functions.givens import Given, exact_of, has_symbols, interval_between, read_given
from ..functions.modes import Computed, Field
from .coefficients import Coefficients, Setting
from .enclosed import Enclosed, EnclosedCoefficients
from .exact import ExactCoefficients
from .result import Result

T = TypeVar("T")


class Stated(Result):
    """A result that keeps its problem, by the names that its table uses, and the run that solved it."""

    _statement: dict[str, Any]
    _computed: Computed[Any]

    @property
    def digits(self) -> int | None:
        return self._computed.mode.digits

    @property
    def reason(self) -> str | None:
        return self._computed.mode.reason

    def _given_numbers(self, givens: Sequence[Given], digits: int | None = None) -> list[Number]:
        return self._computed.numbers(lambda _, field: [field.kept(given) for given in givens], digits)

    def _point(self, x: Any, what: str = "the point") -> Given:
        point = read_given(x, what)
        if self.digits and has_symbols(point):
            raise InvalidInput("a result with digits takes numbers, not symbols; use to_sympy()")
        return point

    def _sympy_numbers(self, numbers: Sequence[Number]) -> list[Any]:
        import sympy

        return [(sympy.Float(c, self.digits) if c else sympy.S.Zero) if self.digits else c for c in public(numbers)]


def public(numbers: Sequence[Number]) -> list[Any]:
    return [number.public() for number in numbers]


def symbol_of(variable: Any) -> Any:
    return Setting(None, None, variable).symbol()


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
