import random

import pytest
from support import bad_orders, kernels
from support.networks import chain, node, random_network
from support.texts import write
from support.truth import implements, truth_tables

import qmtool
from qmtool.equivalence.sampling import sampled_mismatch
from qmtool.logic import derivation, limits
from qmtool.logic.collapse import collapse
from qmtool.logic.design import Design
from qmtool.logic.errors import LimitError
from qmtool.logic.network import Network


def test_a_collapsed_network_has_the_same_values_and_dont_cares():
    rng = random.Random(1)
    for _ in range(500):
        network = random_network(
            rng, rng.randrange(5), rng.randint(1, 3), rng.randrange(8), rng.random() < 0.5
        )
        assert truth_tables(collapse(network)) == truth_tables(network)


def test_a_network_is_minimized_in_two_levels():
    rng = random.Random(2)
    for _ in range(30):
        network = random_network(rng, 4, 3, 6, dont_cares=True)
        assert implements(truth_tables(qmtool.minimize(Design("t", network)).design), truth_tables(network))


def test_sums_of_products_keep_their_cubes_and_share_rows():
    nodes = node("a b p", "11"), node("p a b y", "1--", "-10"), node("b a z", "11", "00")
    function = collapse(Network(("a", "b"), ("y", "z", "a"), nodes))
    assert (list(function.cubes), function.marks) == (["11", "10", "00", "1-"], "11~" + "1~~" + "~1~" + "~~1")


@pytest.mark.parametrize(("cubes", "rows"), [(["11"], 1), (["1-", "-1"], 12), (["10", "01"], 128)])
def test_a_long_chain(cubes, rows):
    assert len(collapse(chain(12, 24 * 100 + 7, *cubes)).cubes) == rows


def test_an_output_with_too_many_on_cubes_is_listed_by_its_off_cubes(monkeypatch):
    monkeypatch.setattr(limits, "MAX_DERIVED_CUBES", 12)
    sums = [node(f"a{k} b{k} s{k}", "1-", "01") for k in range(4)]
    inputs = tuple(name for each in sums for name in each.inputs)
    network = Network(inputs, ("y",), (*sums, node("s0 s1 s2 s3 y", "1111")))
    function = collapse(network)
    assert (function.rest, len(function.cubes)) == ("1", 4)
    assert truth_tables(function) == truth_tables(network)


def test_a_wide_parity_is_refused_with_a_way_out(monkeypatch):
    monkeypatch.setattr(limits, "MAX_DERIVED_CUBES", 1000)
    design = Design("t", chain(64, 63, "10", "01"))
    with pytest.raises(LimitError) as minimizing:
        qmtool.minimize(design)
    with pytest.raises(LimitError) as converting:
        write(design, "pla")
    cause = "output 'n62' is too large to collapse into a sum of products; "
    assert minimizing.value.message == cause + "use --per-node to keep the network's structure"
    assert (
        converting.value.message
        == cause + "a PLA needs two levels, but blif and verilog can hold the network"
    )


@pytest.mark.parametrize(
    ("family", "size"),
    [
        (bad_orders.selector, 40),
        (bad_orders.multiplexer, 6),
        (bad_orders.unequal, 24),
        (bad_orders.carry, 12),
        (bad_orders.crossbar, 20),
        (bad_orders.grid, 30),
        (bad_orders.decision_tree, 8),
    ],
)
def test_the_order_of_the_inputs_does_not_stop_a_collapse(family, size, monkeypatch):
    kernels.use(kernels.compiled(), monkeypatch)
    text, cubes = family(size)
    network = qmtool.parse(text, "eqn").logic
    function = collapse(network)
    assert function.marks.count("1") == cubes
    assert sampled_mismatch(network, function) is None


def test_a_bad_order_is_minimized_by_either_kernel(each_kernel, monkeypatch):
    monkeypatch.setattr(derivation, "_FIRST_STEPS", 1_000_000)
    result = qmtool.minimize(qmtool.parse(bad_orders.selector(20)[0], "eqn"))
    assert (result.products, result.literals) == (20, 40)
