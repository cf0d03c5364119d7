"""A formula with a 0/0 at a point c, rewritten so that it has Taylor series there.

If S is analytic and vanishes to order m at c, then at any x the k-th Taylor coefficient of S / (x - c)^m
is a divided difference of S, and so lies in the range of the (k + m)-th coefficient of S between c and x.
The operation "deflate" drops the first m coefficients: it is right for any ball that contains c.
"""

from typing import NamedTuple

from ..tree import UNITY, Expr, X, postorder, rebuild
from .expansion import Expansion
from .germs import CONSTANT


class _Quotient(NamedTuple):
    """analytic / (x - c)^poles."""

    analytic: Expr
    poles: int


def continued(tree: Expr, expansion: Expansion) -> Expr:
    """The same function, for a tree that is bounded at the point and has nothing worse than poles inside."""
    forms: dict[Expr, _Quotient] = {}
    for node in postorder(tree, lambda node: () if node.is_constant else node.args):
        form = _Quotient(node, 0) if node.is_constant or node is X else _combined(node, forms, expansion)
        if form.poles:
            left = _pole_order(node, expansion)
            form = _Quotient(_deflated(form.analytic, form.poles - left), left)
        forms[node] = form
    return forms[tree].analytic


def _pole_order(node: Expr, expansion: Expansion) -> int:
    germ = expansion.germ(node).trimmed(CONSTANT)
    return -int(germ.leading()[0][0]) if germ.is_unbounded() else 0


def _deflated(tree: Expr, order: int) -> Expr:
    return Expr("deflate", tree, data=order) if order else tree


def _combined(node: Expr, forms: dict[Expr, _Quotient], expansion: Expansion) -> _Quotient:
    args = [forms[arg] for arg in node.args]
    offset = X - expansion.point

    def with_poles(form: _Quotient, poles: int) -> Expr:
        return form.analytic * offset ** (poles - form.poles) if poles > form.poles else form.analytic

    def inverse(index: int) -> _Quotient:
        if node.args[index].is_constant:
            return _Quotient(UNITY / node.args[index], 0)
        zeros = int(expansion.germ(node.args[index]).leading()[0][0])
        form = _Quotient(UNITY / _deflated(args[index].analytic, zeros + args[index].poles), zeros)
        return _Quotient(with_poles(form, max(zeros, 0)), max(zeros, 0))

    if node.op in ("mul", "div"):
        right = args[1] if node.op == "mul" else inverse(1)
        return _Quotient(args[0].analytic * right.analytic, args[0].poles + right.poles)
    if node.op == "pow" and (count := node.args[1].integer) is not None:
        base = args[0] if count >= 0 else inverse(0)
        return _Quotient(base.analytic ** abs(count), base.poles * abs(count))
    poles = max(arg.poles for arg in args)
    assert not poles or node.op in ("add", "sub", "neg")
    return _Quotient(rebuild(node, [with_poles(arg, poles) for arg in args]), poles)
