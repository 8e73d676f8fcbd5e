"""The checker must never vouch for a bound above the true minimum, or for a wrong cover."""

import re
import warnings
from itertools import combinations

from hypothesis import note
from hypothesis import strategies as st
from support.brute import Truth, cheapest
from support.certificates import certified, judged, least_products, vouched_bound
from support.functions import from_truth_tables, random_function
from support.fuzzing import RANDOMS, examples, load
from support.texts import write
from support.truth import holds, implements, points, truth_tables

import qmtool
from qmtool.certificate import check

MODES = st.fixed_dictionaries({"shared": st.booleans(), "phase": st.sampled_from(["keep", "invert", "best"])})
PLA_PIECES = [
    *"01-01-01-~234 \t\n\n|#.x\u2028\u200b\xa0–\f",
    *(
        "\n.e\n",
        "\n#.phase 0\n",
        "\n#.phase 10\n",
        " #.phase 01",
        "\n.phase 0\n",
        "\n.mv 3 2 2\n",
        " .type r",
    ),
    *(f"\n.type {kind}\n" for kind in ("f", "FR", "fdr", "r", "dr", "esop")),
    *("\n.ilb x1 x0\n", "\n.ob y1 y0\n", "\n.ilb a\n", "\ntitle\n", "\n.i 2\n", "\n.pair 1 (0 1)\n"),
]
PROOF_PIECES = [
    *("0", "1", "2", "3", "7", "1000", "-1", "9" * 30, "1.5", "²", " ", " 0", "\n", "#", "each", "shared"),
    *("\nprices 1 1\n", "\nprune 9\n", "\nbranch 0\n", "\nsplit 1\n", "\nblock 0 1\n", "\nbound 9\n"),
]


def some_function(random):
    if random.random() < 0.5:
        return random_function(random, random.randint(0, 4), random.randint(1, 3), random.randrange(10))
    outputs, values = random.randint(1, 2), random.choice(["011", "0011-", "0111"])
    return from_truth_tables(*("".join(random.choices(values, k=32 >> outputs)) for _ in range(outputs)))


def mutated(text, pieces, random):
    parts = re.findall(random.choice([r"(?s).", r"\w+|\W", r".*\n|.+"]), text) or [""]
    at, other, piece = random.randrange(len(parts)), random.choice(parts), random.choice(pieces)
    parts[at] = random.choice(["", parts[at] * 2, other, piece, piece, piece + parts[at], other + parts[at]])
    return "".join(parts[: at + 1] if random.random() < 0.03 else parts)


def assert_sound(spec, cover, certificate):
    """What the checker says must be true of the files as qmtool reads them."""
    note(f"{spec}\n{cover}\n{certificate}")
    status, message = judged(spec, cover, certificate)
    if (bound := vouched_bound(status, message)) is not None:
        designs = [load(text, "pla")[0] for text in (spec, cover)]
        truth, built = Truth.of(designs[0].logic), designs[1].logic
        assert implements(truth_tables(built), truth.tables)
        phase = "".join("0" if rest == "1" else "1" for rest in built.rest)
        assert ("0" in phase) == (f"in the phases {phase}" in message)
        shared = "shared" in message
        assert bound <= least_products(truth, shared, phase)
        feeds = [len(built.rest) - built.row_marks(row).count("~") for row in range(len(built.cubes))]
        assert status or bound == sum(map(bool, feeds) if shared else feeds)
    return status


@examples(60, random=RANDOMS, mode=MODES)
def test_a_true_certificate_is_accepted_and_no_damage_makes_it_say_more(random, mode):
    _, texts = certified(some_function(random), **mode)
    assert assert_sound(*texts) == 0
    for _ in range(12):
        damaged = list(texts)
        for index in random.choices([0, 1, 2, 2], k=random.choice([1, 1, 2, 3])):
            damaged[index] = mutated(damaged[index], PROOF_PIECES if index == 2 else PLA_PIECES, random)
        if random.random() < 0.5:  # then the message tells the bound that the proof itself gives
            damaged[2] = re.sub(r"bound \d+", "bound 99", damaged[2])
        assert_sound(*damaged)


@examples(60, random=RANDOMS, shared=st.booleans())
def test_a_true_certificate_fails_for_a_function_with_a_smaller_minimum(random, shared):
    function = some_function(random)
    result, (_, cover, certificate) = certified(function, shared=shared)
    # With more don't-cares the cover stays right. Freeing only OFF points keeps every witness too.
    freed = random.choice(["0", "01"])
    tables = [
        "".join("-" if value in freed and random.random() < 0.3 else value for value in table)
        for table in truth_tables(function)
    ]
    spec = write(qmtool.Design("f", from_truth_tables(*tables), named_inputs=False), "pla")[0]
    least = least_products(Truth(tables, len(function.inputs)), shared, "1" * len(tables))
    assert assert_sound(spec, cover, certificate) != 0 or least == result.products


@examples(150, random=RANDOMS)
def test_a_pla_that_the_checker_takes_means_the_same_to_qmtool(random):
    kind = random.choice(list(check.IMPLIED))
    lines = [".i 3", ".o 2", f".type {kind}", *random.sample(["#.phase 01", ".phase 10", ".p 1", "# 1"], 2)]
    for _ in range(random.randrange(4)):
        cells = [*random.choices("01-2", k=3), *random.choices("01-~234~", k=2)]
        cells.insert(random.randrange(6), random.choice(["", " ", "|", "\n", " # a\n"]))
        lines.append("".join(cells))
    text = "\n".join(lines) + "\n"
    for _ in range(random.randrange(3)):
        text = mutated(text, PLA_PIECES, random)
    note(text)
    try:
        pla = check.read_pla(text, "spec")
    except check.RefusalError:
        return
    if pla.inputs > 6:
        return
    said = [
        [{m[j] for c, m in pla.rows if holds(c, p)} for p in points(pla.inputs)]
        for j in range(len(pla.phase))
    ]
    if any({"0", "1"} <= marks for output in said for marks in output):
        assert (
            "both 0 and 1" in judged(text, f".i {pla.inputs}\n.o {len(pla.phase)}\n", "")[1] or len(said) > 1
        )
        return
    tables = [
        "".join(next((mark for mark in "0-1" if mark in marks), implied) for marks in output)
        for output, implied in zip(said, pla.implied, strict=True)
    ]
    truth = Truth(tables, pla.inputs).inverted([each == "0" for each in pla.phase])
    design = load(text, "pla")[0]
    assert tuple(truth_tables(design)) == truth.tables
    with warnings.catch_warnings(action="ignore"):
        result = qmtool.minimize(design, certificate=True)
    assert assert_sound(text, write(result.design, "pla")[0], result.certificate) == 0


@examples(60, random=RANDOMS, shared=st.booleans())
def test_the_sets_that_are_listed_fit_and_hold_every_set_that_does(random, shared):
    function = some_function(random)
    truth, (_, (spec, cover, _)) = Truth.of(function), certified(function)
    needs = random.sample(sorted(truth.needs), min(9, len(truth.needs)))
    cubes = [points(truth.width)[point] for point, _ in needs]
    witnesses = [(j, check.places(cube, "1")) for (_, j), cube in zip(needs, cubes, strict=True)]
    space = check.Space(check.read_pla(spec, "spec"), check.read_pla(cover, "cover"))
    listed = check.fitting_sets(space, witnesses, shared)
    for size in range(1, len(needs) + 1):
        for chosen in combinations(range(len(needs)), size):
            columns = map(set, zip(*(cubes[k] for k in chosen), strict=True))
            cube, fed = (
                "".join(min(c) if len(c) == 1 else "-" for c in columns),
                {needs[k][1] for k in chosen},
            )
            marks = "".join("~1"[j in fed] for j in range(len(truth.tables)))
            fits = truth.allows(cube, marks) and (shared or len(fed) == 1)
            assert fits == any(each.issuperset(chosen) for each in listed)


def any_proof(live, random, depth):
    """Lines that are well formed, and mean nothing."""
    step = random.choice(["prices", "prune", "prune", "branch", "branch", "split"]) if depth else "prices"
    some = sorted(random.sample(live, random.randint(0, len(live))))
    if step == "split":
        rest = [k for k in live if k not in some and random.random() < 0.4]
        blocks = [some, rest][: random.randint(1, 2)]
        yield from [f"split {len(blocks)}", *(" ".join(["block", *map(str, block)]) for block in blocks)]
        for block in blocks:
            yield from any_proof(block, random, depth - 1)
    elif step == "branch":
        yield " ".join(["branch", *map(str, some[:3])])
        yield from any_proof([k for k in live if k not in some[:3]], random, depth - 1)
        yield from any_proof(live, random, depth - 1)
    else:
        yield f"prune {random.randrange(7)}" * (step == "prune")
        yield " ".join(["prices", *(str(random.choice([0, 1, 1, 1, 2, 9])) for _ in live)])
        yield from any_proof(live, random, depth - 1) if step == "prune" else ()


@examples(40, random=RANDOMS)
def test_no_proof_gives_more_than_the_best_cover(random):
    live = list(range(random.randint(1, 8)))
    sets = [frozenset([k, *random.choices(live, k=random.randrange(3))]) for k in live]
    rows = [[number for number, each in enumerate(sets) if k in each] for k in live]
    least = cheapest(rows, [0] * len(sets))[0]
    for _ in range(100):
        text = "\n".join(any_proof(live, random, 3))
        try:
            assert check.Certificate(text, "proof").proof(frozenset(live), sets) <= least, text
        except check.RefusalError as error:
            assert "share a set" in error.args[0]
