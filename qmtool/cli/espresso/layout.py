"""What espresso prints, line for line. Scripts parse these texts, so none of them is ours to improve."""

import re
from collections.abc import Collection, Iterable

from qmtool.cli.espresso.pla import Pla, Row, listed_rows
from qmtool.formats.pla.listing import NO_NAME, Remark, stand_in
from qmtool.logic.function import DONT_CARE, OFF

_MARKS = {"d": DONT_CARE, "r": OFF}
_SYMBOLS = {"f": "1", "d": "2", "r": "0"}


def echoed(remarks: Iterable[Remark], switches: Collection[str]) -> str:
    """The comments, titles and unknown directives of the input, but for those that are eaten."""
    lines = []
    for kind, line in remarks:
        if kind == "directive" and "eatdots" not in switches:
            lines.append(re.sub(r"\s|$", " ", line, count=1))
        elif kind != "directive" and "eat" not in switches:
            lines.append(f"#{line}" if kind == "title" else line)
    return text(lines)


def solution(pla: Pla, cover: list[Row], output_type: str, computed: str) -> str:
    """The PLA with `cover` as its ON set. Of a set that is not among `computed`, it has the listed rows."""

    def other_set(letter: str) -> list[Row]:
        mark = _MARKS[letter]
        return pla.rows(mark, compact=True) if letter in computed else listed_rows(pla.in_phase, mark)

    if output_type == "kiss":
        return text(_lines(_by_name(pla, cover), "f") + _lines(_by_name(pla, other_set("d")), "d"))
    if output_type == "f":
        return text([*_header(pla), f".p {len(cover)}", *map(" ".join, in_fields(pla, cover)), ".e"])
    rows = []
    for letter in output_type:
        rows += _lines(in_fields(pla, cover if letter == "f" else other_set(letter)), letter)
    return text([f".type {output_type}", *_header(pla), f".p {len(rows)}", *rows, ".end"])


def sizes(pla: Pla) -> str:
    return " ".join(
        map(str, [*(len(variable.values) for variable in pla.variables), len(pla.function.outputs)])
    )


def _header(pla: Pla) -> list[str]:
    lines = [f".i {pla.binary}", f".o {len(pla.function.outputs)}"]
    if pla.variables:
        lines = [f".mv {pla.binary + len(pla.variables) + 1} {pla.binary} {sizes(pla)}"]
    for keyword, words in ((".ilb", pla.input_labels), (".ob", pla.output_labels)):
        if words:
            lines.append(" ".join([keyword, *words]))
    for number, variable in enumerate(pla.variables, pla.binary):
        if variable.named:
            labels = (
                NO_NAME if name == stand_in(number, k) else name for k, name in enumerate(variable.values)
            )
            lines.append(" ".join([f".label var={number}", *labels]))
    return [*lines, f"#.phase {pla.phase}"] if pla.phase else lines


def output_names(pla: Pla) -> list[str]:
    """The labels, with espresso's stand-ins for the outputs that have none."""
    labels = pla.output_labels or [NO_NAME] * len(pla.function.outputs)
    number = pla.binary + len(pla.variables)
    return [stand_in(number, index) if name == NO_NAME else name for index, name in enumerate(labels)]


def in_fields(pla: Pla, rows: list[Row]) -> list[Row]:
    if not pla.variables:
        return rows
    from qmtool.logic.multiple_valued import Fields

    fields = Fields(len(pla.function.inputs), pla.variables)
    return [(fields.text(cube), flags) for cube, flags in rows]


def _by_name(pla: Pla, rows: list[Row]) -> list[Row]:
    """The rows with a name for each field. One that allows several values becomes a row for each."""
    if not pla.variables:
        return rows
    from qmtool.logic.multiple_valued import Fields, check_one_hot_size

    fields = Fields(len(pla.function.inputs), pla.variables)
    check_one_hot_size(sum(fields.single_values(cube) for cube, _ in rows), len(pla.function.outputs))
    return [(named, flags) for cube, flags in rows for named in fields.by_name(cube)]


def _lines(rows: list[Row], letter: str) -> list[str]:
    symbols = str.maketrans("01", "~" + _SYMBOLS[letter])
    return [f"{cube} {flags.translate(symbols)}" for cube, flags in rows]


def text(lines: list[str]) -> str:
    return "\n".join([*lines, ""])
