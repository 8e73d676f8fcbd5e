"""A chip's equations over its pins, and the design that they make.

An equation is a node named like its left side: `Y`, `Y.R`, `Y.E`, `AR` or `SP`. It is inverted just if
that side is negated. It may read any pin, so the equations can form loops, which a design cannot hold.
There, a pin that is on a loop or is not always driven is read through an input of its own, `Y.PIN`.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from qmtool.logic import algebra
from qmtool.logic.chip import Chip, ChipPin
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design, Latch
from qmtool.logic.errors import Location
from qmtool.logic.loops import reached
from qmtool.logic.multiplying import multiplied_out
from qmtool.logic.network import Network, Node, in_dependency_order, trimmed
from qmtool.pld.devices import CLOCK_PIN, DEVICES, GROUND, SUPPLY, UNUSED, Device

REGISTER, ENABLE, LEVEL = ".R", ".E", ".PIN"


def pin_of(signal: str) -> str:
    return signal.partition(".")[0]


@dataclass(frozen=True)
class Program:
    chip: Chip
    equations: tuple[Node, ...]
    subexpressions: tuple[Node, ...] = ()
    """Each reads only pins and earlier ones."""

    @classmethod
    def of(cls, design: Design) -> Self:
        """The inverse of `design`."""
        assert design.chip and isinstance(design.logic, Network)
        nodes = {node.name: _reading(node, map(pin_of, node.inputs)) for node in design.logic.nodes}
        order = (name + REGISTER if name + REGISTER in nodes else name for name in design.outputs)
        equations = tuple(nodes.pop(name) for name in order)
        return cls(design.chip, equations, tuple(nodes.values()))

    @property
    def device(self) -> Device:
        return DEVICES[self.chip.device]

    @cached_property
    def numbers(self) -> dict[str, int]:
        """The number of each pin that carries a signal."""
        pins = enumerate(self.chip.pins, 1)
        return {pin.name: number for number, pin in pins if pin.name not in (UNUSED, GROUND, SUPPLY)}

    @cached_property
    def outputs(self) -> dict[str, Node]:
        """The equation of each output pin's sum."""
        sums = (node for node in self.equations if not node.name.endswith(ENABLE))
        return {pin_of(node.name): node for node in sums if pin_of(node.name) in self.numbers}

    @cached_property
    def registers(self) -> list[str]:
        return [pin for pin, node in self.outputs.items() if node.name.endswith(REGISTER)]

    @cached_property
    def driven(self) -> list[str]:
        """The combinational pins that always show their sum of other pins: never floating, and on no loop."""
        enables = (self.flat(node) for node in self.equations if node.name.endswith(ENABLE))
        floating = {pin_of(node.name) for node in enables if algebra.complement(node.cover)}
        others = floating.union(self.registers, self.looped)
        return [pin for pin in self.outputs if pin not in others]

    @cached_property
    def looped(self) -> frozenset[str]:
        """The equations that lie on a combinational loop."""
        nodes = (node for node in self.equations if pin_of(node.name) not in self.registers)
        return frozenset(node.name for node in nodes if pin_of(node.name) in self.upstream(node))

    def upstream(self, equation: Node) -> set[str]:
        """The signals whose change can reach an equation with no clock."""
        return reached(self._sources, equation.inputs)

    @cached_property
    def _sources(self) -> dict[str, list[str]]:
        sources = {node.name: list(node.inputs) for node in self.subexpressions}
        for node in self.equations:
            if pin_of(node.name) not in self.registers:
                sources.setdefault(pin_of(node.name), []).extend(node.inputs)
        return sources

    @cached_property
    def sums(self) -> Network:
        """The right side of each equation, as a function of the pins alone. Its inputs are `Y.PIN`."""
        levels = {pin: pin + LEVEL for pin in self.numbers}
        nodes = (*self.subexpressions, *(replace(node, inverted=False) for node in self.equations))
        outputs = tuple(node.name for node in self.equations)
        return Network(tuple(levels.values()), outputs, tuple(_renamed(nodes, levels)))

    def flat(self, equation: Node) -> Node:
        """An equation with its brackets and subexpressions multiplied out."""
        if self.numbers.keys() >= set(equation.inputs):
            return equation
        cover = multiplied_out(self.sums, equation.name, True)
        return trimmed(Node(equation.name, tuple(self.numbers), cover, equation.inverted))

    def enabled_by(self, pin: ChipPin, registers: Sequence[str]) -> Self:
        """The program in which each of these registers has an enable, true while this pin is low."""
        while_low = Cover(1, 1, "01"[pin.active_low])
        enables = (Node(register + ENABLE, (pin.name,), while_low) for register in registers)
        return replace(self, equations=(*self.equations, *enables))

    def design(self, name: str) -> Design:
        """Registers become latches, and an enable, `AR` and `SP` become outputs."""
        equations = (
            _essence(self.flat(node)) if node.name in self.looped else node for node in self.equations
        )
        return replace(self, equations=tuple(equations))._design(name)

    def _design(self, name: str) -> Design:
        cut = {pin: pin + LEVEL for pin in self.outputs if pin not in (*self.driven, *self.registers)}
        data = [pin + REGISTER for pin in self.registers]
        ports = [node.name.removesuffix(REGISTER) for node in self.equations]
        inputs = [pin for pin in self.numbers if pin not in self.outputs]
        inputs += [level for pin, level in cut.items() if pin in self.chip.read] + self.registers
        # A subexpression that only a flattened equation read is left out.
        needed = set().union(*map(self.upstream, self.equations))
        inner = [node for node in self.subexpressions if node.name in needed]
        nodes = in_dependency_order(
            inputs, _renamed((*inner, *self.equations), cut), lambda _: Location(name)
        )
        clock = self.chip.pins[CLOCK_PIN - 1]
        edge, source = "fe" if clock.active_low else "re", None if clock.name == UNUSED else clock.name
        latches = (Latch(pin + REGISTER, pin, edge, source, self.first_value(pin)) for pin in self.registers)
        network = Network(tuple(inputs), (*ports, *data), nodes)
        return Design(name, network, tuple(latches), len(data), looped=self.looped, chip=self.chip)

    def first_value(self, register: str) -> str:
        """At power-up a 22V10's register holds a sum of 0. On the others, its pin is high."""
        if self.device.has_modes:
            return "0" if self.chip.pins[self.numbers[register] - 1].active_low else "1"
        return "1" if self.outputs[register].inverted else "0"


def _essence(node: Node) -> Node:
    """A sum without the signals that make no difference to it, so that they close no loop."""
    cover = node.cover
    for index in range(cover.width):
        if not algebra.difference(cover.freed(index), cover):
            cover = cover.freed(index)
    return trimmed(replace(node, cover=Cover.of(cover.width, dict.fromkeys(cover))))


def _reading(node: Node, inputs: Iterable[str]) -> Node:
    return replace(node, inputs=tuple(inputs))


def _renamed(nodes: Iterable[Node], names: Mapping[str, str]) -> list[Node]:
    return [_reading(node, (names.get(name, name) for name in node.inputs)) for node in nodes]
