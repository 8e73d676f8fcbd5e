import json
from itertools import combinations, product
from random import Random

import pytest
from support.command import AND_OR
from support.functions import function_of, random_function
from support.texts import write
from support.truth import holds, implements, points, truth_tables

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
