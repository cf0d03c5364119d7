"""The oracle: correctly rounded values, and the errors of other libraries in units in the last place."""

from .checking.api import check, sample_inputs
from .checking.report import Report
from .references import reference

__all__ = ["Report", "check", "reference", "sample_inputs"]
