"""The oracle: correctly rounded values, and the errors of other libraries in units in the last place."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .checking.api import check, sample_inputs
    from .checking.report import Report
    from .references import reference

__all__ = ["Report", "check", "reference", "sample_inputs"]

# Imported on first use: every command loads the kinds of table, and most have no need of NumPy.
_HOMES = {
    "Report": ".checking.report",
    "check": ".checking.api",
    "reference": ".references",
    "sample_inputs": ".checking.api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name], __name__), name)
