"""What every result has: a status, a short form for a terminal, a typeset one for Jupyter, and a picture."""

import os
from collections.abc import Callable
from typing import Any

from ..arithmetic.engine import engine
from ..arithmetic.errors import InvalidInput
from ..arithmetic.files import PathLike, write_atomically
from .figure import Figure, draw, rendered, require_matplotlib
from .typeset import latex_text


class Result:
    @property
    def status(self) -> str:
        """One of "exact", "proved" and "estimated"."""
        return "estimated" if self.reason else "proved" if self.digits else "exact"

    @property
    def digits(self) -> int | None:
        """The significant digits of every number; None for an exact result."""
        raise NotImplementedError

    @property
    def reason(self) -> str | None:
        """Why the status is "estimated"; None otherwise."""
        return None

    def plot(self, path: PathLike | None = None) -> Any:
        """Draw the result, into an image file or else with pyplot, and return the Matplotlib figure."""
        return self._show(self._figure, path)

    def _show(self, picture: Callable[[], Figure], path: PathLike | None, timeout: float | None = None) -> Any:
        require_matplotlib()
        with engine("plot", timeout):
            figure = picture()
        if path is not None:
            canvas, contents = rendered(figure, os.fspath(path))
            write_atomically(path, contents)
            return canvas
        from matplotlib import get_backend, pyplot

        canvas = draw(figure, pyplot.figure(figsize=(7.5, 4.2), layout="constrained"))
        if "inline" in get_backend():
            pyplot.close(canvas)  # Jupyter shows the value returned, and would show an open figure again
        elif canvas.canvas.required_interactive_framework:
            pyplot.show(block=False)
        return canvas

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._summary()}, {self._verdict()}>"

    def _repr_latex_(self) -> str:
        rows = [*self._latex_rows(), latex_text(self._verdict())]
        return r"$\displaystyle \begin{array}{l} " + r" \\ ".join(rows) + r" \end{array}$"

    def _verdict(self) -> str:
        return f"{self.digits} digits, {self.status}" if self.digits else self.status

    def _summary(self) -> str:
        """One short line, to follow the name of the class."""
        raise NotImplementedError

    def _latex_rows(self) -> list[str]:
        return [latex_text(f"{type(self).__name__} {self._summary()}")]

    def _figure(self) -> Figure:
        raise InvalidInput(f"there is nothing to draw for a {type(self).__name__}")
