"""From two designs to a verdict. Latches are cut points: their outputs are free, their inputs compared."""

import math
import time
from collections.abc import Iterator

from qmtool.equivalence.compare import Undecided, compare
from qmtool.equivalence.covers import Mismatch
from qmtool.equivalence.goals import Side
from qmtool.equivalence.matching import Matching, match
from qmtool.equivalence.verdict import Verdict
from qmtool.equivalence.work import Work
from qmtool.formats.common.names import listed, spelling
from qmtool.logic.design import Design, Latch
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

        return verify_valued(spec, impl, warn)
    if spec.from_image or impl.from_image:
        from qmtool.equivalence.images import wired

        spec, impl = wired(spec, impl)
    matching = match(spec, impl, warn)
    pairs, objection = list(enumerate(matching.outputs)), None
    if spec.latches and impl.latches:
        latches = _Latches(spec, impl, matching)
        pairs, objection = list(dict.fromkeys([*pairs, *latches.signals()])), next(latches.objections(), None)
    elif spec.latches or impl.latches:
        warn(QmtoolWarning("only one design has latches; their signals are compared as inputs and outputs"))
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


class _Latches:
    """The latches of two designs, paired by the names of their outputs."""

    def __init__(self, spec: Design, impl: Design, matching: Matching) -> None:
        self._variables = (
            {name: index for index, name in enumerate(spec.logic.inputs)},
            dict(zip(impl.logic.inputs, matching.variables, strict=True)),
        )
        self._outputs = [{name: k for k, name in enumerate(each.logic.outputs)} for each in (spec, impl)]
        ours, theirs = (
            {variables[latch.output]: latch for latch in design.latches}
            for design, variables in zip((spec, impl), self._variables, strict=True)
        )
        if lone := [matching.inputs[variable] for variable in sorted(ours.keys() ^ theirs.keys())]:
            raise InputError(f"the latches do not match: only one design has {listed(lone)} as a latch")
        self._pairs = [(latch, theirs[variable]) for variable, latch in ours.items()]

    def signals(self) -> Iterator[tuple[int, int]]:
        """The pairs of outputs that must be equal: each latch's data, and its clock if logic makes that."""
        ours, theirs = self._outputs
        for one, other in self._pairs:
            yield ours[one.input], theirs[other.input]
            if one.clock in ours and other.clock in theirs:
                yield ours[one.clock], theirs[other.clock]

    def objections(self) -> Iterator[Verdict]:
        """What differs beside the logic. A type or a clock that one design leaves unsaid fits any."""
        for one, other in self._pairs:
            if one.initial in ("0", "1") and other.initial != one.initial:
                yield Verdict(
                    "different", f"latch '{one.output}' does not start as {one.initial} in the implementation"
                )
            if one.kind and other.kind and one.kind != other.kind:
                yield Verdict("different", f"latch '{one.output}' has the types {one.kind} and {other.kind}")
            yield from self._clock_objection(one, other)

    def _clock_objection(self, one: Latch, other: Latch) -> Iterator[Verdict]:
        if one.clock is None or other.clock is None:
            return
        made = one.clock in self._outputs[0], other.clock in self._outputs[1]
        ours, theirs = self._variables[0].get(one.clock), self._variables[1].get(other.clock)
        if all(made) or (ours is not None and ours == theirs):
            return
        if any(made) or spelling(one.clock, "blif") != spelling(other.clock, "blif"):
            reason = f"latch '{one.output}' has the clocks '{one.clock}' and '{other.clock}'"
            yield Verdict("undecided" if any(made) else "different", reason)
