"""What the commands for rational, machine and piecewise approximations have in common."""

from collections.abc import Callable
from typing import Any

from .. import options


def finish(result: Any, report: Callable[[Any, str], str], variable: str, outputs: dict[str, Any]) -> None:
    """Print, save and draw a result, as the options in `outputs` ask."""
    from ...arithmetic.engine import engine
    from ...tables.kinds import build, kind_of

    kind = kind_of(result)
    with engine(kind.name):
        table = build(kind, kind.problem_of(result) | ({"roots": True} if outputs.get("roots") else {}), result)
    options.emit(table, lambda: report(table, variable), outputs["as_json"], outputs["output"])
    if outputs["plot"]:
        result.plot(outputs["plot"])


def split(given: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The options that state the problem, and those that say what to do with the result."""
    names = ("as_json", "output", "plot", "roots", "timeout")
    return {k: v for k, v in given.items() if k not in names}, {k: v for k, v in given.items() if k in names}
