"""Equations as they are typed, and as PAL tools, pyeda and SymPy print them."""

import subprocess
from random import Random

import pytest
from support.texts import read, refusal, write
from support.tools import require, require_pyeda
from support.truth import points, truth_tables

import qmtool

LISTING = """Inputs:

1, 2, 3, 13, 14

Outputs:

13 (Combinatorial, Output feedback output, Active low)
14 (Registered, Output feedback registered, Active high)

Equations:

/o13 = i1 & /rf14 +
       /o13
o13.oe = vcc

rf14 := i1 +
        o13 :+:
        rf14
rf14.oe = OE

"""


def meaning(text, **options):
    design, warnings = read(text, "t.eqn", **options)
    said = [warning.partition("warning: ")[2] for warning in warnings]
    return " ".join(design.logic.inputs), " ".join(truth_tables(design)), said


@pytest.mark.parametrize(
    ("text", "inputs", "tables", "doubt"),
    [
        ("(a ∧ b) v ¬a", "a b", "1101", "'v' is read as OR"),
        ("y = A\n V B", "A B", "0111", "'V' is read as OR"),
        ("p v q ^ ~r", "p q r", "00101111", "'^' is read as AND"),
        ("p v q ⊕ r", "p q r", "01101111", "'v' is read as OR"),
        ("(pvq) & r", "p q r", "00010101", "the 'v' in 'pvq' is read as OR"),
        ("p implies q", "p q", "1101", "'implies' is read as an implication"),
        ("u v w", "u v w", "00000001", "'v' is read as an input"),
        ("A x B", "A B x", "00000001", "'x' is read as an input"),
        ("f(a, v, b) = a v b", "a v b", "00000001", ""),
        ("u v w + u' v w", "u v w", "00010001", ""),
        ("not v or a", "a v", "1011", ""),
        ("y = ovf & a", "a ovf", "0001", ""),
        ("F = AB' + d(1)", "A B", "0-10", "this list is read as don't-cares, numbered over 'A', 'B'"),
        ("F(B, A) = AB'\n + Σd(2-3)", "B A", "01--", ""),
        ("F(A, B) = (A + B)(A' + B')·D(2)", "A B", "01-0", ""),
        ("F(A, B) = A + dc(1, 3)", "A B", "0-1-", "3 is both in a term and a don't-care"),
        ("f(c, d) = c + d(1)", "c d", "0111", "'d(1)' is read as a product"),
        ("y = a(1) and not a(0)", "a[0] a[1]", "0100", "'a(1)' is read as the bit 'a[1]'"),
        ("y = s*d(1) + s'*d(0)", "d[0] d[1] s", "00011011", "is read as the bit"),
        ("F = A(1) + B", "A B", "0111", "'A(1)' is read as a product"),
        ("F = 1A + B", "A B", "0111", "'1A' is read as '1 * A'"),
        ("y = /a * b + a b", "a b", "0101", "'a b' is read as a product"),
        ("y = /1H * 2H", "1H 2H", "0100", ""),
        ("y = /a * GND + b * vcc", "a b", "0101", ""),
        ("y = vcc\nz = a", "a", "11 01", "'vcc' is read as 1"),
        ("y = vcc & a", "a vcc", "0001", "'vcc' is read as an input"),
        ("INORDER = vcc a; y = vcc * /a", "vcc a", "0010", ""),
        ("/y = a * b\n!z = a + b\n~w = !a", "a b", "1110 1000 0011", ""),
        ("!t = a * b; y = t * a", "a b", "0010", ""),
        ("/f(a, b) = m(1) + d(2)", "a b", "10-1", ""),
        ("F' = a * b", "a b", "1110", "is read as the complement"),
        ("y := a * b", "a b", "0001", "':=' is read as '='"),
        ("y =\n a * b\nz =\nw = a", "a b", "0001 0000 0011", ""),
        ("y = a & b\n  # !a & !b;\n# a note\nz = a # b;", "a b", "1001 0111", "'#' within an equation"),
        ("y = !(a /* first */\n  # b);\nz = 'b'1;", "a b", "1000 1111", "'#' within an equation"),
        ("y = a # first\n + b;", "a b", "0111", ""),
        ("a /\\ b \\/ (a ⊽ b)", "a b", "1001", ""),
        ("!(AB)(B)' + not(A) B", "A B", "1110", ""),
        ("(Or(x[0], ~x[0,1]), And(x[0], Not(x[0,1])),)", "x[0,1] x[0]", "1101 0100", ""),
        ("And(a, b)\nOr(a, b)\nNAND(a, b)\nXnor(a, b)", "a b", "0001 0111 1110 1001", ""),
        ("Or(And(Symbol('p'), Not(Symbol('q'))), false)", "p q", "0010", ""),
        ("Implies(a, b) & ~Equivalent(a, b)", "a b", "0100", ""),
        ("a And(b + !a)", "a b", "0001", ""),
    ],
)
def test_readings(text, inputs, tables, doubt):
    *found, warnings = meaning(text)
    assert found == [inputs, tables]
    assert doubt in " ".join(warnings) if doubt else not warnings


def test_what_pyeda_prints():
    require_pyeda()
    from pyeda.boolalg import expr

    random, names = Random(1), [expr.exprvar(name) for name in ("a", "b", "sel")]
    arity = {expr.Not: 1, expr.Implies: 2, expr.ITE: 3}

    def tree(depth):
        if not depth:
            return random.choice([*names, *(~name for name in names)])
        function = random.choice([expr.And, expr.Or, expr.Xor, expr.Nand, expr.Equal, *arity])
        operands = (tree(random.randrange(depth)) for _ in range(arity.get(function, random.randint(2, 3))))
        return function(*operands, simplify=False)

    for _ in range(150):
        function = tree(4)
        values = (function.restrict(dict(zip(names, map(int, point), strict=True))) for point in points(3))
        assert meaning(f"y(a, b, sel) = {function}")[1] == "".join(str(each.simplify()) for each in values)


@pytest.mark.parametrize(
    ("text", "warnings"),
    [
        ("y = a * !a", ["'y' is always 0, though it reads 'a'"]),
        ("AB + A' + B'", ["this expression is always 1, though it reads 'A', 'B'"]),
        ("t = a ^ b; u = t * a * b; y = u + c; z = u", ["'u' is always 0, though it reads 't', 'a', 'b'"]),
        ("t = ZERO; y = t; z = 1; w = m()", []),
        ("t = a * ?; y = t * !t", []),
        ("t = " + " * ".join(f"a{k}" for k in range(40)) + "; y = t * b", []),
    ],
)
def test_an_equation_that_comes_out_constant(text, warnings):
    said = [warning.partition("warning: ")[2] for warning in read(text, "t.eqn")[1]]
    assert [warning for warning in said if "ambiguous" not in warning] == warnings


@pytest.mark.parametrize(
    ("text", "inputs", "outputs", "tables", "doubt"),
    [
        ("INORDER = a q; q = a ^ q; z = !a & q;", "a q", "q z", "0110 0100", ""),
        ("q = (a&!q);", "a q", "q", "0010", "read 'q' as fed back from a pin"),
        ("q = a\nq.oe = b\nz = q", "a b q", "q q.oe z", "00001111 00110011 01010101", "fed back"),
        ("q = (a&b);\nz = (q);", "a b", "z", "0001", "read 'q' as inner wiring"),
        ("/q = a * b\nz = q", "a b", "z", "1110", "read 'q' as inner wiring"),
    ],
)
def test_a_name_that_is_read_and_driven(text, inputs, outputs, tables, doubt):
    *found, warnings = meaning(text)
    assert (*found, read(text, "t.eqn")[0].outputs) == (inputs, tables, tuple(outputs.split()))
    assert doubt in " ".join(warnings) if doubt else not warnings


def test_an_active_low_output_stays_so():
    design, _ = read("/CS = a * b * c + a * b * /c + d", "t.eqn")
    assert write(design, "eqn")[1] == []
    assert write(qmtool.minimize(design).design, "eqn", bare=True)[0] == "CS = !(d + a * b);\n"


@pytest.mark.parametrize(
    "text",
    [
        LISTING,
        "; a decoder\nchip u1 PAL16R4\nCLK=1 i1=2 /OE=11 ; pins\n\nEQUATIONS\n"
        + LISTING.partition("Equations:")[2].replace("vcc", "vcc ; always")
        + "SIMULATION\nSETF i1\n",
    ],
)
def test_a_listing(text):
    design, _ = read(text, "t.txt")
    assert (design.inputs, design.outputs) == (("i1", "o13", "OE"), ("o13", "o13.oe", "rf14", "rf14.oe"))
    assert [latch[:2] for latch in design.latches] == [("rf14.d", "rf14")]
    values = [
        (not ((i1 and not rf14) or not o13), 1, rf14, oe, (i1 or o13) != rf14)
        for i1, o13, oe, rf14 in (map(int, point) for point in points(4))
    ]
    assert truth_tables(design) == [
        "".join(str(int(each)) for each in column) for column in zip(*values, strict=True)
    ]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (
            LISTING.replace("i1 & /rf14 +\n       /o13", ""),
            "jedutil prints one for a product that is always 1",
        ),
        (LISTING.partition("rf14.oe")[0], "the equations of pin '14' are not all here"),
        (LISTING + "Asynchronous Reset:\n\ni1 & i2\n", "the registers' reset or preset is the output 'AR'"),
        ("i1 = clock\n" + LISTING, "all above this line is skipped"),
        ("chip u PAL16L8\nequations\n/y = cs * /CS\n", "'CS' and 'cs' are read as two names"),
    ],
)
def test_doubts_in_a_listing(text, doubt):
    assert doubt in " ".join(read(text, "t.txt")[1])


def test_jedutil_lists_what_the_fuses_say(tmp_path):
    """A PAL10L8 has two rows an output, from pin 19 down, and a pair of columns an input."""
    pins, random = [2, 1, 3, 4, 5, 6, 7, 8, 9, 11], Random(2)
    rows = [random.choices(["01", "10", "11"], k=10) for _ in range(16)]
    fuses = "".join(f"L{20 * k:04} {''.join(row)}*\n" for k, row in enumerate(rows))
    (tmp_path / "t.jed").write_text(f"\x02*QF320*F0*\n{fuses}\x030000")
    listing = subprocess.check_output([require("jedutil"), "-view", tmp_path / "t.jed", "PAL10L8"], text=True)
    design, warnings = read(listing, "t.txt")
    tables = dict(zip(design.outputs, truth_tables(design), strict=True))
    for number, point in enumerate(points(10)):
        value = dict(zip(design.inputs, map(int, point), strict=True))
        true = [
            all(pair[value[f"i{pin}"]] == "1" for pin, pair in zip(pins, row, strict=True)) for row in rows
        ]
        assert [tables[f"o{19 - k}"][number] for k in range(8)] == [
            "10"[any(true[2 * k : 2 * k + 2])] for k in range(8)
        ]
    assert not warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("y = 2a", "1:5: error: '2a' starts with a digit; if it is a name, declare it"),
        ("ITE(a, b)", "1:1: error: 'ITE' takes 3 arguments, not 2"),
        ("a nand b and c", "1:3: error: a chain with 'nand' is ambiguous; add brackets"),
        ("a ∧ ∨ b", "1:5: error: unexpected '∨'"),
        ("F = A'B + d(4)", "1:13: error: '4' is too large for 2 inputs"),
        ("INORDER = a q; OUTORDER = z; q = a; z = q;", "1:30: error: 'q' has two drivers"),
        (LISTING * 2, "30:1: error: a second listing starts here"),
    ],
)
def test_faults(text, message):
    assert refusal(text, "t.eqn").startswith(f"t.eqn:{message}")


@pytest.mark.parametrize(
    ("rest", "warns"),
    [
        (" # c & d", True),
        ("#c&d # e  // the sum", True),
        (" # (c $ d)", True),
        (' # c & d " select', True),
        (" # !ready", True),
        (" # c", True),
        (" # carry\nz = carry", True),
        ("\n  # c & d", True),
        (" # carry", False),
        (" # y", False),
        (" # both a & b are high", False),
        (" # read/write, active-low", False),
        (" # (optional)", False),
        ("; # a & b", False),
        (" // see # c & d", False),
        ("\n# z\nz = a", False),
        ("\n\n# a + b\nz = a + b", False),
    ],
)
def test_a_comment_that_may_be_an_or_gets_a_warning(rest, warns):
    design, warnings = read(f"y = a & b{rest}\n", "t.eqn")
    assert ["'#' starts a comment" in each for each in warnings] == [True] * warns
    assert truth_tables(design)[0].count("1") * 4 == 2 ** len(design.inputs)
