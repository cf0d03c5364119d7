"""The coefficients of an infinite power series about 0, from its general term or from its function."""

from collections.abc import Callable
from typing import Any, NamedTuple

import mpmath
from flint import arb, ctx, fmpq

from ....arithmetic.balls import ZERO, padded
from ....arithmetic.clock import check_time
from ....arithmetic.errors import ExactApproxError, InvalidInput
from ....arithmetic.limits import MAX_DEGREE
from ....functions.analysis.polynomials import rational_polynomial, written_degree
from ....functions.givens import ball_of_given, read_given
from ....functions.inputs import Function, is_sympy, read_function
from ....functions.program import value_operation
from ....functions.search.branches import FormulaBranch
from ....functions.search.pieces import pieces_of
from ....functions.tree import NOUGHT, PI, Expr, X, fold, number, postorder, substitute
from ..series.ellipses import single_formula

_INDEX_NAMES = ("k", "n")
_NEAR_ZERO = number(2) ** -200


class Source(NamedTuple):
    """`coefficients(count)` gives those of the powers below `count`, at the working precision."""

    coefficients: Callable[[int], list[arb]]
    text: str
    variable: Any = None
    gap: int = 0  # a run of this many zeros does not mean that the series has ended
    function: Function | None = None


def read_source(series: Any, start: int) -> Source:
    if callable(series) and not is_sympy(series):
        return Source(
            lambda count: [_called(series, k) if k >= start else ZERO for k in range(count)], "<callable>", gap=start
        )
    import sympy

    from ....functions.language.symbols import parse_symbols

    if isinstance(series, str):
        try:
            function = read_function(series)
            if function.variable not in _INDEX_NAMES:
                return _of_function(function, start)
            return _of_term(function, 1, 0, start, function.text(), None)
        except InvalidInput as error:
            if "two variables" not in str(error):
                raise
    expression = parse_symbols(series) if isinstance(series, str) else series
    indices = [s for s in expression.free_symbols if s.name in _INDEX_NAMES]
    if not indices:
        return _of_function(read_function(expression), start)
    others = list(expression.free_symbols - {indices[0]})
    variable = others[0] if others else sympy.Symbol("x")
    term = expression if others else expression * variable ** indices[0]
    factor, stride, offset = _split_term(term, indices[0], variable, len(others))
    return _of_term(
        read_function(factor), stride, offset, start, series if isinstance(series, str) else str(term), variable
    )


def _split_term(term: Any, k: Any, x: Any, others: int) -> tuple[Any, int, int]:
    """(c, m, j), where the term is c(k) x^(m k + j)."""
    import sympy

    from ....functions.language.algebra import bounded

    power = bounded(lambda: sympy.expand(sympy.powsimp(x * term.diff(x) / term, force=True)), x)
    stride, offset = power.diff(k), power.subs(k, 0)
    if others > 1 or not (stride.is_Integer and 0 < stride <= 64 and offset.is_Integer):
        raise InvalidInput("a general term must have the form c(k) x^(m k + j), such as (-1)^k x^(2k+1) / (2k+1)")
    return term.subs(x, 1), int(stride), int(offset)


def _called(series: Callable[[int], Any], k: int) -> arb:
    try:
        with mpmath.workprec(ctx.prec + 16):
            value = series(k)
    except ExactApproxError:
        raise
    except Exception as error:
        raise InvalidInput(f"the general term failed at k = {k} with {error!r}; `start` sets the first k") from error
    if isinstance(value, float) and not value.is_integer():
        raise InvalidInput(f"the general term is a float at k = {k}; return a Fraction, a SymPy or an mpmath number")
    return ball_of_given(read_given(value, f"the term for k = {k}"))


def _of_term(factor: Function, stride: int, offset: int, start: int, text: str, variable: Any) -> Source:
    if stride * start + offset < 0:
        raise InvalidInput(f"the term for k = {start} has a negative power of x; `start` sets the first k")

    def coefficients(count: int) -> list[arb]:
        result = [ZERO] * count
        for k, power in enumerate(range(stride * start + offset, count, stride), start):
            check_time()
            result[power] = _value_at(factor.tree, k)
            if not result[power].is_finite():
                raise InvalidInput(f"the general term has no value at k = {k}; `start` sets the first k")
        return result

    return Source(coefficients, text, variable, stride * (start + 1) + offset)


def _value_at(tree: Expr, k: int) -> arb:
    """Unlike a function of a real variable, a term may raise a negative number to the power k."""

    def evaluate(node: Expr, args: list[arb]) -> arb:
        if node is X:
            return arb(k)
        if node.op == "pow" and args[1].is_integer():
            return args[0] ** args[1].fmpz()
        if node.op in ("sin", "cos") and (turns := _in_half_turns(node.args[0], k)) is not None:
            return arb.sin_pi_fmpq(turns) if node.op == "sin" else arb.cos_pi_fmpq(turns)
        return value_operation(node)(*args)  # type: ignore[no-any-return]

    return fold(tree, evaluate)


def _in_half_turns(angle: Expr, k: int) -> fmpq | None:
    """angle / pi, if it is evidently rational: the zeros of sin(k pi / 2) are then exact."""
    poly = rational_polynomial(substitute(substitute(angle, {X: number(k)}), {PI: X}))
    return poly[1] if poly is not None and poly.degree() <= 1 and not poly[0] else None


def _of_function(function: Function, start: int) -> Source:
    if start:
        raise InvalidInput("start is for a general term in k, and this is a function")
    try:
        pieces = pieces_of(function.tree, -_NEAR_ZERO, _NEAR_ZERO)
        tree = single_formula(pieces)
    except InvalidInput:
        tree = None
    if tree is None:
        raise InvalidInput("the function has no power series at 0; use chebyshev_series")
    branch = FormulaBranch(tree, NOUGHT, _NEAR_ZERO)

    def coefficients(count: int) -> list[arb]:
        check_time()
        return padded(branch.series(ZERO, count).coeffs(), count)

    exponents = [
        abs(node.args[1].integer or 0) for node in postorder(tree) if node.op == "pow" and not node.is_constant
    ]
    gap = min(max([written_degree(tree) or 0, *exponents]), MAX_DEGREE)
    return Source(coefficients, function.text(), function.variable, gap, function)
