"""The denominator and the level on a reference, as an eigenvector and its eigenvalue.

P = (value - h step) Q on m + n + 2 points has a solution P exactly when Q is an eigenvector of a symmetric
definite pencil of Hankel matrices. At most one eigenvector keeps its sign on the points.
"""

from collections.abc import Iterator

from flint import acb_mat, arb, arb_mat, arb_poly, ctx

from ...arithmetic.balls import INFINITY, ONE, ZERO, largest, magnitude, power_of_two, sign_of
from ...arithmetic.clock import check_time
from ...arithmetic.precision import NeedsPrecision, working_precision
from ..minimax.space import Space

_MOST_RAYLEIGH_STEPS = 10
_FIRST_EIGEN_BITS = 128
_TOO_CLOSE = "the points of the reference are too close together"


class Pencil:
    def __init__(self, nodes: list[arb], values: list[arb], steps: list[arb], n: int) -> None:
        multipliers = Space(range(len(nodes) - 1)).multipliers(nodes)
        if not all(map(sign_of, multipliers)):
            raise NeedsPrecision(_TOO_CLOSE)
        rows = [[ONE] * len(nodes)]
        for _ in range(2 * n):
            rows.append([power * node for power, node in zip(rows[-1], nodes, strict=True)])
        sign = sign_of(multipliers[0] * steps[0])
        weights = [[sign * c * v.mid(), sign * c * s.mid()] for c, v, s in zip(multipliers, values, steps, strict=True)]
        moments = (arb_mat(rows) * arb_mat(weights)).mid().transpose().tolist()
        self._left, self._right = (arb_mat([row[j : j + n + 1] for j in range(n + 1)]) for row in moments)
        self._nodes, self._powers, self._weights, self._size = nodes, rows[: n + 1], [w for _, w in weights], n + 1

    def one_signed(self, before: arb_poly | None, aim: int) -> tuple[arb_poly, arb] | None:
        """Q, positive on the points, and h. `before` is the Q of a nearby reference."""
        start = arb_mat([[ONE if before is None else before[k]] for k in range(self._size)])
        if before is None:  # the level of a smooth function is the smallest eigenvalue
            start = self._inverse_step(self._inverse_step(start, ZERO), ZERO)
        return self._polished(start, aim) or next(
            filter(None, (self._polished(v, aim) for v in self._suspects())), None
        )

    def _inverse_step(self, vector: arb_mat, shift: arb) -> arb_mat:
        check_time()
        found = (self._left - self._right * shift).solve(self._right * vector, nonstop=True, algorithm="approx")
        top = largest(found.entries())
        return (found * power_of_two(-magnitude(top))).mid() if top.is_finite() and top > 0 else vector

    def _quotient(self, vector: arb_mat) -> arb:
        row = vector.transpose()
        top, bottom = ((row * side * vector)[0, 0].mid() for side in (self._left, self._right))
        return (top / bottom).mid()

    def _polished(self, vector: arb_mat, aim: int) -> tuple[arb_poly, arb] | None:
        """Rayleigh quotient iteration, which converges cubically."""
        h, change = self._quotient(vector), INFINITY
        for _ in range(_MOST_RAYLEIGH_STEPS):
            vector = self._inverse_step(vector, h)
            last, h = h, self._quotient(vector)
            earlier, change = change, abs((h - last) / h).mid()
            is_noise = earlier < power_of_two(-aim) and not change < earlier * earlier
            if is_noise or change < power_of_two(-max(aim + 8, ctx.prec // 4)):
                break
        q = arb_poly(vector.entries())
        signs = {sign_of(value) for value in q.evaluate(self._nodes, "iter")}
        return (q, h) if signs == {1} else (-q, h) if signs == {-1} else None

    def _suspects(self) -> Iterator[arb_mat]:
        """The eigenvectors that show no change of sign. In an orthonormal basis they need few bits."""
        basis = self._orthonormal_basis()
        roots = [weight.sqrt() for weight in self._weights]
        on_points = (
            basis.mid() * arb_mat([[c * r for c, r in zip(row, roots, strict=True)] for row in self._powers]).mid()
        )
        if not abs(sum((c * c for c in on_points.mid().entries()), ZERO) - self._size) < power_of_two(-48):
            raise NeedsPrecision(_TOO_CLOSE)
        symmetric, bits = (basis * self._left * basis.transpose()).mid(), _FIRST_EIGEN_BITS
        while True:
            values, vectors = _eigenpairs(symmetric, bits)
            spread = magnitude(largest(values)) - min(map(magnitude, values))
            if spread < bits - 64 or bits >= ctx.prec:
                break
            bits = min(ctx.prec, max(2 * bits, spread + 96))
        for vector in vectors:
            signs = {sign_of(c.mid()) for c in (vector * on_points).entries() if abs(c.mid()) > power_of_two(-32)}
            if len(signs) == 1:
                yield (vector * basis).transpose().mid()
        if spread > ctx.prec - 64:
            raise NeedsPrecision("the error is too small to be seen")

    def _orthonormal_basis(self) -> arb_mat:
        """The inverse of the Cholesky factor of the definite matrix."""
        lower: list[list[arb]] = []
        for i, row in enumerate(self._right.tolist()):
            check_time()
            new: list[arb] = []
            for j in range(i):
                new.append(
                    ((row[j] - sum((a * b for a, b in zip(new, lower[j], strict=False)), ZERO)) / lower[j][j]).mid()
                )
            square = (row[i] - sum((a * a for a in new), ZERO)).mid()
            if not square > 0:
                raise NeedsPrecision(_TOO_CLOSE)
            lower.append([*new, square.sqrt().mid()] + [ZERO] * (self._size - i - 1))
        identity = arb_mat(self._size, self._size, 1)
        return arb_mat(lower).solve(identity, nonstop=True, algorithm="approx").mid()


def _eigenpairs(symmetric: arb_mat, bits: int) -> tuple[list[arb], list[arb_mat]]:
    """The vectors are rows, with 1 for their largest entry."""
    with working_precision(bits):
        unit = power_of_two(-magnitude(largest(symmetric.entries())))
        values, vectors = acb_mat((symmetric * unit).mid()).eig(right=True, algorithm="approx", nonstop=True)
        rows = []
        for column in vectors.transpose().tolist():
            pivot = max(column, key=lambda entry: abs(entry).mid())
            rows.append(arb_mat([[(entry / pivot).real.mid() for entry in column]]))
        return [value.real.mid() for value in values], rows
