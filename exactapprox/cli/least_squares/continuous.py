"""exactapprox least-squares, least-absolute, gram and orthogonal"""

from typing import Any

import click

from .. import options
from ..interpolation import inputs

_weight = click.option("--weight", metavar="FUNCTION", help="The weight of the inner product; 1 by default.")


def _space(given: dict[str, Any]) -> Any:
    if (given["degree"] is None) == (not given["terms"]):
        raise click.UsageError("give --degree, or a basis with --term, but not both")
    return given["terms"] or given["degree"]


def _approximation(report: Any) -> None:
    report.coefficients()
    if "error" not in report.table:
        report.line("no closed form was found for the error; --digits gives it")


@click.command("least-squares", cls=options.FormulaCommand)
@click.argument("function")
@options.interval
@options.degree
@inputs.terms
@_weight
@options.basis
@inputs.precision_and_output
def least_squares(**given: Any) -> None:
    """The polynomial with the least integral of the squared error.

    \b
    Examples:
      exactapprox least-squares "exp(x)" --interval 0 1 --degree 1 --exact
      exactapprox least-squares "|x|" --interval -1 1 --degree 8 --weight "1/sqrt(1-x^2)"
    """
    from ...methods.least_squares import least_squares, least_squares_in_basis

    job, method = inputs.Job(given), least_squares_in_basis if given["terms"] else least_squares
    with job.running("least-squares"):
        result = method(given["function"], given["interval"], _space(given), weight=given["weight"], **job.precision)
        job.finish(
            result, f"least-squares approximation {result._summary()} for {result._function.text()}", _approximation
        )


@click.command("least-absolute", cls=options.FormulaCommand)
@click.argument("function")
@options.interval
@click.option("--degree", type=int, required=True, help="The degree of the polynomial.")
@options.basis
@inputs.precision_and_output
def least_absolute(**given: Any) -> None:
    """The polynomial with the least integral of the absolute error.

    \b
    Example:
      exactapprox least-absolute "exp(x)" --interval 0 1 --degree 3 --digits 30
    """
    from ...methods.least_squares import least_absolute

    job = inputs.Job(given)
    with job.running("least-absolute"):
        result = least_absolute(given["function"], given["interval"], given["degree"], **job.precision)
        job.finish(
            result,
            f"best approximation in the 1-norm {result._summary()} for {result._function.text()}",
            _approximation,
        )


@click.command()
@options.interval
@click.option("--degree", type=int, help="Take the powers of x up to this one as the basis.")
@inputs.terms
@_weight
@inputs.together(options.digits, options.exact, options.timeout, options.table_output)
def gram(**given: Any) -> None:
    """The Gram matrix of a basis, and its true condition number.

    \b
    Example:
      exactapprox gram --interval 0 1 --degree 5 --exact
    """
    from ...methods.least_squares import gram_matrix

    job = inputs.Job(given)
    with job.running("gram"):
        result = gram_matrix(_space(given), given["interval"], weight=given["weight"], **job.precision)
        job.finish(
            result,
            f"Gram matrix, {result._summary()}",
            lambda report: report.grid("entries", [], report.table["entries"]),
        )


def _family(report: Any) -> None:
    table = report.table
    rows = [[str(k), *row] for k, row in enumerate(zip(table["alphas"], table["betas"], table["norms"], strict=False))]
    report.grid("p[k+1] = (x - alpha) p[k] - beta p[k-1]", ["k", "alpha", "beta", "norm"], rows)
    last = table["coefficients"][-1]
    report.section(f"coefficients of p[{len(rows)}]", [f"x^{k}" for k in range(len(last))], last)
    if "gauss_nodes" in table:
        report.grid(
            "Gauss rule", ["node", "weight"], list(zip(table["gauss_nodes"], table["gauss_weights"], strict=True))
        )
    else:
        report.line("no closed form was found for the Gauss rule; --digits gives it")


@click.command()
@options.interval
@click.option("--degree", type=int, required=True, help="The highest degree, and the number of Gauss nodes.")
@_weight
@inputs.precision_and_output
def orthogonal(**given: Any) -> None:
    """The orthogonal polynomials of a weight, and their Gauss nodes and weights.

    \b
    Example:
      exactapprox orthogonal --interval 0 1 --degree 5 --weight "-log(x)" --digits 30
    """
    from ...methods.least_squares import orthogonal_polynomials

    job = inputs.Job(given)
    with job.running("orthogonal"):
        result = orthogonal_polynomials(given["degree"], given["interval"], weight=given["weight"], **job.precision)
        job.finish(result, f"monic orthogonal polynomials {result._summary()}", _family)
