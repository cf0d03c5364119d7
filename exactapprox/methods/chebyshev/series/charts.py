"""The integral for a_k, cut into parts on which a change of variable makes the integrand analytic.

On a chart, x = end + width s^power for 0 <= s <= 1. An even power removes the singularity of the weight
1 / sqrt((x - a)(b - x)), and a multiple of the order of a root removes a singularity such as sqrt(x - end).
"""

from collections.abc import Callable
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from flint import fmpq

from ....arithmetic.errors import NotConverged
from ....functions.analysis.constants import exact_sign
from ....functions.analysis.expansion import Expansion, expand_at
from ....functions.analysis.germs import CONSTANT
from ....functions.analysis.polynomials import polynomial_coefficients, polynomial_tree
from ....functions.analysis.segments import inner_point
from ....functions.catalog.primitives import guards_of
from ....functions.inputs import Interval
from ....functions.search.branches import FormulaBranch
from ....functions.search.pieces import Piece
from ....functions.tree import NOUGHT, UNITY, Expr, X, fold, number, postorder, rebuild

_HIGHEST_POWER = 24
# The formulas that the catalog has for these near a singular point are identities on their whole domains.
_WITH_ROOT_INSIDE = ("asin", "acos", "acosh", "besselj", "besseli")

Orders = dict[Expr, Fraction]


class Chart(NamedTuple):
    end: Expr
    width: Expr  # negative at a right end
    power: int
    integrand: FormulaBranch  # f(x) |dx/ds| / sqrt((x - a)(b - x))


def charts(pieces: list[Piece], interval: Interval) -> list[Chart]:
    return [_chart(piece, end, interval) for piece in pieces if not piece.is_point for end in (0, 1)]


def _chart(piece: Piece, end: int, interval: Interval) -> Chart:
    assert isinstance(piece.target, FormulaBranch)
    point, tree = piece.ends[end], piece.target.tree
    width = inner_point(*piece.ends, 0.5) - point
    orders: Orders = {}
    if piece.is_singular(end):
        tree, orders = roots_at(tree, point, piece.ends[1 - end])
    power = least_power(orders)
    if power > _HIGHEST_POWER:
        power, orders = 1, {}
    is_outer = point is interval[end]
    power = lcm(power, 2) if is_outer else power
    length, step = width * (1 - 2 * end), width * X**power
    if is_outer:
        other_side = interval.hi - interval.lo - length * X**power
        weight = power * _s_to(power // 2 - 1) * Expr("sqrt", length) / Expr("sqrt", other_side)
    else:
        sides = Expr("sqrt", (point - interval.lo) + step) * Expr("sqrt", (interval.hi - point) - step)
        weight = power * _s_to(power - 1) * length / sides
    function = in_chart(tree, point + step, power, orders)
    return Chart(point, width, power, FormulaBranch(function * weight, NOUGHT, UNITY))


def _s_to(exponent: Fraction | int) -> Expr:
    return X ** int(exponent) if exponent else UNITY


def _exponent(node: Expr) -> Fraction:
    """That of a root or a fractional power; 0 for any other operation."""
    if node.op == "pow" and node.args[1].is_number and node.args[1].integer is None:
        value: fmpq = node.args[1].data
        return Fraction(int(value.p), int(value.q))
    return {"sqrt": Fraction(1, 2), "cbrt": Fraction(1, 3)}.get(node.op, Fraction(0))


def roots_at(tree: Expr, point: Expr, other_end: Expr) -> tuple[Expr, Orders]:
    """The formula with its hidden roots written out, and the order at the point of what stands under each root."""

    def examine(expansion: Expansion) -> tuple[Expr, Orders]:
        plain = _rewritten(tree, lambda node: _with_root_written(node, expansion))
        roots = [node for node in postorder(plain) if not node.is_constant and _exponent(node)]
        leading = {node: expansion.germ(node.args[0]).leading()[0] for node in roots}
        return plain, {
            node: Fraction(order[0]) for node, order in leading.items() if order != CONSTANT and not order[1]
        }

    try:
        return expand_at(tree, point, other_end, examine)
    except NotConverged:  # the cells then shrink towards the point
        return tree, {}


def _rewritten(tree: Expr, change: Callable[[Expr], Expr]) -> Expr:
    return fold(tree, lambda node, args: node if node.is_constant else change(rebuild(node, args)))


def _with_root_written(node: Expr, expansion: Expansion) -> Expr:
    for guard in guards_of(node) if node.op in _WITH_ROOT_INSIDE else ():
        germ = expansion.germ(guard.expr)
        if guard.near_zero is not None and germ.has_limit() and exact_sign(germ.split()[0]) == 0:
            return guard.near_zero
    return node


def in_chart(tree: Expr, x: Expr, power: int, orders: Orders) -> Expr:
    """u^e becomes s^(m e) (u / s^m)^e, which is the same for s > 0, and has only a removable 0/0 at s = 0."""

    def convert(node: Expr, args: list[Expr]) -> Expr:
        if node not in orders:
            return x if node is X else rebuild(node, args)
        order = orders[node] * power
        return _s_to(order * _exponent(node)) * rebuild(node, [_deflated(args[0], int(order)), *args[1:]])

    return fold(tree, convert)


def _deflated(tree: Expr, order: int) -> Expr:
    """tree / s^order, for a tree of that order at 0."""
    powers = polynomial_coefficients(tree) if order > 0 else None
    return tree / X ** number(order) if powers is None else polynomial_tree(powers[order:])


def unfolded(pieces: list[Piece]) -> Expr | None:
    """g(s) = f(end + (other end - end) s^2), where the formula has a square root at one end, as cos(sqrt x) has.

    If g is even and analytic, so is f analytic, and its a_k is a_2k of g but for the sign: T_k(2 s^2 - 1) = T_2k(s).
    """
    piece = pieces[0]
    singular = [end for end in (0, 1) if piece.is_singular(end)]
    if len(pieces) != 1 or len(singular) != 1 or not isinstance(piece.target, FormulaBranch):
        return None
    point, other = piece.ends[singular[0]], piece.ends[1 - singular[0]]
    tree, orders = roots_at(piece.target.tree, point, other)
    return in_chart(tree, point + (other - point) * X**2, 2, orders) if least_power(orders) == 2 else None


def least_power(orders: Orders) -> int:
    return lcm(*(part.denominator for node, order in orders.items() for part in (order, order * _exponent(node))))
