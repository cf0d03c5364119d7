"""Newton's form, built one node at a time, and barycentric weights. Any kind of number will do."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from flint import arb, arb_poly, fmpq, fmpq_poly

from ...arithmetic.clock import check_time
from ...arithmetic.errors import LimitExceeded

_MOST_EXACT_WORK = 300_000_000  # the bits in one row of the table, times the square root of their length in kilobits


class Newton(NamedTuple):
    """A node that carries derivatives is listed once for each condition at it."""

    nodes: tuple[Any, ...] = ()
    coefficients: tuple[Any, ...] = ()
    row: tuple[Any, ...] = ()  # f[x_n], f[x_(n-1), x_n], ..., f[x_0, ..., x_n]

    def steps(self, node: Any, jet: Sequence[Any]) -> Iterator["Newton"]:
        """The forms that match one more each of the Taylor coefficients at a new node, in O(n) apiece."""
        form, gaps = self, [node - earlier for earlier in reversed(self.nodes)]
        for known in range(1, len(jet) + 1):
            check_time()
            row = list(jet[:known])
            for above, gap in zip(form.row[known - 1 :], gaps, strict=True):
                row.append((row[-1] - above) / gap)
            _check_size(row)
            form = Newton((*form.nodes, node), (*form.coefficients, row[-1]), tuple(row))
            yield form

    def extended(self, nodes: Sequence[Any], jets: Sequence[Sequence[Any]]) -> Iterator["Newton"]:
        form = self
        for node, jet in zip(nodes, jets, strict=True):
            start = form
            for form in start.steps(node, jet):
                yield form

    def through(self, nodes: Sequence[Any], jets: Sequence[Sequence[Any]]) -> "Newton":
        last = self
        for last in self.extended(nodes, jets):  # noqa: B007
            pass
        return last

    def powers(self) -> list[Any]:
        """The coefficients of the powers of x, by Horner's rule; in FLINT where it knows the numbers."""
        kinds = {type(value) for value in (*self.nodes, *self.coefficients)}
        pairs = list(zip(self.nodes, self.coefficients, strict=True))[::-1]
        poly: Any = arb_poly if arb in kinds else fmpq_poly if kinds == {fmpq} else None
        if poly is None:
            total: Any = []
            for node, c in pairs:
                total = [lower - node * same for lower, same in zip([c, *total], [*total, 0], strict=True)]
            return list(total)
        total = poly()
        for node, c in pairs:
            check_time()
            total = total * poly([-node, 1]) + poly([c])
        return [total[k] for k in range(len(pairs))]


def _check_size(row: list[Any]) -> None:
    bits = row[-1].height_bits() if isinstance(row[-1], fmpq) else 0
    if bits * len(row) * (bits / 1000) ** 0.5 > _MOST_EXACT_WORK:
        raise LimitExceeded("the exact interpolant has numbers too long to compute; ask for digits instead")


def newton_form(nodes: Sequence[Any], values: Sequence[Any]) -> Newton:
    return Newton().through(nodes, [[value] for value in values])


def barycentric_weights(nodes: Sequence[Any]) -> list[Any]:
    """1 / prod (x_j - x_k) over k other than j."""
    weights = []
    for j, node in enumerate(nodes):
        check_time()
        product: Any = fmpq(1)
        for other in (*nodes[:j], *nodes[j + 1 :]):
            product = product * (node - other)
        weights.append(1 / product)
    return weights
