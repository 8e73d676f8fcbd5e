"""How large a design is, as it is written. Nothing is collapsed."""

from typing import NamedTuple

from qmtool.formats.common.lowering import summed_mark
from qmtool.logic.design import Design
from qmtool.logic.function import Function


class Sizes(NamedTuple):
    inputs: int
    outputs: int
    latches: int
    nodes: int
    """A table has one for each output."""
    levels: int
    rows: int
    """All its cubes, those for don't-cares too."""
    products: int
    """The rows that it is built of. One that feeds several outputs counts once."""
    literals: int


def sizes_of(design: Design) -> Sizes:
    logic, ports = design.logic, (len(design.inputs), len(design.outputs), len(design.latches))
    if isinstance(logic, Function):
        width = len(logic.outputs)
        feeds = (map(summed_mark(logic, output).__eq__, logic.column(output)) for output in range(width))
        products = logic.cubes.where(map(any, zip(*feeds, strict=True)))
        return Sizes(*ports, width, min(width, 1), len(logic.cubes), len(products), products.literals)
    levels = max(logic.depths().values(), default=0)
    cubes = sum(len(node.cover) for node in logic.nodes)
    free = sum(len(node.cover) for node in logic.dont_cares.nodes) if logic.dont_cares else 0
    literals = sum(node.cover.literals for node in logic.nodes)
    return Sizes(*ports, len(logic.nodes), levels, cubes + free, cubes, literals)
