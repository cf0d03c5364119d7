"""Golden tables: a result and its problem as one JSON document, which anyone can compute again.

>>> import exactapprox as ea
>>> table = ea.tables.from_result(ea.minimax("exp(x)", (0, 1), 1, digits=8))
>>> table["coefficients"], ea.tables.verify(table)
(['0.89406658', '1.7182818'], [])
"""

from .document import Table, load, save
from .kinds import from_result
from .verification import Difference, verify

__all__ = ["Difference", "Table", "from_result", "load", "save", "verify"]
