"""From a design, or a column of a truth table, to its worked solution."""

from dataclasses import replace
from string import ascii_lowercase, ascii_uppercase

from qmtool.files.selection import Selection
from qmtool.formats.common.names import listed
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, LimitError, Location
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function
from qmtool.minimizer.checking import checked_table
from qmtool.textbook.explanation import Explanation
from qmtool.textbook.merging import Term
from qmtool.textbook.method import work
from qmtool.textbook.problem import MAX_INPUTS, problem_of, too_wide

TRUTH = "<truth>"
"""What messages call a column of a truth table."""
_TRUTH_MARKS = {"0": SILENT, "1": ON} | dict.fromkeys("-xXdD?–—−", DONT_CARE)
_TRUTH_SEPARATORS = " ,_"


def explain(
    design: Design, output: str | None, inputs: int | None, *, pos: bool, decimal: bool, full: bool
) -> Explanation:
    names = design.logic.outputs
    if not names:
        raise InputError("there is no output to explain")
    if output is None and len(names) > 1:
        raise InputError(f"explain works one output; choose one of {listed(names)} with --output")
    chosen = Selection(output).apply(design.logic_alone(), None, lambda _: None)  # it warns only of latches
    try:
        function = checked_table(chosen).function
    except LimitError:
        raise too_wide(chosen.logic.outputs[0], "is too large") from None
    if len(names) == 1 and not design.named_outputs and "f" not in function.inputs:
        function = replace(function, outputs=("f",))
    if inputs is not None:
        function = _widened(function, inputs)
    return Explanation(work(problem_of(function), pos=pos), decimal=decimal, full=full)


def _widened(function: Function, width: int) -> Function:
    """The function with this many inputs. Those that it lacks are named by unused letters.

    They come last, unless they fill the gaps in an alphabet: `B'D` over four inputs is `f(A,B,C,D)`.
    """
    name, own = function.outputs[0], len(function.inputs)
    if width < own:
        raise InputError(f"'{name}' has {own} inputs, not {width}")
    if width == own:
        return function
    if width > MAX_INPUTS:
        raise too_wide(name, f"has {width} inputs")
    alphabet = ascii_lowercase if "".join(function.inputs).islower() else ascii_uppercase
    inputs = tuple(letter for letter in alphabet if letter != name or letter in function.inputs)[:width]
    if [letter for letter in inputs if letter in function.inputs] != list(function.inputs):
        spare = (letter for letter in alphabet if letter not in (name, *function.inputs))
        inputs = (*function.inputs, *spare)[:width]
    places = [inputs.index(each) for each in function.inputs]
    return replace(function, inputs=inputs, cubes=function.cubes.widen(width, places))


def truth_design(column: str, inputs: int | None = None) -> Design:
    """The function `f(A, B, …)` whose values from minterm 0 upwards are the characters of `column`."""
    line, marks = "".join(" " if c.isspace() else c for c in column), ""
    for index, character in enumerate(line):
        if character in _TRUTH_MARKS:
            marks += _TRUTH_MARKS[character]
        elif character not in _TRUTH_SEPARATORS:
            message = f"'{character}' is not a truth value; use 0, 1 or -"
            raise InputError(message, Location(TRUTH, 1, index + 1, line))
    width, end = len(marks).bit_length() - 1, Location(TRUTH, 1, len(line) + 1, line)
    if len(marks).bit_count() != 1:
        raise InputError(f"a truth column has 2, 4, 8, 16, ... values, but this one has {len(marks)}", end)
    if inputs not in (None, width):
        raise InputError(f"a truth column of {len(marks)} values has {width} inputs, not {inputs}", end)
    if width > MAX_INPUTS:
        raise too_wide("f", f"has {width} inputs")
    points = Cover.of(width, (Term(point).pattern(width) for point in range(len(marks))))
    return Design("f", Function(tuple(ascii_uppercase[:width]), ("f",), points, marks, OFF))
