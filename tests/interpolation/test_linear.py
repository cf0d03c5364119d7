"""Linear solves over rationals, balls and symbols."""

import random

import pytest
from flint import arb, fmpq

from exactapprox.arithmetic import linear
from exactapprox.arithmetic.precision import working_precision


def rational(rows):
    return [[fmpq(a) for a in row] for row in rows]


def test_exact_systems_of_any_shape():
    assert linear.solve(rational([[0, 2], [3, 0], [3, 2]]), [fmpq(1), fmpq(1), fmpq(2)]) == [fmpq(1, 3), fmpq(1, 2)]
    with pytest.raises(linear.NoSolution):
        linear.solve(rational([[1, 2], [2, 4]]), [fmpq(1), fmpq(3)])
    with pytest.raises(linear.ManySolutions) as many:
        linear.solve(rational([[1, 2, 3], [2, 4, 6]]), [fmpq(1), fmpq(2)])
    assert many.value.freedom == 2


def test_balls_never_claim_that_a_system_is_regular_when_it_is_not():
    with working_precision(100), pytest.raises(linear.Inconclusive):
        linear.solve_sparse([{0: arb(1) / 3, 1: arb(1)}, {0: arb(1), 1: arb(3)}], [arb(1), arb(1)], 2)


@pytest.mark.parametrize("method", [linear.solve_sparse, linear._by_residual])
@pytest.mark.parametrize("seed", range(5))
def test_the_balls_of_a_wrapped_band_hold_the_exact_solution(method, seed):
    rng, count = random.Random(seed), 60
    rows = [{(i + d) % count: fmpq(rng.randint(1, 9), 7) for d in range(-2, 3)} for i in range(count)]
    truth = [fmpq(rng.randint(-9, 9), 3) for _ in rows]
    right = [sum(a * truth[j] for j, a in row.items()) for row in rows]
    assert linear.solve_sparse(rows, right, count) == truth
    with working_precision(160):
        balls = method([{j: arb(a) for j, a in row.items()} for row in rows], [arb(b) for b in right], count)
    with working_precision(600):
        assert all(ball.contains(arb(x)) and ball.rad() < 1e-18 for ball, x in zip(balls, truth, strict=True))
