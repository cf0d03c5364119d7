"""A table of correctly rounded values, from a function and its inputs."""

from typing import Any

from .document import Table
from .kinds import from_result


def from_values(
    f: Any,
    inputs: Any,
    *,
    format: Any = None,
    rounding: str = "nearest",
    digits: int | None = None,
    bounds: bool = False,
    timeout: float | None = None,
) -> Table:
    """The table of `reference(f, inputs, ...)`. With `bounds` it has the values rounded down and up as well.

    >>> import exactapprox as ea
    >>> table = ea.tables.from_values("log(x)", [0.5, 1.0], format="binary16", bounds=True)
    >>> table["values"], table["up"]
    (['-0x1.63p-1', '0x0p+0'], ['-0x1.62cp-1', '0x0p+0'])
    """
    from ..oracle.tabulation import tabulate

    return from_result(tabulate(f, inputs, format, rounding, digits, bounds, timeout))
