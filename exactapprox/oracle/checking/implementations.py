"""The code under test: a Python callable, or a symbol in a shared library."""

import ctypes
import numbers
import os
import sys
import warnings
from _ctypes import CFuncPtr as _CFuncPtr
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import mpmath
import numpy as np

from ...arithmetic.clock import check_time
from ...arithmetic.errors import InvalidInput
from ...arithmetic.formats import FORMATS, Format
from ...arithmetic.rounding import from_mpf
from ..arrays import Array, as_array, dtype_of, nearest_doubles
from ..points import Point, from_ball, nearest, public, read_point, to_hex

_LONG_DOUBLE = np.finfo(np.longdouble)
_LONG_DOUBLE_FORMAT = Format(_LONG_DOUBLE.nmant + 1, _LONG_DOUBLE.minexp, _LONG_DOUBLE.maxexp - 1)
# The places of PyUFunc_g_g, PyUFunc_d_d and PyUFunc_f_f in NumPy's C API, which its ABI fixes.
_LOOPS = {_LONG_DOUBLE_FORMAT: 7, FORMATS["binary64"]: 5, FORMATS["binary32"]: 6}
_LONGEST_MESSAGE = 200
_FENV_BYTES = 1024  # more than any fenv_t


class Outputs(NamedTuple):
    ys: Array
    failures: dict[int, str]  # by place, in rising order: what was raised


class Recorded(NamedTuple):
    """Results that were computed elsewhere."""

    name: str
    xs: Array
    ys: Array


@dataclass(frozen=True)
class Symbol:
    """A C function from the format's type to itself. It is looked up again in each worker."""

    library: str
    name: str
    format: Format

    def __call__(self, xs: Array) -> Array:
        return _c_loop(_function_of(self.library, self.name), xs, self.format)


def read_implementation(given: Any, format: Format) -> tuple[Callable[[Any], Any], str]:
    """A callable, and a name for the report."""
    is_symbol = isinstance(given, tuple | list) and len(given) == 2 and isinstance(given[0], str | os.PathLike)
    is_pointer = isinstance(given, _CFuncPtr)
    if (is_symbol or is_pointer) and format not in _LOOPS:
        raise InvalidInput(f"a C function must take a float, a double or a long double, and {format.name} is none")
    if is_symbol:
        library = os.path.abspath(given[0]) if os.path.isfile(given[0]) else os.fspath(given[0])
        _function_of(library, str(given[1]))
        return Symbol(library, str(given[1]), format), f"{given[1]} in {os.path.basename(library)}"
    if not callable(given):
        raise InvalidInput(
            f"the implementation must be a callable, (library, symbol) or the path of a file, not {given!r:.40}"
        )
    name = str(getattr(given, "__name__", type(given).__name__))
    if is_pointer and given.argtypes is None:
        return lambda xs: _c_loop(given, xs, format), name
    module = getattr(given, "__module__", None)
    return given, f"{module}.{name}" if isinstance(module, str) and module != "__main__" else name


@lru_cache(maxsize=32)
def _function_of(library: str, name: str) -> Any:
    try:
        with _same_floating_point_state():
            return ctypes.CDLL(library)[name]
    except (OSError, AttributeError, ValueError) as error:
        raise InvalidInput(f"cannot load {name!r:.60} from {library}: {error}") from None


@contextmanager
def _same_floating_point_state() -> Iterator[None]:
    """A library that was linked with -ffast-math turns subnormals off for the whole process as it loads."""
    c_library, state = ctypes.CDLL(None) if os.name == "posix" else None, ctypes.create_string_buffer(_FENV_BYTES)
    is_saved = c_library is not None and hasattr(c_library, "fegetenv") and c_library.fegetenv(state) == 0
    try:
        yield
    finally:
        if c_library is not None and is_saved:
            c_library.fesetenv(state)


@lru_cache(maxsize=4)
def _numpy_loop(place: int) -> Any:
    core = np._core if hasattr(np._core, "_multiarray_umath") else np.core  # type: ignore[attr-defined]
    open_capsule = ctypes.PYFUNCTYPE(ctypes.POINTER(ctypes.c_void_p), ctypes.py_object, ctypes.c_char_p)
    api = open_capsule(("PyCapsule_GetPointer", ctypes.pythonapi))(core._multiarray_umath._UFUNC_API, None)
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 4)(api[place])


def _c_loop(function: Any, xs: Array, format: Format) -> Array:
    """NumPy's own C loop calls the function: a call through ctypes for each input would cost a hundred times more."""
    xs = np.ascontiguousarray(xs)
    ys = np.empty_like(xs)
    arrays, steps = (ctypes.c_void_p * 2)(xs.ctypes.data, ys.ctypes.data), (ctypes.c_ssize_t * 2)(*[xs.itemsize] * 2)
    _numpy_loop(_LOOPS[format])(arrays, (ctypes.c_ssize_t * 1)(xs.size), steps, ctypes.cast(function, ctypes.c_void_p))
    return ys


def outputs_of(function: Callable[[Any], Any], xs: Array, format: Format) -> Outputs:
    """Call it on the whole array if it takes one, and otherwise on each number. Results are rounded to the format."""
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        if format.fits_double or format == _LONG_DOUBLE_FORMAT:
            whole = _on_array(function, xs, format)
            if not isinstance(whole, str):
                return Outputs(whole, {})
            probes = xs[:: max(len(xs) // 8, 1)].tolist()
            if any(not isinstance(_on_array(function, as_array([x], format), format), str) for x in probes):
                return _by_halves(function, xs, format)
        results = [_on_number(function, x, format) for x in xs.tolist()]
    failures = {k: result for k, result in enumerate(results) if isinstance(result, str)}
    ys = as_array([np.nan if isinstance(result, str) else result for result in results], format)
    return Outputs(nearest_doubles(ys, format) if format.fits_double else ys, failures)


def _by_halves(function: Callable[[Any], Any], xs: Array, format: Format) -> Outputs:
    """Find the inputs that make a function of arrays raise."""
    check_time()
    whole = _on_array(function, xs, format)
    if not isinstance(whole, str):
        return Outputs(whole, {})
    if len(xs) == 1:
        return Outputs(as_array([np.nan], format), {0: whole})
    half = len(xs) // 2
    left, right = _by_halves(function, xs[:half], format), _by_halves(function, xs[half:], format)
    failures = left.failures | {half + k: message for k, message in right.failures.items()}
    return Outputs(np.concatenate([left.ys, right.ys]), failures)


def _on_array(function: Callable[[Any], Any], xs: Array, format: Format) -> Array | str:
    if len(xs) == 1:  # code that is written for numbers may take an array of one, and then compute in another type
        twice = _on_array(function, np.repeat(xs, 2), format)
        return twice if isinstance(twice, str) else twice[:1]
    given = xs.astype(dtype_of(format)) if format.fits_double else np.array([_long_double(x) for x in xs.tolist()])
    try:
        ys = np.asarray(function(given))
        if ys.shape != xs.shape or ys.dtype.kind not in "fiuO":
            return "it did not return an array of as many real numbers"
        if not format.fits_double or ys.dtype.kind != "f" or ys.itemsize > 8:
            return as_array([_result(y, format) for y in ys], format)
    except (Exception, SystemExit) as error:
        return _described(error)
    is_in_format = ys.dtype == given.dtype and format in FORMATS.values() and format.name != "bfloat16"
    return ys if is_in_format else nearest_doubles(ys.astype(np.float64), format)


def _long_double(x: Point) -> Any:
    return np.longdouble(x if isinstance(x, float) else to_hex(x))


def _on_number(function: Callable[[Any], Any], x: Point, format: Format) -> Point | str:
    check_time()
    try:
        y = function(public(x, format))
        return y if type(y) is float and format.fits_double else _result(y, format)
    except (Exception, SystemExit) as error:
        return _described(error)


def _result(y: Any, format: Format) -> Point:
    number = y[()] if isinstance(y, np.ndarray) else y
    if isinstance(number, str) or (isinstance(number, numbers.Complex) and not isinstance(number, numbers.Real)):
        raise InvalidInput(f"the result must be a real number, not {y!r:.40}")
    if isinstance(number, mpmath.mpf) and number and mpmath.isfinite(number):  # its exponent may be of any size
        return from_ball(format.round(from_mpf(number)), format, number < 0)
    return nearest(read_point(number, "the result"), format)


def _described(error: BaseException) -> str:
    text = str(error) if isinstance(error, InvalidInput) else f"{type(error).__name__}: {error}"
    return "".join(c if c.isprintable() else " " for c in text[:_LONGEST_MESSAGE])


def require_ieee_arithmetic() -> None:
    """The bounds of the fast paths hold only in the processor's default state."""
    least, half_ulp = sys.float_info.min, sys.float_info.epsilon / 2
    if (least / 2) * 2 != least or 1 + half_ulp != 1 or 1 - half_ulp / 2 != 1:
        raise InvalidInput(
            "the processor flushes subnormals or does not round to nearest, as after importing a module that was "
            "linked with -ffast-math; have a program of its own write the results to a file, and check that"
        )
