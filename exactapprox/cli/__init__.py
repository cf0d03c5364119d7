"""The command line. Each command imports the engine only when it runs, so that --help is quick."""

import sys

import click

from .. import __version__
from ..arithmetic.errors import ExactApproxError
from . import chebyshev, interpolation, least_squares, oracle, shipping
from .minimax import minimax
from .repl import repl
from .supnorm import supnorm
from .verify import verify

_SECTIONS: dict[str, list[click.Command]] = {
    "Best polynomials": [minimax, supnorm],
    "Rational functions, machine coefficients and code": shipping.COMMANDS,
    "Chebyshev series": chebyshev.COMMANDS,
    "Interpolation, splines and differences": interpolation.COMMANDS,
    "Least squares and fits": least_squares.COMMANDS,
    "Reference values and tables": [*oracle.COMMANDS, verify],
    "Interactive": [repl],
}
_COMMANDS = [command for section in _SECTIONS.values() for command in section]
_BAD_INPUT, _INTERRUPTED = 2, 130


class _Sectioned(click.Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, section in _SECTIONS.items():
            with formatter.section(title):
                formatter.write_dl([(str(command.name), command.get_short_help_str(200)) for command in section])


@click.group(cls=_Sectioned, commands=_COMMANDS, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="exactapprox")
def commands() -> None:
    """Approximate functions of one variable, with every digit proved.

    \b
    Example:
      exactapprox minimax "exp(x)" --interval 0 1 --degree 5 --digits 50
    """


def main(arguments: list[str] | None = None) -> None:
    try:
        status = commands(arguments, prog_name="exactapprox", standalone_mode=False)
    except click.ClickException as error:
        error.show()
        status = _BAD_INPUT
    except ExactApproxError as error:
        click.echo(f"error: {error}", err=True)
        status = _BAD_INPUT
    except MemoryError:
        click.echo("error: out of memory; ask for fewer digits or a lower degree", err=True)
        status = _BAD_INPUT
    except click.Abort:
        status = _INTERRUPTED
    sys.exit(status or 0)
