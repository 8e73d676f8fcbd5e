"""Minimizing a file with qmtool and with a reference, and judging both."""

from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from qmtool.batch import report
from qmtool.batch.batch import spread
from qmtool.batch.job import Outcome, figures_of
from qmtool.batch.objective import Objective
from qmtool.equivalence.covers import first_mismatch
from qmtool.files.failure import CheckError, placed, reason
from qmtool.files.inputs import Input, Reading
from qmtool.formats import registry
from qmtool.logic import algebra
from qmtool.logic.collapse import as_function
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, InternalError, Location, QmtoolWarning
from qmtool.logic.function import ON, Function
from qmtool.minimizer import driver
from qmtool.minimizer.checking import checked_table
from qmtool.regress.baseline import Baseline, setback
from qmtool.regress.espresso import Reference

_FOLDER_FORMATS = ("pla", "blif", "eqn")


@dataclass
class Comparison(Outcome):
    """All that came of one input, on both sides."""

    reference: dict[str, Any] = field(default_factory=dict)
    """The reference's `name`, `ending`, `products`, `literals`, `seconds` and `fault`, once it has run."""
    failed_check: str | None = None
    """The first to fail: `wrong`, `larger` than the reference, or `worse` than the baseline."""

    @property
    def costs(self) -> tuple[tuple[int, int], tuple[int, int]] | None:
        """Our products and literals, then the reference's, if both have a cover."""
        if not self.figures or self.reference.get("ending") != "ok":
            return None
        ours, theirs = ((side["products"], side["literals"]) for side in (self.figures, self.reference))
        return ours, theirs

    @property
    def verdict(self) -> str:
        if self.errors:
            return self.failed_check or "error"
        if self.costs is None:
            return f"reference {self.reference['ending']}"
        return "smaller" if self.costs[0] < self.costs[1] else "equal"

    def fail_check(self, verdict: str, message: str) -> None:
        self.failed_check = self.failed_check or verdict
        self.fail(CheckError(message))

    def warn(self, warning: QmtoolWarning) -> None:
        self.warnings.append(placed(warning, self.path))

    def entry(self) -> dict[str, Any]:
        """Its entry in a report."""
        return report.entry(self) | {"verdict": self.verdict, "reference": self.reference or None}


@dataclass(frozen=True)
class Regression:
    objective: Objective
    reference: Reference

    def run(self, given: Input) -> Comparison:
        """Compare on one file, and record any failure in the comparison."""
        comparison = Comparison(given.path)
        try:
            design = Reading().read(given, comparison.warn)[0]
            function, checked_by = checked_table(design)
            # The reference keeps no latch's products, so both sides take the logic as a plain function.
            self._run_ours(replace(design, logic=function, looped=frozenset()), function, comparison)
            if comparison.figures:
                comparison.figures["checked_by"] = checked_by
            inverted = [j for j, mark in enumerate(design.requested_phase or "") if mark == "0"]
            self._run_reference(
                algebra.complemented(function, inverted) if inverted else function, comparison
            )
            _judge(comparison)
        except Exception as raised:
            comparison.fail(raised)
        return comparison

    def _run_ours(self, design: Design, function: Function, comparison: Comparison) -> None:
        try:
            result = driver.minimize(design, self.objective.options, warn=comparison.warn)
        except InternalError as caught:
            comparison.fail_check("wrong", caught.message)
            return
        comparison.figures = figures_of(result, self.objective)
        if fault := _fault(function, as_function(result.design)):
            comparison.fail_check("wrong", f"our cover is wrong {fault}")

    def _run_reference(self, function: Function, comparison: Comparison) -> None:
        answer = self.reference.minimize(function, self.objective.options.shared)
        if answer.cover and (fault := _fault(function, answer.cover)):
            answer = replace(answer, ending="wrong", cover=None, fault=f"its cover is wrong {fault}")
        cubes = None if answer.cover is None else _products(answer.cover, self.objective.options.shared)
        comparison.reference = {
            "name": self.reference.name,
            "ending": answer.ending,
            "products": None if cubes is None else len(cubes),
            "literals": None if cubes is None else sum(len(cube) - cube.count("-") for cube in cubes),
            "seconds": answer.seconds,
            "fault": answer.fault,
        }
        if answer.fault:
            comparison.warn(QmtoolWarning(f"the reference failed: {answer.fault}"))


def _fault(function: Function, cover: Function) -> str | None:
    mismatch = first_mismatch(function, cover)
    return f"for {function.outputs[mismatch.output]} at {mismatch.point}" if mismatch else None


def _products(cover: Function, shared: bool) -> list[str]:
    """The cubes as they are counted: once each if shared, and otherwise once for each output."""
    uses = [cube for output in range(len(cover.outputs)) for cube in cover.cover(output, ON)]
    return list(set(uses)) if shared else uses


def _judge(comparison: Comparison) -> None:
    if comparison.costs is None:
        return
    ours, theirs = comparison.costs
    if ours > theirs:
        figures = comparison.figures
        false_proof = figures["literals_proven"] or figures["lower_bound"] > theirs[0]
        sizes = "{} products and {} literals".format
        message = f"our cover has {sizes(*ours)}, and the reference's has {sizes(*theirs)}"
        if false_proof:
            comparison.fail_check("wrong", f"{message}, so our proof is false")
        else:
            comparison.fail_check("larger", message)


def comparisons(
    regression: Regression, inputs: Sequence[Input], baseline: Baseline | None, executor: Executor | None
) -> Iterator[Comparison]:
    """A comparison for each input, in their order, and each as soon as it can be given."""
    names = Counter(Path(given.path).name for given in inputs)
    for each in _in_order(regression, inputs, executor) if executor else map(regression.run, inputs):
        if baseline and each.figures:
            old = baseline.entry(each.path, by_name=names[Path(each.path).name] == 1)
            if old is None:
                each.warn(QmtoolWarning("the baseline has no entry for this file"))
            elif change := setback(old, each.figures):
                each.fail_check("worse", f"worse than the baseline: {change}")
        yield each


def _in_order(regression: Regression, inputs: Sequence[Input], executor: Executor) -> Iterator[Comparison]:
    done: dict[int, Comparison] = {}
    given = 0
    for index, future in spread(regression.run, inputs, executor):
        try:
            done[index] = future.result()
        except Exception as raised:
            done[index] = Comparison(inputs[index].path)
            done[index].fail(raised)
        while given in done:
            yield done.pop(given)
            given += 1


def files_in(path: str) -> list[str]:
    """The PLA, BLIF and equation files directly in a folder, by name. Any other path stands for itself."""
    folder = Path(path)
    extensions = {
        each for known in registry.BUILT_IN if known.name in _FOLDER_FORMATS for each in known.extensions
    }
    try:
        if path in ("", "-") or not folder.is_dir():
            return [path]
        files = [each for each in folder.iterdir() if not each.name.startswith(".") and not each.is_dir()]
    except OSError as error:
        raise InputError(f"cannot list this folder: {reason(error)}", Location(path)) from error
    if found := sorted(str(each) for each in files if each.suffix.lower() in extensions):
        return found
    raise InputError("this folder has no PLA, BLIF or equation file", Location(path))
