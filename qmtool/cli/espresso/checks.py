"""`-Dverify`, `-Dcheck` and `-Dequiv`. Their verdicts are in espresso's words, which scripts search for."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from qmtool.cli.espresso.layout import output_names
from qmtool.cli.espresso.pla import Pla, function_of
from qmtool.equivalence.covers import Mismatch, first_mismatch
from qmtool.equivalence.equal_outputs import equal_outputs
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function
from qmtool.logic.multiple_valued import Fields

EQUAL = "PLA's compared equal"
UNEQUAL = "PLA comparison failed; the PLA's are not equivalent"

_FAULTS = {
    ON: "some minterm in F is not covered by Fold u Dold",
    OFF: "some minterm in Fold is not covered by F u Dold",
}
"""What it means if a cover is still wrong when the specification leaves this set free."""
_SET_NAMES = {ON: "ON-SET", OFF: "OFF-SET", DONT_CARE: "DC-SET"}


def differences(specification: Pla, cover: Pla) -> list[str]:
    """The ways in which the ON set of `cover` breaks the specification. Columns match by position.

    The values of a variable, and the next states among the outputs, match by name if both PLAs name them.
    """
    spec = specification.in_phase
    sizes = [
        (pla.binary, [len(variable.values) for variable in pla.variables], len(pla.function.outputs))
        for pla in (specification, cover)
    ]
    if sizes[0] != sizes[1]:
        return ["the PLA's are not the same size"]
    built = function_of(cover.rows(ON), spec)
    if cover.variables:
        from qmtool.equivalence.multiple_valued import rearranged

        fields = Fields(len(spec.inputs), specification.variables)
        built = rearranged(
            cover.design(built), fields, range(cover.binary), _output_order(specification, cover)
        )
    mismatch = _comparison(specification)
    return [fault for mark, fault in _FAULTS.items() if mismatch(_freed(spec, mark), built)]


def _output_order(specification: Pla, cover: Pla) -> list[int]:
    ours, theirs = (pla.function.outputs for pla in (specification, cover))
    states = specification.variables[-1].values
    order = list(range(len(ours)))
    if ours[: len(states)] == states and set(theirs[: len(states)]) == set(states):
        order[: len(states)] = map(theirs.index, states)
    return order


def _comparison(pla: Pla) -> Callable[[Function, Function], Mismatch | None]:
    """How to compare two tables over this PLA's inputs."""
    if not pla.variables:
        return first_mismatch
    from qmtool.equivalence.valued_covers import first_valued_mismatch

    return partial(first_valued_mismatch, fields=Fields(len(pla.function.inputs), pla.variables))


def equivalent_outputs(pla: Pla) -> list[str]:
    names = output_names(pla)
    lines = [
        f"# Outputs {one} and {'NOT ' * negated}{other} ({names[one]} and {names[other]}) are equivalent"
        for one, other, negated in equal_outputs(pla.in_phase, _comparison(pla))
    ]
    return lines or ["# No outputs are equivalent"]


def _freed(function: Function, mark: str) -> Function:
    marks, rest = (text.replace(mark, DONT_CARE) for text in (function.marks, function.rest))
    return replace(function, marks=marks, rest=rest)


def partition_verdicts(pla: Pla) -> list[str]:
    """Whether the three sets are disjoint, and whether they hold every point."""
    function, mismatch = pla.function, _comparison(pla)
    width = len(function.outputs)

    def listing(marks: str, outputs: str = "1" * width) -> Function:
        """The function that is ON in the rows with these marks, for the outputs flagged 1."""
        cells = bytearray(
            function.marks.translate({ord(m): ON if m in marks else SILENT for m in "01-"}), "ascii"
        )
        for output, flag in enumerate(outputs):
            if flag != "1":
                cells[output::width] = SILENT.encode() * len(function.cubes)
        return replace(function, marks=cells.decode(), rest=OFF * width)

    def meet(one: Function, other: Function) -> bool:
        off_there = replace(other, marks=other.marks.replace(ON, OFF), rest=DONT_CARE * width)
        return mismatch(off_there, one) is not None

    plain = pla.phase or "1" * width
    inverted = plain.translate(str.maketrans("01", "10"))
    free = listing(DONT_CARE)
    free_too = {  # the sets, as the phase names them, that have a point among the don't-cares
        mark
        for mark, other in ((ON, OFF), (OFF, ON))
        if meet(listing(mark, plain), free) or meet(listing(other, inverted), free)
    }
    whole = pla.kind != "fdr" or not mismatch(replace(listing(""), rest=ON * width), listing("01-"))
    return [
        _verdict(ON in free_too, ON, DONT_CARE),
        _verdict(meet(listing(ON), listing(OFF)), ON, OFF),
        _verdict(True, OFF, DONT_CARE) if OFF in free_too else _verdict(False, DONT_CARE, OFF),
        "Union of ON-SET, OFF-SET and DC-SET is the universe"
        if whole
        else "There are minterms left unspecified !",
    ]


def _verdict(overlap: bool, first: str, second: str) -> str:
    sets = f"{_SET_NAMES[first]} and {_SET_NAMES[second]}"
    return f"Some minterm(s) belong to both the {sets} !" if overlap else f"{sets} are disjoint"
