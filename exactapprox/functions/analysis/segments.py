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
from .constants import Undecided, describe, exact_sign, resolution_bits
from .expansion import Expansion, expand_at
from .zeros import factors, has_kink, only_touches, some_zero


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
    for stretch in open_segments(tree, lo, hi):
        yield from _single_point(tree, lo, stretch) if has_steps and stretch.lo is lo else ()
        yield stretch
        yield from _single_point(tree, stretch.hi, stretch) if has_steps else ()


def real_constant(constant: Expr) -> Expr:
    """A constant as written, lowered, and checked to be a real number."""
    return constant if constant.is_number else next(open_segments(lower(constant), NOUGHT, UNITY)).tree


def _single_point(tree: Expr, point: Expr, stretch: Segment) -> list[Segment]:
    """The value of the branches that the steps take at this point or, where those fail as 0/0 does, their limit."""
    try:
        chosen = _branches_at(tree, point)
    except InvalidInput:  # the formula says nothing here, and the limits from both sides stand in
        return []
    parts = chosen.args if chosen.op == "tuple" else (chosen,)
    values = [_value_or_limit(part, point, stretch.lo if point is stretch.hi else stretch.hi) for part in parts]
    return [Segment(point, point, Expr("tuple", *values) if chosen.op == "tuple" else values[0])]


def _branches_at(tree: Expr, point: Expr) -> Expr:
    while step := next((n for n in postorder(tree, _guards_first) if n.op == "select" and n.data == STEP), None):
        sign = exact_sign(real_constant(substitute(step.args[0], {X: point})))
        tree = substitute(tree, {step: step.args[2 + sign]})
    if any(node is UNDEFINED or (node.op == "div" and node.args[1] is NOUGHT) for node in postorder(tree)):
        raise InvalidInput
    return tree


def _guards_first(node: Expr) -> Sequence[Expr]:
    return node.args[:1] if node.op == "select" and node.data == STEP else node.args


def _value_or_limit(tree: Expr, point: Expr, other_end: Expr) -> Expr:
    def limit(expansion: Expansion) -> Expr:
        germ = expansion.germ(tree)
        if not germ.has_limit():
            raise InvalidInput(f"the function is infinite, or has no limit, at x = {describe(point)}")
        return germ.split()[0]

    try:
        return real_constant(substitute(tree, {X: point}))
    except InvalidInput:
        try:
            return expand_at(tree, point, other_end, limit)
        except NotConverged:  # the branch may be real on the far side only
            return expand_at(tree, point, 2 * point - other_end, limit)


def open_segments(tree: Expr, lo: Expr, hi: Expr) -> Iterator[Segment]:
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

    suspects: list[Expr] = []
    for node in postorder(tree, children):
        if node is UNDEFINED:
            raise InvalidInput(f"the function is not defined {_where(work.segment, node)}")
        if node in work.kinks_left:
            continue
        for guard in [Guard(node.args[0])] if node.op == "select" else guards_of(node):
            try:
                if zero := _zero_of(guard.expr, work, suspects, _is_kink(node)):
                    return [Segment(lo, zero, tree), Segment(zero, hi, tree)]
                replacement = _resolved(node, guard, work.segment)
            except NotConverged:
                if not _is_kink(node):
                    raise
                work.kinks_left.add(node)
                return [work.segment]
            if replacement:
                return [Segment(lo, hi, substitute(tree, {node: replacement}))]
        if node.is_constant and not node.is_number and node.op != "tuple":
            suspects.append(node)
    return None


def _is_kink(node: Expr) -> bool:
    return node.op == "select" and node.data == KINK


def _zero_of(tree: Expr, work: _Work, suspects: list[Expr], crossings_only: bool) -> Expr | None:
    for factor in [] if tree.is_constant else factors(tree):
        if factor not in work.no_zeros and not (crossings_only and only_touches(factor)):
            if zero := some_zero(factor, work.segment.lo, work.segment.hi, suspects):
                return zero
            work.no_zeros.add(factor)
    return None


def inner_point(lo: Expr, hi: Expr, share: float = 0.46) -> Expr:
    with working_precision(96 + resolution_bits(lo, hi)):
        return number(to_rational(point_between(ball_of(lo), ball_of(hi), share)))


def _sign_on(guard: Expr, segment: Segment) -> int:
    """The sign of a guard that crosses zero nowhere inside the segment; 0 only if it is zero throughout."""
    if guard.is_constant:
        return exact_sign(guard)
    for share in (0.46, 0.71, 0.23):
        if sign := exact_sign(_at(guard, inner_point(segment.lo, segment.hi, share))):
            return sign
    if has_kink(guard) or any(map(only_touches, factors(guard))):
        raise Undecided(f"it is not known where a part of the function is zero {_where(segment, guard)}")
    return 0


def _resolved(node: Expr, guard: Guard, segment: Segment) -> Expr | None:
    """What replaces the node, given that its guard has one sign on the segment."""
    sign = _sign_on(guard.expr, segment)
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
