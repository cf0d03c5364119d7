"""The straight-line program for one piece. It is written once, and run both to print it and to bound its errors."""

from dataclasses import dataclass
from typing import Protocol, TypeVar

from flint import arb_poly

from ...arithmetic.balls import ZERO
from ...forms.bases import clenshaw, horner

V = TypeVar("V")


@dataclass(frozen=True)
class Kernel:
    """t^power N(u) / D(u), where t is x - origin or its reciprocal, and u = stretch (t or t^2) + shift.

    Every float is a number of the format. N and D are sums of powers of u for Horner, and of T_k(u) for Clenshaw.
    """

    origin: float
    is_reciprocal: bool
    power: int
    is_squared: bool
    stretch: float
    shift: float
    scheme: str
    numerator: tuple[float, ...]
    denominator: tuple[float, ...]  # empty for a polynomial

    def exact_polynomials(self) -> tuple[arb_poly, arb_poly]:
        """N and D in powers of t."""
        u = arb_poly([self.shift, *[ZERO] * self.is_squared, self.stretch])
        summed = horner if self.scheme == "horner" else clenshaw
        top, bottom = (
            summed([arb_poly([c]) for c in side or (1.0,)], u) for side in (self.numerator, self.denominator)
        )
        return top, bottom


class Operations(Protocol[V]):
    """The arithmetic of the format. A float stands for a literal."""

    def add(self, a: V | float, b: V | float) -> V: ...

    def subtract(self, a: V | float, b: V | float) -> V: ...

    def multiply(self, a: V | float, b: V | float) -> V: ...

    def multiply_add(self, a: V | float, b: V | float, c: V | float) -> V: ...

    def divide(self, a: V | float, b: V | float) -> V: ...

    def let(self, name: str, value: V | float) -> V: ...

    def recurred(self, value: V) -> V:
        """Marks the next term of Clenshaw's recurrence."""

    def summed(self, value: V, u: V) -> V:
        """Marks the end of the recurrence."""


def variable(kernel: Kernel, ops: Operations[V], x: V) -> V:
    offset = ops.subtract(x, kernel.origin) if kernel.origin else x
    if kernel.is_reciprocal:
        return ops.let("t", ops.divide(1.0, offset))
    return ops.let("t", offset) if kernel.origin else x


def quotient(kernel: Kernel, ops: Operations[V], t: V) -> V:
    """N(u) / D(u)."""
    if max(len(kernel.numerator), len(kernel.denominator)) == 1:
        return ops.let("p", kernel.numerator[0])
    u = ops.let("z", ops.multiply(t, t)) if kernel.is_squared else t
    if kernel.shift:
        u = ops.let("u", ops.multiply_add(u, kernel.stretch, kernel.shift))
    elif kernel.stretch != 1:
        u = ops.let("u", ops.multiply(u, kernel.stretch))
    summed = _horner if kernel.scheme == "horner" else _clenshaw
    top = summed(ops, "p", kernel.numerator, u)
    return ops.let("p", ops.divide(top, summed(ops, "q", kernel.denominator, u))) if kernel.denominator else top


def with_power(kernel: Kernel, ops: Operations[V], value: V, t: V) -> V:
    for _ in range(kernel.power):
        value = ops.let("p", ops.multiply(value, t))
    return value


def _horner(ops: Operations[V], name: str, coefficients: tuple[float, ...], u: V) -> V:
    total = ops.let(name, coefficients[-1])
    for c in reversed(coefficients[:-1]):
        total = ops.let(name, ops.multiply_add(total, u, c) if c else ops.multiply(total, u))
    return total


def _clenshaw(ops: Operations[V], name: str, coefficients: tuple[float, ...], u: V) -> V:
    if len(coefficients) < 3:
        return _horner(ops, name, coefficients, u)
    twice, top = ops.let("v", ops.multiply(u, 2.0)), len(coefficients) - 1
    later = ops.let(f"b{top % 3}", coefficients[top])
    latest: V | None = None
    for k in reversed(range(top)):
        rest = coefficients[k] if latest is None else ops.subtract(coefficients[k], latest)
        term = ops.let(f"b{k % 3}" if k else name, ops.multiply_add(later, twice if k else u, rest))
        later, latest = ops.recurred(term) if k else ops.summed(term, u), later
    return later
