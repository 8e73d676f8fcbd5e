"""`qmtool warm` lives as long as its command, and leaves nothing behind."""

import os
import signal
import stat
import subprocess
import sys
from pathlib import Path

import pytest
from support.command import AND_OR, XOR, Ran, finish, rows, start
from support.tools import require
from support.warm import Session, needs_client, until

from qmtool.warm import folder as folders

pytestmark = pytest.mark.usefixtures("child_environment")


def test_the_command_gets_its_words_and_descriptors_and_gives_its_status(folder):
    folder.put(script='echo "$@" "${LC_CTYPE-unset}" >&"$1"; exit 7')
    Path("script").chmod(0o755)
    bare = {name: value for name, value in os.environ.items() if not name.startswith(("LC_", "LANG"))}
    ran = finish(start("warm", "./script", "2", "--help", "--", env=bare))
    assert ran == Ran(7, "", "2 --help -- unset\n")


def test_a_command_that_cannot_run(cli):
    assert cli("warm", "--", "./none") == Ran(
        127, "", "qmtool: error: cannot run './none': no such file or directory\n"
    )
    assert cli("warm", "--", "/").status == 126
    assert cli("warm").status == 2


def test_without_a_client_calls_run_cold(cli, folder, monkeypatch):
    monkeypatch.setattr(folders, "find_client", lambda: None)
    folder.put(**{"x.pla": XOR})
    ran = cli("warm", "--as-espresso", "--verbose", "--", "sh", "-c", "espresso x.pla >out")
    assert (ran.status, rows(folder.files()["out"])) == (0, rows(XOR))
    assert "no compiled client" in ran.err


@needs_client
def test_make_runs_warm_in_a_long_temporary_folder(folder):
    tables = {f"t{k}.pla": AND_OR for k in range(4)}
    folder.put(
        Makefile="include $(shell qmtool makefile)\nall: t0.min.v t1.min.v t2.min.v t3.min.v\n", **tables
    )
    temporary = folder.path / ("long " * 40)
    temporary.mkdir()
    words = "warm", "--verbose", "--", require("make"), "-sj4", "QMTOOL=qmtool", "QMTOOL_FLAGS=--quiet"
    ran = finish(start(*words, env=os.environ | {"TMPDIR": str(temporary), "MAKEFLAGS": ""}))
    assert ran == Ran(0, "", "qmtool: 5 calls ran warm\n")
    assert "assign y" in folder.files()["t3.min.v"]
    assert not list(temporary.iterdir())


@needs_client
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
@pytest.mark.parametrize("send", [os.kill, os.killpg])
def test_nothing_remains_after_a_signal(send, number):
    with Session() as warm:
        assert stat.S_IMODE(warm.folder.stat().st_mode) == 0o700
        call = warm.waiting_call("qmtool", "minimize", "-")
        send(warm.process.pid, number)
        assert warm.process.wait() == (-number if number == signal.SIGKILL else 128 + number)
        assert call.wait() == finish(call).status == 143
        if number == signal.SIGKILL:  # the server clears up by itself
            until(lambda: not warm.processes())
        assert not warm.processes()
        assert not warm.folder.exists()


@pytest.mark.parametrize("send", [os.kill, os.killpg])
def test_a_signal_reaches_the_command_once(send):
    counting = """if True:
        import signal, sys
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGUSR1])
        print(flush=True)
        while signal.sigwait([signal.SIGINT, signal.SIGUSR1]) == signal.SIGINT:
            print("Ctrl-C", flush=True)"""
    process = start("warm", "--", sys.executable, "-c", counting, process_group=0, bufsize=0)
    process.stdout.readline()
    send(process.pid, signal.SIGINT)
    assert process.stdout.readline() == b"Ctrl-C\n"
    process.send_signal(signal.SIGUSR1)
    assert finish(process) == Ran(0, "", "")


@needs_client
def test_a_call_that_outlasts_the_command_goes_on():
    with Session() as warm:
        call = warm.waiting_call("qmtool", "convert", "-")
    assert not warm.folder.exists()
    assert rows(call.communicate(XOR.encode())[0].decode()) == rows(XOR)
    assert call.returncode == 0
    until(lambda: not warm.processes())


@needs_client
def test_when_the_server_is_gone_calls_go_on_cold():
    with Session() as warm:
        begun = warm.waiting_call("qmtool", "convert", "-")
        os.kill(warm.server(), signal.SIGKILL)
        until(lambda: warm.servers() == [begun.fork])
        for call in (begun, warm.start("qmtool", "convert", "-", stdin=subprocess.PIPE)):
            assert (rows(call.communicate(XOR.encode())[0].decode()), call.returncode) == (rows(XOR), 0)
        assert warm.calls() == ["warm"]
    assert not warm.folder.exists()


@needs_client
def test_a_plug_in_starts_afresh_for_each_call(folder):
    plug_in = """if True:
        import atexit, itertools, os
        from qmtool.plugin import Format
        uses = itertools.count()
        atexit.register(print, "bye")
        def write(*_):
            os.environ["SEEN"] = os.environ.get("SEEN", "") + "x"
            return f"{next(uses)} {os.environ['SEEN']} "
        FORMAT = Format(name="toy", extensions=(".toy",), write=write)"""
    info = {"METADATA": "Name: toy\nVersion: 1\n", "entry_points.txt": "[qmtool.formats]\ntoy = toy:FORMAT\n"}
    folder.put(**{"toy.py": plug_in} | {f"toy-1.dist-info/{name}": text for name, text in info.items()})
    with Session(PYTHONPATH=f"{os.environ['PYTHONPATH']}:{folder.path}") as warm:
        for _ in range(2):
            assert finish(warm.start("qmtool", "convert", "-e", "a", "--to", "toy")) == Ran(
                0, "0 x bye\n", ""
            )
        assert warm.calls() == ["warm"] * 2
