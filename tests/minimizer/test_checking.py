"""Faults are put into the steps between reading and writing, and the checks must stop each."""

import json
from dataclasses import replace

import pytest

import qmtool
from qmtool.logic import collapse
from qmtool.logic.cover import Cover
from qmtool.logic.errors import InternalError
from qmtool.logic.sums import Sums
from qmtool.minimizer import checking, driver

LOGIC = (
    ".inputs a b c\n.outputs y z\n.names a b t\n10 1\n01 1\n.names t c y\n10 1\n01 1\n.names t c z\n11 0\n"
)
FREE = LOGIC + ".exdc\n.names a b c y\n000 1\n"


def blif(text):
    return qmtool.parse(f".model m\n{text}.end\n", "blif")


def spoil(monkeypatch, old, new):
    """Make the collapse change the first of its marks that is `old`."""
    real = collapse.collapse

    def spoiled(network):
        function = real(network)
        assert old in function.marks
        return replace(function, marks=function.marks.replace(old, new, 1))

    monkeypatch.setattr(collapse, "collapse", spoiled)


@pytest.fixture(params=["proof", "simulation"])
def means(request, monkeypatch):
    if request.param == "simulation":
        monkeypatch.setattr(checking, "_PROOF_STEPS", 0)
    return request.param


@pytest.mark.parametrize("text", [LOGIC, FREE])
def test_a_right_collapse_passes_and_the_result_says_how(means, text):
    assert qmtool.minimize(blif(text)).checked_by == means


@pytest.mark.parametrize(("old", "new"), [("1", "~"), ("1", "-"), ("-", "~"), ("-", "1")])
def test_a_wrong_value_or_dont_care_in_the_collapse_is_caught(monkeypatch, means, old, new):
    spoil(monkeypatch, old, new)
    with pytest.raises(InternalError, match="the result is wrong for y at"):
        qmtool.minimize(blif(FREE))


@pytest.mark.parametrize(
    "command",
    ["minimize --output y", "minimize --complement", "minimize --shared", "explain --output y", "primes"],
)
def test_each_command_catches_a_wrong_collapse(monkeypatch, tmp_path, cli, command):
    (tmp_path / "m.blif").write_text(f".model m\n{LOGIC}.end\n")
    spoil(monkeypatch, "1", "~")
    ran = cli(*command.split(), str(tmp_path / "m.blif"))
    assert (ran.status, ran.out) == (3, "")
    assert "the result is wrong" in ran.err


def test_simulation_finds_a_wrong_row_that_random_inputs_would_miss(monkeypatch):
    names = " ".join(f"x{index}" for index in range(60))
    monkeypatch.setattr(checking, "_PROOF_STEPS", 0)
    real = collapse.collapse
    monkeypatch.setattr(collapse, "collapse", lambda n: replace(real(n), cubes=Cover(60, 1, "1" * 59 + "-")))
    with pytest.raises(InternalError):
        qmtool.minimize(blif(f".inputs {names}\n.outputs y\n.names {names} y\n{'1' * 60} 1\n"))


def test_with_no_time_left_it_simulates_and_says_so(tmp_path, cli):
    (tmp_path / "m.blif").write_text(f".model m\n{LOGIC}.end\n")
    report = tmp_path / "report.json"
    ran = cli("minimize", str(tmp_path / "m.blif"), "--time-limit", "0", "--report", str(report))
    assert ran.status == 0
    assert ran.err.endswith("; checked against the network by simulation only\n")
    assert json.loads(report.read_text())["files"][0]["checked_by"] == "simulation"


@pytest.mark.parametrize(
    ("format", "text"), [("eqn", "y = a b + a' c"), ("verilog", "assign y = a & b | c;")]
)
def test_a_reader_makes_its_table_without_the_collapse(monkeypatch, format, text):
    monkeypatch.setattr(collapse, "Sums", None)
    assert qmtool.minimize(qmtool.parse(text, format)).products == 2


@pytest.mark.parametrize(
    "fault",
    [
        lambda node: replace(node, inverted=not node.inverted),
        lambda node: replace(node, inputs=("a", "c")),
        lambda node: replace(node, name="other"),
        lambda node: replace(node, cover=node.cover.select([0])),
    ],
)
def test_a_wrongly_assembled_network_is_caught(monkeypatch, fault):
    real = driver.minimize_nodes

    def spoiled(*given):
        network, *figures = real(*given)
        return replace(network, nodes=(fault(network.nodes[0]), *network.nodes[1:])), *figures

    monkeypatch.setattr(driver, "minimize_nodes", spoiled)
    with pytest.raises(InternalError, match="the result is wrong"):
        qmtool.minimize(blif(LOGIC), per_node=True)


def test_a_node_may_read_a_signal_twice():
    design = blif(".inputs a b\n.outputs y\n.names a a b y\n10- 1\n1-1 1\n")
    assert qmtool.minimize(design, per_node=True).literals == 2


def test_a_fault_in_reading_sums_off_a_network_is_caught(monkeypatch):
    real = Sums.cover

    def spoiled(*given):
        cover = real(*given)
        return cover and cover.select([0])

    monkeypatch.setattr(Sums, "cover", spoiled)
    with pytest.raises(InternalError):
        qmtool.minimize(blif(".inputs a b c\n.outputs y\n.names a b t\n11 1\n.names t c y\n1- 1\n-1 1\n"))
