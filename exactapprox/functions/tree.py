"""Expression trees.

Formulas are kept as written, in a tree of our own: SymPy simplifies as it builds, and would turn
sqrt(x)**2, which is not real below 0, into x. Equal trees are one object, so shared parts are evaluated once.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from flint import fmpq, fmpz

from ..arithmetic.errors import LimitExceeded
from ..arithmetic.limits import MAX_NUMBER_BITS

T = TypeVar("T")

_INTERNED: WeakValueDictionary[Hashable, Expr] = WeakValueDictionary()
_INTERNING = threading.Lock()


class Expr:
    """An operation `op` on `args`. Parameters, such as a Bessel order, come before a function's argument."""

    __slots__ = ("__weakref__", "args", "data", "is_constant", "op")
    op: str
    args: tuple[Expr, ...]
    data: Any  # the value of a number, or what else the operation needs
    is_constant: bool

    def __new__(cls, op: str, *args: Expr, data: Any = None) -> Expr:
        key = (op, args, (data.p, data.q) if op == "number" else data)
        with _INTERNING:
            node = _INTERNED.get(key)
            if node is None:
                node = _INTERNED[key] = super().__new__(cls)
                node.op, node.args, node.data = op, args, data
                node.is_constant = op != "x" and all(arg.is_constant for arg in args)
        return node

    @property
    def is_number(self) -> bool:
        return self.op == "number"

    @property
    def integer(self) -> int | None:
        return int(self.data.p) if self.op == "number" and self.data.q == 1 else None

    # The operators fold rational arithmetic and the neutral elements, and nothing that could hide a
    # point where the formula is undefined: 0 * log(x) stays as it is.

    def __add__(self, other: Operand) -> Expr:
        other = number(other)
        if self.is_number and other.is_number:
            return number(self.data + other.data)
        return other if self is NOUGHT else self if other is NOUGHT else Expr("add", self, other)

    def __sub__(self, other: Operand) -> Expr:
        other = number(other)
        if self.is_number and other.is_number:
            return number(self.data - other.data)
        return -other if self is NOUGHT else self if other is NOUGHT else Expr("sub", self, other)

    def __mul__(self, other: Operand) -> Expr:
        other = number(other)
        if self.is_number and other.is_number:
            return number(self.data * other.data)
        return other if self is UNITY else self if other is UNITY else Expr("mul", self, other)

    def __truediv__(self, other: Operand) -> Expr:
        other = number(other)
        if self.is_number and other.is_number and other is not NOUGHT:
            return number(self.data / other.data)
        return self if other is UNITY else Expr("div", self, other)

    def __pow__(self, other: Operand) -> Expr:
        other = number(other)
        exponent = other.integer
        if self.is_number and exponent is not None and (self is not NOUGHT or exponent >= 0):
            return _rational_power(self.data, exponent)
        return self if other is UNITY else Expr("pow", self, other)

    def __neg__(self) -> Expr:
        if self.is_number:
            return number(-self.data)
        return self.args[0] if self.op == "neg" else Expr("neg", self)

    def __radd__(self, other: int) -> Expr:
        return number(other) + self

    def __rsub__(self, other: int) -> Expr:
        return number(other) - self

    def __rmul__(self, other: int) -> Expr:
        return number(other) * self

    def __rtruediv__(self, other: int) -> Expr:
        return number(other) / self


Operand = Expr | int | fmpz | fmpq


def number(value: Operand) -> Expr:
    if isinstance(value, Expr):
        return value
    rational = fmpq(value)
    check_number_size(rational.height_bits())
    return Expr("number", data=rational)


def check_number_size(bits: int) -> None:
    if bits > MAX_NUMBER_BITS:
        raise LimitExceeded(f"a number in the input is too large: the limit is {MAX_NUMBER_BITS:,} bits")


def _rational_power(base: fmpq, exponent: int) -> Expr:
    if base.height_bits() <= 1:  # 0, 1 or -1, to a power of any size
        return number(base ** (2 + exponent % 2) if exponent else 1)
    check_number_size((base.height_bits() - 1) * abs(exponent))
    return number(base**exponent)


X = Expr("x")
PI = Expr("pi")
NOUGHT, UNITY, HALF = number(0), number(1), number(fmpq(1, 2))
E = Expr("exp", UNITY)
UNDEFINED = Expr("undefined")

ARITHMETIC: dict[str, Callable[..., Expr]] = {
    "add": Expr.__add__,
    "sub": Expr.__sub__,
    "mul": Expr.__mul__,
    "div": Expr.__truediv__,
    "pow": Expr.__pow__,
    "neg": Expr.__neg__,
}


def times(a: Expr, b: Expr) -> Expr:
    """The product of two constants that are known to be finite."""
    return NOUGHT if a is NOUGHT or b is NOUGHT else a * b


def postorder(root: Expr, children: Callable[[Expr], Sequence[Expr]] = lambda node: node.args) -> Iterator[Expr]:
    """Each distinct node once, after its children. A long sum is a deep tree, so this does not recurse."""
    seen = {root}
    stack = [(root, iter(children(root)))]
    while stack:
        for child in stack[-1][1]:
            if child not in seen:
                seen.add(child)
                stack.append((child, iter(children(child))))
                break
        else:
            yield stack.pop()[0]


def fold(root: Expr, combine: Callable[[Expr, list[T]], T]) -> T:
    """Compute a value for every node from those of its arguments, and return the root's."""
    values: dict[Expr, T] = {}
    for node in postorder(root):
        values[node] = combine(node, [values[arg] for arg in node.args])
    return values[root]


def rebuild(node: Expr, args: Sequence[Expr]) -> Expr:
    if tuple(args) == node.args:
        return node
    return ARITHMETIC[node.op](*args) if node.op in ARITHMETIC else Expr(node.op, *args, data=node.data)


def substitute(root: Expr, replacements: Mapping[Expr, Expr]) -> Expr:
    return fold(root, lambda node, args: replacements.get(node) or rebuild(node, args))


def literal_bits(root: Expr) -> int:
    """The size of the largest number written in the tree: a hint of how much cancellation it can hide."""
    return max((node.data.height_bits() for node in postorder(root) if node.is_number), default=0)
