"""A grid of a Karnaugh map as SVG, with a loop for every prime. The page's style shows the chosen ones."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

from qmtool.textbook.merging import Term
from qmtool.textbook.views.document import Document, Grid, Loop

COLOURS = 10
"""As many as the style sheet has."""
_CELL = 52
_MARGIN = 50
_OVERHANG = 7
"""How far the open end of a loop reaches past the edge round which it wraps."""
_INSETS = (3.5, 7, 10.5, 5.25, 8.75)


@dataclass(frozen=True)
class Pen:
    colour: int
    inset: float


def pens(document: Document) -> dict[int, Pen]:
    """A pen for each prime of an answer, such that loops which are seen together and overlap differ."""
    chosen: dict[int, Pen] = {}
    terms = {p: Term.of(document.patterns[p]) for answer in document.answers for p in answer.primes}
    grids = {p: Term.of(document.patterns[p][:-4]) for p in terms}  # a grid spans the last four inputs
    first = document.answers[0].primes
    for prime in sorted(terms, key=lambda prime: (prime not in first, -terms[prime].dashes.bit_count())):
        fellows = {p for answer in document.answers if prime in answer.primes for p in answer.primes}
        seen = [p for p in chosen if p in fellows]
        near = [chosen[p] for p in seen if terms[p].meets(terms[prime])]
        beside = [chosen[p] for p in seen if grids[p].meets(grids[prime])]
        rivals = (near, beside, [chosen[p] for p in seen], chosen.values())
        uses = [Counter(pen.colour for pen in group) for group in rivals]
        colour = min(range(COLOURS), key=lambda colour: [count[colour] for count in uses])
        chosen[prime] = Pen(colour, min(_INSETS, key=[pen.inset for pen in near].count))
    return chosen


def svg(grid: Grid, attributes: dict[int, str], insets: dict[int, float]) -> str:
    """`attributes` are those of each prime's loop."""
    width, height = _CELL * len(grid.columns), _CELL * len(grid.rows)
    window = f"{-_OVERHANG} {-_OVERHANG} {width + 2 * _OVERHANG} {height + 2 * _OVERHANG}"
    loops = "".join(
        f"<g {attributes[loop.prime]}>{''.join(_pieces(grid, loop, insets.get(loop.prime, 2)))}</g>"
        for loop in grid.loops
    )
    size = width + _MARGIN + _OVERHANG, height + _MARGIN + _OVERHANG
    return (
        f'<svg class="grid" role="img" aria-label="Karnaugh map" style="--width:{size[0]}" '
        f'viewBox="{-_MARGIN} {-_MARGIN} {size[0]} {size[1]}">{"".join(_axes(grid))}{"".join(_cells(grid))}'
        f'<svg x="{-_OVERHANG}" y="{-_OVERHANG}" width="{width + 2 * _OVERHANG}" '
        f'height="{height + 2 * _OVERHANG}" viewBox="{window}">{loops}</svg></svg>'
    )


def _axes(grid: Grid) -> Iterator[str]:
    width, height = _CELL * len(grid.columns), _CELL * len(grid.rows)
    yield _axis_name(grid.column_inputs, width, f"translate({width / 2} -36)")
    turn = " rotate(-90)" if len(grid.row_inputs) > 2 else ""
    yield _axis_name(grid.row_inputs, height, f"translate(-38 {height / 2}){turn}")
    for index, bits in enumerate(grid.columns):
        yield f'<text class="bits" x="{(index + 0.5) * _CELL}" y="-16">{bits}</text>'
    for index, bits in enumerate(grid.rows):
        yield f'<text class="bits" x="-18" y="{(index + 0.5) * _CELL}">{bits}</text>'


def _axis_name(name: str, room: int, transform: str) -> str:
    squeeze = f' textLength="{room}" lengthAdjust="spacingAndGlyphs"' if len(name) * 9 > room else ""
    return f'<text class="axis" transform="{transform}"{squeeze}>{escape(name)}</text>'


def _cells(grid: Grid) -> Iterator[str]:
    for row, cells in enumerate(grid.cells):
        for column, (point, value) in enumerate(cells):
            yield (
                f'<g class="cell{" wanted" * (value == grid.wanted)}" data-cube="{point}" '
                f'transform="translate({column * _CELL} {row * _CELL})">'
                f'<rect width="{_CELL}" height="{_CELL}"/>'
                f'<text class="value" x="{_CELL / 2}" y="{_CELL / 2 - 3}">{value}</text>'
                f'<text class="number" x="{_CELL / 2}" y="{_CELL - 16}">{int(point, 2)}</text></g>'
            )


def _pieces(grid: Grid, loop: Loop, inset: float) -> Iterator[str]:
    for top, bottom in _runs(loop.rows, len(grid.rows)):
        for left, right in _runs(loop.columns, len(grid.columns)):
            x, y = left * _CELL + inset, top * _CELL + inset
            width, height = right * _CELL - inset - x, bottom * _CELL - inset - y
            yield f'<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{17 - inset}"/>'


def _runs(places: Sequence[int], size: int) -> list[tuple[int, int]]:
    """The stretches that neighbouring places fill. A pair that wraps gives two, each running off the grid."""
    if places[-1] - places[0] < len(places):
        return [(places[0], places[-1] + 1)]
    return [(-1, 1), (size - 1, size + 1)]
