"""Files as people and their tools write them, each through `qmtool minimize`."""

import re
import tomllib

import pytest
from support.command import ROOT
from support.truth import implements, truth_tables

import qmtool

CASES = [
    case
    for path in sorted((ROOT / "fixtures/brought").glob("*.toml"))
    for case in tomllib.loads(path.read_text(encoding="utf-8"))["brought"]
]
WIDEST = 10
"""Inputs of a result that is checked by brute force."""


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_brought_file(case, cli, folder):
    folder.put(**{case["file"]: case["text"]})
    ran = cli("minimize", case["file"], "--to", "pla", *case.get("flags", []))
    assert re.search(case.get("refused", case.get("warns", "")), ran.err, re.IGNORECASE | re.DOTALL)
    if "refused" in case:
        assert (ran.status, ran.out) == (2, "")
        return
    assert ran.status == 0, ran.err
    meant, result = (qmtool.parse(text, "pla") for text in (case.get("means", case["text"]), ran.out))
    if len(meant.inputs) <= WIDEST:
        assert implements(truth_tables(result), truth_tables(meant))
    else:
        assert qmtool.verify(meant, result)
    if "cost" in case:
        assert re.search(r"\b{} products?, {} literals?;".format(*case["cost"]), ran.err)
