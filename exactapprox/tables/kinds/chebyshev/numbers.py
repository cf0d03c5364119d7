"""Tables of plain numbers: the values of a Chebyshev sum, and the matrices of rearrangement."""

from ....methods.chebyshev.polynomials import SumValues, stated
from ....methods.chebyshev.power.api import RearrangementMatrix
from ...fields import Kind, Problem, number_fields, precision_fields


def _problem_of_values(result: SumValues) -> Problem:
    problem = {"coefficients": stated(result.terms), "points": stated(result.points), "form": result.form}
    return problem | precision_fields(result.digits)


VALUES = Kind(
    "clenshaw",
    SumValues,
    _problem_of_values,
    lambda result, _: number_fields({"values": result.numbers}),
    lambda problem: SumValues(**problem),
    {"coefficients": list, "points": list, "form": str, "digits": int, "exact": bool},
    ("coefficients", "points", "form"),
)
MATRIX = Kind(
    "rearrangement_matrix",
    RearrangementMatrix,
    lambda result: {"size": result.size, "shifted": result.shifted},
    lambda result, _: {"rows": [list(map(str, row)) for row in result.rows], "zero_bounds": {}},
    lambda problem: RearrangementMatrix(**problem),
    {"size": int, "shifted": bool},
    ("size",),
)
