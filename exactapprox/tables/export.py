"""A table as CSV, or as a C header."""

import csv
import io
import re
from collections.abc import Iterator
from typing import Any

from ..arithmetic.engine import engine
from ..arithmetic.errors import InvalidInput
from ..arithmetic.files import PathLike
from ..arithmetic.formats import FORMATS, Format, read_format
from .document import Table, read_table

_PLAIN_NUMBER = re.compile(r"-?([0-9][0-9./]*(e-?[0-9]+)?|0x[0-9a-f.]+p[+-][0-9]+|inf)")
_NOT_RESULTS = ("format_version", "kind", "problem", "status", "reason", "zero_bounds")
_C_TYPES = [
    (FORMATS["binary32"], "float", "f"),
    (FORMATS["binary64"], "double", ""),
    (FORMATS["x87"], "long double", "L"),
    (FORMATS["binary128"], "_Float128", "f128"),
]
_C_SPECIALS = {"inf": "INFINITY", "-inf": "-INFINITY", "nan": "NAN"}


def to_csv(table: dict[str, Any] | PathLike) -> str:
    """A row for each input of a table of values; for any other table, a row for each field.

    >>> import exactapprox as ea
    >>> print(ea.tables.to_csv(ea.tables.from_values("sqrt(x)", [2, 9], digits=5)), end="")
    input,value
    2,1.4142
    9,3.0000
    """
    stored, text = read_table(table), io.StringIO()
    if stored["kind"] == "values":
        columns = value_columns(stored)
        rows = [[name.removesuffix("s") for name in columns], *zip(*columns.values(), strict=True)]
    else:
        rows = [("field", "value"), *(row for name, value in stored.items() for row in _flattened(name, value))]
    csv.writer(text, lineterminator="\n").writerows([[_cell(item) for item in row] for row in rows])
    return text.getvalue()


def value_columns(table: Table) -> dict[str, list[str]]:
    """The inputs and the values of a table of values."""
    columns = {"inputs": table["problem"].get("inputs"), "values": table.get("values")}
    columns |= {name: table[name] for name in ("down", "up") if name in table}
    for name, column in columns.items():
        if not isinstance(column, list) or not all(isinstance(item, str) for item in column):
            raise InvalidInput(f"the table is damaged: its {name!r} is not a list of numbers as text")
        if len(column) != len(columns["inputs"]):
            raise InvalidInput(f"the table is damaged: its {name!r} has not one number for each input")
    return columns


def _flattened(place: str, value: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(value, list):
        yield from (row for k, item in enumerate(value) for row in _flattened(f"{place}[{k}]", item))
    elif isinstance(value, dict):
        yield from (row for key, item in value.items() for row in _flattened(f"{place}.{key}", item))
    else:
        yield place, value


def _cell(value: Any) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    text = "".join(c if c.isprintable() else " " for c in str(value))
    return "'" + text if text.lstrip()[:1] in ("=", "+", "-", "@") and not _PLAIN_NUMBER.fullmatch(text) else text


def to_c_header(
    table: dict[str, Any] | PathLike, *, name: str = "table", format: Any = None, timeout: float | None = None
) -> str:
    """Each list or number of the table as a constant NAME_FIELD, rounded to nearest from the table's digits.

    A bound is rounded outwards. The format is the table's own if it has one, and otherwise binary64.

    >>> import exactapprox as ea
    >>> table = ea.tables.from_values("sqrt(x)", [2], format="binary32")
    >>> print(ea.tables.to_c_header(table, name="root").split("\\n\\n")[-2])
    #define ROOT_VALUES_COUNT 1
    static const float root_values[1] = {
        0x1.6a09e6p+0f,
    };
    """
    stored = read_table(table)
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
        raise InvalidInput(f"the name must be a C identifier that starts with a letter, not {name!r:.40}")
    own = stored["problem"].get("format")
    target = read_format(format or (own if stored["kind"] == "values" or own in list(FORMATS) else None) or "binary64")
    is_golden = stored["kind"] == "values" and own is not None
    if is_golden and target != read_format(own):
        raise InvalidInput(f"the values are rounded to {own} already; make a table in {target.name} instead")
    with engine("export", timeout):
        parts = _declarations(stored, name, target)
    if not parts:
        raise InvalidInput("the table has no numbers to export")
    problem = ", ".join(f"{key} {value}" for key, value in stored["problem"].items() if len(str(value)) <= 80)
    title = _comment(f"exactapprox, {stored['kind']}: {problem}; status {stored['status']}")
    guard = f"{name.upper()}_H"
    return "\n\n".join([f"{title}\n#ifndef {guard}\n#define {guard}", "#include <math.h>", *parts, "#endif\n"])


def _declarations(table: Table, name: str, format: Format) -> list[str]:
    c_type, suffix = _c_type(format)
    is_values = table["kind"] == "values"
    data = {key: value for key, value in table["problem"].items() if isinstance(value, list)}
    fields = value_columns(table) if is_values else data | {k: v for k, v in table.items() if k not in _NOT_RESULTS}
    parts = {}
    for field, value in _arrays("", fields):
        identifier, shape = name + re.sub(r"[^A-Za-z0-9]", "_", field), _shape(value) or ()
        try:
            body = _initializer(value, format, suffix, None if is_values and field == "_inputs" else _rounding(field))
        except InvalidInput as error:
            if is_values:
                raise InvalidInput(f"cannot export the {field[1:]}: {error}") from None
            continue  # words, or numbers with symbols in them
        count = f"#define {identifier.upper()}_COUNT {shape[0]}\n" if shape else ""
        sizes = "".join(f"[{size}]" for size in shape)
        parts[identifier.upper()] = f"{count}static const {c_type} {identifier}{sizes} = {body};"
    return list(parts.values())


def _rounding(field: str) -> str:
    """A bound must stay one."""
    if field in ("_lower", "_down"):
        return "down"
    return "up" if field in ("_upper", "_up") or field.endswith("_bound") else "nearest"


def _c_type(format: Format) -> tuple[str, str]:
    for holder, c_type, suffix in _C_TYPES:
        if format.precision <= holder.precision and holder.emin <= format.emin and format.emax <= holder.emax:
            return c_type, suffix
    raise InvalidInput(f"no C type holds the format {format.name}")


def _arrays(place: str, value: Any) -> Iterator[tuple[str, Any]]:
    """The strings and the rectangular lists of strings in a field."""
    if _shape(value) is not None:
        yield place, value
    elif isinstance(value, list | dict):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _arrays(f"{place}_{key}", item)


def _shape(value: Any) -> tuple[int, ...] | None:
    if not isinstance(value, list):
        return () if isinstance(value, str) else None
    shapes = {_shape(item) for item in value}
    inner = shapes.pop() if len(shapes) == 1 else None
    return None if inner is None else (len(value), *inner)


def _initializer(value: Any, format: Format, suffix: str, rounding: str | None, indent: str = "") -> str:
    """With no rounding, each number must be one of the format."""
    from ..oracle.exact.rounding import correctly_rounded
    from ..oracle.points import is_special, rational, read_input, to_hex
    from ..oracle.subject import subject_of

    if isinstance(value, list):
        rows = [f"{indent}    {_initializer(item, format, suffix, rounding, indent + '    ')},\n" for item in value]
        return "{\n" + "".join(rows) + indent + "}"
    exact = read_input(value, "a number of the table")
    point = correctly_rounded(subject_of("x", format, rounding or "nearest"), exact)
    if rounding is None and not isinstance(exact, float) and (is_special(point) or rational(point) != exact):
        raise InvalidInput(f"{value:.40} is not a number of the format {format.name}")
    return _C_SPECIALS.get(to_hex(point), to_hex(point) + suffix)


def _comment(text: str) -> str:
    """Nothing in it can end the comment or continue its line."""
    plain = re.sub(r"[^ -~]|[\\?]", " ", text).replace("*/", "* /").replace("/*", "/ *")
    return f"/* {plain} */"
