"""Which columns are the outputs of a table that has no gap before them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from qmtool.logic import algebra
from qmtool.logic.cover import Cover

INPUT, OUTPUT = "input", "output"

_LABELS = {
    INPUT: r"(?i)inputs?\b.*|in|i|entradas?|entrées?|eing[aä]nge?",
    OUTPUT: r"(?i)outputs?\b.*|out|o|salidas?|saídas?|sorties?|ausg[aä]nge?",
}


def side_of(label: str) -> str:
    """INPUT or OUTPUT for a word such as `Inputs`, and nothing for any other."""
    return next((side for side, words in _LABELS.items() if re.fullmatch(words, label)), "")


def names_both_sides(labels: Iterable[str]) -> bool:
    return {INPUT, OUTPUT} <= set(map(side_of, labels))


def spread(labels: Sequence[str]) -> tuple[str, ...]:
    """The side of each column. A label reaches over the empty cells after it, as a merged cell does."""
    sides: list[str] = []
    for label in labels:
        sides.append(side_of(label) if label or not sides else sides[-1])
    return tuple(sides)


def counting_fields(fields: Sequence[Sequence[str]]) -> int | None:
    """How many of the first fields hold each combination of their values just once, if some do.

    A field is a column of cells for each of its bits. At least one field must be left over.
    """
    rows = len(fields[0][0])
    columns: list[str] = []
    dashes = [0] * rows
    for count, field in enumerate(fields[:-1], 1):
        columns += field
        for column in field:
            if "-" in column:
                dashes = [before + (cell == "-") for before, cell in zip(dashes, column, strict=True)]
        points = sum(times << each for each, times in Counter(dashes).items())
        if points < 1 << len(columns) or "~" in "".join(field):
            return None
        if points == 1 << len(columns) and rows > 1:
            cubes = Cover.from_columns(rows, columns)
            if points == rows:
                return count if len(set(cubes)) == rows else None
            unused_input_follows = not fields[count][0].strip("-")
            return None if unused_input_follows or algebra.complement(cubes) else count
    return None
