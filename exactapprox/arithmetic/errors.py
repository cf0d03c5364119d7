"""The errors that the package raises."""


class ExactApproxError(Exception):
    """Base of every error that exactapprox raises."""


class InvalidInput(ExactApproxError, ValueError):
    """The problem as stated has no answer, or cannot be read."""


class NoClosedForm(ExactApproxError):
    """An exact answer was asked for, and none was found."""


class NotConverged(ExactApproxError):
    """The digits asked for could not be had."""


class LimitExceeded(ExactApproxError):
    """The problem is larger than a stated limit."""
