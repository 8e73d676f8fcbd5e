"""What the property tests share. They are seeded and quick unless `make fuzz` sets these:

QMTOOL_FUZZ        how many times as many examples to try
QMTOOL_FUZZ_SEED   where to start
"""

import os
import re
from random import Random

from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st

from qmtool.formats import registry
from qmtool.formats.format import ReadOptions
from support.texts import write
from support.truth import points, truth_tables

FACTOR = int(os.environ.get("QMTOOL_FUZZ", "1"))
SEED = int(os.environ.get("QMTOOL_FUZZ_SEED", "0"))

READABLE = [
    known.name
    for known in registry.BUILT_IN
    if known.read and not known.image and known.write and not known.clauses
    if known.name != "galasm"  # it holds only a design that has pins
]
PIECES = [
    *(each.encode() for each in "01-01-~xX2 \t\n\n\r,;|#\\.'\"()[]{}=+*!&^?:/²Σ\0"),
    *(b"\xff", b"\xe2\x88", b"9" * 30, b"-1", b"[3..0]", b"[1:0]", b"/*", b"m(", b"d(", b" not ", b"\\\n"),
    *(b"\n.e\n", b"\n.type fr\n", b"\n.phase 0\n", b"\n#.phase 0\n", b"\n.exdc\n", b"\n.latch a b\n"),
]
RANDOMS = st.integers(0, 2**48).map(Random)
"""For bulk choices, which would be slow to draw one by one."""


def examples(count, **strategies):
    """Makes a test a property that is tried on this many examples."""
    chosen = settings(
        max_examples=count * FACTOR, deadline=None, database=None, suppress_health_check=list(HealthCheck)
    )
    return lambda test: seed(SEED)(chosen(given(**strategies)(test)))


def mutated(data, random):
    parts = re.findall(random.choice([rb"(?s).", rb"\w+|\W", rb".*\n|.+"]), data) or [b""]
    at, other, piece = random.randrange(len(parts)), random.choice(parts), random.choice(PIECES)
    parts[at] = random.choice([b"", parts[at] * 2, other, piece, piece + parts[at], other + parts[at]])
    return b"".join(parts[: at + 1] if random.random() < 0.1 else parts)


def load(data, format_name, **options):
    """The design in a file that has the format's extension, and the warnings."""
    warnings = []
    path = "t" + registry.by_name(format_name).extensions[0]
    source = registry.source_of(data.encode() if isinstance(data, str) else data, path, None)
    design, _ = registry.read(source, None, ReadOptions(**options), warnings.append)
    return design, [warning.message for warning in warnings]


def through(design, format_name, **options):
    """The design after it is written and read back."""
    return load(write(design, format_name, **options)[0], format_name)[0]


def tables_like(design, model):
    """A design's truth tables in the order of the model's ports, since Verilog gathers the bits of a bus."""

    def sources(names, wanted):
        renamed = (k for k, name in enumerate(names) if name not in wanted)
        return [names.index(name) if name in names else next(renamed) for name in wanted]

    columns, tables = sources(model.logic.inputs, design.logic.inputs), truth_tables(design)
    order = [int("0" + "".join(point[k] for k in columns), 2) for point in points(len(columns))]
    return ["".join(tables[j][k] for k in order) for j in sources(design.logic.outputs, model.logic.outputs)]


def layout(random):
    """Options for the writers that all keep don't-cares."""
    return {"style": random.choice(["abc", "textbook"]), "all_rows": random.random() < 0.3}
