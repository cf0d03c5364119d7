"""The result of a check."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import arb

from ...arithmetic.balls import shown
from ...arithmetic.errors import InvalidInput
from ...forms.figure import Figure, Trace
from ...forms.result import Result
from ...functions.callables import BLACK_BOX_REASON
from ..points import Point, exact_ball, is_finite, nearest, public, read_point, to_hex
from ..subject import Subject
from .tally import EDGES, Observation, Tally
from .verdicts import condition_number, verdict

_ERROR_DIGITS = 12
_BAR = 30
_LISTED = 5
_WIDEST_LINEAR = 2.0**24


class Case(NamedTuple):
    """One result. Where the implementation raised, `output` is the message, and `ulp` is infinite."""

    input: Any
    output: Any
    expected: Any
    ulp: float

    def __str__(self) -> str:
        x, expected = _both_ways(self.input), _both_ways(self.expected)
        if isinstance(self.output, str):
            return f"input     {x}\nexpected  {expected}\nraised    {self.output}"
        return f"input     {x}\nexpected  {expected}\ngot       {_both_ways(self.output)}"


def hex_of(number: Any) -> str:
    return number if isinstance(number, str) else to_hex(read_point(number, "a number"))


def _both_ways(number: Any) -> str:
    point = read_point(number, "a number")
    if not is_finite(point):
        return to_hex(point)
    return f"{to_hex(point)}  ({point if isinstance(point, float) else shown(exact_ball(point))})"


class Report(Result):
    """What `check` found; print it for the whole story.

    max_ulp, worst_input   the largest error and the lowest input that has it. The error is infinite where the
                           implementation raised, or gave a wrong NaN, infinity or overflow
    worst, condition       the Case with the largest finite error, or None if all are 0, and |x f'/f| there
    count                  the number of inputs
    correctly_rounded      the share of them with the correct result, from 0 to 1
    histogram              for each upper edge, the number of errors above the edge before it and up to it
    mismatches, failures   the first ten wrong special values and exceptions, of mismatch_count and failure_count
    """

    def __init__(
        self,
        subject: Subject,
        name: str,
        ends: tuple[str, str],
        plan: str,
        tally: Tally,
        results: Sequence[tuple[Any, Any]] = (),
    ) -> None:
        self._subject, self._name, self._ends, self._plan = subject, name, ends, plan
        self._tally, self._results = tally, results
        self.count, self.correctly_rounded = tally.count, tally.correct / tally.count
        self.histogram = dict(zip(EDGES, tally.histogram, strict=True))
        self.mismatch_count, self.mismatches = tally.mismatch_count, [self._case(o) for o in tally.mismatches]
        self.failure_count, self.failures = tally.failure_count, [self._case(o, True) for o in tally.failures]
        self.worst = self._case(tally.worst[0]) if tally.worst else None
        self._condition = condition_number(subject, self._point(tally.worst[0].input)) if tally.worst else None
        self.condition = None if self._condition is None else float(self._condition.mpf())
        unbounded = sorted(tally.unbounded + tally.failures)
        self.max_ulp = math.inf if unbounded else self.worst.ulp if self.worst else 0.0
        worst_input = next((observation.input for observation in unbounded + tally.worst), ends[0])
        self.worst_input = public(self._point(worst_input), subject.binary)

    def passes(self, max_ulp: float) -> bool:
        """Whether no error is above `max_ulp`, nothing was raised, and every special value is right."""
        return self.max_ulp <= read_max_ulp(max_ulp) and not (self.mismatch_count or self.failure_count)

    @property
    def digits(self) -> int:
        return _ERROR_DIGITS

    @property
    def reason(self) -> str | None:
        return BLACK_BOX_REASON if self._subject.function.is_black_box else None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Report) and self._findings() == other._findings()

    def __hash__(self) -> int:
        return hash((self.count, self.max_ulp))

    def __str__(self) -> str:
        subject, tally = self._subject, self._tally
        lines = [
            f"{self._name} against {subject.function.text()} in {subject.binary.name}, rounding {subject.rounding}",
            f"inputs:             {self.count:,} from {self._ends[0]} to {self._ends[1]}, {self._plan}",
            f"status:             {self.status}",
            f"correctly rounded:  {tally.correct:,} ({_percent(tally.correct, self.count)})",
            f"worst error:        {self._worst_error()}",
        ]
        if self.worst:
            lines += [f"  {line}" for line in str(self.worst).splitlines()]
            lines += [f"  condition {self._condition}"] * (self._condition is not None)
        lines += ["errors in ULP:", *self._bars()]
        lines += _listed("special-value mismatches", self.mismatch_count, self.mismatches)
        return "\n".join(lines + (_listed("exceptions", self.failure_count, self.failures) if self.failures else []))

    def _findings(self) -> tuple[Any, ...]:
        subject = self._subject
        return subject.function.written, subject.format, subject.rounding, self._ends, self._tally

    def _point(self, text: str) -> Point:
        return nearest(read_point(text, "a number of the check"), self._subject.binary)

    def _case(self, observation: Observation, has_raised: bool = False) -> Case:
        format, x = self._subject.binary, self._point(observation.input)
        y = math.nan if has_raised else self._point(observation.output)
        expected, error, _, _ = verdict(self._subject, x, y)
        output = observation.output if has_raised else public(y, format)
        return Case(public(x, format), output, public(expected, format), math.inf if has_raised else error)

    def _worst_error(self) -> str:
        finite = f"{error_text(self.worst.ulp if self.worst else 0.0)} ULP"
        return finite if math.isfinite(self.max_ulp) else f"infinite, see below; the worst finite one is {finite}"

    def _bars(self) -> list[str]:
        counts = self._tally.histogram
        labels = [f"<= {edge:g}" for edge in EDGES[:-1]] + [f" > {EDGES[-2]:g}"]
        used = max(k for k, count in enumerate(counts) if count) + 1
        width = len(f"{max(counts):,}")
        return [
            f"  {label:<9} {count:>{width},}  {'#' * math.ceil(_BAR * count / max(counts))}".rstrip()
            for label, count in zip(labels[:used], counts, strict=False)
        ]

    def _verdict(self) -> str:
        return self.status

    def _summary(self) -> str:
        worst = f"{error_text(self.max_ulp)} ULP at {hex_of(self.worst_input)}"
        return f"{worst}, {_percent(self._tally.correct, self.count)} of {self.count:,} correctly rounded"

    def _finite_errors(self, pairs: list[tuple[Point, Point]]) -> list[tuple[arb, float]]:
        errors = [(exact_ball(x), verdict(self._subject, x, y).error) for x, y in pairs if is_finite(x)]
        return [(x, error) for x, error in errors if error < math.inf]

    def _figure(self) -> Figure:
        pairs = [pair for xs, ys in self._results for pair in zip(xs.tolist(), ys.tolist(), strict=True)]
        errors = self._finite_errors(pairs)
        worst = self._finite_errors([(self._point(o.input), self._point(o.output)) for o in self._tally.worst])
        if not errors:
            raise InvalidInput("there is nothing to draw: no result has a finite error")
        place, x_label = _input_axis([x for x, _ in errors], self._subject.function.name)
        is_steep = bool(self.worst and self.worst.ulp > 64)
        specks, dots = (([place(x) for x, _ in part], [arb(e) for _, e in part]) for part in (errors, worst))
        level = 0.5 if self._subject.rounding == "nearest" else 1
        guide = Trace([min(specks[0]), max(specks[0])], [arb(level)] * 2, "guide", "correct rounding")
        traces = [Trace(*specks, "specks", f"{len(errors):,} of the inputs"), Trace(*dots, "dots", "worst"), guide]
        title = f"{self._name} against {self._subject.function.text():.40} in {self._subject.binary.name}"
        return Figure(title, x_label, "error in ULP", traces, log_y=is_steep)


def read_max_ulp(max_ulp: Any) -> float:
    if isinstance(max_ulp, bool | str) or not hasattr(max_ulp, "__float__") or not float(max_ulp) >= 0:
        raise InvalidInput(f"max_ulp must be a number, 0 or more, not {max_ulp!r:.40}")
    return float(max_ulp)


def full_text(error: float) -> str:
    """Twelve digits are right; an error just above 1/2 gets a thirteenth, so that it shows as such."""
    text = "0.5000000000001" if 0.5 < error < 0.5 + 1e-12 else f"{error:.12g}"
    return text.replace("e+", "e").replace("e-0", "e-")


def error_text(error: float) -> str:
    """Six digits, or all if the error would seem to be a round number and is not."""
    text = f"{error:.6g}"
    return full_text(error) if float(text) != error and 2 * float(text) % 1 == 0 and error < 1000 else text


def _percent(part: int, whole: int) -> str:
    """Rounded down, so that 100% means all."""
    return f"{10_000 * part // whole / 100:g}%"


def _listed(title: str, count: int, cases: list[Case]) -> list[str]:
    lines = [f"{title}: {count:,}" if count else f"{title}: none"]
    for case in cases[:_LISTED]:
        came = f"raised {case.output}" if isinstance(case.output, str) else f"got {hex_of(case.output)}"
        lines.append(f"  at {hex_of(case.input)}: expected {hex_of(case.expected)}, {came}")
    return lines + [f"  and {count - _LISTED:,} more"] * (count > _LISTED)


def _input_axis(xs: list[arb], name: str) -> tuple[Any, str]:
    """Linear, unless the inputs reach so far that the moderate ones would not show."""
    lo, hi = min(xs), max(xs)
    if not (hi - lo > _WIDEST_LINEAR and lo < hi / 1000):
        return lambda x: x, name
    return lambda x: (x.sgn() * abs(x).log1p() / arb(10).log()).mid(), f"sign({name}) log10(1 + |{name}|)"
