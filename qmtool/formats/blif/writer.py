"""A design as BLIF that ABC and Yosys read."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from qmtool.formats import lowering, names
from qmtool.formats.format import WriteOptions
from qmtool.logic.cover import interleave
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, Warn
from qmtool.logic.function import Function
from qmtool.logic.network import Network, Node

_LINE_WIDTH = 100


def write(design: Design, options: WriteOptions, warn: Warn) -> str:
    network = _network(design, warn)
    lowering.warn_of_lost_phase(design, "blif", warn)
    parts = [f".model {names.spelling(options.module or design.name, 'blif')}\n", *_body(network)]
    if network.dont_cares:
        parts += [".exdc\n", *_body(network.dont_cares)]
    return "".join([*parts, ".end\n"])


def _network(design: Design, warn: Warn) -> Network:
    """The design's logic as nodes, under names that BLIF can hold."""
    function = design.logic
    if not isinstance(function, Function):
        raise InputError("only two-level logic can be written as BLIF, and this design is a network")
    given = names.Ports(function.inputs, function.outputs)
    ports = names.written_ports(given, "blif", warn, lowering.passed_through(function))
    return lowering.lower(replace(function, inputs=ports.inputs, outputs=ports.outputs))


def _body(network: Network) -> Iterator[str]:
    for keyword, ports in ((".inputs", network.inputs), (".outputs", network.outputs)):
        if ports:
            yield _directive(keyword, ports)
    yield from map(_table, network.nodes)


def _table(node: Node) -> str:
    cover = node.cover
    if not cover or not node.inputs or "-" * cover.width in cover:
        # ABC refuses a table that has inputs and is plainly constant.
        return _directive(".names", [node.name]) + ("1\n" if bool(cover) != node.inverted else "")
    ending = [symbol * len(cover) for symbol in (" 0\n" if node.inverted else " 1\n")]
    rows = interleave([*map(cover.column, range(cover.width)), *ending])
    return _directive(".names", [*node.inputs, node.name]) + rows


def _directive(keyword: str, words: Sequence[str]) -> str:
    """A directive, continued over as many lines as it needs."""
    lines = [f"{keyword} {words[0]}"]
    for word in words[1:]:
        if len(lines[-1]) + len(word) + len("  \\") > _LINE_WIDTH:
            lines.append(" ")
        lines[-1] += f" {word}"
    return " \\\n".join(lines) + "\n"
