"""The limit of a formula where it is 0/0, 0 * inf or inf - inf."""

import math
from functools import lru_cache

from flint import fmpq

from ...arithmetic.errors import ExactApproxError
from ...arithmetic.precision import with_enough_precision
from ...functions.analysis.constants import is_zero
from ...functions.analysis.expansion import Expansion, expand_at, proved_sign
from ...functions.tree import NOUGHT, UNITY, Expr, X, literal_bits, number, substitute
from .values import is_nan
from .walk import Walk


@lru_cache(maxsize=256)
def limit_at(tree: Expr, point: Expr | float) -> Expr | float:
    """A constant or an infinity, if all the sides on which the formula is real agree on it; otherwise NaN."""
    if isinstance(point, float):
        return _one_side(substitute(tree, {X: (1 if point > 0 else -1) / X}), NOUGHT, 1)
    first, *others = [_one_side(tree, point, side) for side in (-1, 1) if _is_real(tree, point, side)] or [math.nan]
    return first if all(_agree(first, other) for other in others) else math.nan


def _agree(a: Expr | float, b: Expr | float) -> bool:
    return is_zero(a - b) if isinstance(a, Expr) and isinstance(b, Expr) else a == b


def _is_real(tree: Expr, point: Expr, side: int) -> bool:
    depth = 64 + 2 * (literal_bits(tree) + literal_bits(point))
    nearby = point + number(fmpq(side, 1 << depth))
    try:
        return not is_nan(with_enough_precision(lambda: Walk(Walk(0.0).value(nearby)).value(tree), 2 * depth))
    except ExactApproxError:
        return True


def _one_side(tree: Expr, point: Expr, side: int) -> Expr | float:
    def limit(expansion: Expansion) -> Expr | float:
        germ = expansion.germ(tree)
        if germ.is_unbounded():
            return proved_sign(germ) * math.inf
        return germ.split()[0] if germ.has_limit() else math.nan

    try:
        return expand_at(tree, point, point + side * UNITY, limit)
    except ExactApproxError:
        return math.nan
