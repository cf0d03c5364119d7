"""A function's values and Taylor coefficients at exact points, with limits where the formula is 0/0."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from flint import arb, fmpq

from ..arithmetic.balls import padded
from ..arithmetic.clock import check_time
from ..arithmetic.errors import InvalidInput, NoClosedForm
from ..arithmetic.precision import working_precision
from .analysis.constants import describe, is_zero
from .analysis.expansion import Expansion, expand_at
from .analysis.germs import Germ, TooFewTerms
from .analysis.segments import real_constant, segments
from .exact_values import exact_value
from .givens import Constant, Given, ball_of_given, constant, has_symbols, height_bits, read_given, tree_of, written_of
from .inputs import Function, is_sympy
from .language.algebra import bounded
from .modes import Field
from .program import ball_of, compiled
from .search.branches import FormulaBranch
from .tree import NOUGHT, Expr, X, literal_bits, number, postorder, substitute

BOTH_SIDES = (1, -1)
_FOLDING_FROM = 10  # terms; fewer are not worth loading SymPy
_NEIGHBOURHOOD = number(fmpq(1, 1 << 20))


def is_function(value: Any) -> bool:
    """Whether an argument that takes a list or a function was given a function."""
    if is_sympy(value):
        return not hasattr(value, "__len__")
    return isinstance(value, str | Function) or callable(value)


def value_at(function: Function, x: Given, sides: Sequence[int] = BOTH_SIDES) -> Given:
    check_time()
    if has_symbols(x):
        return taylor_coefficients(function, x, 1)[0]
    tree = substitute(function.tree, {X: tree_of(x)})
    if tree.is_number:
        return tree.data
    value = Constant(tree, tree)
    if not function.is_black_box:
        is_as_written = function.written is function.tree and written_of(x) is tree_of(x)
        written = tree if is_as_written else substitute(function.written, {X: written_of(x)})
        value = Constant(written, tree, (function.tree, x))
    with working_precision(128 + 2 * height_bits([x])):
        if not _has_branches(function.tree) and ball_of_given(value).is_finite():
            return value
    if function.is_black_box:
        raise InvalidInput(f"the callable has no finite real value at x = {describe(tree_of(x))}")
    try:
        resolved = real_constant(tree)
    except InvalidInput:
        return taylor_coefficients(function, x, 1, sides)[0]
    return constant(resolved, resolved)


@lru_cache(maxsize=256)
def _has_branches(tree: Expr) -> bool:
    return any(node.op == "select" for node in postorder(tree))


def taylor_coefficients(function: Function, x: Given, count: int, sides: Sequence[int] = BOTH_SIDES) -> list[Given]:
    """The exact f^(k)(x) / k! for k < count. They must agree on those of the `sides` on which f is real."""
    if function.is_black_box:
        raise InvalidInput("a callable has no known derivatives or symbolic values; write the function as text")
    if has_symbols(x):
        return _by_sympy(function, x, count)
    point = tree_of(x)
    with working_precision(128 + 2 * height_bits([x])):
        is_analytic = not _has_branches(function.tree) and _finite_series(function.tree, ball_of(point), 3)
    found = [one_sided(function.tree, point, side, count) for side in (sides[:1] if is_analytic else sides)]
    jets = [jet for jet in found if jet is not None]
    if not jets:
        raise InvalidInput(f"the function is not real at x = {describe(point)}")
    order = min(map(len, jets))
    order = next(
        (k for k in range(order) if jets[0][k] is not jets[-1][k] and not is_zero(jets[0][k] - jets[-1][k])), order
    )
    if order < count:
        missing = f"derivative of order {order}" if order else "finite value"
        raise InvalidInput(f"the function has no {missing} at x = {describe(point)}")
    return [constant(c, c) for c in jets[0]]


def one_sided(tree: Expr, point: Expr, side: int, count: int) -> list[Expr] | None:
    """As many of the first `count` Taylor coefficients as exist on one side; None if the tree is not real there."""
    try:
        near = next(
            s for s in segments(substitute(tree, {X: point + side * X}), NOUGHT, _NEIGHBOURHOOD) if s.hi is not s.lo
        )
    except InvalidInput:
        return None

    def coefficients(expansion: Expansion) -> list[Expr]:
        first = expansion.germ(X)
        germ = _FoldingExpansion(NOUGHT, 1, first.reach, count + first.most_terms - 3).germ(near.tree)
        odd = (a for (a, k), c in germ.terms.items() if (k or a < 0 or a != int(a)) and a < count and not is_zero(c))
        known = min(count, max(math.ceil(next(odd, count)), 0))
        if germ.remainder and germ.remainder[0] <= (known - 1, 0) and known:
            raise TooFewTerms
        return [germ.terms.get((k, 0), NOUGHT) * side**k for k in range(known)]

    return expand_at(near.tree, NOUGHT, near.hi, coefficients)


class _FoldingExpansion(Expansion):
    """Rational Taylor coefficients of the primitives become numbers, so that the trees built on them stay small."""

    def _analytic(self, name: str, parameters: tuple[Expr, ...], u: Germ) -> Germ:
        germ = super()._analytic(name, parameters, u)
        if u.most_terms < _FOLDING_FROM:
            return germ
        together = Expr("tuple", *germ.terms.values())
        folded = substitute(together, {node: _folded(node) for node in postorder(together) if node.op == "taylor"})
        return germ.like(dict(zip(germ.terms, folded.args, strict=True)), germ.remainders)


@lru_cache(maxsize=4096)
def _folded(node: Expr) -> Expr:
    try:
        value = exact_value(node)
    except NoClosedForm:
        return node
    return number(value) if isinstance(value, fmpq) else node


def _finite_series(tree: Expr, x: arb, count: int) -> list[arb] | None:
    balls = padded(compiled(tree).series(x, max(count, 3)).coeffs(), max(count, 3))
    return balls[:count] if all(ball.is_finite() for ball in balls) else None


class Jet:
    """The first Taylor coefficients at a point. Balls come from one series, far faster than exact trees would."""

    def __init__(self, function: Function, x: Given, count: int, sides: Sequence[int] = BOTH_SIDES) -> None:
        self._problem, self._exact = (function, x, count, sides), list[Given]()
        is_formula = not (function.is_black_box or has_symbols(x) or _has_branches(function.tree))
        is_plain = is_formula
        if is_formula:
            with working_precision(128 + 2 * max(height_bits([x]), literal_bits(function.tree))):
                is_plain = bool(_finite_series(function.tree, ball_of_given(x), 3))
        self._series: Any = compiled(function.tree).series if is_plain else None
        if is_formula and not is_plain and count > _FOLDING_FROM:
            taylor_coefficients(function, x, 1, sides)
            self._series = _continued_series(function, x, sides)
        if self._series is None:
            self.exact()

    def exact(self) -> list[Given]:
        self._exact = self._exact or taylor_coefficients(*self._problem)
        return self._exact

    def __call__(self, field: Field) -> list[Any]:
        _, x, count, _ = self._problem
        if field.bits is None or self._series is None:
            return field.all(self.exact())
        return padded(self._series(ball_of_given(x), count).coeffs(), count)


def _continued_series(function: Function, x: Given, sides: Sequence[int]) -> Any:
    """The series of a formula that has nothing worse than a 0/0 at x; otherwise None."""
    point, end = tree_of(x), int(sides[0] < 0)
    try:
        parts = list(segments(function.tree, *(point, point + _NEIGHBOURHOOD * sides[0])[:: sides[0]]))
        branch = FormulaBranch(parts[-end].tree, parts[-end].lo, parts[-end].hi)
    except InvalidInput:
        return None
    return None if branch.is_singular(end) else branch.series


def _by_sympy(function: Function, x: Any, count: int) -> list[Given]:
    import sympy

    from .language.sympy_bridge import to_sympy

    def differentiate() -> list[Any]:
        t = sympy.Dummy(real=True)
        f = to_sympy(function.written, t)
        return [f.diff(t, k).subs(t, x) / math.factorial(k) for k in range(count)]

    values = bounded(differentiate, None)
    if values is None:
        raise InvalidInput(f"the function cannot be differentiated at {x!s:.40}; give numbers instead")
    return [read_given(value, "a value of the function") for value in values]
