"""The search for good coefficients. A floating-point format is a lattice only once the exponents are chosen."""

from flint import fmpq

from ...arithmetic.engine import report_stage
from ...arithmetic.precision import working_precision
from .candidates import Candidates
from .formats import CoefficientFormat

Candidate = list[fmpq]
_MOST_FREE_ROUNDS = 5
_MOST_CONFINED_ROUNDS = 12
_MOST_WORK = 6_000  # lattices times the square of their dimension
_CONTENDERS = 2
_COMPARISON_BITS = 96


def rounded(values: list[fmpq], formats: list[CoefficientFormat]) -> Candidate:
    return [format.nearest(value) for format, value in zip(formats, values, strict=True)]


def best_candidate(candidates: Candidates, formats: list[CoefficientFormat], ideal: list[fmpq]) -> Candidate:
    """The rounded ideal coefficients, unless others are proved to be better."""
    best = rounded(ideal, formats)
    with working_precision(candidates.precision):
        if not formats or candidates.is_nearly_ideal(best):
            return best
        search = _Search(candidates, formats, best)
        search.run(ideal)
        return best_of(candidates, best, search.ranked()[:_CONTENDERS])


def best_of(candidates: Candidates, best: Candidate, others: list[Candidate]) -> Candidate:
    """The first, unless another is proved to be better."""
    contenders = [other for other in others if other != best]
    with working_precision(candidates.precision):
        error = candidates.error(best, _COMPARISON_BITS) if contenders else None
        for contender in contenders:
            lower = candidates.error(contender, _COMPARISON_BITS)
            if error is not None and lower < error:
                best, error = contender, lower
    return best


class _Search:
    def __init__(self, candidates: Candidates, formats: list[CoefficientFormat], first: Candidate) -> None:
        self._candidates, self._formats = candidates, formats
        self._found = [(candidates.sampled_error(found), found) for found in (first, candidates.unchanged())]
        self._tried: set[tuple[bool, tuple[fmpq, ...]]] = set()

    def ranked(self) -> list[Candidate]:
        return [found for _, found in sorted(self._found, key=lambda pair: pair[0])]

    def run(self, ideal: list[fmpq]) -> None:
        """First let the coefficients go where they will, and follow with the exponents. If that does not come to
        rest, confine them to the binades of the best so far, or to ones that are a little or much lower."""
        guess = self._found[0][1]
        for _ in range(min(_MOST_FREE_ROUNDS, 1 + _MOST_WORK // (3 * len(ideal) ** 2))):
            before, guess = guess, self._round(guess, guess, is_confined=False) or guess
            if guess is before:
                break
        self._round(self.ranked()[0], self._found[0][1], is_confined=True)
        is_at_rest = guess == rounded(guess, self._formats)
        for shrink in (1, 2, 16, 256) * (0 if is_at_rest and self._is_close(guess, ideal) else 1):
            for _ in range(_MOST_CONFINED_ROUNDS):
                best = self.ranked()[0]
                self._round(best, [c / shrink for c in best], is_confined=True)
                if not self._candidates.sampled_error(self.ranked()[0]) < self._candidates.sampled_error(best) * 0.98:
                    break

    def _is_close(self, guess: Candidate, ideal: list[fmpq]) -> bool:
        return all(abs(a - b) <= abs(b) for a, b in zip(guess, ideal, strict=True))

    def _round(self, start: Candidate, sizes: list[fmpq], is_confined: bool) -> Candidate | None:
        """Search the lattice that has the formats' spacings at `sizes`; None if that was done before."""
        pairs = list(zip(self._formats, self._visible(sizes), strict=True))
        spacings = [format.spacing(size) for format, size in pairs]
        ranges = [format.even_range(size) if is_confined else format.range for format, size in pairs]
        key = is_confined and ranges != [format.range for format in self._formats], tuple(spacings)
        if key in self._tried or len(self._tried) >= max(3, _MOST_WORK // len(sizes) ** 2):
            return None
        self._tried.add(key)
        from .lattice import Lattice  # it needs NumPy

        report_stage(f"lattice {len(self._tried)}")
        inside = [min(max(c, bounds[0]), bounds[1]) if bounds else c for c, bounds in zip(start, ranges, strict=True)]
        point = Lattice(self._candidates, spacings, ranges).best_near(inside)
        found = rounded(point, self._formats)
        if all(found != other for _, other in self._found):
            self._found.append((self._candidates.sampled_error(found), found))
        return point

    def _visible(self, sizes: list[fmpq]) -> list[fmpq]:
        """A coefficient that is too small to matter gets the spacing of one that just does."""
        least = self._candidates.sizes_that_matter(min(error for error, _ in self._found))
        return [max(abs(size), floor) for size, floor in zip(sizes, least, strict=True)]
