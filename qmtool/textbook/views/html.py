"""The view for a browser: one page that needs no network.

`page.js` reads these attributes. `data-prime` is the pattern of the prime that an element stands for,
and `data-cube` that of a term, which lights up with any prime that holds it. `data-answer` numbers a
minimum cover, whose `data-primes` lists its patterns, and `data-choose` is on a button that selects one.
"""

import re
from collections.abc import Iterator
from html import escape
from importlib.resources import files

from qmtool.textbook.views import drawing
from qmtool.textbook.views.document import (
    Abreast,
    Block,
    Bullets,
    Document,
    Equations,
    KarnaughMap,
    Line,
    Paragraph,
    Row,
    Section,
    Span,
    Table,
    spans,
)

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:"
_BETWEEN_ITEMS = re.compile(r"(?<=\d,)(?=\d+,\d+,\d+[,)])|(?<=,)(?=[^\d\s])")
"""Where a long list of numbers or of names may break."""
_ALIGNMENTS = {"<": "", ">": ' class="right"', "^": ' class="centre"'}


def render(document: Document) -> str:
    style, script = ((files(__package__) / name).read_text("utf-8") for name in ("page.css", "page.js"))
    lines = [
        "<!DOCTYPE html>",
        '<html lang="en">',
        "<head>",
        '<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<link rel="icon" href="data:,">',
        f"<title>{escape(document.title)}</title>",
        f"<style>\n{style}</style>",
        "</head>",
        "<body>",
        *_Page(document).body(),
        f"<script>\n{script}</script>",
        "</body>",
        "</html>",
    ]
    return "\n".join(lines) + "\n"


def framed(document: Document) -> str:
    """The page in a frame of its own, so that it shares no style or script with the notebook around it."""
    return (
        f'<iframe title="{escape(document.title)}" style="width:100%;height:40em;border:0" '
        f'srcdoc="{escape(render(document))}"></iframe>'
    )


class _Page:
    """The body of the page, with the first answer chosen."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._chosen = set(document.answers[0].primes)
        blocks = (block for section in document.sections for block in section.blocks)
        self._has_map = any(isinstance(block, KarnaughMap) for block in blocks)
        self._pens = drawing.pens(document) if self._has_map else {}

    def body(self) -> Iterator[str]:
        document = self._document
        yield '<main><div class="steps"><header><p class="kicker">The Quine-McCluskey method</p>'
        yield f"<h1>{self._inline(document.problem)}</h1>"
        yield from (f"<p>{self._inline(note)}</p>" for note in document.notes)
        yield '<div class="result" aria-live="polite">'
        for number, answer in enumerate(document.answers):
            primes = " ".join(document.patterns[prime] for prime in answer.primes)
            attributes = f'data-answer="{number}" data-primes="{primes}"{" hidden" * bool(number)}'
            yield f'<p class="answer" {attributes}>{self._inline(answer.equation, focus=True)}</p>'
        yield f"<p>{escape(document.verdict)}</p></div>"
        if document.sections:
            yield '<p class="hint">Point at a prime, or reach it with Tab, to light up what it covers.</p>'
        yield "</header>"
        steps = list(enumerate(document.sections, 1))
        aside = [steps.pop()] if self._has_map else []
        for number, section in steps:
            yield from self._section(number, section)
        yield "</div>"
        for number, section in aside:
            yield from ("<aside>", *self._section(number, section), "</aside>")
        yield "</main>"

    def _section(self, number: int, section: Section) -> Iterator[str]:
        yield f'<section><h2><span class="step">{number}</span> {escape(section.title)}</h2>'
        for block in section.blocks:
            yield from self._block(block)
        yield "</section>"

    def _block(self, block: Block) -> Iterator[str]:
        match block:
            case Paragraph(line):
                yield f"<p>{self._inline(line)}</p>"
            case Bullets(items):
                yield from ("<ul>", *(f"<li>{self._inline(item)}</li>" for item in items), "</ul>")
            case Equations(lines):
                yield from (f'<p class="equation">{self._inline(line)}</p>' for line in lines)
            case Table():
                yield from self._table(block)
            case Abreast(tables):
                yield '<div class="abreast">'
                yield from (line for table in tables for line in self._table(table))
                yield "</div>"
            case KarnaughMap():
                yield from self._map(block)

    def _table(self, table: Table) -> Iterator[str]:
        yield f'<div class="sheet"><table{" class=chart" * bool(table.minterms)}>'
        if table.caption:
            yield f"<caption>{self._inline(table.caption)}</caption>"
        cubes = [""] * (len(table.head) - len(table.minterms)) + [f' data-cube="{m}"' for m in table.minterms]
        columns = [_ALIGNMENTS[align] + cube for align, cube in zip(table.align, cubes, strict=True)]
        head = (
            f'<th scope="col"{a}>{self._inline(c)}</th>' for a, c in zip(columns, table.head, strict=True)
        )
        yield f"<thead><tr>{''.join(head)}</tr></thead>"
        for group in table.groups:
            yield from ("<tbody>", *(self._row(row, columns) for row in group), "</tbody>")
        yield "</table></div>"

    def _row(self, row: Row, columns: list[str]) -> str:
        cells = [self._inline(cell) for cell in row.cells]
        if row.cover is not None and len(self._document.answers) > 1:
            cells[0] = self._button(row.cover)
        attributes = "" if row.cube is None else f' data-cube="{row.cube}"'
        if row.prime is not None:
            attributes += f' {self._prime(row.prime)} tabindex="0"'
        body = "".join(f"<td{column}>{cell}</td>" for column, cell in zip(columns, cells, strict=True))
        return f"<tr{attributes}>{body}</tr>"

    def _map(self, block: KarnaughMap) -> Iterator[str]:
        primes, answers = range(len(block.legend)), range(len(self._document.answers))
        if len(answers) > 1:
            buttons = "".join(map(self._button, answers))
            yield f'<div class="switch" role="group" aria-label="Minimum cover">Cover {buttons}</div>'
        loops = {prime: self._prime(prime, "loop") for prime in primes}
        insets = {prime: pen.inset for prime, pen in self._pens.items()}
        yield f'<div class="map grids-{len(block.grids)}">'
        for grid in block.grids:
            caption = f"<figcaption>{self._inline(grid.caption)}</figcaption>" if grid.caption else ""
            yield f"<figure>{caption}{drawing.svg(grid, loops, insets)}</figure>"
        yield '</div><ul class="legend">'
        for prime in sorted(self._pens):
            yield f'<li {self._prime(prime)} tabindex="0">{self._inline(block.legend[prime])}</li>'
        yield "</ul>"

    def _button(self, answer: int) -> str:
        state = f'aria-pressed="{"false" if answer else "true"}" aria-label="Cover {answer + 1}"'
        return f'<button type="button" data-choose="{answer}" {state}>{answer + 1}</button>'

    def _prime(self, prime: int, *classes: str) -> str:
        names = [*classes, *["chosen"] * (prime in self._chosen)]
        if prime in self._pens:
            names.append(f"pen-{self._pens[prime].colour}")
        return f'class="{" ".join(names)}" data-prime="{self._document.patterns[prime]}"'

    def _inline(self, line: Line, *, focus: bool = False) -> str:
        return "".join(self._span(span, focus) for span in spans(line))

    def _span(self, span: str | Span, focus: bool) -> str:
        text = _BETWEEN_ITEMS.sub("<wbr>", escape(span if isinstance(span, str) else span.text, quote=False))
        if isinstance(span, str):
            return text
        if span.prime is None:
            return f'<span class="{span.role}">{text}</span>' if text else "<wbr>"
        return f"<span {self._prime(span.prime, span.role)}{' tabindex=0' * focus}>{text}</span>"
