"""The drop-in. The layouts and statuses expected here are those of espresso 2.3."""

import random
import subprocess
import sys
from itertools import product

import pytest
from support.command import AND_OR, BROKEN, XOR, Ran, rows
from support.functions import random_function
from support.texts import write
from support.truth import holds, implements, points, truth_tables

import qmtool

NOISY = "a title \n# above\n.i 2\n.o 1\n.model\tm\n#.phase 0\n.ilb a a\n11 1 # beside\n10 1\n.e\n# below\n"
SHARING = ".i 2\n.o 3\n11 110\n10 101\n"
FREE = ".i 2\n.o 1\n11 1\n10 -\n"
CLASH = ".i 1\n.o 1\n.type fr\n1 1\n- 0\n"
EQUAL, UNEQUAL = "PLA's compared equal\n", "PLA comparison failed; the PLA's are not equivalent\n"
GREW = "some minterm in F is not covered by Fold u Dold\n"
SHRANK = "some minterm in Fold is not covered by F u Dold\n"


@pytest.mark.parametrize(
    ("flags", "given", "lines"),
    [
        ("", AND_OR, ".i 3|.o 1|.ilb a b c|.ob y|.p 2|--1 1|11- 1|.e"),
        ("", NOISY, "#a title |# above|.model m|#.phase 0|# beside|.i 2|.o 1|.ilb a a|.p 1|1- 1|.e"),
        ("-eeat", NOISY, ".model m|.i 2|.o 1|.ilb a a|.p 1|1- 1|.e"),
        ("-eeatdots -x", NOISY, "#a title |# above|#.phase 0|# beside"),
        ("", ".i 1\n.o 1\n1 0\n", ".i 1|.o 1|.p 0|.e"),
        ("", SHARING, ".i 2|.o 3|.p 2|11 110|10 101|.e"),
        ("-Dexact -Dso", SHARING, ".i 2|.o 3|.p 3|1- 100|11 010|10 001|.e"),
        ("-epos", FREE, ".i 2|.o 1|#.phase 0|.p 1|0- 1|.e"),
        ("", ".i 1\n.o 2\n.phase 10\n1 11\n", ".i 1|.o 2|#.phase 10|.p 2|1 10|0 01|.e"),
        ("-Dso_both", ".i 2\n.o 2\n1- 10\n-1 10\n11 01\n", ".i 2|.o 2|#.phase 01|.p 2|00 10|11 01|.e"),
        ("-Dopo", FREE, ".i 2|.o 1|#.phase 1|.p 1|1- 1|.e"),
        ("-ofd", FREE, ".type fd|.i 2|.o 1|.p 2|1- 1|10 2|.end"),
        ("-o fr", FREE, ".type fr|.i 2|.o 1|.p 2|1- 1|0- 0|.end"),
        ("-or", FREE, ".type r|.i 2|.o 1|.p 1|0- 0|.end"),
        ("-Decho -fr -ofdr", ".i 2\n.o 1\n11 1\n0- 0\n", ".type fdr|.i 2|.o 1|.p 3|11 1|10 2|0- 0|.end"),
        ("-Decho", CLASH, ".i 1|.o 1|.p 1|1 1|.e"),
        ("-Dprimes", SHARING, ".i 2|.o 3|.p 3|1- 100|10 101|11 110|.e"),
        ("-Dprimes", ".i 2\n.o 1\n11 1\n00 -\n", ".i 2|.o 1|.p 2|00 1|11 1|.e"),
        ("-oeqntott", ".i 2\n.o 3\n-- 010\n10 001\n", "v2.0 = ;||v2.1 = ();||v2.2 = (v0&!v1);|"),
        ("-do so -out eqn -pos", FREE, "v2.0 = (!v0);|"),
        (
            "-Dmany -oeqntott",
            f"{FREE}.e\n#2\n.i 1\n.o 1\n0 1\n.e\n#3\n",
            "v2.0 = (v0);||#2|v1.0 = (!v0);||#3",
        ),
    ],
)
def test_the_layout(espresso, flags, given, lines):
    ran = espresso(flags, given)
    assert ran.status == 0
    printed, wanted = ran.out.split("\n"), [*lines.split("|"), ""]
    assert sorted(printed) == sorted(wanted)
    assert [line for line in printed if line[:1] not in "01-"] == [x for x in wanted if x[:1] not in "01-"]


def test_equations_break_before_a_name_that_would_pass_column_72(espresso):
    names = " ".join(letter * 16 for letter in "abcde")
    ran = espresso("-Decho -oeqntott", f".i 5\n.o 1\n.ilb {names}\n.ob out\n10110 1\n--1-- 1\n-10-1 1\n")
    assert ran.out == (
        "out = (aaaaaaaaaaaaaaaa&!bbbbbbbbbbbbbbbb&cccccccccccccccc\n"
        "    &dddddddddddddddd&!eeeeeeeeeeeeeeee) | (cccccccccccccccc) | (\n"
        "    bbbbbbbbbbbbbbbb&!cccccccccccccccc&eeeeeeeeeeeeeeee);\n\n"
    )


def test_equations_that_hide_a_chosen_phase_are_warned_of(espresso):
    assert espresso("-Dso_both -oeqntott", ".i 2\n.o 1\n1- 1\n-1 1\n") == Ran(
        0,
        "v2.0 = (!v0&!v1);\n\n",
        "(stdin):1:1: warning: the equations do not show the phase 0: each 0 marks a complement\n",
    )


def test_stats(espresso):
    assert espresso("-Dstats", FREE).out == (
        "# PLA is (stdin) with 2 inputs and 1 outputs\n"
        "# ON-set cost is  c=1(1) in=2 out=1 tot=3\n"
        "# OFF-set cost is c=0(0) in=0 out=0 tot=0\n"
        "# DC-set cost is  c=1(1) in=2 out=1 tot=3\n"
    )


@pytest.mark.parametrize("flag", ["-s", "-t"])
def test_a_run_is_described_in_comments_alone(espresso, flag):
    lines = espresso(flag, XOR).out.splitlines(keepends=True)
    assert "# products: 2, proven minimum\n" in lines
    assert "".join(line for line in lines if line[0] != "#") == espresso("", XOR).out


@pytest.mark.parametrize(
    ("given", "faults"),
    [
        (FREE, {}),
        (FREE + "1- -\n", {0: "Some minterm(s) belong to both the ON-SET and DC-SET !"}),
        (CLASH, {1: "Some minterm(s) belong to both the ON-SET and OFF-SET !"}),
        (".i 1\n.o 1\n.type fdr\n- 0\n1 -\n", {2: "Some minterm(s) belong to both the OFF-SET and DC-SET !"}),
        (".i 1\n.o 1\n.type fdr\n1 1\n", {3: "There are minterms left unspecified !"}),
    ],
)
def test_check_never_fails(espresso, given, faults):
    sound = [
        "ON-SET and DC-SET are disjoint",
        "ON-SET and OFF-SET are disjoint",
        "DC-SET and OFF-SET are disjoint",
        "Union of ON-SET, OFF-SET and DC-SET is the universe",
    ]
    wanted = "".join(f"{faults.get(index, line)}\n" for index, line in enumerate(sound))
    assert espresso("-Dcheck", given) == Ran(0, wanted, "")


@pytest.mark.parametrize(
    ("row", "verdict"),
    [
        ("1- 1", EQUAL),
        ("-1 1", GREW + UNEQUAL),
        ("10 1", SHRANK + UNEQUAL),
        ("00 1", GREW + SHRANK + UNEQUAL),
    ],
)
def test_verify(espresso, folder, row, verdict):
    cover = f".i 2\n.o 1\n{row}\n"
    folder.put(spec=FREE, cover=cover)
    wanted = Ran(int(verdict != EQUAL), verdict, "")
    assert espresso("-Dverify spec cover") == wanted
    assert espresso("-Dverify spec", cover) == wanted
    assert espresso("-Dverify", f"{FREE}.e\n{cover}") == wanted


@pytest.mark.parametrize(
    ("flags", "given", "message"),
    [
        ("-Dpair", XOR, "qmtool: error: -Dpair is not supported; -D takes ESPRESSO, exact,"),
        ("-Dexact -Dcontain", XOR, "qmtool: error: -Dcontain is not supported; -D takes"),
        ("-ocons", XOR, "qmtool: error: -ocons is not supported; -o takes f, d, r, fd,"),
        ("-eslow", XOR, "qmtool: error: -eslow is not supported; -e takes pos,"),
        ("-ekiss", XOR, "(stdin):1:1: error: .kiss needs a .mv line that ends with the present state"),
        ("-r0-1 -Dopoall", XOR, "qmtool: error: -r is not supported with -Dopoall"),
        ("-r1", XOR, "qmtool: error: -r needs a range such as 0-3, not '1'\n"),
        ("-d", XOR, "qmtool: error: -d is not supported; see qmtool-espresso --help\n"),
        ("-z", XOR, "qmtool: error: -z is not supported"),
        ("-D", XOR, "qmtool: error: -D needs a value"),
        ("-Sx", XOR, "qmtool: error: -S needs a number, not 'x'\n"),
        ("a b", XOR, "qmtool: error: trailing arguments on the command line: b\n"),
        ("none", "", "none:1:1: error: cannot read this file: no such file or directory\n"),
        ("", ".i 1\n.o 1\n.e\n", "(stdin):1:1: error: Unable to find PLA on file (stdin): it has no rows\n"),
        ("", BROKEN, "(stdin):3:2: error: 'O' is not an input value"),
        ("", CLASH, "(stdin):5:3: error: output 'y0' is OFF here but ON on line 4"),
        ("", ".i 4000000000\n", "(stdin):1:4: error: '4000000000' inputs are past the limit"),
    ],
)
def test_every_failure_has_status_1(espresso, flags, given, message):
    ran = espresso(flags, given)
    assert (ran.status, ran.out) == (1, "")
    assert ran.err.startswith(message)


def test_help_has_an_example(espresso):
    assert "Example:" in espresso("--help").out
    assert (espresso("--help").status, espresso("-h").status) == (0, 1)


def _random_plas(count):
    for seed in range(count):
        source = random.Random(seed)
        function = random_function(source, 4, 2, 7, rests=source.choice("01-"))
        yield write(function, "pla")[0], truth_tables(function)


@pytest.mark.parametrize(
    "flags",
    [
        "-Dexact",
        "-Dqm -estrong",
        "-Dsignature",
        "-Dso -S1",
        "-Dso_both -epos",
        "-Dopo -S4",
        "-Dopoall",
        "-epos",
    ],
)
def test_every_cover_implements_its_input(espresso, flags):
    for text, tables in _random_plas(8):
        printed = espresso(flags, text).out.replace(".p 0\n", "")
        assert implements(truth_tables(qmtool.parse(printed, "pla")), tables)


def test_all_three_sets_are_the_same_function(espresso):
    for text, tables in _random_plas(20):
        assert truth_tables(qmtool.parse(espresso("-Decho -ofdr", text).out, "pla")) == tables


def test_the_primes_are_those_of_brute_force(espresso):
    for text, tables in _random_plas(6):
        if ".type fdr" in text:
            continue
        served = {
            cube: "".join(
                "10"[any(holds(cube, p) and value == "0" for p, value in zip(points(4), table, strict=True))]
                for table in tables
            )
            for cube in map("".join, product("01-", repeat=4))
        }
        wider = {
            cube: [cube[:k] + "-" + cube[k + 1 :] for k in range(4) if cube[k] != "-"] for cube in served
        }
        primes = [
            f"{cube} {flags}"
            for cube, flags in served.items()
            if "1" in flags and all(served[other] != flags for other in wider[cube])
        ]
        assert rows(espresso("-Dprimes", text).out) == sorted(primes)


def test_it_answers_at_the_end_line_while_its_input_is_open(child_environment):
    command = [sys.executable, "-m", "qmtool.cli.espresso", "-oeqntott"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
        process.stdin.write(AND_OR.encode())
        assert process.wait(timeout=120) == 0
        assert process.stdout.read() == b"y = (c) | (a&b);\n\n"


def test_two_labels_are_never_printed_as_one(espresso):
    ran = espresso("", ".i 2\n.o 1\n.ilb a-b a–b\n11 1\n")
    assert (ran.status, ran.out) == (1, "")
    assert "would be read as one name" in ran.err
