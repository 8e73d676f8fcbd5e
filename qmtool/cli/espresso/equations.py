"""`-oeqntott`: a cover as equations, with espresso's breaks of line."""

from qmtool.cli.espresso.layout import output_names
from qmtool.cli.espresso.pla import Pla, Row
from qmtool.logic.function import ON

_LAST_COLUMN = 72
_INDENT = "    "


def equations(pla: Pla, cover: list[Row]) -> str:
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
