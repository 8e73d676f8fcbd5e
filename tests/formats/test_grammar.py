import pytest

from qmtool.formats import grammar
from qmtool.formats.source import Source
from qmtool.logic.errors import InputError

TOY = 'start: (NAME "=" (NAME | "0") ";")+\nNAME: /[a-z]+/\n%ignore /\\s/\n'


@pytest.fixture(autouse=True)
def toy(tmp_path, monkeypatch):
    (tmp_path / "toy.lark").write_text(TOY)
    monkeypatch.setattr(grammar, "_folder", lambda: tmp_path)
    monkeypatch.setattr(grammar, "cache_from_source", lambda _: tmp_path / "grammar.pyc")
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
    (tables,) = tmp_path.glob("*.tables")
    assert not tables.stat().st_mode & 0o022
    for content in (tables.read_bytes(), b"damaged"):
        tables.write_bytes(content)
        grammar.load.cache_clear()
        assert parse("a = b;") == tree
    (tmp_path / "toy.lark").write_text(TOY.replace(";", "!"))
    grammar.load.cache_clear()
    assert parse("a = b!") == tree
