"""Whether one design with multiple-valued inputs implements another, and the matching of their values."""

from collections.abc import Sequence
from dataclasses import replace

from qmtool import kernel
from qmtool.equivalence.matching import match
from qmtool.equivalence.valued_covers import first_valued_mismatch
from qmtool.equivalence.verdict import Verdict
from qmtool.equivalence.work import Work
from qmtool.formats.common.names import distinct, listed
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design, Variable
from qmtool.logic.errors import InputError, Warn
from qmtool.logic.function import DONT_CARE, Function
from qmtool.logic.multiple_valued import Fields


def verify_valued(spec: Design, impl: Design, warn: Warn, work: Work) -> Verdict:
    """Binary ports are matched as in any design, and the other variables by position."""
    sizes = [[len(variable.values) for variable in each.variables] for each in (spec, impl)]
    if sizes[0] != sizes[1]:
        ours, theirs = (" ".join(map(str, each)) or "none" for each in sizes)
        raise InputError(
            f"the multiple-valued inputs do not match: their sizes are {ours} in the specification "
            f"and {theirs} in the implementation"
        )
    matching = match(_binary_ports(spec), _binary_ports(impl), warn)
    binary, values = len(matching.inputs), sum(sizes[0])
    fields = Fields(binary + values, spec.variables)
    own = range(len(spec.logic.inputs) - values)
    tables = (
        rearranged(spec, fields, own, range(len(spec.outputs))),
        rearranged(impl, fields, matching.variables, matching.outputs),
    )
    try:
        mismatch = first_valued_mismatch(*tables, fields, work)
    except kernel.Exhausted:
        return Verdict("undecided", "no difference was found, but a proof takes longer; raise --time-limit")
    if mismatch is None:
        return Verdict("equal")
    names = (*matching.inputs, *(variable.name for variable in spec.variables))
    output, found = (
        spec.outputs[mismatch.output],
        None if mismatch.found == DONT_CARE else int(mismatch.found),
    )
    has = "don't-care" if found is None else found
    reason = (
        f"output '{output}' is {mismatch.expected} in the specification but {has} in the implementation "
        f"at the input {fields.described(mismatch.point)}"
    )
    point = dict(zip(names, fields.values_at(mismatch.point), strict=True))
    return Verdict("different", reason, output, point, int(mismatch.expected), found)


def _binary_ports(design: Design) -> Design:
    inputs, outputs = design.inputs[: -len(design.variables)], design.outputs
    ports = Function(inputs, outputs, Cover(len(inputs)), "", DONT_CARE * len(outputs))
    return replace(design, logic=ports, variables=())


def rearranged(design: Design, fields: Fields, inputs: Sequence[int], outputs: Sequence[int]) -> Function:
    """A design's table over other columns: its binary inputs at these places, and these of its outputs."""
    table, places = design.logic, list(inputs)
    assert isinstance(table, Function)
    for own, wanted, span in zip(design.variables, fields.variables, fields.spans, strict=True):
        places += (span.start + place for place in _places(own, wanted))
    marks = Cover(len(table.outputs), len(table.cubes), table.marks).project(outputs).cells
    return Function(
        tuple(map(str, range(fields.width))),
        tuple(table.outputs[output] for output in outputs),
        table.cubes.widen(fields.width, places),
        marks,
        "".join(table.rest[output] for output in outputs),
    )


def _places(own: Variable, wanted: Variable) -> Sequence[int]:
    """Where each value goes: by its name if both variables have names, and otherwise by position."""
    if not (own.named and wanted.named):
        return range(len(own.values))
    ours, theirs = (distinct(variable.values, "pla") for variable in (own, wanted))
    places = {name: place for place, name in enumerate(theirs)}
    if strange := [name for name in ours if name not in places]:
        raise InputError(
            f"the values of {wanted.name} do not match: the specification has no {listed(strange)}"
        )
    return [places[name] for name in ours]
