"""Measure `qmtool verify` beside ABC's `cec`, on netlists against ABC's resynthesis of them.

example: equivalence.py C6288.blif s38417.blif

Then one gate of each resynthesis is changed. A counterexample is simulated here, and ABC must agree
with a verdict of "equal". Times are CPU seconds, with start-up and reading.
"""

import argparse
import os
import re
import shutil
import subprocess
import tempfile
import warnings
from dataclasses import replace
from pathlib import Path
from random import Random

from measure import QMTOOL

import qmtool

ABC = next(filter(None, map(shutil.which, ("berkeley-abc", "abc", "yosys-abc"))), "abc")
RESYNTHESIS = "strash; dc2; dc2; dch; if -K 4"


def timed(command, folder):
    before = sum(os.times()[2:4])
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    return sum(os.times()[2:4]) - before, done.stdout


def with_one_gate_changed(design, random):
    """One gate loses the first of its cubes."""
    nodes = list(design.logic.nodes)
    index = random.choice([k for k, node in enumerate(nodes) if len(node.cover) > 1])
    cover = nodes[index].cover
    nodes[index] = replace(nodes[index], cover=cover.select(range(1, len(cover))))
    return replace(design, logic=replace(design.logic, nodes=tuple(nodes)))


def values(design, inputs):
    """What the output ports and the latches' data are at one input, by the names of ports and latches."""
    signals = dict(inputs)
    for node in design.logic.nodes:
        bits = [str(signals[name]) for name in node.inputs]
        held = any(
            all(cell in ("-", bit) for cell, bit in zip(cube, bits, strict=True)) for cube in node.cover
        )
        signals[node.name] = int(held != node.inverted)
    return [signals[name] for name in design.outputs], {
        each.output: signals[each.input] for each in design.latches
    }


def after_a_change(folder):
    spec, impl = (qmtool.read(folder / name) for name in ("spec.blif", "impl.blif"))
    changed = with_one_gate_changed(impl, Random(1))
    qmtool.write(changed, folder / "changed.blif")
    seconds, said = timed([*QMTOOL, "verify", "spec.blif", "changed.blif"], folder)
    if said.startswith("different"):
        inputs = {name: int(bit) for name, bit in re.findall(r"(\S+)=([01])", said.split(" (", 1)[1])}
        right = values(spec, inputs) != values(changed, inputs)
    else:
        right = "are equivalent" in timed([ABC, "-q", "cec spec.blif changed.blif"], folder)[1]
    return f"{said.split(':')[0].strip()}, {'confirmed' if right else 'NOT CONFIRMED'} | {seconds:.2f}"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    warnings.simplefilter("ignore", qmtool.QmtoolWarning)
    print("| Circuit | Verdict | Seconds | ABC | Ratio | One gate changed | Seconds |\n" + "|---" * 7 + "|")
    for file in parser.parse_args().files:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            shutil.copyfile(file, folder / "spec.blif")
            timed([ABC, "-q", f"read spec.blif; {RESYNTHESIS}; write impl.blif"], folder)
            theirs, _ = timed([ABC, "-q", "cec spec.blif impl.blif"], folder)
            ours, said = timed([*QMTOOL, "verify", "spec.blif", "impl.blif"], folder)
            figures = f"{said.split(':')[0].strip()} | {ours:.2f} | {theirs:.2f} | {ours / theirs:.1f}"
            print(f"| `{file.stem}` | {figures} | {after_a_change(folder)} |", flush=True)


if __name__ == "__main__":
    main()
