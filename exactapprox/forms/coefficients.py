"""What stands behind a Polynomial: its coefficients, exact or enclosed, and the setting that they share."""

from typing import Any, NamedTuple, Protocol

from flint import arb

from ..arithmetic.exact import Number
from ..arithmetic.rounding import ZERO_EFFORT
from ..functions.inputs import Interval


class Setting(NamedTuple):
    """What a polynomial shares with its derivative and its integral."""

    interval: Interval | None  # None where the ends are symbols
    digits: int | None  # None for an exact result
    variable: Any = None  # a name or a SymPy symbol
    reason: str | None = None  # why there is no proof
    effort: int = ZERO_EFFORT

    def symbol(self) -> Any:
        import sympy

        return self.variable if isinstance(self.variable, sympy.Symbol) else sympy.Symbol(self.variable or "x")


class Coefficients(Protocol):
    """Points and `start` come as the user gave them."""

    degree: int
    setting: Setting

    def numbers(self, basis: str, primed: bool) -> list[Number]: ...

    def doubles(self, basis: str) -> list[float]: ...

    def ends(self) -> list[Number]: ...

    def value(self, x: Any) -> Number: ...

    def graph(self) -> tuple[list[arb], list[arb]]:
        """Points across the interval and the values there, good enough to draw."""

    def derivative(self) -> "Coefficients": ...

    def integral(self, start: Any) -> "Coefficients": ...
