"""The integrals (4.2) for all k at once, from Taylor models of the integrand.

The models' polynomials are integrated exactly against the powers of t, and these moments give the integrals against
T_k. What the models leave over is bounded once for all k, since |T_k| <= 1.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from flint import acb, arb, arb_poly, ctx

from ....arithmetic.balls import INFINITY, NAN, ONE, ZERO, magnitude, midpoints, power_of_two, shown, size, within
from ....arithmetic.clock import check_time
from ....arithmetic.errors import LimitExceeded
from ....arithmetic.precision import NeedsPrecision, with_enough_precision, working_precision
from ....functions.analysis.germs import CONSTANT, TooWide, in_units_of
from ....functions.program import ball_of
from ....functions.search.models import Cell, Model
from ..terms import Place
from .charts import Chart
from .continuation import Continuation, conditions, has_continuation
from .transform import check_size

_MOST_CELLS = 1_000  # on one chart, and 6 more for each bit
_DISC_BITS = (1, 2, 4)
_SHARE_BITS = 10  # each cell may use this much less than the whole tolerance


class _Part(NamedTuple):
    """On the cell, the integrand is `poly`, in (s - centre) / radius, plus something whose integral is `error`."""

    cell: Cell
    poly: arb_poly
    error: arb


def integrated(charts: list[Chart], place: Place, degree: int, scale: arb, bits: int, lost: int) -> list[arb]:
    """The coefficients, within about scale / 2^bits. `lost` is a guess of the bits that evaluating f loses."""
    precision = bits + lost + 3 * degree + 48
    check_size(degree, precision)
    tolerance = (scale * power_of_two(-bits - _SHARE_BITS)).mid()
    moments, error = arb_poly(), ZERO
    for chart in charts:
        parts = with_enough_precision(partial(_all_parts, chart, tolerance), bits + lost + 48)
        with working_precision(precision):
            moments += _moments_in_t(chart, parts, place, degree)
            error += sum(part.error for part in parts)
    with working_precision(precision):
        integrals = [(value + within(error)) / arb.pi() for value in _against_chebyshev(moments, degree)]
        return [integrals[0], *(2 * value for value in integrals[1:])]


def _all_parts(chart: Chart, tolerance: arb) -> list[_Part]:
    return list(_parts(chart, tolerance))


def _parts(chart: Chart, tolerance: arb) -> Iterator[_Part]:
    pending, tree = [(ZERO, ONE)], chart.integrand.tree
    formula = Continuation(tree, conditions(tree)) if has_continuation(tree) else None
    for _ in range(_MOST_CELLS + 6 * ctx.prec):
        check_time()
        lo, hi = pending.pop()
        middle, radius = (lo + hi) / 2, (hi - lo) / 2
        if not middle.is_exact():
            raise NeedsPrecision(f"the function cannot be bounded near x = {_shown_point(chart, lo)}")
        part = _part(chart, formula, Cell(lo, hi, middle, radius), tolerance)
        if part is None:
            pending += [(lo, middle), (middle, hi)]
        else:
            yield part
        if not pending:
            return
    raise LimitExceeded(f"the function varies too fast near x = {_shown_point(chart, lo)} for its series to be found")


def _shown_point(chart: Chart, s: arb) -> str:
    return shown(ball_of(chart.end) + ball_of(chart.width) * s**chart.power)


def _part(chart: Chart, formula: Continuation | None, cell: Cell, tolerance: arb) -> _Part | None:
    width, is_at_singularity = 2 * cell.radius, cell.lo.is_zero() and chart.integrand.is_singular(0)
    values = _near_end(chart, cell.hi) if is_at_singularity else chart.integrand.series(cell.ball, 1)[0]
    if values.is_finite() and values.rad() * width <= tolerance:
        return _Part(cell, arb_poly([values.mid()]), values.rad() * width)
    if is_at_singularity:
        return None
    model = formula and _model_by_cauchy(chart, formula, cell, tolerance / width)
    model = model or chart.integrand.model(cell, tolerance / width, 24)
    if model is None:
        return None
    poly = midpoints(model.poly)
    rounding = arb_poly([c.rad() for c in model.poly.coeffs()])(ONE)
    return _Part(cell, poly, size((model.slack[0] + rounding) * width))


def _model_by_cauchy(chart: Chart, formula: Continuation, cell: Cell, tolerance: arb) -> Model | None:
    """If |F| <= M on a disc of 2^w radii, its n-th Taylor term is at most M / 2^(w n) on the cell.

    That takes one complex value, where Taylor's theorem takes a long series on a wide ball.
    """
    options = []
    for w in _DISC_BITS:
        side = within(cell.radius * power_of_two(w))
        disc = acb(cell.centre + side, side)
        if not (formula.is_analytic(disc) and (bound := formula.bound(disc)).is_finite()):
            break
        count = max(magnitude(bound) - magnitude(tolerance) + 2, 0) // w + 1
        options.append((count, w, 2 * bound))
    count, w, twice_bound = min(options, key=lambda option: option[0], default=(ctx.prec + 1, 0, ZERO))
    if count > ctx.prec:
        return None
    poly = arb_poly(chart.integrand.series(cell.centre, count, cell.radius).coeffs())
    model = Model(poly, (twice_bound * power_of_two(-w * count), INFINITY, INFINITY), cell)
    return model if poly(ONE).is_finite() and model.rounding_error() <= tolerance else None


def _near_end(chart: Chart, reach: arb) -> arb:
    germ = chart.integrand.end_germ(0)
    try:
        rest = in_units_of(CONSTANT, germ.parts(), reach) if reach <= germ.reach else NAN
    except TooWide:
        return NAN
    return chart.integrand.end_value(0) + rest


def _moments_in_s(part: _Part, power: int, degree: int) -> list[arb]:
    """The integrals of the polynomial times s^(power j), for j <= degree."""
    (lo, hi, centre, radius), length = part.cell, part.poly.length()
    if not length:
        return []
    with working_precision(ctx.prec + length * (magnitude(centre) - magnitude(radius) + 2)):
        in_s = part.poly(arb_poly([-centre / radius, 1 / radius]))
        integrals, low, high = [], lo, hi
        for i in range(1, length + power * degree + 1):
            integrals.append((high - low) / i)
            low, high = low * lo, high * hi
        sums = arb_poly([in_s[i] for i in reversed(range(length))]) * arb_poly(integrals)
        return [sums[length - 1 + power * j] for j in range(degree + 1)]


def _moments_in_t(chart: Chart, parts: list[_Part], place: Place, degree: int) -> arb_poly:
    """With t = origin + slope s^power, the binomial theorem is a product of exponential generating series."""
    moments = sum((arb_poly(_moments_in_s(part, chart.power, degree)) for part in parts), arb_poly())
    frame = place.ball_frame()
    origin, slope = frame.local(ball_of(chart.end)), ball_of(chart.width) / frame.radius
    scaled, shift, factorials = [], [], [ONE]
    origin_power = slope_power = ONE
    for j in range(degree + 1):
        scaled.append(moments[j] * slope_power / factorials[j])
        shift.append(origin_power / factorials[j])
        origin_power, slope_power = origin_power * origin, slope_power * slope
        factorials.append(factorials[j] * (j + 1))
    product = arb_poly(scaled) * arb_poly(shift)
    return arb_poly([product[j] * factorials[j] for j in range(degree + 1)])


def _against_chebyshev(moments: arb_poly, degree: int) -> list[arb]:
    """Row k holds the integrals against t^j T_k, and the rows follow the recurrence of the T_k."""
    row, before, integrals = moments, moments.right_shift(1), []
    for k in range(degree + 1):
        check_time()
        integrals.append(row[0])
        row, before = (row.right_shift(1) * 2 - before).truncate(degree - k), row
    return integrals
