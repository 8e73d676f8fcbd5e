"""DIMACS CNF as one output, which is 0 on the cube that each clause shuts out."""

import re
from collections.abc import Iterator

from lark import Token

from qmtool.formats.common import grammar, lookalikes, names
from qmtool.formats.common.grammar import offset, quoted
from qmtool.formats.format import ReadOptions
from qmtool.formats.source import Source
from qmtool.logic import limits
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, LimitError, QmtoolWarning, Warn, counted
from qmtool.logic.function import OFF, ON, Function, check_size

_WORDING = {"CLAUSES": "a literal such as 3 or -3"}
_OTHER_LINES = {"x": "an XOR clause", "a": "a quantifier", "e": "a quantifier"}
_NAMING = r"(?m)^[ \t]*+c[ \t]++(?:var[ \t]++([0-9]{1,9})|output)[ \t]++(\S++)[ \t]*+$"
_PIECE = r"(?s).{1,1000000}\S*"
"""Whole numbers, few enough to split at once."""
_ZERO, _ONE, _DASH = b"01-"


def read(source: Source, options: ReadOptions, warn: Warn) -> Design:
    header, clauses = _parts(source, warn)
    numbers = re.sub("[cC#].*", "", clauses or "")
    declared, promised = _sizes(header, source) if header else (0, 0)
    width = max([declared, *(max(map(abs, piece), default=0) for piece in _literals(numbers))])
    check_size(width, 1, 0)

    def doubt(message: str) -> None:
        warn(QmtoolWarning(message, source.at(offset(header) if header else 0)))

    if width > declared:
        stated = f"the header declares {declared} variables" if header else "there is no line 'p cnf ...'"
        doubt(f"{stated}; the clauses go up to {width}, so that is the number of inputs")
    if clauses and int(numbers.rsplit(maxsplit=1)[-1]):
        message = "the last clause has no closing 0, so the file may be cut short"
        warn(QmtoolWarning(message, source.at(offset(clauses) + len(clauses))))
        numbers += " 0"
    zeros, count = _cubes(numbers, width)
    if header and count != promised:
        cut = ", so it may be cut short" * (count < promised)
        doubt(f"the header promises {counted(promised, 'clause')}, but the file has {count}{cut}")
    given, output = _names(source, width)
    inputs = names.distinct([given.get(number + 1, f"x{number}") for number in range(width)])
    function = Function(inputs, (output or "y0",), zeros, OFF * len(zeros), ON)
    return Design(source.design_name, function, named_inputs=bool(given), named_outputs=bool(output))


def _parts(source: Source, warn: Warn) -> tuple[Token | None, Token | None]:
    """The header and the clauses, of which one may be missing."""
    if other := re.search(r"(?m)^([xae])(?=[ \t]*+-?\d)", source.text):
        message = f"this line is {_OTHER_LINES[other[1]]}, which a plain CNF does not have"
        raise InputError(message, source.at(other.start()))
    if shown := re.search(r"(?m)^c (?:ind|p show) \d", source.text):
        warn(
            QmtoolWarning(
                "this projection is ignored: every variable stays an input", source.at(shown.start())
            )
        )
    parts = {part.type: part for part in grammar.tokens(grammar.parse("dimacs", source, _WORDING))}
    if not parts:
        raise source.unfinished("there is no line 'p cnf VARIABLES CLAUSES'", len(source.text.rstrip()))
    return parts.get("HEADER"), parts.get("CLAUSES")


def _sizes(header: Token, source: Source) -> tuple[int, int]:
    """The variables and the clauses that the header promises."""
    found = re.fullmatch(r"(?i)p\s+cnf\s+([0-9]{1,18})\s+([0-9]{1,18})\s*", header)
    if not found:
        message = f"{quoted(header.strip())} is not the header of a plain CNF, 'p cnf VARIABLES CLAUSES'"
        raise InputError(message, source.at(offset(header)))
    return int(found[1]), int(found[2])


def _literals(numbers: str) -> Iterator[list[int]]:
    for piece in re.finditer(_PIECE, numbers):
        words = piece[0].split()
        if max(map(len, words), default=0) > limits.MAX_DIGITS:
            raise LimitError(f"a number is past the limit of {limits.MAX_DIGITS:,} digits")
        yield list(map(int, words))


def _cubes(numbers: str, width: int) -> tuple[Cover, int]:
    """The cube on which each clause is false, and the number of clauses. One that is always true has none."""
    dashes = b"-" * width
    cells, cube = bytearray(), bytearray(dashes)
    clauses, cubes, always_true = 0, 0, False
    for piece in _literals(numbers):
        clauses += piece.count(0)
        check_size(width, 1, clauses)
        for literal in piece:
            if literal:
                column, cell = (literal - 1, _ZERO) if literal > 0 else (-literal - 1, _ONE)
                always_true |= cube[column] not in (_DASH, cell)
                cube[column] = cell
                continue
            if not always_true:
                cells += cube
                cubes += 1
            cube[:], always_true = dashes, False
    return Cover(width, cubes, cells.decode()), clauses


def _names(source: Source, width: int) -> tuple[dict[int, str], str]:
    """The names that the comments `c var 1 a` and `c output y` give."""
    inputs, output = {}, ""
    for found in re.finditer(_NAMING, source.text):
        if found[1] is None:
            output = found[2]
        elif 0 < int(found[1]) <= width:
            inputs[int(found[1])] = found[2]
    lookalikes.refuse((source, ((found[2], found.start(2)) for found in re.finditer(_NAMING, source.text))))
    return inputs, output
