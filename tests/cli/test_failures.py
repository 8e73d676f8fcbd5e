"""Each way to fail, for every command and the drop-in: its status, one message, and the files unchanged."""

import os
import pty
import resource
import shlex
import signal
import sys
from pathlib import Path

import pytest
from support.command import AND_OR, XOR, Ran, finish, start

from qmtool import cli as program
from qmtool.batch import processes
from qmtool.cli import espresso as drop_in
from qmtool.cli.app import COMMANDS
from qmtool.files import content, outputs

READING = [
    "minimize a.pla",
    "convert a.pla",
    "verify a.pla a.pla",
    "stats a.pla",
    "primes a.pla",
    "explain a.pla",
    "regress a.pla --espresso ./fake",
    "espresso a.pla",
]
PRINTING = [*READING, "makefile", "--version", "--help", "minimize --help", "warm --help", "espresso --help"]
WRITING = [
    "minimize a.pla --quiet -o out/a.pla",
    "minimize a.pla --quiet --out-dir out",
    "minimize a.pla --quiet --report out/a.pla",
    "convert a.pla -o out/a.pla",
    "explain a.pla -o out/a.pla",
    "regress a.pla --espresso ./fake --report out/a.pla",
    "regress a.pla --espresso ./fake --junit out/a.pla",
]
STEERING = "\x1b]0;t\x07\x9b"


@pytest.fixture(autouse=True)
def before(folder, child_environment):
    """The files at the start. `fake` is an espresso that gives its input back."""
    folder.put(**{"a.pla": AND_OR, "x.pla": XOR, "out/a.pla": "old", "fake": "#!/bin/sh\ntr '~' 0\n"})
    Path("fake").chmod(0o755)
    return folder.files()


@pytest.fixture
def run(capsys, monkeypatch):
    """Runs a command, or after the word `espresso` the drop-in, in this process."""

    def run(line, stdout=None):
        words = line.split(" ")
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", stdout or sys.stdout)
            status = drop_in.main(words[1:]) if words[0] == "espresso" else program.main(words)
        return Ran(status, *capsys.readouterr())

    return run


def test_no_command_is_left_out():
    assert {line.split()[0] for line in PRINTING} >= set(COMMANDS)


@pytest.mark.parametrize("line", PRINTING)
def test_a_closed_pipe(run, line):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as closed:
        assert run(line, closed) == Ran(141, "", "")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("line", PRINTING)
def test_a_full_standard_output(run, line):
    message = "qmtool: error: cannot write standard output: no space left on device\n"
    with Path("/dev/full").open("w") as full:
        assert run(line, full) == Ran(1 if line.startswith("espresso") else 3, "", message)


@pytest.mark.parametrize("line", WRITING)
def test_a_file_that_runs_out_of_room(run, folder, before, line):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (10, limits[1]))
    try:
        ran = run(line)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (ran.status, ran.err.count("\n"), folder.files()) == (3, 1, before)
    assert ran.err.endswith("error: cannot write out/a.pla: file too large\n")


@pytest.mark.parametrize("line", WRITING)
def test_an_unwritable_folder_is_found_before_any_work(run, folder, before, monkeypatch, line):
    monkeypatch.setattr(os, "access", lambda path, _: "out" not in Path(path).parts[-2:])  # even for root
    monkeypatch.setattr(content, "_read_all", lambda *_: pytest.fail("work began"))
    ran = run(line)
    assert (ran.status, ran.err.count("\n"), folder.files()) == (3, 1, before)
    assert ran.err.endswith(": permission denied\n")


@pytest.mark.parametrize("line", [*READING, *(line for line in WRITING if " -o " in line or "-dir" in line)])
def test_ctrl_c(run, folder, before, monkeypatch, line):
    monkeypatch.setattr(content, "_read_all", lambda *_: signal.raise_signal(signal.SIGINT))
    ran = run(line)
    assert (ran.status, ran.err, folder.files()) == (130, "qmtool: interrupted\n", before)


@pytest.mark.parametrize(
    ("send", "number", "word"),
    [(os.killpg, signal.SIGINT, "interrupted"), (os.kill, signal.SIGTERM, "terminated")],
)
def test_a_signal_ends_the_workers_and_their_programs(folder, send, number, word):
    if number == signal.SIGTERM and sys.platform != "linux":
        pytest.skip("elsewhere the program lives on until its timeout")
    os.mkfifo("held")
    script = "import time; held = open('held', 'w'); time.sleep(30); print('outlived', file=held, flush=True)"
    folder.put(fake=f"#!/bin/sh\nexec {shlex.join([sys.executable, '-c', script])}\n")
    process = start("regress", "a.pla", "--espresso", "./fake", "--jobs", "2", process_group=0)
    with Path("held").open() as held:  # this returns once the worker has started the program
        send(process.pid, number)
        assert held.read() == ""  # and this once that has ended
    ran = finish(process)
    assert (ran.status, ran.err) == (128 + number, f"qmtool: {word}\n")


@pytest.mark.parametrize("line", ["minimize --quiet --out-dir out", "regress --espresso ./fake"])
def test_a_killed_worker(run, folder, before, monkeypatch, line):
    monkeypatch.setattr(processes, "_START", "import os; os.kill(os.getpid(), 9)")
    ran = run(f"{line} a.pla x.pla --jobs 2")
    message = "1:1: error: the worker process was killed by signal 9; it may have run out of memory\n"
    assert (ran.status, ran.err, folder.files()) == (3, f"a.pla:{message}x.pla:{message}", before)


def test_a_worker_that_cannot_start(run, monkeypatch):
    monkeypatch.setattr(sys, "executable", "gone")
    ran = run("minimize a.pla x.pla --quiet --jobs 2")
    assert ran.status == 3
    assert ran.err.startswith("a.pla:1:1: error: cannot start a worker process: no such file or directory\n")


@pytest.mark.parametrize("command", ["minimize", "convert"])
@pytest.mark.parametrize("names", ["a.pla a.blif", "a.pla A.pla", "\u00e9.pla e\u0301.pla"])
def test_stems_clash_as_the_file_system_sees_them(run, folder, before, monkeypatch, command, names):
    monkeypatch.setattr(outputs, "_FOLDS_CASE", True)
    ran = run(f"{command} {names} --out-dir new")
    assert (ran.status, ran.err.count("\n"), folder.files()) == (2, 1, before)
    assert "have the same stem" in ran.err


@pytest.mark.parametrize(
    "line",
    ["minimize - -o a.pla", "minimize - --report a.pla", "convert /dev/stdin -o a.pla", "explain - -o a.pla"],
)
def test_a_file_on_standard_input_is_not_overwritten(folder, before, line):
    with Path("a.pla").open() as stream:
        ran = finish(start(*line.split(), stdin=stream))
    assert (ran.status, folder.files()) == (2, before)
    assert "would overwrite the input" in ran.err


@pytest.mark.parametrize(
    "line",
    [
        *(line.replace("a.pla", "{}.pla") for line in READING),
        *("verify {}.pla x.pla", "primes {}.pla --count", "minimize {}.pla --max-terms 0"),
        *("espresso -s -oeqntott {}.pla", "espresso -{}", "makefile {}", "stats --{}", "convert {} --to {}"),
    ],
)
def test_no_name_steers_the_terminal(run, folder, line):
    table = f"#{STEERING}\n.i 2\n.o 1\n.ilb a{STEERING} b\n.ob y{STEERING}\n11 1\n.e\n"
    folder.put(**{f"{STEERING}.pla": table})
    screen, terminal = pty.openpty()
    with os.fdopen(screen, "rb", buffering=0) as shown, os.fdopen(terminal, "w") as stream:
        ran = run(line.replace("{}", STEERING), stream)
        print("end", file=stream, flush=True)
        text = b""
        while not text.endswith(b"end\r\n"):
            text += shown.read(1 << 16)
    assert ran.err or len(text) > len("end\r\n")
    assert not set("\x1b\x07\x9b") & set(text.decode() + ran.err)
