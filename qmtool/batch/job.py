"""The work on one file: read it, minimize it if that is asked, and turn it into text."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import asdict, dataclass, field, fields, replace
from pathlib import Path
from time import perf_counter
from typing import TYPE_CHECKING, Any, NamedTuple

from qmtool.files.failure import Status, as_error, placed, status_of
from qmtool.files.inputs import Input, Reading
from qmtool.files.outputs import Writing, render
from qmtool.formats.common import unused
from qmtool.formats.common.names import listed
from qmtool.logic.errors import InputError, LimitError, QmtoolError, QmtoolWarning, Warn
from qmtool.logic.function import Function
from qmtool.minimizer.statistics import Log, Stage

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from qmtool.batch.objective import Objective
    from qmtool.formats.format import Format
    from qmtool.logic.design import Design
    from qmtool.minimizer.result import Progress, Result


@dataclass
class Outcome:
    """All that came of one input. It holds no design, so it is cheap to send and to keep."""

    path: str
    warnings: list[QmtoolWarning] = field(default_factory=list)
    errors: list[QmtoolError] = field(default_factory=list)
    figures: dict[str, Any] = field(default_factory=dict)
    """The minimizer's result but for its design, as the report gives it."""
    text: str | bytes | None = None
    """The output, until it has been delivered. There is none after an error."""
    destination: Path | None = None
    certificate: str | None = None
    """Its text, until it has been stored. There is none after an error."""
    stages: list[Stage] = field(default_factory=list)
    """Those of a verbose job."""
    stages_before: list[int] = field(default_factory=list)
    """For each warning, how many stages had ended when it arose."""

    @property
    def status(self) -> Status:
        return max(map(status_of, self.errors), default=Status.DONE)

    def fail(self, raised: Exception) -> None:
        self.errors.append(as_error(raised, self.path))
        self.text = self.certificate = None


class Job(NamedTuple):
    """What to do with each input. Without an `objective` it is only converted.

    A job writes no file, so the process that runs it can be killed at any moment.
    """

    reading: Reading
    writing: Writing
    objective: Objective | None = None
    verbose: bool = False

    def run(
        self,
        given: Input,
        *,
        warn: Warn | None = None,
        executor: Executor | None = None,
        progress: Callable[[Progress], None] | None = None,
        listener: Callable[[Stage], None] | None = None,
    ) -> Outcome:
        """Do the job, and record any failure in the outcome.

        `warn` hears of warnings as they arise, and `listener` of a verbose job's stages.
        """
        outcome, log = Outcome(given.path), Log(listener=listener) if self.verbose else None

        def note(warning: QmtoolWarning) -> None:
            located = placed(warning, given.path)
            outcome.warnings.append(located)
            outcome.stages_before.append(len(outcome.stages))
            if warn:
                warn(located)

        try:
            started = perf_counter()
            design, own_format = self.reading.read(given, unused.but(unused.BOTH_WAYS, note))
            if log:
                outcome.stages = log.stages
                log.record("read", started, own_format.name, **_sizes(design))
            target = self.writing.format_for(own_format, note)
            design = self.writing.selection.apply(design, target, note)
            design = _for_target(design, self, target, note)
            if self.objective:
                objective = self.objective.for_clauses() if target.clauses else self.objective
                design = _minimize(design, objective, target, outcome, executor, progress, note, log)
            if not outcome.errors:
                used = unused.BOTH_WAYS.intersection(own_format.options or ())
                outcome.text = render(design, target, self.writing.options, unused.but(used, note))
                outcome.destination = self.writing.destination(given, target)
        except Exception as raised:
            outcome.fail(raised)
        return outcome


def _for_target(design: Design, job: Job, target: Format, warn: Warn) -> Design:
    """The design without its chip, unless the result is to be a chip's equations."""
    options = job.objective.options if job.objective else None
    if target.name == "galasm" and options and not (design.chip or options.device):
        raise InputError("a .pld needs a device and its pins; give --device")
    if target.clauses:  # a CNF is no circuit, so it has no latch to keep
        design = replace(design, looped=frozenset())
    is_cupl = target.name == "eqn" and job.writing.options.style == "cupl"
    if design.chip is None or target.name == "galasm" or is_cupl:
        return design
    pins = {pin.name for pin in design.chip.pins}
    if controls := [name for name in (*design.inputs, *design.outputs) if name not in pins]:
        warn(QmtoolWarning(f"{target.name} gets {listed(controls)} as plain ports, with no special role"))
    return design if options and options.asks_for_chip else replace(design, chip=None)


def _minimize(
    design: Design,
    objective: Objective,
    target: Format,
    outcome: Outcome,
    executor: Executor | None,
    progress: Callable[[Progress], None] | None,
    warn: Warn,
    log: Log | None,
) -> Design:
    # Converting does not pay for these imports.
    from qmtool.batch import advice

    if design.chip or objective.options.asks_for_chip:
        from qmtool.pld.fitting import minimize
    else:
        from qmtool.minimizer.driver import minimize

    listener, options = log.add if log else None, objective.options
    if objective.certify:
        from qmtool.certificate import making

        making.refuse_design(design)
        options = making.for_search(options)
    advice.check_per_node(design, objective, target, warn)
    try:
        result = minimize(design, options, executor=executor, progress=progress, warn=warn, listener=listener)
    except LimitError as limit:
        raise advice.with_working_advice(limit, design, objective, target) from None
    if objective.certify:
        result = making.certified(design, result, objective.options, warn, listener)
        outcome.certificate = result.certificate
    outcome.figures = figures_of(result, objective)
    for error in objective.failed_checks(result):
        outcome.fail(error)
    return result.design


def _sizes(design: Design) -> dict[str, int]:
    logic = design.logic
    parts = {"rows": len(logic.cubes)} if isinstance(logic, Function) else {"nodes": len(logic.nodes)}
    return {"inputs": len(logic.inputs), "outputs": len(logic.outputs), **parts}


def figures_of(result: Result, objective: Objective) -> dict[str, Any]:
    figures = {
        each.name: getattr(result, each.name)
        for each in fields(result)
        if each.name not in ("design", "stages", "fit", "certificate")
        and getattr(result, each.name) is not None
    }
    if (fit := result.fit) is not None:
        pins = [asdict(pin) for pin in fit.pins]
        figures["fit"] = {"device": fit.device, "mode": fit.mode, "fits": bool(fit), "pins": pins}
    # `asdict` would copy each value deeply, which is slow for thousands of outputs.
    outputs = [
        {each.name: getattr(output, each.name) for each in fields(output)} for output in result.outputs
    ]
    return figures | {"mode": objective.mode, "outputs": outputs}
