"""Operations on the coefficients of a sum of T_k(t), over any kind of number. The first term is not halved."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz_poly

from ...arithmetic.balls import ONE, ZERO, size, within
from ...arithmetic.clock import check_time
from ...arithmetic.linear import vanishes
from ...arithmetic.precision import working_precision
from ...forms.bases import clenshaw, from_powers, shifted, times_variable

NOUGHT, HALF = fmpq(0), fmpq(1, 2)
_LONGEST_FOR_HORNER = 32


class Frame(NamedTuple):
    """x = middle + radius t."""

    middle: Any
    radius: Any

    def local(self, x: Any) -> Any:
        return (x - self.middle) / self.radius


def _polynomial_type(*groups: Sequence[Any]) -> Any:
    """FLINT's polynomials over these numbers, if it has any."""
    kinds = {type(number) for group in groups for number in group}
    return fmpq_poly if kinds <= {fmpq} else arb_poly if kinds <= {fmpq, arb} else None


def _slice(poly: Any, start: int, stop: int) -> list[Any]:
    return [poly[k] for k in range(start, stop)]


def _folded(symmetric: list[Any]) -> list[Any]:
    """From the coefficients of z^0, z^1, ... in a sum of T_k = (z^k + z^-k) / 2."""
    return [symmetric[0], *(2 * c for c in symmetric[1:])]


def _unfolded(terms: Sequence[Any]) -> list[Any]:
    halves = [c * HALF for c in terms[1:]]
    return [*reversed(halves), terms[0], *halves]


def evaluated(terms: Sequence[Any], t: Any) -> Any:
    """Clenshaw's sum. Radii would swell in it, so for balls it runs on the midpoints, and the radii are bounded by
    |T_k| <= rho^k and |T_k'| <= k^2 rho^k, where rho + 1/rho = 2 max(|t|, 1)."""
    if not any(isinstance(number, arb) for number in (t, *terms)):
        return clenshaw(terms, t)
    balls, t = [arb(c) for c in terms], arb(t)
    if t.is_zero():
        return sum(balls[::4], ZERO) - sum(balls[2::4], ZERO)
    reach = max(size(t), ONE)
    rho = reach + size(reach * reach - 1).sqrt()
    slack = arb_poly([c.rad() + t.rad() * size(c) * (k * k) for k, c in enumerate(balls)])(size(rho))
    with working_precision(ctx.prec + 2 * len(terms)):
        return clenshaw([c.mid() for c in balls], t.mid()) + within(slack)


def added(left: Sequence[Any], right: Sequence[Any]) -> list[Any]:
    return [a + b for a, b in zip_longest(left, right, fillvalue=NOUGHT)]


def product(left: Sequence[Any], right: Sequence[Any]) -> list[Any]:
    """By 2 T_m T_n = T_(m+n) + T_|m-n|."""
    degree = len(left) + len(right) - 2
    if kind := _polynomial_type(left, right):
        return _folded(_slice(kind(_unfolded(left)) * kind(_unfolded(right)), degree, 2 * degree + 1))
    result: list[Any] = [NOUGHT] * (degree + 1)
    for m, a in enumerate(left):
        for n, b in enumerate(right):
            half = a * b * HALF
            result[m + n] += half
            result[abs(m - n)] += half
    return result


def derivative(terms: Sequence[Any], frame: Frame) -> list[Any]:
    """Fraser's (4.9), run backwards."""
    result: list[Any] = [NOUGHT] * (len(terms) + 1)
    for k in range(len(terms) - 1, 0, -1):
        result[k - 1] = result[k + 1] + 2 * k * terms[k] / frame.radius
    return [result[0] * HALF, *result[1:-2]]


def integral(terms: Sequence[Any], frame: Frame, start: Any) -> list[Any]:
    """Fraser's (2.12), with the constant that gives 0 at t = start."""
    primed = [2 * terms[0], *terms[1:], NOUGHT, NOUGHT]
    rest = [(primed[k - 1] - primed[k + 1]) * frame.radius / (2 * k) for k in range(1, len(terms) + 1)]
    return [-evaluated([NOUGHT, *rest], start), *rest]


def times_x(terms: Sequence[Any], frame: Frame) -> list[Any]:
    return added([c * frame.radius for c in times_variable(terms, "chebyshev")], [c * frame.middle for c in terms])


def quotient_by_x(terms: Sequence[Any], frame: Frame) -> list[Any]:
    """(p(x) - p(0)) / x. Clenshaw's intermediate sums at a point are the quotient by the linear factor there."""
    twice_origin = -2 * frame.middle / frame.radius
    sums: list[Any] = [NOUGHT] * (len(terms) + 1)
    for k in range(len(terms) - 1, 0, -1):
        sums[k - 1] = terms[k] + twice_origin * sums[k] - sums[k + 1]
    return [c / frame.radius for c in _folded(sums[: max(len(terms) - 1, 1)])]


def from_monomials(powers: Sequence[Any], frame: Frame) -> list[Any]:
    kind = _polynomial_type(powers, frame)
    if kind is None:
        return from_powers(shifted(powers, *frame), "chebyshev")
    total = _on_circle(powers, kind([frame.radius * HALF, frame.middle, frame.radius * HALF]))
    return _folded(_slice(total, len(powers) - 1, 2 * len(powers) - 1))


def _on_circle(powers: Sequence[Any], step: Any) -> Any:
    """z^n p as a polynomial in z, where t = (z + 1/z) / 2 and `step` is z x. Long exact lists go by halves."""
    kind, half = type(step), len(powers) // 2
    if kind is fmpq_poly and len(powers) > _LONGEST_FOR_HORNER:
        low, high = _on_circle(powers[:half], step), _on_circle(powers[half:], step)
        return low.left_shift(len(powers) - half) + (high * step**half if high else high)
    total = kind([])
    for done, c in enumerate(reversed(powers)):
        check_time()
        total = total * step + kind([c]).left_shift(done)
    return total


def to_monomials(terms: Sequence[Any], frame: Frame) -> list[Any]:
    kind, line = _polynomial_type(terms, frame), [-frame.middle / frame.radius, 1 / frame.radius]
    used = [(k, c) for k, c in enumerate(terms) if not (isinstance(c, fmpq | arb) and vanishes(c))]
    if kind is None:
        powers: list[Any] = [NOUGHT] * len(terms)
        for k, c in used:
            powers = added(powers, [c * fmpq(weight) for weight in fmpz_poly.chebyshev_t(k).coeffs()])
        return shifted(powers, *line)
    total = kind([])
    for k, c in used:
        check_time()
        total += kind(fmpz_poly.chebyshev_t(k)) * c
    return _slice(total(kind(line)), 0, len(terms))


def clenshaw_even(terms: Sequence[Any], t: Any) -> Any:
    """The sum of c_k T_2k(t)."""
    return evaluated(terms, 2 * t * t - 1)


def clenshaw_odd(terms: Sequence[Any], t: Any) -> Any:
    """The sum of c_k T_(2k+1)(t)."""
    later = latest = NOUGHT
    twice = 4 * t * t - 2
    for c in reversed(terms):
        later, latest = c + twice * later - latest, later
    return t * (later - latest)
