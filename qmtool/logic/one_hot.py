"""A table with multiple-valued inputs as a binary problem with the same least number of products.

Each value is an input, and the codes that are not one-hot are don't-care. Every multiple-valued product is
then a binary one, and every binary product holds the one-hot codes of one multiple-valued product. So a
cover of either problem is a cover of the other, and a lower bound holds for both.

Listing the illegal codes takes a row for each pair of a variable's values. Where the OFF set is small, it
is listed instead, and all else is left free. An OFF row then says only which values are 1. No prime needs
a 1 to avoid such a row, so the binary primes are just the multiple-valued ones, with the same literals.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial, reduce
from itertools import combinations, compress, product
from operator import and_, or_

from qmtool.logic import algebra, limits
from qmtool.logic.errors import LimitError
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function
from qmtool.logic.multiple_valued import (
    Fields,
    MarkedCube,
    allowed,
    check_one_hot_size,
    one_hot_code,
    rows_with,
    table_of,
)
from qmtool.logic.row_index import RowIndex

_FEW_ON_PIECES = 30_000
"""ON rows that make no more one-hot rows than this are split on every variable."""
_MOST_OFF_PIECES = 150_000
_MOST_COMPLEMENT_CUBES = 5_000
_GROWTH = 4
"""The OFF set is listed if it stays within these two numbers, or within this many times the other way's rows.

The solver's time grows gently with listed rows, but steeply with the variables whose illegal codes it must
reason about. A complement that passes a few thousand cubes seldom stops there, so it is given up early.
"""


def one_hot(function: Function, fields: Fields) -> Function:
    """The binary problem. Its implied set is don't-care if it lists the OFF set, and is OFF otherwise."""
    limit = limits.MAX_DERIVED_CUBES
    fair = min(_GROWTH * (len(function.cubes) + _LegalCodes(fields).rows), limit)
    with suppress(LimitError):
        return _with_off_rows(
            function, fields, max(fair, _MOST_COMPLEMENT_CUBES), max(fair, _MOST_OFF_PIECES)
        )
    try:
        return _with_illegal_codes(function, fields)
    except LimitError:
        return _with_off_rows(function, fields, limit, limit)


def _with_off_rows(function: Function, fields: Fields, most_cubes: int, most_pieces: int) -> Function:
    on, free, off = (_listed(function, fields, mark, DONT_CARE, most_cubes) for mark in (ON, DONT_CARE, OFF))
    if DONT_CARE not in function.rest and len(fields.sizes) > 1:
        off = _widened(off, table_of(on + free, function, OFF), fields)
    codes = _LegalCodes(fields, [cube for cube, _ in on], _FEW_ON_PIECES)
    widest = max((fields.single_values(cube) for cube, _ in off), default=0)
    check_one_hot_size(max(codes.rows + len(free), widest), _columns(function), most_pieces)
    rows = _split_rows(on, ON, codes.pieces)
    rows += _split_rows(off, OFF, partial(_off_pieces, fields=fields), most_pieces)
    return table_of([*rows, *free, *codes.illegal(len(function.outputs))], function, DONT_CARE)


def _widened(off: list[MarkedCube], function: Function, fields: Fields) -> list[MarkedCube]:
    """OFF rows, each without the literals that it does not need to avoid `function`'s rows.

    A complement restricts many variables for no reason, and each of those multiplies a row's pieces.
    """
    index = RowIndex(function, fields)
    others = [
        index.marked(function.column(output), ON + DONT_CARE) for output in range(len(function.outputs))
    ]
    rows = []
    for cube, marks in off:
        avoided = reduce(or_, compress(others, map(OFF.__eq__, marks)))
        avoided, meeting = index.meeting_binary_cells(cube, avoided), index.meeting_each_field(cube)
        parts = fields.of(cube)
        restricted = [variable for variable, field in enumerate(parts) if "0" in field]
        for variable in sorted(restricted, key=lambda variable: -parts[variable].count("-")):
            if not reduce(and_, (meeting[other] for other in restricted if other != variable), avoided):
                restricted.remove(variable)
                parts[variable] = "-" * len(parts[variable])
        rows.append((cube[: fields.binary] + "".join(parts), marks))
    return list(dict.fromkeys(rows))


def _with_illegal_codes(function: Function, fields: Fields) -> Function:
    on, free = (_listed(function, fields, mark, OFF, limits.MAX_DERIVED_CUBES) for mark in (ON, DONT_CARE))
    codes = _LegalCodes(fields)
    check_one_hot_size(len(on) + len(free) + codes.rows, _columns(function))
    return table_of([*on, *free, *codes.illegal(len(function.outputs))], function, OFF)


def _columns(function: Function) -> int:
    return len(function.inputs) + len(function.outputs)


def _off_pieces(cube: str, fields: Fields) -> Iterator[str]:
    """A row for each value of each variable that the cube restricts, with a 1 there and no other literal."""
    choices = [
        [one_hot_code(value, len(field)).replace("0", "-") for value in allowed(field)]
        if "0" in field
        else [field]
        for field in fields.of(cube)
    ]
    return map("".join, product([cube[: fields.binary]], *choices))


def _listed(function: Function, fields: Fields, mark: str, new_rest: str, most: int) -> list[MarkedCube]:
    """The rows of one set, in a table that implies `new_rest`. Those that the file implies are computed."""
    width, marks = len(function.outputs), bytearray(function.marks, "ascii")
    computed: dict[str, bytearray] = {}
    for output, rest in enumerate(function.rest):
        # A don't-care row loses to an OFF row, so it cannot stay as it is when the OFF rows go.
        if rest != new_rest and (mark == rest or (mark, new_rest) == (DONT_CARE, OFF)):
            marks[output::width] = SILENT.encode() * len(function.cubes)
            for cube in algebra.exact_cover(function, output, mark, partial(fields.difference, most=most)):
                computed.setdefault(cube, bytearray(SILENT * width, "ascii"))[output] = ord(mark)
            check_one_hot_size(len(computed), _columns(function), most)
    rows = rows_with(replace(function, marks=marks.decode()), mark)
    rows += ((cube, marked.decode()) for cube, marked in computed.items())
    return [row for row in rows if not fields.is_empty(row[0])]


def _split_rows(
    rows: Sequence[MarkedCube],
    mark: str,
    pieces: Callable[[str], Iterable[str]],
    most: int = limits.MAX_DERIVED_CUBES,
) -> list[MarkedCube]:
    """The pieces of rows that have one mark. A piece of several rows comes once, for all their outputs."""
    if not rows:
        return []
    width, outputs = map(len, rows[0])
    fed: dict[str, int] = {}
    for cube, marks in rows:
        own = int(marks.translate({ord(mark): "1", ord(SILENT): "0"}), 2)
        for piece in pieces(cube):
            if piece not in fed:
                check_one_hot_size(len(fed) + 1, width + outputs, most)
            fed[piece] = fed.get(piece, 0) | own
    symbols = str.maketrans("01", SILENT + mark)
    return [(piece, f"{bits:0{outputs}b}".translate(symbols)) for piece, bits in fed.items()]


class _LegalCodes:
    """Keeps the illegal codes out of some cubes, so that work on binary cubes is right for them.

    One way is to split a cube into a row for each value of a variable. The other is to list the variable's
    illegal codes, which takes a row for each pair of its values. Each variable goes the way of fewer rows.
    All are split if that makes no more than `few` rows, and with no cubes given, none is.
    """

    def __init__(self, fields: Fields, cubes: Iterable[str] | None = None, few: int = 0) -> None:
        self._fields = fields
        self._split: set[int] = set()
        self.rows = 0
        """How many different ones the cubes make once they are split, with those of the illegal codes."""
        pieces = set(cubes or ())
        if sum(math.prod(field.count("-") for field in fields.of(cube)) for cube in pieces) > few:
            few = 0
        for index in sorted(range(len(fields.sizes)), key=lambda index: -fields.sizes[index]):
            listed = 1 + math.comb(fields.sizes[index], 2)
            most = min(max(len(pieces) + listed, few), limits.MAX_ONE_HOT_CELLS // fields.width)
            finer = None if cubes is None else _split_on(fields.spans[index], pieces, most)
            if finer is None:
                self.rows += listed
            else:
                self._split.add(index)
                pieces = finer
        self.rows += len(pieces)

    def pieces(self, cube: str) -> Iterator[str]:
        choices = [
            [one_hot_code(value, len(field)) for value in allowed(field)] if index in self._split else [field]
            for index, field in enumerate(self._fields.of(cube))
        ]
        return map("".join, product([cube[: self._fields.binary]], *choices))

    def illegal(self, outputs: int) -> list[MarkedCube]:
        """Don't-care rows for the codes with no 1, or with two, of the variables that are not split."""
        width, cubes = self._fields.width, []
        for index, span in enumerate(self._fields.spans):
            if index not in self._split:
                cubes.append(("-" * span.start + "0" * (span.stop - span.start)).ljust(width, "-"))
                for first, second in combinations(range(span.start, span.stop), 2):
                    cubes.append((("-" * first + "1").ljust(second, "-") + "1").ljust(width, "-"))
        return [(cube, DONT_CARE * outputs) for cube in cubes]


def _split_on(span: slice, cubes: set[str], most: int) -> set[str] | None:
    """The cubes with one value each in this field, or None if they are more than `most`."""
    codes = [one_hot_code(value, span.stop - span.start) for value in range(span.stop - span.start)]
    pieces: set[str] = set()
    for cube in cubes:
        before, after = cube[: span.start], cube[span.stop :]
        pieces.update(before + codes[value] + after for value in allowed(cube[span]))
        if len(pieces) > most:
            return None
    return pieces
