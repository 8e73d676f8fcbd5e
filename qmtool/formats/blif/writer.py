"""A design as BLIF that ABC and Yosys read."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from qmtool.formats.blif.model import OPEN_LIBRARY
from qmtool.formats.common import lowering, names, yosys
from qmtool.formats.format import WriteOptions
from qmtool.logic.cover import Cover, interleave
from qmtool.logic.design import Cell, Design, Latch
from qmtool.logic.errors import Warn
from qmtool.logic.network import Node

_LINE_WIDTH = 100


def write(design: Design, options: WriteOptions, warn: Warn) -> str:
    network, latches = lowering.as_network(design, "blif", warn)
    lowering.warn_of_lost_phase(design, "blif", warn)
    # The inputs and the outputs keep their places when they are renamed.
    inputs = dict(zip(design.logic.inputs, network.inputs, strict=True))
    outputs = dict(zip(design.logic.outputs, network.outputs, strict=True))
    clocks = zip(
        design.outer_clocks, replace(design, logic=network, latches=latches).outer_clocks, strict=True
    )
    undeclared = any(cell.model is None and not yosys.is_kept(cell.kind) for cell in design.cells)
    parts = [
        f"{OPEN_LIBRARY}\n" * undeclared,
        f".model {names.spelling(options.module or design.name, 'blif')}\n",
        *_ports(network.inputs[: len(design.inputs)], network.outputs[: len(design.outputs)]),
        *(f".clock {name}\n" for old, name in clocks if old in design.declared_clocks),
        *map(_latch, latches),
        *(_cell(cell.renamed(inputs.__getitem__, outputs.__getitem__)) for cell in design.cells),
        *_tables(network.nodes),
    ]
    if free := network.dont_cares:
        parts += [".exdc\n", *_ports(free.inputs, free.outputs), *_tables(free.nodes)]
    parts.append(".end\n")
    for kind, box in {cell.kind: cell.model for cell in design.cells if cell.model}.items():
        parts += [f"\n.model {kind}\n", *_ports(*box), ".blackbox\n.end\n"]
    return "".join(parts)


def _ports(inputs: Sequence[str], outputs: Sequence[str]) -> Iterator[str]:
    for keyword, ports in ((".inputs", inputs), (".outputs", outputs)):
        if ports:
            yield _directive(keyword, ports)


def _latch(latch: Latch) -> str:
    control = f" {latch.kind} {latch.clock or 'NIL'}" if latch.kind else ""
    return f".latch {latch.input} {latch.output}{control} {latch.initial}\n"


def _cell(cell: Cell) -> str:
    lines = [_directive(".subckt", [cell.kind, *(f"{pin.name}={pin.signal}" for pin in cell.pins)])]
    if cell.name:
        lines.append(f".cname {names.spelling(cell.name, 'blif')}\n")
    for keyword, notes in ((".attr", cell.attributes), (".param", cell.parameters)):
        lines += (f"{keyword} {name} {value}\n" for name, value in notes)
    return "".join(lines)


def _tables(nodes: Sequence[Node]) -> Iterator[str]:
    body = cache(_body)  # a netlist has few different tables
    for node in nodes:
        constant, rows = body(node.cover, node.inverted)
        yield _directive(".names", [node.name] if constant else [*node.inputs, node.name]) + rows


def _body(cover: Cover, inverted: bool) -> tuple[bool, str]:
    """Whether a table is plainly constant, in which case ABC wants it without inputs, and its rows."""
    if not cover or "-" * cover.width in cover:
        return True, "1\n" if bool(cover) != inverted else ""
    ending = [symbol * len(cover) for symbol in (" 0\n" if inverted else " 1\n")]
    return False, interleave([*map(cover.column, range(cover.width)), *ending])


def _directive(keyword: str, words: Sequence[str]) -> str:
    """A directive, continued over as many lines as it needs."""
    if len(line := f"{keyword} {' '.join(words)}\n") <= _LINE_WIDTH:
        return line
    lines = [f"{keyword} {words[0]}"]
    for word in words[1:]:
        if len(lines[-1]) + len(word) + len("  \\") > _LINE_WIDTH:
            lines.append(" ")
        lines[-1] += f" {word}"
    return " \\\n".join(lines) + "\n"
