"""The view for course notes: GitHub's Markdown, with no HTML in it."""

import re
from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby

from qmtool.textbook.views.document import (
    Abreast,
    Block,
    Bullets,
    Document,
    Equations,
    KarnaughMap,
    Line,
    Paragraph,
    Span,
    Table,
    spans,
)

_MARKUP = re.compile(r"[\\`*_\[\]|~$#!{}@]|:(?=\S)|(?<=www)\.")
_UNSAFE_IN_CODE = re.compile(r"[`|<>&]")
_RULES = {"<": ":--", ">": "--:", "^": ":-:"}


def render(document: Document) -> str:
    parts = [f"# {_escaped(document.title)}", _inline(document.problem), *map(_inline, document.notes)]
    parts += [_inline(document.answers[0].equation), _inline(document.verdict)]
    for number, section in enumerate(document.sections, 1):
        parts.append(f"## {number}. {section.title}")
        for block in section.blocks:
            parts += _block(block, document)
    return "\n\n".join(parts) + "\n"


def _block(block: Block, document: Document) -> Iterator[str]:
    match block:
        case Paragraph(line):
            yield _inline(line)
        case Bullets(items):
            yield "\n".join(f"- {_inline(item)}" for item in items)
        case Equations(lines):
            yield from map(_inline, lines)
        case Table():
            yield _table(block)
        case Abreast(tables):
            yield from map(_table, tables)
        case KarnaughMap(_, tables, legend):
            yield from map(_table, tables)
            yield from _block(Bullets([legend[prime] for prime in document.answers[0].primes]), document)


def _table(table: Table) -> str:
    lines = [_row(table.head), f"|{'|'.join(_RULES[align] for align in table.align)}|"]
    lines += [_row(row.cells) for group in table.groups for row in group]
    return (f"**{_inline(table.caption)}**\n\n" if table.caption else "") + "\n".join(lines)


def _row(cells: Sequence[Line]) -> str:
    return f"| {' | '.join(map(_inline, cells))} |"


def _inline(line: Line) -> str:
    """Formulas become code, unless a name in them could be read as markup even there."""
    parts = []
    for is_formula, run in groupby(filter(None, spans(line)), _is_formula):
        text = "".join(span if isinstance(span, str) else span.text for span in run)
        parts.append(f"`{text}`" if is_formula and not _UNSAFE_IN_CODE.search(text) else _escaped(text))
    return re.sub(r"^(\d*)([-+.](?= ))", r"\1\\\2", "".join(parts))  # nor may a line start a list


def _is_formula(span: str | Span) -> bool:
    return isinstance(span, Span) and span.role in ("formula", "letter", "tie")


def _escaped(text: str) -> str:
    return escape(_MARKUP.sub(r"\\\g<0>", text), quote=False)
