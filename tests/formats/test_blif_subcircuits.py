"""Flattening `.subckt`, and finding models through `.search`."""

import pytest
from support import texts, tools
from support.command import ROOT
from support.truth import truth_tables

from qmtool.logic import limits
from qmtool.logic.design import Latch
from qmtool.logic.errors import LimitError

INVERTER = ".model not\n.inputs i\n.outputs o\n.names i t\n0 1\n.conn t o\n.end\n"


def top(body):
    """A model whose body starts on line 4."""
    return f".model top\n.inputs a b\n.outputs y\n{body}.end\n"


def nested(depth, body):
    """Each model has this body, with the next model for `{0}`. The last is the inverter."""
    names = [*(f"m{level}" for level in range(depth)), "not"]
    models = (
        f".model {names[k]}\n.inputs i\n.outputs o\n{body.format(names[k + 1])}.end\n" for k in range(depth)
    )
    return "".join(models) + INVERTER


def test_the_counter_is_flattened_as_abc_does_it(cli, folder):
    folder.put(**{"counter.blif": (ROOT / "fixtures" / "counter.blif").read_text()})
    assert cli("convert", "counter.blif", "-o", "flat.blif").err == ""
    assert ".subckt" not in folder.files()["flat.blif"]
    assert tools.abc_finds_equal(folder.path / "counter.blif", folder.path / "flat.blif")


def test_inner_signals_never_take_an_outer_name():
    body = ".subckt not i=a o=not_1.t\n.subckt not i=b o=t\n.names not_1.t t y\n10 1\n"
    design, warnings = texts.read(top(body) + INVERTER, "t.blif")
    assert {node.name for node in design.logic.nodes} == {"not_1.t", "t", "y", "not_1.t_1", "not_2.t"}
    assert (truth_tables(design), warnings) == (["0100"], [])


@pytest.mark.parametrize(
    ("body", "table", "warning"),
    [
        (".subckt not o=y i=b\n", "1010", None),
        (".subckt not i=a o=t o=y\n", "1100", None),
        (".subckt not i=a\n.conn a y\n", "0011", None),
        (
            ".subckt not o=y\n",
            "1111",
            "4:9: warning: the input 'i' of 'not' is not joined, and is taken to be 0",
        ),
    ],
)
def test_connections(body, table, warning):
    design, warnings = texts.read(top(body) + INVERTER, "t.blif")
    assert (truth_tables(design), warnings) == ([table], [f"t.blif:{warning}"] if warning else [])


def test_a_subcircuit_may_pass_a_port_through():
    wire = ".model wire\n.inputs p\n.outputs p\n.end\n"
    assert truth_tables(texts.read(top(".subckt wire p=b p=y\n") + wire, "t.blif")[0]) == ["0101"]


def test_latches_of_subcircuits_keep_their_clocks():
    register = ".model reg\n.inputs d c\n.outputs q\n.latch d s fe c 1\n.latch s q ah c 0\n.end\n"
    design, _ = texts.read(top(".subckt reg d=a c=b q=y\n") + register, "t.blif")
    assert design.latches == (Latch("a", "reg_1.s", "fe", "b", "1"), Latch("reg_1.s", "y", "ah", "b", "0"))
    assert texts.refusal(top(".inputs NIL\n.subckt reg d=a c=NIL q=y\n") + register, "t.blif") == (
        "t.blif:10:1: error: this latch's clock is joined to a signal called NIL, "
        "which means no clock; rename it"
    )


def test_the_design_is_the_first_model_that_no_other_uses():
    spare = ".model spare\n.outputs one\n.names one\n1\n.end\n"
    design, warnings = texts.read(INVERTER + top(".subckt not i=a o=y\n") + spare, "t.blif")
    assert design.name == "top"
    assert warnings == [
        "t.blif:8:1: warning: the design is 'top', the first model with logic that no other uses",
        "t.blif:13:1: warning: model 'spare' is dropped: 'top' is the design",
    ]


def test_the_dont_cares_of_a_subcircuit_are_dropped():
    free = INVERTER.replace(".end", ".exdc\n.names o\n1\n.end")
    design, warnings = texts.read(top(".subckt not i=a o=y\n") + free, "t.blif")
    assert truth_tables(design) == ["1100"]
    assert warnings == ["t.blif:12:1: warning: the don't-cares of the subcircuit 'not' are dropped"]


@pytest.mark.parametrize("flaw", [".exdc\n.names o\n1\n", ".names loose spare\n1 1\n"])
def test_a_warning_for_each_of_many_models_is_not_given_without_end(flaw):
    parts = [INVERTER.replace("not", f"not{k}").replace(".end", f"{flaw}.end") for k in range(30)]
    body = ".conn t29 y\n" + "".join(f".subckt not{k} i=a o=t{k}\n" for k in range(30))
    design, warnings = texts.read(top(body) + "".join(parts), "t.blif")
    assert (truth_tables(design), len(warnings)) == (["1100"], 10)
    assert warnings[-1].endswith("; any more of the kind go unmentioned")


@pytest.mark.parametrize(
    ("body", "place", "message"),
    [
        (
            ".subckt nor i=a o=y\n",
            "4:9",
            "model 'nor' is missing; define it in this file, or name its file in .search",
        ),
        (
            ".subckt box d=a q=y\n",
            "4:9",
            "model 'box' has no logic to flatten; if it is a black box, add .blackbox to it",
        ),
        (".subckt not in=a o=y\n", "4:13", "model 'not' has no port 'in'"),
        (".subckt not a y\n", "4:13", "'a' is not a connection; write formal=actual"),
        (".subckt not i=a i=b o=y\n", "4:17", "the input 'i' is joined twice"),
        (".subckt not i=a o=y\n.subckt not i=b o=y\n", "5:17", "'y' has two drivers: here and on line 4"),
        (".subckt not i=y o=y\n", "9:1", "'not_1.t' depends on itself, in the cycle not_1.t <- y <- not_1.t"),
        (".subckt top a=a b=b y=y\n", "4:9", "model 'top' contains itself, in the cycle top -> top"),
        (".end\n.model not\n", "7:1", "model 'not' is already defined, on line 5 of t.blif"),
        (".search nowhere.blif\n", "4:9", "cannot read 'nowhere.blif': there is no such plain file"),
    ],
)
def test_faults_are_located(body, place, message):
    box = ".model box\n.inputs d\n.outputs q\n.end\n"
    assert texts.refusal(top(body) + INVERTER + box, "t.blif") == f"t.blif:{place}: error: {message}"


def test_files_are_searched_beside_the_one_that_names_them_and_once(cli, folder):
    folder.put(
        **{
            "design/top.blif": ".search cells/all.blif\n.search cells/not.blif\n"
            + top(".subckt not i=b o=y\n"),
            "design/cells/all.blif": ".search not.blif\n",
            "design/cells/not.blif": INVERTER,
        }
    )
    ran = cli("convert", "design/top.blif", "--to", "pla")
    assert (truth_tables(texts.read(ran.out)[0]), ran.err) == (["1010"], "")


@pytest.mark.parametrize(
    ("searched", "message"),
    [
        ("./a.blif", "a.blif:1:9: error: './a.blif' searches itself, in the cycle a.blif -> a.blif"),
        ("b.blif", "b.blif:1:9: error: 'a.blif' searches itself, in the cycle a.blif -> b.blif -> a.blif"),
        ("c.blif", "c.blif:2:1: error: '.oops' is not a BLIF directive"),
        (".", "a.blif:1:9: error: cannot read '.': there is no such plain file"),
    ],
)
def test_faults_in_a_search(cli, folder, searched, message):
    others = {"b.blif": ".search a.blif\n", "c.blif": ".model c\n.oops\n.end\n"}
    folder.put(**others, **{"a.blif": f".search {searched}\n{INVERTER}"})
    ran = cli("convert", "a.blif")
    assert (ran.status, ran.out, ran.err.splitlines()[0]) == (2, "", message)


def test_depth_uses_no_stack_and_makes_no_long_names():
    design, _ = texts.read(nested(1200, ".subckt {0} i=i o=o\n"), "t.blif")
    assert ([node.name for node in design.logic.nodes], truth_tables(design)) == (["not_1.t", "o"], ["10"])


def test_subcircuits_that_double_sixty_times_are_refused():
    text = nested(60, ".subckt {0} i=i o=t\n.subckt {0} i=t o=o\n")
    assert texts.refusal(text, "t.blif", LimitError) == (
        "t.blif:257:9: error: flattening 'm42' passes the limit of 1,000,000 parts"
    )


def test_few_copies_of_a_large_model_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_FLATTENED_CHARACTERS", 1500)
    text = top(".subckt not i=a o=t\n.subckt not i=t o=y\n") + INVERTER.replace("0 1\n", "0 1\n" * 200)
    assert texts.refusal(text, "t.blif", LimitError) == (
        "t.blif:5:9: error: flattening 'top' passes the limit of 1,500 characters"
    )
