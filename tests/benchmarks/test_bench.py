import os
import shlex
import subprocess
import sys
from pathlib import Path

from support.command import AND_OR, XOR

PEER = """
import sys, time
if sys.argv[-1].endswith("xor.pla"):
    time.sleep(600)
print(".i 3\\n.o 1\\n.p 3\\n110 1\\n11- 1\\n--1 1\\n.e")
"""


def test_the_table_compares_only_the_files_that_the_peer_finishes(folder, child_environment):
    folder.put(**{"and_or.pla": AND_OR, "xor.pla": XOR, "peer.py": PEER})
    done = subprocess.run(
        [sys.executable, Path(__file__).with_name("bench.py"), ".", "--modes=each", "--timeout=2"],
        env=os.environ | {"ESPRESSO": shlex.join([sys.executable, "-S", "peer.py"])},
        capture_output=True,
        text=True,
        check=True,
    )
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in done.stdout.splitlines()]
    table = {row[0]: row[1:] for row in rows if row}
    assert table["and_or"][:3] == ["2", "3", "both"]
    assert (table["and_or"][6], table["xor"][6]) == ("3", "timeout")
    assert table["products"] == ["2", "3", "0.667"]
    assert "Not finished by espresso in 2 s, and in no total: xor." in done.stdout
    assert "Smaller than espresso in 1. Larger in: none." in done.stdout


def test_a_generated_table_is_measured_in_every_spelling(child_environment):
    script = Path(__file__).with_name("generated.py")
    done = subprocess.run(
        [sys.executable, script, "--modes=field,orders", "--tables=ddt 5,selector"],
        env=os.environ | {"ESPRESSO": ""},
        capture_output=True,
        text=True,
        check=True,
    )
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in done.stdout.splitlines()]
    table = {row[0]: row[1:] for row in rows if row}
    assert all(int(table["ddt 5 0 1"][9]) <= int(products) <= 162 for products in table["ddt 5 0 1"][1:9:2])
    assert table["selector 64"][:2] == ["64", "64"]
