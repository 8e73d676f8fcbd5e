import random

import pytest
from support.functions import function_of, meet
from support.truth import holds

from qmtool.logic import clash


@pytest.mark.parametrize("block_rows", [2, clash.BLOCK_ROWS])
def test_against_all_pairs(monkeypatch, block_rows):
    monkeypatch.setattr(clash, "BLOCK_ROWS", block_rows)
    rng = random.Random(1)
    outcomes = set()
    for _ in range(400):
        width, cells = rng.randrange(11), rng.choice(["01", "0011-", "01-"])
        rows = [("".join(rng.choices(cells, k=width)), "".join(rng.choices("01-~", k=2))) for _ in range(12)]
        pairs = {
            (j, on, off)
            for on, (cube, marks) in enumerate(rows)
            for off, (other, theirs) in enumerate(rows)
            for j in range(2)
            if marks[j] + theirs[j] == "10" and meet(cube, other)
        }
        found = clash.find_clash(function_of([" ".join(row) for row in rows], "--"))
        outcomes.add(found is None)
        if found is None:
            assert not pairs
        else:
            assert found[:3] in pairs
            assert holds(rows[found.on_row][0], found.point) and holds(rows[found.off_row][0], found.point)
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("extra", "found"),
    [
        ([], None),
        (["-" * 13 + "1 1"], None),
        (["1" * 14 + " 0"], (0, 16383, 16384, "1" * 14)),
        (["1" * 13 + "- 1"], (0, 16384, 16382, "1" * 13 + "0")),
    ],
)
def test_a_full_table(extra, found):
    assert clash.find_clash(function_of([f"{m:014b} {m & 1}" for m in range(1 << 14)] + extra, "-")) == found
