"""Reading and writing the source of the GAL assemblers, and writing CUPL."""

import pytest
from support.command import ROOT
from support.fuzzing import load
from support.gal import assemble, source
from support.texts import write
from support.truth import truth_tables

import qmtool
from qmtool.formats.galasm.names import pin_names
from qmtool.logic import limits
from qmtool.pld.devices import DEVICES

FULL = """GAL22V10
Sig 1 ; kept

CLK /A B  NC NC NC NC NC NC NC NC GND
NC  Q  /T /P NC NC NC NC NC NC NC VCC

/Q.R = A * /Q

Q.E = B

T.T = /A
    + B

/T.E = A * B

/P = VCC

AR = B * T

SP = GND

DESCRIPTION
  Any text; (even = this), größer – or not.
"""


def small(equations):
    """The tables over A, B and C."""
    text = source(equations, pins=dict.fromkeys(range(5, 10), "NC"), Y=15)
    return truth_tables(load(text, "galasm")[0])


def test_everything_survives_a_round_trip():
    assert write(load(FULL, "galasm")[0], "galasm") == (FULL, [])
    assemble(FULL)


def test_registers_become_latches_and_controls_outputs():
    design = qmtool.parse(FULL)
    assert design.inputs == ("CLK", "A", "B", "T.PIN")
    assert design.outputs == ("Q", "Q.E", "T", "T.E", "P", "AR", "SP")
    assert design.latches == (("Q.R", "Q", "re", "CLK", "1"),)


@pytest.mark.parametrize(
    ("equations", "table"),
    [
        ("Y = A + B * C", "00011111"),
        ("Y = (A + B) * C", "00010101"),
        ("Y = A # !B & C", "01001111"),
        ("/Y = /(A * B) * C", "10101011"),
        ("Y = / A * B + //A * /GND * C", "00110101"),
        ("Y = A ^ B * C", "00011110"),
        ("Y = A + B ^ C", "01101111"),
        ("Y = s * C; /s = t; t = A + B", "01000000"),
        ("Y = A * VCC + GND + /VCC", "00001111"),
        ("Y =; A; + ;a comment + C; B", "00111111"),
    ],
)
def test_expressions(equations, table):
    assert small(equations) == [table]


def test_an_output_that_is_always_driven_is_read_as_its_sum():
    design = qmtool.parse(source("X.T = A * B; X.E = C + /C; Y = X + C", X=15, Y=16))
    wanted = qmtool.parse(source("X.T = A * B; X.E = VCC; Y = A * B + C", X=15, Y=16))
    assert qmtool.verify(wanted, design)


def test_what_only_one_assembler_takes_is_written_for_both():
    text = "GAL16V8 title\nSig\n1A long_name12 !B NC NC NC\nNC NC NC GND NC NC NC NC Y NC NC NC NC VCC\n"
    design = qmtool.parse(text + "Y.EN = 1A  Y.TRI = long_name12 * B\n")
    written, warnings = write(design, "galasm")
    assert "Y.T = longna12 * B\n\nY.E = P1A\n" in written and "'long_name12' to 'longna12'" in warnings[0]
    assert assemble(written).sums[15, ""] == (False, [{(2, True), (3, False)}])
    assert qmtool.verify(design, qmtool.parse(written))


def test_names_of_pins():
    names = ["a[10]", "/CS", "a10", "a_10", "GND", "AR", "Σ", "addressline3", "n" + "9" * 9]
    new = ["a10x1", "nCS", "a10", "a10x2", "GNDx1", "ARx1", "P", "address3", "n9999999"]
    assert pin_names(names, DEVICES["GAL22V10"]) == new


@pytest.mark.parametrize(
    ("equations", "place", "message"),
    [
        ("Y = A * Z", "5:9", "'Z' is neither a pin nor defined"),
        ("Y = a", "5:5", "did you mean A?"),
        ("Y = 1", "5:5", "did you mean VCC?"),
        ("Y = A; y = B", "6:1", "'y' is not a pin, and no equation uses it; did you mean Y?"),
        ("Y = A; AR = B", "6:1", "a GAL16V8 has no AR"),
        ("Y = A; Y.R = B", "6:1", "two drivers: here and on line 5"),
        ("A = B", "5:1", "pin 2, which on a GAL16V8 is only an input"),
        ("Y = A; Y.E = B", "6:1", "needs an equation for 'Y.T'"),
        ("Y.R = A; Y.E = B", "6:1", "pin 11 enables every register"),
        ("Y.T = A; /Y.E = B", "6:2", "an enable cannot be negated"),
        ("Y.CLK = A", "5:2", "is no suffix"),
        ("Y = NC", "5:5", "NC cannot be read"),
        ("Y = s; s = t; t = s", "6:1", "depends on itself"),
        ("Y = (A + B", "6:1", "expected"),
        ("Y = A B; X = C", "6:1", "expected '='"),
        ("Y.T = X; X = A", "5:7", "in complex mode, pin 19 of a GAL16V8 has no path back"),
        ("Y.R = K", "5:7", "in registered mode, pin 1 of a GAL16V8 is the clock"),
        ("", "6:12", "no pin has an equation"),
    ],
)
def test_bad_equations(equations, place, message):
    with pytest.raises(qmtool.InputError) as caught:
        load(source(equations, K=1, Y=15, X=19), "galasm")
    assert str(caught.value.location) == f"t.pld:{place}" and message in caught.value.message


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("GAL16V8", "GAL20RA10", "the device GAL20RA10 is not supported"),
        ("Test\n", "", "the second line is the signature"),
        (" H ", " ", "GND stands as pin 9"),
        (" H ", " A ", "'A' names both pin 2 and pin 9"),
        (" VCC", "", "only 19 are named"),
        (" VCC", " VCC Z", "'Z' is one more"),
    ],
)
def test_bad_headers(old, new, message):
    with pytest.raises(qmtool.InputError, match=message):
        load(source("Y = A", Y=15).replace(old, new), "galasm")


@pytest.mark.parametrize("path", ["a.pld", "-"])
def test_cupl_is_refused_by_name(cli, folder, path):
    text = "/* A decoder */\nName     dec;\nPartNo   00;\nDevice   g16v8;\nPin 2 = a;\nPin 19 = y;\ny = !a;\n"
    folder.put(**{"a.pld": text})
    ran = cli("minimize", path, stdin=text)
    assert ran.status == 2 and ":3:1: error: this is CUPL" in ran.err and "--style cupl" in ran.err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_from_windows(encoding):
    assert write(load(FULL.replace("\n", "\r\n").encode(encoding), "galasm")[0], "galasm")[0] == FULL


def test_a_file_that_may_be_cut_short_gets_a_warning():
    assert "cut short" in load(FULL[: FULL.index(" * T")], "galasm")[1][0]


def test_limits():
    deep = "(A * " * 3000 + "B" + " + C)" * 3000
    assert small(f"Y = {deep}") == small("Y = A * B + C")
    with pytest.raises(qmtool.LimitError, match="characters"):
        small("Y = A" + " " * limits.MAX_PLD_CHARACTERS)
    with pytest.raises(qmtool.LimitError, match="brackets nest"):
        small("Y = " + "(" * 20_000)


def test_converting_multiplies_out_and_refuses_what_would_not_assemble(cli, folder):
    folder.put(**{"a.pld": source("Y = A * (B + B * C)", Y=15), "b.pld": source("Y = A^B^C^D^E", Y=15)})
    assert "Y = A * B\n  + A * B * C\n" in cli("convert", "a.pld").out
    ran = cli("convert", "b.pld")
    assert (ran.status, ran.out) == (1, "") and "b.pld:5:1: error: 'Y' (pin 15) has 16 products" in ran.err
    assert "--device" in cli("convert", "-e", "y = a", "--to", "galasm").err


def test_verify_does_not_match_pins_of_two_polarities():
    high, low = (qmtool.parse(source("Y = A", pins={15: name})) for name in ("Y", "/Y"))
    with pytest.raises(qmtool.InputError, match="only one design has 'Y' as active low"):
        qmtool.verify(high, low)


def test_cupl_from_a_chip():
    text, warnings = write(qmtool.parse(FULL), "eqn", style="cupl")
    pins = "PIN 1 = CLK;\nPIN 2 = !A;\nPIN 3 = B;\nPIN 14 = Q;\nPIN 15 = !T;\nPIN 16 = !P;\n"
    equations = (
        "Q.d = !(A & !Q);\nQ.oe = B;\nT = !A\n  # B;\nT.oe = A & B;\nP = 'b'0;\nQ.ar = B & T;\nQ.sp = 'b'0;\n"
    )
    assert text == pins + equations and "acts on the complement of 'Q'" in warnings[0]
    port = qmtool.read(ROOT / "fixtures/gal/port.pld")
    assert "MIN Q = 0;\nQ = " in write(port, "galasm", style="cupl", bare=True)[0]


def test_cupl_from_other_logic(cli):
    ran = cli("minimize", "-e", "out = a[0]*b + a[0]*!b + c", "-e", "z = 1", "--style", "cupl")
    assert ran.out == "_out = c\n     # a_0_;\nz = 'b'1;\n"
