import os
import re
from pathlib import Path
from unittest.mock import Mock

import pytest
from support.command import ROOT

from qmtool.formats.common import grammar
from qmtool.formats.source import Source
from qmtool.logic.errors import InputError

TOY = 'start: (NAME "=" (NAME | "0") ";")+\nNAME: /[a-z]+/\n%ignore /\\s/\n'


@pytest.fixture(autouse=True)
def toy(tmp_path, monkeypatch):
    (tmp_path / "toy.lark").write_text(TOY)
    monkeypatch.setattr(grammar, "_folder", lambda: tmp_path)
    monkeypatch.setattr(grammar, "cache_from_source", lambda _: tmp_path / "bytecode/grammar.pyc")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    grammar.load.cache_clear()


def parse(text):
    return grammar.parse("toy", Source.of(text, "t"), {"NAME": "a name"})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a = b;\nc = ;", "t:2:5: error: unexpected ';'; expected '0' or a name"),
        ("a ? b;", "t:1:3: error: unexpected '?'; expected '='"),
        ("a = b\n\n", "t:1:6: error: the file ends too soon, and may be cut short; expected ';'"),
    ],
)
def test_errors_are_located_and_worded(text, message):
    with pytest.raises(InputError) as caught:
        parse(text)
    assert str(caught.value).split("\n")[0] == message


def test_tables_are_cached_and_rebuilt_when_damaged_or_stale(tmp_path):
    tree = parse("a = b;")
    (tables,) = tmp_path.glob("cache/qmtool/*")
    assert not tables.stat().st_mode & 0o022
    for content in (tables.read_bytes(), b"damaged"):
        tables.write_bytes(content)
        grammar.load.cache_clear()
        assert parse("a = b;") == tree
    (tmp_path / "toy.lark").write_text(TOY.replace(";", "!"))
    grammar.load.cache_clear()
    assert parse("a = b!") == tree


def homes_of_tables(tmp_path):
    return sorted(path.parent.name for path in tmp_path.rglob("*.tables"))


@pytest.mark.parametrize("blocked", ["cache", "bytecode"])
def test_either_folder_alone_spares_the_building(tmp_path, monkeypatch, blocked):
    (tmp_path / blocked).write_text("no folder can be made here")
    tree = parse("a = b;")
    grammar.load.cache_clear()
    monkeypatch.setattr(grammar.Lark, "__init__", Mock(side_effect=AssertionError))
    assert parse("a = b;") == tree


def test_it_parses_with_no_folder_and_no_home(tmp_path, monkeypatch):
    (tmp_path / "bytecode").write_text("no folder can be made here")
    monkeypatch.delenv("XDG_CACHE_HOME")
    monkeypatch.setattr(Path, "home", Mock(side_effect=RuntimeError))
    assert parse("a = b;").children == ["a", "b"]
    assert homes_of_tables(tmp_path) == []


@pytest.mark.parametrize("doubt", ["open folder", "open file", "another user"])
def test_tables_that_another_user_could_write_are_not_loaded(tmp_path, monkeypatch, doubt):
    parse("a = b;")
    (tables,) = tmp_path.rglob("*.tables")
    if doubt == "another user":
        monkeypatch.setattr(os, "geteuid", lambda: os.getuid() + 1)
    else:
        (tables if doubt == "open file" else tables.parent).chmod(0o775)
    grammar.load.cache_clear()
    monkeypatch.setattr(grammar.Lark, "load", Mock())
    assert parse("a = b;").children == ["a", "b"]
    grammar.Lark.load.assert_not_called()


def test_nothing_is_made_in_another_users_home(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: os.getuid() + 1)
    parse("a = b;")
    assert homes_of_tables(tmp_path) == ["bytecode"]


def test_every_group_that_repeats_possessively_is_atomic():
    """Before 3.11.5, Python goes on from inside a failed repeat of any other group."""
    pieces = re.compile(r"\\.|\[\^?(?:\\.|[^\]\\])*\]|\((?:\?>)?|\)(?:[*+?]\+|\{[\d,]*\}\+)?")
    repeated = []
    for path in [*ROOT.glob("grammars/*.lark"), *ROOT.glob("qmtool/**/*.py")]:
        for line in path.read_text(encoding="utf-8").splitlines():
            opened = []
            for piece in pieces.findall(line):
                if piece[0] == "(":
                    opened.append(piece)
                elif piece[0] == ")" and (opening := opened.pop() if opened else "?") and piece != ")":
                    repeated.append((opening, line))
    assert repeated
    assert [line for opening, line in repeated if opening != "(?>"] == []
