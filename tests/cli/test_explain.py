"""`qmtool explain`."""

import json

import pytest
from support.command import AND_OR, BROKEN

WIDE = f".i 30\n.o 2\n.ob narrow wide\n1{'-' * 28}0 10\n{'-' * 28}10 10\n{'-' * 27}110 10\n{'1' * 30} 01\n"


def record(cli, *words, **options):
    ran = cli("explain", *words, "--to", "json", **options)
    assert (ran.status, ran.err) == (0, "")
    return json.loads(ran.out)


@pytest.mark.parametrize(
    "words",
    [
        ("-e", "Σm(1,3,5,6,7)"),
        ("-e", "ΠM(0,2,4)"),
        ("-e", "A'C + ABC' + AC"),
        ("-e", "t = a & b", "-e", "y = t | c"),
        ("--truth", "0101 0111"),
        ("a.pla",),
        ("-",),
    ],
)
def test_every_way_to_give_a_function(cli, folder, words):
    folder.put(**{"a.pla": AND_OR})
    assert record(cli, *words, stdin=AND_OR)["minimum_covers"] == [["11-", "--1"]]


def test_a_truth_column_may_start_with_a_dont_care(cli):
    found = record(cli, "--truth", "-1x0", "--pos")
    assert (found["minterms"], found["dont_cares"], found["form"]) == ([3], [0, 2], "pos")


@pytest.mark.parametrize(
    ("expression", "inputs", "cover"),
    [
        ("m(0,1)", "ABCD", "000-"),
        ("1", "ABCD", "----"),
        ("A'B", "ABCD", "01--"),
        ("B'D", "ABCD", "-0-1"),
        ("b = a & !d", "acde", "1-0-"),
        ("X & !Y", "XYAB", "10--"),
    ],
)
def test_inputs_sets_the_width(cli, expression, inputs, cover):
    found = record(cli, "-e", expression, "--inputs", 4)
    assert (found["inputs"], found["minimum_covers"]) == (list(inputs), [[cover]])


def test_an_output_of_a_wide_file_is_worked_over_the_inputs_that_it_uses(cli, folder):
    folder.put(**{"wide.pla": WIDE})
    out = cli("explain", "wide.pla", "--output", "narrow").out
    assert out.startswith(
        "narrow(x0,x28,x29) = sum m(2,4,6)\n\nThis output does not depend on 27 other inputs"
    )


@pytest.mark.parametrize(
    ("name", "start"),
    [("a.md", "# The Quine"), ("a.HTML", "<!DOCTYPE"), ("a.json", "{"), ("a.txt", "f(A) =")],
)
def test_the_extension_chooses_the_view(cli, folder, name, start):
    ran = cli("explain", "--truth", "01", "-o", name)
    assert (ran.status, ran.out) == (0, "")
    assert folder.files()[name].startswith(start)


def test_decimal_and_all(cli):
    out = cli("explain", "-e", "m(1-127)", "--decimal", "--all").out
    assert "126,127 (1)" in out
    assert " more\n" not in out


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ((), 2, "give one function: a FILE, an expression with -e, or a column with --truth."),
        (("wide.pla", "--truth", "01"), 2, "give one function"),
        (("--truth", "10O1"), 2, "<truth>:1:3: error: 'O' is not a truth value; use 0, 1 or -"),
        (("--truth", "101"), 2, "<truth>:1:4: error: a truth column has 2, 4, 8, 16, ... values, but this"),
        (("--truth", "1001", "--inputs", 3), 2, "a truth column of 4 values has 2 inputs, not 3"),
        (("-e", "a & b & c", "--inputs", 2), 2, "has 3 inputs, not 2"),
        (("broken.pla",), 2, "broken.pla:3:2: error: 'O' is not an input value"),
        (("wide.pla",), 2, "wide.pla:1:1: error: explain works one output; choose one of"),
        (("wide.pla", "--output", "y"), 2, "there is no output 'y'"),
        (("wide.pla", "-o", "wide.pla"), 2, "the output would overwrite the input wide.pla"),
        (("wide.pla", "--output", "wide"), 3, "'wide' depends on 30 inputs, and explain works up to 12"),
        (
            ("--truth", "01" * 4096),
            3,
            "has 13 inputs, and explain works up to 12 inputs; use `qmtool minimize`",
        ),
        (("-e", " ^ ".join(f"a{k}" for k in range(16))), 3, "is too large, and explain works up to 12"),
    ],
)
def test_refusals_leave_the_old_output(cli, folder, words, status, message):
    files = {"wide.pla": WIDE, "broken.pla": BROKEN, "old.md": "old"}
    folder.put(**files)
    ran = cli("explain", "-o", "old.md", *words)
    assert (ran.status, ran.out) == (status, "")
    assert message in ran.err
    assert folder.files() == files
