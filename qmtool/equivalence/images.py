"""An image names no signal, so its lines stand for the ports that would be written to them."""

from dataclasses import replace

from qmtool.formats.rom.lines import ADDRESS, DATA, numbered
from qmtool.logic.cover import interleave
from qmtool.logic.design import Design
from qmtool.logic.function import Function


def wired(spec: Design, impl: Design) -> tuple[Design, Design]:
    """Both designs, ready for their ports to be matched. An implementation loses its spare data lines."""
    if _has_numbered_data(impl) and isinstance(impl.logic, Function):
        logic, wanted = impl.logic, spec.logic.outputs
        kept = wanted if set(wanted) <= set(logic.outputs) else logic.outputs[-len(wanted) :]
        columns = [logic.outputs.index(name) for name in kept]
        marks, rest = interleave([*map(logic.column, columns)]), "".join(logic.rest[k] for k in columns)
        impl = replace(impl, logic=replace(logic, outputs=kept, marks=marks, rest=rest))
    return _unnamed(spec, impl), _unnamed(impl, spec)


def _has_numbered_data(design: Design) -> bool:
    return design.from_image and set(design.outputs) <= set(numbered(DATA, 8))


def _unnamed(design: Design, other: Design) -> Design:
    """An image's numbered lines are matched by position, unless the other design uses those very names."""
    if design.from_image and list(design.inputs) == numbered(ADDRESS, len(design.inputs)):
        design = replace(design, named_inputs=set(other.logic.inputs) <= set(design.inputs))
    if _has_numbered_data(design):
        design = replace(design, named_outputs=set(other.logic.outputs) <= set(design.outputs))
    return design
