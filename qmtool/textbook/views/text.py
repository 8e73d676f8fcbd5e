"""The view for a terminal: aligned, with no colour, and in ASCII but for the user's own names."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import zip_longest

from qmtool.textbook.views.document import (
    Abreast,
    Block,
    Bullets,
    Document,
    Equations,
    KarnaughMap,
    Line,
    Paragraph,
    Table,
    spans,
)

_PROSE_WIDTH = 80
_TABLE_WIDTH = 100
_NARROWEST_COLUMN = 30
_INDENT = "  "
_NUMBERS = re.compile(r"[\d,]+( \([\d,]+\))?")
_BREAKS = re.compile(r"(?<= )(?!\+ )|(?<=\d,)(?=\d)|(?<=\))(?=\()")
_BREAKS_BETWEEN_TERMS = re.compile(r"(?<=\))(?=\()|(?<= )(?=\+ (?![^(]{0,400}\)))|(?<=\d,)(?=\d)")


def render(document: Document) -> str:
    parts = [_formula(document.problem, "")]
    parts += [_wrapped(plain(note), _PROSE_WIDTH) for note in document.notes]
    parts.append(_formula(document.answers[0].equation, "") + _wrapped(document.verdict, _PROSE_WIDTH))
    for number, section in enumerate(document.sections, 1):
        title = f"{number}. {section.title}"
        parts.append([title, "=" * len(title)])
        for block in section.blocks:
            parts += _block(block, document)
    return "\n\n".join("\n".join(line.rstrip() for line in part) for part in parts) + "\n"


def plain(line: Line) -> str:
    return "".join(span if isinstance(span, str) else span.ascii or span.text for span in spans(line))


def _block(block: Block, document: Document) -> Iterator[list[str]]:
    """The paragraphs of a block, each as its lines."""
    match block:
        case Paragraph(line):
            yield _wrapped(plain(line), _PROSE_WIDTH)
        case Bullets(items):
            lines = (_wrapped(plain(item), _PROSE_WIDTH - 4) for item in items)
            yield [("    " if n else "  - ") + text for item in lines for n, text in enumerate(item)]
        case Equations(equations):
            yield [text for equation in equations for text in _formula(equation, _INDENT)]
        case Table():
            yield from _table(block)
        case Abreast(tables):
            yield from (panel for table in tables for panel in _table(table))
        case KarnaughMap(_, tables, legend):
            yield from (panel for table in tables for panel in _table(table))
            yield [_INDENT + plain(legend[prime]) for prime in document.answers[0].primes]


def _formula(line: Line, indent: str) -> list[str]:
    first, *rest = _wrapped(plain(line), _TABLE_WIDTH - 4 - len(indent), _BREAKS_BETWEEN_TERMS)
    return [indent + first, *(f"{indent}    {text}" for text in rest)]


def _wrapped(text: str, width: int, breaks: re.Pattern[str] = _BREAKS) -> list[str]:
    if len(text) <= width:
        return [text]
    if _NUMBERS.fullmatch(text):  # a whole table may hold millions, so these are taken a line at a time
        return re.findall(rf".{{1,{width}}}(?:(?<=,)|$)", text)
    lines = [""]
    pieces = (part for p in breaks.split(text) for part in (_BREAKS.split(p) if len(p) > width else [p]))
    for piece in pieces:
        if lines[-1] and len(lines[-1]) + len(piece.rstrip()) > width:
            lines.append("")
        lines[-1] += piece
    return [line.rstrip() for line in lines]


def _table(table: Table) -> Iterator[list[str]]:
    """A table that is too wide has its widest column wrapped; a chart is split into panels."""
    head = [plain(cell) for cell in table.head]
    groups = [[head], *([[plain(cell) for cell in row.cells] for row in group] for group in table.groups)]
    widths = [max(_width(row[k]) for group in groups for row in group) for k in range(len(head))]
    if table.minterms:
        widths[-len(table.minterms) :] = [max(3, *widths[-len(table.minterms) :])] * len(table.minterms)
    elif (excess := sum(widths) + 2 * len(widths) - _TABLE_WIDTH) > 0:
        widest = widths.index(max(widths))
        room = max(widths[widest] - excess, _NARROWEST_COLUMN)
        groups = [[line for row in group for line in _folded(row, widest, room)] for group in groups]
        widths[widest] = max(_width(row[widest]) for group in groups for row in group)
    gaps = [1 if align == "^" else 2 for align in table.align]
    for columns in _panels(widths, len(table.minterms)):
        lines = [_INDENT + plain(table.caption)] if table.caption else []
        rule = _INDENT + "-" * (sum(widths[k] + gaps[k] for k in columns) - len(_INDENT))
        for group in groups:
            for row in group:
                lines.append(
                    "".join(" " * gaps[k] + _padded(row[k], table.align[k], widths[k]) for k in columns)
                )
            lines.append(rule)
        yield lines[:-1]


def _folded(row: list[str], column: int, width: int) -> list[list[str]]:
    breaks = _BREAKS_BETWEEN_TERMS if "+" in row[column] else _BREAKS
    cells = [_wrapped(cell, width, breaks) if k == column else [cell] for k, cell in enumerate(row)]
    return [list(line) for line in zip_longest(*cells, fillvalue="")]


def _panels(widths: list[int], minterms: int) -> Iterator[list[int]]:
    """The columns of each panel. Those before the minterms' are repeated."""
    fixed = len(widths) - minterms
    fitting = max((_TABLE_WIDTH - sum(widths[:fixed]) - 2 * fixed) // (widths[-1] + 1), 8)
    count = max(-(-minterms // fitting), 1)
    for panel in range(count):
        start, end = (fixed + minterms * k // count for k in (panel, panel + 1))
        yield [*range(fixed), *range(start, end)]


def _padded(text: str, align: str, width: int) -> str:
    return f"{text:{align}{width - _width(text) + len(text)}}"


def _width(text: str) -> int:
    """The columns that a terminal gives the text."""
    if text.isascii():
        return len(text)
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text if not unicodedata.combining(c))
