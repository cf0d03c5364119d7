"""Monic orthogonal polynomials from moments, by Chebyshev's algorithm, and the projection onto them.

The moments may be integrals or sums over data, and of any kind of number.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import arb, fmpq

from ...arithmetic.clock import check_time
from ...arithmetic.errors import InvalidInput
from ...arithmetic.linear import dot, sign
from ...forms.bases import shifted

_ZERO = fmpq(0)


class Family(NamedTuple):
    """p_(k+1) = (u - alphas[k]) p_k - betas[k] p_(k-1), with betas[0] the total weight."""

    polys: list[list[Any]]  # the coefficients of the powers of u
    alphas: list[Any]
    betas: list[Any]
    norms: list[Any]  # squared


def orthogonal_family(moments: Sequence[Any]) -> Family:
    """p_0 to p_n, from the moments 0 to 2 n."""
    family = Family([[fmpq(1)]], [], [], [])
    row, before, ratio = list(moments), [_ZERO] * (len(moments) + 2), _ZERO  # row[j] is <p_k, u^(k+j)>
    while True:
        check_time()
        if not (sign(row[0], "rounding errors hide the weight") > 0 if isinstance(row[0], arb) else row[0]):
            raise InvalidInput("the weight must be positive on a part of the interval, and negative nowhere")
        beta = row[0] / family.norms[-1] if family.norms else row[0]
        family.norms.append(row[0])
        family.betas.append(beta)
        if len(row) < 3:
            return family
        alpha, ratio = row[1] / row[0] - ratio, row[1] / row[0]
        family.alphas.append(alpha)
        last, earlier = family.polys[-1], family.polys[-2] if len(family.polys) > 1 else []
        triples = zip([_ZERO, *last], [*last, _ZERO], [*earlier, _ZERO, _ZERO], strict=True)
        family.polys.append([up - alpha * same - beta * down for up, same, down in triples])
        row, before = [row[j + 2] - alpha * row[j + 1] - beta * before[j + 2] for j in range(len(row) - 2)], row


class Projection(NamedTuple):
    powers: list[Any]  # of u
    captured: Any  # the squared norm of the projection


def project(family: Family, moments: Sequence[Any]) -> Projection:
    powers, captured = [_ZERO] * len(moments), _ZERO
    for poly, norm in zip(family.polys, family.norms, strict=True):
        check_time()
        product = dot(poly, moments[: len(poly)])
        coefficient = product / norm
        captured = captured + coefficient * product
        powers[: len(poly)] = [total + coefficient * c for total, c in zip(powers, poly, strict=False)]
    return Projection(powers, captured)


def in_x(powers: Sequence[Any], middle: Any, radius: Any) -> list[Any]:
    """From the powers of u = (x - middle) / radius to those of x."""
    return shifted(powers, -middle / radius, 1 / radius)
