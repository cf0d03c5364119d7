"""The moments of a function: rational, in closed form, or enclosed, as the run and the function allow."""

from collections.abc import Callable
from typing import Any

from flint import arb, fmpq

from ...arithmetic.clock import check_time
from ...arithmetic.errors import ExactApproxError, NoClosedForm
from ...arithmetic.exact import as_sympy
from ...arithmetic.precision import with_enough_precision
from ...functions.analysis.polynomials import rational_polynomial
from ...functions.analysis.segments import Segment, segments
from ...functions.callables import black_boxes
from ...functions.exact_values import exact_value
from ...functions.givens import Given, ball_of_given, read_given, tree_of
from ...functions.language.algebra import bounded
from ...functions.modes import Field
from ...functions.tree import Expr
from ..interpolation.nodes import frame
from ..interpolation.points import centred_parity, offset_bits, with_parity
from .quadrature import Quadrature, moved
from .sampled import sampled_moments

Known = Callable[[int], list[Any] | None]  # closed forms of the first moments in x, where theory has them
_INTEGRATION_STEPS = 4_000_000
_UNIT_FRAME = fmpq(0), fmpq(1)


class Integrand:
    def __init__(
        self, tree: Expr, ends: tuple[Given, Given], what: str = "the function", known: Known | None = None
    ) -> None:
        self._tree, self._ends, self._what, self._known = tree, ends, what, known
        self.is_sampled = bool(black_boxes(tree))
        parts = () if self.is_sampled else segments(tree, *map(tree_of, ends))
        self._segments = [part for part in parts if part.lo is not part.hi]
        self._polys = [
            rational_polynomial(s.tree) if s.lo.is_number and s.hi.is_number else None for s in self._segments
        ]
        self.is_rational = not self.is_sampled and all(poly is not None for poly in self._polys)
        self._quadrature = None if self.is_sampled else Quadrature(self._segments, what)
        self._parity = 0 if self.is_rational else centred_parity(tree, ends)

    def total(self, field: Field) -> Any:
        return self.moments(field, 1)[0]

    def moments(self, field: Field, count: int, is_centred: bool = True) -> list[Any]:
        """The integrals of the function times u^k for k < count. u is x, or else x moved to [-1, 1]."""
        givens = frame(self._ends) if is_centred else _UNIT_FRAME
        if self.is_rational or field.bits is None:
            middle, radius = map(field.kept, givens)
            plain = self._rational(count) if self.is_rational else self._closed_forms(field, count)
            moments = moved(plain, -middle / radius, 1 / radius)
        else:
            moments = self._enclosed(count, givens)
        return with_parity(moments, self._parity) if is_centred or frame(self._ends)[0] == 0 else moments

    def _enclosed(self, count: int, givens: tuple[Given, Given]) -> list[arb]:
        if self._quadrature is None:
            return sampled_moments(self._tree, self._ends, count, givens)
        return self._quadrature.moments(count, givens)

    def _rational(self, count: int) -> list[fmpq]:
        moments = [fmpq(0)] * count
        for (lo, hi, _), poly in zip(self._segments, self._polys, strict=True):
            assert poly is not None
            for k in range(count):
                check_time()
                primitive = poly.left_shift(k).integral()
                moments[k] += primitive(hi.data) - primitive(lo.data)
        return moments

    def _closed_forms(self, field: Field, count: int) -> list[Any]:
        """SymPy's integrals, each of which must lie in its enclosure."""
        if self.is_sampled:
            raise NoClosedForm("a callable has no exact integrals; write the function as text or SymPy")

        def enclose() -> list[arb]:
            return self._enclosed(count, _UNIT_FRAME)

        known = self._known(count) if self._known else None
        bits, moments = 192 + offset_bits(self._ends), []
        for k, enclosure in enumerate(with_enough_precision(enclose, bits)):
            parts = [known[k]] if known else [_integral(segment, k) for segment in self._segments]
            if None in parts or not _lies_in(value := sum(parts), enclosure, bits):
                raise NoClosedForm(f"no closed form was found for an integral of {self._what}; ask for digits instead")
            moments.append(field.from_exact(value))
        return moments


def _integral(segment: Segment, power: int) -> Any:
    import sympy

    from ...functions.language.sympy_bridge import to_sympy

    check_time()
    lo, hi = (as_sympy(exact_value(end)) for end in segment[:2])

    def integrate() -> Any:
        x = sympy.Dummy(real=True)
        try:
            return sympy.expand(sympy.integrate(to_sympy(segment.tree, x) * x**power, (x, lo, hi)), func=True)
        except (ValueError, TypeError, AttributeError, ArithmeticError):
            return None

    value = bounded(integrate, None, _INTEGRATION_STEPS)
    return None if value is None or value.free_symbols or value.has(sympy.Integral) else value


def _lies_in(value: Any, enclosure: arb, bits: int) -> bool:
    try:
        given = read_given(value, "an integral")
    except ExactApproxError:
        return False
    ball = with_enough_precision(lambda: ball_of_given(given), 4 * bits)
    return ball.is_finite() and ball.overlaps(enclosure)
