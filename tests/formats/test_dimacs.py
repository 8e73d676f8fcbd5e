import json
from itertools import combinations, product
from random import Random

import pytest
from support.command import AND_OR
from support.functions import function_of, random_function
from support.texts import read, refusal, write
from support.truth import holds, implements, points, truth_tables

from qmtool.logic.errors import LimitError

TWO = ".i 2\n.o 2\n.ilb a b\n.ob p q\n11 10\n01 01\n10 01\n.e\n"


def clauses_of(text):
    header, *lines = (line.split() for line in text.splitlines() if not line.startswith("c "))
    assert header[:2] == ["p", "cnf"]
    assert int(header[3]) == len(lines)
    assert all(line[-1] == "0" for line in lines)
    return int(header[2]), [[int(word) for word in line[:-1]] for line in lines]


def truth_table(text):
    width, clauses = clauses_of(text)
    return "".join(
        "01"[all(any((point[abs(k) - 1] == "1") == (k > 0) for k in clause) for clause in clauses)]
        for point in points(width)
    )


def fewest_clauses(table):
    values = dict(zip(points(3), table, strict=True))
    zeros = {point for point, value in values.items() if value == "0"}
    cubes = [{point for point in values if holds(cube, point)} for cube in product("01-", repeat=3)]
    allowed = [cube for cube in cubes if all(values[point] != "1" for point in cube)]
    return next(n for n in range(5) if any(zeros <= set().union(*c) for c in combinations(allowed, n)))


def test_layout():
    text, warnings = write(function_of(["0-1 0"], "1", "a b c", "y"), "dimacs")
    assert text == "c output y\nc var 1 a\nc var 2 b\nc var 3 c\np cnf 3 1\n1 -3 0\n"
    assert warnings == []


def test_constants():
    assert write(function_of([], "0", "a"), "dimacs")[0].endswith("p cnf 1 1\n0\n")
    assert write(function_of([], "1", "a"), "dimacs")[0].endswith("p cnf 1 0\n")


def test_converting_is_true_on_dont_cares_and_says_so():
    for seed in range(60):
        function = random_function(Random(seed), 4, 1, 5)
        text, warnings = write(function, "dimacs")
        [table] = truth_tables(function)
        assert truth_table(text) == table.replace("-", "1")
        if "-" in table:
            assert warnings == ["a CNF cannot hold don't-cares, and is true on them; minimize would use them"]


@pytest.mark.parametrize("complement", [False, True])
def test_minimizing_gives_the_fewest_clauses_and_counts_them(cli, folder, complement):
    for seed in range(20):
        function = random_function(Random(seed), 3, 2, 5)
        folder.put(**{"f.pla": write(function, "pla")[0]})
        flags = ["--output", "y1", "-o", "f.cnf", "--report", "r.json"] + ["--complement"] * complement
        assert cli("minimize", "f.pla", *flags).status == 0
        table = truth_tables(function)[1]
        table = table.translate(str.maketrans("01", "10")) if complement else table
        files = folder.files()
        assert implements([truth_table(files["f.cnf"])], [table])
        [entry], clauses = json.loads(files["r.json"])["files"], clauses_of(files["f.cnf"])[1]
        assert entry["products"] == len(clauses) == fewest_clauses(table)
        assert entry["literals"] == sum(map(len, clauses))


def test_several_outputs_need_a_choice(cli):
    ran = cli("minimize", "-", "--to", "dimacs", stdin=TWO)
    assert (ran.status, ran.out) == (2, "")
    assert ran.err == "<stdin>:1:1: error: dimacs holds one output; choose one of 'p', 'q' with --output\n"


def test_a_phase_is_refused(cli):
    ran = cli("minimize", "-", "--to", "dimacs", "--phase", "best", stdin=AND_OR)
    assert ran.status == 2
    assert "a CNF is one product of sums, so --phase and --per-node do not apply to it" in ran.err


@pytest.mark.parametrize(
    "text",
    [
        "p cnf 3 2\n1 -2 0\n3 0\n",
        "c a = b\nc\np  cnf\t3  2 \n 1\n-2 0 c the first\nc 1 2 0\n+3 3 0\nc done",
        "p cnf 3 3\n1 -2 0 2 -2 1 0 3 0\n%\n0\n\n",
    ],
)
def test_clauses_are_read(text):
    design, warnings = read(text, "t.cnf")
    assert (truth_tables(design), design.named_inputs, warnings) == (["01000101"], False, [])


def test_what_is_written_reads_back():
    for seed in range(40):
        function = random_function(Random(seed), seed % 5, 1, 5)
        text = write(function, "dimacs")[0]
        design, warnings = read(text, "t.cnf")
        assert (truth_tables(design), warnings) == ([truth_table(text)], [])
        assert (design.inputs, design.outputs) == (function.inputs, function.outputs)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("1 -2 0\n", "1:1: warning: there is no line 'p cnf ...'; the clauses go up to 2"),
        ("p cnf 1 1\n1 -2 0\n", "1:1: warning: the header declares 1 variables; the clauses go up to 2"),
        ("p cnf 2 2\n1 -2 0\n", "1:1: warning: the header promises 2 clauses, but the file has 1, so it"),
        ("p cnf 2 1\n1 -2\n", "2:5: warning: the last clause has no closing 0"),
        ("c ind 1 0\np cnf 2 1\n1 -2 0\n", "1:1: warning: this projection is ignored"),
    ],
)
def test_doubts(text, warning):
    design, [said] = read(text, "t.cnf")
    assert truth_tables(design) == ["1011"]
    assert said.startswith(f"t.cnf:{warning}")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p wcnf 2 1 9\n9 1 0\n", "1:1: error: 'p wcnf 2 1 9' is not the header of a plain CNF"),
        ("p cnf 2 1\nx1 2 0\n", "2:1: error: this line is an XOR clause"),
        ("p cnf 2 1\ne 1 0\n1 2 0\n", "2:1: error: this line is a quantifier"),
        ("p cnf 2 1\n1 2.5 0\n", "2:3: error: unexpected '2'"),
        ("p cnf 2 1\n1 2 0\np cnf 1 1\n", "3:1: error: unexpected 'p cnf 1 1'"),
        ("c nothing\n", "1:10: error: there is no line 'p cnf VARIABLES CLAUSES'"),
    ],
)
def test_faults(text, message):
    assert refusal(text, "t.cnf").startswith(f"t.cnf:{message}")


@pytest.mark.parametrize(
    "text", ["p cnf 20001 0\n", "p cnf 20000 1\n" + "1 0\n" * 20_001, "9" * 5000 + " 0\n"], ids=len
)
def test_limits(text):
    assert "past the limit" in refusal(text, "t.cnf", LimitError)


def test_clauses_are_minimized_as_clauses(cli):
    ran = cli("minimize", "-", stdin="p cnf 3 3\n1 2 3 0\n1 2 -3 0\n-1 2 0\n")
    assert clauses_of(ran.out) == (3, [[2]])
