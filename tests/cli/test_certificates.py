import json

import pytest
from support.command import AND_OR, BROKEN, ROOT, XOR

from qmtool.certificate import check

SEGMENTS = ROOT / "fixtures/seven_segment.pla"
GATES = "INORDER = a b c;\ny = a + b;\nz = a * !c;\nw = b;\none = 1;\nzero = 0;\n"
"""Outputs that are sums of products in both phases."""


def test_a_certificate_is_written_and_the_checker_takes_it(cli, folder):
    ran = cli("minimize", SEGMENTS, "--shared", "-o", "c.pla", "--certificate", "proof", "--report", "r.json")
    assert ran.status == 0 and ran.err.endswith("both proven minimum; products certified\n")
    assert json.loads(folder.files()["r.json"])["files"][0]["certified_bound"] == 9
    assert check.main([str(SEGMENTS), "c.pla", "proof"]) == 0


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_batch_has_one_for_each_input_that_did_not_fail(cli, folder, jobs):
    folder.put(**{"a.pla": AND_OR, "b.pla": XOR, "c.pla": BROKEN})
    ran = cli("minimize", "a.pla", "b.pla", "c.pla", "--out-dir", "o", "--certificate", "p", "--jobs", jobs)
    assert ran.status == 2 and ran.err.endswith("in 2 of 3 files, and certified in 2; 1 failed\n")
    assert sorted(name for name in folder.files() if name.startswith("p/")) == ["p/a.cert", "p/b.cert"]
    assert check.main(["b.pla", "o/b.pla", "p/b.cert"]) == 0


def test_one_input_goes_into_a_folder_that_is_named_as_one(cli, folder):
    folder.put(**{"a.pla": AND_OR})
    assert cli("minimize", "a.pla", "--certificate", "p/").status == 0 and "p/a.cert" in folder.files()


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("a.pla --certificate p --per-node", 2, "--per-node"),
        ("a.pla --certificate p --hazard-free", 2, "--hazard-free"),
        ("a.pla --certificate p --device GAL16V8", 2, "--device"),
        ("mv.pla --certificate p", 2, "multiple-valued"),
        ("a.pla --certificate a.pla", 2, "the certificate for a.pla would overwrite the input a.pla"),
        ("a.pla --certificate x.pla -o x.pla", 2, "would overwrite the output"),
        ("a.pla a.pla --certificate p", 2, "the same stem"),
        ("a.pla mv.pla --certificate a.pla", 2, "needs a folder"),
        ("a.pla --certificate p --feedback", 2, "--feedback"),
        ("a.pla --certificate -", 2, "needs the name of a file"),
        ("a.pla --certificate no/p", 3, "cannot write no/p"),
        ("a.pla --certificate p --max-terms 1", 1, "more than the 1 allowed"),
    ],
)
def test_nothing_is_written_when_it_is_refused(cli, folder, words, status, message):
    given = {"a.pla": AND_OR, "mv.pla": ".mv 2 0 3 1\n101 1\n.e\n"}
    folder.put(**given)
    ran = cli("minimize", *words.split())
    assert (ran.status, ran.out, folder.files()) == (status, "", given) and message in ran.err


@pytest.mark.parametrize("mode", ["", "--shared", "--pos", "--shared --phase best", "--phase invert"])
@pytest.mark.parametrize("extension", ["pla", "v", "blif", "eqn"])
def test_verify_takes_any_format(cli, folder, mode, extension):
    folder.put(**{"gates.eqn": GATES})
    for spec in [SEGMENTS, "gates.eqn"] + [ROOT / "fixtures/counter.blif"] * (extension in ("pla", "blif")):
        made = cli("minimize", spec, *mode.split(), "-o", f"c.{extension}", "--certificate", "p")
        products = made.err.splitlines()[-1].split(": ")[1].split()[0]
        ran = cli("verify", spec, f"c.{extension}", "--certificate", "p")
        assert ran.status == 0, ran
        assert ran.out.startswith(
            f"equal: the cover is right, and none has fewer than its {products} products"
        )


def test_verify_takes_clauses(cli, folder):
    folder.put(**{"a.pla": AND_OR})
    cli("minimize", "a.pla", "-o", "a.cnf", "--certificate", "p")
    ran = cli("verify", "a.pla", "a.cnf", "--certificate", "p")
    assert ran.status == 0 and ran.out.endswith("2 products, each output alone, in the phases 0\n")


@pytest.mark.parametrize(
    ("impl", "status", "start"),
    [
        ("INORDER = c b a; y = c + b * a;", 0, "equal: "),
        ("y = a * b + c + a * c;", 1, "unproven: the cover has 3 products"),
        ("y = (a + c) * (b + c);", 1, "unproven: output 'y' is not built as a sum of products"),
        ("y = a * b + c * d + c * !d;", 1, "unproven: a product uses an input that the specification"),
        ("y = a * b + c * a;", 1, "different: "),
    ],
)
def test_verify_counts_the_products_as_they_are_built(cli, folder, impl, status, start):
    folder.put(**{"a.pla": AND_OR, "impl.eqn": impl})
    cli("minimize", "a.pla", "--certificate", "p")
    ran = cli("verify", "a.pla", "impl.eqn", "--certificate", "p")
    assert ran.status == status and ran.out.startswith(start)


def test_verify_places_the_fault_in_a_malformed_certificate(cli, folder):
    folder.put(**{"a.pla": AND_OR, "p": "qmtool certificate 1\ncount all\n"})
    ran = cli("verify", "a.pla", "a.pla", "--certificate", "p")
    assert (ran.status, ran.err) == (2, "p:2:1: error: expected 'count each' or 'count shared'\n")
    assert cli("verify", "a.pla", "a.pla", "--certificate", "q").err.startswith("q:1:1: error: cannot read")


@pytest.mark.parametrize("result", ["b.blif", "b.pla"])
def test_the_logic_between_cells_is_certified(cli, folder, result):
    logic = ".names a y t\n11 1\n10 1\n01 1\n.subckt $_SDFF_PP0_ C=c D=t Q=y R=b\n"
    folder.put(**{"a.blif": f".model m\n.inputs a b c\n.outputs y\n{logic}.end\n"})
    assert cli("minimize", "a.blif", "-o", result, "--certificate", "p").status == 0
    assert cli("verify", "a.blif", result, "--certificate", "p").status == 0


def test_one_product_is_singular(cli, folder):
    folder.put(**{"one.pla": ".i 2\n.o 1\n11 1\n"})
    assert cli("minimize", "one.pla", "--certificate", "c").status == 0
    assert "its 1 product, " in cli("verify", "one.pla", "one.pla", "--certificate", "c").out
