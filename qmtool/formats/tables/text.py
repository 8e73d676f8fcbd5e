"""The text truth table that Logisim-evolution exports and imports."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import accumulate, groupby

from lark import Token, Tree

from qmtool.formats.common import grammar
from qmtool.formats.format import ReadOptions, WriteOptions
from qmtool.formats.source import Source
from qmtool.formats.tables.headings import bus_width, bused
from qmtool.formats.tables.meaning import design_of
from qmtool.formats.tables.sheet import (
    Cell,
    Record,
    Sheet,
    check_cells,
    columns_of,
    first_row,
    header_index,
    labels_above,
    no_table,
    wrong_length,
)
from qmtool.formats.tables.sides import side_of, spread
from qmtool.logic.cover import interleave
from qmtool.logic.design import Design
from qmtool.logic.errors import Warn

_EXAMPLE = "a b | y"
_RULE = r"(?m)^[-~=_+:| \t]*+\n"
"""A line of these is a rule, unless it is a row of don't-cares."""
_END = "\0"


def read(source: Source, options: ReadOptions, warn: Warn) -> Design:
    if not source.text.isascii():
        source = replace(source, text=re.sub("[\u2500-\u257f]", "=", re.sub("[│┃║]", "|", source.text)))
    return design_of(_sheet(source), options, False, warn)


def write(design: Design, options: WriteOptions, warn: Warn) -> str:
    from qmtool.formats.tables.rows import table_of

    (inputs, outputs), columns, comment = table_of(design, "table", options, warn)
    count = len(columns[0])
    columns.insert(len(inputs), "|" * count)
    headings = [*bused(inputs), ("|", 1), *bused(outputs)]
    header = " ".join(text.ljust(width) for text, width in headings)
    cells: list[str] = []
    for (text, width), end in zip(headings, accumulate(width for _, width in headings), strict=True):
        cells += [" " * count] * max(0, len(text) - width) + columns[end - width : end] + [" " * count]
    cells[-1] = "\n" * count
    return f"{comment}{header.rstrip()}\n{'~' * max(len(header), 3)}\n" + interleave(cells)


def _sheet(source: Source) -> Sheet:
    parts = grammar.parse("table", source).children
    lines = [record for part in parts if isinstance(part, Tree) and (record := _record(part))]
    records = [record for record in lines if not _is_rule(record, ())]
    first = next((grammar.offset(part) for part in parts if isinstance(part, Token)), None)
    if not records and first is None:
        raise no_table(source, _EXAMPLE)
    row = (records[first_row(records) :] or lines)[-1] if first is None else next(_rows(source, first, ()))
    index = header_index(records, row)
    if index is None:
        starts = [source.text.rfind("\n", 0, record[0].offset) + 1 for record in records]
        start = [*starts, len(source.text) if first is None else first][first_row(records)]
        header = next(_rows(source, start, ()), [])
    else:
        header = _with_whole_names(records[index], row)
        if (
            len(row) == len(header) + 1 and row[-1].text == "|" != header[-1].text
        ):  # only the rows end in a bar
            header = [*header, Cell("|", header[-1].offset)]
        start = _below_rule(source, source.text.index("\n", header[-1].offset) + 1)
    rows = partial(_rows, source, start, header)
    if next(rows(), None) is None:
        raise no_table(source, _EXAMPLE)
    columns = _columns(source.text[start:], header)
    if columns is None:
        ragged = next(row for row in rows() if len(row) != len(header))
        raise wrong_length(source, ragged, header, index is not None)
    if index is None:
        header = [Cell("|" * (text == "|"), offset) for text, offset in header]
    sides, by_eye = _sides(source, labels_above(records, index), header)
    return Sheet(source, header, columns, rows, index is not None, sides, by_eye)


def _with_whole_names(header: Record, row: Record) -> Record:
    """Where bars part all the cells, as in Markdown, a name may have several words."""
    joined: list[Cell] = []
    for is_bar, cells in groupby(header, lambda cell: cell.text == "|"):
        words = list(cells)
        joined += words if is_bar else [Cell(" ".join(word.text for word in words), words[0].offset)]
    bars = [[cell.text == "|" for cell in line] for line in (joined, row)]
    return joined if bars[0] == bars[1] and sum(bars[0]) > 1 else header


def _sides(source: Source, labels: Record, header: Record) -> tuple[tuple[str, ...], bool]:
    """The side of each column by the labels above it, and whether that is judged by eye."""
    if not labels:
        return (), False
    label_bars, bars = (list(accumulate(cell.text == "|" for cell in line)) for line in (labels, header))
    words = [cell for cell in labels if cell.text != "|"]
    if label_bars[-1] == bars[-1] > 0:
        between = {
            count: cell.text for count, cell in zip(label_bars, labels, strict=True) if side_of(cell.text)
        }
        return spread([between.get(count, "") for count in bars]), False
    if len(words) == len(header):
        return spread([cell.text for cell in words]), False

    def column(cell: Cell) -> int:
        return len(source.text[source.text.rfind("\n", 0, cell.offset) + 1 : cell.offset].expandtabs())

    sided = [(column(cell), side) for cell in words if (side := side_of(cell.text))]
    ends = (column(cell) + len(cell.text) for cell in header)
    return tuple(
        next((side for start, side in sided[::-1] if start < end), sided[0][1]) for end in ends
    ), True


def _record(line: Tree[Token]) -> Record:
    tokens = grammar.tokens(line)
    return [Cell("|" if token.type == "BAR" else str(token), grammar.offset(token)) for token in tokens]


def _below_rule(source: Source, start: int) -> int:
    """Where the rows start. Dashes right under the header are its rule, unless they are the only row."""
    rule = re.compile(r"\s*[-~=_+:|][-~=_+:| \t]*+\n(?=\s*[^\s#])").match(source.text, start)
    return rule.end() if rule else start


def _is_rule(line: Record, header: Record) -> bool:
    if any(cell.text.strip("-~=_+:|") for cell in line):
        return False
    if len(line) != len(header) or not any("-" in cell.text for cell in line):
        return True
    return not all(
        text == name if "|" in (text, name) else len(text) in (1, bus_width(name)) and not text.strip("-~")
        for (text, _), (name, _) in zip(line, header, strict=True)
    )


def _cells(line: str, start: int) -> Record:
    words = re.finditer(r"\|+|[^\s|]+", line.partition("#")[0])
    return [Cell("|" if word[0][0] == "|" else word[0], start + word.start()) for word in words]


def _rows(source: Source, start: int, header: Record) -> Iterator[Record]:
    lines = (_cells(line[0], line.start()) for line in re.compile(".*\n").finditer(source.text, start))
    return (line for line in lines if not _is_rule(line, header))


def _columns(body: str, header: Record) -> list[list[str]] | None:
    check_cells(min(body.count("\n") * len(header), len(body) // 2))
    body = re.sub("#.*", "", body)
    body = re.sub(_RULE, lambda line: "" if _is_rule(_cells(line[0], 0), header) else line[0], body)
    body = re.sub(r"\|\|+", "|", body).replace("|", " | ").replace("\n", f" {_END} ")
    return columns_of(body.split(), len(header), _END)
