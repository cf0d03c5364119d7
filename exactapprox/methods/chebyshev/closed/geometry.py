"""Points of the complex plane as an interval sees them: a point p has z = (p - middle) / radius = (q + 1/q) / 2."""

from functools import cache
from typing import Any, NamedTuple

import sympy

from ....arithmetic.errors import InvalidInput, NoClosedForm, NotConverged
from ....functions.analysis.constants import exact_sign
from ....functions.inputs import read_number
from .simplification import Values, neat

ZERO, ONE = sympy.S.Zero, sympy.S.One
_HIGHEST_DEGREE_SOLVED = 24
_LONGEST_SPLIT = 24
_LONGEST_ROOT = 300  # operations


def sign_of(value: Any) -> int | None:
    """None where it depends on a parameter."""
    if not value.free_symbols:
        return exact_sign(read_number(value, "a constant"))
    return 1 if value.is_positive else -1 if value.is_negative else 0 if value.is_zero else None


def factors_of(polynomial: Any, x: Any) -> tuple[Any, list[tuple[Any, int]]]:
    """A constant, and monic factors with their multiplicities."""
    is_algebraic = all(c.is_algebraic for c in sympy.Poly(polynomial, x).coeffs())
    constant, factors = sympy.factor_list(polynomial, x, **({"extension": True} if is_algebraic else {}))
    monic = []
    for factor, count in factors:
        poly = sympy.Poly(factor, x)
        constant *= poly.LC() ** count
        monic += [(sympy.expand(factor / poly.LC()), int(count))] if poly.degree() else []
    return constant, monic


def roots_of(polynomial: Any, x: Any) -> list[Any]:
    """All of them, each as often as it counts."""
    poly = sympy.Poly(polynomial, x)
    is_real = not polynomial.has(sympy.I)
    has_three_real = poly.degree() == 3 and is_real and poly.discriminant().is_positive
    found = sympy.roots(poly, multiple=True, trig=has_three_real) if poly.degree() <= _HIGHEST_DEGREE_SOLVED else []
    if len(found) < poly.degree() or any(sympy.count_ops(root) > _LONGEST_ROOT for root in found):
        raise NoClosedForm(f"the roots of {polynomial!s:.60} have no short closed form")
    return list(found)


class Root(NamedTuple):
    """q = side ratio e^(-i angle), with |q| <= 1. Where parameters leave it open, `ratio` is q, real or not."""

    real: Any
    imag: Any
    ratio: Any
    side: int
    angle: Any
    turn: Any  # the sign of the angle
    inverse_root: tuple[Any, Any]  # of 1 / sqrt((p - a)(p - b)), on the branch that is 1 / p far away
    scale: Any  # |x - p| = scale |1 - 2qt + q^2|, once p and its conjugate are taken together

    def power(self, k: Any) -> tuple[Any, Any]:
        """The real and the imaginary part of q^k."""
        size = self.side**k * self.ratio**k
        return size * sympy.cos(k * self.angle), -self.turn * size * sympy.sin(k * self.angle)


class Geometry:
    def __init__(self, x: Any, lo: Any, hi: Any) -> None:
        self.x, self.lo, self.hi = x, lo, hi
        self.middle, self.radius = (lo + hi) / 2, (hi - lo) / 2
        self.values: Values = {}
        self.hidden: dict[Any, Any] = {}  # long radicals, by the symbols that stand for them until the end
        self.conditions: list[Any] = []
        self.root = cache(self._root)

    def roots(self, polynomial: Any) -> list[Any]:
        """A root and its conjugate are hidden together: a formula takes the real part only at one that is shown."""
        roots = roots_of(polynomial, self.x)
        long = [root for root in roots if sympy.count_ops(root) > _LONGEST_SPLIT]
        hides_complex = not all(root.is_real for root in long)
        return [self._hide(root) if root in long or (hides_complex and not root.is_real) else root for root in roots]

    def _hide(self, root: Any) -> Any:
        name = next((name for name, known in self.hidden.items() if known == root), None) or sympy.Symbol(
            f"root_{len(self.hidden) + 1}"
        )
        self.hidden[name] = root
        return name

    def local(self, point: Any) -> Any:
        return neat((point - self.middle) / self.radius)

    def assume(self, condition: Any) -> None:
        if condition is not sympy.true and condition not in self.conditions:
            self.conditions.append(condition)

    def side_of(self, point: Any) -> int | None:
        """-1 at or left of the interval, 1 at or right of it, 0 inside; None if a parameter decides."""
        left, right = sign_of(point - self.lo), sign_of(point - self.hi)
        return -1 if left in (-1, 0) else 1 if right in (0, 1) else 0 if (left, right) == (1, -1) else None

    def distance(self, point: Any) -> Any:
        """|x - point| on the interval, for a point that is not inside it."""
        side = self.side_of(point) or sympy.sign(point - self.middle)
        return side * (point - self.x)

    def holds(self, point: Any) -> bool:
        """Whether the point is known to be in the closed interval."""
        real, imag = self.parts(point)
        return imag == 0 and sign_of(real - self.lo) in (0, 1) and sign_of(self.hi - real) in (0, 1)

    def parts(self, point: Any) -> tuple[Any, Any]:
        """The real and the imaginary part; None for the latter where parameters or radicals hide it."""
        real, imag = point.as_real_imag()
        if point.free_symbols and sympy.Tuple(real, imag).has(sympy.atan2, sympy.arg, sympy.re, sympy.im):
            return point, None
        try:
            return neat(real), ZERO if sign_of(imag) == 0 else neat(imag)
        except (InvalidInput, NotConverged):  # radicals of complex numbers
            return point, None

    def _named(self, ratio: Any, is_positive: bool = True) -> Any:
        value = neat(ratio)
        name = next((name for name, known in self.values.items() if known == value), None)
        if name is None and value != 1:
            name = sympy.Dummy("q", positive=is_positive or None)
            self.values[name] = value
        return ONE if name is None else name

    def _root(self, point: Any) -> Root:
        real, imag = self.parts(point)
        return self._real_root(real, imag is not None) if imag is None or imag == 0 else self._complex_root(real, imag)

    def _real_root(self, point: Any, is_real: bool) -> Root:
        z, side = self.local(point), self.side_of(point) if is_real else None
        if side == 0:
            return Root(point, ZERO, ONE, 1, sympy.acos(z), ONE, (sympy.nan, sympy.nan), self.radius / 2)
        if side is None and is_real:
            self.assume(sympy.Or(*(getattr(c, "canonical", c) for c in (point < self.lo, point > self.hi))))
            side = sign_of(z)
        if not side:
            root = sympy.sqrt(z - 1) * sympy.sqrt(z + 1)
            q = self._named(z - root, False)
            scale = abs(point - self.middle) / (1 + q**2)
            return Root(point, ZERO, q, 1, ZERO, ONE, (1 / (self.radius * root), ZERO), scale)
        root = _square_root(z**2 - 1)
        inverse = (side / (self.radius * root), ZERO)
        scale = self.radius * (side * z + root) / 2
        return Root(point, ZERO, self._named(side * z - root), side, ZERO, ONE, inverse, scale)

    def _complex_root(self, real: Any, imag: Any) -> Root:
        """With z = cosh(eta + i angle), the distances of z from -1 and 1 are cosh(eta) +- cos(angle)."""
        u, v = self.local(real), neat(imag / self.radius)
        far, near = _square_root((u + 1) ** 2 + v**2), _square_root((u - 1) ** 2 + v**2)
        cosh, cos = neat((far + near) / 2), neat((far - near) / 2)
        sinh = abs(v) if u == 0 else _square_root(cosh**2 - 1)
        size = self.radius * far * near
        inverse = neat(sinh * cos / size), neat(-cosh * v / (sinh * size))
        turn = sympy.sign(v) if v.free_symbols else sympy.Integer(sign_of(v))
        if v.free_symbols:
            self.assume(sympy.Ne(-imag if imag.could_extract_minus_sign() else imag, 0))
        scale = self.radius * (cosh + sinh) / 2
        return Root(real, imag, self._named(cosh - sinh), 1, sympy.acos(cos), turn, inverse, scale)


def _square_root(square: Any) -> Any:
    root = sympy.sqrt(sympy.expand(square))
    is_small = not square.free_symbols and sympy.count_ops(root) < 12 and root.is_algebraic
    return sympy.sqrtdenest(root) if is_small else root
