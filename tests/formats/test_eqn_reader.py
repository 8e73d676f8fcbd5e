"""The reader of expressions, equations and lists of minterms."""

import tomllib
from random import Random

import pytest
from support.command import ROOT, rows
from support.functions import function_of
from support.truth import points, truth_tables

from qmtool.formats import registry
from qmtool.formats.format import ReadOptions
from qmtool.formats.source import Source
from qmtool.logic.collapse import as_function
from qmtool.logic.errors import InputError, LimitError
from qmtool.logic.network import Network

CASES = tomllib.loads((ROOT / "fixtures/cases.toml").read_text(encoding="utf-8"))["expr"]
ADVICE = "declare the inputs, as in 'f(A, B, C) = ...'"


def read_warned(text, **options):
    warnings = []
    design, _ = registry.read(Source.of(text, "t"), "eqn", ReadOptions(**options), warnings.append)
    return design, [str(warning) for warning in warnings]


def read(text, **options):
    design, warnings = read_warned(text, **options)
    assert not [warning for warning in warnings if " is always " not in warning]
    return design


def refusal(text, error=InputError, **options):
    with pytest.raises(error) as caught:
        read_warned(text, **options)
    return str(caught.value).split("\n")[0].removeprefix("t:").replace(" error:", "")


@pytest.mark.parametrize(
    "case",
    [case for case in CASES if case["file"].endswith(".eqn") and "on" in case],
    ids=lambda case: case["file"],
)
def test_cases(case):
    values = dict.fromkeys(case["on"], "1") | dict.fromkeys(case.get("dc", ()), "-")
    assert truth_tables(read(case["text"])) == [
        "".join(values.get(k, "0") for k in range(1 << case["inputs"]))
    ]


@pytest.mark.parametrize(
    ("table", "spellings"),
    [
        ("0010", "a*!b; a & ~b; a && !b; a AND not b; a∧¬b; a·b’; a b'; a!b; a . b`; a(b'); a * /b; ab̅"),
        ("0111", "a+b; a|b; a || b; a Or b; a∨b; a' -> b; a ? 1'b1 : b; a + b + ZERO; a*true + b*1"),
        ("0110", "a^b; a xor b; a⊕b; a != b; a'b + ab'; (a+b)(ab)'; !a <-> b; a ~^ !b; a ^ b ^ 1 ^ 1"),
        ("1001", "a == b; a xnor b; a ⊙ b; a ↔ b; (a ^ b)'; (a nor b) + a*b''"),
        ("1110", "a nand b; !(a*b); ~a | ~b; not (a and b)"),
        ("0001", "a*b /* ; */; a * // +\n b; a\n\n  # c\n  * b; assign y = a & b; (a\n* b\n)"),
    ],
)
def test_notations(table, spellings):
    for text in spellings.replace("; */", " */").split("; "):
        design = read_warned(text)[0]
        assert (design.inputs, truth_tables(design)) == (("a", "b"), [table]), text


def random_expression(random, depth):
    """Text without needless brackets, how tightly it binds, and its value as 0, 1 (don't-care) or 2."""
    if depth == 0:
        name = random.choice("abcdabcdtt?01")
        return name, 4, lambda values: values[name]
    level = random.randrange(4)
    parts = [random_expression(random, random.randrange(depth)) for _ in range(2)]
    (left, first), (right, second) = (
        (f"({text})" if own < level else text, value) for text, own, value in parts
    )
    if level == 3:
        return f"!{left}", 3, lambda values: 2 - first(values)
    operate = [max, lambda p, q: 1 if 1 in (p, q) else p ^ q, min][level]
    return f"{left} {'+^*'[level]} {right}", level, lambda values: operate(first(values), second(values))


def test_random_expressions_have_their_three_valued_meaning():
    random = Random(3)
    for _ in range(300):
        text, _, value = random_expression(random, 5)
        design = read(f"INORDER = a b c d; OUTORDER = y; y = {text}; t = a * b + c * !d;")
        expected = ""
        for point in points(4):
            a, b, c, d = (2 * int(bit) for bit in point)
            values = {"a": a, "b": b, "c": c, "d": d, "t": max(a & b, c & ~d), "?": 1, "0": 0, "1": 2}
            expected += "0-1"[value(values)]
        assert truth_tables(design) == truth_tables(as_function(design)) == [expected], text


def test_dont_cares_pass_through_named_signals():
    assert truth_tables(read("OUTORDER = t y; t = a * ?; y = !t + b;")) == ["00--", "11-1"]


def test_sums_of_products_keep_their_cubes():
    design = read("NAME = gate;\nINORDER = c b\n  a\ny = a*b + a*b*!c + b*!b\nz = b*a")
    assert design.name == "gate"
    assert design.logic == function_of(["-11 11", "011 1~"], "00", "c b a", "y z")


def test_espresso_output():
    design = read("v3.0 = (!v0&v1\n    &v2) | (v0);\n\nv3.1 = ();\n\nv3.2 = ;\n\n")
    assert design.logic == function_of(["011 1~~", "1-- 1~~", "--- ~1~"], "000", "v0 v1 v2", "v3.0 v3.1 v3.2")


def test_columns_without_declarations():
    design = read("z = t * x10\nt = x2 * d[1] * B * a\ny = x2")
    assert (design.inputs, design.outputs) == (("a", "B", "d[1]", "x2", "x10"), ("z", "y"))


def test_bare_expressions_are_unnamed_outputs():
    design = read("y0 * b\n!b")
    assert (design.inputs, design.outputs, design.named_outputs) == (("b", "y0"), ("y0_1", "y1"), False)
    assert truth_tables(design) == ["0001", "1100"]


def test_a_declared_name_is_neither_a_constant_nor_a_product():
    design = read("INORDER = ONE a b ab; OUTORDER = ZERO a; ZERO = ONE * ab;")
    assert truth_tables(design) == ["0000000001010101", "0000111100001111"]


@pytest.mark.parametrize(
    ("text", "inputs", "cubes", "doubt"),
    [
        ("A'B + AB'", "A B", "01 10", ""),
        ("A'B + !CD", "A B C D", "01-- --01", ""),
        ("x1'x2 + x2x3", "x1 x2 x3", "01- -11", ""),
        ("f(A, B, Cin) = ABCin' + A.B", "A B Cin", "110 11-", ""),
        ("F = A' sel + A en", "A en sel", "0-1 11-", ""),
        ("y = EN & RST | op0", "EN op0 RST", "1-1 -1-", ""),
        ("y = op0 + op1", "op0 op1", "1- -1", ""),
        ("AB + BC", "A B C", "11- -11", "'AB' as 'A * B', 'BC' as 'B * C'"),
        ("AB + CD", "AB CD", "1- -1", "'AB' as one name, 'CD' as one name"),
        ("a & b | ab", "a ab b", "1-1 -1-", "'ab' as one name"),
        ("A'en", "A e n", "011", "'en' as 'e * n'"),
        ("A.B", "A B", "11", "'A.B' as 'A * B'"),
        ("sel.en", "sel.en", "1", "'sel.en' as one name"),
    ],
)
def test_words_that_may_be_products(text, inputs, cubes, doubt):
    design, warnings = read_warned(text)
    assert (design.inputs, list(design.logic.cubes)) == (tuple(inputs.split()), cubes.split())
    expected = [f"ambiguous: read {doubt}; {ADVICE}"] if doubt else []
    assert [warning.partition("warning: ")[2] for warning in warnings] == expected


@pytest.mark.parametrize(
    ("table", "spellings"),
    [
        ("01-1", "Σm(1,3)+d(2); ∑(1 3) + Σd(2); m(1,3), dc(2); sum m(1,3) + d(2-2); Sigma(3,\n1) d(2)"),
        ("10-0", "ΠM(1,3)·D(2); ∏(1,3) * Πd(2); M(1,3) + d(2); prod M(1, 3) d(2); maxterms(1,3) d(2)"),
        ("00", "Σm(); m() + d()"),
    ],
)
def test_lists(table, spellings):
    for text in spellings.split("; "):
        assert truth_tables(read(text)) == [table], text


def test_a_maxterm_list_gives_the_off_rows():
    assert read("f = ΠM(0-2)").logic == function_of(["0- 0", "10 0"], "1", "A B", "f")


def test_ranges_become_cubes():
    assert len(read(f"Σm(1-{2**60 - 2})").logic.cubes) == 118
    for first in range(16):
        for last in range(first, 16):
            table = "0" * first + "1" * (last + 1 - first) + "0" * (15 - last)
            assert truth_tables(read(f"m({first}..{last})", inputs=4)) == [table]


def test_the_variables_of_lists():
    assert read("B = m(1)\nF = m(4)").inputs == ("A", "C", "D")
    assert read("m(1)", inputs=30).inputs[-1] == "x29"
    assert truth_tables(read("f(p,q) = m(1)\ng(q,p) = m(1)\nh = m(1)")) == ["0100", "0010", "0100"]
    mixed = read("OUTORDER = f g h; f(p,q) = m(1) + d(2); g(p,q) = M(0) d(3); h = f + pq;")
    assert truth_tables(mixed) == ["01-0", "011-", "01-1"]


@pytest.mark.parametrize(
    ("body", "table"), [("t * !t", "00--"), ("t ^ t", "00--"), ("(t + !t) * (a + b)", "01--")]
)
def test_a_dont_care_does_not_cancel_itself(body, table):
    assert truth_tables(read(f"INORDER = a b; t = a * ?; y = {body};")) == [table]


def test_d_is_a_list_only_beside_one():
    assert truth_tables(read("y = d(a + m) + d(0)")) == ["00010011"]


def test_the_command_line(cli):
    ran = cli("convert", "-e", "m(1,3)", "--inputs", "3", "--to", "pla")
    assert (ran.status, rows(ran.out)) == (0, ["001 1", "011 1"])
    ran = cli("minimize", "-e", "t = a b", "-e", "y = t + a b'", "--style", "c", "--bare", "--quiet")
    assert (ran.status, ran.out) == (0, "y = a;\n")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Full adder\ny = a", "1:1: warning: took 'Full adder' for a title"),
        ("y = a # b;", "1:7: warning: '#' starts a comment; if it is meant as OR, write '+'"),
        ("x = a;\ny = a * b", "2:10: warning: the last equation has no ';', so the file may be cut short"),
        (
            "y = a | b && c",
            "1:11: warning: '&&' is taken before the operators around it; add brackets to be sure",
        ),
        (
            "y = a & b == c",
            "1:11: warning: '==' is taken before the operators around it; add brackets to be sure",
        ),
        (
            "INORDER = a; y = c;",
            "1:18: warning: 'c' is neither declared nor defined; it is added to the inputs",
        ),
        (
            "F(w,x) = Σ(1)\nd(w,x) = Σ(2)",
            "2:1: warning: 'd' is read as an output; if it lists don't-cares, add '+ d(...)' to one list",
        ),
        ("m(1-4) + d(3)", "1:12: warning: 3 is both a minterm and a don't-care; it is read as don't-care"),
    ],
)
def test_warnings(text, warning):
    assert read_warned(text)[1] == [f"t:{warning}"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = a;\ny = (a | b;", "2:11: unexpected ';'; expected ')'"),
        (
            "y = a *",
            "1:8: the file ends too soon, and may be cut short; expected '(', '?', a constant or a name",
        ),
        ("y =", "1:1: nothing follows 'y ='; the file may be cut short"),
        ("y = a /* b", "1:7: this comment is never closed; the file may be cut short"),
        ("# nothing", "1:10: the file has no equation"),
        ("#define N 3\ny = a", "1:1: #define is a preprocessor line; run the file through 'cpp -P' first"),
        (
            "y = a\n  b c;",
            "2:3: this expression has no 'name =' before it, and no operator that joins it to the line above",
        ),
        ("y = a + and b", "1:9: 'and' lacks an operand before it"),
        ("y = a nand b nand c", "1:7: a chain with 'nand' is ambiguous; add brackets"),
        ("y = a\ny = b", "2:1: 'y' has two drivers: here and on line 1"),
        ("INORDER = a; a = 1;", "1:14: 'a' has two drivers: it is an input, and is defined here"),
        ("p = q * a\nq = !p", "1:1: 'p' depends on itself, in the cycle p <- q <- p"),
        ("INORDER = a b a; y = a;", "1:15: 'a' is listed twice"),
        ("OUTORDER = y z; y = a;", "1:14: output 'z' has no equation; the file may be cut short"),
        ("INORDER = a;\nOUTORDER\n", "2:1: OUTORDER lacks '=' and its names; the file may be cut short"),
        ("INORDER = a b", "1:14: the file has no equation, and may be cut short"),
        ("y = Ā·B + A", "1:5: 'Ā' is one letter with a bar; write A' for its negation, or declare it"),
        ("y = a $ b", "1:7: '$' is no operator here; if it is meant as XOR, write '^'"),
        ("f = m(0001, 0010)", "1:5: these numbers look binary; write them in decimal, with no leading zeros"),
        ("OUTORDER = ; y = a;", "1:1: OUTORDER names no output"),
        ("NAME = a; NAME = b;", "1:11: the design has a NAME already"),
        ("f(a, b) = a + c", "1:15: 'c' is not defined, nor made of the inputs of 'f'"),
        ("f(f) = 1", "1:1: 'f' is the name of the output and of one of its inputs"),
        ("f(a) = a\ng = f(a)", "2:5: a function cannot be called; write 'f' without its arguments"),
        ("f(a, b, ab, c) = abc", "1:18: 'abc' is ambiguous: write 'ab * c' or 'a * b * c'"),
        ("f(A,B) = Σm(1, 4)", "1:16: '4' is too large for 2 inputs, whose highest is 3"),
        ("Σm(1, x)", "1:7: 'x' is not a number, or a range such as 5-9"),
        ("Σm(9-5)", "1:4: the range '9-5' runs backwards"),
        ("Σm(1, 2", "1:3: this list is never closed"),
        ("m(1) + M(2)", "1:8: an equation can have only one list of minterms or maxterms"),
        ("a + Σm(1)", "1:5: a list of minterms or maxterms must be the whole of an expression"),
    ],
)
def test_faults_are_located(text, message):
    assert refusal(text) == message


def test_a_width_that_contradicts_the_file():
    assert refusal("f(a, b) = m(1)", inputs=3) == "1:1: --inputs is 3, but the file declares 2 inputs"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            f"m(0-{10**20})",
            f"1:3: '{10**20}' takes 67 inputs, past the limit of 64 for a list that does not declare them",
        ),
        (f"m({'9' * 5000})", "1:3: this number is past the limit of 1,000 digits"),
        (f"{'(' * 200_000}a{')' * 200_000}", "1:10001: brackets nest past the limit of 10,000 levels"),
    ],
    ids=["range", "digits", "brackets"],
)
def test_limits(text, message):
    assert refusal(text, LimitError) == message


def test_depth_does_not_use_the_stack():
    chain = "".join(f"t{k + 1} = !t{k};\n" for k in reversed(range(2000)))
    assert truth_tables(read(f"{chain}t0 = {'!(a * ' * 2001}{'!' * 2000}b{')' * 2001};")) == ["1110"]


def test_nothing_is_multiplied_out():
    assert len(read(" + ".join(f"v{k}" for k in range(100))).logic.cubes) == 100
    for text in (" ^ ".join(f"v{k}" for k in range(64)), "*".join(f"(p{k} + q{k}*r{k})" for k in range(64))):
        network = read(text).logic
        assert isinstance(network, Network)
        assert sum(len(node.cover) for node in network.nodes) < 200


def test_a_wide_sum_takes_space_in_proportion():
    network = read(" + ".join(f"p{k}*q{k}" for k in range(4000))).logic
    assert sum(len(node.cover.cells) for node in network.nodes) < 100 * 8000


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["a +"], "1:4: error: the expression ends too soon; expected '(', '?', a constant or a name"),
        (["(a + b"], "1:7: error: the expression ends too soon; expected ')'"),
        (["a + b)"], "1:6: error: this ')' closes no '('"),
        (["y ="], "1:1: error: nothing follows 'y ='"),
        ([" "], "1:1: error: the expression is empty"),
        (["INORDER = a"], "1:12: error: the expression has no equation"),
        (["a /* b"], "1:3: error: this comment is never closed"),
        (["OUTORDER = y z", "y = a"], "1:14: error: output 'z' has no equation"),
        (["y = a", "f = m(1,2"], "2:6: error: this list is never closed"),
    ],
)
def test_a_typed_expression_is_not_called_a_file(cli, lines, message):
    ran = cli("convert", *(word for line in lines for word in ("-e", line)))
    assert (ran.status, ran.err.splitlines()[0]) == (2, f"<expression>:{message}")


def test_a_typed_expression_needs_no_last_semicolon(cli):
    assert cli("convert", "-e", "y = a;", "-e", "z = b").err == ""
