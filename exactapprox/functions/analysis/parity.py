"""Proof that a function is even or odd."""

from flint import arb

from ...arithmetic.precision import working_precision
from ..catalog.primitives import EVEN, ODD, PRIMITIVES
from ..language.algebra import bounded, vanishes
from ..program import ball_of, compiled
from ..tree import NOUGHT, Expr, X, fold, postorder
from .constants import is_fit_for_algebra

_MOST_NODES_FOR_ALGEBRA = 80
_ALGEBRA_STEPS = 500_000
_PROBES = (0.3183, 0.6931, 0.9189)


def parity(tree: Expr, end: Expr) -> int:
    """EVEN or ODD if that is proved of a lowered tree that is defined on [-end, end], otherwise 0."""
    evident = fold(tree, _evident_parity)
    if evident:
        return evident
    likely = likely_parity(tree, end)
    return likely if likely and _holds_by_algebra(tree, likely) else 0


def likely_parity(tree: Expr, end: Expr, bits: int = 128, probes: tuple[float, ...] = _PROBES) -> int:
    """The parity that values at a few points suggest."""
    with working_precision(bits):
        points = [(ball_of(end) * arb(probe)).mid() for probe in probes]
        pairs = [(compiled(tree).value(x), compiled(tree).value(-x)) for x in points]
        return next((sign for sign in (EVEN, ODD) if all(a.overlaps(sign * b) for a, b in pairs)), 0)


def _evident_parity(node: Expr, args: list[int]) -> int:
    if node.is_constant or node is X:
        return ODD if node is X else EVEN
    if all(arg == EVEN for arg in args):
        return EVEN
    if node.op in ("add", "sub", "neg"):
        return args[0] if args[0] == args[-1] else 0
    if node.op in ("mul", "div"):
        return args[0] * args[1]
    if node.op == "select":  # abs and sign, and whatever else mirrors its branches
        _, below, at, above = node.args
        mirrored = args[0] == ODD and below is -above and at is NOUGHT
        return -args[3] if mirrored else 0
    if node.op in ("pow", "chebyshevt", "besselj", "besseli"):
        count = node.args[node.op == "pow"].integer
        is_of_odd = args[node.op != "pow"] == ODD
        return (ODD if count % 2 else EVEN) if count is not None and is_of_odd else 0
    return PRIMITIVES[node.op].parity if node.op in PRIMITIVES and args[-1] == ODD else 0


def _holds_by_algebra(tree: Expr, sign: int) -> bool:
    nodes = list(postorder(tree))
    if len(nodes) > _MOST_NODES_FOR_ALGEBRA or not is_fit_for_algebra(tree):
        return False
    import sympy

    from ..language.sympy_bridge import to_sympy

    # With steps, the value at 0 could break the symmetry; x > 0 says nothing of it.
    if any(node.op == "select" and node.data != "kink" for node in nodes):
        return False
    x = sympy.Dummy(positive=True)
    return bounded(lambda: vanishes(to_sympy(tree, x) - sign * to_sympy(tree, -x)), False, _ALGEBRA_STEPS)
