"""True 2-norm condition numbers."""

from flint import arb, arb_mat

from ...arithmetic.balls import ONE
from ...arithmetic.clock import check_time
from ...arithmetic.linear import Inconclusive
from ...arithmetic.precision import NeedsPrecision


def condition_number(matrix: arb_mat, bits: int) -> arb:
    """The ratio of the largest singular value of a regular matrix to the least."""
    try:
        inverse = matrix.inv()
    except ZeroDivisionError:
        raise Inconclusive("the matrix cannot be told from a singular one") from None
    return (
        _largest_eigenvalue(matrix.transpose() * matrix, bits)
        * _largest_eigenvalue(inverse.transpose() * inverse, bits)
    ).sqrt()


def _largest_eigenvalue(matrix: arb_mat, bits: int) -> arb:
    """For a positive definite B of trace 1, the largest eigenvalue lies between the trace of B^2 and its root.

    Repeated squaring makes the two meet: quadratically if the eigenvalue is simple, and else by a bit a step.
    """
    scale, exponent = matrix.trace(), ONE
    matrix = matrix / scale
    while True:
        check_time()
        matrix = matrix * matrix
        trace = matrix.trace()
        if trace.rel_accuracy_bits() < 8 or scale.rel_accuracy_bits() < bits + 8:
            raise NeedsPrecision("rounding errors hide the condition number")
        lower, upper = scale * trace**exponent, scale * trace ** (exponent / 2)
        if (enclosure := lower.union(upper)).rel_accuracy_bits() > bits + 4:
            return arb(enclosure)
        matrix, scale, exponent = matrix / trace, upper, exponent / 2
