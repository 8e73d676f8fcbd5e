"""From two designs to a verdict."""

import math
import time

from qmtool.equivalence.compare import Undecided, compare
from qmtool.equivalence.covers import Mismatch
from qmtool.equivalence.cut_points import CutPoints
from qmtool.equivalence.goals import Side
from qmtool.equivalence.matching import is_cut, match
from qmtool.equivalence.verdict import Verdict
from qmtool.equivalence.work import Work
from qmtool.formats.common.names import listed
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, QmtoolWarning, Warn
from qmtool.logic.function import DONT_CARE

STEPS = 20_000_000_000
"""The work for one comparison that has no time limit."""


def verify(spec: Design, impl: Design, warn: Warn, time_limit: float | None = None) -> Verdict:
    """Raises `InputError` if the designs' ports or latches cannot be paired.

    A `time_limit` in seconds, which may be infinite, takes the place of the limit on work.
    """
    if time_limit is not None and not time_limit >= 0:
        raise InputError("the time limit must be a number of seconds, 0 or more")
    work = Work(STEPS) if time_limit is None else Work(math.inf, time.time() + time_limit)
    if spec.variables or impl.variables:
        from qmtool.equivalence.multiple_valued import verify_valued

        return verify_valued(spec, impl, warn, work)
    if spec.from_image or impl.from_image:
        from qmtool.equivalence.images import wired

        spec, impl = wired(spec, impl)
    if spec.chip or impl.chip:
        from qmtool.equivalence.chips import warn_of_moved_pins, with_enables_of

        warn_of_moved_pins(spec, impl, warn)
        spec, impl = with_enables_of(spec, impl), with_enables_of(impl, spec)
    matching = match(spec, impl, warn)
    pairs, objection = list(enumerate(matching.outputs)), None
    if is_cut(spec) and is_cut(impl):
        cuts = CutPoints(spec, impl, matching)
        pairs, objection = list(dict.fromkeys([*pairs, *cuts.signals()])), next(cuts.objections(), None)
    elif is_cut(spec) or is_cut(impl):
        parts = "cells" if spec.cells or impl.cells else "latches"
        warn(QmtoolWarning(f"only one design has {parts}; their signals are compared as inputs and outputs"))
    ours, theirs = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    sides = (
        Side(spec.logic, range(len(spec.logic.inputs)), ours),
        Side(impl.logic, matching.variables, theirs),
    )
    outcome = compare(*sides, len(matching.inputs), work)
    names = [spec.logic.outputs[index] for index in ours]
    if isinstance(outcome, Mismatch):
        return _different(outcome, names[outcome.output], matching.inputs)
    if objection is not None:
        return objection
    if isinstance(outcome, Undecided):
        doubtful = listed([names[index] for index in outcome.outputs])
        limit = "limit on work; --time-limit lifts that" if time_limit is None else "time limit"
        return Verdict(
            "undecided", f"no difference was found, but a proof for {doubtful} is past the {limit}"
        )
    return Verdict("equal")


def _different(mismatch: Mismatch, output: str, inputs: tuple[str, ...]) -> Verdict:
    values = dict(zip(inputs, map(int, mismatch.point), strict=True))
    found = None if mismatch.found == DONT_CARE else int(mismatch.found)
    has = "don't-care" if found is None else found
    reason = f"output '{output}' is {mismatch.expected} in the specification but {has} in the implementation"
    if values:
        reason += (
            f" at the input {mismatch.point} ({' '.join(f'{name}={bit}' for name, bit in values.items())})"
        )
    return Verdict("different", reason, output, values, int(mismatch.expected), found)
