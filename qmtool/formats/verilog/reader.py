"""A Verilog module of `assign` statements as a design."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lark import Token, Tree

from qmtool.formats.common import names
from qmtool.formats.common.gates import Gates, table_if_plain
from qmtool.formats.common.grammar import offset, quoted
from qmtool.formats.format import ReadOptions
from qmtool.formats.source import Source
from qmtool.formats.verilog import syntax
from qmtool.formats.verilog.scope import Net, Range, Scope
from qmtool.formats.verilog.values import Evaluator, Syntax
from qmtool.logic.design import Design
from qmtool.logic.errors import QmtoolWarning, Warn
from qmtool.logic.function import Function
from qmtool.logic.network import Network, in_dependency_order


class _Assignment(NamedTuple):
    targets: list[str]
    """The least significant first."""
    at: int
    expression: Syntax


def read(source: Source, options: ReadOptions, warn: Warn) -> Design:
    items = _trees(syntax.parse(source))
    bare = not items or items[0].data != "module"
    scope = Scope(source, bare)
    name, header = source.design_name, None
    if not bare:
        name = syntax.name_of(_token(items[0], "NAME") or "")
        header, *items = _trees(items[0])
    listed = _declare_header(header, scope) if header else []
    for item in items:
        if item.data == "declaration":
            _declare(item, scope)
    ports = _listed_ports(listed, scope, bare)
    scope.name_signals(ports)
    assignments = [each for item in items for each in _assignments(item, scope)]
    logic = _logic(assignments, ports, scope, bare)
    if changed := names.changes(*_port_names(ports)):
        warn(
            QmtoolWarning(f"renamed {changed}: an escaped name is spelled like a bit of a bus", source.at(0))
        )
    return Design(name, logic)


def _logic(
    assignments: Sequence[_Assignment], ports: Sequence[Net], scope: Scope, bare: bool
) -> Function | Network:
    evaluator = Evaluator(scope)
    terms = [evaluator.term(each.expression, each.at) for each in assignments]
    driven = dict.fromkeys(target for each in assignments for target in reversed(each.targets))
    inputs, outputs = _columns(ports)
    if bare:
        inputs, outputs = _includers_columns(inputs, outputs, driven, scope)
    if not outputs:
        raise scope.error("there is no output", 0)
    gates = Gates(signal for net in scope.nets.values() for signal in net.signals.values())
    values, places = {}, list[int]()
    for (targets, at, _), term in zip(assignments, terms, strict=True):
        gates.stem = targets[0].replace("[", "_").replace("]", "")
        bits = evaluator.bits(term, len(targets), gates, at)
        for target, value in zip(reversed(targets), reversed(bits), strict=True):
            gates.define(target, value)
            values[target] = value
        places += [at] * (len(gates.nodes) - len(places))
    nodes = in_dependency_order(inputs, gates.nodes, lambda index: scope.source.at(places[index]))
    known = {*inputs, *(node.name for node in nodes)}
    for node, at in zip(gates.nodes, places, strict=True):
        if not known.issuperset(node.inputs):
            missing = next(name for name in node.inputs if name not in known)
            raise scope.error(f"{quoted(missing)} is read here, but is never assigned", at)
    for net in ports:
        for name in net.signals.values():
            if name not in known:
                raise scope.error(f"output {quoted(name)} is never assigned", net.at)
    return table_if_plain(Network(inputs, outputs, nodes), values)


def _declare_header(header: Tree[Token], scope: Scope) -> list[Token]:
    """The names in a port list. A port without a direction continues the declaration before it."""
    listed: list[Token] = []
    direction, span = None, None
    for port in _trees(header):
        name = port.children[-1]
        assert isinstance(name, Token)
        if len(port.children) > 1:
            if not direction and (listed or not _token(port, "DIRECTION")):
                raise scope.error("give the direction of every port in the list, or of none", offset(name))
            direction, span = _token(port, "DIRECTION") or direction, _range(port, scope)
        if direction:
            scope.declare(name, span, str(direction), typed=False)
        listed.append(name)
    return listed


def _declare(declaration: Tree[Token], scope: Scope) -> None:
    direction, kind = _token(declaration, "DIRECTION"), _token(declaration, "NET")
    span = _range(declaration, scope)
    for declared in _trees(declaration, "declared"):
        name = declared.children[0]
        assert isinstance(name, Token)
        if len(declared.children) > 1 and (direction or kind == "logic"):
            # That is a first value, and no continuous assignment.
            raise syntax.unsupported(f"the initial value of {quoted(name)}", scope.source, offset(name))
        scope.declare(name, span, direction and str(direction), typed=kind is not None)


def _listed_ports(listed: Sequence[Token], scope: Scope, bare: bool) -> list[Net]:
    ports: dict[str, Net] = {}
    for token in listed:
        name = syntax.name_of(token)
        if name in ports:
            raise scope.error(f"port {quoted(name)} is listed twice", offset(token))
        if name not in scope.nets or not scope.nets[name].direction:
            raise scope.error(f"port {quoted(name)} is not declared as an input or an output", offset(token))
        ports[name] = scope.nets[name]
    for net in scope.nets.values():
        if net.direction and net.name not in ports:
            if not bare:
                raise scope.error(f"{net.direction} {quoted(net.name)} is not in the port list", net.at)
            ports[net.name] = net
    return list(ports.values())


def _assignments(item: Tree[Token], scope: Scope) -> Iterator[_Assignment]:
    for each in _trees(item, "assignment") + _trees(item, "declared"):
        if len(each.children) > 1:
            yield _Assignment(*_targets(each.children[0], scope), each.children[1])


def _targets(target: Syntax, scope: Scope) -> tuple[list[str], int]:
    """The signals on the left of an assignment, and the offset of the first name."""
    signals: list[str] = []
    pending, at = [target], 0
    while pending:
        part = pending.pop()
        if isinstance(part, Tree) and part.data == "concatenation":
            pending += part.children
            continue
        name, *indices = part.children if isinstance(part, Tree) else [part]
        assert isinstance(name, Token)
        at = offset(name)
        signals += scope.bits(name, scope.range_of(indices) if indices else None, at, driven=True)
    return signals, at


def _columns(ports: Sequence[Net]) -> names.Ports:
    def side(direction: str) -> tuple[str, ...]:
        return tuple(name for net in ports if net.direction == direction for name in net.signals.values())

    return names.Ports(side("input"), side("output"))


def _includers_columns(
    inputs: Sequence[str], outputs: Sequence[str], driven: dict[str, None], scope: Scope
) -> names.Ports:
    """In bare text, what is not declared is an output if it is assigned, and else an input."""
    nets = sorted(
        (net for net in scope.nets.values() if not net.declared), key=lambda net: names.natural_key(net.name)
    )
    outer = [
        net.signals[index] for net in nets for index in sorted(net.signals, key=lambda index: -(index or 0))
    ]
    known = set(outer)
    return names.Ports(
        (*inputs, *(name for name in outer if name not in driven)),
        (*outputs, *(name for name in driven if name in known)),
    )


def _port_names(ports: Sequence[Net]) -> tuple[list[str], list[str]]:
    """The name that each port bit would have by itself, and the one that it has."""
    bits = [(net.name, index, name) for net in ports for index, name in net.signals.items()]
    return [bus if index is None else f"{bus}[{index}]" for bus, index, _ in bits], [
        name for *_, name in bits
    ]


def _range(tree: Tree[Token], scope: Scope) -> Range | None:
    return next((scope.range_of(each.children) for each in _trees(tree, "range")), None)


def _trees(tree: Tree[Token], kind: str | None = None) -> list[Tree[Token]]:
    return [each for each in tree.children if isinstance(each, Tree) and kind in (None, each.data)]


def _token(tree: Tree[Token], kind: str) -> Token | None:
    return next((each for each in tree.children if isinstance(each, Token) and each.type == kind), None)
