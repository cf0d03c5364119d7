"""A minimax problem as the user stated it, checked."""

from dataclasses import dataclass, replace
from typing import Any

from ...arithmetic.errors import InvalidInput
from ...arithmetic.limits import MAX_DEGREE, whole_number
from ...functions.analysis.constants import exact_sign, is_zero
from ...functions.analysis.polynomials import polynomial_coefficients, written_degree
from ...functions.analysis.segments import segments
from ...functions.inputs import Function, Interval, read_function, read_interval, read_number, read_sequence
from ...functions.tree import NOUGHT, UNITY, Expr


@dataclass(frozen=True)
class Statement:
    """Find p = fixed + sum(c_k x^k for k in powers) with the least sup norm of weight * (f - p)."""

    function: Function
    interval: Interval
    powers: tuple[int, ...]
    fixed: Function | None
    fixed_coefficients: tuple[Expr, ...]
    relative: bool
    weight: Function | None

    @property
    def weight_tree(self) -> Expr:
        return UNITY / self.function.tree if self.relative else self.weight.tree if self.weight else UNITY

    @property
    def degree(self) -> int:
        return max(self.powers[-1], len(self.fixed_coefficients) - 1)

    @property
    def is_black_box(self) -> bool:
        return any(part.is_black_box for part in (self.function, self.weight) if part)

    @property
    def named(self) -> Function:
        """The part that gives the variable its name."""
        return next((p for p in (self.function, self.weight, self.fixed) if p and p.variable), self.function)

    def stated_degree(self) -> int | None:
        """The degree that gives these powers, if one does."""
        top = self.powers[-1]
        return top if _powers_above(self.fixed_coefficients, top) == self.powers else None

    def with_powers(self, powers: tuple[int, ...]) -> "Statement":
        return replace(self, powers=powers)


def read_statement(
    f: Any, interval: Any, degree: Any, powers: Any, fixed: Any, relative: Any, weight: Any
) -> Statement:
    """With neither a degree nor powers, every power up to the limit is open to a search by tolerance."""
    top = None if degree is None else whole_number(degree, "degree", 0, MAX_DEGREE)
    if getattr(relative, "ndim", 0) or relative not in (True, False):
        raise InvalidInput(f"relative must be True or False, not {relative!r:.40}")
    if relative and weight is not None:
        raise InvalidInput("give relative or weight, not both: relative error is the weight 1/f")
    function, span = read_function(f), read_interval(interval)
    weighting = None if weight is None else read_function(weight, "the weight")
    fixed_part = None if fixed is None else read_function(fixed, "the fixed part")
    _check_one_variable([part for part in (function, weighting, fixed_part) if part])
    coefficients = _fixed_coefficients(fixed_part) if fixed_part else ()
    free = _powers_above(coefficients, top) if powers is None else _read_powers(powers, top)
    if not free:
        raise InvalidInput(f"the fixed part leaves no power up to degree {top} free")
    return Statement(function, span, free, fixed_part, coefficients, bool(relative), weighting)


def read_tolerance(tolerance: Any) -> Expr:
    value = read_number(tolerance, "tolerance")
    if exact_sign(value) <= 0:
        raise InvalidInput("tolerance must be greater than 0")
    return value


def _check_one_variable(parts: list[Function]) -> None:
    names = sorted({str(part.variable) for part in parts if part.variable is not None})
    if len(names) > 1:
        raise InvalidInput(f"the function, the weight and the fixed part must share one variable, not {names}")


def _fixed_coefficients(fixed: Function) -> tuple[Expr, ...]:
    is_polynomial = written_degree(fixed.tree) is not None
    # Cutting into segments checks that its constants are real.
    coefficients = polynomial_coefficients(next(segments(fixed.tree, NOUGHT, UNITY)).tree) if is_polynomial else None
    if coefficients is None:
        raise InvalidInput("the fixed part must be a polynomial; subtract anything else from the function")
    coefficients = [NOUGHT if is_zero(c) else c for c in coefficients]
    while coefficients and coefficients[-1] is NOUGHT:
        coefficients.pop()
    return tuple(coefficients)


def _powers_above(fixed: tuple[Expr, ...], degree: int | None) -> tuple[int, ...]:
    """A fixed part of lower degree is the polynomial's head, and one of higher degree its tail."""
    top = MAX_DEGREE if degree is None else degree
    powers = range(len(fixed), top + 1) or [k for k in range(top + 1) if fixed[k] is NOUGHT]
    return tuple(powers)


def _read_powers(powers: Any, degree: int | None) -> tuple[int, ...]:
    if isinstance(powers, range) and len(powers) > MAX_DEGREE + 1:
        powers = [powers[0], powers[-1]]  # one of them is out of range
    chosen = sorted(whole_number(k, "a power", 0, MAX_DEGREE) for k in read_sequence(powers, "powers"))
    if not chosen or len(set(chosen)) < len(chosen):
        raise InvalidInput("powers must name at least one power, and none twice")
    if degree is not None and chosen[-1] > degree:
        raise InvalidInput(f"the power {chosen[-1]} is above the degree {degree}; give powers without a degree")
    return tuple(chosen)
