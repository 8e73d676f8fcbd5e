import pytest
from support import texts
from support.command import ROOT
from support.truth import truth_tables

import qmtool
from qmtool.logic import limits
from qmtool.logic.design import Latch
from qmtool.logic.errors import LimitError

ROWS = "0 a a 0\n1 a b -\n1 b c 1\n- c * 0\n"
TABLE = ".i 1\n.o 1\n" + ROWS
# The output and the next state's bits, over the input and the codes a = 00, b = 01 and c = 10.
MEANING = ["0-0--10-", "0---01--", "0---10--"]
MODEL = ".model m\n.inputs go\n.outputs y\n.start_kiss\n" + TABLE + ".end_kiss\n"


def read(text, path="t.kiss2", **options):
    return texts.read(text, path, **options)


def test_states_get_binary_codes_and_all_that_is_open_is_dont_care():
    design, warnings = read(TABLE)
    assert (truth_tables(design), warnings) == (MEANING, [])
    assert (design.inputs, design.outputs) == (("x0",), ("y0",))
    assert design.latches == (Latch("next0", "state0", initial="0"), Latch("next1", "state1", initial="0"))


def test_the_reset_state_gives_the_first_values():
    design = read(TABLE + ".r b\n.code a 11\n.code b 10\n.code c 00\n")[0]
    assert [latch.initial for latch in design.latches] == ["1", "0"]
    assert truth_tables(design) == ["0--00-1-", "---1--01", "---1--00"]
    assert truth_tables(read(".r b\n" + TABLE)[0])[0] == "-00-1-0-"


def test_one_hot_overrules_the_codes():
    design = read(".i 0\n.o 1\na b 1\nb a 0\n.code a 0\n.code b 1\n", one_hot=True)[0]
    assert [latch.initial for latch in design.latches] == ["1", "0"]
    assert truth_tables(design) == ["-01-", "-10-", "-01-"]


@pytest.mark.parametrize("star", ["*", "-", "ANY"])
def test_any_state_means_the_used_codes_and_the_first_named_state_is_the_reset(star):
    design = read(f".i 1\n.o 1\n1 {star} a 1\n0 b c 0\n")[0]
    assert truth_tables(design) == ["-0--111-", "-1--000-", "-0--000-"]


@pytest.mark.parametrize(
    "text",
    [
        "A machine\n.I 1 # one\n.O 1\n\n" + ROWS.replace("\n", " # row\n\n") + ".e\n",
        ".start_kiss\n" + TABLE + ".end_kiss\n.code a 00\n.code b 01\n.code c 10\n.end\n",
        ".s 3\n" + ROWS,
        MODEL + ".end\n",
    ],
)
def test_other_layouts(text):
    design, warnings = read(text)
    assert (truth_tables(design), warnings) == (MEANING, [])


def test_names_and_values_with_blanks_among_them():
    design = read(".i 2\n.o 2\n.ilb state0 b\n.ob y z\n0 1 s t 1 0\n")[0]
    assert design.logic.inputs == ("state0", "b", "state0_1")
    assert truth_tables(design) == ["--1-----", "--0-----", "--1-----"]


@pytest.mark.parametrize(("text", "name"), [(TABLE, "kiss"), (MODEL + ".end\n", "blif")])
def test_the_content_tells_the_format(text, name):
    assert truth_tables(read(text, "t.txt")[0]) == MEANING
    assert f"--from {name}" in texts.refusal(text, "t.pla")


def test_espressos_own_state_tables_stay_plas():
    assert read(".mv 4 1 -2 -2 1\n.kiss\n0 a b 1\n1 b a 0\n.e\n", "t.kiss")[0].variables


@pytest.mark.parametrize(
    ("header", "warning"),
    [
        (".p 5", ".p gives 5 transitions, but the table has 4; the file may be cut short"),
        (".s 4", ".s gives 4 states, but the table has 3"),
        (".i 2", ".i gives 2 inputs, but the table has 1"),
    ],
)
def test_counts_that_are_wrong_get_a_warning(header, warning):
    design, warnings = read(f"{header}\n{ROWS}")
    assert (truth_tables(design), warnings) == (MEANING, [f"t.kiss2:1:4: warning: {warning}"])


@pytest.mark.parametrize(
    ("more", "place", "message"),
    [
        ("- a c 0\n", "7:1", "and that on line 3 give different next states in state 'a' at the input 0"),
        ("1 * * 0\n", "7:1", "and that on line 5 give different values of 'y0' in state 'b' at the input 1"),
        ("00 b a 0\n.e\n", "7:1", "needs 1 input and 1 output values, with two states between them, but"),
        ("0 b a\n", "7:1", "this line has 3 fields; the file may be cut short"),
        ("0 b a 2\n", "7:1", "'2' is not an output value"),
        (".r d\n", "7:4", "the reset state 'd' is in no transition"),
        (".i 2\n", "7:1", ".i was already given as '1'"),
        (".p many\n", "7:1", ".p needs the number of transitions"),
        (".code a 0\n", "7:9", "state 'b' has no .code"),
        (".code a 0\n.code b 0\n", "8:9", "states 'a' and 'b' have the same code"),
        (".code a 0\n.code b 10\n", "8:9", "this code has 2 bits, but the first has 1"),
        (".code a 0-\n", "7:1", ".code needs a state, and its code in 0s and 1s"),
        (".ilb p q\n", "3:1", "the state table has 1 inputs, but there are names for 2"),
        (".ilb p\n.ob p\n", "8:5", "two ports are called 'p'"),
        (".e\n0 b a 0\n", "8:1", "this line comes after .e"),
        (".type fr\n", "7:1", "'.type' is not a directive of a state table"),
    ],
)
def test_faults(more, place, message):
    refusal = texts.refusal(TABLE + more, "t.kiss2")
    assert refusal.startswith(f"t.kiss2:{place}: error: ")
    assert message in refusal


@pytest.mark.parametrize("rows", [ROWS, "0 * a 0\n1 b c 0\n"])
def test_the_limit_counts_a_star_once_for_each_state(monkeypatch, rows):
    monkeypatch.setattr(limits, "MAX_TRANSITIONS", 3)
    assert "limit of 3" in texts.refusal(".i 1\n.o 1\n" + rows, "t.kiss2", LimitError)


def test_a_model_gives_the_names_and_the_codes():
    design, warnings = read(MODEL + ".code a 00\n.code b 01\n.code c 10\n.names y\n.end\n", "t.blif")
    assert (design.name, design.inputs, design.outputs) == ("m", ("go",), ("y",))
    assert (truth_tables(design), warnings) == (MEANING, [])


def test_a_state_table_can_be_a_subcircuit():
    top = ".model top\n.inputs i\n.outputs o\n.subckt middle i=i o=o\n.end\n"
    middle = ".model middle\n.inputs i\n.outputs o\n.subckt m go=i y=o\n.end\n"
    design, [warning] = read(top + middle + MODEL + ".end\n", "t.blif")
    assert truth_tables(design) == [table.replace("-", "0") for table in MEANING]
    assert warning.endswith("subcircuit 'm' gives 0 wherever it leaves a value open")


def test_one_hot_without_a_state_table_gets_a_warning():
    warnings = read(".model m\n.outputs y\n.names y\n.end\n", "t.blif", one_hot=True)[1]
    assert "--one-hot does not apply" in warnings[0]


@pytest.mark.parametrize("flags", [[], ["--one-hot"]])
def test_the_minimized_machine_runs_as_its_table_says(cli, folder, flags):
    source = ROOT / "fixtures/detector.kiss2"
    ran = cli("minimize", source, *flags)
    folder.put(**{"out.blif": ran.out})
    verified = cli("verify", source, "out.blif", *flags)
    assert (verified.out, verified.err) == ("equal\n", "")
    design = qmtool.parse(ran.out, "blif")
    tables, state, found = truth_tables(design), "".join(each.initial for each in design.latches), ""
    for inputs in ("01", "00", "01", "00", "01", "01", "00", "11", "01"):
        values = "".join(table[int(inputs + state, 2)] for table in tables)
        found, state = found + values[0], values[1:]
    assert found == "001010000"
