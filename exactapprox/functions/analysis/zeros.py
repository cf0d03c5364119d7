"""Zeros of a tree that is analytic inside an interval: found as exact points, or proved not to exist."""

from collections.abc import Iterator, Sequence

from flint import arb, arb_poly, ctx, fmpq

from ...arithmetic.balls import UNIT, magnitude, point_between, shown, sign_of, to_rational
from ...arithmetic.errors import LimitExceeded
from ...arithmetic.limits import MAX_CELLS
from ...arithmetic.precision import NeedsPrecision, with_enough_precision, working_precision
from ..catalog.elementary import coefficients
from ..program import ball_of, compiled, root_node
from ..tree import NOUGHT, PI, Expr, X, literal_bits, number, postorder, substitute
from .constants import Undecided, exact_sign, is_zero, resolution_bits
from .expansion import Expansion, expand_at, proved_sign
from .identities import hidden_polynomial
from .polynomials import polynomial_coefficients, polynomial_tree, rational_polynomial, written_degree

_SIGN_KEEPING = {
    "neg",
    "sqrt",
    "cbrt",
    "sinh",
    "tanh",
    "atan",
    "asin",
    "asinh",
    "atanh",
    "erf",
    "erfi",
    "erfinv",
}
_SIGN_KEEPING |= {"expm1", "log1p"}
_ALWAYS_POSITIVE = {"exp", "cosh", "sech", "erfc", "besselk"}
_HIGHEST_DEGREE_FACTORED = 200
_TAYLOR_TERMS = 10
_GUESS_EVERY = 8  # levels of bisection


def factors(tree: Expr) -> list[Expr]:
    """Simpler trees whose zeros, taken together, are those of this one, wherever it is defined."""
    signs = _evident_signs(tree)
    found, stack = [], [tree]
    while stack:
        node = stack.pop()
        if node.is_constant or signs[node] == 2 or (node.op == "sub" and node.args[0] is node.args[1]):
            continue
        if node.op == "mul":
            stack += node.args
        elif node.op in _SIGN_KEEPING or node.op in ("div", "pow"):
            stack.append(node.args[0])
        elif node.op == "sin":  # a zero of the argument is known as such, and can cancel against it
            found += [*factors(node.args[0]), node]
        else:
            found += _polynomial_factors(node)
    return found


def has_kink(tree: Expr) -> bool:
    return any(node.op == "select" for node in postorder(tree))


def only_touches(tree: Expr) -> bool:
    """Whether the tree has a form like 1 - sin(u), which reaches zero but never crosses it."""
    pairs = (tree.args, tree.args[::-1]) if tree.op in ("add", "sub") else ()
    return any(unit.integer in (1, -1) and wave.op in ("sin", "cos") for unit, wave in pairs)


def _evident_signs(tree: Expr) -> dict[Expr, int]:
    """2 for the nodes that are positive by their form, 1 for those never negative, else 0."""
    signs: dict[Expr, int] = {}
    for node in postorder(tree):
        args = [signs[arg] for arg in node.args]
        if node.is_number:
            signs[node] = 2 if node.data > 0 else int(node.data == 0)
        elif node.op in _ALWAYS_POSITIVE or node is PI:
            signs[node] = 2
        elif node.op == "add":
            signs[node] = max(args) if all(args) else 0
        elif node.op in ("mul", "div", "sqrt"):
            signs[node] = min(args)
        else:
            is_even_power = node.op == "pow" and (node.args[1].integer or 1) % 2 == 0
            signs[node] = max(args[0], is_even_power) if node.op == "pow" else 0
    return signs


def _polynomial_factors(tree: Expr) -> list[Expr]:
    degree = written_degree(tree)
    poly = rational_polynomial(tree) if degree is not None and 1 < degree <= _HIGHEST_DEGREE_FACTORED else None
    if poly is None:
        return [tree]
    if poly.is_zero():
        return []
    parts = poly.factor()[1]
    if len(parts) == 1 and parts[0][1] == 1:
        return [tree]
    return [polynomial_tree([number(c) for c in part.coeffs()]) for part, _ in parts]


def some_zero(tree: Expr, lo: Expr, hi: Expr, suspects: Sequence[Expr] = ()) -> Expr | None:
    """A zero strictly between lo and hi; None if there is none, or if the tree is zero throughout.

    `suspects` are exact numbers that a zero may turn out to be.
    """
    bits = 96 + resolution_bits(lo, hi)
    with working_precision(bits):
        if sign_of(compiled(tree).value(ball_of(lo).union(ball_of(hi)))):
            return None
    closed = _closed_form_zeros(tree)
    if closed is not None:
        return next((z for z in closed if exact_sign(z - lo) > 0 and exact_sign(hi - z) > 0), None)
    if hidden_polynomial(tree, lo, hi, -1) is not None:
        return None
    search = _ZeroSearch(tree, suspects)
    return with_enough_precision(lambda: search.run(lo, hi), bits, 8 * bits + 4 * literal_bits(tree))


def _closed_form_zeros(tree: Expr) -> list[Expr] | None:
    terms = polynomial_coefficients(tree) if (written_degree(tree) or 3) <= 2 else None
    if terms is None:
        return None
    c, b, a = [NOUGHT if is_zero(term) else term for term in terms] + [NOUGHT] * (3 - len(terms))
    if a is NOUGHT:
        return [] if b is NOUGHT else [NOUGHT if c is NOUGHT else -c / b]
    discriminant = b * b - 4 * a * c
    if exact_sign(discriminant) <= 0:
        return [] if exact_sign(discriminant) else [-b / (2 * a)]
    return [(sign * Expr("sqrt", discriminant) - b) / (2 * a) for sign in (-1, 1)]


class _ZeroSearch:
    def __init__(self, tree: Expr, suspects: Sequence[Expr]) -> None:
        self._tree, self._program, self._suspects = tree, compiled(tree), suspects

    def run(self, lo: Expr, hi: Expr) -> Expr | None:
        left, right = self._clear_of(lo, hi), self._clear_of(hi, lo)
        if left is None or right is None:
            return None
        cells = [(left, right, 0)]
        for _ in range(MAX_CELLS // 4):
            if not cells:
                return None
            left, right, depth = cells.pop()
            has_sign, is_monotone = self._shape(left, right)
            if has_sign or (is_monotone and self._sign_at(left) == self._sign_at(right)):
                continue
            if is_monotone:
                return self._simple_zero(left, right)
            if depth % _GUESS_EVERY == _GUESS_EVERY - 1 and (zero := self._guessed(left.union(right), left, right)):
                return zero
            cut = self._cut(left, right)
            cells += [(cut, right, depth + 1), (left, cut, depth + 1)]
        raise LimitExceeded("a part of the function varies too fast for its zeros to be found; shorten the interval")

    def _clear_of(self, end: Expr, other_end: Expr) -> arb | None:
        """An exact number near `end`, with no zero between them; None if the tree is zero throughout."""
        side, ball = exact_sign(other_end - end), ball_of(end)
        if sign_of(self._program.series(ball, 2)[0]) and self._program.series(ball, 2)[1].is_finite():
            return ball.upper() if side > 0 else ball.lower()

        def reach(expansion: Expansion) -> arb | None:
            germ = expansion.germ_of_like_sign(self._tree).trimmed()
            return None if germ.is_zero else abs(proved_sign(germ)) * germ.reach

        distance = expand_at(self._tree, end, other_end, reach)
        if distance is None and has_kink(self._tree):  # only an analytic function is known by its germ
            raise Undecided(f"it is not known how far from x = {shown(ball)} a part of the function stays zero")
        if distance is None:
            return None
        edge = (ball + side * distance / 2).mid()
        if not 0 < side * (edge - ball) < distance:
            raise NeedsPrecision(f"the sign of a part of the function near x = {shown(ball)} is not known")
        return edge

    def _shape(self, left: arb, right: arb) -> tuple[bool, bool]:
        """Whether the tree is proved to keep its sign on the cell, and whether it is proved monotone."""
        cell = left.union(right)
        if sign_of(self._program.value(cell)):
            return True, False
        over_cell = self._program.series(cell, _TAYLOR_TERMS + 1, cell.rad())
        if sign_of(over_cell[1]):
            return False, True
        at_centre = coefficients(self._program.series(cell.mid(), _TAYLOR_TERMS, cell.rad()))
        form = arb_poly([*at_centre, over_cell[_TAYLOR_TERMS]])
        return bool(sign_of(form(UNIT))), bool(sign_of(form.derivative()(UNIT)))

    def _sign_at(self, x: arb) -> int:
        sign = sign_of(self._program.value(x))
        if not sign:
            raise NeedsPrecision(f"it is not known whether a part of the function is zero near x = {shown(x)}")
        return sign

    def _cut(self, left: arb, right: arb) -> arb:
        """A point near the middle that is not a zero."""
        for share in (0.47, 0.56, 0.39):
            cut = point_between(left, right, share)
            if cut.is_exact() and left < cut < right and sign_of(self._program.value(cut)):
                return cut
        raise NeedsPrecision(f"it is not known whether a part of the function is zero near x = {shown(left)}")

    def _simple_zero(self, left: arb, right: arb) -> Expr:
        if left < 0 < right and is_zero(substitute(self._tree, {X: NOUGHT})):
            return NOUGHT
        root = root_node(self._tree, left, right)
        with working_precision(ctx.prec + 64):
            return self._guessed(ball_of(root), left, right) or root

    def _guessed(self, ball: arb, left: arb, right: arb) -> Expr | None:
        for guess in _simple_numbers(ball, self._suspects):
            if left < ball_of(guess) < right and is_zero(substitute(self._tree, {X: guess})):
                return guess
        return None


def _simple_numbers(ball: arb, suspects: Sequence[Expr]) -> Iterator[Expr]:
    """Numbers in the ball that are too simple to be there by chance."""
    most_bits = max(4, -magnitude(ball.rad()) // 2 + max(0, magnitude(ball)))
    for unit in (number(1), PI):
        scaled = ball / ball_of(unit)
        if abs(magnitude(scaled)) < 100_000:
            fraction = _simplest_between(to_rational(scaled.lower()), to_rational(scaled.upper()))
            if fraction.height_bits() <= most_bits:
                yield number(fraction) * unit if fraction else NOUGHT
    yield from (s for suspect in suspects for s in (suspect, -suspect) if ball.overlaps(ball_of(s)))


def _simplest_between(lo: fmpq, hi: fmpq) -> fmpq:
    """The fraction with the least denominator in [lo, hi], by continued fractions."""
    if hi < 0:
        return -_simplest_between(-hi, -lo)
    if lo <= 0:
        return fmpq(0)
    wholes = []
    while lo.ceil() > hi:
        wholes.append(lo.floor())
        lo, hi = 1 / (hi - wholes[-1]), 1 / (lo - wholes[-1])
    fraction = fmpq(lo.ceil())
    for whole in reversed(wholes):
        fraction = whole + 1 / fraction
    return fraction
