import random
import re
import string

import pytest
from support import tools
from support.functions import from_truth_tables, function_of, random_function
from support.texts import write
from support.truth import implements, truth_tables

import qmtool
from qmtool.formats.verilog.keywords import KEYWORDS
from qmtool.logic.design import Design, Form

SHARING = function_of(["11- 10~", "--0 1~~"], "010", "d[1] d[0] wire", "y p0 zero")


def test_a_module():
    assert write(SHARING, "verilog", module="gate") == (
        "module gate (\n"
        "  input  wire [1:0] d,\n"
        "  input  wire \\wire ,\n"
        "  output wire y,\n"
        "  output wire p0,\n"
        "  output wire zero\n"
        ");\n\n"
        "  wire p0_1 = d[1] & d[0];\n\n"
        "  assign y = p0_1 | ~\\wire ;\n"
        "  assign p0 = ~p0_1;\n"
        "  assign zero = 1'b0;\n\n"
        "endmodule\n",
        [],
    )


def test_bare_text_declares_nothing():
    assert write(SHARING, "verilog", bare=True)[0] == (
        "assign y = (d[1] & d[0]) | ~\\wire ;\nassign p0 = ~(d[1] & d[0]);\nassign zero = 1'b0;\n"
    )
    assert (
        write(function_of(["10 1"], "0", "i[7] i[2]"), "verilog", bare=True)[0]
        == "assign y0 = i[7] & ~i[2];\n"
    )


def test_a_product_of_sums():
    design = Design("t", function_of(["10- 0", "--0 0"], "1", "a b c"), form=Form.PRODUCT_OF_SUMS)
    assert write(design, "verilog", bare=True)[0] == "assign y0 = (~a | b) & c;\n"


def test_dont_cares_are_reported():
    assert write(from_truth_tables("01-0"), "verilog")[1] == [
        "verilog cannot hold don't-cares; each is written as a fixed 0 or 1"
    ]


@pytest.mark.parametrize(
    ("inputs", "outputs", "declared"),
    [
        ("d[5] e d[4] d[6]", "y", ["[6:4] d", "e", "y"]),
        ("reg[0] reg[1]", "y[1] y[0]", ["[1:0] \\reg ", "[1:0] y"]),
        ("d[0] d[2]", "y[3]", ["\\d[0] ", "\\d[2] ", "\\y[3] "]),
        ("d[0] d[1]", "d", ["\\d[0] ", "\\d[1] ", "d"]),
        ("d[0] d[1]", "d[2] d[3]", ["\\d[0] ", "\\d[1] ", "\\d[2] ", "\\d[3] "]),
        ("d[0] d[1] d[01]", "y", ["[1:0] d", "\\d[01] ", "y"]),
    ],
)
def test_buses(tmp_path, inputs, outputs, declared):
    inputs, outputs = inputs.split(), outputs.split()
    function = function_of(
        ["1".ljust(len(inputs), "0") + " " + "1" * len(outputs)], "0" * len(outputs), inputs, outputs
    )
    (path := tmp_path / "t.v").write_text(text := write(function, "verilog")[0])
    assert re.findall(r"put +wire ([^,\n]*)", text) == declared
    theirs, their_outputs, tables = tools.yosys_reading(path)
    assert (sorted(theirs), sorted(their_outputs)) == (sorted(inputs), sorted(outputs))
    point = "".join("01"[name == inputs[0]] for name in theirs)
    assert set(tables) == {("0" * int(point, 2) + "1").ljust(1 << len(inputs), "0")}


@pytest.mark.parametrize("form", Form)
@pytest.mark.parametrize(("inputs", "rows"), [(0, 1), (3, 2), (6, 14)])
def test_yosys_and_icarus_read_the_same_function(tmp_path, form, inputs, rows):
    function = random_function(random.Random(rows), inputs, 9, rows)
    (path := tmp_path / "t.v").write_text(write(Design("t", function, form=form), "verilog")[0])
    simulated = tools.icarus_tables(path, "t", inputs, 9)
    assert implements(simulated, truth_tables(function))
    if inputs:
        assert tools.yosys_reading(path) == (list(function.inputs), list(function.outputs), simulated)


def test_a_long_sum(tmp_path):
    table = "".join(random.Random(1).choices("011", k=512))
    (path := tmp_path / "t.v").write_text(write(from_truth_tables(table), "verilog")[0])
    assert tools.icarus_tables(path, "top", 9, 1) == [table]


def test_any_name_stays_text(tmp_path):
    odd = ["a", "", "é", "a b", "a\nb", "/*", "*/", "//", "(*", "*)", "`define", "1'b0", ");endmodule"]
    names = [*sorted(KEYWORDS), *odd, *string.punctuation, *(f"a{sign}b" for sign in string.punctuation)]
    function = function_of(["1 " + "1" * len(names)], "0" * len(names), ["a"], names)
    (path := tmp_path / "t.v").write_text(write(Design("module", function), "verilog")[0])
    assert tools.icarus_tables(path, "\\module ", 1, len(names)) == ["01"] * len(names)
    tools.yosys(f"read_verilog -sv -noautowire t.v; select -assert-count {len(names)} o:*", tmp_path)


def test_ports_keep_their_direction_of_range_and_their_sign():
    source = "module d(input [0:1] a, output signed [2:1] y); assign y = -a; endmodule"
    text = qmtool.dumps(qmtool.minimize(qmtool.parse(source, "verilog")).design, "verilog")
    assert "input  wire [0:1] a," in text and "output wire signed [2:1] y" in text
    assert "assign y[1] = a[1];" in text


def test_a_table_whose_first_column_is_a_verilog_keyword_is_still_a_table(tmp_path):
    (path := tmp_path / "t.txt").write_text("endmodule | y\n~~~~~~~~~~~~~\n0 | 1\n1 | 0\n")
    assert qmtool.read(path).inputs == ("endmodule",)
