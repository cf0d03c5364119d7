"""The names that a formula may use, and the checks on their arguments."""

from collections.abc import Callable, Sequence

from ...arithmetic.errors import InvalidInput, LimitExceeded
from ...arithmetic.limits import MAX_DEGREE, MAX_POLYLOG_ORDER
from ..catalog.definitions import CONDITIONS, DEFINITIONS
from ..catalog.primitives import EULER, PRIMITIVES
from ..tree import NOUGHT, PI, E, Expr, number

CONSTANTS = {"pi": PI, "Pi": PI, "PI": PI, "π": PI, "e": E, "E": E, "EulerGamma": EULER}
CONSTANTS |= {"True": Expr("True"), "False": Expr("False")}
NOT_FINITE = {"oo", "inf", "infinity", "nan", "zoo"}

_CANONICAL = (PRIMITIVES.keys() | DEFINITIONS.keys() | {"And", "Or", "Not"}) - {"zeta_without_pole", "gauss"}
_INVERSES = ["sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "sech", "csch"]
_ALIASES = {
    **{prefix + name: "a" + name for name in _INVERSES for prefix in ("arc", "ar")},
    **{
        "ln": "log",
        "lg": "log10",
        "fabs": "abs",
        "sgn": "sign",
        "arctan2": "atan2",
        "√": "sqrt",
        "∛": "cbrt",
    },
    **{"loggamma": "lgamma", "gammaln": "lgamma", "tgamma": "gamma", "psi": "digamma", "γ": "gamma"},
    **{"elliptic_k": "ellipk", "elliptic_e": "ellipe", "chebyt": "chebyshevt", "chebyshev_t": "chebyshevt"},
    **{"ai": "airyai", "bi": "airybi", "fresnel_s": "fresnels", "fresnel_c": "fresnelc", "expi": "Ei"},
    **{f"bessel_{kind}": f"bessel{kind}" for kind in "jyik"},
    **{f"{kind}v": f"bessel{kind}" for kind in "jyik"},
    **{"eq": "==", "ne": "!="},
}


def _hypergeometric(upper: int, lower: int) -> tuple[int, Callable[..., Expr]]:
    return upper + lower + 1, lambda *args: apply("hyper", [number(upper), *args])


def _bessel(kind: str, order: int) -> tuple[int, Callable[..., Expr]]:
    return 1, lambda u: Expr(f"bessel{kind}", number(order), u)


_SHORTHANDS: dict[str, tuple[int, Callable[..., Expr]]] = {
    "pow": (2, Expr.__pow__),
    "dilog": (1, lambda u: Expr("polylog", number(2), u)),
    "factorial": (1, lambda u: Expr("gamma", u + 1)),
    **{f"hyp{p}f{q}": _hypergeometric(p, q) for p, q in [(0, 1), (1, 1), (1, 2), (2, 1), (2, 2), (3, 2)]},
    **{f"{kind}{order}": _bessel(kind, order) for kind in "jyik" for order in (0, 1)},
}
FUNCTIONS = {name.lower(): name for name in [*_CANONICAL, *_SHORTHANDS]} | _ALIASES

_WITH_PARAMETER = {"besselj", "bessely", "besseli", "besselk", "polylog", "chebyshevt"}
_TWO_ARGUMENTS = _WITH_PARAMETER | {"atan2", "hypot", "==", "!="}
_ANY_NUMBER = {"min", "max", "And", "Or", "Piecewise", "hyper"}


def apply(name: str, args: Sequence[Expr]) -> Expr:
    """The function of this canonical name, applied to arguments in the order that users write them."""
    _check_kinds(name, args)
    if name in _SHORTHANDS:
        count, build = _SHORTHANDS[name]
        _check_count(name, args, count)
        return build(*args)
    if name == "log" and len(args) == 2:
        return Expr("log", args[0]) / Expr("log", args[1])
    if name == "lambertw":
        return _lambertw(args)
    if name not in _ANY_NUMBER or not args:
        _check_count(name, args, 2 if name in _TWO_ARGUMENTS else 1)
    if name in _WITH_PARAMETER or name == "hyper":
        _check_parameters(name, args[:-1])
    return Expr(name, *args)


def check_is_value(node: Expr) -> Expr:
    if node.op in CONDITIONS or node.op == "list":
        raise InvalidInput(f"a {'list' if node.op == 'list' else 'condition'} stands where a number is needed")
    return node


def _check_kinds(name: str, args: Sequence[Expr]) -> None:
    for index, arg in enumerate(args):
        if name not in ("And", "Or", "Not") and not (name == "Piecewise" and index % 2):
            check_is_value(arg)
        elif arg.op not in CONDITIONS:
            raise InvalidInput(f"{name} needs a condition such as x < 0")


def _check_count(name: str, args: Sequence[Expr], count: int) -> None:
    if len(args) != count:
        raise InvalidInput(f"{name} takes {count} argument{'s' * (count > 1)}, not {len(args)}")


def _check_parameters(name: str, parameters: Sequence[Expr]) -> None:
    if not all(parameter.is_constant for parameter in parameters):
        raise InvalidInput(f"only the last argument of {name} may depend on the variable")
    if name == "polylog" and parameters[0].is_number and parameters[0].data < -MAX_POLYLOG_ORDER:
        raise LimitExceeded(f"the negative order of polylog is too large: the limit is -{MAX_POLYLOG_ORDER}")
    if name == "chebyshevt":
        degree = parameters[0].integer
        if degree is None or degree < 0:
            raise InvalidInput("the degree of chebyshevt must be a whole number, 0 or more")
        if degree > MAX_DEGREE:
            raise LimitExceeded(f"the degree of chebyshevt is above the limit of {MAX_DEGREE:,}")


def _lambertw(args: Sequence[Expr]) -> Expr:
    if len(args) not in (1, 2) or (len(args) == 2 and args[1].integer not in (0, -1)):
        raise InvalidInput("lambertw takes an argument and, if you wish, a real branch: 0 or -1")
    return Expr("lambertw", args[1] if len(args) == 2 else NOUGHT, args[0])
