"""What the kinds of table share: how a kind is described, and how stored numbers are read and compared."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from flint import arb, fmpz

from ..arithmetic.balls import INFINITY, NAN
from ..arithmetic.errors import InvalidInput
from ..arithmetic.exact import Number
from ..arithmetic.precision import working_precision
from ..arithmetic.rounding import Rounded
from ..forms.polynomial import Polynomial

Problem = dict[str, Any]
_DECIMAL = re.compile(r"(-?[0-9]+)(?:\.([0-9]+))?(?:e(-?[0-9]{1,30}))?")


@dataclass(frozen=True)
class Kind:
    name: str
    result_type: type
    problem_of: Callable[[Any], Problem]
    results_of: Callable[[Any, Problem], dict[str, Any]]
    solve: Callable[[Problem], Any]
    problem_fields: Mapping[str, type]
    required: tuple[str, ...]
    # For the fields that have more than one true value: whether a stored one holds for the result.
    still_true: Mapping[str, Callable[[Any, Any], bool]] = field(default_factory=dict)
    # For the outcome of a search: the result that a stored table describes, proved again; None if it describes none.
    restore: Callable[[Problem, Mapping[str, Any]], Any] = lambda problem, stored: None

    def result_of(self, table: Mapping[str, Any]) -> Any:
        restored = self.restore(table["problem"], table)
        return self.solve(table["problem"]) if restored is None else restored

    def check_problem(self, problem: Problem) -> None:
        for name in self.required:
            if name not in problem:
                raise InvalidInput(f"the table is damaged: its problem has no {name!r}")
        for name, value in problem.items():
            if name not in self.problem_fields:
                raise InvalidInput(f"the table's problem has a field {name!r:.40} that this release does not know")
            if type(value) is not self.problem_fields[name]:
                raise InvalidInput(f"the table is damaged: the {name!r} of its problem is of the wrong type")


Groups = dict[str, Number | Sequence[Number]]


def texts(numbers: Sequence[Number]) -> list[str]:
    return [str(number) for number in numbers]


def precision_fields(digits: int | None) -> Problem:
    return {"digits": digits} if digits else {"exact": True}


def coefficient_groups(polynomial: Polynomial, basis: str) -> Groups:
    """The coefficients of the powers of x, and those in the basis if it is another."""
    others: Groups = {} if basis == "monomial" else {f"{basis}_coefficients": polynomial._numbers(basis)}
    return {"coefficients": polynomial._numbers(), **others}


def number_fields(groups: Groups) -> dict[str, Any]:
    """The numbers as strings and, by its place, the bound on each that is 0 only because it cannot be told from 0."""
    fields: dict[str, Any] = {}
    places: dict[str, Number] = {}
    for name, group in groups.items():
        if isinstance(group, Sequence):
            fields[name] = texts(group)
            places |= {f"{name}[{k}]": number for k, number in enumerate(group)}
        else:
            fields[name], places[name] = str(group), group
    return fields | {"zero_bounds": {place: str(number.bound) for place, number in places.items() if number.bound}}


def stored_ball(text: Any, bits: int = 0) -> arb:
    """The number that a table's string stands for; NaN, which passes no comparison, if it is none."""
    match = _DECIMAL.fullmatch(text) if isinstance(text, str) else None
    if match is None:
        return INFINITY if text == "inf" else NAN
    whole, fraction, exponent = match.groups("")
    figures = fmpz(whole.lstrip("-") + fraction) * (-1 if whole[0] == "-" else 1)
    with working_precision(bits + 4 * len(text) + 128):
        return Rounded(figures, int(exponent or 0) - len(fraction)).ball()


def are_zero_bounds_true(stored: Any, ours: Mapping[str, str]) -> bool:
    if not isinstance(stored, dict) or stored.keys() != ours.keys():
        return False
    return all(stored[place] == text or stored_ball(stored[place]) > stored_ball(text) for place, text in ours.items())
