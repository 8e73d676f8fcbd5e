"""The rows of a PLA: from blocks of text to packed columns, and from a cell back to its place.

Rows that take a line each are handled by string operations on the whole table. Only a file with
wrapped rows, or with a fault to report, is walked line by line.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, islice
from typing import NamedTuple

from lark import Token

from qmtool.formats.common.grammar import offset
from qmtool.formats.source import Source
from qmtool.logic.cover import Cover, interleave
from qmtool.logic.design import Variable
from qmtool.logic.errors import InputError, LimitError, Location, QmtoolWarning, Warn
from qmtool.logic.function import check_size

_SYMBOLS = "01-234~"
_DROP_GAPS = str.maketrans("", "", " \t|")
_DROP_SYMBOLS = str.maketrans("", "", _SYMBOLS)
_CELL = r"[^ \t|\n]"


def resembles_row(text: str, width: int) -> bool:
    """Whether a line that is no valid row is more like a mistyped one than like a list of names."""
    cells = text.translate(_DROP_GAPS)
    if len(cells) == width > 2 and len(cells.translate(_DROP_SYMBOLS)) == 1:
        return True
    return any(not word.strip(_SYMBOLS + "|") for word in text.split())


class Line(NamedTuple):
    """A line that has cells, without its comment."""

    offset: int
    text: str
    cells: int

    @property
    def shape(self) -> list[int]:
        """The lengths of its groups of cells."""
        return [len(group) for group in self.text.replace("|", " ").split()]


class PlaRows:
    """The rows of one PLA. Each ends at the end of a line, or at a gap in a line of whole rows."""

    variables: tuple[Variable, ...] = ()
    next_states: tuple[str, ...] = ()
    """The names of the first outputs, under `.kiss`. Both are known once `table` has run."""

    def __init__(self, source: Source, blocks: Sequence[Token], inputs: int, outputs: int) -> None:
        self.source = source
        self.blocks = blocks
        self.inputs = inputs
        self.outputs = outputs
        self.width = inputs + outputs
        self.sizes_needed = f".i {inputs} and .o {outputs} need"
        """The start of a message on what the header asks of a row."""

    def table(self, warn: Warn) -> tuple[Cover, str]:
        """The cubes, and the output symbols row after row as they were written."""
        cells = self.cells(warn)
        count = len(cells) // self.width
        try:
            check_size(self.inputs, self.outputs, count)
        except LimitError as error:
            raise LimitError(error.message, self.locate(0)) from None
        cubes = interleave([cells[column :: self.width] for column in range(self.inputs)])
        if faults := [found for symbol in "34~" if (found := cubes.find(symbol)) >= 0]:
            row, column = divmod(min(faults), self.inputs)
            raise self.bad_symbol(cubes[min(faults)], column, self.locate(row, column))
        symbols = interleave([cells[column :: self.width] for column in range(self.inputs, self.width)])
        return Cover(self.inputs, count, cubes.replace("2", "-")), symbols

    def locate(self, row: int, column: int = 0) -> Location:
        """The place of a cell."""
        index = row * self.width + column
        for line in self.lines():
            if index < line.cells:
                return self.place(line, index)
            index -= line.cells
        raise IndexError(row)

    def count_within(self, blocks: int) -> int:
        """How many rows start in the first few blocks."""
        return -(-sum(line.cells for line in self.lines(blocks)) // self.width)

    def cells(self, warn: Warn) -> str:
        """Every cell, back to back, once the rows are known to be whole."""
        if stray := next((block for block in self.blocks if block.type != "ROWS"), None):
            self._check_lines(warn)
            # Its cells are sound, so the grammar can only have turned it down for its comment.
            where = self.source.at(offset(stray) + stray.index("#"))
            raise InputError("#.phase needs a line of its own", where)
        text = "".join(self.blocks)
        if "#" in text:
            text = re.sub("#.*", "", text)
        text = text.translate(_DROP_GAPS).lstrip("\n")
        if "\n\n" in text:
            text = re.sub("\n\n+", "\n", text)
        lines = text.count("\n")
        if len(text) == lines * (self.width + 1) and text[self.width :: self.width + 1].count("\n") == lines:
            self.check_gaps(warn)
        else:
            self._check_lines(warn)
        return text.replace("\n", "")

    def check_gaps(self, warn: Warn) -> None:
        """Warn of a row in two parts that are not its inputs and its outputs."""
        misplaced = re.compile(
            rf"(?m)^(?![-0-4~]{{{self.inputs}}}[ \t|])[-0-4~]++[ \t|]++[-0-4~]++[ \t]*(?:#|$)"
        )
        for block in self.blocks if self.inputs else ():
            if not self._is_aligned(block) and (found := misplaced.search(block)):
                message = (
                    f"the gap in this row is not after its {self.inputs} inputs; "
                    "it is read by .i and .o, not by the gap"
                )
                warn(QmtoolWarning(message, self.source.at(offset(block) + found.start())))
                return

    def _is_aligned(self, block: str) -> bool:
        """Whether a block's lines are equally long, each with a gap where the inputs should end."""
        step = block.find("\n") + 1
        return not block[step - 1 :: step].strip("\n") and not block[self.inputs :: step].strip(" \t|")

    def _check_lines(self, warn: Warn) -> None:
        """Raise the first fault in the rows' symbols or lengths."""
        pieces: list[Line] = []
        filled = 0
        doubtful = None
        for line in self.lines():
            self._check_symbols(line, filled)
            if filled + line.cells > self.width:
                if pieces or not self._holds_whole_rows(line):
                    raise self._wrong_length(pieces or [line])
                continue
            pieces.append(line)
            filled += line.cells
            if filled == self.width:
                if len(pieces) > 1 and self._look_like_short_rows(pieces):
                    doubtful = doubtful or pieces[0]
                pieces, filled = [], 0
        if pieces:
            raise self._wrong_length(pieces, at_end=True)
        if doubtful:
            message = (
                "this line and the next look like short rows, but are read as parts of one; check .i and .o"
            )
            warn(QmtoolWarning(message, self.source.at(doubtful.offset)))

    def _holds_whole_rows(self, line: Line) -> bool:
        """Whether a long line is several rows, with a gap after each."""
        ends = set(accumulate(line.shape))
        return line.cells % self.width == 0 and ends.issuperset(range(self.width, line.cells, self.width))

    def _look_like_short_rows(self, pieces: list[Line]) -> bool:
        """Whether a row's lines are all alike, in two parts each. With no gap after the inputs, they are."""
        shape = pieces[0].shape
        if len(shape) != 2 or any(piece.shape != shape for piece in pieces):
            return False
        if self.inputs not in accumulate(shape * len(pieces)):
            raise self._wrong_length(pieces[:1])
        return True

    def _check_symbols(self, line: Line, filled: int) -> None:
        cells = line.text.translate(_DROP_GAPS)
        if cells.translate(_DROP_SYMBOLS):
            index = len(cells) - len(cells.lstrip(_SYMBOLS))
            column = (filled + index) % self.width
            if index and not column:
                message = f"unexpected '{cells[index]}' after a whole row; a comment starts with #"
                raise InputError(message, self.place(line, index))
            raise self.bad_symbol(cells[index], column, self.place(line, index))

    def bad_symbol(self, symbol: str, column: int, where: Location) -> InputError:
        if column < self.inputs:
            return InputError(f"'{symbol}' is not an input value; use 0, 1 or -", where)
        return InputError(f"'{symbol}' is not an output value; use 0, 1, - or ~", where)

    def _wrong_length(self, pieces: list[Line], at_end: bool = False) -> InputError:
        line = pieces[0]
        cells = sum(piece.cells for piece in pieces) if at_end else line.cells
        needs = f"{cells} values, but {self.sizes_needed} {self.width}"
        if cells > self.width:
            return InputError(f"this row is too long: it has {needs}", self.place(line, self.width))
        last = pieces[-1]
        cut = at_end and not self.source.text[last.offset + len(last.text) :].strip()
        message = f"this row is too short: it has {needs}" + ("; the file may be cut short" if cut else "")
        return InputError(message, self.source.at(line.offset + len(line.text.rstrip())))

    def lines(self, blocks: int | None = None) -> Iterator[Line]:
        """The lines of all blocks, or of the first few."""
        for block in self.blocks[:blocks]:
            for found in re.finditer(r"(?m)^[^#\n]+", block):
                if cells := len(found[0].translate(_DROP_GAPS)):
                    yield Line(offset(block) + found.start(), found[0], cells)

    def place(self, line: Line, index: int) -> Location:
        cell = next(islice(re.finditer(_CELL, line.text), index, None))
        return self.source.at(line.offset + cell.start())
