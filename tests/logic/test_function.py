"""The columns and covers of a table."""

import random
from dataclasses import replace

import pytest

import qmtool
from qmtool.logic.cover import Cover
from qmtool.logic.function import Function


@pytest.mark.parametrize("seed", range(4))
def test_a_long_table_gives_the_same_columns_and_covers(seed):
    """Its outputs are read only within their spans."""
    draw = random.Random(seed)
    rows = []
    while len(rows) < 6000:
        choices = ["".join(draw.choices("01-~~~~~~~~~", k=6)) + "~" for _ in range(draw.choice([1, 1, 3]))]
        rows += draw.choices(choices, k=draw.choice([1, 255, 256, 700]))
    cubes = Cover.of(13, (f"{row:013b}" for row in range(len(rows))))
    function = Function(tuple("abcdefghijklm"), tuple("tuvwxyz"), cubes, "".join(rows), "-" * 7)
    for output in range(7):
        assert function.column(output) == "".join(row[output] for row in rows)
        for mark in "01-":
            marked = [cube for cube, row in zip(cubes, rows, strict=True) if row[output] == mark]
            assert list(function.cover(output, mark)) == marked
    assert not function.span(6)
    assert function == replace(function)


def test_each_output_of_a_long_table_is_minimized_from_its_own_rows():
    odd = [f"{point:012b}" for point in range(1 << 12) if point.bit_count() % 2]
    rows = [f"{cube} 100" for cube in odd] + [f"{point:012b} 010" for point in range(1 << 11)]
    rows += [f"{cube} 001" for cube in odd[:1500]]
    result = qmtool.minimize(qmtool.parse(".i 12\n.o 3\n" + "\n".join(rows), "pla"))
    assert [output.products for output in result.outputs] == [2048, 1, 1500]
