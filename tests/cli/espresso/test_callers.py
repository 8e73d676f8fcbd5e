"""What the programs that call espresso pass. Where no cover is chosen, the text is espresso 2.3's own."""

import math
import re
from dataclasses import replace
from itertools import combinations
from random import Random

import pytest
from support.command import ROOT, XOR, Ran
from support.functions import random_function
from support.texts import write
from support.truth import truth_tables
from support.valued import implements, meaning, random_valued

import qmtool
from qmtool.cli.espresso import covers
from qmtool.logic.errors import QmtoolWarning

FREE = ".i 2\n.o 1\n11 1\n10 -\n"
LISTED = ".i 2\n.o 1\n.type fr\n11 1\n0- 0\n"
MINTERMS = ".i 3\n.o 2\n000 10\n001 10\n011 10\n011 01\n111 -1\n"
FIELDS = ".mv 3 1 3 2\n.label var=1 a b c\n1 100 10\n1 010 10\n0 111 01\n"
STATES = ".mv 4 1 -2 -2 1\n.type fr\n.kiss\n0 - a 0\n1 a b 1\n1 b b 1\n"
CYCLIC = ".i 3\n.o 1\n000 1\n001 1\n011 1\n100 1\n110 1\n111 1\n"
PINNED = [
    ("-okiss", FREE, "1- 1|10 2"),
    ("-o kiss", LISTED, "1- 1|10 2"),
    ("-Decho -okiss", LISTED, "11 1"),
    ("-epos -okiss", "#a\n.i 2#b .o 3\n.o 1\n#c\n11 1\n10 0\n01 1\n#d\n.e", "#a|#b .o 3|#c|#d|-0 1"),
    ("-od", FREE, ".type d|.i 2|.o 1|.p 1|10 2|.end"),
    ("-odr", LISTED, ".type dr|.i 2|.o 1|.p 2|10 2|0- 0|.end"),
    ("-Dd1merge", MINTERMS, ".i 3|.o 2|.p 3|0-1 10|-11 01|000 10|.e"),
    ("-Dd1merge -r3-3", MINTERMS, ".i 3|.o 2|.p 4|111 01|011 11|001 10|000 10|.e"),
    ("-Dd1merge_in -ofdr", MINTERMS, ".type fdr|.i 3|.o 2|.p 4|-11 ~1|0-1 1~|000 1~|111 2~|.end"),
    ("-Dd1merge", FIELDS, ".mv 3 1 3 2|.label var=1 a b c|.p 2|0 111 01|1 110 10|.e"),
    ("-Dsimplify", FREE + "01 1\n", ".i 2|.o 1|.p 1|-1 1|.e"),
    ("-Dsimplify -ofd", FREE, ".type fd|.i 2|.o 1|.p 2|11 1|10 2|.end"),
    ("-Dequiv", XOR, "# No outputs are equivalent"),
    (
        "-Dequiv",
        ".i 1\n.o 3\n.ob p q r\n1 1-0\n0 001\n",
        "# Outputs 0 and 1 (p and q) are equivalent|# Outputs 0 and NOT 2 (p and r) are equivalent|"
        "# Outputs 1 and NOT 2 (q and r) are equivalent",
    ),
    (
        "-Dequiv",
        STATES,
        "# Outputs 0 and NOT 1 (a and b) are equivalent|"
        "# Outputs 0 and NOT 2 (a and v2.2) are equivalent|# Outputs 1 and 2 (b and v2.2) are equivalent",
    ),
    ("-oeqntott -Dcontain -Dequiv -Dexact", FREE, "v2.0 = (v0);|"),
    ("", ".i 2\n.o 1\n.ilb a\n b # wraps\n11 1\n00 0\n.type f\n", "# wraps|.i 2|.o 1|.ilb a b|.p 1|11 1|.e"),
    ("-Decho", STATES, ".mv 3 1 2 3|.ob a b (null)|.label var=1 a b|.p 3|0 11 100|1 10 011|1 01 011|.e"),
    ("-Decho -ekiss -okiss", STATES.replace(".kiss\n", ""), "0 - 1~~|1 a ~11|1 b ~11"),
    ("", ".mv 2 0 -3 1\nb 1\na 1\n", ".mv 2 0 3 1|.label var=0 b a (null)|.p 1| 110 1|.e"),
    (
        "-Dstats",
        FIELDS,
        "# PLA is (stdin) with 3 variables (1 binary, mv sizes 3 2)|# ON-set cost is  c=3(3) in=3 mv=5 out=3|"
        "# OFF-set cost is c=0(0) in=0 mv=0 out=0|# DC-set cost is  c=0(0) in=0 mv=0 out=0",
    ),
]


@pytest.mark.parametrize(("flags", "given", "lines"), PINNED, ids=range(len(PINNED)))
def test_the_text(espresso, flags, given, lines):
    assert espresso(flags, given) == Ran(0, lines.replace("|", "\n") + "\n", "")


def test_a_directive_in_capitals_is_echoed_and_ignored_with_a_warning(espresso):
    assert espresso("", LISTED.replace("type", "TYPE")) == Ran(
        0,
        ".TYPE fr\n.i 2\n.o 1\n.p 1\n11 1\n.e\n",
        "(stdin):3:1: warning: '.TYPE' is ignored, as espresso ignores it; write .type\n",
    )
    assert espresso("", LISTED.upper()) == espresso("", LISTED)


@pytest.mark.parametrize(
    ("flags", "steps"),
    [
        ("", "ESPRESSO"),
        ("-Dsingle_output", "ESPRESSO-POS(0) single_output"),
        ("-Dso_both -S1", "EXACT-POS(0) EXACT-NEG(0) so_both"),
        ("-Dstats", "stats"),
        ("-Dmany", ""),
    ],
)
def test_a_summary_has_as_many_lines_as_espresso_s(espresso, flags, steps):
    comments = re.findall(r"(?m)^# (\S+)", espresso(f"-s {flags}", XOR).out)
    assert comments[2:] == ["PLA", "ON-set", "OFF-set", "DC-set", *steps.split()]


def test_opoall_shows_every_phase(espresso):
    assert re.sub("Time was .* sec, ", "", espresso("-Dopoall", ".i 2\n.o 1\n1- 1\n-1 1\n").out) == (
        "# phase is -- 0\n# ESPRESSO  \tcost is c=1(0) in=2 out=1 tot=3\n"
        "# phase is -- 1\n# ESPRESSO  \tcost is c=2(0) in=2 out=2 tot=4\n"
        "# opoall\tcost is c=1(0) in=2 out=1 tot=3\n.i 2\n.o 1\n#.phase 0\n.p 1\n00 1\n.e\n"
    )


def _random_functions(count):
    for seed in range(count):
        random = Random(seed)
        function = random_function(random, random.randint(1, 3), 4, 4, rests=random.choice("01-"))
        yield write(function, "pla")[0], truth_tables(function)


@pytest.mark.parametrize("flags", ["-Dd1merge", "-Dd1merge_in", "-Dsimplify"])
def test_operations_keep_the_function_of_the_on_rows(espresso, flags):
    for text, _ in _random_functions(15):
        before, after = (qmtool.parse(espresso(each, text).out, "pla") for each in ("-Decho", flags))
        assert truth_tables(after) == truth_tables(before)


def test_equivalent_outputs_are_those_of_brute_force(espresso):
    for text, tables in _random_functions(30):
        allowed = [table.replace("-", "1") for table in tables]
        wanted = [
            (str(one), "NOT " * (allowed[one] != allowed[other]), str(other))
            for one, other in combinations(range(4), 2)
            if allowed[one] in (allowed[other], allowed[other].translate(str.maketrans("01", "10")))
        ]
        assert re.findall(r"Outputs (\d) and (NOT )?(\d)", espresso("-Dequiv", text).out) == wanted


@pytest.mark.parametrize(
    ("flags", "environment", "effort", "seconds", "warning"),
    [
        ("", {}, None, None, ""),
        ("-efast", {}, 1, None, ""),
        ("-estrong", {}, 16, None, ""),
        ("-Dexact -efast", {}, None, math.inf, ""),
        ("-estrong", {"EFFORT": "2"}, 2, None, ""),
        ("-Dexact", {"TIME_LIMIT": "90.5"}, None, 90.5, ""),
        ("", {"EFFORT": "2", "TIME_LIMIT": "90"}, None, 90, "QMTOOL_EFFORT is ignored, since"),
        ("", {"TIME_LIMIT": "1m"}, None, None, "QMTOOL_TIME_LIMIT is ignored: it needs a number of seconds"),
    ],
)
def test_the_effort(espresso, monkeypatch, flags, environment, effort, seconds, warning):
    asked, minimize = [], covers.minimize
    monkeypatch.setattr(
        covers, "minimize", lambda *given, **rest: asked.append(given[1]) or minimize(*given, **rest)
    )
    for name, value in environment.items():
        monkeypatch.setenv(f"QMTOOL_{name}", value)
    ran = espresso(flags, XOR)
    assert (ran.status, asked[0].effort, asked[0].time_limit) == (0, effort, seconds)
    assert warning in ran.err if warning else not ran.err


@pytest.mark.parametrize("name", ["QMTOOL_EFFORT", "QMTOOL_TIME_LIMIT"])
@pytest.mark.parametrize("flags", ["-Dexact", "-Dopoall -S1"])
def test_an_exact_search_that_is_stopped_prints_its_cover_and_says_so(espresso, monkeypatch, flags, name):
    monkeypatch.setenv(name, "0")
    given = CYCLIC if flags == "-Dexact" else ".i 3\n.o 2\n000 11\n001 10\n011 11\n100 10\n110 11\n111 10\n"
    ran = espresso(flags, given)
    assert ran.status == 0
    assert qmtool.verify(qmtool.parse(given), qmtool.parse(ran.out))
    assert re.search(f"warning: {name} stopped the search: this cover of . products is not proven", ran.err)


def test_a_cover_that_is_not_yet_prime_is_warned_of(espresso, monkeypatch):
    minimize = covers.minimize
    monkeypatch.setattr(covers, "minimize", lambda *given, **_: replace(minimize(*given), irredundant=False))
    assert "warning: time ran out before the cover was prime and irredundant" in espresso("", XOR).err


def test_the_search_s_warnings_reach_standard_error(espresso, monkeypatch):
    minimize = covers.minimize
    monkeypatch.setattr(
        covers, "minimize", lambda *given, warn, **_: warn(QmtoolWarning("heard")) or minimize(*given)
    )
    assert espresso("", XOR).err == "(stdin):1:1: warning: heard\n"


@pytest.mark.parametrize("flags", ["", "-Dso", "-epos", "-Dso_both", "-Dopo", "-Dopoall", "-Dmany", "-ofr"])
def test_a_multiple_valued_cover_implements_its_input(espresso, flags):
    for seed in range(6):
        given = random_valued(Random(seed))
        assert implements(meaning(espresso(flags, given.text).out).table, given.table)


def test_names_hold_one_value_each_and_equations_none(espresso):
    assert sorted(espresso("-okiss", FIELDS).out.splitlines()) == ["0 - ~1", "1 a 1~", "1 b 1~"]
    assert espresso("-oeqntott", FIELDS) == Ran(
        1, "", "(stdin):1:1: error: equations cannot hold multiple-valued inputs; leave out -o\n"
    )


def test_verify_takes_a_state_table_with_its_cover_or_with_its_rows_in_another_order(espresso, folder):
    text = (ROOT / "fixtures/valued/traffic_light.pla").read_text()
    lines = text.splitlines(keepends=True)
    folder.put(spec=text)
    for cover in (espresso("spec").out, "".join(lines[:6] + lines[-2:5:-1])):
        assert espresso("-eeat -Dverify spec", cover) == Ran(0, "PLA's compared equal\n", "")
    assert espresso("-Dverify spec", text.replace("red   01", "red   00")).status == 1


def test_check_looks_at_one_hot_codes_alone(espresso):
    assert "!" not in espresso("-Dcheck", ".mv 2 0 3 1\n.type fdr\n100 1\n010 0\n001 -\n").out
    assert espresso("-Dcheck", ".mv 2 0 3 1\n.type fdr\n100 1\n110 0\n").out.count("!") == 2
