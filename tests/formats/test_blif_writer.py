import random

import pytest
from support import tools
from support.functions import function_of, random_function
from support.texts import read, write
from support.truth import truth_tables

from qmtool.formats.common.lowering import lower


def test_each_output_is_a_table_over_the_inputs_that_it_uses():
    function = function_of(["1-0 10~~", "--- ~~1~"], "0100", "a b c", "y n one zero")
    assert write(function, "blif", module="my gate") == (
        ".model my_gate\n.inputs a b c\n.outputs y n one zero\n"
        ".names a c y\n10 1\n.names a c n\n10 0\n.names one\n1\n.names zero\n.end\n",
        [],
    )


def test_an_output_keeps_an_inputs_name_only_if_it_is_that_input(tmp_path):
    text, warnings = write(function_of(["1- 11"], "00", "a b", "a b"), "blif")
    assert warnings == ["renamed 'b' to 'b_1': blif cannot hold such a name, or two signals of one name"]
    (path := tmp_path / "t.blif").write_text(text)
    assert tools.abc_reading(path) == (["a", "b"], ["a", "b_1"], ["0011", "0011"])


def test_lowering_keeps_the_function_and_its_dont_cares():
    rng = random.Random(1)
    for _ in range(300):
        function = random_function(rng, rng.randrange(5), rng.randint(1, 3), rng.randrange(8))
        assert truth_tables(lower(function)) == truth_tables(function)


@pytest.mark.parametrize("rows", ["0- 1\n1- 0", "00 1\n01 0\n10 0\n11 1"])
def test_a_full_table_has_no_dont_cares(rows):
    assert ".exdc" not in write(read(f".i 2\n.o 1\n.type fr\n{rows}")[0], "blif")[0]


def test_a_lost_phase_request_is_reported():
    assert write(read(".i 1\n.o 1\n.phase 0\n1 1\n")[0], "blif")[1] == [
        "blif cannot hold the .phase request; the function is the same without it"
    ]


@pytest.mark.parametrize("reading", [tools.abc_reading, tools.yosys_reading])
@pytest.mark.parametrize("rows", [0, 2, 9])
def test_other_tools_read_the_same_function(tmp_path, reading, rows):
    function = random_function(random.Random(rows), 5, 40, rows, "01", dont_cares=False)
    (path := tmp_path / "t.blif").write_text(write(function, "blif")[0])
    inputs, outputs, tables = reading(path)
    assert inputs == list(function.inputs)
    assert dict(zip(outputs, tables, strict=True)) == dict(
        zip(function.outputs, truth_tables(function), strict=True)
    )


def test_abc_reads_the_dont_cares(tmp_path):
    function = random_function(random.Random(3), 5, 20, 9)
    (path := tmp_path / "t.blif").write_text(write(function, "blif")[0])
    free = [table.replace("1", "0").replace("-", "1") for table in truth_tables(function)]
    assert tools.abc_reading(path, then="exdc_get;")[2] == free


def test_abc_finds_the_pla_and_the_blif_equal_and_a_changed_one_not(tmp_path):
    for name, rows in (("t.pla", ["1-0 1"]), ("same.blif", ["100 1", "110 1"]), ("other.blif", ["100 1"])):
        (tmp_path / name).write_text(write(function_of(rows, "0"), name.split(".")[1])[0])
    assert tools.abc_finds_equal(tmp_path / "t.pla", tmp_path / "same.blif")
    assert not tools.abc_finds_equal(tmp_path / "t.pla", tmp_path / "other.blif")
