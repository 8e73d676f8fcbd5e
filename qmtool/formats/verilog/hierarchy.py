"""The top module and its instances as one graph: their assignments, processes, gates and ports."""

import re
from collections.abc import Callable
from typing import Any, ClassVar

from pyslang import ast
from pyslang.ast import ArgumentDirection as Direction
from pyslang.ast import ProceduralBlockKind as Process
from pyslang.ast import SymbolKind, TimingControlKind
from pyslang.syntax import SyntaxKind

from qmtool.formats.common import names
from qmtool.formats.verilog import arithmetic
from qmtool.formats.verilog.graph import FIRST_VARIABLE, ONE, ZERO, Bits, X
from qmtool.formats.verilog.nets import Net, Nets, Node
from qmtool.formats.verilog.respelling import as_written
from qmtool.formats.verilog.state import State
from qmtool.formats.verilog.statements import Statements

_ASSERTIONS = (SyntaxKind.ConcurrentAssertionMember, SyntaxKind.ImmediateAssertionMember)
_PLAIN_NETS = ("wire", "tri", "uwire")
_SUPPLIES = {"supply0": ZERO, "supply1": ONE}
_GATES = ("and", "nand", "or", "nor", "xor", "xnor", "buf", "not")
_INVERTING = ("nand", "nor", "xnor", "not")
_STEPS_A_SCOPE, _STEPS_A_MEMBER = 50, 10


class Hierarchy:
    def __init__(self, nets: Nets, top: Node) -> None:
        self._nets, self._graph, self._top = nets, nets.graph, top
        self._code = Statements(nets, top.body)
        self._initial_blocks: list[Node] = []
        self.first_reads = self._code.reads
        """For messages: where each net was first read."""

    def ports(self) -> tuple[list[Net], list[Net]]:
        """The top module's inputs and outputs."""
        sides: dict[Direction, list[Net]] = {Direction.In: [], Direction.Out: []}
        seen = set()
        for port in self._top.body.portList:
            self._nets.place = port.location
            if (net := self._port(port)) is None:
                continue
            if net in seen:
                raise self._nets.error(f"port '{net.name}' is listed twice", port.externalLoc)
            seen.add(net)
            net.name = as_written(port.name)
            sides[port.direction].append(net)
        return sides[Direction.In], sides[Direction.Out]

    def walk(self) -> None:
        self._scope(self._top.body)
        self._first_values()

    def _refuse(self, feature: str) -> None:
        raise self._nets.refusal(feature)

    def _scope(self, members: Node) -> None:
        self._graph.spend(_STEPS_A_SCOPE)
        for member in members:
            self._graph.spend(_STEPS_A_MEMBER)
            if action := self._ACTIONS.get(member.kind):
                self._nets.place = member.location
                action(self, member)

    def _port(self, port: Node) -> Net | None:
        """The net behind a port. A stray comma in a list of ports gives one with none."""
        if port.kind != SymbolKind.Port:
            self._refuse("a port that is an interface or a concatenation")
        if port.isNullPort:
            return None
        if port.direction not in (Direction.In, Direction.Out):
            self._refuse(f"the tri-state port '{as_written(port.name)}', which is no input or output,")
        if port.internalSymbol is None or port.internalSymbol.type.bitstreamWidth != port.type.bitstreamWidth:
            self._refuse("a port that is a part of a net")
        net = self._nets.net(port.internalSymbol)
        if port.isAnsiPort and port.location != net.symbol.location:  # it is declared again in the body
            listed = _plain_range(port.syntax.parent.header.dataType)
            again = _plain_range(net.symbol.syntax.parent.type)
            if listed is not None and again is not None and listed != again:
                raise self._nets.error(
                    f"'{net.name}' is declared with two different ranges", net.symbol.location
                )
        return net

    def _net(self, symbol: Node) -> None:
        kind = symbol.netType.name
        if kind in _SUPPLIES:
            self._drive_net(symbol, [_SUPPLIES[kind]] * self._nets.width(symbol.type))
        elif kind not in _PLAIN_NETS:
            self._refuse(f"a tri-state or wired net, as '{kind}' declares,")
        elif symbol.initializer is not None:
            self._refuse_strength(symbol.syntax.parent)
            self._drive_net(symbol, self._pure(symbol.initializer))

    def _continuous(self, symbol: Node) -> None:
        self._refuse_strength(symbol.syntax.parent)
        assignment = symbol.assignment
        self._drive(assignment.left, self._pure(assignment.right))

    def _refuse_strength(self, syntax: Node) -> None:
        if (strength := syntax.strength) is not None and "highz" in str(strength):
            raise self._nets.tri_state()

    def _pure(self, expression: Node) -> Bits:
        """The value of an expression outside a process."""
        code = self._code
        code.written.clear()
        bits = code.value(expression)
        if code.written:
            self._refuse(f"a function that assigns '{code.written[0].name}' from outside a process")
        return bits

    def _drive_net(self, symbol: Node, bits: Bits) -> None:
        net = self._nets.net(symbol)
        for position in reversed(range(net.width)):
            self._nets.drive(net, position, bits[position])

    def _drive(self, target: Node, bits: Bits) -> None:
        for net, position, part, condition in self._code.parts(target, bits):
            if condition != ONE:
                self._refuse("an index that is not constant, on the left of a continuous assignment,")
            for place in reversed(range(len(part))):
                self._nets.drive(net, position + place, part[place])

    def _instance(self, instance: Node) -> None:
        outputs = []
        for connection in instance.portConnections:
            port, outer = connection.port, connection.expression
            if port.kind == SymbolKind.InterfacePort or (net := self._port(port)) is None or outer is None:
                continue
            if port.direction == Direction.In:
                self._drive_net(net.symbol, self._pure(outer))
            else:
                outputs.append((net, outer))
        self._scope(instance.body)
        self._nets.place = instance.location
        for net, outer in outputs:
            self._drive(outer.left, self._code.converted(outer, net.values))

    def _gate(self, gate: Node) -> None:
        name, graph = gate.primitiveType.name, self._graph
        if gate.primitiveType.primitiveKind == ast.PrimitiveSymbol.PrimitiveKind.UserDefined:
            self._refuse(f"the user-defined primitive '{as_written(name)}'")
        if name not in _GATES:
            self._refuse(f"the tri-state gate or switch '{name}'")
        self._refuse_strength(gate.syntax.parent)
        terminals = list(gate.portConnections)
        count = len(terminals) - 1 if name in ("buf", "not") else 1
        inputs = [self._pure(each)[0] for each in terminals[count:]]
        combine = graph.parity if name[0] == "x" else graph.any_of if name.endswith("or") else graph.all_of
        for output in terminals[:count]:
            bits = arithmetic.resized([combine(inputs) ^ (name in _INVERTING)], output.left.type.bitWidth)
            self._drive(output.left, bits)

    def _process(self, block: Node) -> None:
        kind, body, listed = block.procedureKind, block.body, None
        if kind == Process.Initial:
            self._initial_blocks.append(block)
        if kind in (Process.Initial, Process.Final) or block.syntax.kind in _ASSERTIONS:
            return
        if kind == Process.AlwaysLatch:
            self._refuse("a latch, which 'always_latch' declares,")
        if kind == Process.AlwaysFF:
            self._refuse("a clocked process")
        if kind == Process.Always:
            listed, body = self._sensitivity(body)
        code = self._code
        code.reads, code.early, code.in_process = {}, {}, True
        code.run(body)
        assigned = self._commit()
        self._warn_of_mismatches(assigned, listed)
        for net, expression in code.reads.items():
            self.first_reads.setdefault(net, expression)
        code.state, code.reads, code.in_process = State(), self.first_reads, False

    def _sensitivity(self, body: Node) -> tuple[set[Node] | None, Node]:
        """The signals that an `always` block waits for, or None for `@*`; and the statement that it runs."""
        if body.kind != ast.StatementKind.Timed or body.timing.kind == TimingControlKind.Delay:
            self._refuse("a clocked or free-running process, which does not start with '@',")
        timing = body.timing
        if timing.kind == TimingControlKind.ImplicitEvent:
            return None, body.stmt
        listed: set[Node] = set()
        for event in timing.events if timing.kind == TimingControlKind.EventList else [timing]:
            if event.kind != TimingControlKind.SignalEvent or event.edge.value or event.iffCondition:
                self._refuse("a clocked process")
            event.expr.visit(
                lookup_table={ast.ExpressionKind.NamedValue: lambda each: listed.add(each.symbol)}
            )
        return listed, body.stmt

    def _commit(self) -> set[Net]:
        """Drive each bit that the process assigns. The result has the variables that it assigns with `=`."""
        code, graph = self._code, self._graph
        state = code.state
        for net in dict.fromkeys(net for net, _ in state.contents if net.wires):
            now, later = state.get((net, False)), state.get((net, True))
            self._graph.spend(net.width // 8)
            for position in reversed(range(net.width)):
                if now.held[position] != ONE or later.held[position] != ONE:
                    value = later.bits[position]
                    if now.held[position] != ONE:
                        value = graph.choice(later.held[position], now.bits[position], value)
                    held = graph.all_of([now.held[position], later.held[position]])
                    self._nets.drive(
                        net, position, code.assigned(net, position, value, held), procedural=True
                    )
        return {net for net, is_later in state.contents if not is_later}

    def _warn_of_mismatches(self, assigned: set[Net], listed: set[Node] | None) -> None:
        """Say where a simulator would use an old value, and synthesis, like qmtool, the present one."""
        reads = self._code.reads
        for wire, expression in self._code.early.items():
            net, position = self._nets.owners[wire]
            if net in assigned and self._code.state.contents[net, False].held[position] != ONE:
                message = (
                    f"'{net.name}' is read before it is assigned; its final value is used, as in synthesis"
                )
                self._nets.warn(message, expression.sourceRange.start)
        if listed is not None:
            missing = [net.name for net in reads if net.symbol not in listed and net not in assigned]
            if missing:
                message = (
                    f"the sensitivity list lacks {names.listed(missing)}; it is read as '@*', as in synthesis"
                )
                self._nets.warn(message, self._nets.place)

    def _first_values(self) -> None:
        """A variable that only an initializer or an `initial` block assigns is a constant, such as a ROM."""
        nets, code = self._nets, self._code
        places = {}
        for net in list(nets.of_symbol.values()):
            if net.wires and net.symbol.kind == SymbolKind.Variable and net.symbol.initializer is not None:
                nets.place = places[net] = net.symbol.location
                code.state.write(self._graph, (net, False), 0, code.value(net.symbol.initializer), ONE)
        for block in self._initial_blocks:
            code.written.clear()
            code.run(block.body)
            places.update(dict.fromkeys(code.written, block.location))
        for (net, _), contents in sorted(code.state.contents.items(), key=lambda item: not item[0][1]):
            for position, wire in enumerate(net.wires):
                if wire in nets.drivers or wire in nets.inputs:
                    continue
                nets.place, value = places[net], contents.bits[position]
                nets.drive(net, position, value if value < FIRST_VARIABLE else X)
                if value >= FIRST_VARIABLE:
                    message = f"the initial value of '{net.name}' is not a constant; use 'assign' or 'always'"
                    nets.faults[wire] = message, nets.place

    _ACTIONS: ClassVar[dict[SymbolKind, Callable[[Any, Node], object]]] = {
        SymbolKind.Net: _net,
        SymbolKind.Variable: lambda self, each: each.initializer is None or self._nets.net(each),
        SymbolKind.ContinuousAssign: _continuous,
        SymbolKind.ProceduralBlock: _process,
        SymbolKind.Instance: _instance,
        SymbolKind.PrimitiveInstance: _gate,
        SymbolKind.InstanceArray: lambda self, each: self._scope(each.elements),
        SymbolKind.GenerateBlock: lambda self, each: each.isUninstantiated or self._scope(each),
        SymbolKind.GenerateBlockArray: lambda self, each: self._scope(each.entries),
        SymbolKind.NetAlias: lambda self, _: self._refuse("'alias'"),
        SymbolKind.UninstantiatedDef: lambda self, each: self._refuse(
            f"an instance of '{each.definitionName}'"
        ),
    }


def _plain_range(data_type: Node) -> list[int] | None:
    """The ends of a declaration's range, if they are plain numbers. A scalar has none."""
    found = re.fullmatch(r"(?:logic|reg|signed|\s)*(?:\[\s*(\d+)\s*:\s*(\d+)\s*\])?\s*", str(data_type))
    return [int(end) for end in found.groups() if end] if found else None
