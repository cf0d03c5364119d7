"""An interval cut at every point where a formula switches branch, divides by zero or meets a singularity."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...arithmetic.balls import point_between, to_rational
from ...arithmetic.errors import InvalidInput, LimitExceeded, NotConverged
from ...arithmetic.limits import MAX_PIECES
from ...arithmetic.precision import working_precision
from ..catalog.definitions import KINK, STEP, lower
from ..catalog.primitives import Guard, guards_of
from ..program import ball_of
from ..tree import NOUGHT, UNDEFINED, UNITY, Expr, X, fold, number, postorder, substitute
from .constants import describe, exact_sign, resolution_bits
from .zeros import factors, some_zero, touching_side


class Segment(NamedTuple):
    """On lo < x < hi the function is `tree`, which is real and, but for a kink left in it, analytic there.

    A segment with lo == hi is a single point at which a formula with steps has a value of its own.
    """

    lo: Expr
    hi: Expr
    tree: Expr


class _Work(NamedTuple):
    segment: Segment
    no_zeros: set[Expr]
    kinks_left: set[Expr]  # those that could not be located; plain enclosures still hold across them


def segments(tree: Expr, lo: Expr, hi: Expr) -> Iterator[Segment]:
    """The segments of a lowered tree, from left to right. Raises InvalidInput where it is not real.

    They come one at a time, so that the first of a million poles is reported at once.
    """
    has_steps = any(node.op == "select" and node.data == STEP for node in postorder(tree))
    yield from _single_point(tree, lo) if has_steps else ()
    for stretch in _open_segments(tree, lo, hi):
        yield stretch
        yield from _single_point(tree, stretch.hi) if has_steps else ()


def real_constant(constant: Expr) -> Expr:
    """A constant as written, lowered, and checked to be a real number."""
    return constant if constant.is_number else next(_open_segments(lower(constant), NOUGHT, UNITY)).tree


def _single_point(tree: Expr, point: Expr) -> list[Segment]:
    try:
        return [Segment(point, point, real_constant(substitute(tree, {X: point})))]
    except InvalidInput:  # 0/0, which the limits from both sides replace
        return []


def _open_segments(tree: Expr, lo: Expr, hi: Expr) -> Iterator[Segment]:
    done = 0
    pending = [_Work(Segment(lo, hi, tree), set(), set())]
    while pending:
        work = pending.pop()
        refined = _refined(work)
        if refined is None:
            done += 1
            yield work.segment
        else:
            pending += [_Work(part, set(work.no_zeros), set(work.kinks_left)) for part in reversed(refined)]
        if done + len(pending) > MAX_PIECES:
            raise LimitExceeded(f"the function has more than {MAX_PIECES:,} kinks or singular points")


def _refined(work: _Work) -> list[Segment] | None:
    """The segment cut in two, or with one operation resolved; None if nothing is left to do. Works inside out."""
    lo, hi, tree = work.segment

    def children(node: Expr) -> Sequence[Expr]:  # a branch that is not taken need not be real
        return node.args[:1] if node.op == "select" and node not in work.kinks_left else node.args

    suspects = []
    for node in postorder(tree, children):
        if node is UNDEFINED:
            raise InvalidInput(f"the function is not defined {_where(work.segment, node)}")
        if node.is_constant and not node.is_number and node.op != "tuple":
            suspects.append(node)
        if node in work.kinks_left:
            continue
        if node.op == "select" and node.data == KINK and (side := touching_side(node.args[0])):
            return [Segment(lo, hi, substitute(tree, {node: node.args[2 + side]}))]
        for guard in [Guard(node.args[0])] if node.op == "select" else guards_of(node):
            try:
                if zero := _zero_of(guard.expr, work, [s for s in suspects if s is not node]):
                    return [Segment(lo, zero, tree), Segment(zero, hi, tree)]
                replacement = _resolved(node, guard, work.segment)
            except NotConverged:
                if node.op != "select" or node.data != KINK:
                    raise
                work.kinks_left.add(node)
                return [work.segment]
            if replacement:
                return [Segment(lo, hi, substitute(tree, {node: replacement}))]
    return None


def _zero_of(tree: Expr, work: _Work, suspects: list[Expr]) -> Expr | None:
    for factor in [] if tree.is_constant else factors(tree):
        if factor not in work.no_zeros:
            if zero := some_zero(factor, work.segment.lo, work.segment.hi, suspects):
                return zero
            work.no_zeros.add(factor)
    return None


def inner_point(lo: Expr, hi: Expr, share: float = 0.46) -> Expr:
    with working_precision(96 + resolution_bits(lo, hi)):
        return number(to_rational(point_between(ball_of(lo), ball_of(hi), share)))


def _resolved(node: Expr, guard: Guard, segment: Segment) -> Expr | None:
    """What replaces the node, given that its guard has one sign on the segment."""
    point = NOUGHT if guard.expr.is_constant else inner_point(segment.lo, segment.hi)
    sign = exact_sign(_at(guard.expr, point))
    if node.op == "select":
        return node.args[2 + sign]
    if sign < 0 and guard.positive:
        advice = "; cbrt is the real cube root" if node.op == "pow" else ""
        name = "a power of a negative number" if node.op == "pow" else node.op
        raise InvalidInput(f"{name} is not real {_where(segment, node)}{advice}")
    if sign:
        return None
    if guard.near_zero is not None:  # there the unknown numbers are multiplied by 0
        unknowns = {part: part.args[0] for part in postorder(guard.near_zero) if part.op == "between"}
        return substitute(guard.near_zero, unknowns)
    if node.op in ("sqrt", "cbrt") or (node.op == "pow" and node.args[1].is_constant and exact_sign(node.args[1]) > 0):
        return NOUGHT
    problem = "a division by zero" if node.op in ("div", "pow") else f"{node.op} at a singular point"
    raise InvalidInput(f"the formula has {problem} {_where(segment, node)}")


def _at(tree: Expr, point: Expr) -> Expr:
    """The tree at a point, with no exact arithmetic done: a high power of the point could be enormous."""
    return fold(tree, lambda node, args: point if node is X else Expr(node.op, *args, data=node.data))


def _where(segment: Segment, node: Expr) -> str:
    return (
        "in a constant"
        if node.is_constant and node is not UNDEFINED
        else (f"for x between {describe(segment.lo)} and {describe(segment.hi)}")
    )
