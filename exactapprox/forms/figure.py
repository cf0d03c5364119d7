"""A picture of a result, as plain data, and its drawing with Matplotlib."""

import io
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

from flint import arb

from ..arithmetic.balls import ZERO, largest, shown, sign_of
from ..arithmetic.errors import InvalidInput
from ..arithmetic.precision import working_precision

_STYLES: dict[str, dict[str, Any]] = {
    "line": {"linewidth": 1.4},
    "dots": {"linestyle": "", "marker": "o", "markersize": 4.5, "zorder": 3},
    "specks": {"linestyle": "", "marker": ".", "markersize": 2},
    "dotted line": {"linewidth": 1, "marker": "o", "markersize": 3.5},
    "guide": {"linewidth": 0.8, "linestyle": "--", "color": "gray"},
}


class Trace(NamedTuple):
    """Points as balls, so that they may lie far outside the range of a double."""

    xs: Sequence[arb]
    ys: Sequence[arb]
    style: Literal["line", "dots", "specks", "dotted line", "guide"] = "line"
    label: str = ""


class Figure(NamedTuple):
    title: str
    x_label: str
    y_label: str
    traces: Sequence[Trace]
    log_y: bool = False  # draws |y|, and leaves out zeros
    counts_x: bool = False  # x takes whole numbers only


def plotting_points(lo: arb, hi: arb, degree: int = 0) -> list[arb]:
    """Exact points strictly inside, which crowd at the ends as the wiggles of a polynomial do."""
    count = 400 + 8 * min(degree, 500)
    return [(lo + (hi - lo) * arb((k + 0.4) / (2 * count)).sin_pi() ** 2).mid() for k in range(count)]


def require_matplotlib() -> None:
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise InvalidInput('plots need Matplotlib: install the extra, as in pip install ".[plot]"') from None


def draw(figure: Figure, canvas: Any) -> Any:
    """Draw on a Matplotlib figure, and return it."""
    from matplotlib.ticker import FuncFormatter, MaxNLocator

    axes = canvas.subplots()
    with working_precision(128):
        x_of, x_note = _linear_axis([x for trace in figure.traces for x in trace.xs])
        y_of, y_note = (_exponent, "") if figure.log_y else _linear_axis([y for t in figure.traces for y in t.ys])
        for trace in figure.traces:
            xs, ys = [x_of(x) for x in trace.xs], [y_of(y) for y in trace.ys]
            pairs = [pair for pair in zip(xs, ys, strict=True) if not figure.log_y or math.isfinite(pair[1])]
            axes.plot([x for x, _ in pairs], [y for _, y in pairs], label=_plain(trace.label), **_STYLES[trace.style])
    axes.set(xlabel=_plain(figure.x_label) + x_note, ylabel=_plain(figure.y_label) + y_note)
    axes.set_title(_plain(figure.title), fontsize=11, wrap=True)
    if figure.log_y:
        axes.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: f"$10^{{{y:g}}}$"))
    if figure.counts_x:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(alpha=0.25)
    if any(trace.label for trace in figure.traces):
        canvas.legend(loc="outside lower center", ncols=4, frameon=False, fontsize=9)
    return canvas


def rendered(figure: Figure, path: str) -> tuple[Any, bytes]:
    """The Matplotlib figure, and the contents of an image file of the kind that the path's ending names."""
    from matplotlib.figure import Figure as Canvas

    canvas, contents = draw(figure, Canvas(figsize=(7.5, 4.2), layout="constrained")), io.BytesIO()
    canvas.savefig(contents, format=image_format(path), dpi=110)
    return canvas, contents.getvalue()


def image_format(path: str) -> str:
    ending = Path(path).suffix.lower().lstrip(".")
    if ending not in ("png", "svg", "pdf", "jpg", "jpeg"):
        raise InvalidInput(f"cannot draw {path}: the name must end in .png, .svg, .pdf or .jpg")
    return ending


def _plain(text: str) -> str:
    return text.replace("$", r"\$")


def _exponent(y: arb) -> float:
    return float(abs(y).log() / arb(10).log()) if sign_of(y) else math.nan


def _linear_axis(values: list[arb]) -> tuple[Any, str]:
    """The map to doubles, and what the label must then say: an offset for a far-off range, a power of ten."""
    finite = [value.mid() for value in values if value.is_finite()] or [ZERO]
    lo, hi = min(finite), max(finite)
    offset = lo if 0 < hi - lo < largest([lo, hi]) * 1e-6 else ZERO
    extent = largest([lo - offset, hi - offset])
    power = math.floor(_exponent(extent)) if extent > 0 else 0
    power = 0 if -3 <= power <= 4 else power
    note = ("" if offset.is_zero() else f" − {shown(offset)}") + (f"  (× $10^{{{power}}}$)" if power else "")
    unit = arb(10) ** power
    return lambda value: float((value - offset) / unit) if value.is_finite() else math.nan, note
