"""Quotients in which an exponential grows without bound, rewritten in the exponential that decays.

A germ cannot hold exp(1/t), but 1 / (1 + exp(1/t)) is y / (y + 1) with y = exp(-1/t), which it can.
"""

from ..tree import UNITY, Expr, fold, postorder, rebuild

GROWING = ("exp", "expm1", "cosh", "sinh")
Form = tuple[Expr, int]  # tree / y^count


def in_decaying_form(tree: Expr, argument: Expr, sign: int) -> Expr | None:
    """For an argument that tends to sign * infinity; None if the tree itself grows with its exponential."""
    scaled, count = over_decaying(tree, argument, sign)
    return None if count > 0 else scaled * Expr("exp", -sign * argument) ** -count if count else scaled


def over_decaying(tree: Expr, argument: Expr, sign: int) -> Form:
    y = Expr("exp", -sign * argument)
    known: dict[Expr, Form] = {Expr("cosh", argument): ((1 + y**2) / 2, 1)}
    known[Expr("sinh", argument)] = sign * (1 - y**2) / 2, 1
    if sign > 0:
        known |= {Expr("exp", argument): (UNITY, 1), Expr("expm1", argument): (1 - y, 1)}

    def over(form: Form, count: int) -> Expr:
        return form[0] * y ** (count - form[1]) if count > form[1] else form[0]

    def combine(node: Expr, args: list[Form]) -> Form:
        if node in known or not any(count for _, count in args):
            return known.get(node) or (rebuild(node, [part for part, _ in args]), 0)
        if node.op in ("mul", "div"):
            count = args[0][1] + (args[1][1] if node.op == "mul" else -args[1][1])
            return rebuild(node, [args[0][0], args[1][0]]), count
        if node.op == "pow" and node.args[1].integer is not None:
            return args[0][0] ** node.args[1], args[0][1] * node.args[1].integer
        count = max(0, *(count for _, count in args))
        if count and node.op not in ("add", "sub", "neg"):
            return node, 0
        return rebuild(node, [over(arg, count) for arg in args]), count

    return fold(tree, combine)


def decaying_forms(tree: Expr) -> list[Expr]:
    """Other ways to write the tree. A wide ball for a huge exponential contains 0, and nothing can be divided by it."""
    nodes = list(postorder(tree))
    if not any(node.op == "div" or (node.op == "pow" and (node.args[1].integer or 0) < 0) for node in nodes):
        return []
    arguments = dict.fromkeys(node.args[0] for node in nodes if node.op in GROWING and not node.is_constant)
    forms = (in_decaying_form(tree, argument, sign) for argument in list(arguments)[:4] for sign in (1, -1))
    return [form for form in forms if form is not None and form is not tree]
