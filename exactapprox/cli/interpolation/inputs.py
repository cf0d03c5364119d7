"""The options of the commands that take a data file or a function, and the way from a result to its output."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import reduce
from typing import TYPE_CHECKING, Any

import click

from ...arithmetic.errors import InvalidInput
from .. import options

if TYPE_CHECKING:
    from ...output.stated_report import Report

Decorator = Callable[[Any], Any]
_READING = ("separator", "decimal", "encoding", "skip")


def together(*decorators: Decorator) -> Decorator:
    return lambda command: reduce(lambda inner, decorate: decorate(inner), reversed(decorators), command)


data_options = together(
    click.option("--x", metavar="COLUMN", help="The column of x: its name, or its number from 1."),
    click.option("--y", metavar="COLUMN", help="The column of y."),
    click.option("--separator", metavar="SIGN", help='What separates the cells, such as ";", tab or space.'),
    click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark."),
    click.option("--encoding", metavar="NAME", help="The file's encoding, such as cp1251."),
    click.option("--skip", type=int, default=0, metavar="LINES", help="Pass over the first lines of the file."),
)
optional_interval = click.option("--interval", nargs=2, metavar="A B", help="Exact ends, such as -pi/4 0.1.")
file_or_function = together(
    click.argument("file", required=False),
    click.option("--function", metavar="FUNCTION", help="Take the values from this function, and not from a file."),
    click.option(
        "--nodes", metavar="KIND|X,X,...", help="With --function: equispaced, chebyshev1, chebyshev2, or a list."
    ),
    click.option("--count", type=int, help="The number of points at which the function is taken."),
    optional_interval,
    data_options,
)
terms = click.option(
    "--term", "terms", multiple=True, metavar="FUNCTION", help="A function of your own basis; repeat it."
)
error = click.option("--error", is_flag=True, help="With a function: give the true maximum error.")
precision_and_output = together(options.digits, options.exact, options.timeout, options.plot, options.table_output)


class Job:
    """One run of a command. It takes the options that all commands share."""

    def __init__(self, given: dict[str, Any]) -> None:
        self._given, self._lines, self._notes = given, list[int](), list[str]()
        self.precision = {"digits": given["digits"], "exact": given["exact"]}

    def read(self, **roles: Any) -> list[list[Any]]:
        """The columns of the file, with the rows sorted, so that their order in the file does not matter."""
        from ...output.data.reader import read_columns

        data = read_columns(self._given["file"], roles, **{name: self._given[name] for name in _READING})
        columns = [data._columns[role] for role in roles]
        rows = list(zip(*columns, data.lines, strict=True))
        *columns, self._lines = map(list, zip(*(sorted(rows) if "x" in roles else rows), strict=True))
        self._notes += data.notes
        return columns

    def points(self, default_nodes: str, **more: Any) -> list[Any]:
        """xs, ys and the further columns that were asked for; None for those that were not."""
        from ...methods.interpolation.nodes import KINDS, interpolation_nodes

        given, asked = self._given, {role: column for role, column in more.items() if column is not None}
        self.check_source(*asked)
        if given["file"] is not None:
            xs, ys, *columns = self.read(x=given["x"], y=given["y"], **asked)
            return [xs, ys, *map(dict(zip(asked, columns, strict=True)).get, more)]
        nodes = given["nodes"] or default_nodes
        if nodes in KINDS and (given["count"] is None or given["interval"] is None):
            raise click.UsageError("with --function, give --count and --interval, or a list for --nodes")
        if nodes not in KINDS and given["count"] is not None:
            raise click.UsageError(f"with --count, --nodes must be one of {', '.join(KINDS)}")
        chosen = (
            interpolation_nodes(nodes, given["count"], given["interval"]) if nodes in KINDS else options.listed(nodes)
        )
        return [chosen, given["function"], *[None] * len(more)]

    def check_source(self, *columns: str) -> None:
        given = self._given
        if (given["file"] is None) == (given["function"] is None):
            raise click.UsageError("give a data file (- for standard input) or --function, but not both")
        is_file = given["file"] is not None
        foreign = ("nodes", "count") if is_file else ("x", "y", *_READING)
        if misplaced := [name for name in foreign if given.get(name)] + ([] if is_file else list(columns)):
            raise click.UsageError(f"--{misplaced[0]} goes with {'--function' if is_file else 'a data file'}")

    @contextmanager
    def running(self, name: str) -> Iterator[None]:
        """The time limit covers reading too, and a fault in the data is reported by its line."""
        from ...arithmetic.engine import engine
        from ...methods.interpolation.points import BadPoints
        from ...output.data.reader import source_name

        try:
            with engine(name, self._given["timeout"]):
                yield
        except BadPoints as fault:
            if not self._lines:
                raise
            lines = " and ".join(map(str, sorted(self._lines[place] for place in fault.places)))
            where = f"in {source_name(self._given['file'])}: line{'s' * (len(fault.places) > 1)} {lines}"
            raise InvalidInput(f"{where}: {fault.fault}") from None

    def finish(self, result: Any, title: str, fill: Callable[["Report"], Any], **measures: bool) -> None:
        from ...output.stated_report import Report
        from ...tables.kinds import build, kind_of

        given, kind = self._given, kind_of(result)
        problem, basis = kind.problem_of(result), given.get("basis", "monomial")
        extras = {
            "basis": basis if basis != "monomial" else None,
            "measures": [name for name in measures if measures[name]],
        }
        problem |= {name: value for name, value in extras.items() if value}
        if not problem.keys() <= kind.problem_fields.keys():
            raise click.UsageError("--basis does not go with --term")
        table = build(kind, problem, result)

        def report() -> str:
            fill(lines := Report(title, table))
            return lines.text(self._notes)

        options.emit(table, report, given["as_json"], given["output"])
        for note in self._notes if given["as_json"] else ():
            if "preamble" in note:
                click.echo(f"note: {note}", err=True)
        if given.get("plot"):
            result.plot(given["plot"])
