"""Polynomials written out term by term, or in Horner's form, evaluated as one step in C.

Products of sums, such as (x - 1)^50, are left as they are: multiplied out they would cancel badly.
"""

from collections.abc import Sequence

from flint import arb, arb_poly, arb_series, ctx, fmpq_poly

from ..arithmetic.limits import MAX_DEGREE
from .analysis.polynomials import rational_step
from .tree import NOUGHT, Expr, X, postorder

_FEWEST_TERMS = 5


def power_sums(nodes: Sequence[Expr]) -> dict[Expr, fmpq_poly]:
    """The long polynomials among the nodes of a tree, which come children first."""
    if len(nodes) < 2 * _FEWEST_TERMS or nodes[-1].is_constant:
        return {}
    terms: dict[Expr, int] = {}
    polys: dict[Expr, fmpq_poly] = {}
    for node in nodes:
        if all(arg in polys for arg in node.args):
            counts = [terms[arg] for arg in node.args]
            poly = _written_out(node, [polys[arg] for arg in node.args], counts)
            if poly is not None and poly.degree() <= MAX_DEGREE:
                polys[node], terms[node] = poly, sum(counts) if node.op in ("add", "sub") else max(counts, default=1)
    return {node: poly for node, poly in polys.items() if terms[node] >= _FEWEST_TERMS and not node.is_constant}


def _written_out(node: Expr, args: list[fmpq_poly], terms: list[int]) -> fmpq_poly | None:
    is_written_out = {
        "mul": min(terms, default=1) == 1,
        "div": node.op == "div" and node.args[1].is_number and node.args[1] is not NOUGHT,
        "pow": node.op == "pow" and node.args[0] is X and _is_degree(node.args[1].integer),
    }.get(node.op, node.op in ("x", "number", "add", "sub", "neg"))
    return rational_step(node, args) if is_written_out else None


def _is_degree(exponent: int | None) -> bool:
    return exponent is not None and 0 <= exponent <= MAX_DEGREE


def outside(tree: Expr, sums: dict[Expr, fmpq_poly]) -> list[Expr]:
    """The nodes that are left when each power sum is a function of x alone."""
    return list(postorder(tree, lambda node: (X,) if node in sums else node.args))


class PowerSum:
    def __init__(self, exact: fmpq_poly) -> None:
        self._exact, self._precision = exact, 0
        self._derivatives: list[arb_poly] = []

    def _polys(self) -> list[arb_poly]:
        """p, p' and p'' / 2."""
        if self._precision != ctx.prec:
            poly = arb_poly(self._exact)
            self._derivatives = [poly, poly.derivative(), poly.derivative().derivative() * 0.5]
            self._precision = ctx.prec
        return self._derivatives

    def value(self, x: arb) -> arb:
        return self._polys()[0](x)

    def series(self, x: arb_series) -> arb_series:
        """`x` is the variable itself, and so has two terms."""
        at, scale = x[0], x[1]
        if x.prec <= 3 and scale == 1:
            return arb_series([poly(at) for poly in self._polys()[: x.prec]], prec=x.prec)
        return arb_series(self._polys()[0](arb_poly([at, scale])).coeffs()[: x.prec], prec=x.prec)
