"""From the graph to a network of two-valued nodes.

A bit that may be x takes two signals, its rails: the low one is 1 where the bit is 1, and the high one
where it is 1 or x. An output is its low rail, and is don't-care where the two differ. A bit that is
never x has one signal for both, so a module without x costs nothing more, and keeps its sums of products.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import cast

from qmtool.formats.common import gates
from qmtool.formats.common.gates import Gates, Sum, negation, signal
from qmtool.formats.common.names import Namespace, first_few
from qmtool.formats.verilog.graph import Bit, Kind
from qmtool.formats.verilog.nets import Net, Nets, Node
from qmtool.logic import limits
from qmtool.logic.errors import InputError, LimitError
from qmtool.logic.function import DONT_CARE, OFF, ON, Function
from qmtool.logic.network import Network, shown_cycle, two_drivers
from qmtool.logic.sums import Literal, Sums

Rails = tuple[Sum, Sum]
_INPUT, _WIRE, _AND = Kind.INPUT, Kind.WIRE, Kind.AND
_LARGEST_TABLE = 20_000_000
"""Cells. A design that would take more stays a network."""
_SHORT_PRODUCT, _FEW_USES = 64, 16
"""A product is written out at each use only if it has no more literals, or no more uses, than this."""


class Lowering:
    """`inputs` and `outputs` give the name of each port's wire. Only what an output needs is looked at."""

    def __init__(
        self, nets: Nets, inputs: dict[Bit, str], outputs: dict[Bit, str], first_reads: dict[Net, Node]
    ) -> None:
        self._nets, self._graph = nets, nets.graph
        self._inputs, self._outputs, self._first_reads = inputs, outputs, first_reads
        self._uses: Counter[int] = Counter()
        self._order = self._live_nodes()
        self._names = inputs | outputs
        space = Namespace(self._names.values())
        for wire in (2 * node for node in self._order if self._graph.kinds[node] is Kind.WIRE):
            if wire not in self._names:
                self._names[wire] = space.fresh(nets.name_of(wire))
        self._gates = Gates(self._names.values())
        self._literals: dict[Bit, Literal] = {}
        """For the inputs, and the wires that are nodes and never x."""
        self._values: dict[str, Sum] = {}
        self._latches: dict[Sum, Bit] = {}
        """The conditions that must never hold, each with the first ASSIGNED node that has it."""
        unknown = gates.ZERO, gates.ONE
        self._rails: dict[Bit, Rails] = {0: (gates.ZERO, gates.ZERO), 2: unknown, 4: unknown}

    def logic(self) -> Function | Network:
        for wire, name in self._inputs.items():
            self._literals[wire], self._literals[wire ^ 1] = (name, True), (name, False)
        stems = self._stems()
        for node in self._order:
            self._gates.stem = stems[node]
            self._rails[2 * node] = self._lowered(node)
        inputs, outputs = tuple(self._inputs.values()), tuple(self._outputs.values())
        self._refuse_latches(inputs)
        if table := self._listed_table(inputs, outputs):
            return table
        free = self._dont_cares(inputs)
        network = replace(Network(inputs, outputs, tuple(self._gates.nodes)).cone(outputs), dont_cares=free)
        return network if free else gates.table_if_plain(network, self._values)

    def _live_nodes(self) -> list[int]:
        """The gates and wires that the outputs need, each after its operands, and else as in the file."""
        operands, kinds = self._graph.operands, self._graph.kinds
        below: dict[int, list[int]] = {}
        pending = [wire >> 1 for wire in self._outputs]
        while pending:
            if (node := pending.pop()) not in below:
                below[node] = [bit >> 1 for bit in operands[node] if kinds[bit >> 1] > _INPUT]
                pending += below[node]
        self._uses.update(chain.from_iterable(below.values()))
        order: list[int] = []
        for wire in (*self._nets.drivers, *self._outputs):
            path = {wire >> 1: iter(below[wire >> 1])} if wire >> 1 in below else {}
            while path:
                node, unread = path.popitem()
                needed = next(filter(below.__contains__, unread), None)
                if needed is None:
                    if kinds[node] is _WIRE:
                        self._check_wire(2 * node)
                    del below[node]
                    order.append(node)
                    continue
                path[node] = unread
                if needed in path:
                    raise self._cycle(list(path), needed)
                path[needed] = iter(below[needed])
        return order

    def _check_wire(self, wire: Bit) -> None:
        nets = self._nets
        if wire in nets.faults:
            raise nets.error(*nets.faults[wire])
        if wire in nets.second_drivers:
            raise two_drivers(
                nets.name_of(wire), nets.at(nets.drivers[wire]), nets.at(nets.second_drivers[wire])
            )
        if wire not in nets.drivers:
            net, name = nets.owners[wire][0], nets.name_of(wire)
            if wire in self._outputs or net not in self._first_reads:
                raise nets.error(f"output '{name}' is never assigned", net.symbol.location)
            place = self._first_reads[net].sourceRange.start
            raise nets.error(f"'{name}' is read here, but is never assigned", place)

    def _cycle(self, path: list[int], start: int) -> InputError:
        wires = [2 * node for node in path[path.index(start) :] if self._graph.kinds[node] is Kind.WIRE]
        ring = list(map(self._nets.name_of, wires))
        cycle = shown_cycle(ring, ring[0], "<-")
        message = f"'{ring[0]}' depends on itself, in the cycle {cycle}, and so is a latch or a loop"
        return self._nets.error(message, self._nets.drivers[wires[0]])

    def _stems(self) -> dict[int, str]:
        """What the helper nodes of each gate are named after: the next wire to be finished."""
        stems, stem = {}, "n"
        for node in reversed(self._order):
            if 2 * node in self._names:
                stem = _stem(self._names[2 * node])
            stems[node] = stem
        return stems

    def _of(self, bit: Bit) -> Rails:
        if literal := self._literals.get(bit):
            return (Sum(((literal,),)),) * 2
        if (rails := self._rails.get(bit)) is None:
            low, high = self._rails[bit ^ 1]
            rails = self._rails[bit] = (
                (negation(low),) * 2 if low is high else (negation(high), negation(low))
            )
        return rails

    def _lowered(self, node: int) -> Rails:
        kind, bits = self._graph.kinds[node], self._graph.operands[node]
        if kind is _WIRE:
            return self._wire(2 * node, self._of(bits[0]))
        # A product of named signals is written out wherever it is used, which keeps a table a table.
        is_cheap = kind is _AND and (len(bits) <= _SHORT_PRODUCT or self._uses[node] <= _FEW_USES)
        if is_cheap and None not in (product := tuple(map(self._literals.get, bits))):
            return (Sum((cast(gates.Product, product),)),) * 2
        operands = list(map(self._of, bits))
        if kind is Kind.ASSIGNED:
            if operands[1][0] != gates.ZERO:
                self._latches.setdefault(self._gates.shared(operands[1][0]), 2 * node)
            low, high = operands[0]
        elif kind is Kind.IS_ONE:
            low = high = operands[0][0]
        elif kind is Kind.LISTED:
            low, high = operands[0][0], negation(operands[1][0])
        elif kind is Kind.ANY_X:
            low = high = self._any_x(operands)
        elif kind is Kind.CHOICE:
            low, high = self._choice(*operands)
        elif kind is Kind.XOR:
            low = high = self._gates.parity([each[0] for each in operands])
            if (unknown := self._any_x(operands)) != gates.ZERO:
                odd, unknown = self._gates.shared(low), self._gates.shared(unknown)
                low, high = self._all_of([odd, negation(unknown)]), self._any_of([odd, unknown])
        else:
            combine = self._all_of if kind is _AND else self._any_of
            lows, highs = zip(*operands, strict=True)
            low = combine(lows)
            high = low if lows == highs else combine(highs)
        if low is not high and low == high:
            high = low
        return (low, high) if self._uses[node] < 2 else self._shared((low, high))

    def _wire(self, wire: Bit, driver: Rails) -> Rails:
        """A wire is a node of its name. A port of an instance that only passes a signal on needs none."""
        name, (low, high) = self._names[wire], driver
        if wire not in self._outputs and self._nets.owners[wire][0].is_inner and all(map(_is_simple, driver)):
            return driver
        self._gates.define(name, low)
        self._values[name] = low
        if low in (gates.ZERO, gates.ONE):
            return self._shared(driver)
        if high is not low:
            return signal(name), self._gates.shared(high)
        self._literals[wire], self._literals[wire ^ 1] = (name, True), (name, False)
        return self._of(wire)

    def _shared(self, rails: Rails) -> Rails:
        low = self._gates.shared(rails[0])
        return low, low if rails[1] is rails[0] else self._gates.shared(rails[1])

    def _all_of(self, values: Sequence[Sum]) -> Sum:
        return self._gates.all_of([each for each in values if each != gates.ONE] or [gates.ONE])

    def _any_of(self, values: Sequence[Sum]) -> Sum:
        if gates.ONE in values:
            return gates.ONE
        return self._gates.any_of([each for each in values if each != gates.ZERO] or [gates.ZERO])

    def _any_x(self, operands: Sequence[Rails]) -> Sum:
        return self._any_of(
            [self._all_of([high, negation(low)]) for low, high in operands if low is not high]
        )

    def _choice(self, condition: Rails, then: Rails, otherwise: Rails) -> Rails:
        sure, possible = self._shared(condition)
        if sure is possible and sure in (gates.ZERO, gates.ONE):
            return then if sure == gates.ONE else otherwise
        if sure is possible and then[0] is then[1] and otherwise[0] is otherwise[1]:
            return (self._gates.choice(sure, then[0], otherwise[0]),) * 2
        (then_low, then_high), (else_low, else_high) = self._shared(then), self._shared(otherwise)
        lows = [[sure, then_low], [negation(possible), else_low]] + [[then_low, else_low]] * (
            sure is not possible
        )
        highs = [[possible, then_high], [negation(sure), else_high]]
        return self._any_of(list(map(self._all_of, lows))), self._any_of(list(map(self._all_of, highs)))

    def _listed_table(self, inputs: tuple[str, ...], outputs: tuple[str, ...]) -> Function | None:
        """A table of ON and OFF rows, if there is an x and each output is built of such rows.

        The don't-cares are then implied. Listed, those of a sparse `case` could be millions of cubes.
        """
        rails = list(map(self._of, self._outputs))
        if all(low is high for low, high in rails) or max(len(inputs), len(outputs)) > limits.MAX_INPUTS:
            return None
        highs = [None if low is high else self._gates.literal(high) for low, high in rails]
        sums = Sums(Network(inputs, outputs, tuple(self._gates.nodes)))
        covers, cells = [], 0
        for name, high in zip(outputs, highs, strict=True):
            literals = {ON: (name, True)} | ({OFF: (high[0], not high[1])} if high else {})
            found = {
                mark: cover for mark, each in literals.items() if (cover := sums.cover(*each)) is not None
            }
            cells += sum(map(len, found.values())) * (len(inputs) + len(outputs))
            if len(found) < len(literals) or cells > _LARGEST_TABLE:
                return None
            covers.append(found)
        rest = "".join(DONT_CARE if high else OFF for high in highs)
        return Function.from_covers(inputs, outputs, covers, rest)

    def _dont_cares(self, inputs: tuple[str, ...]) -> Network | None:
        """In that network the outputs' names stand for where they are x, so their low rails get others."""
        renamed, loose = dict[str, str](), []
        for wire, name in self._outputs.items():
            if wire not in self._literals and (unknown := self._any_x([self._rails[wire]])) != gates.ZERO:
                self._gates.stem = _stem(name)
                self._gates.define(helper := self._gates.fresh(), unknown)
                renamed |= {helper: name, name: self._gates.fresh()}
                loose.append(name)
        if not loose:
            return None
        nodes = tuple(
            replace(
                node,
                name=renamed.get(node.name, node.name),
                inputs=tuple(renamed.get(name, name) for name in node.inputs),
            )
            for node in self._gates.nodes
        )
        return Network(inputs, tuple(loose), nodes).cone(loose)

    def _refuse_latches(self, inputs: tuple[str, ...]) -> None:
        """Prove that each variable is assigned for every input, or else name an input for which it is not."""
        if not self._latches:
            return
        from qmtool.logic import algebra
        from qmtool.logic.collapse import collapse

        for condition, bit in self._latches.items():
            name, place = self._nets.faults[bit]
            self._gates.define(helper := self._gates.fresh(), condition)
            try:
                function = collapse(Network(inputs, (helper,), tuple(self._gates.nodes)).cone([helper]))
                cover = algebra.exact_cover(function, 0, ON)
            except LimitError:
                message = (
                    f"it is too hard to tell whether '{name}' is a latch; assign it first in its process"
                )
                raise LimitError(message, self._nets.at(place)) from None
            if cover:
                cube = max(cover, key=lambda each: each.count("-"))
                values = [f"{each}={cell}" for each, cell in zip(inputs, cube, strict=True) if cell != "-"]
                when = f"when {first_few(values)}" if values else "here"
                message = f"a latch is inferred for '{name}', which is not assigned {when}"
                raise self._nets.error(f"{message}; give it a default, or x for a don't-care", place)


def _stem(name: str) -> str:
    return name.replace("[", "_").replace("]", "")


def _is_simple(value: Sum) -> bool:
    """Whether it is a constant or a literal."""
    return sum(map(len, value.products)) < 2 and len(value.products) < 2
