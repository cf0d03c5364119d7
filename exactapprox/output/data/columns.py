"""Which column holds what."""

import re
from collections.abc import Mapping
from typing import Any

from ...arithmetic.errors import InvalidInput
from .layout import Layout, axis_of, name_key

_ROW_NUMBERS = re.compile(r"|unnamed: 0|index")


def choose_columns(layout: Layout, asked: Mapping[str, Any]) -> dict[str, int]:
    """For each role, a column counted from 0. A role that is None is found by the header, or by elimination."""
    chosen = {role: _column(layout, role, choice) for role, choice in asked.items() if choice is not None}
    for role in [role for role in asked if role not in chosen]:
        named = [k for k, name in enumerate(layout.names) if axis_of(name) == role and k not in chosen.values()]
        named = [k for k in named if name_key(layout.names[k]) == role] or named
        if len(named) == 1:
            chosen[role] = named[0]
    open_roles = [role for role in asked if role not in chosen]
    free = [column for column in layout.numeric if column not in chosen.values()]
    if len(free) > len(open_roles) and layout.names:
        free = [
            k
            for k in free
            if not _ROW_NUMBERS.fullmatch(name_key(layout.names[k]))
            and axis_of(layout.names[k]) not in {"x"} - set(asked)
        ]
    if len(free) < len(open_roles) and layout.width == len(asked):  # a column of bad cells, to be reported as such
        free = [column for column in range(layout.width) if column not in chosen.values()]
    if open_roles and len(free) != len(open_roles):
        options = " and ".join(f"--{role}" for role in open_roles)
        problem = (
            "too few columns of numbers"
            if len(free) < len(open_roles)
            else f"several columns of numbers; choose with {options}"
        )
        raise InvalidInput(f"line {layout.first_line} has {problem}. The columns are {_listing(layout)}")
    return {role: chosen[role] if role in chosen else free[open_roles.index(role)] for role in asked}


def _column(layout: Layout, role: str, choice: Any) -> int:
    if isinstance(choice, str):
        for key in (str.strip, name_key):
            named = [k for k, name in enumerate(layout.names) if key(name) == key(choice)]
            if len(named) > 1:
                raise InvalidInput(
                    f"line {layout.header_line} names {len(named)} columns {choice!r:.40}; choose one by number"
                )
            if named:
                return named[0]
        choice = int(choice) if re.fullmatch(r"[0-9]{1,6}", choice) else choice
    if (
        isinstance(choice, bool)
        or not hasattr(choice, "__index__")
        or not 1 <= choice <= max(layout.width, len(layout.names))
    ):
        raise InvalidInput(f"there is no column {choice!r:.40} for {role}. The columns are {_listing(layout)}")
    return int(choice) - 1


def _listing(layout: Layout) -> str:
    if not layout.names:
        return f"numbered 1 to {layout.width}, and have no names"
    return ", ".join(f"{k} {name!r:.30}" for k, name in enumerate(layout.names[:20], 1))
