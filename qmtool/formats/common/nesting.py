"""Expressions as deep as a file makes them, without Python's stack."""

import re
from collections.abc import Generator
from typing import Any, TypeAlias, TypeVar

from qmtool.formats.source import Source
from qmtool.logic import limits
from qmtool.logic.errors import LimitError

T = TypeVar("T")

Call: TypeAlias = Generator[Any, Any, T]
"""A recursive function, written to `yield` each recursive call and be sent its result."""


def run(call: Call[T]) -> T:
    stack: list[Call[Any]] = [call]
    result: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as returned:
            stack.pop()
            result = returned.value
    return result  # type: ignore[no-any-return]


def check_brackets(source: Source, skipped: str = "(?!)") -> None:
    """Refuse brackets that nest past the limit, before parsing. Text that matches `skipped` has none."""
    if sum(map(source.text.count, "({")) <= limits.MAX_NESTING:
        return
    depth = 0
    for found in re.finditer(rf"{skipped}|(?P<open>[({{])|(?P<close>[)}}])", source.text):
        depth += (found.lastgroup == "open") - (found.lastgroup == "close")
        if depth > limits.MAX_NESTING:
            message = f"brackets nest past the limit of {limits.MAX_NESTING:,} levels"
            raise LimitError(message, source.at(found.start()))
