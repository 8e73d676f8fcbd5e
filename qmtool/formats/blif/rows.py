"""The rows under a `.names`."""

import re
from collections.abc import Iterator

from qmtool.formats.common.grammar import quoted
from qmtool.formats.source import Source
from qmtool.logic.cover import Cover
from qmtool.logic.errors import InputError, counted

_PLAIN_ROWS = re.compile(r"\s*+(?>[-01]++[ \t]++[01][ \t]*+\n\s*+)*+")
_PIECE = re.compile(r"\\[ \t]*(?:#.*)?\n|#.*|(\n)|([^\s#\\]+|\\)")
_REST_IS_BLANK = re.compile(r"\s*+\Z")
_SETS = {"1": "ON", "0": "OFF"}

_Word = tuple[str, int]
"""A word and its offset in the source."""


def cover_of(source: Source, start: int, text: str, width: int) -> tuple[Cover, bool]:
    """The cubes in the text at `start`, and whether they list the OFF-set."""
    if _PLAIN_ROWS.fullmatch(text):
        words = text.split()
        cubes, values = words[::2], set(words[1::2])
        if len(values) <= 1 and set(map(len, cubes)) <= {width}:
            return Cover.of(width, cubes), "0" in values
    cubes, first = [], None
    for row in _rows(text, start):
        cubes.append(_cube(source, row, width))
        value, where = row[-1]
        first = first or row[-1]
        if value != first[0]:
            raise InputError(
                f"this row lists the {_SETS[value]}-set, but line {source.at(first[1]).line} lists the "
                f"{_SETS[first[0]]}-set; the rows of one .names must all end in 1, or all in 0",
                source.at(where),
            )
    return Cover.of(width, cubes), first is not None and first[0] == "0"


def _rows(text: str, start: int) -> Iterator[list[_Word]]:
    """The words of each row, without comments and across continued lines."""
    row: list[_Word] = []
    for piece in _PIECE.finditer(text + "\n"):
        if piece[2]:
            row.append((piece[2], start + piece.start()))
        elif piece[1] and row:
            yield row
            row = []


def _cube(source: Source, row: list[_Word], width: int) -> str:
    """The input part of a row, after the whole row has been checked."""
    (head, start), (value, last) = row[0], row[-1]
    if not any(symbol in head for symbol in "01-") and len(head) != width:
        raise InputError(f"stray word {quoted(head)}; expected a row or a directive", source.at(start))
    inputs = row[:-1] if len(row) > 1 or not width else row
    for word, where in inputs:
        if bad := word.lstrip("01-"):
            message = f"'{bad[0]}' is not an input value; use 0, 1 or -"
            raise InputError(message, source.at(where + len(word) - len(bad)))
    cube = "".join(word for word, _ in inputs)
    cut = "; the file may be cut short" if _REST_IS_BLANK.match(source.text, last + len(value)) else ""
    if inputs is row:
        raise InputError(
            f"this row needs a blank and an output value, 0 or 1{cut}", source.at(last + len(value))
        )
    if len(cube) != width:
        values = counted(len(cube), "input value")
        signals = f"{counted(width, 'input')} and one output"
        raise InputError(f"this row has {values}, but its .names has {signals}{cut}", source.at(start))
    if value not in _SETS:
        raise InputError(f"{quoted(value)} is not an output value; use 0 or 1", source.at(last))
    return cube
