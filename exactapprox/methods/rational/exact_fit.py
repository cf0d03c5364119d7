"""A function that is itself rational, as written, and so its own best approximation."""

from flint import arb_mat

from ...arithmetic.balls import ZERO, sign_of
from ...arithmetic.precision import working_precision
from ...functions.analysis.constants import is_zero
from ...functions.analysis.polynomials import polynomial_coefficients, rational_polynomial
from ...functions.program import ball_of
from ...functions.search.branches import FormulaBranch
from ...functions.tree import NOUGHT, UNITY, Expr, X, literal_bits, number, postorder
from .problem import RationalProblem

Fraction = tuple[Expr, Expr]


def exact_fit(problem: RationalProblem) -> tuple[list[Expr], list[Expr]] | None:
    """The coefficients of f, if it is among the functions allowed."""
    statement = problem.statement
    branches = [piece.target for piece in problem.subject.plain_pieces if not piece.is_point]
    trees = {branch.tree for branch in branches if isinstance(branch, FormulaBranch)}
    found = _as_quotient(trees.pop() if len(trees) == 1 and not problem.half_line else statement.common.function.tree)
    return found if found and len(found[0]) <= statement.m + 1 and len(found[1]) <= statement.n + 1 else None


def _as_quotient(tree: Expr) -> tuple[list[Expr], list[Expr]] | None:
    """The coefficients of a numerator and a denominator that are proved to have no common factor."""
    parts: dict[Expr, Fraction] = {}
    for node in postorder(tree, lambda node: () if node.is_constant else node.args):
        found = (node, UNITY) if node.is_constant or node is X else _combined(node, [parts[a] for a in node.args])
        if found is None:
            return None
        parts[node] = found
    p, q = map(rational_polynomial, parts[tree])
    if p is not None and q is not None:
        common = p.gcd(q)
        return [number(c) for c in (p // common).coeffs()] or [NOUGHT], [number(c) for c in (q // common).coeffs()]
    top, bottom = map(polynomial_coefficients, parts[tree])
    if top is None or bottom is None:
        return None
    top, bottom = _trimmed(top), _trimmed(bottom)
    return (top, bottom) if _are_coprime(top, bottom, literal_bits(tree)) else None


def _combined(node: Expr, args: list[Fraction]) -> Fraction | None:
    (a, b), (c, d) = args[0], args[-1]
    if node.op in ("add", "sub"):
        c = c if node.op == "add" else -c
        return (a + c, b) if b is d else (a * d + c * b, b * d)
    if node.op in ("mul", "div"):
        return (a * c, b * d) if node.op == "mul" else (a * d, b * c)
    if node.op == "pow" and (count := node.args[1].integer) is not None:
        return (a**count, b**count) if count >= 0 else (b**-count, a**-count)
    if node.op == "chebyshevt" and d is UNITY:
        return Expr(node.op, a, c), UNITY
    return (-a, b) if node.op == "neg" else None


def _trimmed(coefficients: list[Expr]) -> list[Expr]:
    kept = [NOUGHT if is_zero(c) else c for c in coefficients]
    while kept and kept[-1] is NOUGHT:
        kept.pop()
    return kept or [NOUGHT]


def _are_coprime(p: list[Expr], q: list[Expr], written_bits: int) -> bool:
    """By the determinant of Sylvester's matrix."""
    count = len(p) + len(q) - 2
    with working_precision(512 + 2 * written_bits + 16 * count):
        rows = [
            [ZERO] * k + [ball_of(c) for c in poly] + [ZERO] * (count - k - len(poly))
            for poly, other in ((p, q), (q, p))
            for k in range(len(other) - 1)
        ]
        return not rows or bool(sign_of(arb_mat(rows).det()))
