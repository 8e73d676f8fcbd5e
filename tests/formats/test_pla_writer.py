import random

import pytest
from support import tools
from support.functions import function_of, random_function
from support.texts import read, write
from support.truth import truth_tables

from qmtool.logic.design import Design, Form


def test_a_cover_is_written_with_plain_marks():
    function = function_of(["1- 11", "01 ~1"], "00", "a b", "y z")
    assert write(function, "pla") == (".i 2\n.o 2\n.ilb a b\n.ob y z\n.p 2\n1- 11\n01 01\n.e\n", [])


def test_an_all_zero_function_gets_a_row_and_stand_in_names_are_left_out():
    assert write(read(".i 2\n.o 1\n")[0], "pla")[0] == ".i 2\n.o 1\n.p 1\n-- 0\n.e\n"


def test_inverted_outputs_are_stated_with_a_warning():
    design = Design("t", function_of(["11 01"], "10"), form=Form.INVERTERS, requested_phase="01")
    text, warnings = write(design, "pla")
    assert text.endswith("y1\n#.phase 01\n.p 1\n11 11\n.e\n")
    assert warnings == [
        "the rows of inverted outputs give their complement; other tools take '#.phase' for a comment"
    ]


def test_a_phase_request_is_kept():
    text, warnings = write(read(".i 1\n.o 2\n.phase 01\n1 11\n")[0], "pla")
    assert read(text)[0].requested_phase == "01"
    assert warnings == ["the .phase request is kept; espresso reads it, but ABC does not"]


def test_off_rows_stay_when_their_complement_is_large():
    rows = [("--" * k + "11").ljust(28, "-") + " 0" for k in range(14)]
    assert ".type r\n.p 14\n" in write(function_of(rows, "1"), "pla")[0]


@pytest.mark.parametrize("form", Form)
def test_every_function_comes_back(form):
    rng = random.Random(1)
    for _ in range(200):
        function = random_function(rng, rng.randrange(5), rng.randint(1, 3), rng.randrange(7))
        again, warnings = read(write(Design("t", function, form=form), "pla")[0])
        assert (truth_tables(again), warnings) == (truth_tables(function), [])


@pytest.mark.parametrize(("rests", "rows"), [("0", 8), ("0", 0), ("1", 4), ("01", 8)])
def test_abc_reads_the_same_function(tmp_path, rests, rows):
    function = random_function(random.Random(rows), 5, 6, rows, rests, dont_cares=False)
    (path := tmp_path / "t.pla").write_text(write(function, "pla")[0])
    assert tools.abc_reading(path) == (list(function.inputs), list(function.outputs), truth_tables(function))


@pytest.mark.parametrize(
    ("labels", "names"),
    [(".ilb a b#\n.ob a", "a b_ a_1"), (".ob x0", "x0 x1 x0_1"), (".ilb z0 b", "z0 b y0")],
)
def test_abc_reads_names_that_would_collide(tmp_path, labels, names):
    (path := tmp_path / "t.pla").write_text(write(read(f".i 2\n.o 1\n{labels}\n10 1\n")[0], "pla")[0])
    assert tools.abc_reading(path) == (names.split()[:2], names.split()[2:], ["0010"])
