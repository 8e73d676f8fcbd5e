from random import Random

import pytest
from support.command import AND_OR
from support.functions import random_function
from support.truth import truth_tables

import qmtool
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design, Latch
from qmtool.logic.network import Network, Node

NEGATE = str.maketrans("01", "10")
NODES = (Node("p", ("a", "b"), Cover.of(2, ["11"])), Node("q", ("p", "c"), Cover.of(2, ["1-", "-1"])))
FREE = Network(("a", "b", "c"), ("q",), (Node("q", ("a", "c"), Cover.of(2, ["00"])),))
NETWORK = Network(("a", "b", "c"), ("p", "q"), NODES, FREE)


@pytest.mark.parametrize("logic", [NETWORK, *(random_function(Random(seed), 4, 3, 6) for seed in range(10))])
def test_one_output_and_the_complement(logic):
    design, tables = Design("top", logic), truth_tables(logic)
    negated = qmtool.select(design, complement=True)
    assert negated.outputs == design.outputs
    assert truth_tables(negated) == [table.translate(NEGATE) for table in tables]
    for name, table in zip(design.outputs, tables, strict=True):
        one = qmtool.select(design, name)
        assert (one.inputs, one.outputs, truth_tables(one)) == (design.inputs, (name,), [table])
        assert truth_tables(qmtool.select(design, name, complement=True)) == [table.translate(NEGATE)]


def test_the_complement_of_an_output_that_is_an_input_is_renamed():
    with pytest.warns(qmtool.QmtoolWarning, match="renamed the output 'a' to 'a_1'"):
        negated = qmtool.select(Design("top", Network(("a",), ("a",), ())), complement=True)
    assert (negated.outputs, truth_tables(negated)) == (("a_1",), ["10"])


def test_latches_become_ports():
    design = Design("top", NETWORK, (Latch("q", "c"),), internal_outputs=1)
    with pytest.warns(qmtool.QmtoolWarning, match="its latches become ports"):
        one = qmtool.select(design, "q")
    assert (one.inputs, one.outputs, one.latches) == (("a", "b", "c"), ("q",), ())


def test_an_unknown_output_is_refused(cli):
    ran = cli("convert", "-", "--output", "y.v", stdin=AND_OR)
    assert ran.status == 2
    assert ran.err == "<stdin>:1:1: error: there is no output 'y.v', only 'y'; to name a file, use -o\n"
