"""Fitting to a GAL. What is written is judged by a model of the assemblers."""

import json
import re
import warnings
from dataclasses import replace
from random import Random

import pytest
from support.command import ROOT
from support.functions import random_function
from support.gal import assemble, random_source, source
from support.truth import implements, truth_tables

import qmtool
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design
from qmtool.pld import fitting

XORS = "X = A^B^C; Y = A^B^C^D^E"
EIGHT = "A^B^C^D"
pytestmark = pytest.mark.filterwarnings("ignore::qmtool.QmtoolWarning")


def fitted(text, **options):
    """The result, and its fuses if it fits."""
    result = qmtool.minimize(qmtool.parse(text), **options)
    return result, assemble(qmtool.dumps(result.design, "galasm")) if result.fit else None


def warnings_of(text):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        written = qmtool.dumps(qmtool.minimize(qmtool.parse(text)).design, "galasm")
    return written, " ".join(str(each.message) for each in caught)


def parity(count):
    return "".join(str(point.bit_count() % 2) for point in range(1 << count))


@pytest.mark.parametrize(
    "options", [{}, {"phase": "best"}, {"phase": "invert"}, {"hazard_free": True}], ids=str
)
def test_minimizing_changes_no_pin_and_no_mode(options):
    random, fit = Random(1), 0
    for _ in range(40):
        text = random_source(random)
        before, (result, after) = assemble(text), fitted(text, **options)
        if after is None:
            assert options
            continue
        fit += 1
        assert (before.modes[0], before.inputs) == (after.modes[0], after.inputs)
        assert qmtool.verify(qmtool.parse(text), qmtool.parse(qmtool.dumps(result.design, "galasm")))
        pins = sorted({pin for _, products in before.sums.values() for each in products for pin, _ in each})
        assert before.sums.keys() == after.sums.keys()
        for key, (low, _) in before.sums.items():
            assert before.table(key, pins) == after.table(key, pins)
            assert after.sums[key][0] == low or (key[1] == "" and "phase" in options)
    assert fit > 35


@pytest.mark.parametrize(
    ("device", "equations", "mode", "budget"),
    [
        ("GAL16V8", "Y = {}", "simple", 8),
        ("GAL16V8", "Y.T = {}", "complex", 7),
        ("GAL16V8", "Y = {}; X = A * Y", "complex", 7),
        ("GAL20V8", "Y.R = {}", "registered", 8),
        ("GAL20V8", "Y = {}; X.R = A", "registered", 7),
        ("GAL22V10", "Y.R = {}", None, 14),
    ],
)
def test_budgets(device, equations, mode, budget):
    fit = fitted(source(equations.format(EIGHT), device, Y=17, X=18))[0].fit
    assert (fit.mode, fit.pins[0].products, fit.pins[0].budget, bool(fit)) == (mode, 8, budget, budget >= 8)


def test_a_misfit_is_named_and_nothing_is_written(cli, folder):
    folder.put(**{"a.pld": source(XORS, X=15, Y=16)})
    ran = cli("minimize", "a.pld", "-o", "b.pld", "--report", "r.json")
    assert ran.status == 1 and "b.pld" not in folder.files()
    for words in ("pin 15  X  4 of 8 products", "a.pld:6:1: error: 'Y' (pin 16) has 16 products"):
        assert words in ran.err
    for words in ("proven to need at least 16", "--phase best", "--feedback", "a larger device"):
        assert words in ran.err
    fit = json.loads(folder.files()["r.json"])["files"][0]["fit"]
    assert (fit["fits"], fit["mode"], fit["pins"][1]["budget"]) == (False, "simple", 8)
    assert "not proven to need more" in cli("minimize", "a.pld", "--effort", "0").err


def test_the_best_phase_flips_a_combinational_pin_and_no_register():
    wide = "A + B + C + D"
    _, fuses = fitted(source(f"X = {wide}; /Y.R = {wide}; Z.T = {wide}", X=15, Y=16, Z=17), phase="best")
    assert [(low, len(products)) for low, products in fuses.sums.values()] == [
        (True, 1),
        (True, 4),
        (True, 1),
    ]


@pytest.mark.parametrize(
    "equations",
    [
        "Q = D*E + Q*/E + D*Q",
        "Q = D*E + Q*(/E + D)",
        "/Q = hold + D*E; hold = /Q*/E + D*/Q",
        "Q = D*E + P*/E + D*P; P = Q * A",
        "Q.T = D*E + Q*/E + D*Q; Q.E = A",
    ],
)
@pytest.mark.parametrize("phase", ["keep", "best", "invert"])
def test_a_latch_keeps_its_three_products_and_its_polarity(equations, phase):
    text = source(equations, Q=15, P=16)
    low, products = fitted(text, phase=phase)[1].sums[15, ""]
    assert (low, len(products)) == (equations[0] == "/", 3)
    flat = qmtool.minimize(replace(qmtool.parse(text), chip=None), phase=phase).outputs[0]
    assert (flat.inverted, flat.products, flat.products_proven) == (low, 3, True)


def test_a_register_or_a_pin_off_the_loop_loses_its_redundant_product():
    fuses = fitted(source("Q.R = D*E + Q*/E + D*Q; P = D*E + Q*/E + D*Q", Q=15, P=16))[1]
    assert [len(products) for _, products in fuses.sums.values()] == [2, 2]


def test_other_formats_say_that_a_loop_is_cut(cli):
    ran = cli("minimize", ROOT / "fixtures/gal/port.pld", "--to", "eqn", "--shared")
    latch = re.search(r"(?m)^Q = (.*);", ran.out)[1]
    assert set(latch.split(" + ")) == {"!WR * Q.PIN", "D * Q.PIN", "WR * D"}
    assert "'Q.PIN', 'OUT.E' as plain ports" in ran.err


@pytest.mark.parametrize("right", ["A * I + A * /I", "I * /I", "I + /I"])
def test_an_input_on_a_macrocell_stays_an_input(right):
    written, warned = warnings_of(source(f"Y = {right}", I=13, Y=15))
    fuses = assemble(written)
    assert fuses.inputs == {13} and "no equation depends on 'I'" in warned
    assert fuses.table((15, ""), [2, 13]) == assemble(source(f"Y = {right}", I=13, Y=15)).table(
        (15, ""), [2, 13]
    )


def test_the_mode_stays_or_its_change_is_told():
    equations = "X = B; Y = A*X + A*/X"
    written, warned = warnings_of(source(equations, X=15, Y=17))
    assert (assemble(written).modes, warned) == (("complex", "complex"), "") and "Y = A\n" in written
    assert "from complex to simple in galette" in warnings_of(source(equations, X=14, Y=17))[1]
    assert "only GALasm takes" in warnings_of(source("X = B; Y = A*X", X=19, Y=17))[1]


def test_feedback_fits_the_two_parities(cli, folder):
    folder.put(**{"a.eqn": XORS.replace("; ", "\n")})
    assert cli("minimize", "a.eqn", "--device", "GAL16V8", "--phase", "best").status == 1
    ran = cli("minimize", "a.eqn", "--device", "GAL16V8", "--feedback")
    assert ran.status == 0 and "Y  4 of 7 products; takes two passes, through X" in ran.err
    fuses = assemble(ran.out)
    assert fuses.modes == ("complex", "complex") and fuses.table((19, ""), [1, 2, 3, 4, 5]) == parity(5)
    assert cli("verify", "a.eqn", "-", stdin=ran.out).out == "equal\n"


@pytest.mark.parametrize(
    ("equations", "pins", "fits"),
    [
        (XORS, {"X": 14}, True),
        (XORS.replace("X =", "/X.T ="), {"X": 14}, True),
        (XORS, {"X": 19}, False),  # complex mode does not feed it back
        (XORS + "; Z.R = A", {"X": 19, "Z": 18}, True),  # registered mode does
        (XORS + "; Z = I", {"X": 14, "Z": 18, "I": 12}, False),  # complex mode would lose an input
        (XORS + f"; Z = {EIGHT.replace('A', 'F').replace('B', 'G')}", {"X": 14, "Z": 18}, False),
        (XORS.replace("X =", "X.T =") + "; X.E = F", {"X": 14}, False),  # it can float
        (XORS.replace("X =", "X.R ="), {"X": 14}, False),  # it is a clock late
        ("X = Y^D^E; Y = A^B^C^D^E", {"X": 14}, False),  # that would be a cycle
        (XORS.replace("Y =", "Y.R ="), {"X": 14}, True),
        ("X = A + B; Y.T = C; Y.E = A + B", {"X": 14}, True),
    ],
)
def test_where_feedback_is_allowed(equations, pins, fits):
    text = source(equations, Y=15, **pins)
    assert not fitted(text)[0].fit
    result, _ = fitted(text, feedback=True)
    assert bool(result.fit) == fits and qmtool.verify(qmtool.parse(text), result.design)


def test_feedback_is_used_only_where_it_is_needed():
    result, _ = fitted(source(f"X = A^B; Y = {EIGHT}", X=15, Y=16), feedback=True)
    assert [pin.passes for pin in result.fit.pins] == [1, 1]


def test_a_chain_takes_as_few_passes_as_it_can():
    text = "Z = a^b^c^d^e^f^g\nY = a^b^c^d^e\nX = a^b^c\nW = a^b^c^f^g"
    result, fuses = fitted(text, device="GAL20V8", feedback=True)
    assert [pin.passes for pin in result.fit.pins] == [3, 2, 1, 2]
    assert fuses.table((result.fit.pins[0].pin, ""), range(1, 8)) == parity(7)


def test_a_sum_that_fits_makes_way_on_a_large_macrocell():
    text = "X = a^b^c\nP = a^b^c^d^e\nQ = f^g^h^i^j\nR = f^g^k^l^m"
    assert not fitted(text, device="GAL22V10")[0].fit
    assert [pin.passes for pin in fitted(text, device="GAL22V10", feedback=True)[0].fit.pins] == [1, 2, 1, 1]


@pytest.mark.parametrize("phase", ["keep", "best"])
def test_tables_with_dont_cares_are_built_rightly(phase):
    random, fed_back = Random(2), 0
    for _ in range(12):
        parts = [random.sample("abcdef", 3) for _ in range(2)]
        lines = [f"{name} = {x} ^ {y} ^ {z}" for name, (x, y, z) in zip("PQ", parts, strict=True)]
        lines += [
            f"{name} = {pin} ^ {' ^ '.join(random.sample('abcdef', 2))}"
            for name, pin in zip("RS", "PR", strict=True)
        ]
        text = "INORDER = a b c d e f;\nOUTORDER = P Q R S;\n"
        text += "".join(f"{line} + {'*'.join(random.sample('abcdef', 4))}*?;\n" for line in lines)
        result, fuses = fitted(text, device="GAL16V8", feedback=True, phase=phase)
        if fuses:
            tables = [fuses.table((pin.pin, ""), range(1, 7)) for pin in result.fit.pins]
            assert implements(tables, truth_tables(qmtool.parse(text)))
            fed_back += any(pin.through for pin in result.fit.pins)
    assert fed_back > 2


def test_a_wrong_chip_is_not_handed_on(monkeypatch):
    def spoil(feedback):
        solved = feedback._solved["Y"]
        feedback._solved["Y"] = solved._replace(
            equation=replace(solved.equation, inputs=("X",), cover=Cover(1, 1, "1"))
        )

    monkeypatch.setattr(fitting.Feedback, "run", spoil)
    with pytest.raises(qmtool.InternalError, match="the chip is wrong for Y"):
        fitted(source(XORS, X=15, Y=16), feedback=True)


@pytest.mark.parametrize("device", ["GAL16V8", "GAL20V8", "GAL22V10"])
def test_any_table_gets_pins(device):
    random = Random(3)
    for _ in range(8):
        design = Design("t", random_function(random, 4, random.randint(1, 8), 8))
        result = qmtool.minimize(design, device=device, phase="best")
        fuses = assemble(qmtool.dumps(result.design, "galasm"))
        tables = [fuses.table((pin.pin, ""), range(1, 5)) for pin in result.fit.pins]
        assert implements(tables, truth_tables(design))


def test_large_outputs_get_large_macrocells():
    fit = fitted("s = a\nbig = a^b^c^d^e\nmid = a^b^c^d\nbig2 = !(a^b^c^d^e)", device="GAL22V10")[0].fit
    assert [pin.budget for pin in fit.pins] == [14, 16, 14, 16]


@pytest.mark.parametrize(("device", "most"), [("GAL16V8", 16), ("GAL20V8", 20), ("GAL22V10", 21)])
def test_inputs_spill_over_to_macrocells(device, most):
    def product(count):
        return "y = " + " * ".join(f"i{k}" for k in range(count))

    assert [
        len(each) for _, sums in fitted(product(most), device=device)[1].sums.values() for each in sums
    ] == [most]
    with pytest.raises(qmtool.FitError, match=f"read {most + 1} inputs"):
        fitted(product(most + 1), device=device)
    idle = f"INORDER = {' '.join(f'i{k}' for k in range(30))};\ny = i29;\n"
    assert fitted(idle, device=device)[1].inputs == set()


def test_too_many_outputs(cli):
    ran = cli("minimize", "--device", "GAL16V8", *(f"-ey{k} = a" for k in range(9)))
    assert ran.status == 1 and "9 outputs, but a GAL16V8 has 8 macrocells" in ran.err


@pytest.mark.parametrize(("device", "first"), [("GAL16V8", "0"), ("GAL22V10", "0"), ("GAL22V10", "1")])
def test_latches_become_registers(device, first):
    text = f".model m\n.inputs en ck\n.outputs y\n.latch d s re ck {first}\n.latch s y re ck\n"
    result, fuses = fitted(text + ".names en s d\n10 1\n01 1\n.end\n", device=device)
    assert result.design.chip.pins[0].name == "ck" and result.design.latches[1].initial == first
    y, s = (pin.pin for pin in result.fit.pins)
    low = result.design.chip.pins[s - 1].active_low
    assert fuses.table((s, ".R"), [2, s]) == "0110" and fuses.table((y, ".R"), [s]) == ("10" if low else "01")


def test_a_latch_on_the_other_edge_does_not_fit():
    with pytest.raises(qmtool.FitError, match="rising edge"):
        fitted(".model m\n.inputs d ck\n.outputs q\n.latch d q fe ck 0\n.end\n", device="GAL16V8")


def test_a_source_moves_to_a_larger_device_with_its_registers_enable():
    result, fuses = fitted(source("Y.R = A^B^C^D^E", pins={1: "CK", 11: "/OE", 15: "Y"}), device="GAL22V10")
    enable = [pin.name for pin in result.design.chip.pins].index("OE") + 1
    assert fuses.table((19, ".E"), [enable]) == "10" and fuses.table((19, ".R"), range(2, 7)) == parity(5)
    with pytest.raises(qmtool.FitError, match=r"no product for 'Y\.E'"):
        qmtool.minimize(result.design, device="GAL16V8")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--device GAL16V8 --shared", "one sum of products a pin"),
        ("--feedback", "give --device"),
        ("-o a.pld", "give --device"),
        ("--device GAL16V8 --feedback --hazard-free", "can glitch"),
    ],
)
def test_flags_that_do_not_go_together(cli, flags, message):
    ran = cli("minimize", "-e", "y = a", *flags.split())
    assert ran.status == 2 and message in ran.err


def test_the_report_says_hazard_free(cli, folder):
    ran = cli(
        "minimize", "-e", "y = a*s + b*!s", "--hazard-free", "--device", "GAL16V8", "--report", "r.json"
    )
    assert "+ a * b\n" in ran.out
    entry = json.loads(folder.files()["r.json"])["files"][0]
    assert (entry["mode"], entry["lower_bound"]) == ("each, hazard-free", 3)


@pytest.mark.parametrize(
    "text", ["Q = D*E + Q*/E + D*Q", "/Q = D*E + /Q*(/E + D)", "Q = D*E + P*/E + D*P\nP = Q*A"]
)
@pytest.mark.parametrize("phase", ["keep", "best"])
def test_a_latch_in_a_pals_equations_is_kept_too(text, phase):
    flat = qmtool.minimize(qmtool.parse(text, "eqn"), phase=phase).outputs[0]
    assert (flat.inverted, flat.products) == (text[0] == "/", 3)
    result, fuses = fitted(text, device="GAL16V8", phase=phase)
    low, products = fuses.sums[result.fit.pins[0].pin, ""]
    assert (low, len(products), "Q" in result.design.looped) == (text[0] == "/", 3, True)
    assert qmtool.verify(qmtool.parse(text, "eqn"), result.design)


@pytest.mark.parametrize("device", ["GAL16V8", "GAL22V10"])
@pytest.mark.parametrize("read", ["i3", "o12"])
def test_a_pals_enables_stay_enables(device, read):
    text = f"/o12 = i2 & i3\no12.oe = i4\n/rf13 := /rf13 & {read}\nrf13.oe = /i11\n"
    result, fuses = fitted(text, device=device)
    pins = {pin.name: number for number, pin in enumerate(result.design.chip.pins, 1)}
    assert fuses.sums[pins["o12"], ""] == (True, [{(pins["i2"], True), (pins["i3"], True)}])
    assert fuses.sums[pins["o12"], ".E"] == (False, [{(pins["i4"], True)}])
    assert fuses.sums[pins["rf13"], ".R"] == (True, [{(pins["rf13"], False), (pins[read], True)}])
    if device == "GAL16V8":
        assert pins["i11"] == 11
        with pytest.raises(qmtool.FitError, match="one input for them all"):
            fitted(text.replace("/i11", "i2 & i4"), device=device)
    else:
        assert fuses.sums[pins["rf13"], ".E"] == (False, [{(pins["i11"], False)}])


def test_an_input_that_enables_the_registers_is_their_active_low_pin():
    result, _ = fitted("rf13 := /rf13 & i2\nrf13.oe = OE\n", device="GAL16V8")
    assert result.design.chip.pins[10] == ("OE", True)


def test_a_cnf_is_no_circuit_and_keeps_no_latch(cli):
    ran = cli("minimize", "-e", "Q = D*E + Q*/E + D*Q", "--to", "dimacs")
    assert "p cnf 3 2\n" in ran.out and ": 2 products" in ran.err


@pytest.mark.parametrize(
    ("cell", "ending"), [("$_DFFE_PP_ E=e", "before write_blif"), ("$_DFF_PN0_ R=e", "in a GAL")]
)
def test_a_flip_flop_of_yosys_is_refused_with_advice_that_works(cell, ending):
    with pytest.raises(qmtool.InputError, match=f"{ending}$"):
        fitted(f".model m\n.inputs c d e\n.outputs q\n.subckt {cell} C=c D=d Q=q\n.end\n", device="GAL16V8")


@pytest.mark.parametrize("device", ["GAL16V8", "GAL22V10"])
@pytest.mark.parametrize(
    "table",
    [
        ".i 1\n.o 1\n0 a a 0\n1 a b 1\n- b a 0\n",
        ".i 1\n.o 2\n0 a a 00\n1 a b 10\n0 b b 11\n1 b a --\n",
        f".i 12\n.o 1\n{'-' * 11}0 a a 0\n{'-' * 11}1 a b 1\n{'-' * 12} b a 0\n",
    ],
    ids=["plain", "an output shows the state", "inputs get no pin"],
)
def test_a_state_table_is_verified_against_its_chip(cli, folder, device, table):
    folder.put(**{"a.kiss2": table, "other.kiss2": table.replace("b a", "b b")})
    fitted = cli("minimize", "a.kiss2", "--device", device, "-o", "a.pld")
    # A 16V8's registers start with their pins high, so one that is an output cannot start as 0.
    starts_wrong = device == "GAL16V8" and ".o 2" in table
    assert (fitted.status, "at power-up" in fitted.err) == (0, starts_wrong)
    verdict = "different: latch 'state0' does not start as 0 in the implementation\n"
    assert cli("verify", "a.kiss2", "a.pld").out == (verdict if starts_wrong else "equal\n")
    assert cli("verify", "other.kiss2", "a.pld").out.startswith("different: output")


@pytest.mark.parametrize("controls", [{}, {1: "CK", 11: "/EN"}, {11: "EN"}], ids=str)
def test_a_common_enable_is_compared_with_the_enables_that_it_became(cli, folder, controls):
    folder.put(**{"a.pld": source("Q.R = /Q * A; Y = Q * B", pins=controls, Q=15, Y=16)})
    moved = cli("minimize", "a.pld", "--device", "GAL22V10").out
    # These registers start with their pins high, which a 22V10 gives only to an inverted sum.
    verdict = "different: latch 'Q' does not start as 1 in the implementation\n"
    assert cli("verify", "a.pld", "-", stdin=moved).out in ("equal\n", verdict)
    ran = cli("verify", "a.pld", "-", stdin=re.sub(r"(Q\.E *= *).*", r"\1A", moved))
    assert ran.out.startswith("different: output 'Q.E'")
    if controls:
        ran = cli("verify", "a.pld", "-", stdin=re.sub(r"Q\.E *=.*", "", moved))
        assert ran.status == 2 and "only the specification has the output 'Q.E'" in ran.err


def test_a_registers_enable_is_compared_with_the_common_one(cli, folder):
    folder.put(**{"a.eqn": "q := a * /b\nq.oe = OE\n", "b.eqn": "q := a * /b\nq.oe = OE * a\n"})
    assert cli("minimize", "a.eqn", "--device", "GAL16V8", "-o", "a.pld").status == 0
    assert cli("verify", "a.eqn", "a.pld").out == "equal\n"
    assert cli("verify", "b.eqn", "a.pld").status == 1


def test_chips_with_a_signal_on_different_pins_get_a_warning(cli, folder):
    folder.put(**{"a.pld": source("Y = A * /B", Y=16), "b.pld": source("Y = A * /B", Y=17)})
    assert "on different pins" in cli("verify", "a.pld", "b.pld").err
    assert cli("verify", "a.pld", "a.pld").err == ""


@pytest.mark.parametrize("target", ["pla", "blif", "eqn", "csv", "table"])
def test_a_source_is_verified_against_what_it_was_converted_to(cli, folder, target):
    equations = "Q = A*B + Q*/B + A*Q\nY.R = /Y*A"
    folder.put(**{"a.pld": source(equations, pins={1: "CK", 11: "/OE", 14: "Q", 15: "Y"})})
    assert cli("minimize", "a.pld", "--to", target, "-o", "b").status == 0
    assert cli("verify", "a.pld", "b").out == "equal\n"
