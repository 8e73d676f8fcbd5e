from random import Random

import pytest
from support.valued import implements, meaning, random_valued

import qmtool

pytestmark = pytest.mark.filterwarnings("ignore::qmtool.QmtoolWarning")


def _verify(spec, impl):
    return qmtool.verify(qmtool.parse(spec, "pla"), qmtool.parse(impl, "pla"))


def test_the_verdict_is_that_of_brute_force():
    statuses = set()
    for seed in range(80):
        random = Random(seed)
        spec = random_valued(random)
        lines = spec.text.splitlines(keepends=True)
        del lines[random.randrange(1, len(lines))]
        impl = meaning("".join(lines))
        verdict = _verify(spec.text, impl.text + ".e")
        statuses.add(verdict.status)
        assert bool(verdict) == implements(impl.table, spec.table)
        if not verdict:
            point, output = tuple(verdict.inputs.values()), int(verdict.output[1:])
            found = "-" if verdict.found is None else str(verdict.found)
            assert (spec.table[point][output], impl.table[point][output]) == (str(verdict.expected), found)
    assert statuses == {"equal", "different"}


def test_values_and_binary_inputs_match_by_name():
    spec = ".mv 4 2 -2 1\n.ilb p q\n10 a 1\n11 b 1\n"
    assert _verify(spec, ".mv 4 2 -2 1\n.ilb q p\n11 b 1\n01 a 1\n")
    assert _verify(spec, ".mv 4 2 2 1\n10 10 1\n11 01 1\n")
    assert str(_verify(spec, ".mv 4 2 -2 1\n10 b 1\n11 b 1\n10 a 1\n")) == (
        "different: output 'y0' is 0 in the specification but 1 in the implementation at the input 10 b"
    )


@pytest.mark.parametrize(
    ("impl", "message"),
    [
        (".i 3\n.o 1\n110 1", "their sizes are 2 in the specification and none in the implementation"),
        (".mv 3 1 -2 1\n1 a 1\n1 c 1", "the values of v1 do not match: the specification has no 'c'"),
    ],
)
def test_variables_that_do_not_match(impl, message):
    with pytest.raises(qmtool.InputError, match=message):
        _verify(".mv 3 1 -2 1\n1 a 1\n1 b 1", impl)


def test_a_spent_time_limit_leaves_it_undecided():
    design = qmtool.parse(".mv 3 1 -2 1\n1 a 1\n1 b 1", "pla")
    assert qmtool.verify(design, design, time_limit=0).status == "undecided"
