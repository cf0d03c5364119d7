"""Small linear programs, by the dual simplex method on a tableau.

The numbers are doubles or, in arrays of objects, MPFR's. Only elementwise operations are used, so that every
machine takes the same steps. What it finds is a guess to be proved by other means.
"""

from dataclasses import dataclass
from typing import Any

import numpy

from .clock import check_time


@dataclass
class Tableau:
    """Each row is an affine function of the slacks of the active constraints, with its present value in column 0.

    The rows are the objective, the unknowns, and the slacks of all constraints.
    """

    rows: Any
    unknowns: int
    tolerance: Any

    @classmethod
    def minimizing_last(cls, left: Any, right: Any, box: Any, tolerance: Any) -> "Tableau":
        """Minimize the last unknown of z, subject to left z <= right and |z| <= box."""
        count = len(box)
        corner = numpy.column_stack([-box, numpy.diag(box * 0 + 1)])
        # Slight costs on the other unknowns break the ties of the first steps.
        objective = corner[-1] + numpy.array([0, *(tolerance / (k + 1.7) / box[k] for k in range(count))])
        slacks = numpy.column_stack([right + (left * box).sum(axis=1), -left])
        walls = [numpy.column_stack([box + sign * corner[:, 0], sign * corner[:, 1:]]) for sign in (1, -1)]
        return cls(numpy.vstack([objective, corner, slacks, *walls]), count, tolerance)

    @property
    def solution(self) -> Any:
        return self.rows[1 : self.unknowns + 1, 0]

    def solve(self, ceiling: Any = numpy.inf) -> bool:
        """Whether an optimum below the ceiling was reached."""
        for _ in range(100 + 40 * self.unknowns):
            check_time()
            if self.rows[0, 0] >= ceiling:
                return False
            row = self.rows[self.unknowns + 1 + self.rows[self.unknowns + 1 :, 0].argmin()]
            if row[0] >= -self.tolerance:
                return True
            if self._make_zero(row) is None:
                return False
        return False

    def fixing(self, unknown: int, value: Any) -> "Tableau | None":
        """The program with one unknown held at a value, ready to be solved; None if it cannot have that value."""
        child, row = Tableau(self.rows, self.unknowns, self.tolerance), self.rows[1 + unknown].copy()
        row[0] -= value
        column = child._make_zero(row if row[0] < 0 else -row) or (None if row[0] else child._make_zero(row))
        if column is None:
            return None
        child.rows = numpy.delete(child.rows, column, axis=1)
        return child

    def _make_zero(self, row: Any) -> int | None:
        """Pivot on a row that is negative, in the column that raises the objective least."""
        usable = 1 + numpy.flatnonzero(row[1:] > abs(row[1:]).max(initial=0) * self.tolerance)
        if not len(usable):
            return None
        column = int(usable[(self.rows[0, usable] / row[usable]).argmin()])
        entering = self.rows[:, column] / row[column]
        self.rows = self.rows - numpy.multiply.outer(entering, row)
        self.rows[:, column] = entering
        return column
