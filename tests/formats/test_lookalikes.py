"""Two names never become one when a word processor's characters are made plain."""

import pytest
from support.texts import read, refusal
from support.truth import truth_tables

import qmtool
from qmtool.formats.source import INVISIBLE, REPLACED, Source

FILES = {
    "t.blif": ".model m\n.inputs {0}\n.outputs y\n.names {1} y\n1 1\n.end\n",
    "continued.blif": ".model m\n.inputs {0}\n.outputs y\n.names \\\n{1} y # so\n1 1\n.end\n",
    "pin.blif": ".model m\n.inputs a\n.outputs y\n.subckt s {0}=a o=y\n.end\n"
    ".model s\n.inputs {1}\n.outputs o\n.conn {1} o\n.end\n",
    "fenced.blif": "```blif\n.model m\n.inputs {0}\n.outputs y\n.names {1} y\n1 1\n.end\n```\n",
    "t.v": "module m(input \\{0} , output y);\nassign y = \\{1} ;\nendmodule\n",
    "t.pla": ".i 1\n.o 1\n.ilb {0}\n.ob {1}\n1 1\n",
    "t.csv": "{0},,{1}\n0,,0\n1,,1\n",
    "t.txt": "{0} | {1}\n0 | 0\n1 | 1\n",
}
SIGNS = sorted(each for each in REPLACED if not each.isspace())


@pytest.mark.parametrize("path", FILES)
def test_each_character_in_each_format(path):
    for sign in SIGNS:
        fancy = f"a{sign}b"
        plain = Source.of(fancy, "t").text.strip()
        for first, second in ((plain, fancy), (fancy, plain)):
            assert f"{second!a} and {first!a} on line" in refusal(FILES[path].format(first, second), path)
        assert truth_tables(read(FILES[path].format(fancy, fancy), path)[0]) == ["01"]


@pytest.mark.parametrize("path", FILES)
@pytest.mark.parametrize("fancy", ["\u200bab", "ab\u200b"])
def test_an_invisible_character_at_either_end(path, fancy):
    assert "would be read as one name" in refusal(FILES[path].format("ab", fancy), path)


def test_the_message():
    with pytest.raises(qmtool.InputError) as caught:
        read(f"# {INVISIBLE}\n" + FILES["t.blif"].format("a-b", "a–b"), "t.blif")
    assert str(caught.value).startswith(
        r"t.blif:5:8: error: 'a\u2013b' and 'a-b' on line 3 would be read as one name; "
        "spell them alike, or rename one"
    )


def test_a_no_break_space_in_a_heading():
    assert "would be read as one name" in refusal(FILES["t.csv"].format("a b", "a\xa0b"), "t.csv")


def test_an_escaped_name_and_a_plain_one():
    assert "would be read as one name" in refusal("assign y = ab & \\a\xadb ;", "t.v")


def test_a_model_in_a_searched_file(tmp_path):
    (tmp_path / "lib.blif").write_bytes(".model s–1\n.outputs o\n.names o\n.end\n".encode())
    (tmp_path / "t.blif").write_text(".search lib.blif\n.model m\n.outputs y\n.subckt s-1 o=y\n.end\n")
    with pytest.raises(qmtool.InputError, match=r"'s-1' on line 4 of .*t\.blif would be read as one name"):
        qmtool.read(tmp_path / "t.blif")


@pytest.mark.parametrize(
    ("text", "path"),
    [
        (".model m # a–b\n.inputs a-b 1-\n.outputs y\n.names a-b 1- y\n1- 1\n1– 1\n.end\n", "t.blif"),
        ("// \\a–b\nassign y = \\a-b  | c & 1’b0;", "t.v"),
        ("y = a' ' + a’ ’ * b", "t.eqn"),
    ],
)
def test_rows_comments_and_operators_may_mix_them(text, path):
    assert truth_tables(read(text, path)[0]) == ["0011"]
