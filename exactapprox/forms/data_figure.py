"""The picture of an approximation together with its data or its function."""

from collections.abc import Sequence
from typing import Any

from flint import arb

from ..arithmetic.precision import working_precision
from ..functions.givens import Given, ball_of_given, height_bits
from ..functions.inputs import Function
from ..functions.program import compiled
from .figure import Figure, Trace

_MOST_DOTS = 150
_MOST_SPECKS = 20_000


def data_figure(
    title: str,
    graph: tuple[Sequence[arb], Sequence[arb]],
    xs: Sequence[Given] = (),
    ys: Sequence[Given] = (),
    function: Function | None = None,
) -> Figure:
    stride = 1 + len(xs) // _MOST_SPECKS
    xs, ys = xs[::stride], ys[::stride]
    with working_precision(max(x.bits() for x in graph[0]) + 2 * height_bits(xs) + 128):
        traces = [Trace(*graph, label="approximation")]
        if function:
            values = [compiled(function.tree).value(x.mid()) for x in graph[0]]
            traces.append(Trace(graph[0], values, "guide", f"{function.text():.50}"))
        if xs:
            style: Any = "dots" if len(xs) <= _MOST_DOTS else "specks"
            traces.append(Trace([*map(ball_of_given, xs)], [*map(ball_of_given, ys)], style, "data"))
    return Figure(title, function.name if function else "x", "y", traces)
