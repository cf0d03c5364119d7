"""Clenshaw's method: whether the problem has one smooth solution, and from which index the recurrence must start."""

import math
from collections.abc import Callable
from functools import cache

import sympy
from flint import acb, acb_poly, arb, ctx

from ....arithmetic.balls import ZERO, largest, magnitude, power_of_two, within
from ....arithmetic.engine import report_stage
from ....arithmetic.errors import InvalidInput, NotConverged
from ....arithmetic.precision import NeedsPrecision, with_enough_precision, working_precision
from ....functions.givens import tree_of
from ....functions.tree import literal_bits
from ..series.coefficients import TrueCoefficients
from ..series.subject import Subject
from ..series.transform import check_size
from .equation import Complex, Equation, real_and_imaginary
from .recurrence import Recurrence
from .trials import Fit, System, Trials

MAX_START = 16_000
_LARGEST_FIRST_START = 1_000
_ON_THE_INTERVAL = 2.0**-40  # the level of an ellipse
_LEAST_GAIN = 12  # bits, when N doubles
_TOO_SLOW = (
    f"the series does not converge from a starting index up to {MAX_START:,}: the solution varies too fast, or has "
    "a singular point too near; shorten the interval"
)


class BackwardSolver:
    def __init__(self, equation: Equation) -> None:
        self.equation, self.recurrence = equation, Recurrence(equation)
        self._system = System(equation, self.recurrence)
        self._sides = [_right_side(part, equation) for part in real_and_imaginary(equation.right)]
        numbers = [c for band in self._system.left.values() for c in band]
        for terms, value in self._system.conditions:
            numbers += [value, *(number for weight, _, point in terms for number in (weight, point))]
        self.written_bits = max(literal_bits(tree_of(part)) for number in numbers for part in number)
        self._lost = 128
        with working_precision(192 + 2 * self.written_bits):
            polys = [acb_poly([Complex.of(c).ball() for c in reversed(p.all_coeffs())]) for p in self.recurrence.in_t]
            self._rate, levels = _growth_rate(polys), _singular_levels(self.recurrence.in_t[-1])
            self._scale = self._size_of_data(polys)
        self.is_singular = any(level < _ON_THE_INTERVAL for level in levels)
        self._slowest = max([48 / level for level in levels if level >= _ON_THE_INTERVAL] + [self._right_length()])
        self._first = int(3 * self._rate + min(self._slowest, _LARGEST_FIRST_START)) + 2 * self.recurrence.reach + 24
        self._first += 2 * equation.order
        self._depth = 96 + 2 * self.written_bits + int(6 * self._rate)
        self.start = self._first
        self.absolute = cache(self._absolute)

    def _size_of_data(self, polys: list[acb_poly]) -> arb:
        values = [
            v.ball().abs_upper() / largest(t[0].ball().abs_upper() for t in terms)
            for terms, v in self._system.conditions
        ]
        weight = largest(c.abs_upper() for poly in polys for c in poly.coeffs())
        return largest([*values, *(power_of_two(side.subject.size_bits) / weight for side in self._sides if side)])

    def _right_length(self) -> float:
        lengths = [0.0]
        for side in filter(None, self._sides):
            subject, goal = side.subject, side.subject.size_bits - 48
            ellipse = side.ellipses.best(lambda e, goal=goal: e.terms_to(goal), 16) if side.ellipses else None  # type: ignore[misc]
            if subject.formula is None and ellipse is None:
                raise InvalidInput("the right side must be smooth on the whole interval; split the interval")
            lengths.append(len(subject.powers) if subject.powers else ellipse.terms_to(goal) if ellipse else 64)
        return max(lengths)

    def _right(self, start: int, bits: int) -> list[acb]:
        parts = [side.absolute(start, bits) if side else [ZERO] * (start + 1) for side in self._sides]
        with working_precision(bits + 64):
            terms = [acb(*(ZERO if c.contains(0) else c.mid() for c in pair)) for pair in zip(*parts, strict=True)]
            return [(2 * terms[0]).mid(), *terms[1:]] if any(self._sides) else []

    def _fit(self, start: int, bits: int, fit: Callable[[Trials], Fit], scale: arb) -> Fit:
        """One run, with rounding errors below 2^-bits of the solution, and below that of the scale in the misfit."""
        if start > MAX_START:
            raise NotConverged(_TOO_SLOW)
        report_stage(f"starting index {start:,}")
        right, least = self._right(start, bits + 32), 3 * (bits + self._depth)

        def attempt() -> Fit:
            check_size(start * (2 * self.recurrence.reach + 1), ctx.prec)
            found = fit(Trials(self._system, start, right))
            noise = largest(c.rad() if c.is_finite() else arb.nan() for c in found.terms)
            allowed = max(min(scale, largest(c.abs_lower() for c in found.terms)), scale * power_of_two(-bits))
            if not max(noise, found.misfit.rad()) <= allowed * power_of_two(-bits):
                raise NeedsPrecision("rounding errors hide the trial solutions")
            self._lost = ctx.prec - least
            return found

        return with_enough_precision(attempt, least + self._lost)

    def _misfit_vanishes(self, fit: Callable[[Trials], Fit], scale: arb, patience: int) -> bool:
        """With a smooth solution, each doubling of N gains more bits than the last; without, the gains stall."""
        start, before, last_gain, stalls = self._first, None, 0, 0
        while stalls < patience:
            misfit = self._fit(start, self._depth + 32, fit, scale).misfit
            if magnitude(misfit) < magnitude(scale) - self._depth:
                return True
            gain = 0 if before is None else magnitude(before) - magnitude(misfit)
            stalls = stalls + 1 if before is not None and gain < max(_LEAST_GAIN, 1.2 * last_gain) else 0
            if stalls and 2 * start > MAX_START:
                break
            start, before, last_gain = 2 * start, misfit, gain
        return False

    def check(self, needs_smooth_solution: bool = True) -> None:
        count, order = len(self.equation.conditions), self.equation.order
        if count < order and not self.is_singular:
            raise InvalidInput(f"too few conditions: an equation of order {order} needs {order}, and has {count}")
        if needs_smooth_solution or not self.is_singular:
            self._check_has_solution()
        self._check_is_unique()

    def _check_has_solution(self) -> None:
        if self._scale.is_zero() or self._misfit_vanishes(Trials.solution, self._scale, 3):
            return
        if self._slowest > _LARGEST_FIRST_START:
            raise NotConverged(_TOO_SLOW)
        kind = "that is smooth at the singular point in the interval " if self.is_singular else ""
        raise InvalidInput(f"the conditions are contradictory: no solution of the equation {kind}satisfies them all")

    def _check_is_unique(self) -> None:
        if self._misfit_vanishes(Trials.homogeneous_solution, arb(1), 2 if self.is_singular else 1):
            raise InvalidInput(
                "too few conditions: those given leave the solution open, since a solution of the homogeneous "
                "equation can be added to it without changing them"
            )

    def _absolute(self, degree: int, bits: int) -> list[acb]:
        """At least degree + 1 coefficients, with the gap between the runs from two starting indices as their radii."""
        if self._scale.is_zero():
            return [acb(0)] * (degree + 1)
        start = max(self.start * 2 // 3, self._first, degree + 8)
        rough = self._fit(start, bits + 16, Trials.solution, self._scale).terms
        while True:
            start = start * 3 // 2
            fine = self._fit(start, bits + 16, Trials.solution, self._scale).terms
            with working_precision(bits + 64):
                pairs = list(zip(fine, rough + [acb(0)] * start, strict=False))
                radius = largest(c.abs_upper() for c in fine) * power_of_two(-bits)
                if largest((a - b).abs_upper() for a, b in pairs) <= radius:
                    self.start = start
                    return [acb(_widened(a.real, b.real, radius), _widened(a.imag, b.imag, radius)) for a, b in pairs]
            rough = fine


def _widened(fine: arb, rough: arb, radius: arb) -> arb:
    return fine if fine.is_zero() and rough.is_zero() else fine + within(radius)


def _right_side(function: sympy.Expr, equation: Equation) -> TrueCoefficients | None:
    return None if function == 0 else TrueCoefficients(Subject(function, equation.place.interval.texts()))


def _growth_rate(polys: list[acb_poly]) -> float:
    """About how fast solutions grow or turn: the mean of the largest |p_j / p_n|^(1 / (n - j))."""
    order, rates = len(polys) - 1, []
    for j in range(16):
        t = arb((2 * j + 1.0731) / 32).cos_pi()
        ratios = [abs(poly(t) / polys[-1](t)).mid() for poly in polys[:-1]]
        rates.append(max(float(ratio.root(order - i)) if ratio > 0 else 0.0 for i, ratio in enumerate(ratios)))
    rates.sort()
    rate = sum(rates[:-2]) / len(rates[:-2])  # without the points next to a singular one
    if not 3 * rate < MAX_START:
        raise NotConverged(_TOO_SLOW)
    return rate


def _singular_levels(leading: sympy.Poly) -> list[float]:
    """For each zero of the leading coefficient, log2 of the rho of the ellipse through it."""
    simple = sympy.Poly(leading.as_expr(), *leading.gens, extension=True).sqf_part()
    poly = acb_poly([Complex.of(c).ball() for c in reversed(simple.all_coeffs())])
    try:
        roots = poly.roots(tol=2.0**-100, maxprec=4 * ctx.prec) if poly.degree() > 0 else []
    except ValueError:
        raise NotConverged("the singular points of the equation cannot be told apart") from None
    return [abs(float(z.mid().acosh().real)) / math.log(2) for z in roots]
