"""What tests of the command line share: small inputs, a folder to work in, and real processes."""

import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]

AND_OR = ".i 3\n.o 1\n.ilb a b c\n.ob y\n110 1\n111 1\n0-1 1\n101 1\n.e\n"
"""y = ab + c, in more rows than it needs."""
XOR = ".i 2\n.o 1\n01 1\n10 1\n.e\n"
BROKEN = ".i 2\n.o 1\n0O 1\n.e\n"
"""Its fault is at line 3, column 2."""


@dataclass(frozen=True)
class Ran:
    status: int
    out: str
    err: str


@dataclass(frozen=True)
class Folder:
    path: Path

    def put(self, **files):
        for name, text in files.items():
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            (self.path / name).write_text(text, encoding="utf-8")

    def files(self):
        """Every file's text, hidden ones too, by its path from here."""
        found = (path for path in self.path.rglob("*") if path.is_file())
        return {path.relative_to(self.path).as_posix(): path.read_text(encoding="utf-8") for path in found}


def rows(pla):
    """The rows of a PLA, sorted."""
    return sorted(line for line in pla.splitlines() if line[:1] in ("0", "1", "-"))


def start(*words, **options):
    """`qmtool` in a process of its own. It needs the `child_environment` fixture."""
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([sys.executable, "-m", "qmtool", *words], **streams | options)


def finish(process):
    out, err = process.communicate(timeout=120)
    return Ran(process.returncode, (out or b"").decode(), (err or b"").decode())
