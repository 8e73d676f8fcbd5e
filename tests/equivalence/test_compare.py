from dataclasses import replace
from random import Random

import pytest
from support.functions import function_of, random_function
from support.networks import multiplier, mutated, node, rewritten
from support.truth import implements, truth_tables

import qmtool
from qmtool.equivalence import compare, simulation, solver, verification
from qmtool.formats.common.lowering import lower
from qmtool.logic.design import Design
from qmtool.logic.network import Network


def verify(spec, impl):
    return qmtool.verify(Design("spec", spec), Design("impl", impl))


def lively_network(random, inputs, outputs, nodes, dont_cares=False):
    """Few of its nodes are constant, unlike those of `random_network`, so a mutation mostly shows."""
    names = [f"x{k}" for k in range(inputs)]
    made = []
    for name in [f"n{k}" for k in range(nodes)] + [f"y{k}" for k in range(outputs)]:
        reads = random.sample(names, min(len(names), random.randint(1, 3)))
        cubes = ["".join(random.choices("01-", (3, 3, 1), k=len(reads))) for _ in range(random.randint(1, 3))]
        made.append(node(" ".join([*reads, name]), *cubes, inverted=random.random() < 0.3))
        names.append(name)
    free = lively_network(random, inputs, outputs, 1) if dont_cares else None
    return Network(tuple(names[:inputs]), tuple(names[-outputs:]), tuple(made), free)


def check_against_brute_force(spec, impl):
    verdict, wanted, given = verify(spec, impl), truth_tables(spec), truth_tables(impl)
    assert verdict.status == ("equal" if implements(given, wanted) else "different")
    if not verdict:
        output, point = spec.outputs.index(verdict.output), int("".join(map(str, verdict.inputs.values())), 2)
        found = "-" if verdict.found is None else str(verdict.found)
        assert (wanted[output][point], given[output][point]) == (str(verdict.expected), found)
        assert found != str(verdict.expected)
    return bool(verdict)


def test_tables_with_dont_cares_on_both_sides():
    equal = 0
    for seed in range(400):
        random = Random(seed)
        spec, impl = (random_function(random, 3, 1, random.randint(0, 4)) for _ in range(2))
        equal += check_against_brute_force(spec, impl)
        assert check_against_brute_force(spec, lower(impl)) == check_against_brute_force(lower(spec), impl)
        assert verify(spec, spec)
    assert 40 < equal < 360


MEANS = ("by_containment", "by_trying_every_input", "by_sat", "by_diagrams")


def keep_only(monkeypatch, *kept):
    for means in set(MEANS) - set(kept):
        monkeypatch.setattr(compare._Proof, means, lambda *_: None)


@pytest.mark.parametrize("kept", [MEANS, *([means] for means in MEANS[1:])])
def test_networks_by_each_means(kept, monkeypatch):
    keep_only(monkeypatch, *kept)
    monkeypatch.setattr(simulation, "_INPUTS_AT_ONCE", 2)
    equal = 0
    for seed in range(120):
        random = Random(seed)
        spec = lively_network(random, 4, 2, 8, dont_cares=seed % 2)
        assert check_against_brute_force(spec, rewritten(spec, "new_"))
        equal += check_against_brute_force(spec, mutated(random, rewritten(spec)))
    assert 10 < equal < 110


def test_a_simulation_that_sees_nothing_merges_no_unequal_gates(monkeypatch):
    keep_only(monkeypatch, "by_sat")
    monkeypatch.setattr(simulation, "_samples", lambda random: 0)
    for seed in range(150):
        random = Random(seed)
        spec = lively_network(random, 4, 2, 8)
        check_against_brute_force(spec, mutated(random, rewritten(spec)))


@pytest.mark.parametrize("prefix", ["", "new_"])
def test_a_multiplier_equals_its_rewritten_self(prefix):
    assert verify(multiplier(16), rewritten(multiplier(16), prefix)).status == "equal"


def test_a_fault_in_a_multiplier_is_found():
    good = multiplier(16)
    nodes = tuple(
        node(" ".join([*each.inputs, each.name]), "11-", "1-1") if each.name == "c9_9" else each
        for each in good.nodes
    )
    verdict = verify(good, replace(good, nodes=nodes))
    a, b = (sum(verdict.inputs[f"{letter}{k}"] << k for k in range(16)) for letter in "ab")
    assert verdict.expected == (a * b >> int(verdict.output[1:])) & 1 != verdict.found


def test_narrow_logic_is_proven_however_it_is_built():
    assert verify(multiplier(9), multiplier(9, swapped=True)).status == "equal"


def test_what_cannot_be_proven_is_undecided_and_false(monkeypatch):
    monkeypatch.setattr(verification, "STEPS", 200_000_000)
    verdict = verify(multiplier(16), multiplier(16, swapped=True))
    assert (verdict.status, bool(verdict)) == ("undecided", False)
    assert str(verdict).startswith("undecided: no difference was found, but a proof for 'p")
    assert verdict == verify(multiplier(16), multiplier(16, swapped=True))


def test_a_time_limit_takes_the_place_of_the_limit_on_work(monkeypatch):
    monkeypatch.setattr(verification, "STEPS", 0)
    spec, impl = Design("spec", multiplier(4)), Design("impl", multiplier(4, swapped=True))
    assert qmtool.verify(spec, impl).reason.endswith("--time-limit lifts that")
    assert qmtool.verify(spec, impl, time_limit=float("inf"))
    assert qmtool.verify(spec, impl, time_limit=0).reason.endswith("past the time limit")
    with pytest.raises(qmtool.InputError, match="0 or more"):
        qmtool.verify(spec, impl, time_limit=float("nan"))


def test_sat_answers_across_slices_and_fresh_solvers(monkeypatch):
    keep_only(monkeypatch, "by_sat")
    for name, value in (("_SLICE", 3), ("_RESTART_CALLS", 2), ("_RESTART_VARIABLES", 0)):
        monkeypatch.setattr(solver, name, value)
    assert check_against_brute_force(multiplier(4), multiplier(4, swapped=True))


def test_sat_on_tables_with_wide_gates(monkeypatch):
    keep_only(monkeypatch, "by_sat")
    monkeypatch.setattr(simulation, "_samples", lambda random: 0)
    for seed in range(12):
        spec, other = (random_function(Random(seed + k), 7, 1, 6) for k in range(2))
        assert check_against_brute_force(spec, rewritten(lower(spec)))
        check_against_brute_force(spec, lower(other))


def test_outputs_that_are_too_hard_do_not_hide_an_easy_difference():
    names = [f"x{k}" for k in range(40)]

    def with_needle(network, last):
        nodes = node("x0 x1 half", "11", "00"), node(f"half {' '.join(names[2:])} y", "1" + "10" * 19, *last)
        hard = network.outputs[6:]
        return Network((*network.inputs, *names), (*hard, "y"), network.nodes + nodes)

    verdict = verify(with_needle(multiplier(8), []), with_needle(multiplier(8, True), ["1" + "01" * 19]))
    assert (verdict.status, verdict.output) == ("different", "y")


def test_a_difference_at_one_point_of_many_is_found():
    names = [f"x{k}" for k in range(100)]
    parity = [node("x0 s0", "1")]
    parity += [node(f"s{k - 1} x{k} s{k}", "01", "10") for k in range(1, 100)]
    needle = node(" ".join([*names, "needle"]), "10" * 50)
    spec = Network(tuple(names), ("y",), (*parity, node("s99 y", "1")))
    impl = replace(spec, nodes=(*parity, needle, node("s99 needle y", "01", "10")))
    assert list(verify(spec, impl).inputs.values()) == [1, 0] * 50


@pytest.mark.parametrize("form", [lambda function: function, lower])
def test_wide_tables_need_no_diagram(form):
    random = Random(0)
    cubes = ["".join(random.choices("01-", (2, 2, 1), k=300)) for _ in range(80)]
    spec = function_of([f"{cube} {k % 2}" for k, cube in enumerate(cubes)], "-")
    products = [f"{cube[:150]}{'-' * 150} 1" for cube in cubes[1::2]]
    assert verify(form(spec), form(function_of(products, "0")))
    verdict = verify(form(spec), form(function_of(products[1:], "0")))
    assert (verdict.status, verdict.expected, verdict.found) == ("different", 1, 0)
