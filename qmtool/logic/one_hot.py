"""A table with multiple-valued inputs as a binary problem with the same least number of products.

Each value is an input, and the codes that are not one-hot are don't-care. Every multiple-valued product is
then a binary one, and every binary product holds the one-hot codes of one multiple-valued product. So a
cover of either problem is a cover of the other, and a lower bound holds for both.

Listing the illegal codes takes a row for each pair of a variable's values. Where the OFF set is small, it
is listed instead, and all else is left free. An OFF row then says only which values are 1. No prime needs
a 1 to avoid such a row, so the binary primes are just the multiple-valued ones, with the same literals.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import product

from qmtool.logic import algebra, limits
from qmtool.logic.errors import LimitError
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function
from qmtool.logic.multiple_valued import (
    Fields,
    LegalCodes,
    MarkedCube,
    allowed,
    check_one_hot_size,
    one_hot_code,
    rows_with,
    split_rows,
    table_of,
)

_FEW_ROWS = 5_000
_GROWTH = 4
"""The OFF set is listed if that takes few rows, or up to this many times those of the other way."""


def one_hot(function: Function, fields: Fields) -> Function:
    """The binary problem. Its implied set is don't-care if it lists the OFF set, and is OFF otherwise."""
    fair = max(_FEW_ROWS, _GROWTH * (len(function.cubes) + LegalCodes(fields).rows))
    with suppress(LimitError):
        return _with_off_rows(function, fields, min(fair, limits.MAX_DERIVED_CUBES))
    try:
        return _with_illegal_codes(function, fields)
    except LimitError:
        return _with_off_rows(function, fields, limits.MAX_DERIVED_CUBES)


def _with_off_rows(function: Function, fields: Fields, most: int) -> Function:
    on, free, off = (_listed(function, fields, mark, DONT_CARE, most) for mark in (ON, DONT_CARE, OFF))
    codes = LegalCodes(fields, [cube for cube, _ in on])
    check_one_hot_size(codes.rows + len(free), _columns(function), most)
    rows = split_rows(on, ON, codes.pieces) + split_rows(off, OFF, partial(_off_pieces, fields=fields), most)
    return table_of([*rows, *free, *_left_free(codes, function)], function, DONT_CARE)


def _with_illegal_codes(function: Function, fields: Fields) -> Function:
    on, free = (_listed(function, fields, mark, OFF, limits.MAX_DERIVED_CUBES) for mark in (ON, DONT_CARE))
    codes = LegalCodes(fields)
    check_one_hot_size(len(on) + len(free) + codes.rows, _columns(function))
    return table_of([*on, *free, *_left_free(codes, function)], function, OFF)


def _columns(function: Function) -> int:
    return len(function.inputs) + len(function.outputs)


def _left_free(codes: LegalCodes, function: Function) -> list[MarkedCube]:
    return [(cube, DONT_CARE * len(function.outputs)) for cube in codes.illegal()]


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
