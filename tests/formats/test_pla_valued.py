"""Reading and writing multiple-valued PLAs."""

from random import Random

import pytest
from support.texts import read, refusal, write
from support.valued import meaning, random_valued

from qmtool.logic.errors import LimitError

FIELDS = ".mv 4 1 3 2 1\n"
NAMES = ".mv 3 1 -3 1\n"
KISS = ".mv 4 1 -2 -2 1\n.type fr\n.kiss\n"


def _rewritten(text):
    design, warnings = read(text)
    return write(design, "pla")[0].replace("\n", "|"), warnings


def test_a_table_keeps_its_meaning():
    for seed in range(100):
        given = random_valued(Random(seed))
        text = write(read(given.text)[0], "pla")[0]
        assert (meaning(text).table, read(text)[1]) == (given.table, [])


def test_a_clash_is_found_just_where_there_is_one():
    for seed in range(100):
        random = Random(seed)
        lines = random_valued(random, ["fr"], outputs=2).text.splitlines()
        text = "\n".join([*lines, lines[-1][:-2] + random.choice(["0~", "~1"]), ""])
        if meaning(text):
            assert read(text)[1] == []
        else:
            assert "both rows hold the input" in refusal(text)


@pytest.mark.parametrize(
    ("text", "written"),
    [
        (FIELDS + "1|110|01|1\n2 001 1\n1 1", ".mv 4 1 3 2 1|.p 2|1 110 01 1|- 001 11 1|.e|"),
        (".MV 3 2 1# no field\n11 1", ".i 2|.o 1|.p 1|11 1|.e|"),
        (
            ".mv 2 0 2 1\n.label var=0 1 0\n.label var=1 y\n10 1",
            ".mv 2 0 2 1|.ob y|.label var=0 1 0|.p 1|10 1|.e|",
        ),
        (
            FIELDS + ".label var=1 a\n  b c # wraps\n1 100 11 1",
            ".mv 4 1 3 2 1|.label var=1 a b c|.p 1|1 100 11 1|.e|",
        ),
        (
            NAMES + "1 b 1\n0\ta\t1 # note\n- ANY 1\n1 - 1",
            ".mv 3 1 3 1|.label var=1 b a v1.2|.p 4|1 100 1|0 010 1|- 111 1|1 111 1|.e|",
        ),
        (
            NAMES + ".label var=1 1 2 3\n1 3 1\n0 1 1",
            ".mv 3 1 3 1|.label var=1 1 2 3|.p 2|1 001 1|0 100 1|.e|",
        ),
        (".mv 3 0 -1 2 1\nx 1|0 1", ".mv 3 0 1 2 1|.label var=0 x|.p 1|1 10 1|.e|"),
        (
            KISS + ".ob z\n1 a b 1\n0 - a -\n1 b - 0",
            ".mv 3 1 2 3|.ob a b z|.label var=1 a b|.type fr|.p 3|1 10 011|0 11 10~|1 01 000|.e|",
        ),
        (".mv 4 1 2 2 1\n.kiss\n1 10 01 -", ".mv 3 1 2 3|.type fd|.p 1|1 10 01-|.e|"),
        (
            ".mv 3 1 2 3\n.ob a b (null)\n.label var=1 a (null)\n1 10 001",
            ".mv 3 1 2 3|.ob a b y2|.label var=1 a v1.1|.p 1|1 10 001|.e|",
        ),
    ],
    ids=range(10),
)
def test_spellings(text, written):
    assert _rewritten(text) == (written, [])


def test_the_inputs_are_the_variables_and_a_phase_passes_over_the_next_states():
    design, _ = read(KISS + ".ilb go\n.phase 0\n1 a b 1")
    assert (design.inputs, design.outputs, design.requested_phase) == (("go", "v1"), ("a", "b", "y2"), "110")


@pytest.mark.parametrize(
    ("text", "warning", "row"),
    [
        (KISS + "1 * a 1\n0 a b 1", "4:3: warning: '*' is read as -, since .mv leaves no room", "1 11 101"),
        (KISS + "1 * a 1", "4:3: warning: '*' is read as the name of a state", "1 10 011"),
        (FIELDS + "1 000 11 1", "2:1: warning: this row allows no value of one of its", "1 000 11 1"),
        (NAMES + "1 ~ 1", "2:1: warning: this row allows no value of one of its", "1 000 1"),
        (FIELDS + "1 10 011 1", "2:1: warning: the gaps in this row are not between its", "1 100 11 1"),
        (FIELDS + ".label var=1 a\n1 100 11 1", "2:1: warning: .label var=1 has 1 name for 3", "1 100 11 1"),
        (FIELDS + ".label var=2 a a\n1 100 11 1", "2:1: warning: .label var=2 repeats a name", "1 100 11 1"),
        (
            FIELDS + ".label var=0 a b\n1 100 11 1",
            "2:1: warning: .label is ignored for a binary",
            "1 100 11 1",
        ),
        (KISS + ".label var=2 b a\n1 a b 1", "4:1: warning: .label var=2 is ignored", "1 10 011"),
        (
            FIELDS + ".type fdr\n1 110 11 0\n- 011 01 -",
            "4:10: warning: output 'y0' is don't-care here but OFF on line 3; both rows hold",
            "1 110 11 0",
        ),
    ],
    ids=range(10),
)
def test_warnings(text, warning, row):
    written, (said,) = _rewritten(text)
    assert said.startswith(f"t.pla:{warning}")
    assert f"|{row}|" in written


@pytest.mark.parametrize(
    ("text", "start"),
    [
        (".mv 3 1 4", "1:1: error: .mv 3 1 needs 2 sizes after it, not 1"),
        (".mv 3 3", "1:1: error: .mv needs the number of variables, then how many are binary"),
        (".mv 3 x", "1:7: error: .mv needs numbers, not 'x'"),
        (".mv 3 1 0 1", "1:1: error: a variable needs at least one value"),
        (".mv 3 1 2 0", "1:1: error: a PLA needs at least one output"),
        (".i 1\n.o 1\n" + FIELDS, "3:1: error: give the sizes by .mv, or by .i and .o, but not both"),
        (FIELDS + ".i 6", "2:1: error: this .i differs from the one on line 1"),
        ("1 100 11 1\n" + FIELDS, "1:1: error: this row comes before the sizes"),
        ("1 a 1\n" + NAMES, "1:1: error: this row comes before the sizes"),
        (".label var=1 a\n" + FIELDS, "1:1: error: .label comes before the sizes"),
        (FIELDS + ".label var=4 a", "2:1: error: .label needs var=N, with N from 0 to 3"),
        (FIELDS + ".label var=2 a b c", "2:1: error: .label var=2 has 3 names for 2 values"),
        (FIELDS + ".kiss", "2:1: error: .kiss needs a .mv line that ends with the present state"),
        (FIELDS + ".type esop", "2:1: error: type esop cannot have multiple-valued inputs"),
        (FIELDS + "1 1-0 11 1", "2:4: error: '-' cannot stand for a value of a multiple-valued input"),
        (FIELDS + "~ 100 11 1", "2:1: error: '~' is not an input value"),
        (
            FIELDS + "1 100 1 1",
            "2:10: error: this row is too short: it has 6 values, but .mv 4 1 3 2 1 needs 7",
        ),
        (
            NAMES + "1 a",
            "2:4: error: this row ends too soon: .mv 3 1 -3 1 needs 1 binary input, a name, 1 output",
        ),
        (NAMES + "1 a 1 1", "2:7: error: this row is too long"),
        (NAMES + "11 a 1", "2:2: error: a blank must come before the name of a value"),
        (NAMES + "1 a x", "2:5: error: 'x' is not an output value"),
        (KISS + "1 a b 1\n0 a c 1", "5:5: error: 'c' is one value too many: .mv gives variable 2 only 2"),
        (
            KISS + "1 a b 1\n- - a 1",
            "5:1: error: output 'b' is OFF here but ON on line 4; both rows hold the input 1 a",
        ),
        (KISS + "1 a b 1\n- a b 0", "5:7: error: output 'y2' is OFF here but ON on line 4"),
        (NAMES + "1 a-b 1\n0 a–b 1", "3:3: error: 'a\\u2013b' and 'a-b' on line 2 would be read as one name"),
    ],
    ids=range(25),
)
def test_errors(text, start):
    assert refusal(text).startswith(f"t.pla:{start}")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (".mv 2 0 -2001 1", "2,001 values of one input are past the limit of 2,000"),
        (f".mv 402 0 {'2 ' * 402}", "401 multiple-valued inputs are past the limit of 400"),
        (".mv 19002 19000 2000 1", "21,000 binary inputs and values are past the limit of 20,000"),
        (f".mv 10 0 {'-2000 ' * 9}1\n" + "a a a a a a a a a 1\n" * 6000, "100,000,000 cells"),
    ],
    ids=range(4),
)
def test_limits(text, message):
    assert refusal(text, error=LimitError).endswith(message)
