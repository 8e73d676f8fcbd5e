"""What espresso prints, line for line. Scripts parse these texts, so none of them is ours to improve."""

import re
from collections.abc import Collection, Iterable

from qmtool.cli.espresso.pla import Pla, Row, listed_rows
from qmtool.formats.pla.listing import Remark
from qmtool.logic.errors import printable
from qmtool.logic.function import DONT_CARE, OFF, ON

_LAST_COLUMN = 72
_INDENT = "    "
_OTHER_SETS = {"d": (DONT_CARE, "2"), "r": (OFF, "0")}


def echoed(remarks: Iterable[Remark], switches: Collection[str]) -> str:
    """The comments, titles and unknown directives of the input, but for those that are eaten."""
    lines = []
    for kind, text in remarks:
        if kind == "directive" and "eatdots" not in switches:
            lines.append(re.sub(r"\s|$", " ", text, count=1))
        elif kind != "directive" and "eat" not in switches:
            lines.append(f"#{text}" if kind == "title" else text)
    return _text(lines)


def solution(pla: Pla, cover: list[Row], output_type: str) -> str:
    """The PLA with `cover` as its ON set."""
    if output_type == "eqntott":
        return _equations(pla, cover)
    if output_type == "f":
        return _text([*_header(pla), f".p {len(cover)}", *map(" ".join, cover), ".e"])
    rows = _set_lines(cover, "1") if "f" in output_type else []
    for letter, (mark, symbol) in _OTHER_SETS.items():
        if letter in output_type:
            rows += _set_lines(pla.rows(mark, compact=True), symbol)
    return _text([f".type {output_type}", *_header(pla), f".p {len(rows)}", *rows, ".end"])


def summary(pla: Pla, on_rows: list[Row]) -> str:
    """The sizes of a PLA's three sets. The OFF and don't-care sets count their listed rows."""
    function = pla.in_phase
    inputs, outputs = len(function.inputs), len(function.outputs)
    lines = [
        f"# PLA is {printable(pla.path)} with {inputs} inputs and {outputs} outputs",
        f"# ON-set cost is  {cost(on_rows)}",
        f"# OFF-set cost is {cost(listed_rows(function, OFF))}",
        f"# DC-set cost is  {cost(listed_rows(function, DONT_CARE))}",
    ]
    return _text(lines) + (f"{phase_line(pla)}\n" if pla.phase else "")


def phase_line(pla: Pla) -> str:
    return f"# phase is {'-' * len(pla.function.inputs)} {pla.phase}"


def cost(rows: list[Row], *, primes: bool = False) -> str:
    """Rows, in brackets those not known to be prime, then literals, connections to outputs, and both."""
    literals = sum(len(cube) - cube.count("-") for cube, _ in rows)
    connections = sum(flags.count("1") for _, flags in rows)
    others = 0 if primes else len(rows)
    return f"c={len(rows)}({others}) in={literals} out={connections} tot={literals + connections}"


def _header(pla: Pla) -> list[str]:
    lines = [f".i {len(pla.function.inputs)}", f".o {len(pla.function.outputs)}"]
    for keyword, words in ((".ilb", pla.input_labels), (".ob", pla.output_labels)):
        if words:
            lines.append(" ".join([keyword, *words]))
    return [*lines, f"#.phase {pla.phase}"] if pla.phase else lines


def _set_lines(rows: list[Row], symbol: str) -> list[str]:
    symbols = str.maketrans("01", "~" + symbol)
    return [f"{cube} {flags.translate(symbols)}" for cube, flags in rows]


def _equations(pla: Pla, cover: list[Row]) -> str:
    width = len(pla.function.inputs)
    inputs = pla.input_labels or [f"v{index}" for index in range(width)]
    outputs = pla.output_labels or [f"v{width}.{index}" for index in range(len(pla.function.outputs))]
    return "".join(
        _equation(name, [cube for cube, flags in cover if flags[output] == ON], inputs)
        for output, name in enumerate(outputs)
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


def _text(lines: list[str]) -> str:
    return "\n".join([*lines, ""])
