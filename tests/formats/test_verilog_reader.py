"""The Verilog reader on modules of assignments: worked cases, and what the writer writes."""

import re
from random import Random

import pytest
from support import texts
from support.functions import function_of, random_function
from support.truth import truth_tables

import qmtool
from qmtool.logic import limits
from qmtool.logic.design import Design, Form
from qmtool.logic.errors import InputError, LimitError
from qmtool.logic.function import Function


def read(text):
    design, warnings = texts.read(text, "t.v")
    assert not warnings
    return design


def module(body):
    return f"module m (input a, b, input [1:0] d, output y);\n{body}\nendmodule\n"


def test_a_sum_of_products_keeps_its_cubes_and_ports():
    design = read(module("assign y = (a & ~d[0]) | ~b & d[1];"))
    assert design.name == "m"
    assert design.logic == function_of(["1--0 1", "-01- 1"], "0", "a b d[1] d[0]", "y")


def test_old_style_ports_take_the_order_of_the_list():
    design = read(
        """`timescale 1ns / 1ps
        `default_nettype none
        (* top = 1, src = "a*)b" *) module \\odd.name (y, \\wire , v);  // module other;
          input [0:1] v; wire [0:1] v; /* assign y = 0; */
          output y; input \\wire ;
          wire t = v[0] && !v[1], u;
          assign u = \\t , y = u ? \\wire : 1'b0;
        endmodule"""
    )
    assert (design.name, design.inputs, design.outputs) == ("odd.name", ("wire", "v[0]", "v[1]"), ("y",))
    assert truth_tables(design) == ["00000010"]


@pytest.mark.parametrize(
    ("expression", "tables"),
    [
        ("~a", ["11", "10"]),
        ("!a", ["00", "10"]),
        ("{~a}", ["00", "10"]),
        ("~&a", ["00", "10"]),
        ("~(&a)", ["11", "10"]),
        ("~a == 0", ["00", "00"]),
        ("~a == 1'b0", ["00", "01"]),
        ("a ~^ 1'b1", ["11", "01"]),
        ("{2{a}} & 3'd6", ["01", "00"]),
        ("a ? '1 : 2", ["11", "01"]),
        ("~~a & !!a", ["00", "01"]),
        ("&~{a, a} | - ~a", ["01", "10"]),
        ("~!(a) & ~ /* ! */ ~2'd 3 (* any + *)", ["11", "01"]),
        ("a & ~a & a", ["00", "00"]),
    ],
)
def test_operands_are_widened_before_the_operator_acts(expression, tables):
    text = f"module m (input a, output logic [1:0] y); assign y = {expression}; endmodule"
    assert truth_tables(read(text)) == tables


def test_a_bus_may_feed_its_own_higher_bits():
    design = read("module m (input a, b, output [2:0] c); assign c = {c[1:0] & {a, b}, 1'b1}; endmodule")
    assert truth_tables(design) == ["0001", "0101", "1111"]


def test_an_escaped_name_is_not_the_bit_that_it_looks_like():
    text = "module m (input [1:0] d, input \\d[0] , output y); assign y = d[0] & ~\\d[0] ; endmodule"
    design, warnings = texts.read(text, "t.v")
    assert design.logic == function_of(["-10 1"], "0", "d[1] d[0] d[0]_1", "y")
    assert warnings == [
        "t.v:1:1: warning: renamed 'd[0]' to 'd[0]_1': an escaped name is spelled like a bit of a bus"
    ]


def test_bare_assignments_have_the_ports_of_their_includer():
    design = read("wire t = x10 & d[0];\nassign z = t | d[2];\nassign y[0] = ~x2 & z;\n")
    assert (design.inputs, design.outputs) == (("d[2]", "d[0]", "x2", "x10"), ("z", "y[0]"))
    assert truth_tables(design) == ["0000010111111111", "0000010011001100"]


@pytest.mark.parametrize("form", Form)
def test_what_the_writer_writes_is_read_back(form):
    random = Random(1)
    for _ in range(20):
        drawn = random_function(random, 5, 3, 6, rests="01", dont_cares=False)
        inputs, outputs = ("d[1]", "d[0]", "wire", "CS#", "e[4]"), ("p0", "q[3]", "q[2]")
        function = Function(inputs, outputs, drawn.cubes, drawn.marks, drawn.rest)
        design = read(texts.write(Design("top", function, form=form), "verilog")[0])
        assert (design.inputs, design.outputs) == (inputs, outputs)
        assert truth_tables(design) == truth_tables(function)
        assert truth_tables(read(texts.write(design, "verilog")[0])) == truth_tables(function)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (module("wire café;"), "2:9: error: .* only an escaped name can hold others"),
        (module("wire \\é = a; /* ü */ assign y = c;"), "2:33: error: use of undeclared identifier 'c'"),
        (module("ASSIGN y = a;"), "2:1: error: Verilog's keywords are in lower case; write 'assign'"),
        ("MODULE m (y); ENDMODULE", "1:1: error: Verilog's keywords are in lower case; write 'module'"),
        ("module m (a); endmodule", "1:11: error: port 'a' has no I/O member declaration"),
        ("module m (a, a); input a; endmodule", "1:14: error: port 'a' is listed twice"),
        ("module m (y); input a; output y; endmodule", "1:21: error: .*'a' does not match any port.*"),
        ("module m (input a); endmodule", "1:8: error: 'm' has no output"),
        ("`define A 1", "1:1: error: there is no module, and no assignment"),
        ("assign y = d & d[0];", "1:16: error: 'd' is used both whole and by its bits, but is not declared"),
        ("assign y = d[a];", "1:12: error: 'd' has an index that is not a plain number, but is not declared"),
        (module(""), "1:45: error: output 'y' is never assigned"),
        (module("wire t; assign y = t;"), "2:20: error: 't' is read here, but is never assigned"),
        (module("assign y = a & c;"), "2:16: error: use of undeclared identifier 'c'"),
        (module("assign y = a[0];"), "2:14: error: scalar type cannot be indexed"),
        (module("assign y = d[2];"), r"2:12: error: this select is outside 'd\[1:0\]'"),
        (module("assign y = d[0:1];"), "2:14: error: .* is reversed"),
        (module("wire [2:0] d;"), "2:12: error: 'd' is declared with two different ranges"),
        (module("wire t, t;"), "2:9: error: redefinition of 't'"),
        (module("wire case;"), "2:6: error: expected a declaration name"),
        (module("assign y = a;\nassign y = b;"), "3:8: error: 'y' has two drivers: here and on line 2"),
        (module("assign a = b;"), "2:8: error: 'a' has two drivers: it is an input, and is defined here"),
        (module("assign y = ~y;"), "2:8: error: 'y' depends on itself, in the cycle y <- y, .*"),
        (module("assign y = 2'b12;"), "2:16: error: expected binary digit"),
        (module("assign y = {a, 1};"), "2:16: error: unsized integer in concat.*"),
        (module("/* assign y = a;"), "3:10: error: block comment unclosed at end of file.*"),
        (module("assign y = a &;"), "2:15: error: expected expression"),
    ],
)
def test_faults_are_located(text, message):
    assert re.fullmatch(f"t.v:{message}", texts.refusal(text, "t.v", InputError))


def test_a_semicolon_may_follow_the_module():
    assert read(module("assign y = a;").rstrip() + ";") == read(module("assign y = a;"))


def test_a_module_without_its_end_is_cut_short():
    assert "cut short" in texts.refusal(module("assign y = a;").removesuffix("endmodule\n"), "t.v")


def test_only_the_bits_that_are_kept_become_nodes():
    assert read(module("assign y = {500_000{b ^ d[0], a}};")) == read(module("assign y = a;"))


def test_a_long_name_is_not_repeated_in_each_subexpression():
    name = "w" * 5000
    design = read(module(f"wire {name} = a ^ b ^ d[0] ^ d[1]; assign y = {name};"))
    assert truth_tables(design) == ["0110100110010110"]
    assert [node.name for node in design.logic.nodes if len(node.name) > 200] == [name]


def test_a_parity_of_64_bits_is_read_but_not_collapsed(monkeypatch):
    monkeypatch.setattr(limits, "MAX_COLLAPSE_STEPS", 1_000_000)
    design = read("module m (input [63:0] d, output y); assign y = ^d; endmodule")
    assert len(design.logic.nodes) == 63
    with pytest.raises(LimitError, match="output 'y' is too large to collapse"):
        qmtool.minimize(design)


def test_depth_does_not_use_the_stack():
    chain = "".join(f"wire t{k + 1} = ~t{k};\n" for k in reversed(range(2000)))
    design = read(
        module(f"{chain}wire t0 = {'~(' * 2000}a{')' * 2000};\nassign y = {'b ? a : ' * 1100}t2000;")
    )
    assert truth_tables(design) == ["0" * 8 + "1" * 8]


def test_a_module_cut_anywhere_says_so():
    text = "// and\n" + module("wire t = a ^ \\b ;  /* half */\nassign y = (t & ~d[0]) | 1'b0;").rstrip()
    for end in range(len("// and\nm"), len(text)):
        with pytest.raises(InputError, match="may be cut short"):
            qmtool.parse(text[:end], "verilog")
