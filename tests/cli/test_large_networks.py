"""Networks that are deep, wide or past collapsing, through the commands."""

from dataclasses import replace

import pytest
from support import texts
from support.networks import chain, multiplier, node, rewritten
from support.truth import truth_tables

import qmtool
from qmtool.logic import limits
from qmtool.logic.design import Design
from qmtool.logic.network import Network

PARITY = "10", "01"


def put(folder, **networks):
    folder.put(**{f"{name}.blif": texts.write(network, "blif")[0] for name, network in networks.items()})


def test_a_chain_of_fifty_thousand_nodes_given_last_first():
    network = chain(7, 50_000, *PARITY)
    design = qmtool.parse(texts.write(replace(network, nodes=network.nodes[::-1]), "blif")[0], "blif")
    assert design.logic == network
    # Each input is added 7,143 times.
    assert truth_tables(qmtool.minimize(design).design) == truth_tables(chain(7, 6, *PARITY))


@pytest.mark.parametrize("extension", ["blif", "v", "eqn", "pla", "csv", "txt"])
def test_a_chain_deeper_than_the_stack_goes_into_each_format(cli, folder, extension):
    put(folder, deep=chain(5, 1104, *PARITY))
    assert (
        cli("minimize", "deep.blif", "--per-node", "--phase", "invert", "-o", f"out.{extension}").status == 0
    )
    assert cli("verify", "deep.blif", f"out.{extension}").out == "equal\n"


@pytest.mark.parametrize("network", [multiplier(16), chain(64, 63, *PARITY)], ids=["multiplier", "parity"])
def test_what_cannot_be_collapsed_is_refused_and_goes_node_by_node(cli, folder, monkeypatch, network):
    monkeypatch.setattr(limits, "MAX_COLLAPSE_STEPS", 1_000_000)
    put(folder, spec=rewritten(network))
    ran = cli("minimize", "spec.blif", "-o", "out.blif")
    assert (ran.status, list(folder.files())) == (3, ["spec.blif"])
    assert ran.err.endswith("into a sum of products; use --per-node to keep the network's structure\n")
    assert cli("minimize", "spec.blif", "--per-node", "-o", "out.blif").status == 0
    assert cli("verify", "spec.blif", "out.blif").out == "equal\n"


def test_verify_finds_the_one_point_of_130_inputs():
    inputs = [f"x{index}" for index in range(130)]
    links = chain(130, 129, "11")
    flat = Network(links.inputs, links.outputs, (node(" ".join([*inputs, "n128"]), "1" * 130),))
    freed = replace(flat, nodes=(node(" ".join([*inputs, "n128"]), "1" * 129 + "-"),))
    assert qmtool.verify(Design("t", links), Design("t", flat))
    verdict = qmtool.verify(Design("t", links), Design("t", freed))
    assert (verdict.status, verdict.inputs) == ("different", dict.fromkeys(inputs, 1) | {"x129": 0})


@pytest.mark.parametrize("limit", ["MAX_INPUTS", "MAX_CELLS"])
def test_verify_takes_networks_that_no_table_could_hold(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 20)
    links = chain(30, 29, "1-", "-1")
    assert qmtool.verify(Design("t", links), Design("t", rewritten(links)))
