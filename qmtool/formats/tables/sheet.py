"""A truth table as cells of text under a header, whatever syntax it was written in."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from qmtool.formats.source import Source
from qmtool.formats.tables.headings import bus_width
from qmtool.formats.tables.sides import names_both_sides
from qmtool.logic import limits
from qmtool.logic.errors import InputError, LimitError, Location, counted

GAPS = ("", "|")
"""What a column holds that only parts others."""

SIZE = r"\d++'b?"
"""What stands before the bits in a cell such as `2'b01`, or Yosys's `2'01`."""

_VALUE = rf"(?i)(?:{SIZE})?(?:[-01][-01x]*|x+)|[01][.,]0+|true|false"


class Cell(NamedTuple):
    text: str
    offset: int


Record = Sequence[Cell]


@dataclass(frozen=True)
class Sheet:
    source: Source
    header: Record
    """A cell for each column, and the first row's cells with no text if the file has no header."""
    columns: list[list[str]]
    rows: Callable[[], Iterator[Record]]
    """The same cells with their places. It is slow, and is for messages."""
    named: bool = True
    sides: tuple[str, ...] = ()
    """For each column, whether a row above the header calls it an input or an output."""
    sides_by_eye: bool = False
    """Only the alignment of the text says which columns those words stand over."""

    def locate(self, row: int, column: int = 0) -> Location:
        cells = next(islice(self.rows(), row, None))
        return self.source.at(cells[min(column, len(cells) - 1)].offset)


def header_index(records: Sequence[Record], row: Record) -> int | None:
    """Which of the records that lead up to a row is its header. Those before that are titles.

    It is the first whose names stand over the row's values, or failing that the likeliest, so that
    the fault is reported. There is none if they are all titles or rows.
    """
    candidates = []
    for index, record in enumerate(records):
        if _is_row(record):
            break
        if sum(bool(cell.text) for cell in record) > 1:
            candidates.append(index)

    def likeness(index: int) -> tuple[bool, bool, int]:
        texts = [cell.text for cell in records[index]]
        return _fits(texts, [cell.text for cell in row]), "|" in texts, -abs(len(texts) - len(row))

    last_names = max((index for index in candidates if _could_be_names(records[index])), default=0)
    candidates = [index for index in candidates if index >= last_names or not _is_caption(records[index])]
    return max(candidates, key=likeness, default=None)


def labels_above(records: Sequence[Record], header: int | None) -> Record:
    """The record right above the header, if it says "Inputs" and "Outputs"."""
    above = records[header - 1] if header else ()
    return above if names_both_sides(cell.text for cell in above) else ()


def _is_caption(record: Record) -> bool:
    """Whether it is such as `Inputs,,Outputs` or `Variables:,a,b`, which yield to names below them."""
    return record[0].text.endswith(":") or names_both_sides(cell.text for cell in record)


def _could_be_names(record: Record) -> bool:
    texts = [cell.text for cell in record if cell.text not in GAPS]
    return any(
        text[0].isalpha() and not re.fullmatch("(?i)[tfhldx]|true|false", text) for text in texts
    ) and not any(text[0].isdigit() for text in texts)


def first_row(records: Sequence[Record]) -> int:
    """Where the rows start among records that have no header."""
    return next((index for index, record in enumerate(records) if _is_row(record)), len(records))


def is_value(text: str) -> bool:
    return re.fullmatch(_VALUE, text) is not None


def _is_row(record: Record) -> bool:
    """Whether it is mostly values, as a row with a slip of the finger still is. `x` may be a name."""
    texts = [cell.text for cell in record if cell.text not in GAPS]
    values = [text for text in texts if is_value(text)]
    if len(texts) < 2 or 2 * len(values) < len(texts):
        return False
    return any(text[0] not in "xX" for text in values) or len(set(values)) < len(values)


def _fits(names: list[str], values: list[str]) -> bool:
    spread = {
        column
        for start, name in enumerate(names)
        for column in range(start, min(start + bus_width(name), len(values)))
        if column > start and not any(names[start + 1 : column + 1])
    }
    named, filled = ({k for k, text in enumerate(texts) if text not in GAPS} for texts in (names, values))
    return named <= filled <= named | spread


def check_cells(count: int) -> None:
    if count > limits.MAX_SHEET_CELLS:
        raise LimitError(
            f"this table is past the limit of {limits.MAX_SHEET_CELLS:,} cells; a PLA can hold more"
        )


def columns_of(cells: list[str], width: int, end: str) -> list[list[str]] | None:
    """The columns of rows that each have `width` cells and then the cell `end`; None if some do not."""
    ends = cells[width :: width + 1]
    if len(cells) != len(ends) * (width + 1) or not len(ends) == ends.count(end) == cells.count(end):
        return None
    return [cells[column :: width + 1] for column in range(width)]


def wrong_length(source: Source, row: Record, header: Record, named: bool) -> InputError:
    line, model = source.at(header[0].offset).line, "the header" if named else "the row"
    tally = f"it has {counted(len(row), 'cell')}, and {model} on line {line} has {len(header)}"
    if len(row) > len(header):
        return InputError(f"this row is too long: {tally}", source.at(row[len(header)].offset))
    end = source.text.index("\n", row[-1].offset)
    cut = "" if source.text[end:].strip() else "; the file may be cut short"
    return InputError(f"this row is too short: {tally}{cut}", source.at(end))


def no_table(source: Source, example: str) -> InputError:
    message = f"there is no truth table here; it needs a header such as '{example}', and rows of 0, 1 and x"
    return InputError(message, Location(source.path))
