"""Balls for a column of inputs, one operation at a time, so that the loops run in C."""

import operator
from collections.abc import Iterable
from typing import Any

import numpy as np
from flint import arb

from ...arithmetic.formats import Format
from ...arithmetic.precision import working_precision
from ...functions.program import ball_of, value_operation
from ...functions.tree import Expr, X, postorder
from ..arrays import Array
from ..exact.rounding import correctly_rounded
from ..subject import Subject
from .enclosures import MARGIN, TINY, Enclosures, rounded

BATCH = 4096
_BITS = 120  # two limbs
_GUARD_BITS = 27  # for rounding alone; an error needs more
_LIFT = 256
_SMALLEST_BATCH = 8
# Arb's own methods, without the care for wide balls that a point does not need.
_DIRECT = {name: getattr(arb, name) for name in ("log", "expm1", "atan", "tanh", "asinh", "erf", "erfc", "rgamma")}


def enclose(subject: Subject, xs: Array, bits: int = _BITS, shift: int = 0) -> Enclosures:
    """Of f(x) * 2^shift; nothing is known where x or a part of the formula is not finite."""
    is_known = np.isfinite(xs)
    inputs = np.where(is_known, np.clip(xs, *subject.clamp) if subject.clamp else xs, 1.0)
    with working_precision(bits):
        balls = _column(subject.function.tree, list(map(arb, inputs.tolist())), is_known)
        balls = [ball * 2.0**shift for ball in balls] if shift else balls
        highs = list(map(float, balls))
        rests = list(map(operator.sub, balls, highs))
        low, radius = _doubles(rests), _doubles(map(arb.rad, rests))
    radius = radius * (1 + MARGIN) + np.abs(low) * MARGIN + TINY
    return Enclosures(np.array(highs), low, np.where(is_known, radius, np.nan))


def _doubles(balls: Iterable[arb]) -> Array:
    return np.fromiter(map(float, balls), np.float64)


def _column(tree: Expr, xs: list[arb], is_known: Array) -> list[arb]:
    columns: dict[Expr, Any] = {X: xs}
    for node in postorder(tree, lambda node: () if node.is_constant else node.args):
        if node.is_constant:
            columns[node] = [ball_of(node)] * len(xs)
        elif node is not X:
            operation = _DIRECT.get(node.op) or value_operation(node)
            columns[node] = list(map(operation, *(columns[arg] for arg in node.args)))
            _mark(node, columns, is_known)
    return list(columns[tree])


def _mark(node: Expr, columns: dict[Expr, Any], is_known: Array) -> None:
    """A bounded function may give a finite ball for NaN."""
    for arg in node.args[:1] if node.op == "select" else node.args:
        if arg is not X and not arg.is_number:
            is_known &= np.fromiter(map(arb.is_finite, columns[arg]), bool)


def reference_values(subject: Subject, xs: Array) -> Array:
    """The correctly rounded values of doubles, for a format that fits in a double."""
    if len(xs) < _SMALLEST_BATCH or subject.function.is_black_box:
        return np.array([correctly_rounded(subject, x) for x in xs.tolist()], dtype=np.float64)
    with np.errstate(all="ignore"):
        return np.concatenate([_batch(subject, xs[k : k + BATCH]) for k in range(0, len(xs), BATCH)])


def _batch(subject: Subject, xs: Array) -> Array:
    format, bits = subject.binary, subject.binary.precision + _GUARD_BITS
    points, is_decided, _, _ = rounded(enclose(subject, xs, bits), format, subject.rounding)
    # A second try, with more bits. A double cannot hold what lies below a subnormal's last bit, so those are lifted.
    is_tiny, is_hopeful = np.abs(points) < 2.0**-1000, ~is_decided & np.isfinite(points) & (points != 0)
    for again, lift in ((is_hopeful & is_tiny, _LIFT), (is_hopeful & ~is_tiny, 0)):
        if again.any():
            lifted = Format(format.precision, format.emin + lift, format.emax)
            found = rounded(enclose(subject, xs[again], 2 * bits, lift), lifted, subject.rounding)
            points[again], is_decided[again] = np.ldexp(found.points, -lift), found.is_decided
    distinct, places = np.unique(_clamped(subject, xs[~is_decided]).view(np.int64), return_inverse=True)
    points[~is_decided] = np.array([correctly_rounded(subject, x) for x in distinct.view(float).tolist()])[places]
    return points


def _clamped(subject: Subject, xs: Array) -> Array:
    """Inputs with the same verdicts, of which many may be equal."""
    return np.where(np.isfinite(xs), np.clip(xs, *subject.clamp), xs) if subject.clamp else xs
