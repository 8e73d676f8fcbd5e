"""Verilog that asks for too much gets a located message, and the interpreter lives on."""

import os
import subprocess
import sys

import pytest
from support import texts
from support.truth import truth_tables

from qmtool.formats.verilog import confinement
from qmtool.logic import limits
from qmtool.logic.errors import InputError, LimitError

DOUBLING = "`define M0 a\n" + "".join(f"`define M{k + 1} `M{k} ^ `M{k}\n" for k in range(60))
TREE = "".join(f"module n{k + 1} (input a, output y); n{k} l (a), r (a, y); endmodule\n" for k in range(60))
STEPS = "the buses, loops and instances are past the limit of 100,000 steps"


def module(body):
    return f"module m (input a, b, input [1:0] d, output reg y);\n{body}\nendmodule\n"


@pytest.fixture(autouse=True)
def _small_limits(monkeypatch):
    monkeypatch.setattr(limits, "MAX_VERILOG_STEPS", 100_000)
    monkeypatch.setattr(limits, "MAX_VERILOG_ROUNDS", 1_000)
    monkeypatch.setattr(limits, "MAX_VERILOG_BYTES", 200 << 20)


CASES = {
    "bus": ("wire [4000000000:0] w;", "maximum width is 16777215 bits"),
    "used bus": ("wire [999999:0] w = a;", STEPS),
    "array": ("reg [7:0] r [0:9999999]; assign y = r[d];", STEPS),
    "replication": ("assign y = ^{4000000{{4000000{a}}}};", "maximum vector width"),
    "name": (f"wire [9999:0] {'w' * 50_000} = a;", STEPS),
    "constant": ("assign y = a == 4000000000'd1;", "size of vector literal is too large"),
    "product": ("assign y = {9999{a, b}} * {9999{d}} == 1;", STEPS),
    "number": (f"assign y = {'9' * 5000};", "this number is past the limit of 1,000 digits"),
    "size": (f"assign y = {'9' * 5000}'b1;", "this number is past the limit of 1,000 digits"),
    "index": (f"assign y = d[{'9' * 5000}];", "this number is past the limit of 1,000 digits"),
    "braces": (
        f"assign y = {'{' * 200_000}a{'}' * 200_000};",
        "brackets nest past the limit of 10,000 levels",
    ),
    "brackets": (
        f"assign y = {'(' * 200_000}a{')' * 200_000};",
        "brackets nest past the limit of 10,000 levels",
    ),
    "statements": (f"always @* {'if (a) ' * 40_000} y = a;", "too deeply nested"),
    "loop": ("always @* forever y = a;", "this loop does not end within the limit of 1,000 rounds"),
    "loops": ("always @* repeat (900) repeat (900) y = a;", STEPS),
    "generate": ("for (genvar g = 0; g >= 0; g++) begin end", "generate loop hit maximum step limit"),
    "recursion": (
        "function automatic f(v); return f(v); endfunction assign y = f(a);",
        "calls of 'f' nest past the limit of 1,000",
    ),
    "branching recursion": (
        "function automatic f(int n); return n ? f(n - 1) ^ f(n - 1) : a; endfunction assign y = f(60);",
        STEPS,
    ),
    "constant function": (
        "function int f(int n); return f(n); endfunction localparam P = f(1);",
        "exceeded maximum depth",
    ),
    "own instance": ("m again (a, b, d, y);", "infinitely recursive instantiation"),
}


@pytest.mark.parametrize("name", CASES)
def test_a_limit_is_named_at_its_line(name):
    body, message = CASES[name]
    said = texts.refusal(module(body), "t.v", LimitError)
    assert said.startswith("t.v:2:")
    assert message in said


def test_instances_that_double():
    text = f"module n0 (input a, output y); assign y = a; endmodule\n{TREE}"
    assert STEPS in texts.refusal(text, "t.v", LimitError)


@pytest.mark.skipif(sys.platform != "linux", reason="only there is the memory bounded")
def test_macros_that_double():
    said = texts.refusal(DOUBLING + module("assign y = `M60;"), "t.v", LimitError)
    assert said.startswith("t.v:1:1: error: this Verilog takes more memory to elaborate than its limit")


def test_a_constant_that_takes_too_long(monkeypatch):
    monkeypatch.setattr(limits, "MAX_VERILOG_SECONDS", 0.3)
    text = "\n" + module("localparam [999999:0] P = {1000000{1'b1}} / 7, Q = P ** P; assign y = Q;")
    said = texts.refusal(text, "t.v", LimitError)
    assert said.startswith("t.v:2:8: error: this Verilog takes more time to elaborate than its limit")


def test_a_stack_overflow_ends_only_the_child(monkeypatch):
    monkeypatch.setattr(confinement, "_MOST_STACK", 1 << 20)
    said = texts.refusal(module(f"assign y = {'~(' * 9000}a{')' * 9000};"), "t.v", LimitError)
    assert said.endswith("error: this Verilog nests too deeply to be read")


def test_a_file_that_includes_itself(tmp_path):
    (path := tmp_path / "t.v").write_text('`include "t.v"\n')
    assert "exceeded max include depth" in texts.refusal(path.read_text(), str(path), LimitError)


def test_a_text_that_is_too_long(monkeypatch):
    monkeypatch.setattr(limits, "MAX_VERILOG_CHARACTERS", 50)
    assert "past the limit of 50 characters" in texts.refusal(module("assign y = a;"), "t.v", LimitError)


def test_a_long_chain_is_grouped_and_its_faults_keep_their_places():
    products = " | ".join(["a & \\b ", "~d[0] & ~a"] * 1000)
    assert truth_tables(texts.read(module(f"assign y = {products};"), "t.v")[0]) == ["1010101000001111"]
    said = texts.refusal(module(f"assign y = {products} | c;"), "t.v", InputError)
    assert said.startswith(f"t.v:2:{len(products) + 15}: error: use of undeclared identifier 'c'")


def test_it_is_read_where_no_child_can_be_made(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    frames = sys.getrecursionlimit()
    design, _ = texts.read(module(f"always @* y = {'~(' * 2001}a{')' * 2001};"), "t.v")
    assert (truth_tables(design), sys.getrecursionlimit()) == (["1" * 8 + "0" * 8], frames)


def test_only_verilog_imports_pyslang_and_it_leaves_quietly(tmp_path):
    (tmp_path / "t.v").write_text(module("assign y = c;"))
    script = (
        "import sys, qmtool; qmtool.dumps(qmtool.parse('y = a'), 'verilog');"
        "assert 'pyslang' not in sys.modules;"
        "from qmtool.cli import main; sys.argv[1:] = ['convert', 't.v']; main()"
    )
    ran = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert ran.stderr.splitlines()[0] == "t.v:2:12: error: use of undeclared identifier 'c'"
    assert len(ran.stderr.splitlines()) == 3
