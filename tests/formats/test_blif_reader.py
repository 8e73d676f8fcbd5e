"""The BLIF reader on one flat model: against worked cases, the writer, ABC and Yosys."""

from random import Random

import pytest
from support import texts, tools
from support.command import ROOT
from support.networks import node, random_network
from support.truth import truth_tables

from qmtool.formats import registry
from qmtool.formats.format import ReadOptions
from qmtool.formats.source import Source
from qmtool.logic.errors import InputError
from qmtool.logic.network import Network

HEAD = ".model m\n.inputs a b\n.outputs y\n"
"""A body starts on line 4."""
AND = ".names a b y\n11 1\n"


def read(text):
    design, warnings = texts.read(text, "t.blif")
    assert warnings == []
    return design


def model(body):
    return f"{HEAD}{body}.end\n"


@pytest.mark.parametrize(
    ("body", "table"),
    [
        (".names a b y\n1- 1\n-1 1\n", "0111"),
        (".names a b y\n11 0\n", "1110"),
        (".names a b y\n", "0000"),
        (".names a b y\n-- 0\n", "0000"),
        (".names y\n", "0000"),
        (".names y\n0\n", "0000"),
        (".names y\n 1\n", "1111"),
        (".names t y\n0 1\n.names a b t\n10 1\n", "1101"),
        (".names a a b y\n10- 1\n1-1 1\n", "0001"),
        (".conn b y\n", "0101"),
        (".barbuf a y\n", "0011"),
    ],
)
def test_tables(body, table):
    assert truth_tables(read(model(body))) == [table]


@pytest.mark.parametrize(
    "text",
    [
        ".model m\n.inputs a\n.outputs y\n.names a b y\n11 1\n.inputs b\n.end",
        ".model m\n.inputs a \\\n  b\n.outputs \\\ny\n.names a \\\n b y\n1\\\n1 1\n.end\n",
        ".model m\n.inputs a \\ # one\n# two\n\n b \\\n.outputs y\n.names a b y \\\n\n11 1\n.end\n",
        "# top\n\n.model m # m\n.inputs a b\n.outputs y\n.names a b y # .end\n# 00 1\n\n11 1 # on\n.end\n#\n",
        "  .model\tm \n\t.inputs\ta\tb\t\n .outputs y\n  .names a  b y \n\t1 1\t1 \n\n .end \n\n",
        ".MODEL m\r\n.INPUTS a b\r\n.Outputs y\r\n.NAMES a b y\r\n11 1\r\n.END\r\n",
        "An AND gate\nof 2 inputs\n" + model(AND),
    ],
)
def test_layout_does_not_matter(text):
    design = read(text)
    assert (design.name, design.logic) == ("m", Network(("a", "b"), ("y",), (node("a b y", "11"),)))


def test_names_hold_any_sign():
    inputs, output = ("$abc$1:2", "d[0]", "1GAT(0)", "v<3>", "u.x", "a\\b", "10"), "-"
    signals = " ".join(inputs)
    design = read(f".model m\n.inputs {signals}\n.outputs -\n.names {signals} -\n1111111 1\n.end\n")
    assert design.logic == Network(inputs, (output,), (node(f"{signals} -", "1111111"),))


def test_an_output_may_be_an_input():
    design = read(".model m\n.inputs a b\n.outputs b\n.end\n")
    assert (design.outputs, truth_tables(design)) == (("b",), ["0101"])


def test_a_model_with_no_declarations_has_its_loose_ends_for_ports():
    design, warnings = texts.read(".names b a t\n10 1\n.names t y\n0 1\n.end\n", "gate.blif")
    assert (design.name, design.inputs, design.outputs) == ("gate", ("b", "a"), ("y",))
    assert warnings == [
        "gate.blif:1:1: warning: there are no .inputs or .outputs, "
        "so the signals that nothing drives or reads are the ports"
    ]


@pytest.mark.parametrize(
    ("body", "place", "message"),
    [
        (".names a b u y\n110 1\n", "4:1", "'u' has no driver, and is taken to be 0"),
        (".inputs b\n" + AND, "4:9", ".inputs repeats 'b'; a name counts once"),
        (
            AND + ".cname g\n.cname h\n",
            "6:1",
            ".cname is dropped: names and attributes of cells are not kept",
        ),
        (AND + '.attr src "a#b c"\n', "6:1", ".attr is dropped: names and attributes of cells are not kept"),
        (AND + ".param W 01\n", "6:1", ".param is dropped: names and attributes of cells are not kept"),
        (".input_arrival a 0.1 0.2\n" + AND, "4:1", ".input_arrival is dropped: timing is not kept"),
        (".clock_event 50 (r'c 0 0)\n" + AND, "4:1", ".clock_event is dropped: timing is not kept"),
        (".clock c\n" + AND, "4:8", "the .clock declaration of 'c' is dropped; latches keep their clocks"),
        (
            ".start_kiss\n.i 1\n.o 1\n0 s0 s1 1\n.end_kiss\n" + AND,
            "4:1",
            ".start_kiss is dropped: the state table is not kept",
        ),
        (
            ".names a b y#n\n11 1\n",
            "4:13",
            "'#' starts a comment even within a word, so the name ends before it",
        ),
        (".names a\\\nb y\n11 1\n", "4:9", "this backslash parts two words; Yosys would join them"),
        (
            AND + ".exdc\n.names a Y\n1 1\n",
            "7:1",
            "'Y' is not one of the outputs after .exdc, so it gives no don't-cares",
        ),
    ],
)
def test_warnings(body, place, message):
    design, warnings = texts.read(model(body), "t.blif")
    assert (truth_tables(design), warnings) == (["0001"], [f"t.blif:{place}: warning: {message}"])


def test_undriven_signals_are_not_listed_without_end():
    outputs = " ".join(f"u{index}" for index in range(50))
    design, warnings = texts.read(model(f"{AND}.outputs {outputs}\n"), "t.blif")
    assert truth_tables(design)[1:] == ["0000"] * 50
    assert len(warnings) == 10
    assert warnings[-1].endswith("is taken to be 0; any more of the kind go unmentioned")


@pytest.mark.parametrize(
    ("body", "place", "message"),
    [
        (
            ".names t y\n1 1\n.names a u t\n11 1\n.names y u\n0 1\n",
            "4:1",
            "'y' depends on itself, in the cycle y <- t <- u <- y",
        ),
        (AND + AND, "6:1", "'y' has two drivers: here and on line 4"),
        (AND + ".latch a y\n", "6:1", "'y' has two drivers: here and on line 4"),
        (AND + ".conn b a\n", "6:1", "'a' has two drivers: here and on line 2"),
        (
            AND + "111 1\n",
            "6:1",
            "this row has 3 input values, but its .names has 2 inputs and one output",
        ),
        (AND + "1 1\n", "6:1", "this row has 1 input value, but its .names has 2 inputs and one output"),
        (AND + "10\n", "6:3", "this row needs a blank and an output value, 0 or 1"),
        (AND + "1O 1\n", "6:2", "'O' is not an input value; use 0, 1 or -"),
        (AND + "10 -\n", "6:4", "'-' is not an output value; use 0 or 1"),
        (
            AND + "00 0\n",
            "6:4",
            "this row lists the OFF-set, but line 5 lists the ON-set; "
            "the rows of one .names must all end in 1, or all in 0",
        ),
        (AND + "hello\n", "6:1", "stray word 'hello'; expected a row or a directive"),
        ("hello\n" + AND, "4:1", "stray word 'hello'; expected a directive"),
        ("11 1\n" + AND, "4:1", "this row is under no .names"),
        (
            ".conn a y b\n",
            "4:11",
            "stray word 'b'; .conn takes the signal that drives and the one that is driven",
        ),
        (".names\n", "4:1", ".names needs its inputs and then its output"),
        (".name a y\n", "4:1", "'.name' is not a BLIF directive"),
        (".end\n" + AND, "5:1", "'.names' comes after .end, outside any model"),
        (
            ".gate nand2 A=a B=b O=y\n",
            "4:1",
            ".gate uses the library cell 'nand2', whose logic is not in the file; "
            "write the design unmapped, with .names and .latch",
        ),
        (".mv y 3\n", "4:1", "multiple-valued variables (.mv) are not supported"),
        (".start_kiss\n.end_kiss\n", "5:1", "the state table has no transitions"),
        (".latch a y up b\n", "4:12", "'up' is not a latch type; use re, fe, ah, al or as"),
        (".latch a y 4\n", "4:12", "'4' is not a first value; use 0, 1, 2 or 3"),
        (AND + ".exdc\n.inputs c\n", "7:9", "'c' is an input after .exdc, but not before it"),
        (AND + ".exdc\n.names c y\n1 1\n", "7:1", "'c' is neither an input nor defined after .exdc"),
        (AND + ".exdc\n.latch a y\n", "6:1", "the don't-care network after .exdc cannot have a latch"),
    ],
)
def test_faults_are_located(body, place, message):
    assert texts.refusal(model(body), "t.blif") == f"t.blif:{place}: error: {message}"


def test_a_long_cycle_is_shown_in_part():
    ring = "".join(f".conn n{(k + 1) % 5000} n{k}\n" for k in range(5000))
    assert texts.refusal(model(AND + ring), "t.blif").endswith("n8 <- n9 <- (4,989 more) <- n4999 <- n0")


def test_a_file_cut_anywhere_says_so():
    text = (ROOT / "fixtures" / "counter.blif").read_text().replace(".end\n\n", "").rstrip()
    for end in range(1, len(text)):
        said = []
        try:
            registry.read(Source.of(text[:end], "t.blif"), "blif", ReadOptions(), said.append)
        except InputError as error:
            said.append(error)
        assert any("may be cut short" in each.message for each in said), text[:end]


@pytest.mark.parametrize("ports", ["", ".inputs a b\n.outputs y\n"])
def test_dont_cares_are_read_and_written_back(ports):
    design = read(model(f"{AND}.exdc\n{ports}.names a t\n0 1\n.names t b y\n11 1\n"))
    assert truth_tables(design) == ["0-01"]
    for name in ("blif", "pla"):
        assert truth_tables(texts.read(texts.write(design, name)[0], f"t.{name}")[0]) == ["0-01"]


def test_what_the_writer_writes_is_read_back():
    random = Random(1)
    for _ in range(100):
        network = random_network(random, random.randrange(5), 3, random.randrange(8), random.random() < 0.5)
        design = texts.read(texts.write(network, "blif")[0], "t.blif")[0]
        assert (design.inputs, design.outputs) == (network.inputs, network.outputs)
        assert truth_tables(design) == truth_tables(network)


def test_what_abc_and_yosys_write_is_read(tmp_path):
    network = random_network(Random(2), 5, 12, 30)
    (tmp_path / "t.v").write_text(texts.write(network, "verilog")[0])
    tools.yosys("read_verilog t.v; techmap; write_blif -conn -cname -attr -param yosys.blif", tmp_path)
    tools.yosys("read_verilog t.v; techmap; write_blif plain.blif", tmp_path)
    tools.abc("read plain.blif; strash; if -K 4; write_blif abc.blif", tmp_path)
    for name in ("yosys.blif", "abc.blif"):
        design = texts.read((tmp_path / name).read_text(), name)[0]
        assert truth_tables(design) == truth_tables(network)
