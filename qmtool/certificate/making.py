"""The pass after the minimizer: from a design and its result to the text of a certificate."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from qmtool import kernel, tuning
from qmtool.certificate.proof import Proof
from qmtool.certificate.witnesses import Evidence, evidence_for
from qmtool.equivalence.covers import FlaggedCubes, common_point
from qmtool.kernel.budget import Budget
from qmtool.logic.collapse import as_function
from qmtool.logic.cover import interleave
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, InternalError, QmtoolWarning, Warn
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function
from qmtool.minimizer.options import DEFAULT_EFFORT, Options
from qmtool.minimizer.parts import independent_parts, single_outputs, with_on_rows
from qmtool.minimizer.result import Result, phase_of
from qmtool.minimizer.rounds import Part
from qmtool.minimizer.statistics import Log, Stage

_SEARCH_SHARE = 3 / 4
"""Of a time limit, the most that the search for the cover may take."""


class _Section(NamedTuple):
    """The witnesses of one part, as outputs and points, and its proof."""

    witnesses: dict[int, tuple[int, str]]
    """By the names that the proof has for them. A point has `-` for the inputs that the part does not use."""
    proof: Proof


def refuse_options(options: Options) -> None:
    """Raise `InputError` for a mode whose minimum is not that of a plain cover."""
    for flag, given in (
        ("--per-node", options.per_node),
        ("--hazard-free", options.hazard_free),
        ("--device", options.device),
        ("--feedback", options.feedback),
    ):
        if given:
            raise InputError(f"a certificate is for a plain two-level cover, so {flag} cannot go with it")


def refuse_design(design: Design) -> None:
    """The same for a design, whatever the options."""
    if design.variables:
        raise InputError("a certificate cannot be made for multiple-valued inputs")
    if design.chip:
        raise InputError("a certificate cannot be made for a chip's equations; write another format")
    if design.looped:
        raise InputError("a certificate cannot be made for a design with a loop, whose products must stay")


def for_search(options: Options) -> Options:
    """The options for a search that leaves some of the time limit for its certificate."""
    if options.time_limit is None:
        return options
    return replace(options, time_limit=options.time_limit * _SEARCH_SHARE)


def certified(
    design: Design,
    result: Result,
    options: Options,
    warn: Warn,
    listener: Callable[[Stage], None] | None = None,
) -> Result:
    """The result with a certificate of as high a bound as can be reached, in the phases that were built."""
    started, log = time.perf_counter(), Log(listener=listener)
    text, bound, witnesses = _certificate(as_function(design), result, options)
    if bound > result.products:
        raise InternalError("a certificate contradicts the result; please report this with the input")
    if bound < result.lower_bound:
        message = (
            f"the solver's bound is {result.lower_bound} products, but the certificate shows only {bound}"
        )
        warn(QmtoolWarning(message))
    elif options.phase != "best":  # there the result's bound is for every choice of phases
        result = replace(result, lower_bound=bound, products_proven=bound == result.products)
    log.record("certificate", started, bound=bound, witnesses=witnesses, bytes=len(text))
    return replace(result, certificate=text, certified_bound=bound, stages=(*result.stages, *log.stages))


def _certificate(function: Function, result: Result, options: Options) -> tuple[str, int, int]:
    """Its text, its bound and its number of witnesses."""
    minimized = result.design.logic
    assert isinstance(minimized, Function)
    inverted = [j for j, output in enumerate(result.outputs) if output.inverted]
    target = with_on_rows(function, inverted)
    parts = independent_parts(target) if options.shared else single_outputs(target)
    seconds = math.inf if options.time_limit is None else options.time_limit - result.seconds
    deadline = time.time() + max(seconds, 0)
    grace = tuning.GRACE_SECONDS.of(function.cell_count)
    sections = []
    for part in parts:
        figures = result if options.shared else result.outputs[part.outputs[0]]
        gap = figures.products - figures.lower_bound
        sections.append(_section(part, minimized, gap, _rounds(options, deadline, grace, proven=not gap)))
    background = _background(parts, len(function.inputs), options.shared)
    bound = sum(section.proof.bound for section in sections)
    head = [
        "qmtool certificate 1",
        f"count {'shared' if options.shared else 'each'}",
        f"phase {phase_of(result)}",
        f"bound {bound}",
    ]
    text = "\n".join([*head, *_body([each for each in sections if each.witnesses], background), ""])
    return text, bound, sum(len(section.witnesses) for section in sections)


def _rounds(options: Options, deadline: float, grace: float, proven: bool) -> Iterator[Budget]:
    """The first round may use the grace. Later ones go beyond the effort only for a proven result."""
    memory = (options.memory_limit << 20) // tuning.MEMORY_SHARES
    yield Budget(1, memory, deadline + grace)
    effort = DEFAULT_EFFORT if options.effort is None else options.effort
    most = math.inf if options.time_limit is not None else effort * (tuning.PROOF_EFFORT if proven else 1)
    scale = tuning.RETRY_GROWTH
    while scale <= min(most, tuning.PROOF_MOST_SCALE) and time.time() < deadline:
        yield Budget(scale, memory, deadline)
        scale *= tuning.RETRY_GROWTH


def _section(part: Part, minimized: Function, gap: int, rounds: Iterator[Budget]) -> _Section:
    """It goes on until its bound is as near to the cover as the solver's, which is `gap` below."""
    spec = part.specification()
    cover = _products(spec, part.outputs, minimized)
    best: Evidence | None = None
    for budget in rounds:
        found = evidence_for(spec, cover, budget)
        if best is None or found.proof.bound > best.proof.bound:
            best = found
        if best.proof.bound >= len(cover) - gap:
            break
    assert best is not None
    (cells, marks), width, outputs = spec.text(best.witnesses), len(minimized.inputs), len(part.outputs)
    witnesses = {
        name: (
            part.outputs[marks.index(ON, name * outputs) % outputs],
            cells[name * width : (name + 1) * width],
        )
        for name in sorted(best.proof.priced())
    }
    return _Section(witnesses, best.proof)


def _products(spec: kernel.Specification, outputs: Sequence[int], minimized: Function) -> kernel.Terms:
    """The rows of the cover that feed these outputs. Those of an inverted output are marked OFF."""
    marks = interleave([minimized.column(j) for j in outputs]).replace(OFF, ON)
    if len(outputs) == 1:
        return kernel.terms_of(
            spec, minimized.cubes.where(map(ON.__eq__, marks)).cells, marks.replace(SILENT, "")
        )
    rows = [marks[start : start + len(outputs)] for start in range(0, len(marks), len(outputs))]
    cubes = minimized.cubes.where(ON in row for row in rows)
    return kernel.terms_of(spec, cubes.cells, "".join(row for row in rows if ON in row))


def _background(parts: Sequence[Part], width: int, shared: bool) -> str:
    """The values for the inputs that a witness's own part does not use.

    Parts that share no input could still share a product. So the inputs of each are set to a point at
    which all its outputs are OFF, and no product through another part's witness can then feed them.
    `independent_parts` leaves at most one part that has no such point.
    """
    cells = ["0"] * width
    for part in parts if shared and len(parts) > 1 else ():
        f = part.function
        if all(f.rest[j] == OFF for j in part.outputs):
            allowed = [FlaggedCubes(f.cubes.cells, f.column(j), ON + DONT_CARE) for j in part.outputs]
            if point := common_point(width, [], allowed, Budget().meter()):
                for column in part.specification().columns:
                    cells[column] = point[column]
    return "".join(cells)


def _body(sections: Sequence[_Section], background: str) -> Iterator[str]:
    """The witnesses, and a proof that splits them into the parts."""
    numbering, start = [], 0
    for section in sections:
        numbering.append({name: number for number, name in enumerate(section.witnesses, start)})
        start += len(section.witnesses)
        for output, point in section.witnesses.values():
            yield f"witness {output} {_filled(point, background)}".rstrip()
    yield f"split {sum(len(section.proof.parts) for section in sections)}"
    for section, numbers in zip(sections, numbering, strict=True):
        yield from section.proof.blocks(numbers)
    for section, numbers in zip(sections, numbering, strict=True):
        for proof in section.proof.parts:
            yield from proof.lines(numbers)


def _filled(point: str, background: str) -> str:
    if "1" not in background:
        return point.replace("-", "0")
    return "".join(other if cell == "-" else cell for cell, other in zip(point, background, strict=True))
