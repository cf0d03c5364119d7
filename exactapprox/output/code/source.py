"""What the generator needs to know of a result of any family: its pieces, and the function that it stands for."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from flint import arb, arb_poly

from ...arithmetic.balls import ZERO, to_rational
from ...arithmetic.errors import InvalidInput
from ...arithmetic.formats import Format
from ...arithmetic.precision import working_precision
from ...forms.enclosed import EnclosedCoefficients
from ...forms.exact import ExactCoefficients
from ...forms.piecewise import PiecewisePolynomial
from ...forms.polynomial import Polynomial
from ...forms.rational import RationalFunction
from ...functions.givens import ball_of_given, read_given, text_of, tree_of
from ...functions.inputs import Function, Interval, read_function, read_interval
from ...functions.program import ball_of
from ...functions.tree import UNITY, Expr, number
from ...methods.chebyshev.ode.result import OdeSolution
from ...methods.chebyshev.terms import Terms
from ...methods.differences.boundary import BoundaryValue
from ...methods.machine import MachineMinimax
from ...methods.minimax.statement import Statement
from ...methods.rational import Pade, RationalMinimax
from ...methods.rational.statement import HalfLine


class Local(NamedTuple):
    """A quotient in powers of x - centre. A polynomial has no denominator."""

    numerator: arb_poly
    denominator: arb_poly | None
    centre: arb


class Part(NamedTuple):
    """For a part that reaches to infinity, one end is None."""

    lo: Expr | None
    hi: Expr | None
    enclose: Callable[[int], Local]  # to so many bits, at the working precision


@dataclass(frozen=True)
class Source:
    description: str
    interval: list[str]
    parts: list[Part]
    degree: int
    function: Function | None
    statement: Statement | None  # where the result has a measure of the error of its own
    scheme: str = "horner"
    keeps_coefficients: bool = False
    half_line: HalfLine | None = None

    @property
    def weight(self) -> Expr:
        return self.statement.weight_tree if self.statement else UNITY


def read_source(result: Any, function: Any, interval: Any, format: Format) -> Source:
    span = None if interval is None else read_interval(interval)
    if isinstance(result, OdeSolution):
        if result._imag is not None:
            raise InvalidInput("this solution is complex; generate code for its .real and its .imag")
        result = result.real
    if isinstance(result, Polynomial):
        source = _of_polynomial(result, span)
    elif isinstance(result, RationalFunction):
        source = _of_rational(result, span, format)
    elif isinstance(result, PiecewisePolynomial):
        if span:
            raise InvalidInput("a piecewise result has its own interval; for another one, take a piece")
        source = _of_piecewise(result)
    else:
        raise InvalidInput(
            f"code is made for polynomial, Chebyshev, rational and piecewise results, not for {type(result).__name__}"
        )
    if function is None:
        return source
    target = read_function(function)
    statement = source.statement and replace(source.statement, function=target)
    return replace(source, function=target, statement=statement)


def _stated(result: Any) -> tuple[Function | None, Statement | None]:
    """Each family keeps its function in one of these attributes, by itself or as the `function` of its problem."""
    if isinstance(result, BoundaryValue):  # its function is the right side of the equation
        return None, None
    for name in ("_problem", "_statement", "_subject", "_points", "_source", "_function"):
        held = getattr(result, name, None)
        held = getattr(held, "common", held)
        function = held.get("function") if isinstance(held, dict) else getattr(held, "function", held)
        if isinstance(function, Function):
            return function, held if isinstance(held, Statement) else None
    return None, None


def _name(result: Any) -> str:
    return type(result).__name__


def _of_polynomial(result: Polynomial, span: Interval | None) -> Source:
    span, coefficients = span or result._setting.interval, result._coefficients
    if span is None or span.lo is span.hi:
        raise InvalidInput("this polynomial has no interval of numbers on which to bound its error; give one")

    def enclose(bits: int) -> Local:
        if isinstance(coefficients, Terms):
            poly, centre = coefficients.local_poly(bits)
        elif isinstance(coefficients, ExactCoefficients):
            poly, centre = arb_poly([ball_of_given(read_given(c, "a coefficient")) for c in coefficients.powers]), ZERO
        else:
            assert isinstance(coefficients, EnclosedCoefficients)
            poly, centre, _ = coefficients._enclose(bits)
        return Local(poly, None, centre)

    return Source(
        f"a polynomial of degree {result.degree} ({_name(result)})",
        span.texts(),
        [Part(span.lo, span.hi, enclose)],
        result.degree,
        *_stated(result),
        scheme="clenshaw" if isinstance(coefficients, Terms) else "horner",
        keeps_coefficients=isinstance(result, MachineMinimax),
    )


def _of_rational(result: RationalFunction, span: Interval | None, format: Format) -> Source:
    def enclose(bits: int) -> Local:
        (top, bottom, centre), _ = result._enclosed(bits)
        return Local(arb_poly(list(top)), arb_poly(list(bottom)), arb(centre))

    half_line = None
    if span is None and isinstance(result, RationalMinimax):
        half_line = result._statement.half_line
        span = None if half_line else result._statement.common.interval
    if span:
        texts, parts = span.texts(), [Part(span.lo, span.hi, enclose)]
    elif half_line and isinstance(result, RationalMinimax):
        end, far = half_line.end, _start_of_tail(half_line, result._problem.offset, format)
        texts = half_line.texts()
        ends = [(end, far), (far, None)] if half_line.side > 0 else [(None, far), (far, end)]
        parts = [Part(lo, hi, enclose) for lo, hi in ends]
    else:
        what = "a Padé approximant" if isinstance(result, Pade) else "this rational function"
        raise InvalidInput(f"{what} has no interval of its own on which to bound the error; give one")
    description = f"a rational function of type {result.type} ({_name(result)})"
    return Source(description, texts, parts, sum(result.type), *_stated(result), half_line=half_line)


def _start_of_tail(half_line: HalfLine, offset: Expr, format: Format) -> Expr:
    """Beyond this number of the format, powers of x would overflow, and those of 1 / (x - end) are used."""
    with working_precision(128):
        end = ball_of(half_line.end)
        far = format.round((end + half_line.side * ball_of(offset).max(abs(end) * 2.0**-16)).mid())
    if not far.is_finite() or far.is_zero() and end.is_zero():
        raise InvalidInput(f"the scale of this half-line is beyond the range of {format.name}")
    return number(to_rational(far))


def _of_piecewise(result: PiecewisePolynomial) -> Source:
    breaks = result._breaks

    def enclose(index: int, bits: int) -> Local:
        balls, _ = result._computed.balls(lambda state, field: result._local(state, field, index), bits)
        return Local(arb_poly(balls), None, ball_of_given(breaks[index]))

    parts = [Part(tree_of(breaks[k]), tree_of(breaks[k + 1]), partial(enclose, k)) for k in range(len(breaks) - 1)]
    description = f"{len(parts):,} piece{'s' * (len(parts) > 1)} of degree {result.degree} ({_name(result)})"
    return Source(description, [text_of(breaks[0]), text_of(breaks[-1])], parts, result.degree, *_stated(result))
