"""qmtool.mk in a user's Makefile, and the worked flows in fixtures/."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support.command import AND_OR, BROKEN, ROOT, Ran
from support.gal import assemble, source
from support.tools import require, require_pyeda
from support.truth import truth_tables

import qmtool

INCLUDE = "include $(shell qmtool makefile)\n"
SOURCES = {
    "p.pla": AND_OR,
    "b.blif": ".model b\n.inputs a b c\n.outputs y\n.names a b c y\n110 1\n111 1\n--1 1\n.end\n",
    "e.eqn": "y = a*b + a*b*c + c;\n",
    "v.v": "module v (input a, b, c, output y); assign y = a & b | c; endmodule\n",
    "s.sv": "module s (input a, b, c, output logic y); always_comb if (c) y = 1; else y = a & b; endmodule\n",
    "c.csv": "a,b,c,,y\n"
    + "".join(f"{k >> 2},{k >> 1 & 1},{k & 1},,{y}\n" for k, y in enumerate("01010111")),
}


@pytest.fixture
def make(folder, programs_on_path):
    """Runs make in `folder`."""

    def run(*words):
        done = subprocess.run([require("make"), *words], capture_output=True, text=True, check=False)
        return Ran(done.returncode, done.stdout, done.stderr)

    return run


def test_the_command_names_the_rules(cli):
    assert "qmtool-regress:" in Path(cli("makefile").out.strip().replace("\\ ", " ")).read_text()


def test_every_source_gives_every_output_once(make, folder):
    targets = ["p.min.pla", "p.min.blif", "p.min.v", "b.min.blif", "e.min.pla", "c.min.pla"]
    targets += ["v.min.v", "s.min.pla"]
    folder.put(Makefile=f"{INCLUDE}all: {' '.join(targets)}\n", **SOURCES)
    every = [f"{name[0]}.min.{kind}" for name in SOURCES for kind in ("pla", "blif", "v")]
    assert make("--dry-run", *every).out.count("qmtool minimize") == len(every)
    ran = make("-j2")
    assert ran.status == 0, ran.err
    for target in targets:
        if target.endswith(".v"):
            assert "assign y" in folder.files()[target]
        else:
            assert truth_tables(qmtool.read(target)) == ["01010111"]
    assert make("--question", *targets) == Ran(0, "", "")


def test_a_broken_table_stops_make_and_keeps_the_old_output(make, folder):
    folder.put(**{"Makefile": INCLUDE, "t.min.v": "old", "t.pla": BROKEN})
    os.utime("t.min.v", (0, 0))
    ran = make("t.min.v")
    assert ran.status == 2
    assert ran.err.startswith("t.pla:3:2: error: 'O' is not an input value")
    assert folder.files()["t.min.v"] == "old"


@pytest.mark.parametrize("text", ["{rules}{goal}", "{goal}{rules}", "{rules}{rules}{goal}"])
def test_the_default_goal_is_the_users(make, folder, text):
    folder.put(Makefile=text.format(rules=INCLUDE, goal="mine:\n\t@echo mine\n"))
    assert make() == Ran(0, "mine\n", "")


def test_flags_are_passed_and_a_name_stays_text(make, folder):
    folder.put(**{"Makefile": f"{INCLUDE}QMTOOL_FLAGS = --module m\n", "it's&.pla": AND_OR})
    assert make("it's&.min.v").status == 0
    assert "module m " in folder.files()["it's&.min.v"]


def test_regress_takes_the_sources_in_the_mode_of_the_build(make, folder):
    require_pyeda()
    folder.put(**{"Makefile": INCLUDE, "a.pla": AND_OR, "a.min.pla": AND_OR})
    ran = make("qmtool-regress", "QMTOOL_FLAGS=--shared --bare")
    assert ran.status == 0
    assert ran.out.startswith("qmtool regress --shared -- 'a.pla'\n")
    assert "1 file: 1 equal" in ran.out


@pytest.fixture
def flow(make, folder):
    def run(name, *words):
        shutil.copytree(ROOT / "fixtures" / name, folder.path, dirs_exist_ok=True)
        make("clean")
        ran = make(*words)
        assert ran.status == 0, ran.out + ran.err
        return ran.out

    return run


def test_the_decoder_passes_its_bench_and_a_wrong_table_does_not(flow, make, folder):
    require("yosys"), require("iverilog")
    assert "840 instructions are decoded rightly" in flow("decoder")
    folder.put(**{"decoder.pla": Path("decoder.pla").read_text().replace("000 1  # sub", "000 0  # sub")})
    assert "is decoded wrongly" in make("--always-make").out


def test_yosys_reads_its_netlist_back_and_would_see_a_change(flow, make, folder):
    require("yosys")
    assert "Yosys proves" in flow("netlist")
    result = Path("counter.min.blif")
    result.write_text(result.read_text().replace("0 1\n", "- 1\n", 1))
    assert "unproven" in make().err


def test_the_sbox_clauses_hold_just_the_possible_differentials(flow):
    flow("sbox", f"PYTHON={shlex.quote(sys.executable)}")
    lines = [line.split() for line in Path("sbox.cnf").read_text().splitlines() if line[0] != "c"]
    assert lines[0] == ["p", "cnf", "8", "36"]
    box = [int(digit, 16) for digit in "C56B90AD3EF84712"]
    possible = {a << 4 | box[x] ^ box[x ^ a] for a in range(16) for x in range(16)}
    for point in range(256):
        true = {str(k if bit == "1" else -k) for k, bit in enumerate(f"{point:08b}", 1)}
        assert all(true.intersection(clause) for clause in lines[1:]) == (point in possible)


def test_the_proms_image_becomes_a_gal_that_decodes_the_gray_code(flow):
    assert flow("gal").endswith("equal\n")
    text = Path("encoder.min.pld").read_text()
    fuses, pins = assemble(text), text.split()[2:22]
    tables = [fuses.table((pins.index(f"B{bit}") + 1, ""), range(1, 6)) for bit in reversed(range(5))]
    for position in range(32):
        assert "".join(table[position ^ position >> 1] for table in tables) == f"{position:05b}"


def test_a_source_for_a_gal_is_minimized(make, folder):
    folder.put(**{"Makefile": INCLUDE, "a.pld": source("Y = A * (B + /B)", Y=15)})
    assert make("a.min.pld").status == 0
    assert "\nY = A\n" in folder.files()["a.min.pld"]
