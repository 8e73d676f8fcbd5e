"""Text, Markdown and JSON, and the object that gives them."""

import doctest
import json
import re
from dataclasses import replace
from random import Random

import pytest
from support.command import ROOT
from support.functions import function_of

import qmtool
from qmtool.logic.design import Design
from qmtool.textbook import method, minima
from qmtool.textbook.explanation import Explanation
from qmtool.textbook.minima import Minima
from qmtool.textbook.problem import Problem

FIVE_PRIMES = "f(A,B,C,D) = Σm(0,5,6,7,9,10,13,14,15)"
CYCLIC = "Σm(0,1,2,5,6,7)"
VIEWS = ("text", "markdown", "html", "json")


def squeezed(explanation):
    return " ".join(str(explanation).split())


def named(*inputs, output="y"):
    return qmtool.explain(Design("d", function_of(["10- 1", "-11 1"], "0", inputs, [output])))


@pytest.mark.parametrize(
    ("decimal", "pair", "quad"),
    [(False, "5,7 01-1 v", "5,7,13,15 -1-1 S"), (True, "5,7 (2) v", "5,7,13,15 (2,8) S")],
)
def test_both_notations(decimal, pair, quad):
    text = squeezed(qmtool.explain(FIVE_PRIMES, decimal=decimal))
    assert text.isascii()
    assert "f = A'B'C'D' + AC'D + ACD' + BD + BC 5 products, 14 literals. The minimum is unique." in text
    assert pair in text
    assert quad in text
    assert "2 5 0101 v" in text
    assert "S = BD is essential: it alone covers minterm 5." in text


def test_the_chart_and_the_map_are_aligned():
    text = str(qmtool.explain("f(A,B,C) = m(0,1,5) + d(7)"))
    chart = """
  Prime  Product  0   1   5
  --------------------------
  P *    A'B'    (X)  X
  Q      B'C          X   X
  R      AC               X
"""
    karnaugh = """
  A \\ BC  00   01    11  10
  -------------------------
       0  1 P  1 PQ  0   0
       1  0    1 Q   d   0
"""
    assert chart in text
    assert karnaugh in text
    assert "  - Drop row R, which is dominated by Q: that covers 5 too, with no more\n    literals." in text


def test_petricks_method_is_multiplied_out():
    text = squeezed(qmtool.explain(CYCLIC))
    assert "(P + Q)(P + R)(Q + S)(R + T)(S + U)(T + U)" in text
    assert "(P + R) P + QR (Q + S) PQ + PS + QR" in text
    assert "(T + U) PQTU + PRSU + PST + QRST + QRU" in text
    assert "The minimum is not unique: there are 2 such covers." in text


def test_a_product_of_sums():
    explanation = qmtool.explain("f(A,B,C) = Σm(1,3,6,7)", pos=True)
    assert str(explanation).startswith(
        "f(A,B,C) = prod M(0,2,4,5)\n\nf = (A + C)(A' + B)\n2 sums, 4 literals."
    )
    assert explanation.minimum_covers == [["0-0", "10-"]]


@pytest.mark.parametrize("pos", [False, True])
@pytest.mark.parametrize("value", "01")
def test_constants_get_a_plain_answer(value, pos):
    for explanation in (qmtool.explain(truth=value * 4, pos=pos), qmtool.explain(value, pos=pos)):
        ending = f"f = {value}\nThe function is the constant {value}, so there is nothing to minimize.\n"
        assert str(explanation).endswith(ending)
        assert explanation.unique is True
        assert "<section>" not in explanation.dumps("html")


def test_long_tables_are_cut_with_a_count_unless_all_are_asked_for():
    truth = "0" + "1" * 127
    cut, whole = (squeezed(qmtool.explain(truth=truth, full=full)) for full in (False, True))
    assert "Long tables and lists are cut; --all shows them whole." in cut
    assert "Pairs: 441" in cut
    assert "... 36 more" in cut
    assert "..." not in whole
    assert len(re.findall(r" \d+,\d+ [-01]{7} v", whole)) == 441


def test_a_long_list_of_minterms_is_wrapped_whole():
    text = str(qmtool.explain("m(64-127)", full=True, decimal=True))
    assert max(map(len, text.splitlines())) <= 100
    table = text.split("Terms of 64 minterms: 1")[1].split("Nothing")[0]
    assert list(map(int, re.findall(r"\d+", table))) == [1, *range(64, 128), 1, 2, 4, 8, 16, 32]


def test_a_long_answer_is_cut_at_the_top_and_whole_in_its_step():
    top, step = squeezed(qmtool.explain("a ^ b ^ c ^ d ^ e ^ g ^ h")).split("6. Minimum covers")
    assert "... 52 more, all given in step 6 64 products, 448 literals." in top
    assert step.count(" + ") == 63


def test_numbered_primes_are_kept_apart_and_many_essential_ones_are_not_repeated():
    text = squeezed(qmtool.explain(truth="".join(Random(4).choices("00111-", k=64))))
    assert re.search(r"\+ P\d+ P\d+ \+", text)
    assert not re.search(r"P\d+P", text)
    essential = re.search(r"(P\d+) = \S+ is essential", text)[1]
    covers = re.search(r"Essential primes and Products Literals (.*) 6\. Minimum", text)[1]
    assert essential not in covers.split()


def test_any_chart_of_six_inputs_is_drawn():
    assert "too wide" not in str(qmtool.explain("m(1-63)"))


def test_every_view_of_random_functions(monkeypatch):
    monkeypatch.setattr(method, "MOST_PRODUCTS", 500)
    monkeypatch.setattr(minima, "_LISTING_WORK", 20_000)
    for seed in range(31):
        random = Random(seed)
        truth = "".join(random.choices("0011-", k=2 << (seed % 6 if seed else 8)))
        explanation = qmtool.explain(truth=truth, pos=seed % 3 == 0, decimal=seed % 5 == 0)
        text, markdown, page, record = map(explanation.dumps, VIEWS)
        assert max(map(len, text.splitlines())) <= 100
        assert json.loads(record)["minimum_covers"] == explanation.minimum_covers
        assert text.count("\n===") == markdown.count("\n## ") == page.count("<h2>")
        for table in re.findall(r"(?:^\|.*\n)+", markdown, re.MULTILINE):
            assert len({line.count("|") for line in table.splitlines()}) == 1


def test_json_has_every_step():
    record = json.loads(qmtool.explain(CYCLIC).dumps("json"))
    assert record["minimum_covers"] == [["00-", "-10", "1-1"], ["0-0", "-01", "11-"]]
    assert record["irredundant_costs"] == [[3, 6]] * 2 + [[4, 8]] * 3
    assert (len(record["irredundant_covers"]), record["unique"], record["proven"]) == (5, False, True)
    pair = {"ones": 0, "minterms": [0, 1], "differences": [1], "pattern": "00-", "prime": True}
    assert record["tables"][1]["rows"][0] == pair
    assert record["chart"]["1-1"] == [5, 7]
    assert record["petrick"]["expansion"][1] == {"count": 2, "products": [["P"], ["Q", "R"]]}


def test_covers_that_are_too_many_are_said_to_be(monkeypatch):
    monkeypatch.setattr(method, "MOST_PRODUCTS", 3)
    explanation = qmtool.explain(CYCLIC)
    record = json.loads(explanation.dumps("json"))
    assert "too many to list" in squeezed(explanation)
    assert explanation.irredundant_covers is None
    assert (record["irredundant_complete"], record["minimum_complete"]) == (False, True)


@pytest.mark.parametrize(
    ("covers", "bound", "proven", "count", "words", "unique"),
    [
        (1, 2, False, None, "It is not proven minimum: all that is proven is that a cover needs 2", None),
        (1, 3, False, None, "No cover has fewer products, but the literals are not proven least.", None),
        (1, 3, True, None, "Whether another cover is as cheap is not known.", None),
        (2, 3, True, None, "not unique: 2 were found, and there may be more.", False),
        (2, 3, True, 9, "there are 9 such covers, of which 2 were listed.", False),
    ],
)
def test_no_more_is_claimed_than_is_known(covers, bound, proven, count, words, unique):
    working = method.work(Problem("f", ("A", "B", "C"), "11100111"))
    found = Minima(working.minima.covers[:covers], bound, proven, count)
    explanation = Explanation(replace(working, irredundant=None, minima=found))
    assert words in squeezed(explanation)
    assert "is unique" not in squeezed(explanation)
    assert (explanation.unique, explanation.complete) == (unique, False)


def test_names_stay_text_in_a_terminal():
    text = str(named("\x1b[2J", "\\x1b[2J", "a'"))
    assert text.startswith(r"""y("\x1b[2J","\\x1b[2J","a'") = """)
    assert "\x1b" not in text


def test_names_stay_text_in_markdown():
    markdown = named("<b>&", "a|`b", "[x]*", output="#y").dumps("markdown")
    assert r"\#y(&lt;b&gt;&amp;,a\|\`b,\[x\]\*) = Σm(3,4,5,7)" in markdown
    assert "<" not in markdown
    assert "a|" not in markdown


def test_primes_are_not_lettered_like_inputs():
    record = json.loads(named("p", "Q", "S").dumps("json"))
    assert [prime["label"] for prime in record["primes"]] == ["R", "T", "U"]


@pytest.mark.filterwarnings("error")
def test_the_function_is_one_thing_and_the_view_a_known_one():
    assert repr(qmtool.explain("A + B", inputs=3)) == "<Explanation of f = B + A>"
    with pytest.raises(TypeError, match="expected one function: a design, an expression, or a column"):
        qmtool.explain("A", truth="01")
    with pytest.raises(qmtool.InputError, match="'pdf' is not a view; use text, markdown, html or json"):
        qmtool.explain("A").dumps("pdf")


def test_the_manuals_example():
    failed, tried = doctest.testfile(str(ROOT / "docs/explain.md"), module_relative=False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)
