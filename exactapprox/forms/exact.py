"""Exact coefficients: rationals, which FLINT handles, or SymPy expressions, which may hold symbols."""

from collections.abc import Sequence
from typing import Any

from flint import arb, arb_poly, fmpq

from ..arithmetic.exact import Exact, Number, as_sympy
from ..arithmetic.precision import working_precision
from ..functions.analysis.constants import resolution_bits
from ..functions.exact_values import exact_value, read_exact, rounded_value, tidy
from ..functions.inputs import read_number
from ..functions.program import ball_of
from .bases import from_powers, horner, shifted
from .coefficients import Setting
from .enclosed import DOUBLE_DIGITS
from .figure import plotting_points


def alike(*groups: Sequence[Any]) -> list[list[Any]]:
    """The groups as fmpq if all their members are, and otherwise all as SymPy: the two do not mix."""
    is_rational = all(isinstance(value, fmpq) for group in groups for value in group)
    return [list(group if is_rational else map(as_sympy, group)) for group in groups]


class ExactCoefficients:
    """`powers` are the coefficients of the powers of x. `ends` replace an interval whose ends are symbols."""

    def __init__(self, powers: Sequence[Any], setting: Setting, ends: Sequence[Any] = ()) -> None:
        self.powers, self.degree, self.setting = [tidy(c) for c in powers], len(powers) - 1, setting
        self._ends = [exact_value(end) for end in setting.interval.written] if setting.interval else list(ends)

    def numbers(self, basis: str, primed: bool) -> list[Number]:
        values = self.powers
        if basis != "monomial":
            powers, (lo, hi) = alike(self.powers, self._ends)
            values = from_powers(shifted(powers, (lo + hi) / 2, (hi - lo) / 2), basis)
        return [Exact(tidy(2 * c if primed and not k else c)) for k, c in enumerate(values)]

    def doubles(self, basis: str) -> list[float]:
        return [float(str(rounded_value(c.public(), DOUBLE_DIGITS))) for c in self.numbers(basis, False)]

    def graph(self) -> tuple[list[arb], list[arb]]:
        powers, ends = ([read_number(c, "what is drawn") for c in group] for group in (self.powers, self._ends))
        with working_precision(128 + (4 + resolution_bits(*ends)) * (self.degree + 1)):
            points, poly = (
                plotting_points(ball_of(ends[0]), ball_of(ends[1]), self.degree),
                arb_poly(list(map(ball_of, powers))),
            )
            return points, [poly(x) for x in points]

    def ends(self) -> list[Number]:
        return [Exact(end) for end in self._ends]

    def value(self, x: Any) -> Number:
        powers, (point,) = alike(self.powers, [read_exact(x, "the point")])
        return Exact(tidy(horner(powers, point)))

    def derivative(self) -> "ExactCoefficients":
        powers = [c * k for k, c in enumerate(self.powers)]
        return ExactCoefficients(powers[1:] or powers, self.setting, self._ends)

    def integral(self, start: Any) -> "ExactCoefficients":
        powers, (point,) = alike(self.powers, [self._ends[0] if start is None else read_exact(start, "start")])
        raised = [c / (k + 1) for k, c in enumerate(powers)]
        return ExactCoefficients([-point * horner(raised, point), *raised], self.setting, self._ends)
