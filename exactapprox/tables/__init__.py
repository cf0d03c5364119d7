"""Golden tables: a result and its problem as one JSON document, which anyone can compute again.

>>> import exactapprox as ea
>>> table = ea.tables.from_result(ea.minimax("exp(x)", (0, 1), 1, digits=8))
>>> table["coefficients"], ea.tables.verify(table)
(['0.89406658', '1.7182818'], [])
"""

from .document import Table, load, save
from .export import to_c_header, to_csv
from .json_schema import schema
from .kinds import from_result
from .manifest import build
from .shipped import names
from .values import from_values
from .verification import Difference, verify

__all__ = [
    "Difference",
    "Table",
    "build",
    "from_result",
    "from_values",
    "load",
    "names",
    "save",
    "schema",
    "to_c_header",
    "to_csv",
    "verify",
]
