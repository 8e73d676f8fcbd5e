"""Random designs go round the formats, and are held to truth tables that are worked out by brute force."""

import csv
import io
import re
from dataclasses import replace
from itertools import product
from random import Random

import pytest
from hypothesis import strategies as st
from support.designs import designs
from support.functions import function_of, random_function
from support.fuzzing import FACTOR, RANDOMS, READABLE, SEED, examples, layout, load, tables_like, through
from support.texts import write
from support.truth import implements, points, truth_tables

import qmtool
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError


@pytest.mark.parametrize(("first", "second"), list(product(READABLE, repeat=2)))
@examples(4, design=designs(), random=RANDOMS)
def test_every_pair_of_formats_keeps_the_meaning(first, second, design, random):
    back = design
    for name in (first, second, first):
        back = through(back, name, **layout(random))
    assert (back.inputs, back.outputs) == (design.inputs, design.outputs)
    if "verilog" in (first, second):  # it gives each don't-care a value
        assert implements(truth_tables(back), truth_tables(design))
    else:
        assert truth_tables(back) == truth_tables(design)


@pytest.mark.parametrize("name", READABLE)
@examples(
    15,
    design=designs(),
    source=st.sampled_from(READABLE),
    options=st.fixed_dictionaries({"shared": st.booleans()})
    | st.sampled_from([{"phase": "best"}, {"phase": "invert"}, {"pos": True}, {"per_node": True}]),
    style=st.sampled_from(["abc", "textbook", "c"]),
)
def test_the_whole_path(name, design, source, options, style):
    result = through(qmtool.minimize(through(design, source), **options).design, name, style=style)
    assert implements(truth_tables(result), truth_tables(design))
    assert qmtool.verify(design, result)


@pytest.mark.parametrize("name", READABLE)
@examples(40, design=designs(odd_names=True), random=RANDOMS)
def test_names_stay_text_and_stay_apart(name, design, random):
    text, warnings = write(design, name, **layout(random))
    back = load(text, name)[0]
    before, after = design.inputs + design.outputs, back.inputs + back.outputs
    assert len(set(after)) == len(before)
    assert set(after) == set(before) or any(warning.startswith("renamed") for warning in warnings)
    assert implements(tables_like(back, design), truth_tables(design))
    assert qmtool.verify(design, back)
    assert text.replace("\n", "").isprintable()


@examples(40, design=designs(odd_names=True), separator=st.sampled_from(",;\t"))
def test_no_cell_of_a_csv_file_is_a_formula(design, separator):
    rows = csv.reader(io.StringIO(write(design, "csv")[0]), delimiter=separator)
    assert not [cell for row in rows for cell in row if cell.lstrip().startswith(("=", "+", "-", "@"))]


@examples(40, design=designs(odd_names=True))
def test_a_cnf_has_its_names_in_comments_and_the_function_in_clauses(design):
    design = qmtool.select(design, design.outputs[0])
    width = len(design.inputs)
    lines = [line.split() for line in write(design, "dimacs")[0].splitlines()]
    comments, header, clauses = lines[1 : width + 1], lines[width + 1], lines[width + 2 :]
    assert [line[:-1] for line in comments] == [["c", "var", str(k + 1)] for k in range(width)]
    assert len({line[-1] for line in comments}) == width
    assert header == ["p", "cnf", str(width), str(len(clauses))]
    true = [{str(k if bit == "1" else -k) for k, bit in enumerate(point, 1)} for point in points(width)]
    table = "".join("01"[all(each.intersection(clause) for clause in clauses)] for each in true)
    assert implements([table], truth_tables(design))


@pytest.mark.parametrize("name", READABLE)
@examples(2, design=designs())
def test_a_file_cut_anywhere_is_never_misread_in_silence(name, design):
    text = write(design, name)[0]
    whole, usual = load(text, name)
    for end in (found.end() for found in re.finditer(r"\w+|\S\n?", text)):
        try:
            part, warnings = load(text[:end], name)
        except InputError:
            continue
        assert set(warnings) - set(usual) or truth_tables(part) == truth_tables(whole), text[:end]


def dropped_products(rows):
    return (rows[:k] + rows[k + 1 :] for k in range(len(rows)))


def freed_literals(rows):
    for k, row in enumerate(rows):
        for literal in re.finditer("[01](?=.* )", row):
            yield [*rows[:k], f"{row[: literal.start()]}-{row[literal.end() :]}", *rows[k + 1 :]]


@pytest.mark.parametrize("damage", [dropped_products, freed_literals])
@pytest.mark.parametrize("name", READABLE)
def test_verify_catches_each_fault_in_a_minimum_cover(name, damage):
    """A minimum cover needs every product and every literal, so each of these changes the function."""
    caught = 0
    for seed in range(SEED, SEED + 3 * FACTOR):
        random = Random(seed)
        given = Design("top", random_function(random, 5, 2, 8, "0-"))
        spec = through(given, random.choice([each for each in READABLE if each != "verilog"]))
        least = qmtool.minimize(given).design
        assert qmtool.verify(spec, through(least, name))
        rows = [f"{cube} {least.logic.row_marks(k)}" for k, cube in enumerate(least.logic.cubes)]
        for faulty in (replace(least, logic=function_of(each, "00", given.inputs)) for each in damage(rows)):
            verdict = qmtool.verify(spec, through(faulty, name, **layout(random)))
            assert verdict.status == "different"
            output = given.outputs.index(verdict.output)
            point = int("".join(str(verdict.inputs[each]) for each in given.inputs), 2)
            values = [truth_tables(each)[output][point] for each in (given, faulty)]
            assert values == [str(verdict.expected), str(1 - verdict.expected)]
            caught += 1
    assert caught
