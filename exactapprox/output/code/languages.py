"""How each language spells literals, statements and a whole function."""

import keyword
import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, fmpq

from ...arithmetic.errors import InvalidInput
from ...arithmetic.formats import Format, hex_text

_IDENTIFIER = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,47}")
_OWN_NAMES = "x y t z u v p q b0 b1 b2"
_LIBM = """
    acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh drem erf erfc exp exp10 exp2 expm1 fabs fdim
    finite floor fma fmax fmin fmod frexp gamma hypot ilogb isfinite isinf isnan j0 j1 jn ldexp lgamma llrint
    llround log log10 log1p log2 logb lrint lround modf nan nearbyint nextafter nexttoward pow remainder remquo rint
    round scalb scalbln scalbn signbit significand sin sincos sinh sqrt tan tanh tgamma trunc y0 y1 yn
"""
_C_WORDS = """
    alignas alignof asm auto bool break case char const constexpr continue default do double double_t else enum
    extern false float float_t for fpclassify goto if inline int isgreater isgreaterequal isless islessequal
    islessgreater isnormal isunordered linux long main math_errhandling nullptr register restrict return short
    signed signgam sizeof static static_assert struct switch thread_local true typedef typeof typeof_unqual union
    unix unsigned void volatile while abs INFINITY NAN
"""
_RUST_WORDS = """
    Self abstract as async await become box break const continue crate do dyn else enum extern f32 f64 false final
    fn for gen if impl in let loop macro main match mod move mut override priv pub ref return self static struct
    super trait true try type typeof unsafe unsized use virtual where while yield
"""


class Body(NamedTuple):
    """The assignments of one piece, and the variable that holds its result."""

    assignments: list[tuple[str, str]]
    result: str
    is_constant: bool


class Language:
    title, comment, indent = "", "//", "    "
    reserved: frozenset[str] = frozenset()

    def __init__(self, format: Format, fma: bool) -> None:
        self.format, self.fma, self.is_single = format, fma, format.precision == 24

    def check_name(self, name: object) -> None:
        if not isinstance(name, str) or not _IDENTIFIER.fullmatch(name):
            raise InvalidInput(f"the name must be a letter and then at most 47 letters, digits or _, not {name!r:.60}")
        if self.is_taken(name):
            raise InvalidInput(f"the name {name} is taken in {self.title}; choose another, such as my_{name}")

    def is_taken(self, name: str) -> bool:
        return name in self.reserved or name in _OWN_NAMES.split()

    def decimal(self, value: float) -> str:
        """The shortest that reads back, whether directly or by way of a double."""
        for places in range(9 if self.is_single else 0):
            text = repr(float(f"{value:.{places}e}"))
            if self.format.round(_rational(text)) == value == self.format.round(arb(float(text))):
                return text
        return repr(value)

    def literal(self, value: float) -> str:
        """Of a number that is not negative."""
        raise NotImplementedError

    def signed(self, value: float) -> str:
        return "-" * (value < 0) + self.literal(abs(value))

    def fused(self, a: str, b: str, c: str) -> str:
        raise NotImplementedError

    def function(self, name: str, bodies: Sequence[Body], breaks: Sequence[float]) -> list[str]:
        raise NotImplementedError

    def statements(self, body: Body) -> list[str]:
        raise NotImplementedError

    def branch(self, point: str) -> tuple[str, str, str]:
        """The lines before, between and after the two sides of x < point."""
        raise NotImplementedError

    def tree(self, bodies: Sequence[Body], breaks: Sequence[float]) -> list[str]:
        """A binary search, indented by one step."""
        if not breaks:
            return [self.indent + line for line in self.statements(bodies[0])]
        k = len(breaks) // 2
        before, between, after = self.branch(self.signed(breaks[k]))
        left, right = self.tree(bodies[: k + 1], breaks[:k]), self.tree(bodies[k + 1 :], breaks[k + 1 :])
        return [self.indent + line for line in (before, *left, between, *right, after)]


def _rational(text: str) -> fmpq:
    mantissa, _, exponent = text.partition("e")
    whole, _, fraction = mantissa.partition(".")
    return fmpq(int(whole + fraction)) * fmpq(10) ** (int(exponent or 0) - len(fraction))


class C(Language):
    title = "C"
    reserved = frozenset(_C_WORDS.split() + [name + suffix for name in _LIBM.split() for suffix in ("", "f", "l")])

    def is_taken(self, name: str) -> bool:
        return super().is_taken(name) or name.startswith(("M_", "FP_", "HUGE_", "MATH_"))

    @property
    def _type(self) -> str:
        return "float" if self.is_single else "double"

    def literal(self, value: float) -> str:
        return hex_text(arb(value)) + "f" * self.is_single

    def fused(self, a: str, b: str, c: str) -> str:
        return f"fma{'f' * self.is_single}({a}, {b}, {c})"

    def statements(self, body: Body) -> list[str]:
        first = {name: k for k, (name, _) in reversed(list(enumerate(body.assignments)))}
        lines = [
            f"{self._type} " * (first[name] == k) + f"{name} = {value};"
            for k, (name, value) in enumerate(body.assignments)
        ]
        return ["(void)x;"] * body.is_constant + [*lines, f"return {body.result};"]

    def branch(self, point: str) -> tuple[str, str, str]:
        return f"if (x < {point}) {{", "} else {", "}"

    def function(self, name: str, bodies: Sequence[Body], breaks: Sequence[float]) -> list[str]:
        head = ["#include <math.h>", ""] if self.fma else []
        return [*head, f"{self._type} {name}({self._type} x)", "{", *self.tree(bodies, breaks), "}"]


class Rust(Language):
    title = "Rust"
    reserved = frozenset(_RUST_WORDS.split())

    @property
    def _type(self) -> str:
        return "f32" if self.is_single else "f64"

    def literal(self, value: float) -> str:
        return f"{self.decimal(value)}_{self._type}"

    def fused(self, a: str, b: str, c: str) -> str:
        return f"{self._type}::mul_add({a}, {b}, {c})"

    def statements(self, body: Body) -> list[str]:
        *lines, (_, last) = body.assignments
        return ["let _ = x;"] * body.is_constant + [*(f"let {name} = {value};" for name, value in lines), last]

    def branch(self, point: str) -> tuple[str, str, str]:
        return f"if x < {point} {{", "} else {", "}"

    def function(self, name: str, bodies: Sequence[Body], breaks: Sequence[float]) -> list[str]:
        return [f"pub fn {name}(x: {self._type}) -> {self._type} {{", *self.tree(bodies, breaks), "}"]


class Python(Language):
    title, comment = "Python", "#"
    reserved = frozenset([*keyword.kwlist, "np", "gmpy2", "enumerate", "float", "index", "piece", "k"])

    @property
    def _type(self) -> str:
        return "np.float32" if self.is_single else "np.float64"

    def literal(self, value: float) -> str:
        return f"np.float32({self.decimal(value)})" if self.is_single else self.decimal(value)

    def fused(self, a: str, b: str, c: str) -> str:
        return f"_fma({a}, {b}, {c})"

    def statements(self, body: Body) -> list[str]:
        result = f"np.full_like(x, {body.result})[()]" if body.is_constant else body.result
        return [*(f"{name} = {value}" for name, value in body.assignments), f"return {result}"]

    def function(self, name: str, bodies: Sequence[Body], breaks: Sequence[float]) -> list[str]:
        lines = ["import gmpy2"] * self.fma + ["import numpy as np", "", *self._definition_of_fma(), ""]
        head = [f"def {name}(x):", f"    x = np.asarray(x, dtype={self._type})"]
        if not breaks:
            return [*lines, *head, *self.tree(bodies, [])]
        for k, body in enumerate(bodies):
            lines += [f"def _{name}_{k}(x):", *self.tree([body], []), "", ""]
        lines += [
            f"_{name}_breaks = np.array([",
            *(f"    {self.signed(point)}," for point in breaks),
            f"], dtype={self._type})",
        ]
        lines += [f"_{name}_pieces = [", *(f"    _{name}_{k}," for k in range(len(bodies))), "]", "", "", *head]
        return lines + [
            f'    index = np.searchsorted(_{name}_breaks, x, side="right")',
            "    y = np.empty_like(x)",
            "    for k in np.unique(index):",
            f"        y[index == k] = _{name}_pieces[k](x[index == k])",
            "    return y[()]",
        ]

    def _definition_of_fma(self) -> list[str]:
        if not self.fma:
            return []
        return [
            "# NumPy has no fused multiply-add. MPFR's is slow, but gives the same bits as the hardware's.",
            f"_ieee = gmpy2.ieee({32 if self.is_single else 64})",
            "_fma = np.vectorize(",
            f"    lambda *args: float(_ieee.fma(*(gmpy2.mpfr(float(a), 53) for a in args))), [{self._type}]",
            ")",
            "",
        ]


class Fortran(Language):
    title, comment, indent = "Fortran", "!", "  "
    reserved = frozenset(["wp", "fused", "scale", "c_float", "c_double", "a", "b", "c", "iso_c_binding"])

    def is_taken(self, name: str) -> bool:
        return super().is_taken(name.lower())

    def literal(self, value: float) -> str:
        if 0 < value < 2.0**self.format.emin:  # compilers may flush a subnormal literal
            fraction, exponent = math.frexp(value)
            return f"scale({self.decimal(fraction)}_wp, {exponent})"
        return f"{self.decimal(value)}_wp"

    def fused(self, a: str, b: str, c: str) -> str:
        return f"fused({a}, {b}, {c})"

    def statements(self, body: Body) -> list[str]:
        return [*(f"{name} = {value}" for name, value in body.assignments), f"y = {body.result}"]

    def branch(self, point: str) -> tuple[str, str, str]:
        return f"if (x < {point}) then", "else", "end if"

    def function(self, name: str, bodies: Sequence[Body], breaks: Sequence[float]) -> list[str]:
        kind = "c_float" if self.is_single else "c_double"
        names = dict.fromkeys(["y", *(name for body in bodies for name, _ in body.assignments)])
        interface = [
            "  interface",
            f'    pure function fused(a, b, c) bind(C, name="fma{"f" * self.is_single}")',
            "      import :: wp",
            "      real(wp), value :: a, b, c",
            "      real(wp) :: fused",
            "    end function fused",
            "  end interface",
        ]
        return [
            f"module {name}_module",
            f"  use, intrinsic :: iso_c_binding, only: wp => {kind}",
            "  implicit none",
            "  private",
            f"  public :: {name}",
            *(interface if self.fma else []),
            "contains",
            f"  elemental function {name}(x) result(y)",
            "    real(wp), intent(in) :: x",
            f"    real(wp) :: {', '.join(names)}",
            *(self.indent + line for line in self.tree(bodies, breaks)),
            f"  end function {name}",
            f"end module {name}_module",
        ]


LANGUAGES: dict[str, type[Language]] = {"c": C, "rust": Rust, "python": Python, "numpy": Python, "fortran": Fortran}
