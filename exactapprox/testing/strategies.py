"""Hypothesis strategies for the numbers of any format."""

from typing import Any

from ..arithmetic.engine import engine
from ..arithmetic.errors import InvalidInput
from ..arithmetic.formats import read_format
from ..oracle import sample_inputs
from ..oracle.checking.sampling import read_span
from ..oracle.ordinals import infinity, mirrored, per_binade, point_at
from ..oracle.points import public


def floats(interval: Any = None, *, format: Any = "binary64") -> Any:
    """Numbers of the format in the closed interval, with all binades alike; with no interval, infinities and NaN too.

    >>> import exactapprox as ea, hypothesis
    >>> hypothesis.find(ea.testing.floats((0, 100), format="bfloat16"), lambda x: x > 99.5)
    100.0
    """
    strategies, binary = _strategies(), read_format(format)
    with engine("floats"):
        span = read_span(interval, binary)
    top, width = infinity(binary), per_binade(binary)
    lo, hi = max(span.start, mirrored(top)), min(span.stop - 1, top + 1)
    one = 1 - binary.emin

    def sizes(least: int, most: int) -> Any:
        binades = strategies.integers(least // width - one, most // width - one)
        drawn = strategies.builds(lambda k, m: (k + one) * width + m, binades, strategies.integers(0, width - 1))
        inside = drawn.map(lambda size: size if least <= size <= most else least + size % (most - least + 1))
        edges = [size for size in (least, most, 1, width - 1, width, top - 1, top) if least <= size <= most]
        return inside | strategies.sampled_from(edges)

    sides = [sizes(max(lo, 0), hi)] if hi >= 0 else []
    sides += [sizes(max(mirrored(hi), 0), mirrored(lo)).map(mirrored)] if lo < 0 else []
    return strategies.one_of(sides).map(lambda ordinal: public(point_at(ordinal, binary), binary))


def hard_inputs(f: Any, interval: Any = None, *, format: Any = "binary64", samples: int = 2000, seed: int = 0) -> Any:
    """Inputs from `sample_inputs`: range ends, subnormals, and the neighbours of f's zeros and of its overflow.

    >>> import exactapprox as ea, hypothesis, math
    >>> hypothesis.find(ea.testing.hard_inputs("sin(x)", (3, 4), samples=12), lambda x: abs(math.sin(x)) < 2e-16)
    3.141592653589793
    """
    return _strategies().sampled_from(sample_inputs(f, interval, format=format, samples=samples, seed=seed).tolist())


def _strategies() -> Any:
    try:
        from hypothesis import strategies
    except ImportError:
        raise InvalidInput("strategies need Hypothesis: pip install hypothesis") from None
    return strategies
