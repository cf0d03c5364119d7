"""A stated problem reduced to the form that the exchange solves: target - scale * P / Q on a finite interval.

The polynomial problem of the numerator supplies the symmetry and the zeros that r must share with f. A half-line
becomes finite in t = 1 / y, where y = offset + |x - end|.
"""

from dataclasses import replace
from functools import cached_property

from flint import arb, arb_poly

from ...arithmetic.balls import (
    ZERO,
    largest,
    magnitude,
    padded,
    point_between,
    power_of_two,
    shown,
    sign_of,
    to_rational,
)
from ...arithmetic.errors import InvalidInput
from ...arithmetic.precision import working_precision
from ...forms.rational import Quotient
from ...functions.inputs import Function, Interval
from ...functions.program import ball_of, compiled
from ...functions.search.pieces import Site
from ...functions.tree import NOUGHT, UNITY, Expr, X, literal_bits, number, substitute
from ..minimax.problem import Problem, Subject
from ..minimax.statement import Statement
from ..minimax.weight_poles import weight_poles
from .statement import HalfLine, RationalStatement

_OFFSET_EXPONENTS = sorted({*range(-20, 21), *range(-400, 401, 4)})


class RationalProblem:
    """P and Q have the degrees m and n in the node (x - centre)^stride; m is -1 where r must be 0."""

    def __init__(self, statement: RationalStatement) -> None:
        self.statement, self.half_line = statement, statement.half_line
        self.error_at_infinity: arb | None = None  # of every r whose denominator has a degree that was given up
        if self.half_line:
            self.offset = _offset(statement.common.function.tree, self.half_line)
            self._reduce_half_line(statement.m, statement.n)
        else:
            common = statement.common
            self.base, self.n = Problem(Subject(common), common.powers, common.interval.is_symmetric), statement.n
        self.pieces, self.subject = self.base.pieces, self.base.subject
        self._check_movable()
        self.stride = 2 if self.base.fold else 1
        self.m, self.n = self.base.space.dimension - 1 if self.base.space else -1, self.n // self.stride

    def _check_movable(self) -> None:
        with working_precision(256 + self.subject.resolution + self.subject.written_bits):
            for site in (Site(piece, None, end) for piece in self.pieces for end in (0, 1)):
                target, scale = site.values()
                if scale.is_zero() and sign_of(target):
                    raise InvalidInput(
                        f"at x = {shown(self.user_point(site.position()))} the error is {shown(abs(target))} for every "
                        "rational function whose error is finite, so no one is best; leave that point out"
                    )

    def _reduce_half_line(self, m: int, n: int) -> None:
        """r = t^(n - m) P(t) / Q(t). A power of t that would take r to 0 where f stays away from it is given up."""
        assert self.half_line
        common = self.statement.common
        is_weighted = common.relative or common.weight is not None
        for self.n in reversed(range(n + 1)):
            top = m if is_weighted else min(m, self.n)
            try:
                self._growth = max(top - self.n, self._growth_of_function() if is_weighted else 0)
                lowest = self._growth + self.n - top
                mapped = self._mapped(common, tuple(range(lowest, lowest + top + 1)))
                self.base = Problem(Subject(mapped), mapped.powers, may_fold=False)
                with working_precision(256 + self.base.subject.written_bits):
                    target, scale = self.base.end_site(0).values()
            except InvalidInput as error:
                raise InvalidInput(self.explained(error)) from None
            if not (self.base.space and scale.is_zero() and sign_of(target)):
                return
            self.error_at_infinity = target.abs_lower()
        raise InvalidInput(NO_MATCH_AT_INFINITY)

    def _growth_of_function(self) -> int:
        """f and r are both multiplied by a power of t that makes them bounded, and the weight is divided by it."""
        in_t = Function(substitute(self.statement.common.function.written, {X: self._x_of_t()}))
        return weight_poles(in_t.tree, NOUGHT, 1 / self.offset).get(NOUGHT, 0)

    def explained(self, error: Exception) -> str:
        """A message about the mapped problem, in the user's terms."""
        if not self.half_line:
            return str(error)
        text = f"{error} ".replace("x = 0 ", "infinity ").replace("x = 0:", "infinity:").strip()
        if "x = " not in text and "x between" not in text:
            return text
        mapping = Function(self._x_of_t()).text("t")
        return f"with x = {mapping:.80}: " + text.replace("x = ", "t = ").replace("x between", "t between")

    def _x_of_t(self) -> Expr:
        assert self.half_line
        distance = 1 / X - self.offset
        return self.half_line.written + distance if self.half_line.side > 0 else self.half_line.written - distance

    def _mapped(self, common: Statement, powers: tuple[int, ...]) -> Statement:
        def in_t(function: Function) -> Expr:
            return substitute(function.written, {X: self._x_of_t()})

        power = X**self._growth if self._growth else UNITY
        weight = common.weight and Function(in_t(common.weight) / power)
        ends = NOUGHT, 1 / self.offset
        function = Function(in_t(common.function) * power)
        return replace(common, function=function, interval=Interval(*ends, ends), powers=powers, weight=weight)

    @cached_property
    def centre(self) -> arb:
        """Points crowd at a singular end, and powers of the distance from it then cancel least."""
        if self.stride == 2 or self.half_line or self.base.lowest_power:
            return ZERO
        with working_precision(96 + self.subject.resolution):
            singular = [end for end in (0, 1) if self.pieces[-end].is_singular(end)]
            return (self.ends()[singular[0]] if singular else point_between(*self.ends())).mid()

    @cached_property
    def node(self) -> arb_poly:
        """The variable of P and Q, at most 1 in size, as a polynomial in x - centre."""
        with working_precision(96 + self.subject.resolution):
            reach = magnitude(largest(end - self.centre for end in self.ends()))
        return arb_poly([ZERO] * self.stride + [power_of_two(-reach * self.stride)])

    def ends(self) -> tuple[arb, arb]:
        return ball_of(self.base.lo), ball_of(self.base.hi)

    def quotient(self, p: arb_poly, q: arb_poly) -> Quotient:
        """The user's function, from P and Q in powers of x - centre."""
        if not p.length():
            return Quotient([ZERO], [arb(1)])
        p *= arb_poly([ball_of(c) for c in self.base.factor])(arb_poly([self.centre, 1]))
        if not self.half_line:
            return Quotient(p.coeffs(), q.coeffs(), self.centre)
        y = arb_poly([ball_of(self.offset), self.half_line.side])
        p, q = _reversed(p, self.n + self._growth)(y), _reversed(q, self.n)(y)
        return Quotient(p.coeffs(), q.coeffs(), ball_of(self.half_line.end))

    def from_powers_of_x(self, p: arb_poly, q: arb_poly) -> tuple[arb_poly, arb_poly]:
        """P and Q from a numerator and a denominator in x, where the factor is a power of the variable."""
        if self.half_line:
            x = arb_poly([ball_of(self.half_line.end - self.half_line.side * self.offset), self.half_line.side])
            p, q = _reversed(p(x), self.n + self._growth), _reversed(q(x), self.n)
        line = arb_poly([self.centre, 1])
        return p.right_shift(self.base.lowest_power)(line), q(line)

    def user_point(self, t: arb) -> arb:
        if not self.half_line:
            return t
        if t.is_zero():
            return arb.pos_inf() * self.half_line.side
        return ball_of(self.half_line.end) + (1 / t - ball_of(self.offset)) * self.half_line.side


NO_MATCH_AT_INFINITY = (
    "no rational function of this type follows the function out to infinity in this measure of the error; "
    "use absolute error, a weight or a finite interval"
)


def _reversed(poly: arb_poly, degree: int) -> arb_poly:
    return arb_poly(padded(poly.coeffs(), degree + 1)[::-1])


def _offset(f: Expr, half_line: HalfLine) -> Expr:
    """A power of two, at about the distance from the end within which f has done most of its varying."""
    with working_precision(640 + literal_bits(Expr("tuple", f, half_line.end))):
        end, values = ball_of(half_line.end), {}
        for k in _OFFSET_EXPONENTS if f.op != "call" else range(-20, 9):
            value = compiled(f).value(end + half_line.side * power_of_two(k))
            if value.rel_accuracy_bits() > 16 or value.is_zero():
                values[k] = value.mid()
        exponents = list(values)
        steps = [abs(values[b] - values[a]) for a, b in zip(exponents, exponents[1:], strict=False)]
        total, covered = sum(steps, ZERO), ZERO
        for k, step in zip(exponents[1:], steps, strict=True):
            covered += step
            if covered > total * 0.85:
                return UNITY if k == exponents[-1] else number(to_rational(power_of_two(k)))
    return UNITY
