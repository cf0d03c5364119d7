"""Tables of fits to data."""

from typing import Any

from ....arithmetic.errors import ExactApproxError
from ....methods.least_squares.fits import BasisFit, Fit, fit, fit_in_basis
from ...fields import Problem
from ..stated import DATA, of_data, stated_kind, with_rows
from .continuous import coefficients_of


def _results_of(result: Any, problem: Problem) -> dict[str, Any]:
    groups = coefficients_of(result, problem) | {"error": result._error()}
    if result._has_statistics:
        groups |= {"residual_sd": result._deviations[0], "standard_errors": result._deviations[1:]}
    if found := result._r_squared():
        groups["r_squared"] = found[0]
    return with_rows(groups) | ({"rows": result.rows} if result._norm == "max" else {})


def _are_reference_rows(result: Fit, stored: Any) -> bool:
    """Where more rows reach the error than are needed, any choice is right on which the exchange stops at once."""
    try:
        again = Fit(result._data, result.degree, result._norm, stored, result.digits, not result.digits)
    except ExactApproxError:
        return False
    return stored is not None and result._norm == "max" and again.rows == stored


KINDS = [
    stated_kind(
        "fit",
        Fit,
        DATA | {"weights": list, "degree": int, "norm": str, "basis": str},
        of_data(fit),
        _results_of,
        ["x", "degree"],
        {"rows": _are_reference_rows},
    ),
    stated_kind(
        "basis_fit",
        BasisFit,
        DATA | {"weights": list, "terms": list},
        of_data(fit_in_basis),
        _results_of,
        ["x", "terms"],
    ),
]
