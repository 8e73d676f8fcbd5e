"""The design that a KISS2 file stands for."""

import re
from collections.abc import Sequence

from lark import Token, Tree

from qmtool.formats.common import grammar
from qmtool.formats.common.grammar import offset, quoted
from qmtool.formats.format import ReadOptions
from qmtool.formats.kiss.encoding import encoded
from qmtool.formats.kiss.table import StateTable
from qmtool.formats.source import Source
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, Warn

_ROW = re.compile(r"(?m)^[ \t]*+[-01]++[ \t]++\S++[ \t]++\S++[ \t]++[-01]++[ \t]*+(?:#|$)")


def read(source: Source, options: ReadOptions, warn: Warn) -> Design:
    parts = grammar.parse("kiss", source, {"WORD": "a word"}).children
    directives = [grammar.tokens(part) for part in parts if isinstance(part, Tree)]
    keywords = [directive[0].lower() for directive in directives]
    if {".model", ".inputs", ".outputs"}.intersection(keywords) and ".start_kiss" in keywords:
        from qmtool.formats.blif import reader  # some collections wrap each table in a BLIF model

        return reader.read(source, options, warn)
    if not directives:
        raise InputError("a state table starts with .i and .o", source.at(0))
    if isinstance(parts[0], Token) and (row := _ROW.search(parts[0])):  # other lines there are a title
        raise InputError("this transition comes before .i and .o", source.at(offset(parts[0]) + row.start()))
    _check_end(directives, source)
    table = StateTable(source, directives, warn)
    inputs, outputs = _port_names(table)
    return encoded(table, source.design_name, inputs, outputs, options.one_hot)


def _check_end(directives: Sequence[Sequence[Token]], source: Source) -> None:
    """Only codes may follow the end of the table, so that a second table is not taken for more of it."""
    end = None
    for keyword, *words in directives:
        is_end = keyword.lower() in (".e", ".end", ".end_kiss")
        if end and not is_end and keyword.lower() != ".code":
            raise InputError(f"{quoted(keyword)} comes after {end.lower()}", source.at(offset(keyword)))
        end = end or (keyword if is_end else None)
        if end and words and words[-1].type == "LINES":
            raise InputError(f"this line comes after {end.lower()}", source.at(offset(words[-1])))


def _port_names(table: StateTable) -> tuple[list[str], list[str]]:
    seen = set()
    for word in (*table.names[".ilb"], *table.names[".ob"]):
        if word in seen:
            raise table.error(f"two ports are called {quoted(word)}", word)
        seen.add(word)
    return [*map(str, table.names[".ilb"])], [*map(str, table.names[".ob"])]
