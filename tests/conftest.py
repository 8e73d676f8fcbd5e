"""Fixtures for every test that works on files or runs a command."""

import io
import os
import shlex
import signal
import sys
from pathlib import Path

import pytest
from support import kernels
from support.command import ROOT, Folder, Ran

from qmtool import kernel
from qmtool.cli import main


@pytest.fixture(scope="session", autouse=True)
def _sanitizers():
    """Under `make sanitize`, the other programs that tests start do without ASan's runtime.

    They still load the C++ library first. Brought in by the kernel, it would mix two allocators in pyslang.
    """
    if os.environ.get("QMTOOL_SANITIZE"):
        assert "__asan_init" in Path(kernels.compiled().__file__).read_text("latin-1")
        os.environ["LD_PRELOAD"] = os.environ["LD_PRELOAD"].split()[-1]


@pytest.fixture(scope="session", autouse=True)
def _ctrl_c():
    """A shell's background job ignores Ctrl-C, and so would the commands that tests interrupt."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty current folder."""
    monkeypatch.chdir(tmp_path)
    return Folder(tmp_path)


@pytest.fixture
def child_environment(monkeypatch):
    """Child processes import this checkout, and do not remark on a missing compiled kernel."""
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    if not kernel.COMPILED:
        monkeypatch.setenv("QMTOOL_KERNEL", "python")


@pytest.fixture
def programs_on_path(child_environment, tmp_path_factory, monkeypatch):
    """A shell finds this checkout as `qmtool` and `qmtool-espresso`, and this Python as `python`."""
    programs = tmp_path_factory.mktemp("bin")
    for name, words in {
        "qmtool": "-m qmtool",
        "qmtool-espresso": "-m qmtool.cli.espresso",
        "python": "",
    }.items():
        (programs / name).write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} {words} "$@"\n')
        (programs / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(programs), prepend=os.pathsep)
    for name in ("MAKEFLAGS", "MAKELEVEL", "QMTOOL", "QMTOOL_FLAGS"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def cli(folder, child_environment, capsys, monkeypatch):
    """Runs `qmtool` in this process, in `folder`: `cli("convert", "a.pla")` gives status, out and err."""

    def run(*words, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        status = main([str(word) for word in words])
        return Ran(status, *capsys.readouterr())

    return run


@pytest.fixture(params=["compiled", "python"])
def each_kernel(request, monkeypatch):
    """Runs a test twice: with the whole package on the compiled kernel, and on the twins."""
    kernels.use(kernels.compiled() if request.param == "compiled" else kernels.twins, monkeypatch)
