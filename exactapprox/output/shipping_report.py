"""Rational, machine and piecewise results as text for people. Every number shown is a string of the table."""

from collections.abc import Mapping
from typing import Any

from .report import column, status_line, subject, zero_notes

Table = Mapping[str, Any]


def _measure(problem: Table) -> str:
    if "weight" in problem:
        return f"error weighted by {problem['weight']}"
    return "relative error" if "relative" in problem else "absolute error"


def _powers(variable: str, numbers: list[str]) -> list[str]:
    return column((f"{variable}^{k}" for k in range(len(numbers))), numbers)


def _complex(table: Table, name: str) -> list[str]:
    pairs = zip(table[f"{name}_real"], table[f"{name}_imaginary"], strict=True)
    return [a if b == "0" else f"{a} {'-' if b[0] == '-' else '+'} {b.lstrip('-')}i" for a, b in pairs]


def _quotient_lines(table: Table, variable: str) -> list[str]:
    lines = [status_line(table), *([f"reason: {table['reason']}"] if "reason" in table else [])]
    if table["type"] != table["problem"]["type"]:
        lines.append(f"in lowest terms its type is {tuple(table['type'])}")
    for name in ("numerator", "denominator"):
        lines += ["", f"{name}:", *_powers(variable, table[name])]
    return lines


def _root_lines(table: Table, variable: str) -> list[str]:
    if "orders" not in table:
        return []
    zeros, poles, residues = (_complex(table, name) for name in ("zeros", "poles", "residues"))
    lines = ["", "zeros:", *(f"  {zero}" for zero in zeros or ["none"]), "", "partial fractions:"]
    for pole, residue, order in zip(poles, residues, table["orders"], strict=True):
        lines.append(f"  ({residue}) / ({variable} - ({pole})){f'^{order}' * (order > 1)}")
    return lines + [f"  ({c}) {variable}^{k}" for k, c in enumerate(table["polynomial_part"])]


def rational_report(table: Table, variable: str) -> str:
    problem, points = table["problem"], table["points"]
    if table["peak_at_infinity"]:
        points = ["-oo", *points] if problem["interval"][0] == "-oo" else [*points, "oo"]
    lines = [
        f"minimax rational function of type {tuple(problem['type'])} for {subject(problem)}, {_measure(problem)}",
        *_quotient_lines(table, variable),
        "",
        f"error:        {table['error']}",
        f"error bound:  {table['error_bound']}  (coefficients as printed)",
    ]
    if points:
        lines += ["", "the error alternates at:", *column(map(str, range(len(points))), points)]
    return "\n".join([*lines, *_root_lines(table, variable), *zero_notes(table)])


def pade_report(table: Table, variable: str) -> str:
    problem = table["problem"]
    title = f"Padé approximant of type {tuple(problem['type'])} for {problem.get('function', 'the series')}"
    lines = [f"{title} at {problem['at']}", *_quotient_lines(table, variable)]
    return "\n".join([*lines, *_root_lines(table, variable), *zero_notes(table)])


def machine_report(table: Table, variable: str) -> str:
    problem, literals = table["problem"], table["hex_coefficients"]
    width = max(len(text.lstrip("-")) for text in literals)
    rows = [
        f"{a:<{width + (a[0] == '-')}}  {' ' * (b[0] != '-')}{b}"
        for a, b in zip(literals, table["coefficients"], strict=True)
    ]
    lines = [
        f"polynomial of degree {table['degree']} for {subject(problem)}, {_measure(problem)}",
        status_line(table),
        "",
        f"coefficients in {problem.get('format') or ', '.join(problem['formats'])}, exactly:",
        *_powers(variable, rows),
        "",
        f"error:          {table['error']}",
        f"ideal error:    {table['ideal_error']}  (the minimax, with real coefficients)",
        f"rounded error:  {table['rounded_error']}  (the minimax, rounded to nearest)",
    ]
    return "\n".join([*lines, *zero_notes(table)])


def piecewise_report(table: Table, variable: str) -> str:
    problem, breaks, count = table["problem"], table["breakpoints"], len(table["errors"])
    lines = [
        f"{count:,} minimax piece{'s' * (count > 1)} of degree {problem['degree']} for {subject(problem)}, "
        + _measure(problem),
        status_line(table),
        f"error: {table['error']}",
    ]
    for lo, hi, error, row in zip(breaks, breaks[1:], table["errors"], table["coefficients"], strict=False):
        lines += ["", f"on [{lo}, {hi}], with t = {variable} - ({lo}): error {error}", *_powers("t", row)]
    return "\n".join([*lines, *zero_notes(table)])
