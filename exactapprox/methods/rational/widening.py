"""The same problem on a shorter interval, where the error is small and a start is easily found."""

from dataclasses import replace

from flint import fmpq

from ...arithmetic.errors import InvalidInput
from ...functions.inputs import Interval
from ...functions.search.pieces import Site, site_at
from ...functions.tree import NOUGHT, Expr, number
from .problem import RationalProblem


def narrowed(problem: RationalProblem, share: fmpq) -> RationalProblem | None:
    """On this share of the interval; None if that changes the degrees that are free."""
    if share == 1:
        return problem
    common, anchor = problem.statement.common, _anchor(problem)
    lo, hi = (anchor + (end - anchor) * number(share) for end in (common.interval.lo, common.interval.hi))
    try:
        found = RationalProblem(replace(problem.statement, common=replace(common, interval=Interval(lo, hi, (lo, hi)))))
    except InvalidInput:
        return None
    return found if (found.m, found.n, found.stride) == (problem.m, problem.n, problem.stride) else None


def _anchor(problem: RationalProblem) -> Expr:
    """The point that stays: a centre of symmetry, a zero that r must share, or an end, for choice a singular one."""
    base = problem.base
    if base.fold:
        return NOUGHT
    return next(iter(base.poles), base.hi if problem.pieces[-1].is_singular(1) else base.lo)


def carried_over(sites: list[Site], old: RationalProblem, new: RationalProblem) -> list[Site | None]:
    """The sites at the same shares of the other interval."""
    (a, b), (lo, hi) = old.ends(), new.ends()
    ends = {old.base.end_site(end): new.base.end_site(end) for end in (0, 1)}
    return [
        ends.get(site) or site_at(new.pieces, (lo + (hi - lo) * (site.position() - a) / (b - a)).mid())
        for site in sites
    ]
