"""From the cells of a column to its bits. Each distinct cell is worked out once."""

import re
from collections.abc import Collection

from qmtool.formats.common.grammar import quoted
from qmtool.formats.tables.fields import Field
from qmtool.formats.tables.sheet import SIZE, Sheet
from qmtool.logic.errors import InputError, QmtoolWarning, Warn, counted
from qmtool.logic.function import SILENT

_WORDS = {"true": "1", "false": "0", "t": "1", "f": "0", "h": "1", "l": "0", **dict.fromkeys("x-?*", "-")}
_BIT = re.compile(r"([01])(?:[.,]0+)?(?:e\+?0+)?")
"""In any of a spreadsheet's number formats."""
_TEXT_MARKS = "'="
"""They keep a spreadsheet from taking `01` or `-` for a number."""
_HEX_DIGITS = {f"{digit:x}": f"{digit:04b}" for digit in range(16)} | dict.fromkeys("x-", "----")
_MOST_DECIMAL_DIGITS = 100


def bits_of(sheet: Sheet, field: Field, is_output: bool, numeric: bool, warn: Warn) -> list[str]:
    """A column of `0`, `1`, `-` and, for outputs, `~` for each of a field's signals.

    `numeric` says that the file may have been through a spreadsheet, which takes cells for numbers.
    """
    cells, width = sheet.columns[field.column], len(field.names)
    plain = {cell: cell.lower().lstrip(_TEXT_MARKS if numeric else "") for cell in set(cells)}
    plain.update(
        {
            cell: re.sub(rf"^{SIZE}(?=[01x]{{{width}}}$)", "", text)
            for cell, text in plain.items()
            if "'" in text
        }
    )
    radix = _radix(plain.values(), width) if numeric and width > 1 else None
    meaning = {cell: _value(text, width, radix) for cell, text in plain.items()}
    if bad := {cell for cell, bits in meaning.items() if not bits or (SILENT in bits and not is_output)}:
        row = next(row for row, cell in enumerate(cells) if cell in bad)
        cut = row + 1 == len(cells) and _ends_file(sheet, field)
        message = _complaint(cells[row], field, radix) + "; the file may be cut short" * cut
        raise InputError(message, sheet.locate(row, field.column))
    if radix in (2, 10):
        reading = "decimal numbers" if radix == 10 else "binary numbers that have lost their leading zeros"
        message = f"{quoted(field.heading)} is read as {reading}; write all {width} bits to leave no doubt"
        warn(QmtoolWarning(message, sheet.source.at(sheet.header[field.column].offset)))
    elif _is_cut(sheet, field, meaning):
        message = f"{quoted(cells[-1])} is read as hexadecimal, unlike the rest; the file may be cut short"
        warn(QmtoolWarning(message, sheet.locate(len(cells) - 1, field.column)))
    unchanged = all(cell == bits for cell, bits in meaning.items())
    packed = "".join(cells if unchanged else map(meaning.__getitem__, cells))
    return [packed[bit::width] for bit in range(width)]


def _ends_file(sheet: Sheet, field: Field) -> bool:
    """Whether nothing follows the field's last cell, not even a line end."""
    return sheet.source.stops_midline and field.column + 1 == len(sheet.columns)


def _is_cut(sheet: Sheet, field: Field, meaning: dict[str, str]) -> bool:
    """Whether the file stops in the one short cell of a column of bits."""
    cells = sheet.columns[field.column]
    if not _ends_file(sheet, field) or len(meaning) == 1:
        return False
    short = [cell for cell, bits in meaning.items() if len(cell) < len(bits) and cell.strip("xX-?*~")]
    return short == cells[-1:] and cells.count(cells[-1]) == 1


def _radix(cells: Collection[str], width: int) -> int | None:
    """The base of a column of bare numbers, which shows only in the column as a whole."""
    if any(cell.startswith("0x") and cell.strip("01x-") for cell in cells):
        return 16
    if any(re.search("[a-f]", cell) for cell in cells):
        return None
    numbers = [cell for cell in cells if cell.isdigit()]
    if any(cell.strip("01") for cell in numbers):
        return 10
    return 2 if any(len(cell) < width for cell in numbers) else None


def _value(cell: str, width: int, radix: int | None) -> str:
    """The bits that a cell stands for, or nothing if it is no value of that width."""
    if cell == SILENT or _WORDS.get(cell) == "-":
        return _WORDS.get(cell, SILENT) * width
    if width == 1:
        return bit[1] if (bit := _BIT.fullmatch(cell)) else "-" if cell == "d" else _WORDS.get(cell, "")
    if radix in (2, 10) and re.fullmatch("0|[1-9][0-9]*" if radix == 10 else "[01]+", cell):
        return (
            _fitted(f"{int(cell, radix):b}", width)
            if len(cell) <= (width if radix == 2 else _MOST_DECIMAL_DIGITS)
            else ""
        )
    if radix in (None, 2) and len(cell) == width and not cell.strip("01x-~"):
        return cell.replace("x", "-")
    # Hexadecimal goes without a prefix where it has just the digits that the bus needs, as in Logisim.
    exact = radix is None and len(cell) == (width + 3) // 4
    digits = cell if exact else cell[2:] if radix == 16 and cell.startswith("0x") else ""
    if digits and all(digit in _HEX_DIGITS for digit in digits):
        return _fitted("".join(_HEX_DIGITS[digit] for digit in digits), width)
    return ""


def _fitted(bits: str, width: int) -> str:
    return "" if "1" in bits[:-width] else bits[-width:].rjust(width, "0")


def _complaint(cell: str, field: Field, radix: int | None) -> str:
    width = len(field.names)
    if width == 1:
        advice = "use 0, 1, or x for don't-care"
    elif radix == 10:
        advice = f"the column has digits above 1, so it is read as decimal numbers of {width} bits"
    elif radix == 16:
        advice = f"the column is hexadecimal, so use 0x and a number of {width} bits"
    else:
        digits = (width + 3) // 4
        advice = f"use {width} bits of 0, 1 and x, or {counted(digits, 'hexadecimal digit')}"
    return f"{quoted(cell) if cell else 'an empty cell'} is not a value for {quoted(field.heading)}; {advice}"
