"""What the server loads must be safe to fork, and must hold nothing of the server's own setting."""

import json
import subprocess
import sys

from support.warm import needs_client

SPY = """
import json, os, pathlib, sys
read = set()

def spy(mapping, name, look_up=type(os.environ).__getitem__):
    frame = sys._getframe(1)
    while frame.f_code.co_name != "<module>":
        frame = frame.f_back
    if frame.f_globals["__name__"].startswith("qmtool"):
        read.add(os.fsdecode(name))
    return look_up(mapping, name)

type(os.environ).__getitem__ = spy
before = set(sys.modules)
from qmtool.warm import preload
for _ in preload.steps():
    pass
print(json.dumps([sorted(read), sorted(set(sys.modules) - before), len(os.listdir("/proc/self/task"))]))
"""


@needs_client
def test_what_is_loaded(child_environment):
    from qmtool.warm.likeness import READ_AT_START

    done = subprocess.run([sys.executable, "-c", SPY], capture_output=True, check=True)
    read_on_import, modules, threads = json.loads(done.stdout)
    translation = {"LANG", "LANGUAGE", "LC_ALL", "LC_MESSAGES"}  # click asks gettext, which has no catalogue
    assert "QMTOOL_KERNEL" in read_on_import
    assert [
        name for name in set(read_on_import) - translation if not READ_AT_START.fullmatch(name.encode())
    ] == []
    assert threads == 1
    assert {
        "qmtool.formats.verilog.writer",
        "qmtool.textbook.views.html",
        "qmtool.cli.commands.regress",
    } <= set(modules)
    assert {"highspy", "numpy", "pysat", "pyeda", "bincopy", "pyslang"}.isdisjoint(modules)
