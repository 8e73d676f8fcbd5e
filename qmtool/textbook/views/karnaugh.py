"""Step 7: the Karnaugh map. Five or six inputs give two or four grids of four."""

from collections.abc import Sequence

from qmtool.textbook.views.document import Grid, KarnaughMap, Line, Loop, Paragraph, Row, Section, Span, Table
from qmtool.textbook.views.notation import Notation

MAX_INPUTS = 6
_GRAY = ([""], ["0", "1"], ["00", "01", "11", "10"])


def section(notation: Notation) -> Section:
    working = notation.working
    layers = sorted(_GRAY[max(working.width - 4, 0)])
    grids = [_grid(notation, layer) for layer in layers]
    words = f"Each prime of the cover is a group of {'zeros' if working.pos else 'ones'}"
    words += ", which may take in don't-cares (d). " if working.dont_cares else ". "
    words += "Opposite edges are neighbours"
    words += ", and so are like cells of grids that differ in one input." if len(grids) > 1 else "."
    drawn = KarnaughMap(
        grids,
        [_table(notation, grid) for grid in grids],
        [(notation.label(prime), " ", notation.term(prime)) for prime in range(len(working.primes))],
    )
    return Section("Karnaugh map", [Paragraph(words), drawn])


def _grid(notation: Notation, layer: str) -> Grid:
    """The grid on which the first inputs have the bits of `layer`."""
    working, names = notation.working, notation.inputs
    first = len(layer)
    split = first + (working.width - first) // 2
    rows, columns = _GRAY[split - first], _GRAY[working.width - split]
    values = working.problem.values.replace("-", "d")
    points = [[layer + row + column for column in columns] for row in rows]
    return Grid(
        caption=layer and Span(", ".join(f"{name} = {bit}" for name, bit in zip(names, layer, strict=False))),
        row_inputs=notation.gap.join(names[first:split]),
        column_inputs=notation.gap.join(names[split:]),
        rows=rows,
        columns=columns,
        cells=[[(point, values[int(point, 2)]) for point in row] for row in points],
        wanted="0" if working.pos else "1",
        loops=[
            Loop(prime, _matching(pattern[first:split], rows), _matching(pattern[split:], columns))
            for prime, pattern in enumerate(notation.patterns)
            if _matching(pattern[:first], [layer])
        ],
    )


def _matching(pattern: str, labels: Sequence[str]) -> list[int]:
    return [
        index
        for index, bits in enumerate(labels)
        if all(cell in ("-", bit) for cell, bit in zip(pattern, bits, strict=True))
    ]


def _table(notation: Notation, grid: Grid) -> Table:
    chosen = [loop for loop in grid.loops if loop.prime in notation.working.minima.covers[0]]

    def cell(row: int, column: int) -> Line:
        primes = [loop.prime for loop in chosen if row in loop.rows and column in loop.columns]
        return grid.cells[row][column][1], (" ", notation.letters(primes)) if primes else ""

    rows = [
        Row([bits, *(cell(row, column) for column in range(len(grid.columns)))])
        for row, bits in enumerate(grid.rows)
    ]
    corner = Span(f"{grid.row_inputs} \\ {grid.column_inputs}".lstrip())
    return Table([corner, *grid.columns], ">" + "<" * len(grid.columns), [rows], grid.caption)
