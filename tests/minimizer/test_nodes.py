"""`--per-node`: each node is a least cover of its own function, and the structure stays."""

from random import Random

import pytest
from support import texts
from support.networks import node, random_network
from support.truth import truth_tables

import qmtool
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError
from qmtool.logic.network import Network

MAJORITY = node("a b c t", "110", "101", "011", "111")
OR = node("t a b y", "10-", "01-", "11-")
WORKED = Network(("a", "b", "c"), ("y",), (MAJORITY, OR))


def per_node(network, **options):
    return qmtool.minimize(Design("t", network), per_node=True, **options)


def shapes(result):
    return [(each.name, each.inputs, sorted(each.cover), each.inverted) for each in result.design.logic.nodes]


def test_nodes_are_minimized_and_lose_idle_inputs():
    result = per_node(WORKED)
    assert shapes(result) == [
        ("t", ("a", "b", "c"), ["-11", "1-1", "11-"], False),
        ("y", ("t", "a"), ["-1", "1-"], False),
    ]
    assert [(each.name, each.products, each.literals) for each in result.outputs] == [
        ("t", 3, 6),
        ("y", 2, 2),
    ]
    assert (result.products, result.literals, result.lower_bound) == (5, 8, 5)
    assert result.products_proven and result.literals_proven


def test_the_best_phase_is_chosen_for_each_node():
    first, second = shapes(per_node(WORKED, phase="best"))
    assert (first[3], second) == (False, ("y", ("t", "a"), ["00"], True))


@pytest.mark.parametrize("options", [{}, {"phase": "invert"}, {"phase": "best"}, {"pos": True}])
def test_every_node_keeps_its_function(options):
    random = Random(1)
    for _ in range(25):
        network = random_network(random, 4, 2, 6)
        names = tuple(each.name for each in network.nodes)
        nodes = per_node(network, **options).design.logic.nodes
        assert tuple(each.name for each in nodes) == names
        before, after = (Network(network.inputs, names, each) for each in (network.nodes, nodes))
        assert truth_tables(after) == truth_tables(before)
        if not options:
            assert [each.inverted for each in nodes] == [each.inverted for each in network.nodes]


def test_the_result_has_no_dont_cares():
    free = Network(WORKED.inputs, ("y",), (node("a y", "1"),))
    result = per_node(Network(WORKED.inputs, WORKED.outputs, WORKED.nodes, free))
    assert truth_tables(result.design) == truth_tables(WORKED)


def test_a_table_is_one_node_an_output():
    table = texts.read(".i 2\n.o 1\n10 1\n11 1\n")[0]
    assert qmtool.minimize(table, per_node=True).design == qmtool.minimize(table).design


def test_nodes_share_no_products():
    with pytest.raises(InputError, match="nodes that are minimized one by one cannot share products"):
        per_node(WORKED, shared=True)
