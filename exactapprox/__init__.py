"""Approximation of functions of one variable, with every digit proved."""

import importlib
import importlib.util
from typing import TYPE_CHECKING, Any

from .arithmetic.errors import ExactApproxError, InvalidInput, LimitExceeded, NoClosedForm, NotConverged

if TYPE_CHECKING:
    from . import tables
    from .forms.polynomial import Polynomial
    from .methods.minimax.api import minimax
    from .methods.minimax.result import Minimax
    from .methods.supnorm import SupNorm, supnorm

__version__ = "0.1.0"
__all__ = [
    "ExactApproxError",
    "InvalidInput",
    "LimitExceeded",
    "Minimax",
    "NoClosedForm",
    "NotConverged",
    "Polynomial",
    "SupNorm",
    "minimax",
    "supnorm",
    "tables",
]

# Imported on first use, so that `exactapprox --help` loads none of the numerical libraries.
_FAMILIES: tuple[str, ...] = (
    ".methods.chebyshev",
    ".methods.interpolation",
    ".methods.least_squares",
    ".methods.differences",
)
_FAMILIES += (".methods.rational", ".methods.machine", ".methods.piecewise", ".oracle", ".output.data", ".output.code")
_HOMES = {
    "Minimax": ".methods.minimax.result",
    "Polynomial": ".forms.polynomial",
    "SupNorm": ".methods.supnorm",
    "minimax": ".methods.minimax.api",
    "supnorm": ".methods.supnorm",
}


def __getattr__(name: str) -> Any:
    if name not in __all__ and not name.startswith("_"):
        for family in _FAMILIES:
            if importlib.util.find_spec(family, __name__):
                module = importlib.import_module(family, __name__)
                if name in getattr(module, "__all__", ()):
                    return getattr(module, name)
        if name == "testing":
            return importlib.import_module(".testing", __name__)
    if name not in __all__:
        raise AttributeError(f"module 'exactapprox' has no attribute {name!r}")
    module = importlib.import_module(_HOMES.get(name, f".{name}"), __name__)
    globals()[name] = getattr(module, name) if name in _HOMES else module
    return globals()[name]


def __dir__() -> list[str]:
    return __all__
