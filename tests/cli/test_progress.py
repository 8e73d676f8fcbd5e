import os
import pty
import sys
import threading

from qmtool.cli import progress, summary
from qmtool.cli.progress import ProgressBar
from qmtool.minimizer.result import Progress


def test_the_line_shows_the_files_done_and_the_best_so_far():
    bar = ProgressBar(4)
    bar.done, bar.detail = 1, summary.of_progress("pdc.pla", Progress(98, 96))
    assert bar.line(65) == "[#####...............] 1/4 files  1:05  best 98 products, bound 96  pdc.pla"


def test_it_is_drawn_on_a_terminal_and_wiped_at_the_end(monkeypatch):
    screen, terminal = pty.openpty()
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setenv("TERM", "xterm")
    with os.fdopen(terminal, "w") as stream, os.fdopen(screen, "rb", buffering=0) as shown:
        monkeypatch.setattr(sys, "stderr", stream)
        with ProgressBar(2):
            seen = shown.read(1)
        print("end", end="", file=stream, flush=True)
        while not seen.endswith(b"end"):
            seen += shown.read(1000)
        monkeypatch.undo()
    assert seen.startswith(b"\r[....................] 0/2 files")
    assert seen.endswith(b"\r" + b" " * 79 + b"\rend")


def test_it_is_not_drawn_elsewhere(capsys):
    before = set(threading.enumerate())
    with ProgressBar(2):
        assert set(threading.enumerate()) <= before
    assert capsys.readouterr().err == ""
