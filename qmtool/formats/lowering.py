"""A design as a network of nodes, for the formats that write signals and not tables."""

from collections.abc import Sequence

from qmtool.formats.names import Namespace
from qmtool.logic import algebra
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design, Form
from qmtool.logic.errors import LimitError, QmtoolWarning, Warn
from qmtool.logic.function import DONT_CARE, OFF, ON, Function
from qmtool.logic.network import Network, Node


def summed_mark(function: Function, output: int) -> str:
    """The mark of the rows whose sum builds an output: OFF if it is behind an inverter, else ON."""
    return OFF if function.rest[output] == ON else ON


def output_node(function: Function, output: int) -> Node:
    """An output as one node over the inputs that it uses."""
    mark = summed_mark(function, output)
    return _node(function.outputs[output], function.inputs, function.cover(output, mark), mark == OFF)


def passed_through(function: Function) -> set[str]:
    """The outputs that are nothing but the input of the same name."""
    inputs = set(function.inputs)
    nodes = (output_node(function, j) for j, name in enumerate(function.outputs) if name in inputs)
    return {
        node.name
        for node in nodes
        if node.inputs == (node.name,) and set(node.cover) == {"0" if node.inverted else "1"}
    }


def lower(function: Function) -> Network:
    """One node an output, and a second network for any don't-cares. Nothing is complemented.

    An output that is named like an input must be that input, and gets no node.
    """
    inputs = set(function.inputs)
    driven = [j for j, name in enumerate(function.outputs) if name not in inputs]
    free = None
    if leaves_points_free(function):
        space = Namespace(function.inputs + function.outputs)
        nodes = tuple(node for j in driven for node in _dont_care_nodes(function, j, space))
        free = Network(function.inputs, tuple(function.outputs[j] for j in driven), nodes)
    return Network(function.inputs, function.outputs, tuple(output_node(function, j) for j in driven), free)


def leaves_points_free(function: Function) -> bool:
    """Whether there are don't-cares, counting none for a table of ON and OFF rows that is full."""
    if DONT_CARE in function.marks:
        return True
    open_ended = (j for j, rest in enumerate(function.rest) if rest == DONT_CARE)
    return not all(_is_full(function.cover(j, ON) + function.cover(j, OFF)) for j in open_ended)


def pending_phase(design: Design) -> str | None:
    """The design's `.phase` request, unless its outputs are built that way already."""
    logic = design.logic
    if isinstance(logic, Function) and ON in logic.rest and design.form is not Form.TABLE:
        built = "".join("0" if rest == ON else "1" for rest in logic.rest)
        if built == design.requested_phase:
            return None
    return design.requested_phase


def warn_of_lost_phase(design: Design, target: str, warn: Warn) -> None:
    if "0" in (pending_phase(design) or ""):
        warn(QmtoolWarning(f"{target} cannot hold the .phase request; the function is the same without it"))


def _node(name: str, inputs: Sequence[str], cover: Cover, inverted: bool = False) -> Node:
    support = cover.support()
    return Node(name, tuple(inputs[index] for index in support), cover.project(support), inverted)


def _is_full(cover: Cover) -> bool:
    """Whether the cubes are known to hold every point."""
    if sum(1 << cube.count("-") for cube in cover) < 1 << cover.width:
        return False
    if "-" not in cover.cells:
        return len(set(cover)) == 1 << cover.width
    try:
        return not algebra.complement(cover)
    except LimitError:
        return False


def _dont_care_nodes(function: Function, output: int, space: Namespace) -> list[Node]:
    """Nodes of which the last, named like the output, is 1 where that is don't-care."""
    name, implied = function.outputs[output], function.rest[output] == DONT_CARE
    on, off, free = (function.cover(output, mark) for mark in (ON, OFF, DONT_CARE))
    if implied and not free:
        return [_node(name, function.inputs, on + off, inverted=True)]
    if not implied and not (free and off):
        return [_node(name, function.inputs, free)]
    # OFF rows win over don't-care rows, which win over ON rows.
    sets = {"off": off, "free": free, "on": on} if implied else {"off": off, "free": free}
    parts = [_node(space.fresh(f"{name}_{role}"), function.inputs, cover) for role, cover in sets.items()]
    choice = Cover.of(len(parts), ["01-", "0-0"] if implied else ["01"])
    return [*parts, Node(name, tuple(part.name for part in parts), choice)]
