"""Bounds on a function in Bernstein's ellipses, from which |a_k| <= 2 M / rho^k.

The ellipse of `level` L has rho = 2^L. Its upper half is the image of t = cosh(s + i pi u), for 0 <= s <= L log 2 and
0 <= u <= 1; the lower half is the mirror image, since the function is real.
"""

from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

from flint import acb, arb

from ....arithmetic.balls import ZERO, magnitude, size
from ....arithmetic.clock import check_time
from ....arithmetic.errors import InvalidInput, NotConverged
from ....arithmetic.precision import working_precision
from ....functions.analysis.constants import exact_sign, is_zero
from ....functions.analysis.parity import parity
from ....functions.analysis.polynomials import written_degree
from ....functions.catalog.primitives import EVEN
from ....functions.inputs import read_interval
from ....functions.search.branches import FormulaBranch
from ....functions.search.pieces import Piece, pieces_of
from ....functions.tree import UNITY, Expr, X, literal_bits, substitute
from ..terms import Place
from .charts import unfolded
from .continuation import Continuation, conditions, has_continuation, is_divisor

_THINNEST = 2.0**-8
_WIDEST = 2.0**20
_MOST_BOXES = 400
_MOST_SPLITS = 14
_HUGE = 1 << 40
_LEVELS_PER_TURN = 4.5  # pi / log 2: the map is conformal, so this makes the boxes about square


class Ellipse(NamedTuple):
    level: float
    bound: arb  # on |f| inside

    @property
    def bound_bits(self) -> int:
        return max(min(magnitude(self.bound), _HUGE), -_HUGE)

    def coefficient_bound(self, k: int) -> arb:
        return 2 * self.bound * arb(2) ** (-arb(self.level) * k)

    def tail(self, first: int) -> arb:
        """A bound on the sum of all |a_k| from k = first on."""
        return size(self.coefficient_bound(first) / (1 - arb(2) ** -arb(self.level)))

    def terms_to(self, goal: int) -> float:
        """About the index at which the tail falls below 2^goal."""
        return (self.bound_bits - goal + 12) / self.level


class _Patch(NamedTuple):
    levels: tuple[float, float]
    turns: tuple[float, float]  # on one side of 1/2
    splits: int = 0

    def box(self) -> acb:
        """Both parts of t are monotone in s and in u, so the corners span the patch."""
        radial = [(arb.const_log2() * level).sinh_cosh() for level in set(self.levels)]
        angular = [arb(turn).sin_cos_pi() for turn in self.turns]
        corners = [(cosh * cos, sinh * sin) for sinh, cosh in radial for sin, cos in angular]
        return acb(*(reduce(arb.union, part) for part in zip(*corners, strict=True)))

    def halves(self) -> list["_Patch"]:
        (low, high), (left, right) = self.levels, self.turns
        if high - low > (right - left) * _LEVELS_PER_TURN:
            middle = (low + high) / 2
            return [
                _Patch(part, self.turns, self.splits + (high - low < 2)) for part in ((low, middle), (middle, high))
            ]
        middle = (left + right) / 2
        return [_Patch(self.levels, part, self.splits + 1) for part in ((left, middle), (middle, right))]


def single_formula(pieces: list[Piece]) -> Expr | None:
    """The one formula of all the pieces, if it has nothing worse than a removable 0/0 on the interval."""
    stretches = [piece for piece in pieces if not piece.is_point]
    trees = {piece.target.tree if isinstance(piece.target, FormulaBranch) else None for piece in stretches}
    is_smooth = len(trees) == 1 and not any(piece.is_singular(end) for piece in stretches for end in (0, 1))
    tree = trees.pop() if is_smooth else None
    return tree if tree and all(_lies_on(piece, tree) for piece in pieces if piece.is_point) else None


def _lies_on(point: Piece, tree: Expr) -> bool:
    """A formula with steps can have a value of its own at a single point, which an interpolant must take."""
    assert isinstance(point.target, FormulaBranch)
    return is_zero(point.target.tree - substitute(tree, {X: point.ends[0]}))


class Ellipses:
    """With `folds` = 2 the tree is the function g of `unfolded`, whose ellipse of level L is that of 2 L for f."""

    def __init__(self, tree: Expr, place: Place, folds: int = 1) -> None:
        self._folds = folds
        self._bits = 64 + place.resolution() + min(2 * literal_bits(tree), 2048)
        checks = [c for c in conditions(tree) if not (is_divisor(c) and _vanishes_inside(c[0], place))]
        self._known: dict[float, Ellipse | None] = {}
        self._analytic_to, self._fails_at = 0.0, _WIDEST
        with working_precision(self._bits):
            self._frame = place.ball_frame()
            self._formula = Continuation(tree, checks)

    @classmethod
    def of(cls, pieces: list[Piece], place: Place) -> "Ellipses | None":
        """None where f is not known to be analytic on the interval."""
        if (tree := single_formula(pieces)) is not None:
            return cls(tree, place) if has_continuation(tree) else None
        tree = unfolded(pieces)
        if tree is None or not has_continuation(tree):
            return None
        try:
            is_smooth = single_formula(pieces_of(tree, -UNITY, UNITY)) is tree
        except (InvalidInput, NotConverged):
            return None
        return cls(tree, Place(read_interval((-1, 1))), 2) if is_smooth and parity(tree, UNITY) == EVEN else None

    def best(self, cost: Callable[[Ellipse], float], enough: float = 0) -> Ellipse | None:
        """An ellipse of nearly the least cost, or of a cost that is `enough`. Any one gives a true bound."""
        level = 1.0
        while (best := self.at(level)) is None:
            level /= 2
            if level < _THINNEST:
                return None
        for factor in (2, 0.5, 2**0.5, 2**0.25):
            while cost(best) > enough and best.level * factor >= _THINNEST:
                other = self.at(float(f"{best.level * factor:.6g}"))
                if other is None or cost(other) >= cost(best):
                    break
                best = other
        return best

    def at(self, level: float) -> Ellipse | None:
        if level not in self._known:
            with working_precision(self._bits):
                own = level / self._folds
                bound = self._boundary_bound(own) if self._is_analytic(own) else None
            self._known[level] = None if bound is None else Ellipse(level, bound)
        return self._known[level]

    def _is_analytic(self, level: float) -> bool:
        if level >= self._fails_at:
            return False
        if level > self._analytic_to and self._formula.has_conditions:
            patches = [_Patch((self._analytic_to, level), (k / 2, (k + 1) / 2)) for k in range(2)]
            if not self._covers(patches, self._formula.is_analytic):
                self._fails_at = level
                return False
            self._analytic_to = level
        return True

    def _boundary_bound(self, level: float) -> arb | None:
        """By the maximum principle it holds inside too."""
        bounds = [ZERO]

        def is_bounded(x: acb) -> bool:
            bound = self._formula.bound(x)
            if bound.is_finite():
                bounds.append(bound)
            return bound.is_finite()

        arcs = [_Patch((level, level), (k / 16, (k + 1) / 16)) for k in range(16)]
        return max(bounds) if self._covers(arcs, is_bounded) else None

    def _covers(self, patches: list[_Patch], passes: Callable[[acb], bool]) -> bool:
        for _ in range(_MOST_BOXES):
            check_time()
            patch = patches.pop()
            if not passes(patch.box() * self._frame.radius + self._frame.middle):
                if patch.splits > _MOST_SPLITS:
                    return False
                patches += patch.halves()
            if not patches:
                return True
        return False


def _vanishes_inside(factor: Expr, place: Place) -> bool:
    """A linear divisor that is 0 in the interval: there the formula is known to have a removable singularity."""
    if written_degree(factor) != 1:
        return False
    left, right = (exact_sign(substitute(factor, {X: end})) for end in place.interval[:2])
    return left != right
