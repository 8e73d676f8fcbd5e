"""A design as a network of nodes, for the formats that write signals and not tables."""

from collections.abc import Sequence
from dataclasses import replace

from qmtool.formats.common import names
from qmtool.logic import algebra
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design, Form, Latch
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


def passed_through(logic: Function | Network) -> set[str]:
    """The outputs that are nothing but the input of the same name."""
    inputs = set(logic.inputs)
    if isinstance(logic, Network):
        return inputs.intersection(logic.outputs)
    nodes = (output_node(logic, j) for j, name in enumerate(logic.outputs) if name in inputs)
    return {node.name for node in nodes if _is_its_namesake(node)}


def _is_its_namesake(node: Node) -> bool:
    """Shared products may build an input `a` as `ab + ab'`."""
    if node.name not in node.inputs:
        return False
    own = node.inputs.index(node.name)
    others = [index for index in range(len(node.inputs)) if index != own]
    return set(node.cover.column(own)) == {"0" if node.inverted else "1"} and _is_full(
        node.cover.project(others)
    )


def as_network(design: Design, target: str, warn: Warn) -> tuple[Network, tuple[Latch, ...]]:
    """The design's logic as nodes, and its latches, under names that the target can hold.

    The target must let an output be an input.
    """
    logic = design.logic
    given = names.Ports(logic.inputs, logic.outputs)
    ports = names.written_ports(given, target, warn, passed_through(logic))
    inputs, outputs = (dict(zip(old, new, strict=True)) for old, new in zip(given, ports, strict=True))
    clocks = names.written_signals(design.outer_clocks, ports.inputs + ports.outputs, target, warn)
    signals = clocks | outputs | inputs
    latches = tuple(
        Latch(
            outputs[each.input],
            inputs[each.output],
            each.kind,
            each.clock and signals[each.clock],
            each.initial,
        )
        for each in design.latches
    )
    if isinstance(logic, Function):
        return lower(replace(logic, inputs=ports.inputs, outputs=ports.outputs)), latches
    return _renamed(logic, signals, target, warn), latches


def _renamed(network: Network, ports: dict[str, str], target: str, warn: Warn) -> Network:
    """The network with these new names for its ports, and names that the target can hold inside."""
    inner = [node.name for node in network.nodes if node.name not in ports]
    new = ports | names.written_signals(inner, ports.values(), target, warn)
    free = network.dont_cares and _renamed(network.dont_cares, ports, target, warn)
    if all(old == name for old, name in new.items()):
        return replace(network, dont_cares=free)

    def spelled(signals: Sequence[str]) -> tuple[str, ...]:
        return tuple(map(new.__getitem__, signals))

    nodes = (Node(new[node.name], spelled(node.inputs), node.cover, node.inverted) for node in network.nodes)
    return Network(spelled(network.inputs), spelled(network.outputs), tuple(nodes), free)


def lower(function: Function) -> Network:
    """One node an output, and a second network for any don't-cares. Nothing is complemented.

    An output that is named like an input must be that input, and gets no node.
    """
    inputs = set(function.inputs)
    driven = [j for j, name in enumerate(function.outputs) if name not in inputs]
    free = None
    if leaves_points_free(function):
        space = names.Namespace(function.inputs + function.outputs)
        nodes = tuple(node for j in driven for node in _dont_care_nodes(function, j, space))
        free = Network(function.inputs, tuple(function.outputs[j] for j in driven), nodes)
    return Network(function.inputs, function.outputs, tuple(output_node(function, j) for j in driven), free)


def leaves_points_free(logic: Function | Network) -> bool:
    """Whether there are don't-cares, counting none for a table of ON and OFF rows that is full."""
    if isinstance(logic, Network):
        return logic.dont_cares is not None
    if DONT_CARE in logic.marks:
        return True
    open_ended = (j for j, rest in enumerate(logic.rest) if rest == DONT_CARE)
    return not all(_is_full(logic.cover(j, ON) + logic.cover(j, OFF)) for j in open_ended)


def pending_phase(design: Design) -> str | None:
    """The design's `.phase` request, unless its outputs are built that way already."""
    logic = design.logic
    if isinstance(logic, Function) and ON in logic.rest and design.form is not Form.TABLE:
        built = "".join("0" if rest == ON else "1" for rest in logic.rest)
        if built == design.requested_phase:
            return None
    return design.requested_phase


def warn_of_lost_phase(design: Design, target: str, warn: Warn) -> None:
    """Outputs that are given by their complement are written that way, so their request is not lost."""
    logic, request = design.logic, pending_phase(design) or ""
    if isinstance(logic, Function):
        inverted = {name for name, rest in zip(logic.outputs, logic.rest, strict=True) if rest == ON}
    else:
        inverted = {node.name for node in logic.nodes if node.inverted}
    if any(mark == "0" and name not in inverted for name, mark in zip(logic.outputs, request, strict=False)):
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


def _dont_care_nodes(function: Function, output: int, space: names.Namespace) -> list[Node]:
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
