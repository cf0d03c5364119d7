"""The public function `generate_code`, and what it returns."""

from typing import Any

from flint import arb

from ...arithmetic.balls import largest
from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput
from ...arithmetic.files import PathLike, write_atomically
from ...arithmetic.formats import FORMATS, Format, read_format
from ...arithmetic.precision import working_precision
from ...arithmetic.rounding import BOUND_DIGITS, Rounded, round_outward
from ...forms.result import Result
from ...functions.callables import BLACK_BOX_REASON, black_boxes
from ...methods.machine import MachineMinimax
from ...methods.machine.formats import Floating
from .header import Errors, header, measure_of
from .languages import LANGUAGES, Language
from .planning import plan
from .source import Source, read_source
from .writer import body_of

SCHEMES = ("horner", "clenshaw")
_FORMATS = (FORMATS["binary32"], FORMATS["binary64"])


def generate_code(
    result: Any,
    language: str = "c",
    *,
    name: str = "approximation",
    format: Any = None,
    fma: bool = False,
    scheme: str | None = None,
    function: Any = None,
    interval: Any = None,
    timeout: float | None = None,
) -> "Code":
    """A function in "c", "rust", "python" or "fortran" that evaluates a result, with a proved bound on its error.

    `format` is "binary32" or "binary64": by default the narrower if machine coefficients fit it, else the wider.
    `scheme` is "horner" or "clenshaw", and is chosen if left out. The error is taken against the result's own
    function on its own interval, unless `function` or `interval` says otherwise.

    >>> import exactapprox as ea
    >>> r = ea.machine_minimax("cos(x)", (0, "pi/4"), powers=[0, 2, 4], format="binary16")
    >>> code = ea.generate_code(r, "c", name="my_cos")
    >>> print(code.text[code.text.index("float my_cos") :], end="")
    float my_cos(float x)
    {
        float z = x * x;
        float p = 0x1.4b4p-5f;
        p = p * z - 0x1.ffcp-2f;
        p = p * z + 0x1p+0f;
        return p;
    }
    >>> code.error_bound < 1.43e-5
    True
    """
    if not isinstance(language, str) or language.lower() not in LANGUAGES:
        raise InvalidInput(f"the language must be one of c, rust, python, fortran, not {language!r:.40}")
    if scheme is not None and scheme not in SCHEMES:
        raise InvalidInput(f"the scheme must be horner or clenshaw, not {scheme!r:.40}")
    if fma not in (True, False):
        raise InvalidInput(f"fma must be True or False, not {fma!r:.40}")
    with engine("generate_code", timeout):
        spelling = LANGUAGES[language.lower()](_choose_format(result, format), bool(fma))
        spelling.check_name(name)
        source = read_source(result, function, interval, spelling.format)
        options: dict[str, Any] = {"scheme": scheme} if scheme else {}
        options |= {"function": source.function.text()} if function is not None and source.function else {}
        options |= {"interval": source.interval} if interval is not None else {}
        return Code(result, source, spelling, name, options)


def _choose_format(result: Any, given: Any) -> Format:
    formats = _FORMATS if given is None else (read_format(given),)
    if formats[0] not in _FORMATS:
        raise InvalidInput(f"code is generated in binary32 or binary64, not in {formats[0].name}")
    if not isinstance(result, MachineMinimax):
        return formats[-1]
    own = result._formats if isinstance(result._formats, list) else [result._formats]
    least = 0 if given else max(format.bits for format in own)
    for format in formats:
        if (format.precision >= least or format is formats[-1]) and all(
            Floating(format).nearest(c) == c for c in result._exact
        ):
            return format
    raise InvalidInput(f"{formats[-1].name} cannot hold these machine coefficients; find coefficients for that format")


class Code(Result):
    """`text` is the source. `error_bound` holds for every number of the format in the interval, in the `measure`.

    It is the sum of `approximation_bound`, for the constants as written, and `rounding_bound`, for the operations.
    """

    def __init__(self, result: Any, source: Source, language: Language, name: str, options: dict[str, Any]) -> None:
        self._result, self._options, self._fma = result, options, language.fma
        self.name, self.language, self.format = name, language.title.lower(), language.format.name
        planned = plan(source, language.format, language.fma, options.get("scheme"))
        is_sampled = source.function and (source.function.is_black_box or black_boxes(source.weight))
        self._reason = BLACK_BOX_REASON if is_sampled else None if source.function else result.reason
        with working_precision(64):
            columns = ((p.total, p.approximation, p.rounding.error, p.rounding.underflow) for p in planned.pieces)
            self._errors = Errors(*(_rounded_up(largest(column)) for column in zip(*columns, strict=True)))
        self.measure = measure_of(source, planned)
        bodies = [body_of(piece.kernel, language) for piece in planned.pieces]
        comment = header(name, source, planned, self._errors, language, self._reason is None)
        self.text = "\n".join([*comment, "", *language.function(name, bodies, planned.breaks), ""])

    @property
    def digits(self) -> int:
        return BOUND_DIGITS

    @property
    def reason(self) -> str | None:
        return self._reason

    @property
    def error_bound(self) -> Any:
        return self._errors.total.mpf(1)

    @property
    def approximation_bound(self) -> Any:
        return self._errors.approximation.mpf(1)

    @property
    def rounding_bound(self) -> Any:
        return self._errors.rounding.mpf(1)

    @property
    def underflow_bound(self) -> Any:
        """An absolute error that underflow may add beside a relative or weighted bound; 0 for an absolute one."""
        return self._errors.underflow.mpf(1)

    def save(self, path: PathLike) -> None:
        write_atomically(path, self.text)

    def __str__(self) -> str:
        return self.text

    def _verdict(self) -> str:
        return self.status

    def _summary(self) -> str:
        return f"{self.name} in {self.language}, {self.format}: {self.measure} error at most {self._errors.total}"


def _rounded_up(bound: arb) -> Rounded:
    return round_outward(bound, BOUND_DIGITS, 1)
