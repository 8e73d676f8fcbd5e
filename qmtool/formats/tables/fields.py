"""Which signals a table's columns hold, and which of them are the outputs."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from qmtool.formats.common.grammar import quoted
from qmtool.formats.common.names import listed
from qmtool.formats.tables.headings import bus_name, signal_names
from qmtool.formats.tables.sheet import GAPS, SIZE, Sheet, is_value
from qmtool.logic import limits
from qmtool.logic.errors import InputError, LimitError, Location, QmtoolWarning, Warn

_REMARKS = r"(?i)(?:remark|comment|note|description|mnemonic)s?"


class Field(NamedTuple):
    """A column that holds values: of one signal, or of a bus."""

    column: int
    heading: str
    names: list[str]
    side: int
    """How many gaps lie between the first field and this one."""


def fields_of(sheet: Sheet, warn: Warn) -> list[Field]:
    fields: list[Field] = []
    side, parted, spread, signals = 0, False, list[str](), 0
    for column, (text, offset) in enumerate(sheet.header):
        cells = sheet.columns[column]
        if not fields and _numbers_the_rows(sheet, column):
            warn(QmtoolWarning("this column numbers the rows, and is skipped", sheet.source.at(offset)))
            continue
        if text in GAPS and not spread and (sheet.named or cells[0] in GAPS):
            _check_gap(sheet, column)
            parted = bool(fields)
            continue
        if re.fullmatch(_REMARKS, text) and not any(map(is_value, set(cells))):
            warn(
                QmtoolWarning(
                    f"the column {quoted(text)} holds no values, and is skipped", sheet.source.at(offset)
                )
            )
            continue
        side, parted = side + parted, False
        if spread:
            text, names = fields[-1].heading, [spread.pop()]
        elif sheet.named:
            names = _names(sheet, column)
            if len(names) > 1 and _is_spread(sheet, column, len(names)):
                names, spread = names[:1], names[:0:-1]
            elif len(names) == 1 and (width := _packed_width(cells)) > 1:
                names = _packed_names(names[0], width)
                message = f"{quoted(text)} holds {width} bits, which are named {listed(names)}"
                warn(QmtoolWarning(message, sheet.source.at(offset)))
        else:
            text, names = f"column {column + 1}", [""] * _packed_width(cells)
        if (signals := signals + len(names)) > (most := limits.MAX_INPUTS + limits.MAX_OUTPUTS):
            raise LimitError(f"this header is past the limit of {most:,} signals", sheet.source.at(offset))
        fields.append(Field(column, text, names, side))
    return fields


def _numbers_the_rows(sheet: Sheet, column: int) -> bool:
    """Whether it holds 0, 1, 2, ..., and either has no name or says no more than the next columns do."""
    cells, text = sheet.columns[column], sheet.header[column].text
    if cells[:3] not in (["0", "1", "2"], ["1", "2", "3"]) or bus_name(text):
        return False
    if cells != list(map(str, range(int(cells[0]), int(cells[0]) + len(cells)))):
        return False
    width = (len(cells) - 1).bit_length()
    bits = [each for each in sheet.columns[column + 1 :] if each[0] not in GAPS][:width]
    spelled = map("".join, zip(*bits, strict=True))
    return (sheet.named and not text) or list(spelled) == [f"{row:0{width}b}" for row in range(len(cells))]


def _packed_width(cells: Sequence[str]) -> int:
    """The bits in each cell of a column such as `00, 01, 1x`, and 1 for any other column."""
    if len(cells[0]) < 2:
        return 1
    found = [re.fullmatch(rf"(?:{SIZE})?([-01xX]+)", cell) for cell in set(cells)]
    widths = {len(each[1]) if each else 1 for each in found}
    return widths.pop() if len(widths) == 1 else 1


def _packed_names(name: str, width: int) -> list[str]:
    """`ABC` over three bits is `A`, `B` and `C`. Any other name is that of a bus."""
    if (
        name.isalpha()
        and len(set(name)) == len(name) == width
        and sorted(name) in (list(name), list(name[::-1]))
    ):
        return list(name)
    return [f"{name}[{bit}]" for bit in reversed(range(width))]


def _names(sheet: Sheet, column: int) -> list[str]:
    text, offset = sheet.header[column]
    try:
        return signal_names(text)
    except LimitError as error:
        raise LimitError(error.message, sheet.source.at(offset)) from None


def _is_spread(sheet: Sheet, column: int, width: int) -> bool:
    """Whether a bus has a column a bit, under one heading, as in Logisim's CSV."""
    others = range(column + 1, column + width)
    return others.stop <= len(sheet.header) and all(
        not sheet.header[other].text and sheet.columns[other][0] not in GAPS for other in others
    )


def _check_gap(sheet: Sheet, column: int) -> None:
    cells = sheet.columns[column]
    if sum(map(cells.count, GAPS)) < len(cells):
        row = next(row for row, cell in enumerate(cells) if cell not in GAPS)
        message = f"{quoted(cells[row])} stands in a column that has no name; the row may be shifted"
        raise InputError(message, sheet.locate(row, column))


def output_columns(
    sheet: Sheet, fields: list[Field], asked: Sequence[str] | int | None, warn: Warn
) -> set[int]:
    """The columns that are asked for, or else those after the table's only gap. Without one, none."""
    where = sheet.source.at(sheet.header[0].offset)
    if not fields:
        raise InputError("this table has no columns", where)
    marked = None
    if fields[-1].side == 1:
        marked = {field.column for field in fields if field.side}
    elif fields[-1].side == 0 and sheet.header[0].text == "|" != sheet.header[-1].text:
        marked = {field.column for field in fields}
    if asked is None:
        return marked or set()
    chosen = _asked(fields, asked, where)
    if marked is not None and marked != chosen:
        message = "--outputs differs from the table's own gap; every other column is read as an input"
        warn(QmtoolWarning(message, where))
    return chosen


def _asked(fields: list[Field], asked: Sequence[str] | int, where: Location) -> set[int]:
    known: dict[str, set[int]] = {}
    for field in fields:
        aliases = field.heading, bus_name(field.heading), *(field.names if len(field.names) == 1 else ())
        for alias in filter(None, aliases):
            known.setdefault(alias, set()).add(field.column)
    if isinstance(asked, str):
        if asked not in known and re.fullmatch(r"\d{1,9}", asked):
            return _asked(fields, int(asked), where)
        parts = [asked] if asked in known else [part.strip() for part in asked.split(",")]
        asked = [name for part in parts for name in ([part] if part in known else part.split())]
    if isinstance(asked, int):
        if not 0 < asked <= len(fields):
            raise InputError(f"--outputs asks for {asked} of the table's {len(fields)} columns", where)
        return {field.column for field in fields[-asked:]}
    if not asked:
        raise InputError("--outputs names no column", where)
    if unknown := [name for name in asked if name not in known]:
        headings = list(dict.fromkeys(field.heading for field in fields))
        raise InputError(f"--outputs names {listed(unknown)}, but the columns are {listed(headings)}", where)
    return {column for name in asked for column in known[name]}
