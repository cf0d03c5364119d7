"""What a run of inputs has shown. Tallies merge to the same whole in any order."""

import bisect
import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...arithmetic.formats import Format
from ..ordinals import ordinal_of
from ..points import Point, to_hex

EDGES = (0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 256.0, 65536.0, math.inf)  # each bin holds its upper edge
EXAMPLES = 10


class Observation(NamedTuple):
    ordinal: int  # of the input, so that the lowest inputs can be kept
    input: str
    output: str  # or what the implementation raised


def observed(x: Point, y: Point | str, format: Format) -> Observation:
    return Observation(ordinal_of(x, format), to_hex(x), y if isinstance(y, str) else to_hex(y))


@dataclass
class Tally:
    histogram: list[int] = field(default_factory=lambda: [0] * len(EDGES))
    correct: int = 0
    largest: float = 0.0  # of the finite errors
    worst: list[Observation] = field(default_factory=list)  # the lowest input with that error, unless it is 0
    mismatch_count: int = 0
    mismatches: list[Observation] = field(default_factory=list)
    unbounded: list[Observation] = field(default_factory=list)  # the lowest mismatch whose error is infinite
    failure_count: int = 0
    failures: list[Observation] = field(default_factory=list)

    @property
    def count(self) -> int:
        return sum(self.histogram)

    def add_error(self, error: float, count: int = 1) -> None:
        self.histogram[bisect.bisect_left(EDGES, error)] += count

    def offer_worst(self, error: float, candidates: list[Observation]) -> None:
        if error >= self.largest and error > 0:
            self.largest, self.worst = error, sorted(candidates + self.worst * (error == self.largest))[:1]

    def add_mismatches(self, count: int, examples: list[Observation], unbounded: list[Observation]) -> None:
        self.mismatch_count += count
        self.mismatches = sorted(self.mismatches + examples)[:EXAMPLES]
        self.unbounded = sorted(self.unbounded + unbounded)[:1]

    def add_failures(self, count: int, examples: list[Observation]) -> None:
        self.failure_count += count
        self.failures = sorted(self.failures + examples)[:EXAMPLES]

    def merge(self, other: "Tally") -> None:
        self.histogram = [a + b for a, b in zip(self.histogram, other.histogram, strict=True)]
        self.correct += other.correct
        self.offer_worst(other.largest, other.worst)
        self.add_mismatches(other.mismatch_count, other.mismatches, other.unbounded)
        self.add_failures(other.failure_count, other.failures)

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> "Tally":
        lists = ("worst", "mismatches", "unbounded", "failures")
        observations: dict[str, Any] = {name: [Observation(*item) for item in fields[name]] for name in lists}
        return cls(**fields | observations)
