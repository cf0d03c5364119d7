"""A few problems of each method from the campaign."""

import pytest
from campaign.run import attempt, methods


@pytest.mark.parametrize("name", list(methods()))
def test_random_problems_have_right_digits(name):
    for seed in range(3):
        outcome, description, detail = attempt(name, seed)
        assert outcome in ("exact", "proved", "estimated"), f"{outcome}: {description}\n{detail}"
