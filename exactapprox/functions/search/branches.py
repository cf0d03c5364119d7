"""One smooth formula on one segment, with limits at the ends where the formula itself fails."""

from collections.abc import Hashable
from functools import cached_property
from typing import NamedTuple, Protocol

from flint import arb, arb_poly, arb_series, ctx

from ...arithmetic.balls import ZERO, magnitude, shown, size
from ...arithmetic.errors import InvalidInput, NotConverged
from ...arithmetic.precision import NeedsPrecision, working_precision
from ..analysis.constants import Undecided, describe, resolution_bits
from ..analysis.expansion import Expansion, expand_at
from ..analysis.germs import Germ, TooFewTerms
from ..analysis.growth import decaying_forms
from ..analysis.removable import continued
from ..program import Program, ball_of, compiled
from ..tree import NOUGHT, Expr, postorder
from .models import NO_SLACK, Cell, Model

_LEAST_BITS_PER_TERM = 1.2  # a series that converges more slowly is better taken on two halves


class Branch(Protocol):
    """What the search needs to know of a function on a segment. `end` is 0 for the left end and 1 for the right."""

    def series(self, x: arb, length: int) -> arb_series: ...

    def end_value(self, end: int) -> arb: ...

    def is_singular(self, end: int) -> bool: ...

    def end_germ(self, end: int) -> Germ | None:
        """The function less its limit, in the distance from the end."""

    def model(self, cell: Cell, tolerance: arb, terms: int) -> Model | None:
        """A model with its slack within `tolerance`, or None if the cell is too wide; `terms` is a first guess."""


class _End(NamedTuple):
    limit: Expr
    rest: Germ
    continuation: Program | None  # for a 0/0; None at a true singularity


class FormulaBranch:
    def __init__(self, tree: Expr, lo: Expr, hi: Expr) -> None:
        self.tree, self._points, self._program = tree, (lo, hi), compiled(tree)
        self._special = {end: self._expanded(end) for end in (0, 1) if not self._is_analytic_at(end)}
        self._continuations = [(self._points[e], s.continuation) for e, s in self._special.items() if s.continuation]
        self._continuations += self._continuation_from_origin()
        self._models: dict[Hashable, tuple[arb, arb, Model | None]] = {}

    @cached_property
    def _resolution(self) -> int:
        return resolution_bits(*self._points)

    @cached_property
    def _rewritten(self) -> list[Program]:
        return [compiled(form) for form in decaying_forms(self.tree)]

    def _is_analytic_at(self, end: int) -> bool:
        if self.tree.is_constant:
            return True
        with working_precision(128 + self._resolution):
            series = self._program.series(ball_of(self._points[end]), 3)
            return all(series[k].is_finite() for k in range(3))

    def _expanded(self, end: int) -> _End:
        point = self._points[end]

        def examine(expansion: Expansion) -> _End:
            germ = expansion.germ(self.tree)
            if germ.is_unbounded():
                raise InvalidInput(f"the function has a pole, or is otherwise infinite, at x = {describe(point)}")
            if not germ.has_limit():
                if any(node.op in ("sin", "cos") for node in postorder(self.tree)) and germ.most_terms > 20:
                    raise InvalidInput(f"the function has no limit at x = {describe(point)}")
                raise TooFewTerms
            limit, rest = germ.split()
            is_taylor_series = all(a == int(a) and not k for a, k in rest.terms)
            if expansion.has_branch_point and is_taylor_series and rest.terms and germ.most_terms < 10:
                raise TooFewTerms  # as for sin(sqrt x) / sqrt x, where p follows f closely up to the end
            continuation = None if expansion.has_branch_point else compiled(continued(self.tree, expansion))
            return _End(limit, _trimmed_if_possible(rest), continuation)

        return expand_at(self.tree, point, self._points[1 - end], examine)

    def _continuation_from_origin(self) -> list[tuple[Expr, Program]]:
        """People keep a 0/0 at the origin just outside, as in [2^-60, 1]. The formula cancels there all the same."""
        if self._points[0] is self._points[1] or not any(node.op == "div" for node in postorder(self.tree)):
            return []
        with working_precision(64 + self._resolution):
            near, far = sorted(self._points, key=lambda point: size(ball_of(point)))
            if not 0 < ball_of(near) / ball_of(far) < 1 / 16 or self._program.series(ZERO, 2)[0].is_finite():
                return []

        def examine(expansion: Expansion) -> list[tuple[Expr, Program]]:
            if expansion.germ(self.tree).is_unbounded() or expansion.has_branch_point:
                return []
            return [(NOUGHT, compiled(continued(self.tree, expansion)))]

        try:
            return expand_at(self.tree, NOUGHT, far, examine)
        except NotConverged:
            return []

    def is_singular(self, end: int) -> bool:
        return end in self._special and self._special[end].continuation is None

    def end_value(self, end: int) -> arb:
        if end in self._special:
            return ball_of(self._special[end].limit)
        return self._program.value(ball_of(self._points[end]))

    def end_germ(self, end: int) -> Germ:
        if end not in self._special:
            self._special[end] = self._expanded(end)._replace(continuation=self._program)
        return self._special[end].rest

    def series(self, x: arb, length: int, scale: arb | None = None) -> arb_series:
        best = _series_of(self._program, x, length, scale)
        if not best[0].is_finite() and not x.is_exact():
            others = (_series_of(program, x, length, scale) for program in self._rewritten)
            best = next((other for other in others if other[0].is_finite()), best)
        for point, continuation in self._continuations:
            at = ball_of(point)
            if abs(x.mid() - at) > 8 * (x.rad() + at.rad()):
                continue
            other = continuation.series(x.union(at), length)
            if scale is not None:
                other = arb_series([c * scale**k for k, c in enumerate(other.coeffs())], prec=length)
            if _looseness(other) < _looseness(best):
                best = other
        return best

    def model(self, cell: Cell, tolerance: arb, terms: int) -> Model | None:
        # Remez asks for the same cells in every cycle.
        key = (cell.centre.man_exp(), cell.radius.man_exp())
        if key in self._models:
            covered, tried, model = self._models[key]
            if model is None and tolerance <= tried:
                return None
            if model is not None and tolerance >= tried and covered.contains(cell.ball):
                return model._replace(cell=cell)
        covered = arb(cell.ball.mid(), cell.ball.rad() * (1 + 2.0**-20))
        model = self._taylor_model(cell, covered, tolerance / 4, terms)
        self._models[key] = covered, tolerance / 4 if model else tolerance, model
        return model

    def _taylor_model(self, cell: Cell, covered: arb, tolerance: arb, terms: int) -> Model | None:
        """Taylor's theorem for f, f' and f'', with one coefficient taken over the whole cell."""
        found = self._remainder(covered, cell.radius, tolerance, terms)
        if found is None:
            return None
        count, bound = found
        poly = arb_poly(self.series(cell.centre, count, cell.radius).coeffs())
        model = Model(poly, NO_SLACK if bound.is_zero() else (bound, bound * count, bound * count**2), cell)
        if not model.rounding_error() <= tolerance or not poly(ZERO).is_finite():
            shortfall = magnitude(model.rounding_error()) - magnitude(tolerance)
            raise NeedsPrecision(f"the function cannot be evaluated near x = {shown(cell.centre)}", shortfall)
        return model

    def _remainder(self, covered: arb, radius: arb, tolerance: arb, terms: int) -> tuple[int, arb] | None:
        """How many terms bring the remainder within the tolerance, and the bound on it."""
        goal = magnitude(tolerance) - 1
        for _ in range(4):
            bounds = self.series(covered, terms + 1, radius)
            if not (bounds[0].is_finite() and bounds[terms].is_finite()):
                return None
            if size(bounds[terms]) * terms**2 <= tolerance:
                while terms > 3 and size(bounds[terms - 1]) * terms**2 <= tolerance:
                    terms -= 1
                return terms, size(bounds[terms])
            last = max(magnitude(bounds[terms]), magnitude(bounds[terms - 1]))
            earlier = max(magnitude(bounds[terms // 2]), magnitude(bounds[terms // 2 - 1]))
            if last - goal > 1 << 40:
                return None
            bits_per_term = min(max(earlier - last, 0), 1 << 40) / (terms - terms // 2)
            more = (last + 2 * terms.bit_length() + 2 - goal) / max(bits_per_term, 1e-3)
            if (bits_per_term < _LEAST_BITS_PER_TERM and more > terms // 2) or more > ctx.prec + terms:
                return None
            terms += int(more * 1.1) + 2
        return None


def _series_of(program: Program, x: arb, length: int, scale: arb | None) -> arb_series:
    if length == 1:
        return arb_series([program.value(x)], prec=1)
    return program.series(x, length, 1 if scale is None else scale)


def _looseness(series: arb_series) -> arb:
    last = series[series.prec - 1]
    return size(last.rad() if last.is_finite() and series[0].is_finite() else arb.nan())


def _trimmed_if_possible(germ: Germ) -> Germ:
    try:
        return germ.trimmed()
    except Undecided:
        return germ
