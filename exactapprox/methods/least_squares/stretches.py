"""The segments of an integrand, made ready for integration: roots at their ends are removed by x = end + width s^m."""

from typing import NamedTuple

from flint import ctx

from ...arithmetic.errors import InvalidInput, NotConverged
from ...arithmetic.precision import working_precision
from ...functions.analysis.constants import describe, resolution_bits
from ...functions.analysis.expansion import Expansion, expand_at
from ...functions.analysis.germs import CONSTANT, Germ, TooFewTerms
from ...functions.analysis.segments import Segment, inner_point
from ...functions.program import ball_of, compiled
from ...functions.search.branches import FormulaBranch
from ...functions.tree import NOUGHT, UNITY, Expr, X, literal_bits
from ..chebyshev.series.charts import in_chart, least_power, roots_at

_HIGHEST_POWER = 12


class Substitution(NamedTuple):
    """x = origin + width s^power."""

    origin: Expr = NOUGHT
    width: Expr = UNITY
    power: int = 1


class Stretch:
    """A segment in s, with the derivative of the substitution in its tree. One of its ends may stay singular."""

    def __init__(
        self,
        segment: Segment,
        branch: FormulaBranch,
        substitution: Substitution,
        singular_end: int | None = None,
        what: str = "",
    ) -> None:
        self.segment, self.branch, self.substitution, self.singular_end = segment, branch, substitution, singular_end
        self.program, self._what = compiled(segment.tree), what
        self._germs: dict[bool, Germ] = {}

    def germ(self) -> Germ:
        """At the singular end. More terms cost more to find, and pay only at a high precision."""
        assert self.singular_end is not None
        end, is_long, tree = self.singular_end, ctx.prec > 400, self.segment.tree
        point = self.segment[end]

        def examine(expansion: Expansion) -> Germ:
            first = expansion.germ(X)
            if first.most_terms < 10:
                raise TooFewTerms
            if is_long and first.most_terms < 24:
                expansion = Expansion(point, 1 - 2 * end, first.reach, 24)
            germ = expansion.germ(tree).trimmed(CONSTANT)
            if any(a <= -1 for a, _ in germ.terms):
                raise InvalidInput(
                    f"the integral of {self._what} is infinite, or does not converge, at x = {describe(point)}"
                )
            if germ.remainder and germ.remainder[0][0] <= -1:
                raise TooFewTerms
            return germ

        if is_long not in self._germs:
            self._germs[is_long] = expand_at(tree, point, self.segment[1 - end], examine)
        return self._germs[is_long]


def stretches_of(segment: Segment, what: str) -> list[Stretch]:
    lo, hi, tree = segment
    with working_precision(128 + resolution_bits(lo, hi) + 2 * literal_bits(tree)):
        jets = [compiled(tree).series(ball_of(end), 3) for end in (lo, hi)]
        is_analytic = [all(jet[k].is_finite() for k in range(3)) for jet in jets]
    if all(is_analytic):
        return [Stretch(segment, FormulaBranch(tree, lo, hi), Substitution())]
    middle = inner_point(lo, hi, 0.5)
    halves = Segment(lo, middle, tree), Segment(middle, hi, tree)
    return [_smoothed(half, end, is_analytic[end]) or _singular(half, end, what) for end, half in enumerate(halves)]


def _smoothed(half: Segment, end: int, is_analytic: bool) -> Stretch | None:
    """The half with an integrand that is analytic up to its outer end, if a substitution can make it so."""
    point, other, substitution = half[end], half[1 - end], Substitution()
    try:
        tree, orders = (half.tree, {}) if is_analytic else roots_at(half.tree, point, other)
        if (power := least_power(orders)) > _HIGHEST_POWER:
            return None
        if orders:
            substitution = Substitution(point, other - point, power)
            slope = power * (half.hi - half.lo) * (X ** (power - 1) if power > 1 else UNITY)
            half = Segment(NOUGHT, UNITY, in_chart(tree, point + (other - point) * X**power, power, orders) * slope)
        branch = FormulaBranch(half.tree, half.lo, half.hi)
    except (InvalidInput, NotConverged):
        return None
    return None if branch.is_singular(0) or branch.is_singular(1) else Stretch(half, branch, substitution)


def _singular(half: Segment, end: int, what: str) -> Stretch:
    """A branch refuses infinite ends, but its models hold on any cell on which its series is finite."""
    branch = FormulaBranch(half.tree, inner_point(half.lo, half.hi, 0.4), inner_point(half.lo, half.hi, 0.6))
    return Stretch(half, branch, Substitution(), end, what)
