"""check: an implementation's errors in units in the last place."""

import os
from typing import Any

import numpy as np

from ...arithmetic.engine import engine, report_stage
from ...arithmetic.errors import InvalidInput, LimitExceeded
from ...arithmetic.files import PathLike
from ...arithmetic.formats import Format, read_format, read_rounding
from ...arithmetic.limits import whole_number
from ...functions.inputs import read_sequence
from ..arrays import Array, as_array, points_at, public_array
from ..ordinals import infinity, mirrored, ordinal_of, point_at
from ..points import nearest, read_point, to_hex
from ..references import refuse_low_precision
from ..subject import Subject, subject_of
from ..workers import Workers
from .checkpoint import Progress, digest
from .files import read_columns
from .implementations import Recorded, read_implementation
from .job import Done, Job, Task
from .report import Report
from .sampling import read_span, sample, size_of
from .tally import Tally

DEFAULT_SAMPLES = 10_000
MAX_SAMPLES = 20_000_000
MAX_SWEEP = 1 << 36
_LARGEST_TASK = 1 << 23
_LEAST_TASKS = 64
_SHOWN = 3000  # results in a picture


def check(
    implementation: Any,
    f: Any,
    interval: Any = None,
    *,
    format: Any = "binary64",
    rounding: str = "nearest",
    samples: int | None = None,
    seed: int = 0,
    inputs: Any = None,
    exhaustive: bool = False,
    fast_path: bool = True,
    workers: int | None = None,
    executor: Any = None,
    scheduler: str | None = None,
    checkpoint: PathLike | None = None,
    timeout: float | None = None,
) -> Report:
    """Measure an implementation of f against the exact values, on the interval or else on the whole format.

    The implementation is a callable on arrays or on numbers, a pair (shared library, symbol), or the path of a
    file with an input and its output on each line. It is given `samples` seeded inputs, or every number if
    `exhaustive`, and also your own `inputs`: a list, or a file with one a line.

    >>> import exactapprox as ea
    >>> report = ea.check(lambda x: 1 + x + x * x / 2, "exp(x)", (0, "1/4"), format="binary16", exhaustive=True)
    >>> report.count, round(report.max_ulp, 3), report.worst_input
    (13313, 3.476, 0.2474365234375)
    """
    with engine("check", timeout):
        subject = subject_of(f, read_format(format), read_rounding(rounding))
        span, seed = read_span(interval, subject.binary), whole_number(seed, "seed", 0, 2**64)
        if isinstance(implementation, str | os.PathLike | Recorded):
            if exhaustive or samples is not None or inputs is not None:
                raise InvalidInput("a file brings its own inputs: leave out samples, inputs and exhaustive")
            recorded = _read_recorded(implementation, subject.binary)
            function, name = None, recorded.name
            pilot, tasks, plan = None, _recorded_tasks(recorded, span, subject.binary), "as recorded"
        else:
            function, name = read_implementation(implementation, subject.binary)
            pilot, tasks, plan = _planned(subject, span, samples, seed, _own_inputs(inputs, subject.binary), exhaustive)
        probed = (pilot or tasks[0]).inputs
        refuse_low_precision(subject, np.asarray(probed))
        if not subject.function.is_black_box:
            f = subject.function.text()  # trees do not pickle
        job = Job(f, subject.binary, rounding, function, bool(fast_path) and isinstance(f, str))
        with Workers(job, workers, executor, scheduler) as pool:
            tally, shown = _run(pool, subject, pilot, tasks, checkpoint)
        return Report(subject, name, _span_ends(tasks, subject.binary), plan, tally, shown)


def sample_inputs(
    f: Any,
    interval: Any = None,
    *,
    format: Any = "binary64",
    samples: int | None = None,
    seed: int = 0,
    timeout: float | None = None,
) -> Array:
    """The inputs that `check` would try, in rising order: for a program that writes its results to a file.

    >>> import exactapprox as ea
    >>> ea.sample_inputs("log(x)", (0.5, 2), format="binary16", samples=5)
    array([0.5 , 1.  , 1.77, 1.81, 2.  ], dtype=float16)
    """
    with engine("sample_inputs", timeout):
        subject = subject_of(f, read_format(format), "nearest")
        span, seed = read_span(interval, subject.binary), whole_number(seed, "seed", 0, 2**64)
        ordinals = sample(subject, span, _read_samples(samples, 1), seed)
        return public_array(points_at(ordinals, subject.binary), subject.binary)


def _read_samples(samples: Any, least: int) -> int:
    return whole_number(DEFAULT_SAMPLES if samples is None else samples, "samples", least, MAX_SAMPLES)


def _own_inputs(given: Any, format: Format) -> set[int]:
    if given is None:
        return set()
    if isinstance(given, str | os.PathLike):
        points = read_columns(given, 1, format)[0].tolist()
    else:
        items = given.ravel() if isinstance(given, np.ndarray) else read_sequence(given, "inputs")
        points = [nearest(read_point(item, "an input"), format) for item in items]
    return {ordinal_of(point, format) for point in points}


def _planned(
    subject: Subject, span: range, samples: Any, seed: int, own: set[int], exhaustive: bool
) -> tuple[Task | None, list[Task], str]:
    """A small first task for a sweep, the tasks, and how the inputs were chosen."""
    format = subject.binary
    if not exhaustive:
        drawn = set(sample(subject, span, _read_samples(samples, 0 if own else 1), seed))
        plan = " and ".join([f"sampled with seed {seed}"] * bool(drawn) + ["given"] * bool(own))
        return None, _point_tasks(points_at(sorted(drawn | own), format), None, format), plan
    if samples is not None:
        raise InvalidInput("give samples or exhaustive, not both")
    if not format.fits_double or size_of(span) > MAX_SWEEP:
        raise LimitExceeded(
            "an exhaustive check takes at most 2^36 inputs, in a format no wider than binary64; "
            "give a shorter interval, or use samples"
        )
    step = min(_LARGEST_TASK, max(1 << (size_of(span) // _LEAST_TASKS).bit_length(), 1 << 12))
    cuts = [span.start, *range((span.start // step + 1) * step, span.stop, step), span.stop]
    tasks = [Task(range(a, b)) for a, b in zip(cuts, cuts[1:], strict=False)]
    tasks += _point_tasks(points_at(sorted(k for k in own if k not in span), format), None, format)
    spread = sorted({span.start + k * (size_of(span) - 1) // _SHOWN for k in range(_SHOWN + 1)})
    return Task(points_at(spread, format), shown=_SHOWN + 1), tasks, "exhaustive"


def _read_recorded(given: PathLike | Recorded, format: Format) -> Recorded:
    if isinstance(given, Recorded):
        return given
    xs, ys = read_columns(given, 2, format)
    return Recorded(os.path.basename(given), xs, ys)


def _recorded_tasks(recorded: Recorded, span: range, format: Format) -> list[Task]:
    name, xs, ys = recorded
    rows = sorted((k, row) for row, x in enumerate(xs.tolist()) if (k := ordinal_of(x, format)) in span)
    if not rows:
        raise InvalidInput(f"{name} has no input in the interval")
    order = [row for _, row in rows]
    return _point_tasks(xs[order], ys[order], format)


def _point_tasks(xs: Array, ys: Array | None, format: Format) -> list[Task]:
    step = 4096 if format.fits_double else 512
    shown = -(-_SHOWN * step // max(len(xs), 1))
    return [
        Task(xs[k : k + step], None if ys is None else ys[k : k + step], 0.0, shown) for k in range(0, len(xs), step)
    ]


def _run(
    pool: Workers, subject: Subject, pilot: Task | None, tasks: list[Task], checkpoint: PathLike | None
) -> tuple[Tally, list[tuple[Array, Array]]]:
    """What runs first gives an error to beat, and a fingerprint of the implementation."""
    [(_, first)] = pool.results([pilot or tasks[0]])
    progress = Progress(checkpoint, "" if checkpoint is None else _fingerprint(subject, tasks, first))
    shown, floor = [(first.xs, first.ys)], first.tally.largest
    if pilot is None and 0 not in progress.done:
        progress.add(0, first.tally)
    left = [k for k in range(len(tasks)) if k not in progress.done]
    total = sum(len(task.inputs) for task in tasks)

    def with_floor(task: Task) -> Task:
        return task._replace(floor=max(floor, progress.tally.largest))

    try:
        for place, done in pool.results([tasks[k] for k in left], with_floor):
            progress.add(left[place], done.tally)
            shown.append((done.xs, done.ys))
            count, worst = progress.tally.count, max(floor, progress.tally.largest)
            report_stage(f"{count:,} of {total:,} inputs ({count / total:.0%}), worst {worst:.4g} ULP")
    except BaseException:
        progress.save()
        raise
    progress.discard()
    progress.tally.offer_worst(floor, first.tally.worst)
    return progress.tally, shown


def _fingerprint(subject: Subject, tasks: list[Task], first: Done) -> str:
    def described(points: Array | range | None) -> str:
        return digest([str(point) for point in points.tolist()]) if isinstance(points, np.ndarray) else repr(points)

    parts = [described(part) for task in tasks for part in (task.inputs, task.outputs)]
    problem = [subject.function.text("x"), subject.binary.name, subject.rounding]
    return digest([problem, parts, described(first.ys), first.tally.histogram])


def _span_ends(tasks: list[Task], format: Format) -> tuple[str, str]:
    """The lowest input and the highest, in hex; NaN counts as an infinity."""
    ordinals = [
        end if isinstance(task.inputs, range) else ordinal_of(as_array([end], format).item(), format)
        for task in tasks
        for end in (task.inputs[0], task.inputs[-1])
    ]
    top = infinity(format)
    lo, hi = (point_at(max(min(end, top), mirrored(top)), format) for end in (min(ordinals), max(ordinals)))
    return to_hex(lo), to_hex(hi)
