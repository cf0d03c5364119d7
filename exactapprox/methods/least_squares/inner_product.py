"""The inner product of a weight on an interval."""

from functools import cached_property
from typing import Any

from ...arithmetic.errors import InvalidInput
from ...functions.analysis.segments import segments
from ...functions.callables import BLACK_BOX_REASON, black_boxes
from ...functions.givens import ends_of, tree_of
from ...functions.inputs import Function, read_function, read_interval
from ...functions.modes import Field, Mode, choose_mode
from ...functions.tree import UNITY, Expr, literal_bits
from ..interpolation.nodes import frame
from ..interpolation.points import offset_bits, shortness_bits
from .chebyshev_weight import chebyshev_moments
from .integrals import Integrand
from .projection import Family, orthogonal_family

MAX_ORTHOGONAL_DEGREE = 1_000


class InnerProduct:
    def __init__(self, interval: Any, weight: Any) -> None:
        self.ends = ends_of(read_interval(interval))
        self.weight = None if weight is None else read_function(weight, "the weight")
        self._tree = self.weight.tree if self.weight else UNITY
        if not black_boxes(self._tree):
            self._check_sign()

    @cached_property
    def of_weight(self) -> Integrand:
        return self.of(what="the weight")

    def of(self, *functions: Function, what: str = "the function") -> Integrand:
        """The product of the functions and the weight."""
        tree = self._tree
        for function in functions:
            tree = function.tree * tree
        return Integrand(
            tree, self.ends, what, lambda count: chebyshev_moments(functions, self.weight, self.ends, count)
        )

    def mode(self, digits: int | None, exact: bool, *functions: Function) -> Mode:
        boxes = [box for tree in (self._tree, *(f.tree for f in functions)) for box in black_boxes(tree)]
        for box in boxes:
            box.refuse_low_precision(*map(tree_of, self.ends))
        mode = choose_mode(digits, exact, finite=False)
        return mode._replace(reason=BLACK_BOX_REASON) if boxes else mode

    def statement(self) -> dict[str, Any]:
        return {"interval": self.ends, **({"weight": self.weight} if self.weight else {})}

    def frame(self, field: Field) -> tuple[Any, Any]:
        middle, radius = map(field.kept, frame(self.ends))
        return middle, radius

    def family(self, field: Field, degree: int) -> Family:
        return orthogonal_family(self.of_weight.moments(field, 2 * degree + 1))

    def lost_bits(self, degree: int) -> int:
        return degree * (3 if self.of_weight.is_rational else 8) + (degree + 1) * offset_bits(self.ends)

    def effort(self, degree: int, *functions: Function) -> int:
        """A squared error is as small as the square of the first term that is left out."""
        written = sum(literal_bits(function.tree) for function in functions)
        return (2 * degree + 2) * (4 + degree.bit_length() + shortness_bits(self.ends)) + 2 * written

    def _check_sign(self) -> None:
        ends = [tree_of(end) for end in self.ends]
        for part in segments(self._tree, *ends):
            try:
                list(segments(Expr("sqrt", part.tree), part.lo, part.hi) if part.lo is not part.hi else ())
            except InvalidInput as error:
                raise InvalidInput(
                    str(error).replace("sqrt is not real", "the weight is negative").removesuffix(" in a constant")
                ) from None
