"""Each command either works on a multiple-valued PLA or says why not."""

import pytest
from support.command import ROOT, rows

import qmtool

SORTER = str(ROOT / "fixtures/valued/sorter.pla")


def test_minimize_verify_stats_and_primes(cli, folder):
    assert "2 products, 4 literals; both proven" in cli("minimize", SORTER, "-o", "min.pla").err
    assert rows(folder.files()["min.pla"]) == ["- 110 1001 1", "1 111 1111 1"]
    assert cli("verify", SORTER, "min.pla").out == "equal\n"
    assert cli("stats", "min.pla").out.split()[-8:] == ["3", "1", "0", "1", "1", "2", "2", "4"]
    assert rows(cli("primes", SORTER).out) == ["- 110 1001 1", "- 111 0001 1", "1 111 1111 1"]
    assert cli("primes", SORTER, "--count").out == "3\n"


def test_the_complement(cli):
    ran = cli("minimize", SORTER, "--complement", "--output", "reject")
    assert rows(ran.out) == ["0 001 1111 1", "0 111 0110 1"]


@pytest.mark.parametrize(
    "words",
    [
        *(
            f"convert --to {name}"
            for name in ("blif", "eqn", "verilog", "csv", "table", "dimacs", "galasm", "rom")
        ),
        "minimize -o out.v",
        "minimize --hazard-free",
        "minimize --device GAL16V8",
        "minimize --certificate out.cert",
        "primes --to eqn",
        "explain",
        "regress --espresso true",
    ],
)
def test_what_cannot_take_them_says_so(cli, folder, words):
    ran = cli(*words.split(), SORTER)
    assert (ran.status, folder.files()) == (2, {})
    assert "multiple-valued" in ran.err


def test_the_library_does_not_write_them_in_another_format():
    with pytest.raises(qmtool.InputError, match="blif cannot hold multiple-valued inputs"):
        qmtool.dumps(qmtool.read(SORTER), "blif")
