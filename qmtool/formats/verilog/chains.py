"""Brackets for very long chains such as `a | b | c | ...`, as tools write for a sum of products.

slang takes time in the square of a chain's length: a minute for 40,000 products. Grouping the operands
of an associative operator changes neither the value nor any width.
"""

from collections.abc import Iterator
from typing import Any

from pyslang.syntax import SyntaxKind, SyntaxNode, SyntaxTree

from qmtool.formats.verilog.sources import Bracket, Sources

_LONG_CHAIN = 100
_GROUP = 12
"""Operands in a chain that gets brackets, and in one pair of those."""
_LONG_TEXT = 1_000
"""Characters. Shorter pieces are not looked into."""
_ASSOCIATIVE = {
    SyntaxKind.BinaryAndExpression,
    SyntaxKind.BinaryOrExpression,
    SyntaxKind.BinaryXorExpression,
    SyntaxKind.LogicalAndExpression,
    SyntaxKind.LogicalOrExpression,
}
_MOST_LEVELS = 50
"""How deep in the syntax a chain is looked for."""


def brackets(tree: SyntaxTree, sources: Sources, text: str) -> list[Bracket]:
    """Those to add to the main file, in order."""
    if all(len(statement) < _LONG_TEXT for statement in text.split(";")):
        return []
    found: list[Bracket] = []
    main = sources.main.id
    pending: list[tuple[Any, int]] = [(tree.root, 0)]
    while pending:
        node, level = pending.pop()
        if (kind := node.kind) in _ASSOCIATIVE:
            parts = []
            while node.kind == kind:
                parts.append(node.right)
                node = node.left
            parts = [node, *reversed(parts)]
            spans = [part.sourceRange for part in parts]
            for first, last in _groups(len(parts)) if len(parts) > _LONG_CHAIN else ():
                start, end = spans[first].start, spans[last].end
                if start.buffer == end.buffer == main:  # and so not in a macro
                    found += (start.offset, "("), (end.offset, " "), (end.offset, ")")  # a blank ends a \name
        else:
            parts = [each for each in node if isinstance(each, SyntaxNode)]
            spans = [part.sourceRange for part in parts]
        for part, span in zip(parts, spans, strict=True) if level < _MOST_LEVELS else ():
            if span.end.offset - span.start.offset > _LONG_TEXT or span.start.buffer != span.end.buffer:
                pending.append((part, level + 1))
    return sorted(found, key=lambda each: each[0])


def _groups(count: int) -> Iterator[tuple[int, int]]:
    """The first and the last operand of each group, and of each group of groups."""
    size = _GROUP
    while size < count:
        yield from ((first, first + size - 1) for first in range(0, count - size + 1, size))
        size *= _GROUP
