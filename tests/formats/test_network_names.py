"""Whatever a network's signals are called, they stay text and stay apart in BLIF and Verilog."""

from dataclasses import replace
from random import Random

import pytest
from support import texts, tools
from support.networks import random_network
from support.truth import truth_tables

import qmtool
from qmtool.logic.design import Design
from qmtool.logic.network import Network, Node

NAMES = [
    *("a b", "a_b", "a#b", "a\nb", "a\\", "a_", ".end", "_end", "\\a", "a", "\n.names y\n1", "é", "u00e9"),
    *("*/", "/*", "//", "(*", "*)", "`define", '"', "; endmodule", "wire", "$finish", "1'b1", "0", "1", "-"),
    *("d", "d[0]", "d[1]", "e[0]", "e[1]", "e", "e[01]", "p0", "clk", "a_reg", "NIL", "x=y", "\x1b[2J"),
]


def oddly_named(seed):
    random = Random(seed)
    network = random_network(random, 4, 6, len(NAMES) - 10)
    old = [*network.inputs, *(node.name for node in network.nodes)]
    new = dict(zip(old, random.sample(NAMES, len(NAMES)), strict=True))
    nodes = (Node(new[n.name], tuple(map(new.get, n.inputs)), n.cover, n.inverted) for n in network.nodes)
    ports = (tuple(map(new.get, side)) for side in (network.inputs, network.outputs))
    return Design(random.choice(NAMES), Network(*ports, tuple(nodes)))


@pytest.mark.parametrize(("target", "path"), [("blif", "t.blif"), ("verilog", "t.v")])
def test_the_function_is_read_back(target, path):
    for seed in range(12):
        design = oddly_named(seed)
        # A reader may drop dead wires, so every node is also tried as an output.
        exposed = replace(design.logic, outputs=tuple(node.name for node in design.logic.nodes))
        for each in (design, replace(design, logic=exposed)):
            again = texts.read(texts.write(each, target)[0], path)[0]
            assert len({*again.inputs, *again.outputs}) == len(each.inputs) + len(each.outputs)
            assert qmtool.verify(each, again)


@pytest.mark.parametrize("seed", range(3))
def test_icarus_sees_the_same_function(tmp_path, seed):
    design = oddly_named(seed)
    (tmp_path / "t.v").write_text(texts.write(design, "verilog", module="m")[0])
    assert tools.icarus_tables(tmp_path / "t.v", "m", 4, 6) == truth_tables(design)
