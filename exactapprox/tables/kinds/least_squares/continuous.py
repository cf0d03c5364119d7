"""Tables of approximations on an interval, of Gram matrices and of orthogonal polynomials."""

from contextlib import suppress
from typing import Any

from ....arithmetic.errors import NoClosedForm
from ....forms.combination import Combination
from ....methods.least_squares.continuous import BasisLeastSquares, LeastSquares, least_squares, least_squares_in_basis
from ....methods.least_squares.gram import GramMatrix, gram_matrix
from ....methods.least_squares.one_norm import LeastAbsolute, least_absolute
from ....methods.least_squares.orthogonal import OrthogonalPolynomials, orthogonal_polynomials
from ...fields import Problem, coefficient_groups
from ..stated import stated_kind, with_rows

_PRODUCT = {"interval": list, "weight": str}
_OF_FUNCTION = {"function": str, "interval": list, "degree": int, "basis": str}


def coefficients_of(result: Any, problem: Problem) -> dict[str, Any]:
    if isinstance(result, Combination):
        return {"coefficients": result._numbers()}
    return coefficient_groups(result, problem.get("basis", "monomial"))


def _approximation(result: Any, problem: Problem) -> dict[str, Any]:
    groups = coefficients_of(result, problem)
    with suppress(NoClosedForm):  # exact coefficients are worth having without it
        groups["error"] = result._error
    return with_rows(groups)


def _orthogonal(result: OrthogonalPolynomials, _: Problem) -> dict[str, Any]:
    groups = {"alphas": result._alphas(), "betas": result._betas(), "norms": result._norms()}
    with suppress(NoClosedForm):
        groups |= {"gauss_nodes": result._gauss[: result.degree], "gauss_weights": result._gauss[result.degree :]}
    return with_rows(groups, coefficients=[result.polynomial(k)._numbers() for k in range(result.degree + 1)])


KINDS = [
    stated_kind(
        "least_squares",
        LeastSquares,
        _OF_FUNCTION | _PRODUCT,
        lambda function, **rest: least_squares(function, **rest),
        _approximation,
        ["function", "interval", "degree"],
    ),
    stated_kind(
        "basis_least_squares",
        BasisLeastSquares,
        _PRODUCT | {"function": str, "terms": list},
        lambda function, terms, **rest: least_squares_in_basis(function, basis=terms, **rest),
        _approximation,
        ["function", "interval", "terms"],
    ),
    stated_kind(
        "least_absolute",
        LeastAbsolute,
        _OF_FUNCTION,
        lambda function, **rest: least_absolute(function, **rest),
        _approximation,
        ["function", "interval", "degree"],
    ),
    stated_kind(
        "gram_matrix",
        GramMatrix,
        _PRODUCT | {"degree": int, "terms": list},
        lambda degree=None, terms=None, **rest: gram_matrix(terms or degree, **rest),
        lambda result, _: with_rows({"condition_number": result._condition_number}, entries=result._rows()),
        ["interval"],
    ),
    stated_kind(
        "orthogonal_polynomials",
        OrthogonalPolynomials,
        _PRODUCT | {"degree": int},
        orthogonal_polynomials,
        _orthogonal,
        ["degree"],
    ),
]
