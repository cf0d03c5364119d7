"""The JSON Schema of a table, generated from the registered kinds."""

from typing import Any

from .document import FORMAT_VERSION
from .fields import Kind
from .kinds import KINDS

_TYPES = {str: "string", int: "integer", bool: "boolean", list: "array", dict: "object"}
_FIELD = {"$ref": "#/$defs/field"}
_NUMBER = {"$ref": "#/$defs/number"}
_NUMBERS = {"type": "array", "items": _NUMBER}
_DEFINITIONS = {
    "number": {
        "description": "A decimal, a hex float, inf, nan, or an exact expression such as 3*sqrt(2) - 13/4.",
        "type": "string",
        "minLength": 1,
    },
    "field": {
        "description": "Counts are integers. A real number is never a JSON number, which readers round.",
        "type": ["string", "integer", "boolean", "null", "array", "object"],
        "items": _FIELD,
        "additionalProperties": _FIELD,
    },
}
_COMMON = {
    "format_version": {"const": FORMAT_VERSION},
    "problem": {"description": "Enough to compute the table again.", "type": "object", **_FIELD},
    "status": {"enum": ["exact", "proved", "estimated"]},
    "reason": {"description": "Why the status is only estimated.", "type": "string"},
    "coefficients": {"description": "Ascending; a list for each piece or polynomial, if there are several.", **_FIELD},
    "zero_bounds": {
        "description": "By its place, a bound on each number that is 0 only because it cannot be told from 0.",
        "type": "object",
        "additionalProperties": _NUMBER,
    },
}
_RESULTS: dict[str, dict[str, Any]] = {
    "minimax": {"coefficients": _NUMBERS, "error": _NUMBER, "error_bound": _NUMBER, "points": _NUMBERS},
    "supnorm": {"value": _NUMBER, "lower": _NUMBER, "upper": _NUMBER},
    "values": {"values": _NUMBERS},
    "check": {"max_ulp": _NUMBER, "worst_input": _NUMBER, "count": {"type": "integer"}},
}


def schema() -> dict[str, Any]:
    """The JSON Schema (draft 2020-12) that every table satisfies.

    >>> import exactapprox as ea
    >>> ea.tables.schema()["required"]
    ['format_version', 'kind', 'problem', 'status']
    """
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "exactapprox table",
        "type": "object",
        "required": ["format_version", "kind", "problem", "status"],
        "properties": {"kind": {"enum": sorted(KINDS)}, **_COMMON},
        "additionalProperties": _FIELD,
        "allOf": [_of_kind(KINDS[name]) for name in sorted(KINDS)],
        "$defs": _DEFINITIONS,
    }


def _of_kind(kind: Kind) -> dict[str, Any]:
    fields = {name: {"type": _TYPES[form]} for name, form in kind.problem_fields.items()}
    problem = {"required": list(kind.required), "properties": fields, "additionalProperties": False}
    results = _RESULTS.get(kind.name, {})
    return {
        "if": {"properties": {"kind": {"const": kind.name}}},
        "then": {"required": list(results), "properties": {"problem": problem, **results}},
    }
