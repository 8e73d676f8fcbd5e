"""A design as a Verilog module of `assign` statements."""

from collections import Counter
from collections.abc import Sequence

from qmtool.formats import lowering, names
from qmtool.formats.format import WriteOptions
from qmtool.formats.verilog.ports import PortList, identifier
from qmtool.logic.design import Design, Form
from qmtool.logic.errors import InputError, QmtoolWarning, Warn
from qmtool.logic.function import OFF, Function

_LINE_WIDTH = 100
_INDENT = "  "
_LONGEST_CHAIN = 256
"""Operands in one chain of `|` or `&`. Tools recurse down a chain, so longer ones are bracketed."""


def write(design: Design, options: WriteOptions, warn: Warn) -> str:
    function = design.logic
    if not isinstance(function, Function):
        raise InputError("only two-level logic can be written as Verilog, and this design is a network")
    if lowering.leaves_points_free(function):
        warn(QmtoolWarning("verilog cannot hold don't-cares; each is written as a fixed 0 or 1"))
    lowering.warn_of_lost_phase(design, "verilog", warn)
    ports = names.written_ports(names.Ports(function.inputs, function.outputs), "verilog", warn)
    port_list = PortList(ports, options.bare)
    wires, assignments = _statements(function, design.form, ports, port_list, share=not options.bare)
    if options.bare:
        return "".join(f"{statement}\n" for statement in assignments)
    name = identifier(names.spelling(options.module or design.name, "verilog"))
    declarations = ",\n".join(_INDENT + declaration for declaration in port_list.declarations())
    body = "\n".join("".join(map(_indented, section)) for section in (wires, assignments) if section)
    return f"module {name} (\n{declarations}\n);\n\n{body}\nendmodule\n"


def _statements(
    function: Function, form: Form, ports: names.Ports, port_list: PortList, share: bool
) -> tuple[list[str], list[str]]:
    """The wires for the terms that outputs share, and the assignment of each output."""
    inputs = [port_list.reference(name) for name in ports.inputs]
    marks = [lowering.summed_mark(function, output) for output in range(len(ports.outputs))]
    duals = [mark == OFF and form is Form.PRODUCT_OF_SUMS for mark in marks]
    uses = [
        [(row, dual) for row, each in enumerate(function.column(output)) if each == mark]
        for output, (mark, dual) in enumerate(zip(marks, duals, strict=True))
    ]
    space = names.Namespace([*ports.inputs, *ports.outputs, *port_list.buses])
    wires: list[str] = []
    terms = {}
    for (row, dual), users in sorted(Counter(use for rows in uses for use in rows).items()):
        literals = _literals(function.cubes[row], inputs, dual)
        if share and users > 1 and len(literals) > 1:
            wire = space.fresh(f"{'s' if dual else 'p'}{len(wires)}")
            wires.append(_statement(f"wire {wire}", [literals], dual=dual))
            literals = [wire]
        terms[row, dual] = literals
    assignments = [
        _statement(
            f"assign {port_list.reference(name)}",
            [terms[use] for use in rows],
            mark == OFF and not dual,
            dual,
        )
        for name, rows, mark, dual in zip(ports.outputs, uses, marks, duals, strict=True)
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
