"""Files as editors, spreadsheets and broken downloads leave them."""

import pytest
from support.fuzzing import READABLE, load
from support.texts import read, refusal, write
from support.truth import truth_tables

import qmtool
from qmtool.logic.errors import InputError

AND = read(".i 2\n.o 1\n.ilb a b\n.ob y\n11 1\n")[0]
TABLE = "a,b,,y\n0,0,,0\n0,1,,0\n1,0,,0\n1,1,,1\n"
GUESSED = "the file is not UTF-8, and was read as Windows-1252"


def meaning(data, name):
    design, warnings = load(data, name)
    return " ".join(design.inputs), truth_tables(design), warnings


def complaint(data, name):
    with pytest.raises(InputError) as caught:
        load(data, name)
    return f"{caught.value.location.line}: {caught.value.message}"


@pytest.mark.parametrize("name", READABLE)
def test_a_code_fence_is_dropped(name):
    assert meaning(f"```{name}\n{write(AND, name)[0]}```\n", name) == ("a b", ["0001"], [])


def test_a_code_fence_keeps_the_line_numbers():
    assert complaint("\n```\n.i 2\n.o 1\n1O 1\n```", "pla").startswith("5: 'O' is not an input value")


@pytest.mark.parametrize("prime", "’´ʼ′")
def test_what_people_type_for_a_prime(prime):
    assert meaning(f"y = a{prime} + b", "eqn") == ("a b", ["1101"], [])


@pytest.mark.parametrize("title", ["Full adder (one bit)", "Full adder\nby me\n", "Full adder\n=========="])
def test_titles_above_equations(title):
    warning = f"took '{' '.join(title.split())}' for a title"
    assert meaning(f"{title}\ny = a * b", "eqn") == ("a b", ["0001"], [warning])


def test_a_stray_byte_leaves_the_rest_of_a_file_utf_8():
    assert meaning("y = a ⊕ b # caf".encode() + b"\xe9\n", "eqn") == ("a b", ["0110"], [])


def test_another_code_page_is_never_misread_in_silence():
    assert complaint("f(A,B) = Σm(1,2)".encode("cp1253"), "eqn").endswith(GUESSED)
    warning = f"{GUESSED}; if 'Ó' is not what you wrote, save it as UTF-8"
    assert warning in meaning("f = Σm(1)".encode("cp1253"), "eqn")[2]


@pytest.mark.parametrize(
    ("data", "name", "message"),
    [
        (
            "x = a ∧ b\ny = a ∧".encode()[:-1],
            "eqn",
            "2: this UTF-8 file is cut short in the middle of a character",
        ),
        ("x = a\nf(A,B) = m(0,1", "eqn", "2: this list is never closed; the file may be cut short"),
        (TABLE[:-2], "csv", "for don't-care; the file may be cut short"),
    ],
)
def test_errors_of_files_cut_short(data, name, message):
    assert complaint(data, name).endswith(message)


@pytest.mark.parametrize(
    ("text", "name", "warning"),
    [
        (".i 2\n.o 1\n", "pla", "the file has no rows and no .e; it may be cut short"),
        (
            "a | y[3..0]\n0 | 1010\n1 | 1",
            "table",
            "'1' is read as hexadecimal, unlike the rest; the file may be cut short",
        ),
    ],
)
def test_warnings_of_files_cut_short(text, name, warning):
    assert load(text, name)[1] == [warning]


@pytest.mark.parametrize("stated", READABLE)
@pytest.mark.parametrize("actual", READABLE)
def test_a_file_under_any_other_extension(actual, stated):
    if stated == "table":
        assert qmtool.verify(load(write(AND, actual)[0], stated)[0], load(write(AND, "pla")[0], "pla")[0])
    elif stated != actual:
        assert complaint(write(AND, actual)[0], stated).endswith(f"pass --from {actual}")


def test_a_pla_with_tabs_that_is_called_csv():
    assert refusal(".i 2\n.o 1\n11\t1\n", "t.csv").endswith("pass --from pla")


@pytest.mark.parametrize(
    ("zero", "one", "separator"),
    [
        ("0.00", "1.00", ","),
        ("0E+00", "1E+00", ","),
        ("0,0", "1,0", ";"),
        ("'0", "'1", ","),
        ('="0"', '="1"', ","),
        ("F", "T", "\t"),
    ],
)
def test_a_spreadsheets_number_formats(zero, one, separator):
    text = TABLE.translate(str.maketrans({"0": zero, "1": one, ",": separator}))
    assert meaning(text, "csv") == ("a b", ["0001"], [])


@pytest.mark.parametrize("cell", ["#N/A", "#DIV/0!", "#NAME?"])
@pytest.mark.parametrize(("line", "row"), [(2, "0,0,,0"), (5, "1,1,,1")])
def test_a_spreadsheets_error_is_no_comment(cell, line, row):
    message = complaint(TABLE.replace(row, cell + row[1:]), "csv")
    assert message.startswith(f"{line}: '{cell}' is not a value for 'a'")


def test_a_header_that_starts_like_a_comment():
    warning = "this line is a comment, so the columns have no names; if it is the header, put ' before #"
    assert meaning(f"#{TABLE}", "csv") == ("x0 x1", ["0001"], [warning])
    assert meaning(f"'#{TABLE}", "csv") == ("#a b", ["0001"], [])


def test_a_column_of_remarks_is_skipped():
    text = 'a,b,,y,Notes\n0,x,,0,idle\n1,0,,0,\n1,1,,1,"both, at last"\n'
    assert meaning(text, "csv") == ("a b", ["0001"], ["the column 'Notes' holds no values, and is skipped"])
    assert meaning(TABLE.replace("a,", "Notes,"), "csv") == ("Notes b", ["0001"], [])


@pytest.mark.parametrize("path", ["t.csv", "t.txt", "-"])
def test_a_comparators_column_is_no_equation(path):
    text = "A,B,,A=B\n0,0,,1\n0,1,,0\n1,0,,0\n1,1,,1\n"
    text = text.replace(",,", " | ").replace(",", " ") if path == "t.txt" else text
    assert read(text, path)[0].outputs == ("A=B",)
