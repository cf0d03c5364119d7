"""The lattice point with the least maximum error on a grid, by branch and bound over a reduced basis."""

import math
from typing import Any

import numpy

from ...arithmetic.simplex import Tableau

_BOX = 4096.0  # a reduced basis is nearly orthogonal, so no good point has a larger coordinate
_TOLERANCE = 2.0**-32
_WORTHWHILE = 1 - 2.0**-12
_FINE = 2.0**-20  # a step this much shorter than the error is simply rounded
_TRIES_PER_LEVEL = 6
_MOST_NODES = 1_000
_MOST_WORK = 8_000_000  # nodes times the entries of the tableau


def best_point(errors: Any, columns: Any, walls: Any, room: Any, steps: list[float]) -> list[int] | None:
    """Whole numbers z for which errors - columns y is small and walls y <= room, where y = z * steps.

    The errors are at most 1 in size, and so are the columns. None if no point was found.
    """
    ones = numpy.ones((len(errors), 1))
    blocks = [[-columns, -ones], [columns, -ones], [walls, numpy.zeros((len(walls), 1))]]
    right = numpy.concatenate([-errors, errors, room])
    root = Tableau.minimizing_last(numpy.block(blocks), right, numpy.full(len(steps) + 1, _BOX), _TOLERANCE)
    search = _Search(steps, max(min(_MOST_NODES, _MOST_WORK // root.rows.size), 2 * len(steps)))
    if root.solve():
        search.descend(root, [])
    return search.best


class _Search:
    """The longest vectors come last in a reduced basis, and are decided first."""

    def __init__(self, steps: list[float], nodes: int) -> None:
        self._steps, self._nodes_left, self._ceiling = steps, nodes, math.inf
        self.best: list[int] | None = None

    def descend(self, node: Tableau, decided: list[int]) -> None:
        left, error = len(self._steps) - len(decided), node.solution[-1]
        if all(step <= error * _FINE for step in self._steps[:left]):
            self.best = [round(y / step) for y, step in zip(node.solution[:left], self._steps, strict=False)] + decided
            self._ceiling = node.rows[0, 0] - abs(error) * (1 - _WORTHWHILE) - _TOLERANCE
            return
        ideal = node.solution[left - 1] / self._steps[left - 1]
        frontier = {-1: math.floor(ideal), 1: math.floor(ideal) + 1}
        for _ in range(_TRIES_PER_LEVEL):
            if not frontier or self._nodes_left <= 0 or node.rows[0, 0] >= self._ceiling:
                return
            side = min(frontier, key=lambda side: abs(frontier[side] - ideal))
            value, self._nodes_left = frontier.pop(side), self._nodes_left - 1
            y = value * self._steps[left - 1]
            child = node.fixing(left - 1, y) if abs(y) < _BOX else None
            if child and child.solve(self._ceiling):  # the bound is convex in the value, so a failure closes this side
                frontier[side] = value + side
                self.descend(child, [value, *decided])
