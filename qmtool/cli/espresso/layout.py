"""What espresso prints, line for line. Scripts parse these texts, so none of them is ours to improve."""

import re
from collections.abc import Collection, Iterable

from qmtool.cli.espresso.pla import Pla, Row, listed_rows
from qmtool.formats.pla.listing import NO_NAME, Remark, stand_in
from qmtool.logic.errors import printable
from qmtool.logic.function import DONT_CARE, OFF, ON

_LAST_COLUMN = 72
_INDENT = "    "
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

    if output_type == "eqntott":
        return _equations(pla, cover)
    if output_type == "kiss":
        return text(_lines(_by_name(pla, cover), "f") + _lines(_by_name(pla, other_set("d")), "d"))
    if output_type == "f":
        return text([*_header(pla), f".p {len(cover)}", *map(" ".join, _in_fields(pla, cover)), ".e"])
    rows = []
    for letter in output_type:
        rows += _lines(_in_fields(pla, cover if letter == "f" else other_set(letter)), letter)
    return text([f".type {output_type}", *_header(pla), f".p {len(rows)}", *rows, ".end"])


def summary(pla: Pla, on_rows: list[Row]) -> str:
    """The sizes of a PLA's three sets. The OFF and don't-care sets count their listed rows."""
    function = pla.in_phase
    shape = f"{pla.binary} inputs and {len(function.outputs)} outputs"
    if pla.variables:
        shape = (
            f"{pla.binary + len(pla.variables) + 1} variables ({pla.binary} binary, mv sizes {_sizes(pla)})"
        )
    lines = [
        f"# PLA is {printable(pla.path)} with {shape}",
        f"# ON-set cost is  {_cost(pla, on_rows)}",
        f"# OFF-set cost is {_cost(pla, listed_rows(function, OFF))}",
        f"# DC-set cost is  {_cost(pla, listed_rows(function, DONT_CARE))}",
    ]
    return text([*lines, phase_line(pla)] if pla.phase else lines)


def phase_line(pla: Pla) -> str:
    (row,) = _in_fields(pla, [("-" * len(pla.function.inputs), pla.phase or "")])
    return f"# phase is {' '.join(row)}"


def step(name: str, seconds: float, pla: Pla, rows: list[Row], *, primes: bool) -> str:
    return f"# {name}\tTime was {seconds:.2f} sec, cost is {_cost(pla, rows, primes)}\n"


def _cost(pla: Pla, rows: list[Row], primes: bool = False) -> str:
    """Rows, in brackets those not known to be prime, then binary literals and connections to outputs.

    Last comes the sum of those two; or between them, the values that the multiple-valued fields allow.
    """
    binary = pla.binary
    literals = sum(binary - cube.count("-", 0, binary) for cube, _ in rows)
    connections = sum(flags.count("1") for _, flags in rows)
    start = f"c={len(rows)}({0 if primes else len(rows)}) in={literals}"
    if pla.variables:
        return f"{start} mv={sum(cube.count('-', binary) for cube, _ in rows)} out={connections}"
    return f"{start} out={connections} tot={literals + connections}"


def _sizes(pla: Pla) -> str:
    return " ".join(
        map(str, [*(len(variable.values) for variable in pla.variables), len(pla.function.outputs)])
    )


def _header(pla: Pla) -> list[str]:
    lines = [f".i {pla.binary}", f".o {len(pla.function.outputs)}"]
    if pla.variables:
        lines = [f".mv {pla.binary + len(pla.variables) + 1} {pla.binary} {_sizes(pla)}"]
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


def _in_fields(pla: Pla, rows: list[Row]) -> list[Row]:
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


def _equations(pla: Pla, cover: list[Row]) -> str:
    width = len(pla.function.inputs)
    inputs = pla.input_labels or [f"v{index}" for index in range(width)]
    return "".join(
        _equation(name, [cube for cube, flags in cover if flags[output] == ON], inputs)
        for output, name in enumerate(output_names(pla))
    )


def _equation(output: str, cubes: list[str], inputs: list[str]) -> str:
    """A line breaks only before a literal whose name, counted in bytes, would pass the last column."""
    pieces = [f"{output} = "]
    column = len(pieces[0].encode())
    for index, cube in enumerate(cubes):
        pieces.append(" | (" if index else "(")
        column += len(pieces[-1])
        joint = ""
        for name, cell in zip(inputs, cube, strict=True):
            if cell != "-":
                if column + len(name.encode()) > _LAST_COLUMN:
                    pieces.append("\n" + _INDENT)
                    column = len(_INDENT)
                pieces.append(f"{joint}{'!' if cell == '0' else ''}{name}")
                column += len(pieces[-1].encode())
                joint = "&"
        pieces.append(")")
        column += 1
    return "".join(pieces) + ";\n\n"


def text(lines: list[str]) -> str:
    return "\n".join([*lines, ""])
