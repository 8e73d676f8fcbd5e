import csv
from random import Random

import pytest
from support import kernels
from support.functions import function_of, random_function
from support.texts import read, write
from support.truth import holds, points, truth_tables

import qmtool
from qmtool.formats.tables import rows
from qmtool.logic.design import Design
from qmtool.logic.errors import LimitError

FORMATS = pytest.mark.parametrize(("name", "path"), [("csv", "t.csv"), ("table", "t.txt")])


def test_layouts():
    function = function_of(["1-1 1"], "0", "s[1] s[0] en", "y")
    assert write(function, "csv") == ("s[1],s[0],en,,y\n1,x,1,,1\n0,x,x,,0\nx,x,0,,0\n", [])
    text = "s[1..0] en | y\n~~~~~~~~~~~~~~\n     1-  1 | 1\n     0-  - | 0\n     --  0 | 0\n"
    assert write(function, "table") == (text, [])


@FORMATS
@pytest.mark.parametrize("all_rows", [False, True])
def test_what_is_written_reads_back(name, path, all_rows):
    for seed in range(80):
        random = Random(seed)
        function = random_function(random, random.randint(0, 5), random.randint(1, 3), random.randint(0, 6))
        text, warnings = write(function, name, all_rows=all_rows)
        design, more = read(text, path)
        assert (truth_tables(design), warnings, more) == (truth_tables(function), [], [])
        assert (design.inputs, design.outputs) == (function.inputs, function.outputs)


def test_every_row_gives_the_true_value_of_every_output():
    for seed in range(40):
        function = random_function(Random(seed), 4, 3, 6)
        lines = write(function, "csv")[0].replace("x", "-").splitlines()[1:]
        table = [[side.replace(",", "") for side in line.split(",,")] for line in lines]
        for point, *values in zip(points(4), *truth_tables(function), strict=True):
            assert {marks for cube, marks in table if holds(cube, point)} == {"".join(values)}


def test_all_rows_count_up():
    function = random_function(Random(1), 12, 2, 6)
    lines = write(function, "csv", all_rows=True)[0].replace(",", "").replace("x", "-").splitlines()[1:]
    assert lines == list(map("".join, zip(points(12), *truth_tables(function), strict=True)))


def test_too_many_rows_are_refused():
    with pytest.raises(LimitError, match=r"all 2\^40 rows are past the limit"):
        write(function_of(["1" * 40 + " 1"], "0"), "csv", all_rows=True)


@FORMATS
def test_a_table_that_cannot_be_filled_still_reads_back(name, path, monkeypatch):
    monkeypatch.setattr(rows, "_with_every_value", lambda function: None)
    for seed in range(60):
        function = random_function(Random(seed), 4, 3, 6)
        text, [warning] = write(function, name)
        assert warning.endswith("only qmtool reads that")
        assert truth_tables(read(text, path)[0]) == truth_tables(function)


@pytest.mark.parametrize(("width", "count", "listed"), [(20, 3000, True), (24, 300, True), (24, 2000, False)])
def test_a_wide_table_gets_less_work_than_a_dump(width, count, listed, monkeypatch):
    kernels.use(kernels.compiled(), monkeypatch)
    minterms = Random(1).sample(range(1 << width), count)
    text, warnings = write(function_of([f"{each:0{width}b} 1" for each in minterms], "0"), "csv")
    assert (text.startswith("# unlisted rows: 0\n"), bool(warnings)) == (not listed, not listed)


def test_a_function_with_an_endless_complement_keeps_its_rows():
    function = function_of([("--" * k + "11").ljust(80, "-") + " 1" for k in range(40)], "0")
    design, warnings = read(write(function, "csv")[0], "t.csv")
    assert (design.logic, warnings) == (function, [])


@pytest.mark.parametrize(
    "names",
    [
        "=1+1 +a -b @c",
        "0 1 - 10",
        "x X xx x1",
        "'a ''b ' a'",
        'a,b a;b "c" "',
        "d[1..0] d[1:0] d[1] d[0]",
        "~ ~~~ _ TRUE",
    ],
)
def test_names_come_back_and_are_no_formulas(names):
    first, second, *others = names.split()
    function = function_of(["10 1~"], "00", [first, second], others)
    text, warnings = write(function, "csv")
    design, _ = read(text, "t.csv")
    assert (design.inputs + design.outputs, warnings) == (tuple(names.split()), [])
    assert truth_tables(design) == truth_tables(function)
    assert not any(cell.startswith(tuple("=+-@")) for row in csv.reader(text.splitlines()) for cell in row)


@pytest.mark.parametrize(
    ("inputs", "outputs", "header"),
    [
        ("/CS RD# a.b 2H", "xx é", "n_CS RD a_b n2H | nxx u00e9"),
        ("d[3] d[2] e[0] e[1]", "y[0]", "d_3 d_2 e_0 e_1 | y_0"),
        ("u.d[1] u.d[0] q", "q[1] q[0] u_d", "u_d_1[1..0] q | q_1[1..0] u_d"),
        ("d[2] d[1]", "d[0] e[1] e[0]", "d_2 d_1 | d_0 e[1..0]"),
    ],
)
def test_names_that_logisim_accepts(inputs, outputs, header):
    count = len(outputs.split())
    design = Design(
        "top", function_of([f"{'1' * len(inputs.split())} {'1' * count}"], "0" * count, inputs, outputs)
    )
    text, [warning] = write(design, "table")
    assert (text.splitlines()[0], warning[:7]) == (header, "renamed")
    assert qmtool.verify(design, read(text, "t.txt")[0])


def test_names_that_cannot_stay():
    function = function_of(["10 1"], "0", ["#a b", "c;=d"], ["|"])
    assert read(write(function, "csv")[0], "t.csv")[0].inputs == ("#a b", "c;_d")
    assert read(write(function, "table")[0], "t.txt")[0].inputs == ("n_a_b", "c_d")
