"""Latches from BLIF into each format."""

import pytest
from support import texts, tools
from support.command import ROOT
from support.truth import truth_tables

import qmtool
from qmtool.logic.design import Latch

COUNTER = (ROOT / "fixtures" / "counter.blif").read_text()


def read(body):
    return texts.read(f".model m\n.inputs d c\n.outputs q\n{body}\n.end\n", "t.blif")


@pytest.mark.parametrize(
    ("words", "latch", "written"),
    [
        ("", Latch("d", "q"), "3"),
        ("1", Latch("d", "q", initial="1"), "1"),
        ("fe c", Latch("d", "q", "fe", "c"), "fe c 3"),
        ("AH c 2", Latch("d", "q", "ah", "c", "2"), "ah c 2"),
        ("as NIL 0", Latch("d", "q", "as", None, "0"), "as NIL 0"),
    ],
)
def test_type_clock_and_first_value_are_kept(words, latch, written):
    design, warnings = read(f".latch d q {words}")
    assert (design.latches, warnings) == ((latch,), [])
    for result in (design, qmtool.minimize(design).design, qmtool.minimize(design, per_node=True).design):
        assert texts.write(result, "blif") == (
            f".model m\n.inputs d c\n.outputs q\n.latch d q {written}\n.end\n",
            [],
        )


def test_a_clock_from_outside_stays_one():
    declared, warnings = read(".clock phi\n.latch d q re phi")
    assert (warnings, declared.inputs) == ([], ("d", "c"))
    assert ".clock phi\n.latch d q re phi 3\n" in texts.write(declared, "blif")[0]
    assert "input  wire phi" in texts.write(declared, "verilog")[0]


def test_a_clock_is_declared_only_if_the_input_declared_it():
    design, warnings = read(".latch d q re phi")
    assert warnings == ["t.blif:4:1: warning: 'phi' has no driver, and is taken for a clock from outside"]
    assert design.outer_clocks == ("phi",)
    assert ".clock" not in texts.write(design, "blif")[0]


def test_a_clock_that_logic_reads_becomes_an_input():
    design, warnings = read(".clock phi\n.conn phi q")
    assert design.inputs == ("d", "c", "phi")
    assert "t.blif:1:1: warning: logic reads the clock 'phi', so it becomes an input" in warnings


def test_the_logic_of_a_gated_clock_is_kept():
    design = qmtool.minimize(read(".latch d q re g\n.names c d g\n11 1\n10 1")[0]).design
    assert texts.write(design, "blif")[0].endswith(".latch d q re g 3\n.names c g\n1 1\n.end\n")


def test_in_a_pla_latches_become_ports():
    design = texts.read(COUNTER, "t.blif")[0]
    text, warnings = texts.write(design, "pla")
    table = texts.read(text)[0]
    assert (table.inputs, table.outputs[2:]) == (("clk", "enable", "q[0]", "q[1]"), ("carry", "d0", "d1"))
    assert truth_tables(table) == truth_tables(design)
    assert warnings[0] == "pla cannot hold latches; their outputs become inputs, and their inputs outputs"


@pytest.mark.parametrize("options", [{}, {"per_node": True}, {"shared": True}, {"pos": True}])
def test_the_counter_counts_in_verilog(tmp_path, options):
    design = qmtool.minimize(texts.read(COUNTER, "t.blif")[0], **options).design
    (path := tmp_path / "counter.v").write_text(texts.write(design, "verilog")[0])
    bench = """
        module bench;
          reg clk = 0, enable = 1;
          wire [1:0] q;
          wire carry;
          counter under_test (clk, enable, q, carry);
          initial repeat (6) begin #1 $display("%0d%b", q, carry); clk = 1; #1 clk = 0; end
        endmodule
    """
    assert tools.simulate(bench, path).split() == ["00", "10", "20", "31", "00", "10"]


@pytest.mark.parametrize(
    ("kind", "values"), [("re", "011111"), ("fe", "000001"), ("ah", "010001"), ("al", "111011")]
)
def test_each_type_in_verilog(tmp_path, kind, values):
    (path := tmp_path / "m.v").write_text(texts.write(read(f".latch d q {kind} c 0")[0], "verilog")[0])
    bench = """
        module bench;
          reg d = 0, c = 0;
          wire q;
          m under_test (d, c, q);
          initial begin
            #1 d = 1; #1 $write(q); c = 1; #1 $write(q); d = 0; #1 $write(q); c = 0; #1 $write(q);
            d = 1; #1 $write(q); c = 1; #1 c = 0; #1 $write(q);
          end
        endmodule
    """
    assert tools.simulate(bench, path) == values


def test_verilog_adds_a_clock_under_a_free_name():
    text, warnings = texts.write(read(".inputs clk\n.latch d q 1")[0], "verilog")
    assert warnings == ["the port 'clk_1' is added for the latches that name no clock"]
    assert "reg q_reg = 1'b1;" in text
    assert "always @(posedge clk_1) begin\n    q_reg <= d;" in text
