import ast
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support.certificates import judged

from qmtool.certificate import check

RING = ".i 3\n.o 1\n000 1\n001 1\n011 1\n111 1\n110 1\n100 1\n"
"""Six points in a ring, of which a product holds two neighbours."""
COVER = ".i 3\n.o 1\n00- 1\n-11 1\n1-0 1\n"
WITNESSES = "".join(f"witness 0 {point}\n" for point in ("000", "001", "011", "111", "110", "100"))
HEAD = "qmtool certificate 1\ncount each\nphase 1\nbound 3\n"
PRICES = "prices 1 1 1 1 1 1\n"
PROOF = HEAD + WITNESSES + PRICES


@pytest.mark.parametrize(
    "proof",
    [
        PRICES,
        "prices 7 0 7 0 7 0  # a comment\n\n",
        "split 3\nblock 0\nblock 2\nblock 4\nprices 1\nprices 1\nprices 1\n",
        "branch 0 1\nprices 1 1 1 1\nprices 1 1 0 1 0 0\n",
        "prune 3\nprices 1 0 0 1 0 0\nprices 1 0 1 0 1 0\n",
    ],
)
def test_each_step_of_a_proof(proof):
    message = "the cover is right, and none has fewer than its 3 products, each output alone"
    assert judged(RING, COVER, HEAD + WITNESSES + proof) == (0, message)


@pytest.mark.parametrize(
    ("old", "new", "status", "message"),
    [
        (
            PRICES,
            "prices 1 0 0 1 0 0\n",
            1,
            "claims 3 products, each output alone, but the bound that holds is 2",
        ),
        ("bound 3", "bound 2", 1, "has 3 products, each output alone, but the bound that holds is 2"),
        ("bound 3", "bound 4", 1, "the bound that holds is 3"),
        ("0 011", "0 010", 1, "the witness at line 7 needs no product"),
        ("0 011", "1 011", 1, "the witness at line 7 needs no product"),
        ("phase 1", "phase 0", 1, "the certificate is for the phases 0, and the cover has 1"),
        (PRICES, "split 2\nblock 0\nblock 1\nprices 1\nprices 1\n", 1, "share a set"),
        (PRICES, "split 2\nblock 0\nblock 0\nprices 1\nprices 1\n", 2, "certificate:13: the blocks must be"),
        (PRICES, "split 1\nblock 6\nprices 9\n", 2, "certificate:12: the blocks must be"),
        (PRICES, "split 999999999999\n", 2, "ends too soon; expected 'block' and numbers"),
        (PRICES, "prices 1 1 1 1 1\n", 2, "certificate:11: expected 'prices' and 6 number(s)"),
        (PRICES, "prices 1 1 1 1 1 -1\n", 2, "expected 'prices'"),
        (PRICES, "prices 1 1 1 1 1 1.0\n", 2, "expected 'prices'"),
        (PRICES, PRICES * 2, 2, "the proof ends here, but the certificate goes on"),
        (PRICES, "", 2, "ends too soon"),
        ("0 011", "0 01", 2, "certificate:7: expected an output's number and a point of 3 inputs"),
        ("0 011", "0011", 2, "certificate:7: expected"),
        ("0 011", "0 0-1", 2, "certificate:7: expected"),
        ("certificate 1", "certificate 2", 2, "certificate:1: expected 'qmtool certificate 1'"),
    ],
)
def test_a_faulty_certificate(old, new, status, message):
    verdict = judged(RING, COVER, PROOF.replace(old, new))
    assert verdict[0] == status and message in verdict[1]


@pytest.mark.parametrize(
    ("cover", "message"),
    [
        (COVER + "-00 1\n", "has 4 products, each output alone, but the bound that holds is 3"),
        (COVER + "00- 1\n", "has 4 products"),
        (COVER.replace("1-0", "110"), "it misses output 0 at the input 100"),
        (COVER.replace("1-0", "--0"), "it has a product of output 0 at the input 010"),
        (COVER + "010 -\n", "a plain list of products"),
        (".type fr\n" + COVER, "a plain list of products"),
        (".i 3\n.o 1\n#.phase 0\n010 1\n101 1\n", "the cover has 0"),
        (".i 3\n.o 2\n", "the PLAs differ in .i or .o"),
        (".ilb b a c\n" + COVER, "the names differ in order"),
    ],
)
def test_a_faulty_cover(cover, message):
    verdict = judged(".ilb a b c\n" + RING, cover, PROOF)
    assert verdict[0] == 1 and message in verdict[1]


def test_the_count_that_is_printed_is_the_one_that_is_proven():
    spec, apart = ".i 1\n.o 2\n1 11\n", ".i 1\n.o 2\n1 10\n1 01\n"
    proof = "qmtool certificate 1\ncount {}\nphase 11\nbound 2\nwitness 0 1\nwitness 1 1\nprices 1 1\n"
    for cover in (apart, spec):
        assert judged(spec, cover, proof.format("each"))[1].endswith("its 2 products, each output alone")
        status, message = judged(spec, cover, proof.format("shared"))
        assert status == 1 and message.endswith("shared among the outputs, but the bound that holds is 1")


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (".mv 4 3 1\n", "spec:1: the directive .mv is not understood"),
        (".type esop\n" + RING, "the type 'esop' is not understood"),
        (".p 6#x .type r\n" + RING, "spec:1: give one directive a line"),
        (RING + ".type r\n", "spec:9: this comes twice, or after the rows"),
        (RING + ".e\n010 1\n", "spec:10: there is text after the end"),
        (RING + "010 0 #.phase 0\n", "spec:9: #.phase must start its line"),
        (RING + "# a\u2028010 1\n", "spec:9: this is not UTF-8, or has an invisible character"),
        (RING + "010 1 101 1\n", "spec:9: this row has the wrong length"),
        (RING + "0 1\n0 1\n", "spec:10: this row has the wrong length"),
        (RING + "010\n", "the file lacks .i, .o or the end of a row"),
        (RING + "0x0 1\n", "spec:9: this row has a bad symbol"),
        (".i 99999999\n", "spec:1: expected a count"),
        ("", "the file lacks .i"),
    ],
)
def test_a_pla_that_it_does_not_understand_is_refused(spec, message):
    verdict = judged(spec, COVER, PROOF)
    assert verdict[0] == 2 and message in verdict[1]


def test_a_specification_that_contradicts_itself_is_refused():
    assert "both 0 and 1" in judged(".type fr\n" + RING + "11- 0\n", COVER, PROOF)[1]


def test_a_copy_runs_alone(folder):
    shutil.copy(check.__file__, "copy.py")
    deep = HEAD + WITNESSES + ("prune 3\n" + PRICES) * 5000
    folder.put(
        spec=RING.replace("\n", "\r\n"), cover=COVER, good=PROOF, weak=PROOF.replace("d 3", "d 2"), deep=deep
    )
    Path("binary").write_bytes(bytes(range(256)))
    for last, status, start in [
        (["good"], 0, "proven: the cover is right"),
        (["weak"], 1, "not proven: the cover has 3"),
        (["binary"], 2, "binary:1: error: expected 'qmtool certificate 1'"),
        (["deep"], 2, "error: maximum recursion depth"),
        (["missing"], 2, "error: [Errno 2] No such file"),
        ([], 2, "error: usage:"),
    ]:
        command = [sys.executable, "-I", "-S", "copy.py", "spec", "cover", *last]
        ran = subprocess.run(command, capture_output=True, text=True, check=False)
        [line] = (ran.stdout + ran.stderr).splitlines()
        assert ran.returncode == status and line.startswith(start)


def test_it_is_short_and_uses_only_integers():
    source = Path(check.__file__).read_text(encoding="utf-8")
    assert source.count("\n") <= 320
    for node in ast.walk(ast.parse(source)):
        assert not isinstance(node, ast.Div | ast.Pow) and not isinstance(getattr(node, "value", 0), float)
        assert getattr(node, "id", "") != "float"
