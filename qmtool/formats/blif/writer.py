"""A design as BLIF that ABC and Yosys read."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from qmtool.formats.common import lowering, names
from qmtool.formats.format import WriteOptions
from qmtool.logic.cover import Cover, interleave
from qmtool.logic.design import Design, Latch
from qmtool.logic.errors import Warn
from qmtool.logic.network import Node

_LINE_WIDTH = 100


def write(design: Design, options: WriteOptions, warn: Warn) -> str:
    network, latches = lowering.as_network(design, "blif", warn)
    lowering.warn_of_lost_phase(design, "blif", warn)
    parts = [
        f".model {names.spelling(options.module or design.name, 'blif')}\n",
        *_ports(network.inputs[: len(design.inputs)], network.outputs[: len(design.outputs)]),
        *(f".clock {name}\n" for name in replace(design, logic=network, latches=latches).outer_clocks),
        *map(_latch, latches),
        *_tables(network.nodes),
    ]
    if free := network.dont_cares:
        parts += [".exdc\n", *_ports(free.inputs, free.outputs), *_tables(free.nodes)]
    return "".join([*parts, ".end\n"])


def _ports(inputs: Sequence[str], outputs: Sequence[str]) -> Iterator[str]:
    for keyword, ports in ((".inputs", inputs), (".outputs", outputs)):
        if ports:
            yield _directive(keyword, ports)


def _latch(latch: Latch) -> str:
    control = f" {latch.kind} {latch.clock or 'NIL'}" if latch.kind else ""
    return f".latch {latch.input} {latch.output}{control} {latch.initial}\n"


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
