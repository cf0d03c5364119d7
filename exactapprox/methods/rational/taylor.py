"""Taylor coefficients at a point: as balls, as exact numbers, or estimated from a callable."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from ...arithmetic.balls import ZERO, magnitude, padded, power_of_two, to_rational, within
from ...arithmetic.clock import check_time
from ...arithmetic.errors import InvalidInput, NoClosedForm
from ...arithmetic.precision import NeedsPrecision, working_precision
from ...functions.analysis.constants import describe, exact_sign
from ...functions.analysis.expansion import CannotBound, Expansion, expand_at
from ...functions.analysis.removable import continued
from ...functions.catalog.definitions import lower
from ...functions.exact_values import exact_value
from ...functions.inputs import read_number
from ...functions.language.parser import parse
from ...functions.modes import exact_result
from ...functions.program import ball_of, compiled
from ...functions.tree import HALF, Expr, X, literal_bits, number, postorder

_REWRITTEN = {"tanh": "sinh(x)/cosh(x)", "sech": "1/cosh(x)", "expm1": "exp(x) - 1", "sinc": "sin(x)/x"}
_DERIVATIVES = {
    **{"log": "1/x", "log1p": "1/(1 + x)", "atan": "1/(1 + x^2)", "atanh": "1/(1 - x^2)"},
    **{"asin": "1/sqrt(1 - x^2)", "acos": "-1/sqrt(1 - x^2)", "asinh": "1/sqrt(1 + x^2)", "acosh": "1/sqrt(x^2 - 1)"},
    **{"erf": "2/sqrt(pi)*exp(-x^2)", "erfc": "-2/sqrt(pi)*exp(-x^2)", "erfi": "2/sqrt(pi)*exp(x^2)"},
    **{"Si": "sin(x)/x", "Ci": "cos(x)/x", "Ei": "exp(x)/x"},
}
# The derivative of each, and the sign that the second derivative gains.
_PERIODIC = {"exp": ("exp", 1, 1), "sin": ("cos", 1, -1), "cos": ("sin", -1, -1), "sinh": ("cosh", 1, 1)}
_PERIODIC["cosh"] = ("sinh", 1, 1)
_ZERO, _ONE = fmpq(0), fmpq(1)


class NotRational(Exception):
    """A Taylor coefficient is not evidently rational."""


def analytic_at(tree: Expr, point: Expr) -> Expr:
    """The tree, with a 0/0 at the point removed. Raises InvalidInput if it has no Taylor series there."""
    for bits in (128, 1024 + 2 * literal_bits(Expr("tuple", tree, point))):
        with working_precision(bits):
            if all(c.is_finite() for c in compiled(tree).series(ball_of(point), 3).coeffs()):
                return tree

    def examine(expansion: Expansion) -> Expr | None:
        is_singular = expansion.germ(tree).is_unbounded() or expansion.has_branch_point
        return None if is_singular else continued(tree, expansion)

    try:
        found = expand_at(tree, point, point + 1, examine)
    except CannotBound:
        found = None
    if found is None:
        raise InvalidInput(
            f"the function has no Taylor series at x = {describe(point)}: it has a pole, a branch point or a kink "
            "there, or is not real; expand at another point"
        )
    return found


def enclosed_series(analytic: Expr, point: Expr, count: int) -> list[arb]:
    balls = padded(compiled(analytic).series(ball_of(point), count).coeffs(), count)
    if not all(c.is_finite() for c in balls):
        raise NeedsPrecision("the Taylor series cannot be evaluated")
    return balls


def estimated_series(tree: Expr, point: Expr, count: int) -> list[arb]:
    """By interpolation on two tiny stencils. A coefficient on which they do not agree in size is taken for 0."""
    bits = ctx.prec

    def on_stencil(step: arb) -> list[arb]:
        nodes = [step * (2 * k - count - count % 2 - 1) for k in range(count + count % 2 + 2)]
        values = [compiled(tree).value((ball_of(point).mid() + node).mid()) for node in nodes]
        if not all(value.is_finite() for value in values):
            raise InvalidInput(f"the callable has no finite real values around x = {describe(point)}")
        return padded(arb_poly.interpolate(nodes, values, "newton").coeffs(), count)

    with working_precision((count + 4) * (bits // 2 + 8) + bits):
        rough, fine = (on_stencil(power_of_two(-bits // 2 - k)) for k in (0, 2))
        balls = [b + within(2 * (a - b)) for a, b in zip(rough, fine, strict=True)]
        tiny = power_of_two(max(magnitude(ball.abs_lower()) for ball in balls) - bits // 2)
        if any(ball.contains(0) and ball.rad() > max(tiny, power_of_two(-bits // 2)) for ball in balls):
            raise InvalidInput(f"the callable does not seem to have a Taylor series at x = {describe(point)}")
    return [ZERO if ball.contains(0) else ball for ball in balls]


class _Laurent(NamedTuple):
    """t^order times the terms, up to an unknown remainder of the next power."""

    order: int
    terms: list[Any]

    @property
    def end(self) -> int:
        return self.order + len(self.terms)

    def at(self, k: int) -> Any:
        return self.terms[k - self.order] if k >= self.order else _ZERO


class _TooShort(Exception):
    """Every known term cancelled."""


class ExactSeries:
    """`lift` takes a SymPy number into the field; without it, only rationals are allowed."""

    def __init__(self, lift: Callable[[Any], Any] | None = None) -> None:
        self._lift = lift

    def of(self, tree: Expr, point: Expr, count: int) -> list[Any]:
        """For a tree that is analytic at the point, but for a 0/0."""
        for spare in (0, 4, 16, 64):
            try:
                found = self._run(tree, _Laurent(0, [self._value(point), _ONE] + [_ZERO] * (count + spare)))
            except _TooShort:
                continue
            if found.end >= count:
                return [found.at(k) for k in range(count)]
        raise NoClosedForm("too many terms of the series cancel; ask for digits instead")

    def _value(self, constant: Expr) -> Any:
        if constant.is_number:
            return constant.data
        with working_precision(128):
            ball = ball_of(constant)
        if ball.is_zero() or (ball.is_exact() and abs(magnitude(ball)) < 1000):
            return to_rational(ball)
        if self._lift is None:
            raise NotRational
        return self._lift(exact_value(constant))

    def _run(self, tree: Expr, x: _Laurent) -> _Laurent:
        known = {X: x}
        for node in postorder(tree, lambda n: () if n.is_constant else n.args[:1] if n.op == "select" else n.args):
            check_time()
            if node.is_constant:
                known[node] = _Laurent(0, [self._value(node)] + [_ZERO] * (len(x.terms) - 1))
            elif node.op == "select":
                known[node] = self._run(node.args[2 + exact_sign(_constant_term(known[node.args[0]]))], x)
            elif node is not X:
                known[node] = self._step(node, [known[arg] for arg in node.args])
        return known[tree]

    def _step(self, node: Expr, args: list[_Laurent]) -> _Laurent:
        a, b = args[0], args[-1]
        if node.op in ("add", "sub"):
            powers = range(min(a.order, b.order), min(a.end, b.end))
            return _Laurent(
                powers.start, [a.at(k) + b.at(k) if node.op == "add" else a.at(k) - b.at(k) for k in powers]
            )
        if node.op == "neg":
            return _Laurent(a.order, [-c for c in a.terms])
        if node.op in ("mul", "div"):
            return _product(a, b if node.op == "mul" else _power(b, -1))
        if node.op == "pow" and node.args[1].integer is not None:
            return _power(a, node.args[1].integer)
        if node.op == "pow" and not node.args[1].is_constant:
            return self._step(Expr("exp", X), [_product(b, self._step(Expr("log", X), [a]))])
        if node.op in _REWRITTEN:
            return self._run(lower(parse(_REWRITTEN[node.op]).tree), a)
        inner = a if node.op == "pow" else b
        outer = self._outer(node, _constant_term(inner), inner.end)
        return _Laurent(0, _composed(outer, [_ZERO, *(inner.at(k) for k in range(1, inner.end))]))

    def _outer(self, node: Expr, at: Expr, count: int) -> list[Any]:
        """The Taylor coefficients of the node's own operation."""
        op, parameters = node.op, node.args[:-1]
        if op in ("pow", "sqrt", "cbrt"):
            exponent = self._value(node.args[1] if op == "pow" else HALF if op == "sqrt" else number(fmpq(1, 3)))
            first = Expr(op, at, node.args[1]) if op == "pow" else Expr(op, at)
            terms, base = [self._value(first)], self._value(at)
            for k in range(1, count):
                terms.append(terms[-1] * (exponent - (k - 1)) / (base * k))
            return terms
        first = self._value(Expr(op, *parameters, at))
        if op in _PERIODIC:
            partner, sign, turn = _PERIODIC[op]
            pair = first, self._value(Expr(partner, at)) * sign
            return [pair[k % 2] * fmpq(turn ** (k // 2), math.factorial(k)) for k in range(count)]
        if op in _DERIVATIVES:
            slope = self.of(lower(parse(_DERIVATIVES[op]).tree), at, count - 1)
            return [first, *(c / (k + 1) for k, c in enumerate(slope))]
        if self._lift is None:
            raise NotRational
        return [first, *(self._value(Expr("taylor", *parameters, at, data=(op, k))) for k in range(1, count))]


def _constant_term(series: _Laurent) -> Expr:
    if series.end <= 0:
        raise _TooShort
    return read_number(exact_result(series.at(0)), "a term of the series")


def _times(a: list[Any], b: list[Any], count: int) -> list[Any]:
    check_time()
    if all(isinstance(c, fmpq) for c in (*a, *b)):
        product = fmpq_poly(a[:count]).mul_low(fmpq_poly(b[:count]), count)
        return [product[k] for k in range(count)]
    return [sum((a[i] * b[k - i] for i in range(k + 1) if a[i] and b[k - i]), _ZERO) for k in range(count)]


def _product(a: _Laurent, b: _Laurent) -> _Laurent:
    return _Laurent(a.order + b.order, _times(a.terms, b.terms, min(len(a.terms), len(b.terms))))


def _power(base: _Laurent, exponent: int) -> _Laurent:
    """By J. C. P. Miller's recurrence."""
    zeros = next((k for k, c in enumerate(base.terms) if c), None)
    if zeros is None:
        raise _TooShort
    terms = base.terms[zeros:]
    result = [terms[0] ** abs(exponent) if exponent >= 0 else _ONE / terms[0] ** -exponent]
    for k in range(1, len(terms)):
        check_time()
        parts = (terms[j] * result[k - j] * ((exponent + 1) * j - k) for j in range(1, k + 1) if terms[j])
        result.append(sum(parts, _ZERO) / (terms[0] * k))
    return _Laurent((base.order + zeros) * exponent, result)


def _composed(outer: list[Any], inner: list[Any]) -> list[Any]:
    count = len(inner)
    if not any(inner[2:]):
        return [c * inner[1] ** k if k else c for k, c in enumerate(outer)]
    total = [_ZERO] * count
    for c in reversed(outer):
        total = [c, *_times(total, inner, count)[1:]]
    return total
