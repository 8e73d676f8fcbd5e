# ruff: noqa: E501
import pytest
from support.texts import read, refusal
from support.truth import truth_tables

import qmtool
from qmtool.logic.errors import LimitError

AND = "a,b,,y\n0,0,,0\n0,1,,0\n1,0,,x\n1,1,,1\n"
TEXT = "a b | y\n~~~~~~~\n0 0 | 0\n0 1 | 0\n1 0 | -\n1 1 | 1\n"


def meaning(text, path, **options):
    design, warnings = read(text, path, **options)
    return " ".join(design.inputs), " ".join(design.outputs), truth_tables(design), warnings


@pytest.mark.parametrize(
    "text",
    [
        AND,
        AND.replace(",", ";").replace("x", "X"),
        AND.replace(",", "\t").replace("x", "-"),
        AND.replace(",", " , "),
        AND.replace(",,", ',"|",'),
        AND.replace("0", "FALSE").replace("1", "TRUE"),
        AND.replace("0", "0.0").replace("1", "1.0"),
        AND.replace("\n", ",,\n"),
        AND.replace("\n", "\n,,,\n\n"),
        AND.replace("x\n", "x,,\n# a note, too\n"),
        "".join(f",{line}\n" for line in AND.splitlines()),
        "".join('"' + line.replace(",", '","') + '"\n' for line in AND.splitlines()),
        "sep=,\n" + AND,
        "An AND gate, version 2\n\n" + AND,
        '"Gate; 1, 0",,,\nInputs,,,Output\n' + AND,
        "a,b,,y\n0,x,,0\n1,0,,x\n1,1,,1\n1,1,,1",
    ],
)
def test_csv_as_it_is_saved(text):
    assert meaning(text, "t.csv") == ("a b", "y", ["00-1"], [])


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        "# Truth table\n\n" + TEXT.replace("| 1", "| 1  # on"),
        "The truth table of a gate\n" + TEXT,
        TEXT.replace(" ", "\t"),
        TEXT.replace(" | ", "||"),
        TEXT[:16] + TEXT[16:].replace("\n", " |\n"),
        TEXT.replace("~~~~~~~", "----+--") + "=======\n",
        TEXT.replace("~~~~~~~", "- - | -"),
        "| a b | y |\n|-----|---|\n| 0 x | 0 |\n| 1 0 | x |\n| 1 1 | 1 |\n",
    ],
)
def test_text_as_it_is_saved(text):
    assert meaning(text, "t.txt") == ("a b", "y", ["00-1"], [])


@pytest.mark.parametrize("text", [AND, TEXT, AND.replace(",,", ',"|",')])
def test_the_content_tells_the_format(text):
    assert truth_tables(qmtool.parse(text)) == ["00-1"]


def test_rows_of_only_dont_cares_are_rows():
    assert meaning("a b | y\n~~~\n- - | -\n", "t.txt")[2] == ["----"]
    assert meaning("a b | y\n~~~\n0 0 | 0\n- - | -\n", "t.txt")[2] == ["0---"]
    assert meaning("x,X,,y\nx,x,,1\n", "t.csv") == ("x X", "y", ["1111"], [])


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("t.txt", "s[1..0] | d[4..0]\n00 | 00001\n1 | 1F\n2 | 0x\n11 | x\n"),
        ("t.csv", "s[1:0],,d[4..0]\n00,,00001\n01,,11111\n10,,0xxxx\n11,,x\n"),
        ("t.csv", "s[1:0],,d[4..0]\n0x0,,0x1\n0x1,,0x1F\n0x2,,0x0x\n0x3,,x\n"),
        (
            "t.csv",
            '"s[1..0]",,"|","d[4..0]",,,,\n0,0,|,0,0,0,0,1\n0,1,|,1,1,1,1,1\n1,0,|,0,-,-,-,-\n1,1,|,-,-,-,-,-\n',
        ),
    ],
)
def test_buses(path, text):
    tables = ["010-", "01--", "01--", "01--", "11--"]
    assert meaning(text, path) == ("s[1] s[0]", "d[4] d[3] d[2] d[1] d[0]", tables, [])


@pytest.mark.parametrize(
    ("cells", "reading"),
    [("0 1 10 11", "binary numbers that have lost their leading zeros"), ("0 1 2 3", "decimal numbers")],
)
def test_a_bus_that_a_spreadsheet_took_for_numbers(cells, reading):
    text = "s[1..0],,y\n" + "".join(f"{cell},,{y}\n" for cell, y in zip(cells.split(), "0010", strict=True))
    warning = f"t.csv:1:1: warning: 's[1..0]' is read as {reading}; write all 2 bits to leave no doubt"
    assert meaning(text, "t.csv")[2:] == (["0010"], [warning])


@pytest.mark.parametrize("outputs", ["y", "1", 1, ["y"]])
def test_outputs_are_asked_for(outputs):
    assert meaning(AND.replace(",,", ","), "t.csv", outputs=outputs) == ("a b", "y", ["00-1"], [])


def test_outputs_may_be_any_columns_and_buses():
    text = "y,a,d[1..0]\n1,0,01\n0,1,10\n"
    assert meaning(text, "t.csv", outputs="d, y") == ("a", "y d[1] d[0]", ["10", "01", "10"], [])


def test_outputs_win_over_the_gap_with_a_warning():
    *found, [warning] = meaning("a,,y,z\n0,,x,1\n1,,x,0\n", "t.csv", outputs="z")
    assert found == ["a y", "z", ["1100"]]
    assert "--outputs differs from the table's own gap" in warning


@pytest.mark.parametrize(("path", "text"), [("t.csv", AND[7:]), ("t.txt", TEXT[16:])])
def test_no_header(path, text):
    assert meaning(text, path) == ("x0 x1", "y0", ["00-1"], [])
    assert not read(text, path)[0].named_inputs


def test_unlisted_rows():
    text = "a,b,,y\n0,x,,0\n1,1,,1\n"
    warning = (
        "t.csv:1:1: warning: some rows, such as 10, are left out, and read as 0; "
        "pass --unlisted dont-care or --unlisted zero to choose"
    )
    assert meaning(text, "t.csv")[2:] == (["0001"], [warning])
    assert meaning(text, "t.csv", unlisted="zero")[2:] == (["0001"], [])
    assert meaning(text, "t.csv", unlisted="dont-care")[2:] == (["00-1"], [])


def test_a_dont_care_row_over_others():
    *_, tables, warnings = meaning("a,b,,y\n0,0,,0\n1,1,,1\nx,x,,x\n", "t.csv")
    assert tables == ["0---"]
    for warning, other in zip(warnings, ["1 on line 3", "0 on line 2"], strict=True):
        assert warning.startswith(f"t.csv:4:6: warning: output 'y' is don't-care here but {other};")


@pytest.mark.parametrize("unlisted", ["zero", "one", "dont-care"])
@pytest.mark.parametrize(("row", "table"), [("1,1", "0-"), ("1,x", "00")])
def test_a_narrower_dont_care_row_wins_over_zero(row, table, unlisted):
    *_, tables, [warning] = meaning(f"a,b,,y\n0,x,,1\n1,x,,0\n{row},,x\n", "t.csv", unlisted=unlisted)
    assert (tables, "the row with fewer x wins" in warning) == (["11" + table], True)


@pytest.mark.parametrize(
    ("text", "inputs", "outputs"),
    [
        (AND.replace(",,", ","), "a b", "y"),
        ("a,b,y\n0,0,0\n1,0,x\n1,1,1\n0,1,0\n", "a b", "y"),
        ("a b y\n0 - 0\n1 0 -\n1 1 1\n", "a b", "y"),
        ("Gate\nVariables:,a,b\n" + AND.replace(",,", ","), "a b", "y"),
        ("p\tq\tr\nF\tF\tF\nF\tT\tF\nT\tF\td\nT\tT\tT\n", "p q", "r"),
        ("in a\tin b\tout\nL\tL\tL\nL\tH\tL\nH\tL\tX\nH\tH\tH\n", "in a in b", "out"),
        ("a\t\tb\ty\n0\t0\t0\n0\t1\t0\n1\t0\tx\n1\t1\t1\n", "a b", "y"),
        (",a,b,y\n0,0,0,0\n1,0,1,0\n2,1,0,x\n3,1,1,1\n", "a b", "y"),
        ("m a b y\n0 0 0 0\n1 0 1 0\n2 1 0 x\n3 1 1 1\n", "a b", "y"),
        ("AB y\n00 0\n01 0\n10 x\n11 1\n", "A B", "y"),
        ("2\n00 0\n01 0\n10 x\n11 1\n", "x0 x1", "y0"),
        ("s y\n2'00 1'0\n2'01 1'0\n2'10 1'x\n2'11 1'1\n", "s[1] s[0]", "y"),
        ("|IN A|IN B|y|\n|:-:|-|-|\n|0|x|0|\n|1|0|x|\n|1|1|1|\n", "IN A IN B", "y"),
        ("┌─┬─┬─┐\n│a│b│y│\n├─┼─┼─┤\n│0│x│0│\n│1│0│x│\n│1│1│1│\n└─┴─┴─┘\n", "a b", "y"),
    ],
)
def test_inputs_that_count(text, inputs, outputs):
    *found, warnings = meaning(text, "t.txt")
    assert found == [inputs, outputs, ["00-1"]]
    assert "for the outputs, since the inputs count through all their values" in " ".join(warnings)


@pytest.mark.parametrize(
    "text",
    [
        "Inputs,,Outputs\na,b,y\n0,0,0\n1,1,1\n",
        "I,I,O\na,b,y\n0,0,0\n1,1,1\n",
        "Output,Input signals,\ny,a,b\n0,0,0\n1,1,1\n",
        "| Inputs | | Output |\n|---|---|---|\n| a | b | y |\n| 0 | 0 | 0 |\n| 1 | 1 | 1 |\n",
        "Inputs  Output\na  b    y\n0  0    0\n0  1    0\n1  1    1\n",
    ],
)
def test_a_row_above_names_the_outputs(text):
    *found, [warning] = meaning(text, "t.txt", unlisted="zero")
    assert found == ["a b", "y", ["0001"]]
    assert "took 'a', 'b' for the inputs and 'y' for the outputs, as the row above says" in warning


def test_digitals_prime_implicants():
    *_, tables, [warning] = meaning("A,B,,P,Q\n1,1,,1,0\n1,X,,0,1\nX,1,,0,1\n", "t.csv")
    assert (tables, "Digital's export" in warning) == (["0001", "0111"], True)


@pytest.mark.parametrize(
    "rows", ["1,1,,1,0 1,1,,0,1", "1,X,,0,1 1,1,,1,0", "1,1,,1,1 1,X,,0,1", "1,1,,1,0 1,X,,0,1 0,0,,0,0"]
)
def test_a_contradiction_is_not_taken_for_them(rows):
    assert "both rows hold the input 11" in refusal("A,B,,P,Q\n" + rows.replace(" ", "\n"), "t.csv")


def test_a_repeated_name_is_changed():
    assert meaning("a,a,,y\n1,x,,1\n0,x,,0\n", "t.csv")[::3] == (
        "a a_1",
        ["t.csv:1:1: warning: the header repeats a name; renamed 'a' to 'a_1'"],
    )


@pytest.mark.parametrize(
    ("path", "text", "message"),
    [
        ("t.csv", AND.replace("0,0", "O,0"), "2:1: error: 'O' is not a value for 'a'; use 0, 1, or x"),
        ("t.csv", AND.replace(",x", ","), "4:6: error: an empty cell is not a value for 'y'"),
        ("t.csv", AND.replace("1,0", "~,0"), "4:1: error: '~' is not a value for 'a'"),
        ("t.csv", "O,0,,1\n1,1,,0\n", "1:1: error: 'O' is not a value for 'column 1'"),
        ("t.csv", AND[:-4], "5:4: error: this row is too short: it has 2 cells, and the header on line 1 has 4; the file may be cut short"),
        ("t.csv", AND.replace(",x", ",x,1"), "4:8: error: this row is too long: it has 5 cells"),
        ("t.csv", AND.replace("1,0,,", "1,0,1,"), "4:5: error: '1' stands in a column that has no name"),
        ("t.csv", AND + "x,1,,0\n", "6:6: error: output 'y' is 0 here but 1 on line 5; both rows hold the input 11"),
        ("t.csv", AND[:-7].replace(",,", ","), "1:1: error: cannot tell which columns are outputs; pass --outputs"),
        ("t.csv", "a,b,y\n0,0,0\n0,1,0\n1,0,1\n1,0,1\n", "1:1: error: cannot tell which columns are outputs"),
        ("t.csv", "a,b,y\n0,1,7\n", "2:5: error: '7' is not a value for 'y'"),
        ("t.csv", "a,,b,,y\n0,,0,,1\n", "1:1: error: cannot tell which columns are outputs"),
        ("t.csv", "a,b,,y\n", "1:1: error: there is no truth table here"),
        ("t.csv", "s[1..0],,y\n4,,1\n", "2:1: error: '4' is not a value for 's[1..0]'; the column has digits above 1"),
        ("t.csv", "# unlisted rows: 2\n" + AND, "1:17: error: '# unlisted rows:' needs one 0, 1 or x an output"),
        ("t.txt", TEXT.replace("0 0 |", "0 |"), "3:6: error: this row is too short: it has 3 cells"),
        ("t.txt", TEXT.replace("0 1 | 0", "0 | 1 0"), "4:5: error: '1' stands in a column that has no name"),
        ("t.txt", "s[2..0] | y\n01 | 1\n", "2:1: error: '01' is not a value for 's[2..0]'; use 3 bits of 0, 1 and x, or 1 hex"),
        ("t.txt", "Dear reader\n", "1:1: error: there is no truth table here"),
    ],
)  # fmt: skip
def test_faults(path, text, message):
    assert refusal(text, path).startswith(f"{path}:{message}")


def test_wrong_options():
    assert refusal(AND, "t.csv", outputs="z").endswith(
        "--outputs names 'z', but the columns are 'a', 'b', 'y'"
    )
    assert refusal(AND, "t.csv", outputs=4).endswith("--outputs asks for 4 of the table's 3 columns")
    assert refusal(AND, "t.csv", unlisted="1").endswith(
        "'1' is no value for unlisted rows; use zero, one or dont-care"
    )


def test_a_huge_bus_is_refused():
    message = "t.csv:1:1: error: a bus of 1,000,000,000 bits is past the limit of 20,000"
    assert refusal("a[999999999..0],,y\n0,,1\n", "t.csv", LimitError) == message


def test_the_flags(cli):
    flags = "--outputs", "y", "--unlisted", "dont-care", "--all-rows"
    assert cli("convert", "-", *flags, stdin="a,b,y\n0,x,0\n1,1,1\n").out == AND


def test_a_closing_rule_does_not_decide_which_line_is_the_header():
    text = "The decoder\na b | y\nFALSE FALSE | TRUE\nFALSE TRUE | FALSE\nTRUE x | FALSE\n~~~~\n"
    assert truth_tables(qmtool.parse(text, "table")) == ["1000"]
    text = "The decoder\na b y\nFALSE FALSE TRUE\nFALSE TRUE FALSE\nTRUE x FALSE\n~~~~\n"
    assert truth_tables(qmtool.parse(text, "table", outputs=1)) == ["1000"]
