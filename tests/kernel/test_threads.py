"""The compiled kernel on a thread with a small stack, and under several threads at once."""

import random
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import kernels
from support.functions import random_function
from support.kernels import PLENTY

ON_A_SMALL_STACK = """
import threading
from concurrent.futures import ThreadPoolExecutor
from qmtool.kernel._native import *

def meter():
    return Meter(1 << 40, 1 << 40)

def diagram():
    n = 20_000
    d = Diagram(n, meter())
    f = d.union("1" * n, 1)
    assert d.negate(d.negate(f)) == f
    assert d.cubes_between(f, f, 1) == (1, "1" * n)

def primes():
    n = 20_000
    spec = Specification(n, "1" * n + "1" * (n - 1) + "0", "11", "0", [0])
    count, terms = primes_by_diagram(spec, 10, meter())
    assert (count, terms.literals()) == (1, [n - 1])

def independent_pairs(n):
    '''Cubes that say that the two inputs of some pair differ. A search splits once for each pair.'''
    return "".join(("--" * k + pair).ljust(2 * n, "-") for k in range(n) for pair in ("01", "10"))

def gap():
    n = 500
    assert has_common_off_point(Specification(2 * n, independent_pairs(n), "1" * 2 * n, "0", [0]), meter())

def rows():
    n = 300
    spec = Specification(2 * n, "-" * 2 * n + independent_pairs(n), "1" * (2 * n + 1), "0", [0])
    assert [0] in chart(spec, spec.given, meter()).rows()

def containment():
    n = 500
    everything, pairs = PointSet(2 * n), PointSet(2 * n)
    everything.add("-" * 2 * n, "1", "1")
    pairs.add(independent_pairs(n), "1" * 2 * n, "1")
    point = everything.point_outside(pairs, meter())
    assert point[::2] == point[1::2]

def exhaustion():
    try:
        Diagram(20_000, Meter(30_000_000, 1 << 40)).union("1" * 20_000, 1)
    except Exception as error:
        assert type(error).__name__ == "Exhausted"
    else:
        raise AssertionError("the meter did not run out")

threading.stack_size(128 << 10)
ThreadPoolExecutor(1).submit(CASE).result()
"""


@pytest.mark.parametrize("case", ["diagram", "primes", "gap", "rows", "containment", "exhaustion"])
def test_deep_recursion_on_a_small_stack(case, child_environment):
    kernels.compiled()
    program = ON_A_SMALL_STACK.replace("CASE", case)
    ran = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)
    assert (ran.returncode, ran.stderr) == (0, "")


@pytest.mark.parametrize("rests", ["0", "-"])
def test_threads_may_share_a_specification(rests):
    native = kernels.compiled()
    f = random_function(random.Random(3), 14, 4, 200, rests=rests)

    def specification():
        return native.Specification(14, f.cubes.cells, f.marks, f.rest, range(4))

    def cover(spec):
        return spec.text(native.prime_irredundant(spec, spec.given, False, native.Meter(1 << 60, 1 << 60))[0])

    alone = cover(specification())
    with ThreadPoolExecutor(4) as threads:
        for _ in range(5):
            assert list(threads.map(cover, [specification()] * 4)) == [alone] * 4


def far_pairs(diagram, pairs):
    """The OR of pairs whose inputs lie far apart, which takes 2^pairs nodes."""
    cells = "".join(("-" * k + "1").ljust(pairs, "-") * 2 for k in range(pairs))
    return diagram.union(cells, pairs)


def test_threads_may_share_a_diagram():
    native = kernels.compiled()
    diagram = native.Diagram(28, native.Meter(PLENTY, PLENTY))
    with ThreadPoolExecutor(4) as threads:
        assert len(set(threads.map(far_pairs, [diagram] * 4, [14] * 4))) == 1


def test_other_threads_run_during_a_long_diagram_call():
    native = kernels.compiled()
    meter = native.Meter(PLENTY, PLENTY)
    worker = threading.Thread(target=far_pairs, args=(native.Diagram(38, meter), 19))
    seen = set()
    worker.start()
    while worker.is_alive():
        seen.add(meter.spent)
    assert seen - {0, meter.spent}
