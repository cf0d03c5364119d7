import mpmath
import pytest
from flint import ctx
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=25, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def contexts_are_left_alone():
    before = mpmath.mp.prec, ctx.prec, ctx.cap
    yield
    assert (mpmath.mp.prec, ctx.prec, ctx.cap) == before
