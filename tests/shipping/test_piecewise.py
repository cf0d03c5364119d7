import mpmath as mp
import pytest
from support import assert_digits

import exactapprox as ea


def test_a_parabola_needs_the_number_of_pieces_that_algebra_gives():
    """A line misses x^2 by h^2 / 8 on a piece of width h."""
    result = ea.piecewise_minimax("x^2", (0, 1), 1, tolerance="1/512")
    assert result.breakpoints == [k / 8 for k in range(9)] and result.errors == [1 / 512] * 8


def test_each_piece_is_the_minimax_and_could_not_be_much_longer():
    result = ea.piecewise_minimax("sqrt(x)", (0, 1), 3, tolerance="1e-4", digits=30)
    breaks = result.breakpoints
    for k, (a, b) in enumerate(zip(breaks, breaks[1:-1], strict=False)):
        assert result.errors[k] == result.piece(k).error <= mp.mpf("1e-4")
        assert ea.minimax("sqrt(x)", (a, b + (b - a) / 100), 3).error > 1e-4
        with mp.workdps(50):
            assert_digits(abs(result.coefficients()[k][0] - mp.sqrt(a)), result.errors[k], 24)
    assert result.status == "proved" and result.error == max(result.errors)


def test_a_kink_becomes_a_breakpoint():
    result = ea.piecewise_minimax("|x - 1/3|", (-1, 1), 1, tolerance="1e-10")
    assert ea.tables.from_result(result)["breakpoints"] == ["-1", "1/3", "1"] and result.error == 0


def test_relative_error_through_zeros():
    result = ea.piecewise_minimax("sin(x)", (0, 4), 5, tolerance="1e-7", relative=True)
    assert all(abs(result(x) / mp.sin(x) - 1) <= 1e-7 for x in (1e-9, 0.5, 2, 3.1415, 3.1416, 4))


@pytest.mark.parametrize("tolerance, message", [(0, "greater than 0"), ("1e-20", "more than 5,000 pieces")])
def test_refusals_name_the_cause(tolerance, message):
    with pytest.raises(ea.ExactApproxError, match=message):
        ea.piecewise_minimax("exp(x)", (0, 1), 1, tolerance=tolerance)
