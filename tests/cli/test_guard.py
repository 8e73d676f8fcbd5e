import json
import os
import signal
from unittest.mock import Mock

import pytest
from support.command import AND_OR, XOR, Ran, finish, start

from qmtool.logic.errors import LimitError
from qmtool.minimizer import driver


@pytest.fixture(autouse=True)
def files(folder, child_environment):
    folder.put(**{"a.pla": AND_OR, "x.pla": XOR, "out/x.pla": "old"})


@pytest.mark.parametrize(
    ("raised", "message"),
    [
        (MemoryError(), "out of memory"),
        (LimitError("too wide"), "too wide"),
        (ValueError("two\nlines"), "internal fault, please report it: ValueError: two\\nlines"),
    ],
)
def test_whatever_stops_a_file_is_one_located_line(cli, folder, monkeypatch, raised, message):
    before = folder.files()
    monkeypatch.setattr(driver, "minimize", Mock(side_effect=raised))
    assert cli("minimize", "x.pla", "--out-dir", "out") == Ran(3, "", f"x.pla:1:1: error: {message}\n")
    assert folder.files() == before


@pytest.mark.parametrize(
    ("number", "status", "word"), [(signal.SIGINT, 130, "interrupted"), (signal.SIGTERM, 143, "terminated")]
)
def test_a_signal_keeps_what_is_done_and_writes_the_report(cli, folder, monkeypatch, number, status, word):
    real = driver.minimize

    def minimize(design, *given, **named):
        if design.name == "x":
            signal.raise_signal(number)
        return real(design, *given, **named)

    monkeypatch.setattr(driver, "minimize", minimize)
    ran = cli("minimize", "a.pla", "x.pla", "--out-dir", "out", "--report", "r.json", "--quiet")
    assert ran == Ran(status, "", f"qmtool: {word}\n")
    files = folder.files()
    assert sorted(files) == ["a.pla", "out/a.pla", "out/x.pla", "r.json", "x.pla"]
    assert files["out/x.pla"] == "old"
    errors = [entry.get("error") for entry in json.loads(files["r.json"])["files"]]
    assert errors == [None, "x.pla:1:1: error: interrupted"]


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


@pytest.mark.parametrize("words", ["minimize a.pla x.pla", "convert a.pla -o /dev/stdout", "--help"])
def test_a_closed_pipe_is_141_in_silence(closed_pipe, words):
    assert finish(start(*words.split(), stdout=closed_pipe)) == Ran(141, "", "")


def test_work_goes_on_when_nobody_hears_the_messages(folder, closed_pipe):
    assert finish(start("minimize", "x.pla", "--out-dir", "out", stderr=closed_pipe)).status == 0
    assert folder.files()["out/x.pla"].startswith(".i 2")
