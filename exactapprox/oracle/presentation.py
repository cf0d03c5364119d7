"""A table of values as text for people."""

from collections.abc import Mapping
from typing import Any

from ..arithmetic.formats import read_format
from ..output.report import status_line, zero_notes
from .points import decimal_text, read_point


def values_report(table: Mapping[str, Any], has_inputs: bool) -> str:
    problem = table["problem"]
    where = f" in {problem['format']}" if "format" in problem else ""
    columns = ({"input": problem["inputs"]} if has_inputs else {}) | {"value": table["values"]}
    if "format" in problem:
        format = read_format(problem["format"])
        columns["in decimal"] = [decimal_text(read_point(text, "a value"), format) for text in table["values"]]
    columns |= {name: table[name] for name in ("down", "up") if name in table}
    widths = [max(map(len, [name, *column])) for name, column in columns.items()]
    rows = [list(columns), *zip(*columns.values(), strict=True)]
    lines = ["  ".join(f"{cell:<{width}}" for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows]
    title = f"{problem['function']}{where}, rounding {problem['rounding']}"
    return "\n".join([title, status_line(table), "", *lines, *zero_notes(table)])
