"""Reference values as the text of a table."""

from typing import Any

from flint import fmpq

from ..arithmetic.engine import engine
from ..arithmetic.rounding import Rounded
from ..functions.language.printer import to_text
from ..functions.tree import Expr, number
from .columns import Columns
from .points import Point, to_hex
from .references import binary_values, decimal_values, read_inputs, read_target


def tabulate(
    f: Any, given: Any, format: Any, rounding: Any, digits: Any, bounds: bool, timeout: float | None = None
) -> Columns:
    with engine("reference", timeout):
        subject, digits = read_target(f, format, rounding, digits)
        inputs, _ = read_inputs(subject, given)
        result = Columns(subject, digits, [_input_text(x, digits is None) for x in inputs.tolist()], {}, {})
        for name, way in ({"values": rounding} | ({"down": "down", "up": "up"} if bounds else {})).items():
            if digits is None:
                points = binary_values(subject._replace(rounding=way), inputs)
                result.columns[name] = [to_hex(point) for point in points.tolist()]
                continue
            values = decimal_values(subject._replace(rounding=way), inputs, digits)
            result.columns[name] = [str(value) for value in values]
            hidden = {k: value.bound for k, value in enumerate(values) if isinstance(value, Rounded) and value.bound}
            result.zero_bounds |= {f"{name}[{k}]": str(bound) for k, bound in hidden.items()}
        return result


def _input_text(x: Point | Expr, prefer_hex: bool) -> str:
    is_binary = isinstance(x, fmpq) and not x.q & (x.q - 1)
    if isinstance(x, Expr):
        return to_text(x)
    return to_hex(x) if isinstance(x, float) or (is_binary and prefer_hex) else to_text(number(x))
