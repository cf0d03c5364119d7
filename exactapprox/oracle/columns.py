"""Reference values together with their problem, as a table needs them."""

from dataclasses import dataclass

from ..forms.result import Result
from ..functions.callables import BLACK_BOX_REASON
from .subject import Subject


@dataclass(repr=False)
class Columns(Result):
    """Every number is text: the values are hex floats in a format, or else decimals."""

    subject: Subject
    decimal_digits: int | None
    inputs: list[str]
    columns: dict[str, list[str]]  # "values", and perhaps "down" and "up"
    zero_bounds: dict[str, str]

    @property
    def digits(self) -> int | None:
        return self.decimal_digits

    @property
    def status(self) -> str:
        return "estimated" if self.reason else "proved"

    @property
    def reason(self) -> str | None:
        return BLACK_BOX_REASON if self.subject.function.is_black_box else None

    def _summary(self) -> str:
        return f"of {self.subject.function.text():.40} at {len(self.inputs):,} inputs"
