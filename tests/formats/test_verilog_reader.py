"""The Verilog reader: against worked cases, the writer, and Icarus on random modules."""

from random import Random

import pytest
from support import texts
from support.functions import function_of, random_function
from support.tools import simulate
from support.truth import truth_tables

import qmtool
from qmtool.logic import limits
from qmtool.logic.design import Design, Form
from qmtool.logic.errors import InputError, LimitError
from qmtool.logic.function import Function

ONLY = "is not supported; qmtool reads one module of wires and assign statements"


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


def random_expression(random, names, depth):
    def operand():
        return random_expression(random, names, depth - 1)

    if depth == 0 or random.random() < 0.1:
        return random.choice([*names * 3, "1'b1", "2'b10", "3'd5", "4'hA", "2'o7"])
    kind = random.randrange(8)
    if kind == 0:
        return f"{{{operand()}, {operand()}}}" if random.random() < 0.7 else f"{{2{{{operand()}}}}}"
    if kind == 1:
        return f"({operand()} ? {operand()} : {operand()})"
    if kind in (2, 3):
        return f"{random.choice(['~', '~', '~', '!', '&', '|', '^', '~&', '~|', '~^', '^~'])}({operand()})"
    if kind == 4:
        return f"({operand()} {random.choice(['==', '!='])} {random.randrange(4)})"
    operator = random.choice(["&", "&", "|", "|", "^", "~^", "^~", "&&", "||", "==", "!="])
    return f"{operand()} {operator} {operand()}"


def test_icarus_agrees_on_random_expressions(tmp_path):
    random, count = Random(7), 120
    names = ["a", "~a", "d", "~d", "d[3]", "~d[2]", "d[2:1]", "u", "u[0]", "u[0:1]"]
    body = f"wire [1:0] t = {random_expression(random, names, 2)};\n"
    for k in range(count):
        expression = random_expression(random, [*names, "t"], random.randint(1, 4))
        body += f"assign {{y[{4 * k + 3}], y[{4 * k + 2}:{4 * k}]}} = {expression};\n"
    text = (
        f"module m (input a, input [3:1] d, input [0:1] u, output [{4 * count - 1}:0] y);\n{body}endmodule\n"
    )
    (tmp_path / "m.v").write_text(text)
    bench = f"""module bench; reg [6:0] p; wire [{4 * count - 1}:0] y; m under_test (p[5], p[4:2], p[1:0], y);
        initial for (p = 0; p < 64; p = p + 1) #1 $display("%b", y); endmodule"""
    rows = simulate(bench, tmp_path / "m.v").split()
    assert truth_tables(read(text)) == ["".join(column) for column in zip(*rows, strict=True)]


@pytest.mark.parametrize(
    ("body", "column", "feature"),
    [
        ("always @(*) y = a;", 1, "'always'"),
        ("reg r;", 1, "'reg'"),
        ("wire signed [1:0] s;", 6, "'signed'"),
        ("localparam W = 2;", 1, "'localparam'"),
        ("and g (y, a, b);", 1, "'and'"),
        ("half_adder h (.a(a));", 1, "an instance of 'half_adder'"),
        ("assign y = a + b;", 14, "the operator '+'"),
        ("assign y = a & b << 1;", 18, "the operator '<<'"),
        ("assign y = a === b;", 14, "the operator '==='"),
        ("assign y = -a;", 12, "the operator '-'"),
        ("assign #1 y = a;", 8, "a delay"),
        ("assign y = d[a];", 14, "an index that is not a plain number"),
        ("assign y = d[0+:1];", 15, "the indexed part select '+:'"),
        ("assign y = f(a);", 13, "a function call"),
        ("assign y = $signed(a);", 12, "the system function '$signed'"),
        ("assign y = 1'bx;", 12, "the x or z in '1'bx'"),
        ("assign y = 2'sb11;", 12, "the signed number '2'sb11'"),
        ("`ifdef FAST", 1, "the directive '`ifdef'"),
        ("wire w [0:3];", 8, "an array, or a select of anything but a bus,"),
        ("logic t = a;", 7, "the initial value of 't'"),
        ("endmodule module n;", 11, "a second module"),
    ],
)
def test_other_verilog_is_refused_by_name(body, column, feature):
    assert texts.refusal(module(body), "t.v") == f"t.v:2:{column}: error: {feature} {ONLY}"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("module m (output reg y); endmodule", f"1:18: error: 'reg' {ONLY}"),
        ("module m (inout y); endmodule", f"1:11: error: 'inout' {ONLY}"),
        ("module m #(parameter W = 1) (); endmodule", f"1:10: error: a list of parameters {ONLY}"),
        (module("wire café;"), f"2:9: error: the character 'é' in a name that is not escaped {ONLY}"),
        (module("assign (weak0, weak1) y = a;"), f"2:8: error: a drive strength {ONLY}"),
        (module("ASSIGN y = a;"), "2:1: error: Verilog's keywords are in lower case; write 'assign'"),
        ("MODULE m (y); ENDMODULE", "1:1: error: Verilog's keywords are in lower case; write 'module'"),
        ("module m (a); endmodule", "1:11: error: port 'a' is not declared as an input or an output"),
        ("module m (a, a); input a; endmodule", "1:14: error: port 'a' is listed twice"),
        ("module m (); input a; endmodule", "1:20: error: input 'a' is not in the port list"),
        ("module m (input a); endmodule", "1:1: error: there is no output"),
        (
            "module m (a, output y); endmodule",
            "1:21: error: give the direction of every port in the list, or of none",
        ),
        ("assign y = d & d[0];", "1:16: error: 'd' is used both whole and by its bits, but is not declared"),
        (module(""), "1:45: error: output 'y' is never assigned"),
        (module("wire t; assign y = t;"), "2:16: error: 't' is read here, but is never assigned"),
        (module("assign y = a & c;"), "2:16: error: 'c' is not declared"),
        (module("assign y = a[0];"), "2:12: error: 'a' is not a bus"),
        (module("assign y = d[2];"), "2:12: error: this select is outside 'd[1:0]'"),
        (module("assign y = d[0:1];"), "2:12: error: this select runs the other way than 'd[1:0]'"),
        (module("wire [2:0] d;"), "2:12: error: 'd' is declared with two different ranges"),
        (module("wire t, t;"), "2:9: error: 't' is declared twice"),
        (module("wire case;"), "2:6: error: 'case' is a keyword, and cannot be a name"),
        (module("assign y = a;\nassign y = b;"), "3:8: error: 'y' has two drivers: here and on line 2"),
        (module("assign a = b;"), "2:8: error: 'a' has two drivers: it is an input, and is defined here"),
        (module("assign y = ~y;"), "2:8: error: 'y' depends on itself, in the cycle y <- y"),
        (module("assign y = 2'b12;"), "2:12: error: '2'b12' is not a number"),
        (module("assign y = 4294967295;"), "2:12: error: '4294967295' needs a size, as in 64'd1"),
        (module("assign y = {a, 1};"), "2:16: error: a number in a concatenation needs a size"),
        (module("/* assign y = a;"), "2:1: error: this comment is never closed; the file may be cut short"),
        (module("assign y = a &;"), "2:15: error: unexpected ';'; expected '(', '{', a name or a number"),
    ],
)
def test_faults_are_located(text, message):
    assert texts.refusal(text, "t.v", InputError) == f"t.v:{message}"


def test_a_semicolon_may_follow_the_module():
    assert read(module("assign y = a;").rstrip() + ";") == read(module("assign y = a;"))


def test_a_module_without_its_end_is_cut_short():
    assert "cut short" in texts.refusal(module("assign y = a;").removesuffix("endmodule\n"), "t.v")


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("wire [4000000000:0] w;", "the buses and their operators are past the limit of 500,000 bits"),
        (
            "assign y = ^{4000000{{4000000{a}}}};",
            "the buses and their operators are past the limit of 500,000 bits",
        ),
        (
            f"wire [9999:0] {'w' * 50_000};",
            "the buses and their operators are past the limit of 500,000 bits",
        ),
        (
            "assign y = a == 4000000000'd1;",
            "the buses and their operators are past the limit of 500,000 bits",
        ),
        (f"assign y = {'9' * 5000};", "this number is past the limit of 1,000 digits"),
        (f"assign y = {'9' * 5000}'b1;", "this number is past the limit of 1,000 digits"),
        (f"assign y = {'{' * 200_000}a{'}' * 200_000};", "brackets nest past the limit of 10,000 levels"),
        (f"assign y = d[{'9' * 5000}];", "this number is past the limit of 1,000 digits"),
        (f"assign y = {'(' * 200_000}a{')' * 200_000};", "brackets nest past the limit of 10,000 levels"),
    ],
    ids=["bus", "replication", "name", "constant", "number", "size", "braces", "index", "brackets"],
)
def test_limits(body, message):
    assert texts.refusal(module(body), "t.v", LimitError).endswith(f"error: {message}")


def test_only_the_bits_that_are_kept_of_a_replication_count():
    copies = "{64'hffffffffffffffff{"
    assert truth_tables(read(module(f"assign y = {copies * 50}b, a{'}}' * 50};"))) == ["0" * 8 + "1" * 8]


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
