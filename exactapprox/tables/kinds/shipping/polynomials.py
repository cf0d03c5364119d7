"""Tables of machine coefficients, and of a piecewise minimax."""

import re
from collections.abc import Mapping
from typing import Any

from flint import fmpq

from ....functions.givens import text_of
from ....functions.language.printer import to_text
from ....methods.machine import MachineMinimax, machine_minimax
from ....methods.machine.api import with_coefficients
from ....methods.machine.result import in_decimal
from ....methods.piecewise import PiecewiseMinimax, piecewise_minimax
from ...fields import Groups, Kind, Problem, coefficient_groups, number_fields, precision_fields, stored_ball
from ..minimax import MINIMAX
from .rational import measure_fields

_HEX = re.compile(r"(-?0x[01])(?:\.([0-9a-f]+))?p([+-][0-9]{1,6})")


def _options(problem: Problem) -> Problem:
    return {name: value for name, value in problem.items() if name not in ("function", "basis", "formats")}


def _machine_problem(result: MachineMinimax) -> Problem:
    return MINIMAX.problem_of(result.ideal) | {"format" if isinstance(result.format, str) else "formats": result.format}


def _machine_results(result: MachineMinimax, problem: Problem) -> dict[str, Any]:
    errors: Groups = {"error": result._error, "ideal_error": result.ideal._findings.error}
    return {
        "degree": result.degree,
        "hex_coefficients": result.hex_coefficients(),
        **number_fields(coefficient_groups(result, problem.get("basis", "monomial")) | errors),
        "rounded_error": str(result._rounded_error or "inf"),
        "error_bound": str(result._error_bound),
    }


def _machine_options(problem: Problem) -> Problem:
    return _options(problem) | ({"format": problem["formats"]} if "formats" in problem else {})


def _restore_machine(problem: Problem, stored: Mapping[str, Any]) -> MachineMinimax | None:
    """Another release's search may have found other coefficients. They stand if both their spellings agree."""
    texts = stored.get("hex_coefficients")
    matches = [_HEX.fullmatch(str(text)) for text in texts] if isinstance(texts, list) else []
    parts = [match.groups("") for match in matches if match]
    coefficients = [int(whole + rest, 16) * fmpq(2) ** (int(power) - 4 * len(rest)) for whole, rest, power in parts]
    if [str(in_decimal(c)) for c in coefficients] != stored.get("coefficients"):
        return None
    return with_coefficients(coefficients, problem["function"], **_machine_options(problem))


def _piecewise_problem(result: PiecewiseMinimax) -> Problem:
    statement = result._problem
    problem = {"function": statement.function.text(statement.named.name), "interval": statement.interval.texts()}
    limits = {"degree": result.degree, "tolerance": to_text(result._tolerance)}
    return {**problem, **limits, **measure_fields(statement), **precision_fields(result.digits)}


def _piecewise_results(result: PiecewiseMinimax, _: Problem) -> dict[str, Any]:
    rows: Groups = {f"coefficients[{k}]": result._numbers(k) for k in range(len(result._errors))}
    fields = number_fields(rows | {"errors": result._errors, "error": result._error})
    coefficients = [fields.pop(name) for name in rows]
    return {"breakpoints": [text_of(point) for point in result._breaks], "coefficients": coefficients, **fields}


MACHINE_MINIMAX = Kind(
    "machine_minimax",
    MachineMinimax,
    _machine_problem,
    _machine_results,
    lambda problem: machine_minimax(problem["function"], **_machine_options(problem)),
    {name: kind for name, kind in MINIMAX.problem_fields.items() if name != "exact"} | {"format": str, "formats": list},
    ("function", "interval"),
    {"error_bound": lambda result, stored: result._is_error_bound(stored_ball(stored))},
    _restore_machine,
)
PIECEWISE_MINIMAX = Kind(
    "piecewise_minimax",
    PiecewiseMinimax,
    _piecewise_problem,
    _piecewise_results,
    lambda problem: piecewise_minimax(problem["function"], **_options(problem)),
    {
        "function": str,
        "interval": list,
        "degree": int,
        "tolerance": str,
        "weight": str,
        "relative": bool,
        "digits": int,
    },
    ("function", "interval", "degree", "tolerance"),
)
