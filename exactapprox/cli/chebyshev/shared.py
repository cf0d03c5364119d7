"""The options and the output that the Chebyshev commands share."""

from collections.abc import Callable
from typing import Any, NamedTuple

import click

from .. import options

required_degree = click.option("--degree", type=int, required=True, help="The degree of the polynomial.")
unit_interval = click.option("--interval", nargs=2, default=("-1", "1"), metavar="A B", help="Exact ends; else -1 1.")
primed = click.option("--primed", is_flag=True, help="The first coefficient given is halved in the sum.")
_basis = click.option(
    "--basis",
    type=click.Choice(["monomial", "chebyshev", "legendre"]),
    default="chebyshev",
    help="Give the coefficients in this basis; a table has the monomial and the Chebyshev ones too.",
)
_at = click.option("--at", metavar="X,X,...", help="Also give the values at these points.")


def polynomial_output(command: Callable[..., Any]) -> Callable[..., Any]:
    return _basis(_at(options.timeout(options.plot(options.table_output(command)))))


class Output(NamedTuple):
    timeout: float | None
    as_json: bool
    output: str | None
    plot: str | None = None
    basis: str = "chebyshev"
    at: str | None = None

    @classmethod
    def taken_from(cls, given: dict[str, Any]) -> "Output":
        """What is left in `given` is the problem."""
        found = cls(**{name: given.pop(name) for name in cls._fields if name in given})
        if found.at and found.as_json:
            raise click.UsageError("--at is for reading, and is no part of a table: leave out --json")
        return found

    def deliver(self, solve: Callable[[], Any], report: Callable[[Any, Any], str]) -> None:
        """The time limit covers the parts of a result that are computed only for its table."""
        from ... import tables
        from ...arithmetic.engine import engine

        with engine(click.get_current_context().info_name or "", self.timeout):
            result = solve()
            table = tables.from_result(result, basis="legendre" if self.basis == "legendre" else "monomial")
            text = "" if self.as_json else report(result, table)
        options.emit(table, lambda: text, self.as_json, self.output)
        if self.plot:
            result.plot(self.plot)

    def polynomial(
        self, title: str, solve: Callable[[], Any], notes: Callable[[Any], list[str]] = lambda _: []
    ) -> None:
        from ...output.chebyshev_report import sum_report

        def report(result: Any, table: Any) -> str:
            parts = list(getattr(result, "_parts", {"": result}).values())
            values = [
                f"p({x.strip()}) = " + " + i * ".join(str(part._terms.value(x)) for part in parts)
                for x in options.listed(self.at) or ()
            ]
            return sum_report(title, table, self.basis, str(parts[0]._setting.variable or "x"), notes(result) + values)

        self.deliver(solve, report)
