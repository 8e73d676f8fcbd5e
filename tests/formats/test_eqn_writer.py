"""The writer of equations, against the reader and ABC."""

from random import Random

import pytest
from support import texts
from support.functions import function_of, random_function
from support.tools import abc_reading
from support.truth import implements, truth_tables

import qmtool
from qmtool.formats.common import names
from qmtool.logic.design import Design, Form, Latch
from qmtool.logic.errors import InputError
from qmtool.logic.function import Function

STYLES = ["abc", "textbook", "c"]
GATE = function_of(["10- 10", "--1 10"], "01", "a b c", "y z")
ODD_NAMES = [
    "1st",
    "a b",
    "a_b",
    "not",
    "INORDER2",
    "x;y=",
    "d[3]",
    "e[",
    "f]",
    "q<1>",
    "r>",
    "v1.0",
    "w.",
    "CS#",
]


def read(text):
    design, warnings = texts.read(text, "t.eqn")
    assert not warnings
    return design


@pytest.mark.parametrize(
    ("style", "form", "expected"),
    [
        ("abc", Form.INVERTERS, "y = a * !b + c;\nz = !(a * !b + c);\n"),
        ("abc", Form.PRODUCT_OF_SUMS, "y = a * !b + c;\nz = (!a + b) * !c;\n"),
        ("textbook", Form.INVERTERS, "y = ab' + c\nz = (ab' + c)'\n"),
        ("textbook", Form.PRODUCT_OF_SUMS, "y = ab' + c\nz = (a' + b)c'\n"),
        ("c", Form.INVERTERS, "y = (a && !b) || c;\nz = !((a && !b) || c);\n"),
        ("c", Form.PRODUCT_OF_SUMS, "y = (a && !b) || c;\nz = (!a || b) && !c;\n"),
    ],
)
def test_styles(style, form, expected):
    design = Design("top", GATE, form=form)
    assert qmtool.dumps(design, "eqn", style=style, bare=True) == expected
    end = "" if style == "textbook" else ";"
    declarations = f"INORDER = a b c{end}\nOUTORDER = y z{end}\n"
    assert qmtool.dumps(design, "eqn", style=style) == declarations + expected


@pytest.mark.parametrize("style", STYLES)
def test_one_output_over_many_inputs_reads_back(style):
    function = function_of(["1-0" * 20 + " 1", "-11" * 20 + " 1"], "0")
    assert read(texts.write(function, "eqn", style=style)[0]).logic == function


def test_an_unknown_style():
    with pytest.raises(InputError, match="'lisp' is not a style; use one of abc, textbook, c"):
        texts.write(GATE, "eqn", style="lisp")


@pytest.mark.parametrize("inputs", ["sel en", "o r"])
def test_textbook_factors_touch_only_where_that_reads_back(inputs):
    text, _ = texts.write(function_of(["11 1"], "0", inputs, "y"), "eqn", style="textbook", bare=True)
    assert text == f"y = {inputs.replace(' ', '·')}\n"


def random_designs(count):
    random = Random(5)
    for index in range(count):
        drawn = random_function(random, 5, 3, random.randrange(16), dont_cares=index % 2)
        inputs = tuple("edcba") if index % 3 else ("m", "sum", "d[1]", "ONE", "x10")
        function = Function(inputs, ("z", "y", "F"), drawn.cubes, drawn.marks, drawn.rest)
        yield Design("top", function, form=random.choice(list(Form)))


@pytest.mark.parametrize("style", STYLES)
def test_every_style_reads_back(style):
    for design in random_designs(18):
        again = design
        for _ in range(2):  # the second time round, most are networks
            text, warnings = texts.write(again, "eqn", style=style)
            again = read(text)
            assert (again.inputs, again.outputs) == (design.inputs, design.outputs)
            assert implements(truth_tables(again), truth_tables(design))
            assert style == "c" or (truth_tables(again), warnings) == (truth_tables(design), [])


def test_an_output_that_others_read_keeps_its_dont_cares_to_itself():
    blif = ".model m\n.inputs a b\n.outputs y z\n.names a y\n1 1\n.names y z\n0 1\n"
    blif += ".exdc\n.names b y\n1 1\n.end\n"
    text, _ = texts.write(texts.read(blif, "t.blif")[0], "eqn")
    assert truth_tables(read(text)) == ["0-1-", "1100"]


def test_abc_reads_the_default_style(tmp_path):
    for design in random_designs(8):
        (tmp_path / "t.eqn").write_text(texts.write(design, "eqn")[0])
        inputs, outputs, tables = abc_reading(tmp_path / "t.eqn")
        assert (tuple(inputs), tuple(outputs)) == (design.inputs, design.outputs)
        assert implements(tables, truth_tables(design))


def test_odd_names_are_changed_and_stay_apart(tmp_path):
    function = function_of(["10" * 7 + " 1"], "0", ODD_NAMES, ["NAME"])
    text, (warning,) = texts.write(function, "eqn")
    design = read(text)
    assert " ".join(design.inputs) == "_1st a_b_1 a_b _not _INORDER2 x_y_ d[3] e_ f_ q<1> r_ v1.0 w_ CS_"
    assert (design.outputs, design.logic.cubes) == (("_NAME",), function.cubes)
    assert warning.startswith("renamed '1st' to '_1st', 'a b' to 'a_b_1'")
    assert names.recognise(
        names.Ports(function.inputs, function.outputs), names.Ports(design.inputs, design.outputs)
    )


def test_what_cannot_be_held_is_warned_of():
    latched = Design("top", function_of(["11 1"], "0", "a q", "d"), (Latch("d", "q"),), internal_outputs=1)
    assert texts.write(latched, "eqn") == (
        "INORDER = a q;\nOUTORDER = d;\nd = a * q;\n",
        ["eqn cannot hold latches; each is written as an input and an output"],
    )
    free = function_of(["11 1", "10 -"], "0", "a b", "y")
    assert texts.write(free, "eqn", bare=True) == ("y = a * b + a * !b * ?;\n", [])
    assert texts.write(free, "eqn", bare=True, style="c") == (
        "y = a && b;\n",
        ["C's notation cannot hold don't-cares; each is written as a fixed 0 or 1"],
    )


def test_a_letter_with_a_bar_does_not_touch_its_neighbours():
    design = qmtool.parse(".i 2\n.o 1\n.ilb Ā B\n.ob y\n11 1\n.e\n", "pla")
    assert qmtool.verify(design, qmtool.parse(qmtool.dumps(design, "eqn", style="textbook"), "eqn"))
