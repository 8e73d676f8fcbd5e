import random

import pytest
from support.networks import chain, node, random_network

from qmtool.logic.errors import InputError, Location
from qmtool.logic.network import in_dependency_order, trimmed


def ordered(*nodes):
    return in_dependency_order(["a"], nodes, lambda index: Location("f", index + 1))


def test_each_node_comes_after_those_that_it_reads():
    rng = random.Random(1)
    for _ in range(100):
        network = random_network(rng, 3, 2, 12)
        assert ordered(*network.nodes) == network.nodes
        known = set(network.inputs)
        result = ordered(*rng.sample(network.nodes, k=14))
        for each in result:
            assert known.issuperset(each.inputs)
            known.add(each.name)
        assert len(result) == len(known) - 3 == 14


def test_a_long_chain_backwards():
    nodes = chain(2, 50_000, "11").nodes
    assert ordered(*reversed(nodes)) == nodes


@pytest.mark.parametrize(
    ("signals", "message"),
    [
        (["p y", "a q p", "p q"], "f:2:1: error: 'p' depends on itself, in the cycle p <- q <- p"),
        (["y y"], "f:1:1: error: 'y' depends on itself, in the cycle y <- y"),
        (
            [f"{(k + 1) % 99} {k}" for k in range(99)],
            "f:1:1: error: '0' depends on itself, in the cycle "
            "0 <- 1 <- 2 <- 3 <- 4 <- 5 <- 6 <- 7 <- 8 <- 9 <- (88 more) <- 98 <- 0",
        ),
        (["a y", "a z", "z y"], "f:3:1: error: 'y' has two drivers: here and on line 1"),
        (["a"], "f:1:1: error: 'a' has two drivers: it is an input, and is defined here"),
    ],
)
def test_cycles_and_two_drivers(signals, message):
    with pytest.raises(InputError) as raised:
        ordered(*map(node, signals))
    assert str(raised.value) == message


def test_trimming_merges_repeated_inputs_and_drops_unused_ones():
    assert trimmed(node("a b a c y", "1--0", "110-", "--01")) == node("a c y", "10", "01")
