"""Trigonometric interpolation on equispaced points."""

from collections.abc import Sequence
from typing import Any

from flint import acb, fmpq

from ...arithmetic.balls import largest
from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput, NoClosedForm
from ...arithmetic.limits import whole_number
from ...arithmetic.linear import dot
from ...forms.data_figure import data_figure
from ...forms.figure import Figure
from ...forms.trigonometric import TrigonometricPolynomial, Waves, share_of, turned
from ...functions.givens import Given, are_equal, combined, ends_of, read_givens
from ...functions.inputs import read_interval
from ...functions.modes import Computed, Field, choose_mode
from ...functions.samples import is_function
from .nodes import MAX_POINTS, Nodes, node_givens
from .points import Points, centred_parity, offset_bits

_MOST_EXACT = 128
_MOST_FOR_ALGEBRA = 64  # values of a function that are compared by algebra, to find a symmetry


def trigonometric_interpolate(
    ys: Any,
    interval: Any = (0, "2*pi"),
    *,
    count: int | None = None,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> "TrigonometricInterpolant":
    """The trigonometric polynomial of period b - a through N values at a + j (b - a) / N, for j below N.

    `ys` is the list of values, or a function together with `count`. For an even N the highest frequency, N / 2,
    is a cosine about a.

    >>> import exactapprox as ea
    >>> t = ea.trigonometric_interpolate("exp(cos(x))", count=5, digits=6)
    >>> print(*t.cosine_coefficients(), *t.sine_coefficients())
    1.26661 1.13584 0.315836 0.0 0.0 0.0
    """
    with engine("trigonometric_interpolate", timeout):
        ends = ends_of(read_interval(interval))
        if not is_function(ys):
            ys = read_givens(ys, "ys")
            if count not in (None, len(ys)):
                raise InvalidInput(f"count is {count!r:.20}, but ys has {len(ys):,} values")
            count = len(ys)
        elif count is None:
            raise InvalidInput("with a function, give count: the number of points in one period")
        count = whole_number(count, "the number of points", 1, MAX_POINTS)
        nodes = Nodes("equispaced", node_givens("equispaced", count + 1, ends)[:-1], ends)
        return TrigonometricInterpolant(Points(nodes, ys), digits, exact)


class TrigonometricInterpolant(TrigonometricPolynomial):
    """What `trigonometric_interpolate` returns."""

    def __init__(self, points: Points, digits: int | None, exact: bool) -> None:
        self._points, count = points, len(points)
        mode = choose_mode(digits, exact, points.ys, finite=False)
        if mode.digits is None and count > _MOST_EXACT:
            raise NoClosedForm(f"exact coefficients are given for at most {_MOST_EXACT} points; ask for digits")
        phase = share_of(points.ends[0], combined(lambda a, b: b - a, *points.ends))
        symmetry = _symmetry(points)
        computed = Computed(
            mode,
            lambda field: _waves(field, points.ys, symmetry, phase),
            lost=count.bit_length() + offset_bits(points.ends),
        )
        super().__init__(count // 2, points.ends, computed, variable=points.variable())
        values = {"function": points.function, "count": count} if points.function else {"y": points.ys}
        self._statement = {**values, "interval": points.ends}

    def _figure(self) -> Figure:
        points = self._points
        return data_figure(
            f"trigonometric interpolant {self._summary()}", self._graph(), points.xs, points.ys, points.function
        )


def _symmetry(points: Points) -> int:
    """1 or -1 if y_j is proved to be y_(N-j), or its opposite, for all j; otherwise 0."""
    ys = points.ys
    if points.function and len(ys) > _MOST_FOR_ALGEBRA:
        sign = centred_parity(points.function.tree, points.ends)
        return sign if sign > 0 or are_equal(ys[0], fmpq(0)) else 0
    for sign in (1, -1):
        if all(are_equal(ys[-j], combined(lambda y, s: y * s, ys[j], fmpq(sign))) for j in range(len(ys) // 2 + 1)):
            return sign
    return 0


def _waves(field: Field, ys: Sequence[Given], symmetry: int, phase: Given) -> Waves:
    count, waves = len(ys), Waves([], [])
    for k, (real, imaginary) in enumerate(_transform(field, field.all(ys))):
        is_single = 2 * k % count == 0  # the frequencies k and -k are one
        a = fmpq(0) if symmetry < 0 else real * (2 - is_single) / count
        b = fmpq(0) if symmetry > 0 or is_single else imaginary * 2 / count
        cosine, sine = turned(field, phase, k)
        waves.cosines.append(a * cosine - b * sine)
        waves.sines.append(a * sine + b * cosine)
    return waves


def _transform(field: Field, values: list[Any]) -> list[tuple[Any, Any]]:
    """The sums of y_j cos(2 pi j k / N) and y_j sin(2 pi j k / N), for k up to N / 2."""
    count = len(values)
    if field.bits is not None:
        if not all(value.contains(0) for value in values):
            field.require(values, largest(values))
        return [(c.real, -c.imag) for c in acb.dft([acb(y) for y in values])[: count // 2 + 1]]
    circle = [turned(field, fmpq(1, count), j) for j in range(count)]
    return [
        (
            dot(values, [circle[j * k % count][0] for j in range(count)]),
            dot(values, [circle[j * k % count][1] for j in range(count)]),
        )
        for k in range(count // 2 + 1)
    ]
