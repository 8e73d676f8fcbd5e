import random
from importlib import import_module

import pytest
from support.functions import random_function
from support.tools import require_pyeda
from support.truth import implements, points, truth_tables

import qmtool


@pytest.fixture
def eda():
    require_pyeda()
    return import_module("pyeda.inter")


def values(function, variables):
    """pyeda's own reading of a function, with the first variable most significant."""
    assignments = (dict(zip(variables, map(int, point), strict=True)) for point in points(len(variables)))
    return "".join(str(int(function.restrict(assignment))) for assignment in assignments)


def test_every_operator(eda):
    a, b, c = variables = [eda.exprvar(name) for name in "abc"]
    functions = [
        *(gate(c, ~a, b) for gate in (eda.And, eda.Or, eda.Xor, eda.Equal, eda.ITE, eda.Nand)),
        *(eda.Implies(b, a), eda.Not(a ^ c), eda.expr(0), eda.expr(1), ~b),
        eda.And(a, ~a, 1, simplify=False),
        eda.Xor(a, a, b, simplify=False),
    ]
    wanted = [values(function, variables) for function in functions]
    design = qmtool.from_pyeda(functions)
    assert truth_tables(design) == wanted
    for options in ({}, {"pos": True}):
        back = qmtool.to_pyeda(qmtool.minimize(design, **options).design)
        assert [values(function, variables) for function in back] == wanted


def test_a_table_keeps_the_order_of_its_variables(eda):
    z, a = eda.ttvar("z"), eda.ttvar("a")
    design = qmtool.from_pyeda({"f": eda.truthtable([z, a], "01-0")})  # ON where z alone is 1
    assert (design.inputs, design.outputs, truth_tables(design)) == (("z", "a"), ("f",), ["0-10"])
    (table,) = qmtool.to_pyeda(design, tables=True)
    assert str(table) == str(eda.truthtable([z, a], "01-0"))


def test_tables_in_different_orders_meet_by_variable(eda):
    p, q = eda.exprvar("p"), eda.exprvar("q")
    design = qmtool.from_pyeda([eda.truthtable([q, p], "0100"), eda.truthtable([p, q], "0010"), q & ~p])
    assert truth_tables(design) == ["0010"] * 3


def test_indexed_and_qualified_variables_come_back_as_themselves(eda):
    x, op = eda.exprvars("x", 11), eda.exprvar(("op", "cpu"), (2, 0))
    design = qmtool.from_pyeda(x[10] & x[2] & op)
    assert design.inputs == ("cpu.op[2,0]", "x[2]", "x[10]")
    assert qmtool.to_pyeda(design)[0].support == {x[10], x[2], op}


def test_random_functions_go_round(eda):
    for seed in range(10):
        design = qmtool.Design("top", random_function(random.Random(seed), 4, 2, 6))
        back = qmtool.from_pyeda(qmtool.to_pyeda(design, tables=True))
        assert truth_tables(back) == truth_tables(design)
        variables = [eda.exprvar(name) for name in design.inputs]
        assert implements([values(f, variables) for f in qmtool.to_pyeda(design)], truth_tables(design))


def test_a_wide_expression_lists_no_minterms(eda):
    design = qmtool.from_pyeda(eda.Or(*eda.exprvars("w", 100)))
    assert qmtool.minimize(design).products == 100
    with pytest.raises(qmtool.LimitError, match="truth tables of 100 inputs are too large to list"):
        qmtool.to_pyeda(design, tables=True)


def test_refusals(eda):
    with pytest.raises(TypeError, match="expected a pyeda expression or truth table, not str"):
        qmtool.from_pyeda("a & b")
    with pytest.raises(qmtool.InputError, match="give at least one expression or truth table"):
        qmtool.from_pyeda([])
    with pytest.raises(qmtool.InputError, match="the output 'a' is named like a variable"):
        qmtool.from_pyeda({"a": ~eda.exprvar("a")})
    with pytest.raises(qmtool.InputError, match=r"two different variables are both written 'k\[0\]'"):
        qmtool.from_pyeda(eda.exprvar("k[0]") & eda.exprvar("k", 0))
