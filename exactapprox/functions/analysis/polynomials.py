"""Trees that are polynomials as written."""

from collections.abc import Sequence
from itertools import zip_longest

from flint import fmpq_poly, fmpz_poly

from ...arithmetic.limits import MAX_DEGREE
from ..tree import NOUGHT, UNITY, Expr, X, number, postorder, times

_MOST_SYMBOLIC_TERMS = 200
_MOST_EXPANDED_BITS = 1 << 29


def written_degree(tree: Expr) -> int | None:
    """The degree before any terms cancel, or None if the tree is not a polynomial of a degree within the limit."""
    degrees: dict[Expr, int] = {}
    for node in postorder(tree, _varying_arguments):
        degree = _degree(node, [degrees.get(arg, 0) for arg in node.args])
        if degree is None or degree > MAX_DEGREE + 1:
            return None
        degrees[node] = degree
    return degrees[tree]


def _varying_arguments(node: Expr) -> Sequence[Expr]:
    return () if node.is_constant else node.args


def _degree(node: Expr, degrees: list[int]) -> int | None:
    if node.is_constant or node is X:
        return int(node is X)
    if node.op in ("add", "sub", "neg") or (node.op == "div" and node.args[1].is_constant):
        return max(degrees)
    if node.op == "mul":
        return sum(degrees)
    if node.op in ("pow", "chebyshevt"):
        count = node.args[node.op == "pow"].integer
        return None if count is None or count < 0 else count * max(degrees)
    return None


def rational_polynomial(tree: Expr) -> fmpq_poly | None:
    if written_degree(tree) is None:
        return None
    polys: dict[Expr, fmpq_poly] = {}
    for node in postorder(tree, _varying_arguments):
        if node.is_constant and not node.is_number:
            return None
        args = [polys[arg] for arg in node.args]
        if _expanded_bits(node, args) > _MOST_EXPANDED_BITS:
            return None
        polys[node] = rational_step(node, args)
    return polys[tree]


def _expanded_bits(node: Expr, args: list[fmpq_poly]) -> int:
    """About the size of a product or power, multiplied out."""
    if node.op not in ("mul", "pow", "chebyshevt") or node.args[0] is X:
        return 0
    sizes = [(poly.degree() + 1, poly.numer().height_bits() + poly.denom().bit_length()) for poly in args]
    if node.op == "mul":
        return (sizes[0][0] + sizes[1][0]) * (sizes[0][1] + sizes[1][1])
    count, (length, height) = int(args[node.op == "pow"][0].p), sizes[node.op != "pow"]
    return count * count * length * height


def rational_step(node: Expr, args: list[fmpq_poly]) -> fmpq_poly:
    match node.op:
        case "x":
            return fmpq_poly([0, 1])
        case "number":
            return fmpq_poly([node.data])
        case "add":
            return args[0] + args[1]
        case "sub":
            return args[0] - args[1]
        case "neg":
            return -args[0]
        case "mul":
            return args[0] * args[1]
        case "div":
            return args[0] / args[1][0]
        case "pow":
            count = int(args[1][0].p)
            return fmpq_poly([1]).left_shift(count) if node.args[0] is X else args[0] ** count
    return fmpq_poly(fmpz_poly.chebyshev_t(int(args[0][0].p)))(args[1])


def polynomial_coefficients(tree: Expr) -> list[Expr] | None:
    """The exact coefficients, ascending, of a tree that is defined everywhere; None if it is no polynomial."""
    degree = written_degree(tree)
    if degree is None:
        return None
    rational = rational_polynomial(tree)
    if rational is not None:
        return [number(c) for c in rational.coeffs()]
    if degree > _MOST_SYMBOLIC_TERMS:
        return None
    polys: dict[Expr, list[Expr]] = {}
    for node in postorder(tree, _varying_arguments):
        polys[node] = [node] if node.is_constant else _symbolic_step(node, [polys[arg] for arg in node.args])
    return polys[tree]


def plus(a: Expr, b: Expr) -> Expr:
    """The sum of two finite constants."""
    return NOUGHT if a is -b else a + b


def _sum(a: list[Expr], b: list[Expr]) -> list[Expr]:
    return [plus(*pair) for pair in zip_longest(a, b, fillvalue=NOUGHT)]


def product(a: list[Expr], b: list[Expr]) -> list[Expr]:
    result = [NOUGHT] * (len(a) + len(b) - 1)
    for i, left in enumerate(a):
        for j, right in enumerate(b if left is not NOUGHT else ()):
            result[i + j] = plus(result[i + j], times(left, right))
    return result


def _symbolic_step(node: Expr, args: list[list[Expr]]) -> list[Expr]:
    match node.op:
        case "x":
            return [NOUGHT, UNITY]
        case "add":
            return _sum(*args)
        case "sub":
            return _sum(args[0], [-c for c in args[1]])
        case "neg":
            return [-c for c in args[0]]
        case "mul":
            return product(*args)
        case "div":
            return [c if c is NOUGHT else c / args[1][0] for c in args[0]]
    is_power = node.op == "pow"
    count = int(node.args[is_power].data.p)
    outer = fmpz_poly([0] * count + [1]) if is_power else fmpz_poly.chebyshev_t(count)
    result = [number(outer[count])]
    for k in reversed(range(count)):
        result = _sum(product(result, args[not is_power]), [number(outer[k])])
    return result


def polynomial_tree(coefficients: Sequence[Expr]) -> Expr:
    tree = NOUGHT
    for c in reversed(coefficients):
        tree = (NOUGHT if tree is NOUGHT else tree * X) + c
    return tree
