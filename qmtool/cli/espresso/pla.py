"""A PLA as espresso holds it: labels, a phase, and three lists of rows for ON, don't-care and OFF."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from qmtool.formats.common import names
from qmtool.formats.pla.listing import NO_NAME, Directive, Listing
from qmtool.formats.pla.reader import design_of
from qmtool.logic import algebra
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design, Variable
from qmtool.logic.errors import Warn
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function
from qmtool.minimizer.driver import minimize
from qmtool.minimizer.options import Options
from qmtool.minimizer.result import Result

Row = tuple[str, str]
"""A cube, and `1` or `0` for each output: whether the cube is in its set."""

QUICK = Options(shared=True, effort=1)

_FLAGS = {
    mark: str.maketrans({other: "01"[other == mark] for other in (ON, OFF, DONT_CARE, SILENT)})
    for mark in (ON, OFF, DONT_CARE)
}


class Pla(NamedTuple):
    path: str
    kind: str
    """Its `.type`, or the one that stood in."""
    function: Function
    """As the file gives it, before any phase."""
    input_labels: list[str]
    output_labels: list[str]
    phase: str | None
    """`0` for each output whose rows stand for its complement."""
    variables: tuple[Variable, ...]
    """The multiple-valued inputs."""

    @property
    def binary(self) -> int:
        """The number of binary inputs."""
        return len(self.function.inputs) - sum(len(variable.values) for variable in self.variables)

    def design(self, function: Function) -> Design:
        """A function of this PLA's inputs, as the minimizer takes it."""
        return Design("top", function, variables=self.variables)

    @property
    def in_phase(self) -> Function:
        """The function that the rows stand for."""
        inverted = [output for output, mark in enumerate(self.phase or "") if mark == "0"]
        if not inverted:
            return self.function
        return algebra.complemented(self.function, inverted, algebra.subtraction(self.variables))

    def rows(self, mark: str, *, compact: bool = False) -> list[Row]:
        """One set in full: the file's rows, and a cover of what it implies, minimized if `compact`."""
        function = self.in_phase
        if mark == DONT_CARE and self.kind == "fdr":
            return listed_rows(function, mark)  # this type claims to imply nothing
        implied = _implied_rows(function, mark, algebra.subtraction(self.variables))
        if compact and implied:
            implied = rows_of(minimize(self.design(function_of(implied, function)), QUICK))
        return listed_rows(function, mark) + implied


def read(
    listing: Listing, default_type: str, switches: Collection[str], warn: Warn, *, refuse_clash: bool
) -> Pla:
    """With `-epos` among the switches, the phase is 0 for every output, whatever the file asks."""
    if "kiss" in switches:
        listing.directives.setdefault(".kiss", Directive(0, []))
    listing.directives.pop("#.phase", None)  # to espresso, a comment like any other
    input_labels, output_labels = _take_labels(listing, ".ilb"), _take_labels(listing, ".ob")
    design = design_of(listing, warn, default_type, refuse_clash=refuse_clash)
    function = design.logic
    assert isinstance(function, Function)
    binary, outputs = function.inputs[: listing.size(".i")], listing.size(".o")
    states = function.outputs[:-outputs]
    if output_labels:
        output_labels = [*states, *output_labels, *function.outputs[len(states) + len(output_labels) :]]
    elif design.named_outputs:
        output_labels = [*states, *[NO_NAME] * outputs]
    return Pla(
        listing.source.path,
        listing.declared_type or default_type,
        function,
        input_labels and [*input_labels, *binary[len(input_labels) :]],
        output_labels,
        "0" * len(function.outputs) if "pos" in switches else design.requested_phase,
        design.variables,
    )


def _take_labels(listing: Listing, keyword: str) -> list[str]:
    """The labels as written. They may repeat, so the reader gets distinct ones and has nothing to rename."""
    directive = listing.directives.get(keyword)
    if directive is None:
        return []
    listing.directives[keyword] = directive._replace(words=list(names.distinct(directive.words)))
    return directive.words


def listed_rows(function: Function, mark: str) -> list[Row]:
    """The rows that give some output this mark, in their order."""
    flags, width = function.marks.translate(_FLAGS[mark]), len(function.outputs)
    rows = zip(function.cubes, (flags[k : k + width] for k in range(0, len(flags), width)), strict=True)
    return [row for row in rows if "1" in row[1]]


def _implied_rows(function: Function, mark: str, subtract: algebra.Subtract) -> list[Row]:
    users: dict[str, bytearray] = {}
    for output, rest in enumerate(function.rest):
        if rest == mark:
            for cube in algebra.exact_cover(function, output, mark, subtract):
                users.setdefault(cube, bytearray(b"0" * len(function.outputs)))[output] = ord("1")
    return [(cube, flags.decode()) for cube, flags in users.items()]


def function_of(rows: list[Row], like: Function) -> Function:
    """The function that is ON on these rows and OFF elsewhere."""
    cubes = Cover.of(len(like.inputs), (cube for cube, _ in rows))
    marks = "".join(flags for _, flags in rows).replace("0", SILENT)
    return Function(like.inputs, like.outputs, cubes, marks, OFF * len(like.outputs))


def rows_of(result: Result) -> list[Row]:
    """The products of a result. Those of an inverted output cover its complement."""
    function = result.design.logic
    assert isinstance(function, Function)
    return listed_rows(replace(function, marks=function.marks.replace(OFF, ON)), ON)
