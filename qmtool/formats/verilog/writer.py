"""A design as a Verilog module of `assign` statements."""

from collections import Counter
from collections.abc import Iterator, Sequence

from qmtool.formats.common import lowering, names, unused
from qmtool.formats.format import WriteOptions
from qmtool.formats.verilog import cells, latches
from qmtool.formats.verilog.ports import identifier
from qmtool.formats.verilog.signals import Signals
from qmtool.logic.design import Design, Form
from qmtool.logic.errors import QmtoolWarning, Warn
from qmtool.logic.function import OFF, Function
from qmtool.logic.network import Network

_LINE_WIDTH = 100
_INDENT = "  "
_LONGEST_CHAIN = 256
"""Operands in one chain of `|` or `&`. Tools recurse down a chain, so longer ones are bracketed."""


def write(design: Design, options: WriteOptions, warn: Warn) -> str:
    logic = design.logic
    if lowering.leaves_points_free(logic):
        warn(QmtoolWarning("verilog cannot hold don't-cares; each is written as a fixed 0 or 1"))
    lowering.warn_of_lost_phase(design, "verilog", warn)
    signals = Signals(design, options.bare, warn)
    if isinstance(logic, Function):
        wires, assignments = _table_statements(logic, design.form, signals, share=not options.bare)
    else:
        wires, assignments = [], list(_network_statements(logic, design.form, signals))
    registers, processes = latches.statements(design.latches, signals)
    driven, instances = cells.statements(design, signals, warn)
    sections = registers + driven, wires, assignments, processes + instances
    if options.bare:
        if options.module:
            warn(unused.ignored("--module", "bare assignments"))
        return "".join(f"{statement}\n" for section in sections for statement in section)
    name = identifier(names.spelling(options.module or design.name, "verilog"))
    ports = signals.ports.declarations(design.ascending_ports, design.signed_ports)
    declarations = ",\n".join(_INDENT + declaration for declaration in ports)
    body = "\n".join("".join(map(_indented, section)) for section in sections if section)
    return f"module {name} (\n{declarations}\n);\n\n{body}\nendmodule\n"


def _network_statements(network: Network, form: Form, signals: Signals) -> Iterator[str]:
    """A statement for each node, and for each output port that is only an input or a register."""
    for node in network.nodes:
        dual = node.inverted and form is Form.PRODUCT_OF_SUMS
        operands = [signals.source(name) for name in node.inputs]
        terms = [_literals(cube, operands, dual) for cube in node.cover]
        yield _statement(signals.target(node.name), terms, node.inverted and not dual, dual)
    for name in network.outputs:
        if name in signals.inputs and name in signals.outputs:
            yield f"{signals.target(name)} = {signals.inputs[name]};"


def _table_statements(
    function: Function, form: Form, signals: Signals, share: bool
) -> tuple[list[str], list[str]]:
    """The wires for the terms that outputs share, and the assignment of each output."""
    inputs = [signals.inputs[name] for name in function.inputs]
    outputs = {j: name for j, name in enumerate(function.outputs) if name in signals.outputs}
    marks = [lowering.summed_mark(function, output) for output in outputs]
    duals = [mark == OFF and form is Form.PRODUCT_OF_SUMS for mark in marks]
    uses = [
        [(row, dual) for row, each in enumerate(function.column(output)) if each == mark]
        for output, mark, dual in zip(outputs, marks, duals, strict=True)
    ]
    wires: list[str] = []
    terms = {}
    for (row, dual), users in sorted(Counter(use for rows in uses for use in rows).items()):
        literals = _literals(function.cubes[row], inputs, dual)
        if share and users > 1 and len(literals) > 1:
            wire = signals.space.fresh(f"{'s' if dual else 'p'}{len(wires)}")
            wires.append(_statement(f"wire {wire}", [literals], dual=dual))
            literals = [wire]
        terms[row, dual] = literals
    assignments = [
        _statement(signals.target(name), [terms[use] for use in rows], mark == OFF and not dual, dual)
        for name, rows, mark, dual in zip(outputs.values(), uses, marks, duals, strict=True)
    ]
    return wires, assignments


def _literals(cube: str, inputs: Sequence[str], dual: bool = False) -> list[str]:
    """The factors of a cube, or if `dual` the terms of the sum that is its complement."""
    plain = "0" if dual else "1"
    return [
        name if cell == plain else f"~{name}" for cell, name in zip(cube, inputs, strict=True) if cell != "-"
    ]


def _statement(
    target: str, terms: Sequence[Sequence[str]], inverted: bool = False, dual: bool = False
) -> str:
    """`target = ` a sum of products, or if `dual` a product of sums; a term a line if it is long."""
    if not terms or not all(terms):
        return f"{target} = 1'b{int(bool(terms) ^ dual ^ inverted)};"
    if inverted and len(terms) == len(terms[0]) == 1:
        (literal,) = terms[0]
        return f"{target} = {literal[1:] if literal.startswith('~') else '~' + literal};"
    outer, inner = "&|" if dual else "|&"
    texts = [_chain(term, f" {inner} ") for term in terms]
    if len(terms) > 1:
        texts = [f"({text})" if len(term) > 1 else text for term, text in zip(terms, texts, strict=True)]
    head, tail = (f"{target} = ~(", ");") if inverted else (f"{target} = ", ";")
    line = head + _chain(texts, f" {outer} ") + tail
    if len(terms) == 1 or len(_INDENT + line) <= _LINE_WIDTH:
        return line
    return f"{head.rstrip()}\n{_INDENT * 2}" + _chain(texts, f"\n{_INDENT}{outer} ") + tail


def _chain(operands: Sequence[str], operator: str) -> str:
    while len(operands) > _LONGEST_CHAIN:
        starts = range(0, len(operands), _LONGEST_CHAIN)
        operands = [f"({operator.join(operands[start : start + _LONGEST_CHAIN])})" for start in starts]
    return operator.join(operands)


def _indented(statement: str) -> str:
    return _INDENT + statement.replace("\n", "\n" + _INDENT) + "\n"
