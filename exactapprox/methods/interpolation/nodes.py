"""The classical sets of nodes, as exact numbers."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq

from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput
from ...arithmetic.exact import as_sympy
from ...arithmetic.limits import whole_number
from ...functions.givens import Given, combined, constant, ends_of, exact_of, shown_given
from ...functions.inputs import read_interval
from ...functions.tree import PI, Expr

MAX_POINTS = 2_000_000
KINDS = ("equispaced", "chebyshev1", "chebyshev2")
_RATIONAL_SINES = {fmpq(0): fmpq(0), fmpq(1, 6): fmpq(1, 2), fmpq(1, 2): fmpq(1)}


class Nodes(Sequence[Any]):
    """Ascending exact nodes, as SymPy numbers. They remember their interval, which becomes an interpolant's."""

    def __init__(self, kind: str, givens: list[Given], ends: tuple[Given, Given]) -> None:
        self.kind, self._givens, self._ends = kind, givens, ends

    def __len__(self) -> int:
        return len(self._givens)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[k] for k in range(len(self))[index]]
        return as_sympy(exact_of(self._givens[index]))

    def __repr__(self) -> str:
        return f"<{len(self):,} {self.kind} nodes on [{', '.join(map(shown_given, self._ends))}]>"


def interpolation_nodes(kind: str, count: int, interval: Any = (-1, 1), *, timeout: float | None = None) -> Nodes:
    """`count` nodes: "equispaced", "chebyshev1" (the zeros of T_count) or "chebyshev2" (the extrema of T_(count-1)).

    >>> import exactapprox as ea
    >>> list(ea.interpolation_nodes("chebyshev2", 5))
    [-1, -sqrt(2)/2, 0, sqrt(2)/2, 1]
    """
    if kind not in KINDS:
        raise InvalidInput(f"the kind of nodes must be one of {', '.join(KINDS)}, not {kind!r:.40}")
    with engine("interpolation_nodes", timeout):
        count, ends = whole_number(count, "count", 1, MAX_POINTS), ends_of(read_interval(interval))
        return Nodes(kind, node_givens(kind, count, ends), ends)


def node_givens(kind: str, count: int, ends: tuple[Given, Given]) -> list[Given]:
    steps = range(1 - count, count, 2)
    if kind == "equispaced":
        return placed([fmpq(k, max(count - 1, 1)) for k in steps], ends)
    return placed([sine_pi(fmpq(k, 2 * max(count - (kind == "chebyshev2"), 1))) for k in steps], ends)


def sine_pi(turn: fmpq) -> Given:
    """sin(pi turn) for |turn| <= 1/2, written so that opposite angles give evidently opposite numbers."""
    if abs(turn) in _RATIONAL_SINES:
        return _RATIONAL_SINES[abs(turn)] * (1 if turn > 0 else -1)
    tree = Expr("sin", int(abs(turn).p) * PI / turn.q)
    return constant(tree, tree) if turn > 0 else constant(-tree, -tree)


def placed(points: Sequence[Given], ends: tuple[Given, Given]) -> list[Given]:
    """Points of [-1, 1], moved to the interval."""
    middle, radius = frame(ends)
    return [
        ends[t == 1] if t in (-1, 1) else middle if t == 0 else combined(lambda c, r, u: c + r * u, middle, radius, t)
        for t in points
    ]


def frame(ends: tuple[Given, Given]) -> tuple[Given, Given]:
    """The middle and the radius."""
    if ends[0] == combined(lambda b: -b, ends[1]):
        return fmpq(0), ends[1]
    return combined(lambda a, b: (a + b) / 2, *ends), combined(lambda a, b: (b - a) / 2, *ends)
