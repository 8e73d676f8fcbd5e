"""CSV, as a spreadsheet, Digital, Logic Friday or Logisim saves a truth table."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import zip_longest

from lark import Token, Tree

from qmtool.formats.common import grammar
from qmtool.formats.format import ReadOptions, WriteOptions
from qmtool.formats.source import Source
from qmtool.formats.tables.headings import heading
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
from qmtool.formats.tables.sides import spread
from qmtool.logic.cover import interleave
from qmtool.logic.design import Design
from qmtool.logic.errors import QmtoolWarning, Warn

_SEPARATORS = ",;\t"
_QUOTED = r'"[^"\n]*+"'
# A row that starts with a spreadsheet's error, such as #N/A or #DIV/0!, is no comment.
_NO_ROW = r"(?m)^(?:[,;\t]*|[ \t]*#(?!(?:N/A|[A-Z/0]+[!?])[,;\t]).*)\n"


def read(source: Source, options: ReadOptions, warn: Warn) -> Design:
    return design_of(_sheet(source, warn), options, True, warn)


def write(design: Design, options: WriteOptions, warn: Warn, separator: str = ",") -> str:
    """Digital's layout: a column a bit, an empty column before the outputs, and `x` for don't-care."""
    from qmtool.formats.tables.rows import table_of

    (inputs, outputs), columns, comment = table_of(design, "csv", options, warn)
    gap = "" if inputs else "|"  # an empty first column would part nothing
    header = separator.join([*map(_header_cell, inputs), gap, *map(_header_cell, outputs)])
    count = len(columns[0])
    cells = [each for column in columns for each in (column, separator * count)]
    cells[2 * len(inputs) : 2 * len(inputs)] = [character * count for character in gap + separator]
    cells[-1] = "\n" * count
    return f"{comment}{header}\n" + interleave(cells).replace("-", "x")


def _header_cell(name: str) -> str:
    text = heading(name)
    return '"' + text.replace('"', '""') + '"' if re.search('[,;"]', text) else text


def _sheet(source: Source, warn: Warn) -> Sheet:
    parts = grammar.parse("csv", source).children
    lines = [tokens for part in parts if isinstance(part, Tree) and (tokens := _tokens(part))]
    first = next((part for part in parts if isinstance(part, Token) and part.type == "ROWS"), None)
    if first is None and not lines:
        raise no_table(source, "a,b,,y")
    sample = grammar.offset(first or lines[-1][0])
    line = source.text[sample : source.text.index("\n", sample)]
    # Where semicolons part the cells, commas may be decimal signs.
    separator = ";" if re.search("[01],0+;", line) else max(_SEPARATORS, key=line.count)
    records = [_record(tokens, separator) for tokens in lines]
    starts = [record[0].offset for record in records] + [grammar.offset(first) if first else len(source.text)]
    row = next(_rows(source, sample, separator), [])
    index = header_index(records if first else records[:-1] or records, row)
    start = starts[first_row(records) if index is None else index + 1]
    rows = partial(_rows, source, start, separator)
    if (top := next(rows(), None)) is None:
        raise no_table(source, "a,b,,y")
    header = _trimmed(top if index is None else records[index], len(top))
    columns = _columns(source.text[start:], separator, len(header))
    if columns is None:
        columns = _ragged_columns(source, rows(), header, index is not None)
    if index is None:
        header = [Cell("", cell.offset) for cell in header]
        _check_comments(source, parts, separator, len(top), warn)
    sides = spread([cell.text for cell in labels_above(records, index)])
    return Sheet(source, header[: len(columns)], columns, rows, index is not None, sides)


def _check_comments(
    source: Source, parts: Sequence[Token | Tree[Token]], separator: str, width: int, warn: Warn
) -> None:
    """Point out a header that was lost because its first name starts with `#`."""
    for part in parts:
        if isinstance(part, Token) and part.type == "COMMENT" and part.count(separator) + 1 == width:
            message = (
                "this line is a comment, so the columns have no names; if it is the header, put ' before #"
            )
            warn(QmtoolWarning(message, source.at(grammar.offset(part))))
            return


def _tokens(record: Tree[Token]) -> list[Token]:
    """A record's tokens, or none if its cells are all empty."""
    tokens = grammar.tokens(record)
    return tokens if any(token.strip(_SEPARATORS + ' "') for token in tokens) else []


def _record(tokens: Sequence[Token], separator: str) -> Record:
    """The cells of a record. The separators that the file does not use are plain text."""
    starts, cells = [grammar.offset(tokens[0])], [list[str]()]
    for token in tokens:
        if token == separator:
            starts.append(grammar.offset(token) + 1)
            cells.append([])
        else:
            cells[-1].append(token.strip()[1:-1].replace('""', '"') if token.type == "QUOTED" else token)
    return [Cell(_one_line("".join(cell)), start) for cell, start in zip(cells, starts, strict=True)]


def _one_line(text: str) -> str:
    return text.strip().replace("\n", " ")


def _trimmed(header: Record, width: int) -> Record:
    """The header with as many empty cells at its end as rows of this width have."""
    cells = [*header, *[Cell("", header[-1].offset)] * (width - len(header))]
    while len(cells) > width and not cells[-1].text:
        cells.pop()
    return cells


def _padding(separator: str) -> dict[int, int | None]:
    """A table that drops what may stand around and within a value."""
    return str.maketrans("", "", '" \t'.replace(separator, ""))


def _has_quoted(text: str, separator: str) -> bool:
    """Whether a separator stands within quotes, as in a remark."""
    return '"' in text and any(separator in found[0] for found in re.finditer(_QUOTED, text))


def _columns(body: str, separator: str, width: int) -> list[list[str]] | None:
    check_cells(body.count(separator) + body.count("\n"))
    if _has_quoted(body, separator):
        return None
    body = re.sub(_NO_ROW, "", body.translate(_padding(separator)))
    cells = body.replace("\n", f"{separator}\n{separator}").split(separator)
    cells.pop()
    return columns_of(cells, width, "\n")


def _ragged_columns(source: Source, rows: Iterator[Record], header: Record, named: bool) -> list[list[str]]:
    """The columns of rows that differ in the empty cells at their ends, and in nothing else."""
    needed = _trimmed(header, 1)
    table = []
    for row in rows:
        if len(row) < len(needed) or any(cell.text for cell in row[len(header) :]):
            raise wrong_length(source, row, needed, named)
        table.append([cell.text for cell in _trimmed(row, len(needed))])
    check_cells(len(table) * max(map(len, table)))
    return list(map(list, zip_longest(*table, fillvalue="")))


def _rows(source: Source, start: int, separator: str) -> Iterator[Record]:
    padding = _padding(separator)
    cell = re.compile(rf"((?> *{_QUOTED})*+[^{separator}]*+){separator}")
    for line in re.compile(".*\n").finditer(source.text, start):
        if not re.match(_NO_ROW, line[0].translate(padding)):
            offset, cells = line.start(), []
            for text in cell.findall(line[0][:-1] + separator):
                cells.append(Cell(text.translate(padding), offset + len(text) - len(text.lstrip())))
                offset += len(text) + 1
            yield cells
