"""exactapprox repl"""

import ast
import code
import contextlib
import importlib.util
import sys
from typing import Any

import click

from ..arithmetic.errors import ExactApproxError

_DIVIDE = "_divide_exactly"
_BANNER = """exactapprox {version}. Ready: its functions (also as ea.*), common SymPy ones, and x, h, k, n.
1/3 is a rational. Try  minimax(exp(x), (0, 1), 5, digits=30)  or  help(minimax)."""
_FROM_SYMPY = """E I Abs Derivative Eq Function Max Min N Piecewise Rational S Symbol acos acosh airyai airybi asin
asinh atan atanh besseli besselj besselk bessely cos cosh diff erf erfc exp expand factor factorial gamma integrate
log oo pi sign simplify sin sinh sqrt symbols tan tanh zeta"""


class _ExactDivision(ast.NodeTransformer):
    """Only division changes, so that whole numbers stay Python's and work as degrees and indices."""

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        if not isinstance(node.op, ast.Div):
            return node
        call = ast.Call(ast.Name(_DIVIDE, ast.Load()), [node.left, node.right], [])
        return ast.fix_missing_locations(ast.copy_location(call, node))


def _divide(a: Any, b: Any) -> Any:
    import sympy

    return sympy.Rational(a, b) if type(a) is int and type(b) is int and b else a / b


def _names() -> dict[str, Any]:
    import mpmath
    import sympy

    import exactapprox as ea

    names = {name: getattr(sympy, name) for name in _FROM_SYMPY.split()}
    names |= {name: getattr(ea, name) for name in dir(ea)}
    names |= {name: sympy.Symbol(name) for name in "xh"}
    names |= {name: sympy.Symbol(name, integer=True, positive=True) for name in "kn"}
    return names | {"ea": ea, "sympy": sympy, "mpmath": mpmath, "mp": mpmath.mp, _DIVIDE: _divide}


def _show_error(error: BaseException | None) -> None:
    print(f"{type(error).__name__}: {error}", file=sys.stderr)


class _Console(code.InteractiveConsole):
    def runsource(self, source: str, filename: str = "<input>", symbol: str = "single") -> bool:
        try:
            if self.compile(source, filename, symbol) is None:
                return True
            compiled = compile(_ExactDivision().visit(ast.parse(source + "\n", filename, symbol)), filename, symbol)
        except (OverflowError, SyntaxError, ValueError):
            self.showsyntaxerror(filename)
        else:
            self.runcode(compiled)
        return False

    def showtraceback(self) -> None:
        if isinstance(sys.exception(), ExactApproxError):
            _show_error(sys.exception())
        else:
            super().showtraceback()


def _run_python(names: dict[str, Any], banner: str) -> None:
    with contextlib.suppress(ImportError):
        import readline
        import rlcompleter

        readline.set_completer(rlcompleter.Completer(names).complete)
        readline.parse_and_bind("tab: complete")
    _Console(names).interact(banner, exitmsg="")


def _run_ipython(names: dict[str, Any], banner: str) -> None:
    from IPython.terminal.ipapp import TerminalIPythonApp

    app = TerminalIPythonApp.instance(user_ns=names, display_banner=False)
    app.initialize([])
    app.shell.ast_transformers.append(_ExactDivision())
    app.shell.set_custom_exc((ExactApproxError,), lambda _shell, _kind, error, *_, **__: _show_error(error))
    print(banner)
    app.start()


@click.command()
@click.option("--plain", is_flag=True, help="Use Python's own prompt even if IPython is installed.")
def repl(plain: bool) -> None:
    """An interactive prompt with the functions and x ready, in which 1/3 is a rational.

    \b
    Example:
      exactapprox repl
      >>> minimax(1/(1 + x), (0, 1), 2, exact=True).error
    """
    from .. import __version__

    start = _run_python if plain or importlib.util.find_spec("IPython") is None else _run_ipython
    start(_names(), _BANNER.format(version=__version__))
