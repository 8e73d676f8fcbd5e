"""The same bytes, whatever the hash seed, the locale or the number of processes."""

import json
import os
import random
import subprocess
import sys

from support.command import ROOT

RUN_ALL = """
import shlex, sys
from qmtool import cli
from qmtool.cli import espresso
for line in sys.argv[1:]:
    words = shlex.split(line)
    assert (espresso.main(words[1:]) if words[0] == "espresso" else cli.main(words)) == 0, line
"""
FILES = "größe.pla dense.pla network.eqn"
LINES = [
    *(f"minimize {FILES} --to {to}" for to in ("pla", "blif", "eqn", "verilog", "csv", "table")),
    *(f"convert {FILES} --to {to}" for to in ("pla", "blif", "eqn", "verilog")),
    f"minimize {FILES} --shared --phase best --to blif --jobs JOBS --report report.json",
    "minimize dense.pla --jobs JOBS",
    "minimize network.eqn --per-node",
    "minimize größe.pla --output é --to dimacs",
    "minimize -e 'ü = Σm(0,1,2,5,6,7)' --to verilog --module größe",
    "explain größe.pla --output é --to html",
    "primes größe.pla --output é",
    "stats dense.pla network.eqn",
    "espresso -Dopo -ofdr größe.pla",
]
SETTINGS = [
    ("1", {"PYTHONHASHSEED": "1", "LC_ALL": "C.UTF-8"}),
    ("2", {"PYTHONHASHSEED": "2", "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}),
]


def test_every_command_gives_the_same_bytes(folder, child_environment):
    source = random.Random(1)
    dense = "".join(f"{point:07b} {source.getrandbits(3):03b}\n" for point in range(128))
    display = (ROOT / "fixtures/seven_segment.pla").read_text(encoding="utf-8").replace(" e f g", " é f g")
    network = "t = a*b + c^d; u = t*e + !f*g; y = t^u + h; z = u*!a + b*h;\n"
    folder.put(**{"größe.pla": display, "dense.pla": f".i 7\n.o 3\n{dense}.e\n", "network.eqn": network})
    seen = []
    for jobs, environment in SETTINGS:
        command = [sys.executable, "-c", RUN_ALL, *(line.replace("JOBS", jobs) for line in LINES)]
        done = subprocess.run(command, env=os.environ | environment, capture_output=True, check=False)
        assert done.returncode == 0, done.stderr
        report = json.loads(folder.files()["report.json"])["files"]
        seen.append((done.stdout.decode(), [each | {"seconds": 0, "path": ""} for each in report]))
    assert seen[0] == seen[1]
