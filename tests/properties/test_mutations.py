"""Damaged copies of the fixtures give a located error or a right answer, and nothing else.

An answer is right if it survives minimizing and writing, and, where the damaged text is still of the
plainest kind, if it is what a few lines here make of that text.
"""

import re
import tomllib
from functools import cache

import pytest
from hypothesis import note
from hypothesis import strategies as st
from support.command import ROOT
from support.fuzzing import RANDOMS, READABLE, examples, layout, load, mutated, tables_like, through
from support.texts import write
from support.truth import holds, implements, points, truth_tables

import qmtool
from qmtool.logic.errors import InputError, LimitError

FIXTURES = ROOT / "fixtures"
CASES = tomllib.loads((FIXTURES / "cases.toml").read_text(encoding="utf-8"))
WIDEST = 7
"""Inputs of a design that is checked by brute force."""


@cache
def samples(name):
    designs = [qmtool.read(path) for path in sorted(FIXTURES.glob("*.pla"))]
    designs += [qmtool.minimize(design, phase="best", shared=True).design for design in designs]
    cases = CASES.get({"eqn": "expr"}.get(name, name), [])
    texts = [write(design, name)[0] for design in designs]
    texts += [(FIXTURES / "control.sv").read_text()] * 2 * (name == "verilog")
    return [text.encode() for text in texts * 4 + [case["text"] for case in cases if "text" in case]]


def plain_pla(text):
    found = re.fullmatch(
        r"\.i (\d)\n\.o (\d)\n(?:\.(?:ilb|ob|p|type fd)\b[\w ]*\n)*((?:[-01]+ [-01]+\n)+)\.e\n", text
    )
    rows = [line.split() for line in found[3].splitlines()] if found else []
    if {tuple(map(len, row)) for row in rows} != {found and (int(found[1]), int(found[2]))}:
        return None
    held = [[marks for cube, marks in rows if holds(cube, point)] for point in points(int(found[1]))]
    said = [[{marks[j] for marks in each} for each in held] for j in range(int(found[2]))]
    return ["".join("-" if "-" in each else "01"["1" in each] for each in output) for output in said]


def plain_table(text):
    cell = r"[a-w]\w*"
    heading = rf"(?:((?:{cell},)+)(?:,{cell})+|((?:{cell} +)+)\|(?: +{cell})+)"
    found = re.fullmatch(rf"{heading}\n(?:~+\n)?((?:[-01x, |]*[01].*\n)+)", text)
    if not found or re.search(r"[^-01x, |\n]|[-01x]{2}", found[3]):
        return None
    width = len(re.findall(cell, found[1] or found[2]))
    rows = [re.sub("[, |]", "", line).replace("x", "-") for line in found[3].splitlines()]
    held = [[row for row in rows if holds(row[:width], point)] for point in points(width)]
    said = [[{row[j] for row in each} for each in held] for j in range(width, len(rows[0]))]
    return ["".join(next((v for v in "0-1" if v in each), "0") for each in output) for output in said]


def plain_equations(text):
    literal = r"!?[a-z]\w*"
    equation = rf"(\w+) = ({literal}(?:\s+[*+] {literal})*);\n"
    found = re.fullmatch(rf"INORDER = ([\w ]+);\nOUTORDER = ([\w ]+);\n(?:{equation})+", text)
    if not found:
        return None
    inputs, outputs, sums = found[1].split(), found[2].split(), dict(re.findall(equation, text))
    if not (set(re.findall(r"\w+", " ".join(sums.values()))) <= set(inputs) and set(outputs) <= set(sums)):
        return None
    true = [
        {"!" * (bit == "0") + name for name, bit in zip(inputs, p, strict=True)} for p in points(len(inputs))
    ]
    terms = [[set(re.findall(literal, term)) for term in sums[name].split("+")] for name in outputs]
    return ["".join("01"[any(term <= point for term in each)] for point in true) for each in terms]


PLAIN = {"pla": plain_pla, "csv": plain_table, "table": plain_table, "eqn": plain_equations}


@pytest.mark.parametrize("name", PLAIN)
def test_the_plain_readings_apply_to_a_fixture(name):
    design = qmtool.read(FIXTURES / "full_adder.pla")
    assert PLAIN[name](write(design, name)[0]) == truth_tables(design)


@pytest.mark.filterwarnings("ignore::qmtool.QmtoolWarning")
@pytest.mark.parametrize("name", READABLE)
@examples(60, changes=st.integers(1, 3), random=RANDOMS)
def test_a_damaged_fixture(name, changes, random):
    data = random.choice(samples(name))
    for _ in range(changes):
        data = mutated(data, random)
    note(data)
    try:
        design = load(data, name)[0]
    except (InputError, LimitError) as error:
        assert error.location.path.startswith("t.")
        assert 1 <= error.location.line <= len(data.splitlines()) + 1
        assert 1 <= error.location.column <= len(error.location.text) + 1
        return
    if len(design.logic.inputs) > WIDEST or not 0 < len(design.logic.outputs) < 20:
        return
    tables = truth_tables(design)
    if name in PLAIN:
        assert PLAIN[name](data.decode("latin-1")) in (None, tables)
    # Verilog gives latches a clock, and so other ports.
    target = random.choice(["blif"] if design.latches else READABLE)
    for each in (design, qmtool.minimize(design).design):
        assert implements(tables_like(through(each, target, **layout(random)), design), tables)


BROUGHT = [
    case["text"].encode()
    for area in ("equations", "tables")
    for case in tomllib.loads((FIXTURES / f"brought/{area}.toml").read_text(encoding="utf-8"))["brought"]
] + [
    b"Inputs:\n\n1, 2\n\nOutputs:\n\n12 (Reg)\n\nEquations:\n/rf12 := i1 :+:\n /rf12\nrf12.oe = vcc\n",
    b"c var 1 a\nc output y\np cnf 3 3\n1 -2 0\n-1 3 0 c note\n2 0\n%\n0\n",
    b"(Or(And(x[0], Not(b)), ITE(a, b, ~c)), Xor(a, b))\n",
    b"y = a(1) and not a(0) v 1b\n",
    b"y = a & !b\n  # c;\n",
    b"| Inputs | | Output |\n|--|--|--|\n| m | AB | y |\n|0|00|1|\n|1|01|x|\n|2|10|0|\n|3|11|1|\n",
]


def plain_clauses(text):
    found = re.fullmatch(r"(?:c [\w ]*\n)*p cnf ([1-7]) \d\n((?:(?:-?[1-7] )*0\n)*)", text)
    clauses = [[int(word) for word in line.split()[:-1]] for line in found[2].splitlines()] if found else []
    if not found or any(abs(literal) > int(found[1]) for clause in clauses for literal in clause):
        return None
    true = [{k if bit == "1" else -k for k, bit in enumerate(point, 1)} for point in points(int(found[1]))]
    return ["".join("01"[all(point.intersection(clause) for clause in clauses)] for point in true)]


@pytest.mark.filterwarnings("ignore::qmtool.QmtoolWarning")
@examples(300, changes=st.integers(0, 3), random=RANDOMS)
def test_a_damaged_txt_file_of_any_kind(changes, random):
    data = random.choice(BROUGHT)
    for _ in range(changes):
        data = mutated(data, random)
    note(data)
    try:
        design = load(data, "table")[0]
    except (InputError, LimitError) as error:
        assert 1 <= error.location.line <= len(data.splitlines()) + 1
        return
    if len(design.logic.inputs) <= WIDEST and design.logic.outputs:
        tables = truth_tables(design)
        assert plain_clauses(data.decode("latin-1")) in (None, tables)
        assert implements(truth_tables(qmtool.minimize(design).design), tables)
