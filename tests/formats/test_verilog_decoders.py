"""The Verilog reader on decoders as designers write them, and on what Yosys makes of those."""

import re
from random import Random

import pytest
from support import texts
from support.command import ROOT
from support.tools import yosys
from support.truth import holds, implements, points, truth_tables

import qmtool
from qmtool.logic.collapse import as_function
from qmtool.logic.errors import InputError


def module(body):
    return f"module m (input logic [2:0] s, output logic [3:0] y);\n{body}\nendmodule\n"


def values(design):
    """The outputs for each input in turn, as a hexadecimal digit, or bit by bit if some are don't-care."""
    words = map("".join, zip(*truth_tables(as_function(design)), strict=True))
    return " ".join(word if "-" in word else f"{int(word, 2):x}" for word in words)


def read(text):
    design, warnings = texts.read(text, "t.sv")
    assert not warnings
    return design


MEANINGS = {
    # Statements
    "always_comb case (s) 0, 1: y = 5; 2: y = 'x; default: y = s; endcase": "5 5 ---- 3 4 5 6 7",
    "always @* case (s[1:0]) 0: y = 1; 1: y = 2; 2: y = 4; 3: y = 8; endcase": "1 2 4 8 1 2 4 8",
    "always @* casez (s) 3'b1??: y = 3; 3'b?1?: y = 2; 3'b??1: y = 1; 0: y = 0; endcase": "0 1 2 2 3 3 3 3",
    "always_comb case (1'b1) s[0]: y = 1; s[1]: y = 2; default: y = 0; endcase": "0 1 2 1 0 1 2 1",
    "always_comb case (s) inside [1:2], 3'b11?: y = 1; [5:$]: y = 2; default: y = 0; "
    "endcase": "0 1 1 0 0 2 1 1",
    "always_comb if (s < 3) y = 1; else if (s == 3) y = 2; else if (s > 3) y = 3;": "1 1 1 2 3 3 3 3",
    "always @(s) begin y <= 0; if (s[0]) y <= #1 s; end": "0 1 0 3 0 5 0 7",
    "always_comb begin y = 0; y[s] = 1; end": "1 2 4 8 0 0 0 0",
    "always_comb begin y = s; y += 2; y <<= 1; y--; end": "3 5 7 9 b d f 1",
    "always_comb y[1:0] = s[1:0]; always_comb y[3:2] = ~y[1:0];": "c 9 6 3 c 9 6 3",
    "logic t; always_comb begin y = 0; if (s[0]) t = s[1]; if (s[0]) y = t; end": "0 0 0 1 0 0 0 1",
    'always_comb begin y = s; assert (s < 9) else $error("no"); $display(s); end': "0 1 2 3 4 5 6 7",
    'always_comb begin y = !!s; $display("wait!!\\\n for it"); end': "0 1 1 1 1 1 1 1",
    "assign y = s; assert property (@(posedge s[0]) y < 9);": "0 1 2 3 4 5 6 7",
    "assign y = s;\n// synthesis translate_off\nalways @(posedge s) $stop;\n// synthesis translate_on": (
        "0 1 2 3 4 5 6 7"
    ),
    # A promise that some branch is taken frees what would be a latch, and nothing else.
    "always_comb unique case (s) 0: y = 1; 1: y = 2; endcase": "1 2" + " ----" * 6,
    "always_comb begin y = 0; unique case (s) 0: y = 1; 1: y = 2; endcase end": "1 2 0 0 0 0 0 0",
    "always_comb priority if (s[2]) y = 1; else if (s[1]) y = 2;": "---- ---- 2 2 1 1 1 1",
    "always @* (* full_case *) case (s) 0: y = 1; 1: y = 2; endcase": "1 2" + " ----" * 6,
    "always @* case (s) // synopsys full_case parallel_case\n0: y = 1; endcase": "1" + " ----" * 7,
    # Loops
    "always_comb begin y = 9; for (int i = 0; i < 3; i++) if (s[i]) begin y = i; "
    "break; end end": "9 0 1 0 2 0 1 0",
    "always_comb begin y = 0; foreach (s[i]) begin if (!s[i]) continue; "
    "y = y * 2 + i; end end": "0 0 1 2 2 4 5 a",
    "always_comb begin y = 0; for (int i = 0; i < s; i++) y += 2; end": "0 2 4 6 8 a c e",
    "always_comb begin y = 1; repeat (s[1:0]) y <<= 1; end": "1 2 4 8 1 2 4 8",
    "int i; always_comb begin i = 0; while (i < 3 && !s[i]) i++; y = i; end": "3 0 1 0 2 0 1 0",
    "always_comb begin y = s; for (int i = 0; i < 2; i++) do y++; while (0); end": "2 3 4 5 6 7 8 9",
    """integer i; always @* for (i = 0; i < 2; i = i + 1) y[i] = s[i];
       always @* for (i = 2; i < 4; i = i + 1) y[i] = s[2];""": "0 1 2 3 c d e f",
    # Functions and tasks
    "function automatic int f(int n); if (n < 2) return 1; return n * f(n - 1); "
    "endfunction assign y = f(3) + s;": ("6 7 8 9 a b c d"),
    "function [3:0] f(input [2:0] v); for (int i = 2; i >= 0; "
    "i--) if (v[i]) return i; endfunction assign y = f(s);": ("---- 0 1 1 2 2 2 2"),
    "task t(input [2:0] v, output [1:0] o, inout [1:0] p); o = v; p++; endtask\n"
    "always_comb begin y = 4; t(s, y[1:0], y[3:2]); end": "8 9 a b 8 9 a b",
    "function void set(logic [3:0] v = 3); y = v; "
    "endfunction always_comb if (s[0]) set(); else set(.v(s));": ("0 3 2 3 4 3 6 3"),
    # Types and constants
    "typedef struct packed {logic [2:0] hi; logic lo;} t; t v; "
    "assign v = '{lo: 1, hi: s}, y = {v.lo, v.hi};": ("8 9 a b c d e f"),
    "struct {logic [2:0] hi; logic lo;} v; assign v = '{s, 0}, y = {v.lo, v.hi};": "0 1 2 3 4 5 6 7",
    "typedef enum logic [1:0] {A, B, C = 3} e; assign y = e'(s) == C ? B : $bits(e);": "2 2 2 1 2 2 2 1",
    "localparam logic [3:0] T [1:4] = '{7, 8, 9, 10}; assign y = T[s];": "---- 7 8 9 a ---- ---- ----",
    "logic [3:0] t [3:0]; assign t = '{0: 5, 2: 6, default: 1}, y = t[s[1:0]];": "5 1 6 1 5 1 6 1",
    "logic [1:0][1:0] t; assign t = '{2{s[1:0]}} , y = {t[0], t[1][0], 1'b0};": "0 6 8 e 0 6 8 e",
    "reg [3:0] rom [0:7]; initial for (int i = 0; i < 6; i++) rom[i] = i * i; assign y = rom[s];": (
        "0 1 4 9 0 9 ---- ----"
    ),
    "reg [3:0] k = 8; supply1 on; assign y = k | on;": "9 9 9 9 9 9 9 9",
    'parameter string MODE = "fast"; assign y = MODE == "fast" ? int\'(1.5 * 2) : s;': "3 3 3 3 3 3 3 3",
    # Operators that Icarus lacks, or that the random modules leave out
    "assign y = {s inside {1, [4:5]}, s ==? 3'b?1x, $onehot(s), $onehot0(s)};": "1 b 7 4 b 8 4 4",
    "assign y = $countones(s) + 4 * $clog2(s);": "0 1 5 a 9 e e f",
    "assign y = {<<{s}};": "0 8 4 c 2 a 6 e",
    "assign y = 2 ** s[1:0] + s[2] ** 2;": "1 2 4 8 2 3 5 9",
    "assign y = $signed(s) ** -3;": "---- 1 0 0 0 0 0 f",
    "assign y = {s[0] -> s[1], s[0] <-> s[1]};": "3 0 2 3 3 0 2 3",
    # How x spreads
    "assign y = s[1:0] & 2'bx1 | {s[2], 1'b0};": "0 1 00-0 00-1 2 3 2 3",
    "wire c = s[0] ? 1'bx : s[1]; assign y = c ? 4'b1100 : 4'b1010;": "a 1--0 c 1--0 a 1--0 c 1--0",
    "wire c = s[0] ? 1'bx : s[1]; always_comb if (c) y = 1; else y = 2;": "2 2 1 2 2 2 1 2",
    "wire c = s[0] ? 1'bx : s[1]; always_comb case (c) 0: y = 1; 1: y = 2; endcase": "1 ---- 2 ---- " * 2,
    "always_comb if (c) y = 1; else if (!c) y = 2; wire c = s[0] ? 1'bx : s[1];": "2 ---- 1 ---- " * 2,
    "wire c = s[0] ? 1'bx : s[1]; assign y = {$isunknown(c), c === 1'bx, bit'(c), c ^ c};": "0 110- 2 110- "
    * 2,
    # Instances
    "not g [2:0] (y[2:0], s); buf (y[3], s[0]);": "7 e 5 c 3 a 1 8",
}


@pytest.mark.parametrize("body", MEANINGS, ids=range(len(MEANINGS)))
def test_what_a_module_means(body):
    assert values(read(module(body))) == MEANINGS[body].strip()


def test_a_full_case_without_x_has_no_dont_cares():
    body = "wire [1:0] t; always @* case (t) 0: y = 1; 1: y = 2; 2: y = 4; 3: y = 8; endcase assign t = ~s;"
    assert read(module(body)).logic.dont_cares is None


def test_a_case_table_keeps_its_rows():
    logic = read(module("always @* casez (s) 3'b1?0: y = 3; 3'b011: y = 1; default: y = 0; endcase")).logic
    assert sorted(logic.cubes) == ["011", "1-0"]


def test_a_sparse_case_lists_its_ones_and_zeros_and_not_its_dont_cares():
    items = "48'h1: y = 2'b10; 48'hff: y = 2'bx1; 48'h7: y = 2'b00; default: y = 'x;"
    logic = read(
        f"module m (input [47:0] a, output reg [1:0] y); always @* case (a) {items} endcase endmodule"
    ).logic
    rows = [[sorted(int(cube, 2) for cube in logic.cover(j, mark)) for mark in "10-"] for j in (0, 1)]
    assert (rows, logic.rest) == ([[[1], [7], []], [[255], [1, 7], []]], "--")


def overlapping_case(random, width, count, wild):
    """A `casez` of random patterns with `default: y = 'x`, and its items."""
    items = [
        (
            ["".join(random.choices("?01", [2 * wild, 1 - wild, 1 - wild], k=width)) for _ in range(size)],
            "".join(random.choices("00011x", k=2)),
        )
        for size in random.choices([1, 1, 2], k=count)
    ]
    body = "".join(", ".join(f"{width}'b{p}" for p in patterns) + f": y = 2'b{y};" for patterns, y in items)
    head = f"module m (input [{width - 1}:0] a, output reg [1:0] y);"
    return f"{head} always @* casez (a) {body} default: y = 'x; endcase endmodule", items


def test_the_first_of_overlapping_items_wins():
    for seed in range(40):
        text, items = overlapping_case(Random(seed), 5, 6, 0.4)
        matching = (
            (y for patterns, y in items if any(holds(each.replace("?", "-"), point) for each in patterns))
            for point in points(5)
        )
        wanted = [next(each, "xx").replace("x", "-") for each in matching]
        assert list(map("".join, zip(*truth_tables(read(text)), strict=True))) == wanted


def test_a_sparse_case_stays_a_table_where_its_items_overlap():
    logic = read(overlapping_case(Random(1), 32, 100, 0.45)[0]).logic
    assert logic.rest == "--"
    assert 300 < len(logic.cubes) < 10_000


def test_instances_with_parameters_arrays_and_interfaces():
    others = """
        interface bus; logic [1:0] data; modport source (output data); endinterface
        module drive (input [1:0] v, bus.source b); assign b.data = v + 1; endmodule
        module flip #(parameter K = 0) (input i, unused, output signed o); assign o = i ^ K; endmodule
    """
    body = "bus b (); drive d (.v(s[1:0]), .b); flip #(.K(1)) f [1:0] (.i(b.data), .o(y[1:0]));"
    assert values(read(others + module(body + "flip g (s[2], , y[3:2]);"))) == "2 1 0 3 e d c f"


def test_ports_of_any_type_are_named_by_their_bits():
    design = read(
        """typedef struct packed {logic a; logic [1:0] b;} t;
        module m (input t p, input [1:0][0:0] q, input [0:-1] r [2], output enum logic {A, B} y);
          assign y = p.a ? A : B;
        endmodule"""
    )
    assert " ".join(design.inputs) == "p[2] p[1] p[0] q[1] q[0] r[0][0] r[0][-1] r[1][0] r[1][-1]"
    assert (design.outputs, design.logic.cubes[0]) == (("y",), "0--------")


@pytest.mark.parametrize("kind", ["", "wire", "logic"])
def test_a_keyword_of_systemverilog_may_be_a_name(kind):
    design = read(f"module m (input {kind} bit, final, output do); assign do = bit & final; endmodule")
    assert (design.inputs, truth_tables(design)) == (("bit", "final"), ["0001"])
    assert read("assign y = a & bit;").inputs == ("a", "bit")


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (
            "always @* case (s)\n0, 1, 2, 3: y = 1; 5, 7: y = 0; endcase",
            r"2:1: .*latch.*'y\[3\]'.* s\[2\]=1, s\[0\]=0;",
        ),
        ("always_comb begin y = 0; end logic t;\nalways_comb if (s) t = 1;", None),
        (
            "logic t; always_comb begin\nif (s[0]) t = 1;\ny = t; t = 0; end",
            r"4:1: .*latch is inferred for 't'",
        ),
        ("always_comb unique0 case (s) 0: y = 1; endcase", "2:1: .*latch is inferred"),
        ("always_comb begin y[s[1:0]] = 1; end", "2:1: .*latch is inferred"),
        ("always @* if (s[0]) y = 1; else y = y;", "2:1: .*latch"),
        ("assign y = s[0] ? s : y;", "2:8: .*latch"),
        (
            "\nalways_latch if (s[0]) y = s;",
            "3:1: .*a latch, which 'always_latch' declares, is not supported",
        ),
        ("\nalways @(posedge s[0]) y <= s;", "3:1: .*a clocked process is not supported"),
        ("always_ff @(negedge s[0] or posedge s[1]) y <= s;", "2:1: .*a clocked process is not supported"),
        ("always #5 y = ~y;", "2:1: .*clocked or free-running process"),
        ("always @* begin\n@(s) y = s; end", "3:1: .*clocked process"),
        ("assign y = s[0] ? s : 'z;", "2:12: .*a tri-state is not supported"),
        ("always @* case (s) 0: y = 1;\ndefault: y = 4'b????; endcase", "3:10: .*tri-state.*write x"),
        ("bufif1 g (y[0], s[0], s[1]);", "2:8: .*the tri-state gate or switch 'bufif1'"),
        ("wand w;", "2:6: .*wired net, as 'wand' declares"),
        ("wire w; assign (highz0, strong1) w = s[0];", "2:34: .*a tri-state"),
        ("always @* y = 1;\nalways @* y = 2;", r"3:1: .*'y\[3\]' has two drivers: here and on line 2"),
        ("logic t = s; assign y = t;", "2:7: .*the initial value of 't' is not a constant"),
        (
            'reg [3:0] r [8]; initial $readmemh("r", r); assign y = r[s];',
            r"2:26: .*'\$readmemh' is not supported",
        ),
        ("assign y = $random;", r"2:12: .*'\$random'"),
        ("real r; always @* begin r = s; y = r; end", "2:.*a value of type 'real' is not supported"),
        ("always @* begin y = 0; force y = 1; end", "2:24: .*'force' as a statement"),
        ("int i; always @* begin i = 0; y = s[0] ? i++ : 0; end", "2:42: .*an assignment inside"),
        ("adder u (s, y);", "2:1: .*unknown module 'adder'; define it in this file, or in adder.v"),
        ("assign y = `WIDTH;", "2:12: .*'`WIDTH'; define it, or pass -D"),
        ('`include "none.vh"', "2:10: .*'none.vh'.* -I"),
        ("`define A `A\nassign y = `A;", "3:12: .*recursive"),
    ],
)
def test_what_is_not_combinational_is_refused_by_name_at_its_line(body, message):
    if message is None:  # no output depends on it
        assert values(read(module(body))) == "0 0 0 0 0 0 0 0"
    else:
        assert re.match(f"t.sv:{message}", texts.refusal(module(body), "t.sv", InputError))


def test_an_inout_port_is_refused():
    assert "1:17: error: the tri-state port 'y'" in texts.refusal("module m (inout y); endmodule", "t.v")


@pytest.mark.parametrize(
    ("body", "meaning", "warning"),
    [
        ("wire t = s[0]; always @(s) y = t;", "0 1 " * 4, "2:16: warning: the sensitivity list lacks 't'"),
        (
            "logic t; always @* begin y = t; t = s[0]; end",
            "0 1 " * 4,
            "2:30: warning: 't' is read before it is",
        ),
        (
            "localparam K = 2; assign y = s[K+:2];",
            "00-0 " * 4 + "00-1 " * 4,
            r"2:30: warning: this select is outside",
        ),
    ],
)
def test_doubtful_code_is_read_with_a_warning(body, meaning, warning):
    design, [said] = texts.read(module(body), "t.sv")
    assert values(design) == meaning.strip()
    assert said.startswith(f"t.sv:{warning}")


TWO = """
module core (input clk, output reg q); vendor_cell c (); always @(posedge clk) q <= `WHAT + ; endmodule
module decode (input a, output y); invert i (a, y); endmodule
module invert (input a, output y); assign y = ~a; endmodule
"""


def test_top_picks_a_module_and_the_others_may_hold_anything(cli, folder):
    folder.put(**{"two.v": TWO, "sound.v": TWO.replace("`WHAT + ", "~q")})
    assert "y = !a;" in cli("minimize", "two.v", "--top", "decode", "--to", "eqn").out
    assert qmtool.parse(TWO, top="invert").name == "invert"
    assert "two.v:2:85: error: unknown macro" in cli("minimize", "two.v", "--top", "core").err
    assert "choose one with --top, from 'core', 'decode'" in cli("minimize", "sound.v").err
    assert "there is no module 'x'; the file has 'core', " in cli("minimize", "sound.v", "--top", "x").err


def test_includes_defines_and_libraries(cli, folder, tmp_path):
    (library := tmp_path / "lib").mkdir()
    (library / "codes.vh").write_text('// é\r\n`include "more.vh"\r\n`define IS(v) (s == v)\r\n', "utf-16")
    (library / "more.vh").write_text("")
    (library / "isa.sv").write_text("package isa; localparam HALT = 5; endpackage")
    (library / "twice.v").write_text(
        "module twice (input [2:0] s, output y);\nassign y = `IS(`K);\nendmodule"
    )
    body = "assign y[1:0] = {`IS(isa::HALT), `ifdef SYNTHESIS 1'b1 `endif}, y[3] = `ON; twice t (s, y[2]);"
    (path := tmp_path / "m.sv").write_text('`include "codes.vh"\n' + module(body))
    design = qmtool.read(path, include_dirs=[library], defines=["K=1 + 1", "ON"])
    assert values(design) == "9 9 d 9 9 b 9 9"
    ran = cli("convert", str(path), "-I", str(library), "-DK=2", "--define", "ON", "--to", "pla")
    assert values(qmtool.parse(ran.out)) == values(design)
    assert "twice.v:2:12: error: unknown macro" in cli("convert", str(path), "-I", str(library), "-DON").err
    assert "defines no macro" in cli("convert", str(path), "-D", "1=2").err
    assert "--top does not apply" in cli("convert", "-e", "a", "--top", "m").err


def test_the_x_of_a_controller_saves_products():
    text = (ROOT / "fixtures/control.sv").read_text()
    design, zeroed = read(text), read(re.sub(r"(?<=[_x'])x", "0", text))
    tables = truth_tables(as_function(design))
    assert "".join(table[points(7).index("0100011")] for table in tables) == "01001--00001"
    free, fixed = (qmtool.minimize(each).design for each in (design, zeroed))
    assert implements(truth_tables(free), tables)
    assert free.logic.cubes.literals * 2 < fixed.logic.cubes.literals


@pytest.mark.parametrize("script", ["proc", "proc; opt", "synth", "synth; abc -lut 3", "synth; splitnets"])
def test_yosys_netlists(tmp_path, script):
    (tmp_path / "m.v").write_text(
        """module part (input [2:0] s, output [1:0] y, spare); assign y = s[2:1] + s[0]; endmodule
        module m (input [2:0] s, output reg [3:0] y);
          wire [1:0] t, dead; part p (s, t, dead);
          always @* case (s) 0: y = 9; 1: y = 4'b1x0x; 2, 3: y = t; 4: y = s[t[0]]; default: y = 'bx; endcase
        endmodule"""
    )
    yosys(f"read_verilog m.v; hierarchy -top m; {script}; write_verilog n.v", tmp_path)
    source, netlist = (as_function(qmtool.read(tmp_path / name)) for name in ("m.v", "n.v"))
    assert implements(truth_tables(netlist), truth_tables(source))
    if script == "proc":
        assert truth_tables(netlist) == truth_tables(source)
