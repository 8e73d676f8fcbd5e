import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qmtool.formats.common.names import FORBIDDEN, Ports, distinct, recognise, renamed, spelling

NAMES = st.lists(st.text("a_1 #|.\\/é\x1b", max_size=3), unique=True, max_size=6).map(tuple)


@pytest.mark.parametrize(
    ("target", "names", "written"),
    [
        ("pla", ["a b", "a_b", "CS#", ".e", "é"], ("a_b_1", "a_b", "CS_", "_e", "é")),
        ("blif", ["a|b", "a\\", "$0\\q[1]", "\x1b[m"], ("a|b", "a_", "$0\\q[1]", "_[m")),
        ("verilog", ["α", "`x", "a//b", "CS#", ""], ("u03b1", "_x", "a/_b", "CS#", "_")),
        (None, ["a", "a", "a_1", "a"], ("a", "a_2", "a_1", "a_3")),
    ],
)
def test_the_rule(target, names, written):
    assert distinct(names, target) == written


def test_an_output_keeps_an_inputs_name_only_if_it_is_that_input():
    ports = Ports(("a b", "c"), ("a b", "c"))
    assert renamed(ports, "blif", through={"a b"}) == (("a_b", "c"), ("a_b", "c_1"))


@settings(derandomize=True, deadline=None, database=None)
@given(NAMES, NAMES, st.sampled_from(list(FORBIDDEN)))
def test_names_never_merge_and_can_be_traced_back(inputs, outputs, target):
    original = Ports(inputs, outputs)
    written = renamed(original, target)
    every = written.inputs + written.outputs
    assert len(set(every)) == len(every)
    assert all(spelling(name, target) == name for name in every)
    assert recognise(original, Ports(written.inputs[::-1], written.outputs)) == (inputs[::-1], outputs)


def test_other_names_are_not_recognised():
    assert recognise(Ports(("a",), ("a",)), Ports(("a",), ("a",))) == (("a",), ("a",))
    assert recognise(Ports(("a",), ("y",)), Ports(("a",), ("y_1",))) is None
