"""Python callables as functions: black boxes that are asked for values at mpmath's precision."""

from collections.abc import Callable
from typing import Any

import mpmath
from flint import arb, ctx, fmpq

from ..arithmetic.balls import NAN, largest, magnitude, power_of_two, shown, size, within
from ..arithmetic.errors import ExactApproxError, InvalidInput
from ..arithmetic.precision import working_precision
from ..arithmetic.rounding import from_mpf, to_mpf
from .program import ball_of
from .tree import Expr, postorder

BLACK_BOX_REASON = "a callable gives values but no enclosures; write the function as text or SymPy for a proof"
_ADVICE = "use mpmath's functions in it, not those of math or NumPy, or write the function as text"
_PROBES = (0.1319, 0.3271, 0.5413, 0.7187, 0.9437)
_PROBE_BITS = 640
_PROBE_STEP_BITS = 44  # a step that a double can still tell


class BlackBox:
    def __init__(self, function: Callable[[Any], Any]) -> None:
        self._function = function

    def __call__(self, x: arb) -> arb:
        """The value at the midpoint, with a radius estimated from two precisions; NaN where it is undefined."""
        if not x.is_finite():
            return NAN
        # Formulas such as (1 - cos x) / x^2 cancel near 0, and two low precisions would agree on 0.
        bits = ctx.prec + 16 + (0 if x.mid().is_zero() else min(3 * max(-magnitude(x.mid()), 0), 3 * ctx.prec))
        rough, fine = self._at(x, bits), self._at(x, bits + 48)
        return fine + within((fine - rough) * power_of_two(-24)) + within(fine * power_of_two(-ctx.prec))

    def _at(self, x: arb, bits: int) -> arb:
        saved = mpmath.mp._prec, mpmath.mp._dps
        mpmath.mp.prec = bits
        try:
            return _real_ball(self._function(to_mpf(x.mid())), x)
        except ExactApproxError:
            raise
        except (ArithmeticError, ValueError):
            return NAN
        except Exception as error:
            advice = f"it must take one mpmath number; {_ADVICE}"
            raise InvalidInput(f"the callable failed at x = {shown(x)} with {error!r}: {advice}") from error
        finally:
            mpmath.mp.prec = saved[0]
            mpmath.mp._dps = saved[1]

    def refuse_low_precision(self, lo: Expr, hi: Expr) -> None:
        """Differences of a smooth function shrink with their order; those of rounding errors do not."""
        with working_precision(_PROBE_BITS):
            a, b = ball_of(lo), ball_of(hi)
            for share in _PROBES:
                x = (a + (b - a) * arb(share) * arb(1.001).sqrt()).mid()
                step = (
                    min(largest([x, b - a]), size((b - a) * 65536)) * power_of_two(-_PROBE_STEP_BITS) / arb(3).sqrt()
                ).mid()
                if _is_noisy([self((x + k * k * step).mid()) for k in range(24)]):
                    raise InvalidInput(
                        f"the callable computes in double precision (floats), or another low one, near "
                        f"x = {shown(x)}, so its values cannot support proved or estimated digits: {_ADVICE}"
                    )


def _is_noisy(values: list[arb]) -> bool:
    sizes, own_noise = [], largest(values) * power_of_two(128 - _PROBE_BITS)
    for _ in range(16):
        values = [b - a for a, b in zip(values, values[1:], strict=False)]
        sizes.append(max(value.abs_lower() for value in values) if all(v.is_finite() for v in values) else arb(0))
    return bool(sizes[15] > sizes[7] * power_of_two(-24) and sizes[7] > own_noise)


def _real_ball(value: Any, x: arb) -> arb:
    if hasattr(value, "denominator") and hasattr(value, "numerator") and not callable(value.numerator):
        with working_precision(mpmath.mp.prec):
            return arb(fmpq(int(value.numerator), int(value.denominator)))
    try:
        number = None if isinstance(value, str) else mpmath.mpmathify(value)
    except (TypeError, ValueError):
        number = None
    if not hasattr(number, "imag") or number is None:
        raise InvalidInput(f"the callable returned {value!r:.40} at x = {shown(x)}, which is not a number")
    if not mpmath.isfinite(number):
        return NAN
    if abs(number.imag) > mpmath.ldexp(abs(number.real), 8 - mpmath.mp.prec):
        return NAN
    return from_mpf(+number.real)


def black_boxes(tree: Expr) -> list[BlackBox]:
    return [node.data for node in postorder(tree) if node.op == "call"]
