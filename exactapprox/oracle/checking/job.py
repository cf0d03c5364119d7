"""One task of a check, as a worker runs it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...arithmetic.formats import Format
from ...arithmetic.precision import LOCK
from ..arrays import Array
from ..subject import subject_of
from ..vector.blocks import CHUNK, Model, blocks
from .implementations import outputs_of, require_ieee_arithmetic
from .judge import Judge
from .tally import Tally

# Once a block of this many doubles has been freed, glibc keeps smaller ones instead of handing them back to the
# system. Otherwise page faults take half the time of a sweep.
_HEAP_HINT = 1 << 21


class Task(NamedTuple):
    inputs: Array | range  # points, or the ordinals of a sweep
    outputs: Array | None = None  # if they come from a file
    floor: float = 0.0
    shown: int = 0  # how many of the results to hand back, for a picture


class Done(NamedTuple):
    tally: Tally
    xs: Array
    ys: Array


@dataclass(frozen=True)
class Job:
    f: Any  # text, or a callable
    format: Format
    rounding: str
    implementation: Callable[[Any], Any] | None
    fast: bool

    def __call__(self, task: Task) -> Done:
        with LOCK:
            subject = subject_of(self.f, self.format, self.rounding)
            judge = Judge(subject, task.floor)
            if not isinstance(task.inputs, range):
                xs, ys = self._run(judge, task.inputs, task.outputs)
                chosen = np.linspace(0, len(xs) - 1, min(task.shown, len(xs))).astype(int)
                return Done(judge.finish(), xs[chosen], ys[chosen])
            np.empty(_HEAP_HINT)
            for block, model in blocks(subject, task.inputs.start, task.inputs.stop, fast=self.fast):
                for start in range(0, block.size, CHUNK):
                    self._run(judge, block.part(start, CHUNK).inputs(), None, model, start)
            return Done(judge.finish(), np.empty(0), np.empty(0))

    def _run(
        self, judge: Judge, xs: Array, ys: Array | None, model: Model = None, start: int = 0
    ) -> tuple[Array, Array]:
        if ys is None:
            assert self.implementation is not None
            ys, failures = outputs_of(self.implementation, xs, self.format)
            if failures:
                judge.add_failures(xs[list(failures)], list(failures.values()))
                xs, ys, model = np.delete(xs, list(failures)), np.delete(ys, list(failures)), None
        require_ieee_arithmetic()
        judge.add(xs, ys, model, start)
        return xs, ys
