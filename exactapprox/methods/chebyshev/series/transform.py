"""Chebyshev coefficients of interpolants, by the fast Fourier transform."""

from collections.abc import Sequence

from flint import acb, arb, fmpq

from ....arithmetic.clock import check_time
from ....arithmetic.errors import LimitExceeded

_MOST_BITS_IN_ALL = 1 << 31


def check_size(count: int, bits: int) -> None:
    if count * bits > _MOST_BITS_IN_ALL:
        raise LimitExceeded(
            f"these coefficients need {count:,} numbers of {bits:,} bits, which is above the limit of 2^31 bits in "
            "all; ask for a lower degree or fewer digits"
        )


def quarter_circle(count: int) -> list[acb]:
    """exp(i pi j / (2 count)) for j <= count. Each is a product of few others, so that the balls stay narrow."""
    sine, cosine = arb.sin_cos_pi_fmpq(fmpq(1, 2 * count))
    points = [acb(1), acb(cosine, sine)]
    for j in range(2, count // 2 + 1):
        check_time()
        points.append(points[j // 2] * points[j - j // 2])
    mirrored = [acb(point.imag, point.real) for point in reversed(points[: (count + 1) // 2])]
    return points[: count // 2 + 1] + mirrored


def zeros_of_t(circle: Sequence[acb]) -> list[arb]:
    """Those of T_count, descending."""
    count = len(circle) - 1
    return [circle[j].real if j <= count else -circle[2 * count - j].real for j in range(1, 2 * count, 2)]


def through_zeros(values: Sequence[arb], circle: Sequence[acb], degree: int) -> list[arb]:
    """The first coefficients of the interpolant at the zeros of T_count, by Makhoul's reordering."""
    count = len(values)
    spectrum = acb.dft([*values[::2], *values[1::2][::-1]])
    sums = [z.real * turn.real + z.imag * turn.imag for z, turn in zip(spectrum[: degree + 1], circle, strict=False)]
    return [sums[0] / count, *(2 * total / count for total in sums[1:])]


def through_extrema(values: Sequence[arb]) -> list[arb]:
    """The coefficients of the interpolant at the extrema of T_n, descending: Fraser's (5.5) and (5.6)."""
    n = len(values) - 1
    spectrum = acb.dft([*values, *values[-2:0:-1]])
    return [spectrum[k].real / (2 * n if k in (0, n) else n) for k in range(n + 1)]
