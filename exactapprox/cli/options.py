"""The options that mean the same in every command, and the printing of a table."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from ..arithmetic.files import check_writable, write_atomically

if TYPE_CHECKING:
    from ..tables import Table


class FormulaCommand(click.Command):
    """A command whose argument may start with a minus, as "-cos(x)" does."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        options = [option for option in self.get_params(ctx) if isinstance(option, click.Option)]
        counts = {name: 0 if option.is_flag else option.nargs for option in options for name in option.opts}
        words, values_left = [], 0
        for word in args:
            is_formula = not values_left and word[:1] == "-" and word[:2] != "--" and word not in counts
            values_left = values_left - 1 if values_left else counts.get(word, 0)
            words.append("\N{MINUS SIGN}" + word[1:] if is_formula else word)  # the parser reads it as a minus
        return super().parse_args(ctx, words)


def _checked_output(_context: click.Context, _option: click.Parameter, path: str | None) -> str | None:
    if path is not None:
        check_writable(path)
    return path


def _checked_picture(context: click.Context, option: click.Parameter, path: str | None) -> str | None:
    if path is not None:
        from ..forms.figure import image_format, require_matplotlib

        image_format(path)
        require_matplotlib()
    return _checked_output(context, option, path)


def listed(text: str | None) -> list[str] | None:
    """The items of "0, 1/3, 1" or "0 1/3 1"."""
    if text is None:
        return None
    return text.strip("[] ").split("," if "," in text else None)


def _powers(_context: click.Context, _option: click.Parameter, text: str | None) -> list[int] | None:
    try:
        return None if text is None else [int(item) for item in listed(text) or ()]
    except ValueError:
        raise click.BadParameter("give whole numbers, such as 1,3,5") from None


degree = click.option("--degree", type=int, help="The degree of the polynomial.")
powers = click.option("--powers", metavar="K,K,...", callback=_powers, help="Use only these powers of x.")
fixed = click.option("--fixed", metavar="POLYNOMIAL", help="A part of the polynomial that is given.")
tolerance = click.option("--tolerance", metavar="NUMBER", help="Find the least degree that reaches this error.")
relative = click.option("--relative", is_flag=True, help="Minimize the relative error.")
weight = click.option("--weight", metavar="FUNCTION", help="Minimize the error times this weight.")
interval = click.option("--interval", nargs=2, required=True, metavar="A B", help="Exact ends, such as -pi/4 0.1.")
digits = click.option("--digits", type=int, help="Significant digits, all of them right; 15 if not exact.")
exact = click.option("--exact", is_flag=True, help="Give exact numbers, or say that there is no closed form.")
timeout = click.option("--timeout", type=float, metavar="SECONDS", help="Give up after this long.")
plot = click.option("--plot", metavar="FILE", callback=_checked_picture, help="Draw the result: .png, .svg or .pdf.")
plot_convergence = click.option(
    "--plot-convergence", metavar="FILE", callback=_checked_picture, help="Draw the error against the degree."
)
basis = click.option(
    "--basis",
    type=click.Choice(["monomial", "chebyshev", "legendre"]),
    default="monomial",
    help="Give the coefficients in this basis; a table has the monomial ones too.",
)


def table_output(command: Callable[..., Any]) -> Callable[..., Any]:
    as_json = click.option("--json", "as_json", is_flag=True, help="Print the result as a table, in JSON.")
    output = click.option("-o", "--output", metavar="FILE", callback=_checked_output, help="Save the table.")
    return as_json(output(command))


def emit(table: "Table", report: Callable[[], str], as_json: bool, output: str | None) -> None:
    """Print first: if the file cannot be written, the result is not lost."""
    click.echo(table.to_json() if as_json else report() + "\n", nl=False)
    if output is not None:
        write_atomically(output, table.to_json())
