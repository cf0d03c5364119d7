"""The germ of a tree at one side of an exact point."""

from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

from flint import arb, fmpq

from ...arithmetic.balls import UNIT, ZERO, magnitude, power_of_two, to_rational, within
from ...arithmetic.errors import InvalidInput, NotConverged
from ...arithmetic.precision import working_precision
from ..catalog import elementary
from ..catalog.primitives import PRIMITIVES, between, guards_of
from ..program import ball_of
from ..tree import HALF, NOUGHT, PI, UNITY, Expr, literal_bits, number, postorder, times
from .constants import accurate_ball, describe, exact_sign, resolution_bits
from .germs import (
    CONSTANT,
    LINEAR,
    LOGARITHM,
    Germ,
    NoExpansion,
    Order,
    TooFewTerms,
    TooWide,
    envelope,
    exponent_ball,
    in_units_of,
)
from .growth import GROWING, in_decaying_form, over_decaying

T = TypeVar("T")

_TERM_COUNTS = (4, 10, 24, 48)
_DEEPEST_REACH = 4096  # bits below the width of the piece


class CannotBound(InvalidInput, NotConverged):
    """Either the function is infinite at a point, or the engine cannot show that it is not."""


class _Grows(NoExpansion):
    """The exponential of this argument, which tends to infinity with this sign, has no germ."""


def _call(name: str, u: Expr) -> Expr:
    return Expr(name, u)


def _erf_at_infinity(u: Expr, sign: int) -> Expr:
    return sign * (1 - between(0, 1) * _call("exp", -(u**2)))


_AT_INFINITY: dict[str, Callable[[Expr, int], Expr]] = {
    "atan": lambda u, sign: sign * PI / 2 - _call("atan", 1 / u),
    "tanh": lambda u, sign: sign * (2 / (1 + _call("exp", -2 * sign * u)) - 1),
    "sech": lambda u, sign: 2 * _call("exp", -sign * u) / (1 + _call("exp", -2 * sign * u)),
    "erf": _erf_at_infinity,
    "erfc": lambda u, sign: 1 - _erf_at_infinity(u, sign),
    "asinh": lambda u, sign: sign * _call("log", sign * u * (1 + _call("sqrt", 1 + 1 / u**2))),
    "acosh": lambda u, sign: _call("log", u * (1 + _call("sqrt", 1 - 1 / u**2))),
    "log1p": lambda u, sign: _call("log", 1 + u),
    "expm1": lambda u, sign: _call("exp", u) - 1,
    "sinc": lambda u, sign: _call("sin", u) / u,
}


class Expansion:
    """Germs in t of trees in x = point + side * t."""

    def __init__(self, point: Expr, side: int, reach: arb, most_terms: int) -> None:
        self.point = point
        self.has_branch_point = False  # something worse than a pole or a 0/0 was met
        self._rewritten: dict[Expr, set[object]] = {}  # the growths already taken out of a tree
        self._zero = Germ({}, None, reach, most_terms)
        self._known = {Expr("x"): self._zero.like({CONSTANT: point, LINEAR: number(side)})}

    def germ(self, tree: Expr) -> Germ:
        try:
            return self._germ_as_written(tree)
        except _Grows as growth:
            rewritten = in_decaying_form(tree, *growth.args)
            if rewritten is None or growth.args in self._rewritten.setdefault(tree, set()):
                raise NoExpansion from None
            self._rewritten.setdefault(rewritten, set()).update({growth.args, *self._rewritten[tree]})
            self.has_branch_point = True
            self._known[tree] = self.germ(rewritten)
            return self._known[tree]

    def germ_of_like_sign(self, tree: Expr) -> Germ:
        """That of the tree or, if it grows exponentially, of the tree times a positive function."""
        try:
            return self._germ_as_written(tree)
        except _Grows as growth:
            return self.germ(over_decaying(tree, *growth.args)[0])

    def _germ_as_written(self, tree: Expr) -> Germ:
        for node in postorder(tree, lambda n: () if n.is_constant or n in self._known else n.args):
            if node not in self._known:
                germ = self._zero.constant(node) if node.is_constant else self._step(node)
                is_own_guard = self.point.op == "root" and node is self.point.data[0]
                self._known[node] = germ.without(CONSTANT) if is_own_guard else germ
        return self._known[tree]

    def _step(self, node: Expr) -> Germ:
        args = [self._known[arg] for arg in node.args]
        if node.op in GROWING and args[0].is_unbounded() and args[0].leading()[0][0] < 0:
            direction = proved_sign(args[0])
            if direction > 0 or node.op in ("cosh", "sinh"):
                raise _Grows(node.args[0], direction)
        match node.op:
            case "add":
                return args[0] + args[1]
            case "sub":
                return args[0] + -args[1]
            case "neg":
                return -args[0]
            case "mul":
                return args[0] * args[1]
            case "div":
                return args[0] * self._power(args[1], -UNITY)
            case "pow" if node.args[1].is_constant:
                return self._power(args[0], node.args[1])
            case "pow":
                return self._exp(args[1] * self._log(args[0]))
            case "sqrt":
                return self._power(args[0], HALF)
            case "cbrt":
                sign = self._zero.constant(number(exact_sign(args[0].leading()[1])))
                return sign * self._power(sign * args[0], number(fmpq(1, 3)))
            case "log":
                return self._log(args[0])
            case "exp":
                return self._exp(args[0])
            case "select":
                return self._select(*args)
            case "between":
                return self._zero.like({}, [(CONSTANT, ball_of(node.args[0]).union(ball_of(node.args[1])))])
        return self._primitive(node, args[-1])

    def _select(self, guard: Germ, below: Germ, at: Germ, above: Germ) -> Germ:
        self.has_branch_point = True
        if guard.trimmed().is_zero:
            return at
        return above if proved_sign(guard) > 0 else below

    def _primitive(self, node: Expr, u: Germ) -> Germ:
        if u.is_unbounded():
            return self._at_infinity(node, u)
        for guard in guards_of(node) if u.has_limit() else ():
            if exact_sign(self.germ(guard.expr).split()[0]) == 0:
                self.has_branch_point = True
                if guard.near_zero is None:
                    raise NoExpansion
                return self.germ(guard.near_zero)
        return self._analytic(node.op, node.args[:-1], u)

    def _at_infinity(self, node: Expr, u: Germ) -> Germ:
        self.has_branch_point = True
        if node.op in ("sin", "cos"):
            return u.like({}, [(CONSTANT, UNIT)])
        if node.op not in _AT_INFINITY:
            raise NoExpansion
        return self.germ(_AT_INFINITY[node.op](node.args[0], proved_sign(u)))

    def _analytic(self, name: str, parameters: tuple[Expr, ...], u: Germ) -> Germ:
        def over(ball: arb, k: int) -> arb:
            return PRIMITIVES[name].series(elementary.variable(ball, k + 1), *map(ball_of, parameters))[k]

        if not u.has_limit():
            return u.like({}, [(CONSTANT, over(u.trimmed(CONSTANT).range(), 0))])
        limit, rest = u.split()
        at_limit = PRIMITIVES[name].series(elementary.variable(ball_of(limit), u.most_terms), *map(ball_of, parameters))

        def coefficient(k: int) -> Expr:
            if at_limit[k].is_exact() and abs(magnitude(at_limit[k])) < 1000 or at_limit[k].is_zero():
                return number(to_rational(at_limit[k]))
            return Expr("taylor", *parameters, limit, data=(name, k)) if k else Expr(name, *parameters, limit)

        return rest.into_series(coefficient, lambda ball, k: over(ball + ball_of(limit), k))

    def _power(self, base: Germ, exponent: Expr) -> Germ:
        count = exponent.integer
        if count is not None and count >= 0:
            result = base.constant(UNITY)
            for bit in bin(count)[2:]:
                result = result * result * base if bit == "1" else result * result
            return result
        if not base.trimmed().terms and exact_sign(exponent) > 0:
            return self._power_of_remainder(base.trimmed(), exponent)
        order, c, rest = base.factored()
        if count is None and exact_sign(c) < 0:
            raise NoExpansion
        self.has_branch_point |= count is None and order != CONSTANT
        factor = base.constant(UNITY if c is UNITY else c**exponent)
        return factor * self._scale_to_power(order, exponent) * _binomial(rest, exponent)

    def _power_of_remainder(self, base: Germ, exponent: Expr) -> Germ:
        """A root of something as flat as exp(-1/x), which is all remainder."""
        self.has_branch_point = True
        if base.remainder is None:
            return base
        if base.most_terms < _TERM_COUNTS[-1]:
            raise TooFewTerms
        order, bound = base.remainder
        size = base.like({}, [(CONSTANT, within(bound.abs_upper() ** ball_of(exponent)))])
        return size * self._scale_to_power(order, exponent)

    def _scale_to_power(self, order: Order, exponent: Expr) -> Germ:
        if exponent.is_number or order == CONSTANT:
            p = Fraction(int(exponent.data.p), int(exponent.data.q)) if exponent.is_number else 0
            p = p.numerator if p.denominator == 1 else p
            return self._zero.like({(order[0] * p, order[1] * p): UNITY})
        if order[1]:
            raise NoExpansion
        # An irrational power of t is no term, but is below a slightly lower rational one.
        lower = int((exponent_ball(order[0]) * ball_of(exponent) * 1024).lower().floor().fmpz())
        if not self._zero.reach < 1:
            raise TooWide
        return self._zero.like({}, [((Fraction(lower, 1024), 0), ZERO.union(arb(1)))])

    def _log(self, u: Germ) -> Germ:
        (power, logarithms), c, rest = u.factored()
        if logarithms or exact_sign(c) < 0:
            raise NoExpansion
        self.has_branch_point |= power != 0
        slope = number(fmpq(power.numerator, power.denominator))
        head = u.like({LOGARITHM: -slope, CONSTANT: NOUGHT if c is UNITY else Expr("log", c)})
        return head + rest.into_series(
            lambda k: number(fmpq((-1) ** (k + 1), k)) if k else NOUGHT,
            lambda ball, k: elementary.log(elementary.variable(1 + ball, k + 1))[k],
        )

    def _exp(self, u: Germ) -> Germ:
        if not u.is_unbounded():
            return self._analytic("exp", (), u)
        self.has_branch_point = True
        order, c = u.leading()
        if order == LOGARITHM:  # exp(c L) is t^-c
            return self._scale_to_power(LINEAR, -c) * self._exp(u.trimmed().without(order))
        if order[1] or proved_sign(u) > 0:
            raise NoExpansion
        # exp(-r / t^a) <= (b / (a r e))^(b/a) t^b, for every b > 0.
        rate = in_units_of(order, u.trimmed().parts(), u.reach).abs_lower()
        a, b = exponent_ball(-order[0]), u.most_terms
        return u.like({}, [((b, 0), ZERO.union((b / (a * rate * arb.const_e())) ** (b / a)))])


def _binomial(v: Germ, exponent: Expr) -> Germ:
    """(1 + v)^exponent."""
    coefficients = [UNITY]
    for k in range(v.most_terms):
        coefficients.append(times(coefficients[-1], (exponent - k) / (k + 1)))

    def over(ball: arb, k: int) -> arb:
        return ball_of(coefficients[k]) * elementary.real_power_value(1 + ball, ball_of(exponent) - k)

    return v.into_series(coefficients.__getitem__, over)


def proved_sign(germ: Germ) -> int:
    """The one sign that a germ has over its whole reach."""
    order, c = germ.leading()
    sign = exact_sign(c)
    if not sign * in_units_of(order, germ.trimmed().parts(), germ.reach) > 0:
        raise TooWide
    envelope((1, order[1]), germ.reach)  # L is positive only for a small reach
    return sign


def expand_at(tree: Expr, point: Expr, other_end: Expr, use: Callable[[Expansion], T]) -> T:
    """Call `use` on expansions at one end of a piece, with more terms or a shorter reach until one serves."""
    side = exact_sign(other_end - point)
    widest = magnitude(accurate_ball(other_end - point, 8)) - 3
    written = literal_bits(tree)
    base_bits = 128 + resolution_bits(point, other_end) + 2 * written
    counts, shrink = list(_TERM_COUNTS), 0
    while counts and shrink <= _DEEPEST_REACH + 2 * written + max(widest, 0):
        try:
            with working_precision(base_bits + 2 * shrink):
                return use(Expansion(point, side, power_of_two(widest - shrink), counts[0]))
        except TooFewTerms:
            del counts[0]
        except TooWide:
            shrink = 2 * shrink + 2
        except NoExpansion:
            break
    raise CannotBound(
        f"the function cannot be bounded near x = {describe(point)}: it is infinite or undefined there, "
        "or has a kind of singularity that exactapprox cannot expand; leave that point out of the interval"
    )
