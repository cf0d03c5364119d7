"""A function as a sum of atoms, each times a rational function."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import sympy

from ....arithmetic.clock import check_time
from ....arithmetic.errors import NoClosedForm
from .atoms import Arcsine, Arctangent, Atom, Exponential, Logarithm, Power, Step, Wave
from .geometry import ONE, ZERO, Geometry, factors_of, roots_of, sign_of

Parts = dict[Atom, Any]
PLAIN = Atom()
_HIGHEST_POWER = 32

_REWRITINGS: dict[str, Callable[..., Any]] = {
    "sinh": lambda u: (sympy.exp(u) - sympy.exp(-u)) / 2,
    "cosh": lambda u: (sympy.exp(u) + sympy.exp(-u)) / 2,
    "sinc": lambda u: sympy.sin(u) / u,
    "atanh": lambda u: (sympy.log(1 + u) - sympy.log(1 - u)) / 2,
    "acoth": lambda u: sympy.log((u + 1) / (u - 1)) / 2,
    "acot": lambda u: sympy.atan(1 / u),
    "acos": lambda u: sympy.pi / 2 - sympy.asin(u),
}


def added(*summands: Parts) -> Parts:
    atoms = dict.fromkeys(atom for parts in summands for atom in parts)
    sums = {atom: sympy.Add(*(parts.get(atom, ZERO) for parts in summands)) for atom in atoms}
    return {atom: factor for atom, factor in sums.items() if factor != 0}


def scaled(parts: Parts, factor: Any) -> Parts:
    return {atom: factor * old for atom, old in parts.items()}


def _wave(rate: Any, phase: Any) -> Parts:
    return {PLAIN: sympy.cos(phase)} if rate == 0 else {Wave(rate, phase): ONE}


def _exponential(rate: Any) -> Parts:
    return {PLAIN if rate == 0 else Exponential(rate): ONE}


class Decomposition:
    def __init__(self, geometry: Geometry) -> None:
        self._geometry, self._x = geometry, geometry.x

    def parts(self, f: Any) -> Parts:
        check_time()
        name = type(f).__name__
        if not f.has(self._x) or f.is_rational_function(self._x):
            return {PLAIN: f}
        if f.is_Add:
            return added(*map(self.parts, f.args))
        if f.is_Mul:
            return reduce(self._product, map(self.parts, f.args))
        if name in _REWRITINGS:
            return self.parts(_REWRITINGS[name](*f.args))
        rules: dict[str, Callable[..., Parts | None]] = {
            **{"Pow": self._power, "exp": self._exp, "log": self._log, "atan": self._atan, "asin": self._asin},
            **{"cos": self._cos, "sin": lambda u: self._cos(u - sympy.pi / 2), "sign": self._sign},
            "Abs": lambda u: self._product(self.parts(u), self._sign(u)),
            "Heaviside": lambda u, *_: self._positive(u),
            "Max": lambda a, *rest: self._choice(a - sympy.Max(*rest) > 0, a, sympy.Max(*rest)),
            "Min": lambda a, *rest: self._choice(a - sympy.Min(*rest) < 0, a, sympy.Min(*rest)),
            "Piecewise": lambda first, *rest: self._choice(
                first[1], first[0], sympy.Piecewise(*rest) if rest else ZERO
            ),
        }
        found = rules[name](*f.args) if name in rules else None
        if found is None:
            raise NoClosedForm(f"there is no rule for {f!s:.60} on this interval")
        return found

    def _product(self, left: Parts, right: Parts) -> Parts:
        pairs = [(a, b, f * g) for a, f in left.items() for b, g in right.items()]
        return added(*(scaled(self._atom_product(a, b), factor) for a, b, factor in pairs))

    def _atom_product(self, a: Atom, b: Atom) -> Parts:
        match a, b:
            case _ if PLAIN in (a, b):
                return {b if a == PLAIN else a: ONE}
            case Exponential(), Exponential():
                return _exponential(a.rate + b.rate)
            case Wave(), Wave():
                halves = [_wave(a.rate + way * b.rate, a.phase + way * b.phase) for way in (1, -1)]
                return scaled(added(*halves), ONE / 2)
            case Exponential(), Wave():
                return {Exponential(a.rate + i * b.rate): sympy.exp(i * b.phase) / 2 for i in (sympy.I, -sympy.I)}
            case Wave(), Exponential():
                return self._atom_product(b, a)
            case Step(), Step() if (order := sign_of(a.point - b.point)) is not None:
                return {a if order > 0 else b: ONE}
            case Power(), Power():
                return self._powers([*a.pairs, *b.pairs])
        left, right = (atom.expression(self._geometry) for atom in (a, b))
        raise NoClosedForm(f"there is no rule for the product of {left!s:.40} and {right!s:.40}")

    def _line(self, u: Any) -> tuple[Any, Any] | None:
        """The slope and the value at 0."""
        slope = sympy.expand(u.diff(self._x)) if u.is_polynomial(self._x) else self._x
        return None if slope.has(self._x) else (slope, u.subs(self._x, 0))

    def _exp(self, u: Any) -> Parts | None:
        line = self._line(u)
        return line and scaled(_exponential(line[0]), sympy.exp(line[1]))

    def _cos(self, u: Any) -> Parts | None:
        line = self._line(u)
        return line and _wave(*line)

    def _factored(self, u: Any) -> tuple[Any, list[tuple[Any, int]]]:
        if not u.is_rational_function(self._x):
            raise NoClosedForm(f"there is no rule for a function of {u!s:.60}, which is not rational")
        top, bottom = (factors_of(side, self._x) for side in sympy.fraction(sympy.cancel(u)))
        return top[0] / bottom[0], top[1] + [(factor, -count) for factor, count in bottom[1]]

    def _log(self, u: Any) -> Parts:
        """The argument is known to be positive, so its factors may lose their signs."""
        if isinstance(u, sympy.Abs):
            return self._log(u.args[0])
        if not u.is_rational_function(self._x) and u.is_Mul:
            return added(*map(self._log, u.args))
        if not u.is_rational_function(self._x) and u.is_Pow and not u.exp.has(self._x):
            return scaled(self._log(u.base), u.exp)
        constant, factors = self._factored(u)
        return {PLAIN: sympy.log(abs(constant)), **{Logarithm(f): sympy.Integer(n) for f, n in factors}}

    def _atan(self, u: Any) -> Parts | None:
        if not u.is_rational_function(self._x):
            return None
        top, bottom = sympy.fraction(sympy.cancel(u))
        if set(self._sign(bottom)) == {PLAIN}:
            return {Arctangent(top, bottom): ONE}
        return None

    def _asin(self, u: Any) -> Parts | None:
        geometry, line = self._geometry, self._line(u)
        if line is None or sign_of(line[0] * geometry.middle + line[1]) != 0:
            return None
        reach = line[0] * geometry.radius
        return {Arcsine(): reach} if sign_of(reach**2 - 1) == 0 else None

    def _sign(self, u: Any) -> Parts:
        constant, factors = self._factored(u)
        signs = [{PLAIN: sympy.sign(constant)}]
        for point in (p for factor, count in factors if count % 2 for p in roots_of(factor, self._x)):
            real, imag = self._geometry.parts(point)
            if imag is None:
                raise NoClosedForm(f"whether {u!s:.60} changes its sign depends on its parameters")
            if imag == 0:
                signs.append(self._sign_of_offset(real))
        return reduce(self._product, signs)

    def _sign_of_offset(self, point: Any) -> Parts:
        geometry = self._geometry
        if side := geometry.side_of(point):
            return {PLAIN: sympy.Integer(-side)}
        if side is None:
            geometry.assume(sympy.And(geometry.lo <= point, point <= geometry.hi))
        return {Step(point): 2 * ONE, PLAIN: -ONE}

    def _positive(self, u: Any) -> Parts:
        return scaled(added(self._sign(u), {PLAIN: ONE}), ONE / 2)

    def _indicator(self, condition: Any) -> Parts:
        """Single points do not count in an integral."""
        if condition.is_Atom or isinstance(condition, sympy.Eq | sympy.Ne):
            return {PLAIN: ONE} if condition == sympy.true or isinstance(condition, sympy.Ne) else {}
        if condition.is_Relational:
            return self._positive(condition.gts - condition.lts)
        if isinstance(condition, sympy.And):
            return reduce(self._product, map(self._indicator, condition.args))
        if isinstance(condition, sympy.Or):
            return added({PLAIN: ONE}, scaled(self._indicator(sympy.And(*map(sympy.Not, condition.args))), -1))
        return self._indicator(condition.to_nnf())

    def _choice(self, condition: Any, yes: Any, no: Any) -> Parts:
        holds = self._indicator(condition)
        if set(holds) <= {PLAIN}:
            return self.parts(yes if holds else no)
        return added(self.parts(no), self._product(holds, self.parts(yes - no)))

    def _power(self, base: Any, exponent: Any) -> Parts | None:
        if exponent.has(self._x):
            return None if base.has(self._x) else self._exp(exponent * sympy.log(base))
        if exponent.is_Integer:
            is_small = 0 < exponent <= _HIGHEST_POWER
            return reduce(self._product, [self.parts(base)] * int(exponent)) if is_small else None
        constant, factors = self._factored(base.args[0] if isinstance(base, sympy.Abs) else base)
        pairs = [(point, count * exponent) for factor, count in factors for point in roots_of(factor, self._x)]
        geometry = self._geometry
        if any(geometry.parts(point)[1] != 0 or geometry.side_of(point) == 0 for point, _ in pairs):
            return None
        return scaled(self._powers(pairs), abs(constant) ** exponent)

    def _powers(self, pairs: list[tuple[Any, Any]]) -> Parts:
        """The whole part of a positive exponent goes into the rational factor."""
        factor, kept = ONE, set()
        for point in dict(pairs):
            exponent = sympy.Add(*(e for p, e in pairs if p == point))
            is_split = exponent.is_Integer or (exponent.is_Rational and exponent > 0)
            whole = sympy.floor(exponent) if is_split else ZERO
            factor *= self._geometry.distance(point) ** whole
            kept |= {(point, exponent - whole)} if exponent != whole else set()
        return {Power(frozenset(kept)) if kept else PLAIN: factor}
