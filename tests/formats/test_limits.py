"""Past a limit a reader refuses, with a place; below it, size alone is no fault."""

import re
from itertools import combinations, islice

import pytest
from support.command import ROOT
from support.texts import read, refusal, write

from qmtool.logic import limits
from qmtool.logic.errors import LimitError

WIDE = " ".join(f"a{k}" for k in range(3000))


@pytest.mark.parametrize(
    ("path", "text", "message"),
    [
        (
            "t.eqn",
            f"f = m(0-{10**20})",
            "1:7: error: '100000000000000000000' takes 67 inputs, past the limit of 64",
        ),
        (
            "t.eqn",
            f"INORDER = {WIDE};\n" + "".join(f"f{k} = m(1-{2**2999 - 1});\n" for k in range(50)),
            "4:8: error: the lists are past the limit of 25,000,000 cells",
        ),
        ("t.csv", "a[19999..0],,y\n" + "x,,1\n" * 30_000, "1:1: error: a table of 600,030,000 cells"),
        ("t.csv", "a[4000000000..0],,y\n0,,1\n", "1:1: error: a bus of 4,000,000,001 bits is past the limit"),
        ("t.txt", f"a[{'9' * 5000}..0] | y\n0 | 1\n", "1:1: error: the index of a bus is past the limit"),
    ],
    ids=["range", "ranges", "bus", "wide bus", "long index"],
)
def test_short_texts_that_stand_for_too_much(path, text, message):
    assert refusal(text, path, LimitError).startswith(f"{path}:{message}")


@pytest.mark.parametrize(
    ("limit", "path", "text"),
    [
        ("MAX_EQUATION_CHARACTERS", "t.eqn", "y = a * b + c;"),
        ("MAX_EQUATION_SIGNS", "t.eqn", "y = a" + " + a" * 10),
        ("MAX_SHEET_CELLS", "t.csv", "a,b,,y\n0,x,,0\n1,0,,0\n1,1,,1\n"),
        ("MAX_SHEET_CELLS", "t.txt", "a b | y\n0 - | 0\n1 0 | 0\n1 1 | 1\n"),
    ],
)
def test_long_texts(monkeypatch, limit, path, text):
    monkeypatch.setattr(limits, limit, 10)
    assert re.match(rf"{path}:1:1: error: .* past the limit of 10 ", refusal(text, path, LimitError))


def test_an_exclusive_sum_of_64_inputs_is_a_network_but_no_table(monkeypatch):
    monkeypatch.setattr(limits, "MAX_DERIVED_CUBES", 1000)
    design = read("y = " + " ^ ".join(f"a{k}" for k in range(64)), "t.eqn")[0]
    assert write(design, "blif")[0].count(".names") == 63
    with pytest.raises(LimitError, match="output 'y' is too large to collapse"):
        write(design, "pla")


def test_a_sum_of_20000_products_keeps_its_cubes():
    pairs = list(islice(combinations(range(201), 2), 20_000))
    cubes = read("y = " + " + ".join(f"a{one}*!a{zero}" for one, zero in pairs), "t.eqn")[0].logic.cubes
    assert [(cube.index("1"), cube.index("0")) for cube in cubes] == pairs


def test_empty_cells_after_a_few_rows_are_not_given_to_all():
    padding = "," * 2000
    design = read(f"a,b,,y{padding}\n0,x,,0{padding}\n" + "1,x,,1\n" * 2000, "t.csv")[0]
    assert (design.inputs, design.outputs) == (("a", "b"), ("y",))


def test_the_manual_states_every_limit():
    table = (ROOT / "docs/formats.md").read_text(encoding="utf-8").partition("## Limits")[2]
    values = {name: value for name, value in vars(limits).items() if name.startswith("MAX_")}
    stated = {f"| {value:,} |" in table or f"| {value >> 20} MiB |" in table for value in values.values()}
    assert stated == {True}, values
