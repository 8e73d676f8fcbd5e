import os
from pathlib import Path

import pytest
from support.command import AND_OR, BROKEN, XOR, Ran, finish, rows, start

from qmtool.logic import limits


@pytest.fixture(autouse=True)
def files(folder):
    folder.put(**{"a.pla": AND_OR, "x.pla": XOR})


def test_with_no_format_named_the_input_keeps_its_own(cli):
    ran = cli("convert", "a.pla")
    assert (ran.status, rows(ran.out), ran.err) == (0, rows(AND_OR), "")
    assert cli("convert", "-", stdin=AND_OR) == cli("convert", "a.pla", "-o", "-") == ran


@pytest.mark.parametrize(
    ("words", "mark"),
    [("o.v", "module a"), ("o.BLIF", ".model a"), ("o.v --to blif", ".model a"), ("o", ".ilb a b c")],
)
def test_to_decides_and_then_the_extension(cli, folder, words, mark):
    assert cli("convert", "a.pla", "-o", *words.split()) == Ran(0, "", "")
    assert mark in folder.files()[words.split()[0]]


def test_an_extension_that_names_no_format(cli, folder):
    warning = "a.pla:1:1: warning: '.vhd' names no format, so the output is pla; pass --to to choose\n"
    assert cli("convert", "a.pla", "-o", "a.vhd") == Ran(0, "", warning)
    assert rows(folder.files()["a.vhd"]) == rows(AND_OR)
    assert cli("convert", "a.pla", "-o", "a.vhd", "--to", "pla") == Ran(0, "", "")


def test_module_and_bare(cli):
    assert "module core" in cli("convert", "a.pla", "--to", "verilog", "--module", "core").out
    bare = cli("convert", "a.pla", "--to", "verilog", "--bare").out
    assert "assign y" in bare and "module" not in bare


def test_out_dir_is_made_and_names_each_output_by_its_stem(cli, folder):
    folder.put(**{"in/two.dots.tt": XOR})
    assert cli("convert", "a.pla", "in/two.dots.tt", "-", "--out-dir", "o/p", stdin=XOR).status == 0
    assert sorted(path.name for path in Path("o/p").iterdir()) == ["a.pla", "stdin.pla", "two.dots.pla"]


def test_a_bad_file_keeps_its_old_output_and_the_others_go_on(cli, folder):
    folder.put(**{"bad.pla": BROKEN, "out/bad.v": "old"})
    ran = cli("convert", "bad.pla", "a.pla", "--to", "verilog", "--out-dir", "out")
    assert ran.status == 2
    assert ran.err.startswith("bad.pla:3:2: error: 'O' is not an input value")
    assert folder.files()["out/bad.v"] == "old"
    assert "module a" in folder.files()["out/a.v"]


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("gone.pla", "cannot read this file: no such file or directory"),
        ("", "cannot read this file: no such file or directory"),
        ("m(1,2)", "cannot read this file: no such file or directory; to give an expression, use -e"),
        ("a+b.pla", "cannot read this file: no such file or directory"),
        (".", "this is a folder, not a file; name the files in it"),
    ],
)
def test_what_is_not_a_file(cli, path, message):
    assert cli("convert", path) == Ran(2, "", f"{path}:1:1: error: {message}\n")


def test_an_endless_file_is_refused(cli, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 1000)
    message = "/dev/zero:1:1: error: this file is past the limit of 1,000 bytes\n"
    assert cli("convert", "/dev/zero") == Ran(3, "", message)


def test_a_file_name_cannot_steer_the_terminal(cli):
    assert cli("convert", "\x1b[2J.pla").err.startswith("\\x1b[2J.pla:1:1: error:")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("a.pla sub/a.pla --out-dir o", "a.pla and sub/a.pla have the same stem, 'a', so their outputs in o"),
        ("x.pla sub/a.pla --out-dir sub", "the output for sub/a.pla would overwrite the input sub/a.pla"),
        ("a.pla x.pla --out-dir links", "the output for a.pla would overwrite the input x.pla"),
        ("a.pla -o sub/../a.pla", "the output would overwrite the input a.pla"),
        ("a.pla -o hard.pla", "the output would overwrite the input a.pla"),
    ],
)
def test_collisions_are_refused_before_any_work(cli, folder, words, message):
    folder.put(**{"sub/a.pla": XOR})
    Path("links").mkdir()
    Path("links/a.pla").symlink_to("../x.pla")
    Path("hard.pla").hardlink_to("a.pla")
    before = folder.files()
    ran = cli("convert", *words.split())
    assert (ran.status, ran.err.count("\n"), folder.files()) == (2, 1, before)
    assert message in ran.err


def test_outputs_may_lie_beside_their_inputs(cli, folder):
    assert cli("convert", "a.pla", "x.pla", "--out-dir", ".", "--to", "blif").status == 0
    assert sorted(folder.files()) == ["a.blif", "a.pla", "x.blif", "x.pla"]


def test_a_place_that_cannot_be_written_gets_one_message(cli, monkeypatch):
    message = "qmtool: error: cannot write gone/a.v: no such file or directory\n"
    assert cli("convert", "a.pla", "-o", "gone/a.v") == Ran(3, "", message)
    monkeypatch.setattr(os, "access", lambda *_: False)  # root may write anything
    message = "qmtool: error: cannot write out: permission denied\n"
    assert cli("convert", "a.pla", "x.pla", "--out-dir", "out") == Ran(3, "", message)


def test_output_is_utf8_and_messages_survive_an_ascii_terminal(folder, child_environment, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    folder.put(**{"names.pla": AND_OR.replace(".ob y", ".ob größe"), "bad.pla": BROKEN.replace("O", "Ω")})
    ran = finish(start("convert", "names.pla", "bad.pla"))
    assert ".ob größe\n" in ran.out
    assert "bad.pla:3:2: error: '\\u03a9' is not an input value" in ran.err


def test_standard_streams_by_their_paths(folder, child_environment):
    folder.put(log="old\n")
    with Path("a.pla").open() as source, Path("log").open("a") as log:
        ran = finish(start("convert", "/dev/stdin", "-o", "/dev/stdout", stdin=source, stdout=log))
    assert ran.status == 0
    assert folder.files()["log"].startswith("old\n.i 3\n")


@pytest.mark.parametrize("flags", [[], ["--to", "csv"]])
def test_a_tsv_file_gets_tabs(cli, folder, flags):
    assert cli("convert", "x.pla", "-o", "t.tsv", *flags).status == 0
    assert folder.files()["t.tsv"].startswith("x0\tx1\t\ty0\n0\t1\t\t1\n")
    assert cli("verify", "x.pla", "t.tsv").out == "equal\n"
