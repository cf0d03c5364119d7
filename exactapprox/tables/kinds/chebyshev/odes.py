"""Tables of the solutions of differential equations."""

from typing import Any

from ....methods.chebyshev.ode.api import chebyshev_from_ode, tau_method
from ....methods.chebyshev.ode.result import OdeSeries, OdeSolution, TauSolution
from ...fields import Groups, Kind, Problem, number_fields
from .shared import SETTING, solver, stated, sum_groups

_FIELDS = SETTING | {"equation": str, "conditions": list, "degree": int}
_PREFIXES = ("", "imaginary_")


def _results(result: OdeSolution, problem: Problem, others: Groups) -> dict[str, Any]:
    parts = zip(_PREFIXES, result._parts.values(), strict=False)
    groups = {prefix + name: group for prefix, part in parts for name, group in sum_groups(part, problem).items()}
    return {"degree": result.degree, **number_fields(groups | others)}


def _tau_results(result: TauSolution, problem: Problem) -> dict[str, Any]:
    prefixes = _PREFIXES[: len(result._parts)]
    taus: Groups = {f"{prefix}taus": [parts[i] for parts in result._taus.values()] for i, prefix in enumerate(prefixes)}
    return _results(result, problem, taus) | {"tau_indices": list(result._taus)}


ODE_SERIES = Kind(
    "chebyshev_from_ode",
    OdeSeries,
    lambda result: stated(result._problem, result.real),
    lambda result, problem: _results(result, problem, {}),
    solver(chebyshev_from_ode, "equation"),
    {name: form for name, form in _FIELDS.items() if name != "exact"} | {"tolerance": str},
    ("equation", "interval"),
)
TAU = Kind(
    "tau_method",
    TauSolution,
    lambda result: stated(result._problem, result.real),
    _tau_results,
    solver(tau_method, "equation"),
    _FIELDS,
    ("equation", "interval", "degree"),
)
