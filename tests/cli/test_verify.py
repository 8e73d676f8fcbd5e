import pytest
from support.command import AND_OR, BROKEN

from qmtool.equivalence import verification
from qmtool.equivalence.compare import Undecided

TOGGLE = ".model t\n.inputs en clk\n.outputs q\n.latch d q re clk 0\n.names en q d\n01 1\n10 1\n.end\n"


@pytest.fixture
def verify(cli, folder):
    def run(spec, impl):
        folder.put(spec=spec, impl=impl)
        return cli("verify", "spec", "impl")

    return run


def test_ports_match_by_name_in_any_order(verify):
    ran = verify(AND_OR, "INORDER = c b a;\ny = a*b + c;\n")
    assert (ran.status, ran.out, ran.err) == (0, "equal\n", "")


def test_a_difference_shows_the_output_and_the_input(verify):
    ran = verify(AND_OR, "y = a*b*c + c;\n")
    message = (
        "output 'y' is 1 in the specification but 0 in the implementation at the input 110 (a=1 b=1 c=0)"
    )
    assert (ran.status, ran.out) == (1, f"different: {message}\n")


def test_a_file_without_names_matches_by_position(verify):
    unnamed = ".i 2\n.o 1\n10 1\n.e\n"
    assert verify(unnamed, "INORDER = q p;\nf = q * !p;\n").status == 0
    assert verify("INORDER = p q;\nf = q * !p;\n", unnamed).status == 1
    assert verify(".i 2\n.o 1\n-1 1\n.e\n", "y0 = x1;\n").status == 0
    ran = verify(unnamed, AND_OR)
    assert ran.status == 2
    assert ran.err.endswith("by position, but the specification has 2 and the implementation 3\n")


def test_dont_cares_of_the_implementation(verify):
    loose, tight = "a,,y\n0,,x\n1,,1\n", "a,,y\n0,,0\n1,,1\n"
    assert verify(loose, tight).status == verify(loose, loose).status == 0
    assert "is 0 in the specification but don't-care in the implementation" in verify(tight, loose).out


@pytest.mark.parametrize("target", ["pla", "blif", "eqn", "table"])
def test_renamed_ports_are_traced(cli, verify, target):
    table = "a b,a_b,#c,,a_b\n1,0,1,,1\n0,x,x,,0\nx,1,x,,0\nx,x,0,,0\n"
    written = cli("convert", "-", "--to", target, stdin=table).out
    assert verify(table, written).status == verify(written, table).status == 0


@pytest.mark.parametrize(
    ("impl", "message"),
    [
        ("z = a*b + c;", "the outputs do not match: only the specification has the output 'y', and only the implementation has the output 'z'"),  # noqa: E501
        ("y = a*b + c; z = a;", "the outputs do not match: only the implementation has the output 'z'"),
        ("y = a*b + d;", "the inputs do not match: only the specification has the input 'c', and only the implementation has the input 'd'"),  # noqa: E501
    ],
)  # fmt: skip
def test_ports_that_do_not_match(verify, impl, message):
    ran = verify(AND_OR, impl)
    assert (ran.status, ran.out, ran.err) == (2, "", f"impl:1:1: error: {message}\n")


def test_an_input_of_one_file_alone_must_not_matter(verify):
    ran = verify(AND_OR, "INORDER = a b c d;\ny = a*b + c;\n")
    assert ran.status == 0
    assert "warning: only the implementation has the input 'd'" in ran.err
    assert verify(AND_OR, "y = a*b + c*d;\n").out.endswith("c=1 d=0)\n")
    assert verify(AND_OR, "y = a*b;\n").status == 1


def test_latches_are_cut_points(cli, verify):
    assert verify(TOGGLE, TOGGLE.replace(" d", " next")).status == 0
    assert verify(TOGGLE, TOGGLE.replace("10 1", "11 1")).out.startswith("different: output 'd' is ")
    ran = verify(TOGGLE, cli("convert", "-", "--to", "pla", stdin=TOGGLE).out)
    assert ran.status == 0
    assert "only one design has latches" in ran.err


@pytest.mark.parametrize(
    ("latch", "message"),
    [
        ("re clk 1", "does not start as 0 in the implementation"),
        ("fe clk 0", "has the types re and fe"),
        ("re en 0", "has the clocks 'clk' and 'en'"),
    ],
)
def test_latches_that_differ(verify, latch, message):
    ran = verify(TOGGLE, TOGGLE.replace("re clk 0", latch))
    assert (ran.status, ran.out) == (1, f"different: latch 'q' {message}\n")


def test_undecided_is_no_success(verify, monkeypatch):
    monkeypatch.setattr(verification, "compare", lambda *_: Undecided((0,)))
    ran = verify(AND_OR, AND_OR)
    assert ran.status == 3
    assert ran.out.startswith("undecided: no difference was found, but a proof for 'y' is past the limit")


def test_bad_input(verify):
    ran = verify(BROKEN, AND_OR)
    assert ran.status == 2
    assert ran.err.startswith("spec:3:2: error: 'O' is not an input value")
