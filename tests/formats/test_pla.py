import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.texts import read, refusal
from support.truth import truth_tables

from qmtool.formats.pla.listing import listings
from qmtool.formats.pla.reader import design_of
from qmtool.formats.source import Source
from qmtool.logic.design import Form
from qmtool.logic.errors import InputError, LimitError, QmtoolError

HEAD = ".i 2\n.o 1\n"
CASES = tomllib.loads((Path(__file__).parents[2] / "fixtures/cases.toml").read_text(encoding="utf-8"))["pla"]


@pytest.mark.parametrize("case", [c for c in CASES if "text" in c and "on" in c], ids=lambda c: c["file"])
def test_cases_mean_their_minterms(case):
    design, _ = read(case["text"])
    assert truth_tables(design) == ["".join("01"[m in case["on"]] for m in range(1 << case["inputs"]))]


@pytest.mark.parametrize(
    ("kind", "table"),
    [
        ("f", "0100"),
        ("fd", "01-0"),
        ("r", "0111"),
        ("dr", "01-1"),
        ("fr", "01--"),
        ("fdr", "01--"),
        ("esop", "0100"),
    ],
)
@pytest.mark.parametrize("symbols", ["01-~", "342~"])
def test_types_and_symbols(kind, table, symbols):
    rows = "".join(f"{m:02b} {symbol}\n" for m, symbol in enumerate(symbols))
    design, warnings = read(f".type {kind}\n{HEAD}{rows}")
    assert truth_tables(design) == [table]
    three = (
        "t.pla:4:4: warning: '3' is read as 0, as espresso reads it, though its manual says ~; write 0 or ~"
    )
    assert warnings == [three] * ("r" in kind and "3" in symbols)


@pytest.mark.parametrize(
    "text",
    [
        ".i 3\n.o 2\n1-0 10\n011 01",
        "Two gates\n---------\n\n.I 3 # three\n.O 2#two\n.P 02\n1-0 10\n011 01\n.END\n# done\n",
        ".o 2 .i 3 .type fd\n1 2 0 | 1 ~ # first. .e\n\n  \t\n# second\n|011|01|\n.e",
        ".i 3\n.o 2\n1-0 10 011 01\n",
        ".i 3\n.o 2\n1-\n0 10\n011\n# outputs\n01\n",
        ".i 3\n.o 2\n1–0\xa010\n.i 3\n01101\n",
    ],
)
def test_layouts(text):
    design, warnings = read(text)
    assert (list(design.logic.cubes), design.logic.marks, warnings) == (["1-0", "011"], "1~~1", [])
    assert (design.inputs, design.outputs) == (("x0", "x1", "x2"), ("y0", "y1"))
    assert not design.named_inputs and not design.named_outputs


def test_rows_that_wrap_across_many_blocks():
    cubes = [f"{m:012b}" for m in range(4096)]
    design, _ = read(".i 12\n.o 1\n" + "".join(f"{cube[:5]} # a\n{cube[5:]}\n1\n" for cube in cubes))
    assert list(design.logic.cubes) == cubes


def test_no_inputs():
    assert truth_tables(read(".i 0\n.o 2\n 10\n")[0]) == ["1", "0"]


@pytest.mark.parametrize(
    ("labels", "inputs"),
    [
        (".ilb a CS# d[0] # note", "a CS# d[0]"),
        (".ilb a\n  b # note\n\nc", "a b c"),
        (".ilb \\\n x1 \\\n x2 x3", "x1 x2 x3"),
        (".ilb a a a_1", "a a_2 a_1"),
        (".ilb x2", "x2 x1 x2_1"),
    ],
)
def test_names(labels, inputs):
    design, _ = read(f".i 3\n.o 1\n{labels}\n.ob y\n111 1\n")
    assert (design.inputs, design.outputs, len(design.logic.cubes)) == (tuple(inputs.split()), ("y",), 1)


def test_phase_is_a_request_and_the_commented_phase_a_statement():
    asked, _ = read(".i 2\n.o 2\n.phase 01\n11 11\n")
    assert (truth_tables(asked), asked.requested_phase, asked.form) == (["0001", "0001"], "01", Form.TABLE)
    stated, _ = read(".i 2\n.o 2\n11 11\n#.phase 01\n10 -0\n")
    assert (truth_tables(stated), stated.requested_phase) == (["11-0", "0001"], None)
    assert stated.form is Form.INVERTERS


def test_esop_rows_cancel():
    assert truth_tables(read(".i 2\n.o 2\n.type esop\n1- 11\n-1 10\n1- 01\n")[0]) == ["0110", "0000"]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (".p 9\n11 1\n.e", "3:1: warning: .p says '9', but the file has 1 row"),
        (
            ".p 9000000000\n11 1",
            "3:1: warning: .p says '9000000000', but the file has 1 row and no .e; it may be",
        ),
        (".p " + "9" * 5000 + "\n11 1", "3:1: warning: .p says '999"),
        (".ilb a\n11 1", "3:1: warning: .ilb has 1 name for 2 columns; the others are named from 'x1' on"),
        (".ilb a a\n11 1", "3:1: warning: .ilb repeats a name; renamed 'a' to 'a_1'"),
        ("11 1\n.e\n00 1", "5:1: warning: rows and other text after .e are ignored"),
        (
            ".pair 1\n(a b)\n11 1",
            "3:1: warning: .pair is ignored: inputs are not paired into two-bit decoders",
        ),
        (".symbolic 0 1 ;\n a b c d ;\n11 1", "3:1: warning: .symbolic is ignored: inputs stay binary"),
        (".typo fr\n.typo\n11 1", "3:1: warning: the unknown directive '.typo' is ignored"),
        ("1 11", "3:1: warning: the gap in this row is not after its 2 inputs; it is read by .i and .o"),
    ],
    ids=range(10),
)
def test_warnings(text, warning):
    design, (said,) = read(HEAD + text)
    assert said.startswith(f"t.pla:{warning}")
    assert truth_tables(design) == ["0001"]


@pytest.mark.parametrize(
    ("text", "table"),
    [("11 1\n00 0\n.type f", "0001"), ("11 1\n10 -\n.type fd", "00-1"), ("11 1\n.type fr\n0- 0", "00-1")],
)
def test_a_late_type_that_leaves_the_rows_above_as_they_are(text, table):
    design, warnings = read(HEAD + text)
    assert (truth_tables(design), warnings) == ([table], [])


def test_a_type_in_capitals_is_heeded_with_a_warning_if_espresso_could_read_the_rest():
    design, (said,) = read(HEAD + ".TYPE fr\n11 1\n0- 0")
    assert truth_tables(design) == ["00-1"]
    assert said.startswith("t.pla:3:1: warning: '.TYPE' is read as .type, but espresso ignores it")
    assert read(".I 2\n.O 1\n.TYPE fr\n11 1\n0- 0")[1] == []


@pytest.mark.parametrize("kind", ["fdr", "dr"])
def test_a_dont_care_row_over_an_off_row_loses_with_a_warning(kind):
    design, warnings = read(f"{HEAD}.type {kind}\n1- 0\n11 -\n0- 1")
    assert truth_tables(design) == ["1100"]
    assert warnings == [
        "t.pla:5:4: warning: output 'y0' is don't-care here but OFF on line 4; both rows hold the input 11, "
        "which is taken as OFF"
    ]


def test_a_wrapped_row_that_looks_like_two_short_ones():
    assert read(".i 3\n.o 1\n0 1\n1 1\n")[1] == [
        "t.pla:3:1: warning: this line and the next look like short rows, but are read as parts of one; "
        "check .i and .o"
    ]


@pytest.mark.parametrize(
    ("text", "place", "message"),
    [
        (HEAD + "00 1\n1O 1", "4:2", "'O' is not an input value; use 0, 1 or -"),
        (HEAD + "00 1\n1 ~ 1", "4:3", "'~' is not an input value; use 0, 1 or -"),
        (HEAD + "00 x", "3:4", "'x' is not an output value; use 0, 1, - or ~"),
        (HEAD + ".ilb\nO0 1", "4:1", "'O' is not an input value; use 0, 1 or -"),
        (HEAD + ".pair 1 (a b)\nO01", "4:1", "'O' is not an input value; use 0, 1 or -"),
        (HEAD + "00 1 // and", "3:6", "unexpected '/' after a whole row; a comment starts with #"),
        (HEAD + "0 1\n11 1", "3:4", "this row is too short: it has 2 values, but .i 2 and .o 1 need 3"),
        (
            HEAD + "11 1\n01",
            "4:3",
            "this row is too short: it has 2 values, but .i 2 and .o 1 need 3; the file may be cut short",
        ),
        (HEAD + "110 1", "3:5", "this row is too long: it has 4 values, but .i 2 and .o 1 need 3"),
        (HEAD + "1100 11", "3:4", "this row is too long: it has 6 values, but .i 2 and .o 1 need 3"),
        (".i 4\n.o 2\n00 1\n01 1", "3:5", "this row is too short: it has 3 values, but .i 4 and .o 2 need 6"),
        (
            HEAD + ".type fr\n1- 1\n00 0\n-1 0",
            "6:4",
            "output 'y0' is OFF here but ON on line 4; both rows hold the input 11",
        ),
        (".i 2\n11 1\n.o 1\n", "2:1", "this row comes before .i and .o; move them above it"),
        (".i 2\n", "1:1", "no .o line gives the number of outputs; the file is no PLA, or is cut short"),
        (".i two\n", "1:4", ".i needs the number of inputs, not 'two'"),
        (".i 2\n.o 0\n", "2:4", "a PLA needs at least one output"),
        (HEAD + ".i 3", "3:1", "this .i differs from the one on line 1"),
        (HEAD + ".type fx", "3:7", ".type needs one of f, r, fd, fr, dr, fdr, esop, not 'fx'"),
        (HEAD + "11 1\n.type fr", "4:7", ".type comes after rows whose meaning it changes; move it up"),
        (HEAD + ".ob carry out", "3:1", ".ob has 2 names for 1 column; a name cannot hold a blank"),
        (HEAD + "#.phase 01", "3:1", "#.phase needs one 0 or 1 an output, 1 in all, not '01'"),
        (HEAD + "11 1 #.phase 0\n00 1", "3:6", "#.phase needs a line of its own"),
        (HEAD + "00 0\n.type fr\n11 1", "4:7", ".type comes after rows whose meaning it changes; move it up"),
        (HEAD + "11 -\n.type f", "4:7", ".type comes after rows whose meaning it changes; move it up"),
        (HEAD + "11 1\n.type esop", "4:7", ".type comes after rows whose meaning it changes; move it up"),
    ],
)
def test_errors(text, place, message):
    assert refusal(text) == f"t.pla:{place}: error: {message}"


def test_an_error_shows_its_line():
    with pytest.raises(InputError) as caught:
        read(".i 4\n.o 2\n10O1 01\n")
    assert str(caught.value).split("\n")[1:] == ["    3 | 10O1 01", "      |   ^"]


@pytest.mark.parametrize("count", ["4000000000", "9" * 5000], ids=len)
def test_sizes_past_the_limit(count):
    assert refusal(f".i {count}\n.o 1\n", error=LimitError).endswith("inputs are past the limit of 20,000")


def test_a_stream_of_listings_keeps_remarks_and_takes_a_default_type():
    text = "title\n# one\n.i 2\n.o 1\n.name  n\n11 1 # two\n00 0\n.e\n"
    text += ".type f\n0- 1\n.e\n.i 1\n.o 1\n1 1\n.e\n#\n"
    found = list(listings(Source.of(text, "t"), lambda _: None))
    assert found[0].remarks == [
        ("title", "title"),
        ("comment", "# one"),
        ("directive", ".name  n"),
        ("comment", "# two"),
    ]
    assert found.pop().remarks == [("comment", "#")]
    assert [listing.declared_type for listing in found] == [None, "f", None]
    assert [truth_tables(design_of(each, pytest.fail, "fr")) for each in found] == [
        ["0--1"],
        ["1100"],
        ["-1"],
    ]


PIECES = [
    *"01-~3|# \n\n.xé\x1c",
    ".i",
    ".o",
    ".p",
    ".e",
    ".ilb",
    ".ob",
    ".type fr",
    "#.phase",
    ".pair",
    "11 1\n",
]


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(st.sampled_from(["", HEAD]), st.lists(st.sampled_from(PIECES), max_size=12))
def test_any_text_gives_a_design_or_a_located_error(head, pieces):
    try:
        design, _ = read(head + "".join(pieces))
    except QmtoolError as error:
        assert error.location is not None
    else:
        assert len(truth_tables(design)) == len(design.outputs)
