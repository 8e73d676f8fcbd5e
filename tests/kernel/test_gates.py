"""Each way to collapse gates, on its own."""

import random

import pytest
from support import bad_orders, kernels
from support.brute import points_of, wider
from support.kernels import PLENTY, meter
from support.networks import random_network
from support.truth import truth_tables

import qmtool
from qmtool import kernel


def gates_of(module, network):
    gates = module.Gates(len(network.inputs))
    signals = {name: index for index, name in enumerate(network.inputs)}
    for node in network.nodes:
        operands = [signals[name] for name in node.inputs]
        signals[node.name] = gates.add(node.cover.cells, len(node.cover), operands, node.inverted)
    return gates, [signals[name] for name in network.outputs]


def cubes_of(listed, width):
    count, cells = listed
    return [cells[k * width : (k + 1) * width] for k in range(count)]


def union(cubes):
    return frozenset().union(*map(points_of, cubes))


def test_every_method_against_brute_force(each_kernel):
    rng = random.Random(1)
    for _ in range(150):
        width = rng.randrange(7)
        network = random_network(rng, width, 2, rng.randrange(14))
        gates, outputs = gates_of(kernel, network)
        shared = kernel.GateDiagram(gates, 0)
        for signal, table in zip(outputs, truth_tables(network), strict=True):
            value = rng.random() < 0.5
            expected = {point for point, mark in enumerate(table) if mark == "01"[value]}
            multiplied = cubes_of(kernel.multiply_out(gates, signal, value, PLENTY, meter()), width)
            assert union(multiplied) == expected
            sifted = kernel.GateDiagram(gates, rng.randrange(3))
            sifted.build_sifted(signal, PLENTY, meter())
            shared.build(signal, meter())
            for diagram in shared, sifted:
                cubes = cubes_of(diagram.cover(signal, value, PLENTY, meter()), width)
                assert union(cubes) == expected
                for k, cube in enumerate(cubes):
                    assert union(cubes[:k] + cubes[k + 1 :]) != expected
                    assert not any(points_of(other) <= expected for other in wider(cube))
                assert not cubes or diagram.cover(signal, value, len(cubes) - 1, meter()) is None


def test_long_gates_in_either_phase(each_kernel):
    rng = random.Random(2)
    for _ in range(30):
        gates = kernel.Gates(7)
        covers = [["".join(rng.choices("01-", k=7)) for _ in range(rng.randint(9, 25))] for _ in range(2)]
        kept, gone = (gates.add("".join(cubes), len(cubes), range(7), False) for cubes in covers)
        left, value = gates.add("10", 1, [kept, gone], False), rng.random() < 0.5
        expected = union(covers[0]) - union(covers[1])
        expected = expected if value else points_of("-" * 7) - expected
        diagram = kernel.GateDiagram(gates, 2)
        diagram.build_sifted(left, PLENTY, meter())
        assert union(cubes_of(diagram.cover(left, value, PLENTY, meter()), 7)) == expected
        assert union(cubes_of(kernel.multiply_out(gates, left, value, PLENTY, meter()), 7)) == expected


@pytest.mark.parametrize("family", [bad_orders.selector, bad_orders.unequal])
def test_sifting_mends_an_order_that_would_take_billions_of_nodes(family):
    native = kernels.compiled()
    text, count = family(32)
    gates, [output] = gates_of(native, qmtool.parse(text, "eqn").logic)
    diagram, allowance = native.GateDiagram(gates, 2), native.Meter(1 << 30, 1 << 24)
    diagram.build_sifted(output, PLENTY, allowance)
    cubes = cubes_of(diagram.cover(output, True, PLENTY, allowance), 64)
    assert len(set(cubes)) == count
    assert all(
        cube.count("-") == 62 and cube[:32].replace("0", "1") == cube[32:].replace("0", "1") for cube in cubes
    )


@pytest.mark.parametrize(
    ("call", "text"),
    [
        (lambda gates: gates.add("1", 1, [2], False), "no such signal"),
        (lambda gates: gates.add("1", 1, [0, 1], False), "the cubes do not fit"),
        (lambda gates: kernel.GateDiagram(gates, 3), "no such ordering"),
        (lambda gates: kernel.GateDiagram(gates, 0).build(2, meter()), "no such signal"),
        (lambda gates: kernel.GateDiagram(gates, 0).cover(1, True, 1, meter()), "the signal is not built"),
        (lambda gates: kernel.multiply_out(gates, 2, True, 1, meter()), "no such signal"),
    ],
)
def test_misuse_is_refused(each_kernel, call, text):
    with pytest.raises(ValueError, match=f"^{text}$"):
        call(kernel.Gates(2))
