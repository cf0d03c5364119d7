"""The best polynomial in closed form, where theory gives one."""

from ...arithmetic.errors import NoClosedForm
from .findings import Findings
from .solution import Solution


def exact_findings(solution: Solution) -> Findings:
    raise NoClosedForm("no closed form is known for this best polynomial; ask for digits instead")
