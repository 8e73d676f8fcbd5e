"""The part of a design that is asked for: one output, the complement, or both."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from qmtool.formats.common.names import Namespace, listed
from qmtool.formats.format import Format
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, QmtoolWarning, Warn
from qmtool.logic.function import SILENT, Function
from qmtool.logic.network import Network, Node


@dataclass(frozen=True, eq=False, repr=False)
class Selection:
    output: str | None = None
    complement: bool = False
    """Negate each output. Don't-cares stay as they are."""

    def apply(self, design: Design, target: Format | None, warn: Warn) -> Design:
        """The design that is to be minimized, and written as `target`. It keeps all its inputs."""
        if target:
            target.check_holds(design)
        names = design.logic.outputs
        if self.output is None and target and target.clauses and len(names) > 1:
            raise InputError(f"{target.name} holds one output; choose one of {listed(names)} with --output")
        if self.output is None and not self.complement:
            return design
        if self.output is not None and self.output not in names:
            hint = "; to name a file, use -o" if "." in self.output or "/" in self.output else ""
            raise InputError(f"there is no output '{self.output}', only {listed(names)}{hint}")
        if design.latches or design.cells:
            parts = "cells" if design.cells else "latches"
            warn(QmtoolWarning(f"--output and --complement take the logic alone; its {parts} become ports"))
            design = design.logic_alone()
        # What is left is no longer the chip's logic, and a complement has other products than its source.
        design = replace(
            design,
            chip=None,
            fed_back=frozenset(),
            looped=frozenset() if self.complement else design.looped & {self.output},
        )
        if self.output is not None:
            design = _one_output(design, names.index(self.output))
        return replace(design, logic=_negated(design, warn)) if self.complement else design


def _one_output(design: Design, index: int) -> Design:
    logic = design.logic
    if isinstance(logic, Network):
        logic = logic.cone(logic.outputs[index : index + 1])
    else:
        column = logic.column(index)
        cubes = logic.cubes.where(map(SILENT.__ne__, column))
        name = logic.outputs[index]
        logic = Function(logic.inputs, (name,), cubes, column.replace(SILENT, ""), logic.rest[index])
    phase = design.requested_phase and design.requested_phase[index]
    # Only the first stand-in name would be the same when the result is read again.
    return replace(
        design, logic=logic, requested_phase=phase, named_outputs=design.named_outputs or index > 0
    )


def _negated(design: Design, warn: Warn) -> Function | Network:
    logic = design.logic
    if isinstance(logic, Function):
        from qmtool.logic import algebra

        return algebra.complemented(logic, range(len(logic.outputs)), algebra.subtraction(design.variables))
    inputs, free = set(logic.inputs), logic.dont_cares
    inner = [node.name for node in logic.nodes + (free.nodes if free else ())]
    space = Namespace([*logic.inputs, *inner])
    moved = {name: space.fresh(name) for name in logic.outputs}
    # An output's node makes way for its inverter. An input cannot, so there the output does.
    ports = {name: new for name, new in moved.items() if name in inputs}
    signals = {name: new for name, new in moved.items() if name not in inputs}
    for name, new in ports.items():
        warn(QmtoolWarning(f"renamed the output '{name}' to '{new}': it is no longer the input of that name"))
    nodes = [
        replace(node, name=signals.get(node.name, node.name), inputs=_renamed(node.inputs, signals))
        for node in logic.nodes
    ]
    nodes += [Node(ports.get(name, name), (signals.get(name, name),), Cover(1, 1, "0")) for name in moved]
    return Network(logic.inputs, _renamed(logic.outputs, ports), tuple(nodes), free)


def _renamed(names: Sequence[str], changes: dict[str, str]) -> tuple[str, ...]:
    return tuple(changes.get(name, name) for name in names)
