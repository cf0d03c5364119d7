"""Computing a table again, and naming what differs."""

from collections.abc import Iterator
from os.path import commonprefix
from typing import Any, NamedTuple

from ..arithmetic.errors import InvalidInput
from ..arithmetic.files import PathLike
from ..arithmetic.precision import LOCK
from .document import checked, load
from .fields import are_zero_bounds_true
from .kinds import KINDS, build

_LONGEST_SHOWN = 120


class Difference(NamedTuple):
    """A field, such as "coefficients[3]", with what the table has and what was computed; None where absent."""

    field: str
    stored: Any
    computed: Any

    def __str__(self) -> str:
        stored, computed = ("nothing" if value is None else _printable(value) for value in self[1:])
        at = len(commonprefix([stored, computed]))
        start = 0 if at < _LONGEST_SHOWN - 20 else at - 20
        stored, computed = ("..." * bool(start) + text[start : start + _LONGEST_SHOWN] for text in (stored, computed))
        pointer = " " * (at - start + 3 * bool(start)) + "^"
        return f"{_printable(self.field)} differs\n  stored    {stored}\n  computed  {computed}\n            {pointer}"


def _printable(value: Any) -> str:
    return value if isinstance(value, str) and value.isprintable() else ascii(value)


def verify(table: dict[str, Any] | PathLike) -> list[Difference]:
    """Solve the problem of a table, or of the file at a path, again. An empty list means that the table is right."""
    stored = checked(table, "the table") if isinstance(table, dict) else load(table)
    kind, problem = KINDS.get(stored["kind"]), stored["problem"]
    if kind is None:
        raise InvalidInput(f"this release does not know tables of the kind {stored['kind']!r:.40}; upgrade exactapprox")
    kind.check_problem(problem)
    if "<callable>" in problem.values():
        raise InvalidInput("the table was made from a Python callable, so it cannot be computed again from the file")
    with LOCK:
        result = kind.result_of(stored)
        computed = build(kind, problem, result)
        judges = {"zero_bounds": lambda _, bounds: are_zero_bounds_true(bounds, computed.get("zero_bounds", {}))}
        judges |= kind.still_true
        return [
            difference
            for name in {**computed, **stored}
            if (found := list(_differences(name, stored.get(name), computed.get(name))))
            and not (name in judges and judges[name](result, stored.get(name)))
            for difference in found
        ]


def _differences(field: str, stored: Any, computed: Any) -> Iterator[Difference]:
    if isinstance(stored, list) and isinstance(computed, list):
        for k in range(max(len(stored), len(computed))):
            yield from _differences(
                f"{field}[{k}]", *(side[k] if k < len(side) else None for side in (stored, computed))
            )
    elif isinstance(stored, dict) and isinstance(computed, dict):
        for key in {**computed, **stored}:
            yield from _differences(f"{field}.{key}", stored.get(key), computed.get(key))
    elif type(stored) is not type(computed) or stored != computed:
        yield Difference(field, stored, computed)
