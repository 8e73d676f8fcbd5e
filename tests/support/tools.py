"""Yosys, ABC and Icarus Verilog as second readers of what qmtool writes."""

import os
import re
import shutil
import subprocess
from importlib.util import find_spec

import pytest

from support.truth import holds, points


def missing(what):
    """Skip the test for want of a tool, or fail it in CI."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")


def require(*names):
    """The path of the first of these programs that is installed."""
    return next(filter(None, map(shutil.which, names)), None) or missing(names[0])


def require_pyeda():
    if find_spec("pyeda") is None:
        missing("pyeda")


def run(*command, cwd):
    """What a command prints. It must succeed."""
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=120, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def abc(script, cwd):
    return run(require("berkeley-abc", "abc", "yosys-abc"), "-q", script, cwd=cwd)


def yosys(script, cwd):
    return run(require("yosys"), "-q", "-p", script, cwd=cwd)


def abc_finds_equal(first, second):
    """ABC's verdict on two files of one folder. Its exit status tells nothing, and it ignores don't-cares."""
    verdict = abc(f"cec {first.name} {second.name}", first.parent)
    assert re.search("Networks are (equivalent|NOT EQUIVALENT)", verdict), verdict
    return "Networks are equivalent" in verdict


def abc_reading(path, then=""):
    """The input names, output names and truth tables that ABC finds in a file."""
    result = path.with_name("abc-reading.pla")
    result.unlink(missing_ok=True)
    said = abc(f"read {path.name}; {then} strash; collapse; write_pla {result.name}", path.parent)
    assert result.exists(), said
    lines = [line.split() for line in result.read_text(encoding="utf-8").splitlines() if line]
    header = {words[0]: words[1:] for words in lines}
    rows = [words for words in lines if words[0][0] in "01-"]
    inputs, outputs = header[".ilb"], header[".ob"]
    covers = [[cube for cube, marks in rows if marks[j] == "1"] for j in range(len(outputs))]
    tables = [
        "".join("01"[any(holds(cube, p) for cube in cover)] for p in points(len(inputs))) for cover in covers
    ]
    return inputs, outputs, tables


def yosys_reading(path):
    """As `abc_reading`, for a Verilog or BLIF file that Yosys reads first."""
    reader = "read_blif -sop" if path.suffix == ".blif" else "read_verilog -sv -noautowire"
    yosys(f"{reader} {path.name}; techmap; opt_clean; write_blif yosys-reading.blif", path.parent)
    return abc_reading(path.with_name("yosys-reading.blif"))


def icarus_tables(path, module, inputs, outputs):
    """The truth tables that Icarus simulates, for a module of this many scalar inputs and outputs."""
    wires = [f"point[{k}]" for k in reversed(range(inputs))] + [f"value[{j}]" for j in range(outputs)]
    bench = f"""
        module bench;
          reg [{inputs}:0] point;
          wire [0:{outputs - 1}] value;
          {module} under_test ({", ".join(wires)});
          initial for (point = 0; point < {1 << inputs}; point = point + 1) #1 $display("%b", value);
        endmodule
    """
    return ["".join(column) for column in zip(*simulate(bench, path).split(), strict=True)]


def simulate(bench, *paths):
    """What a test bench prints when Icarus runs it with these files."""
    folder = paths[0].parent
    (folder / "bench.v").write_text(bench)
    run(require("iverilog"), "-g2012", "-o", "bench.vvp", "bench.v", *map(str, paths), cwd=folder)
    return run(require("vvp"), "-n", "bench.vvp", cwd=folder)
