"""What is asked of the minimizer for each file, and the checks on what it gives."""

from dataclasses import replace
from typing import NamedTuple

from qmtool.files.failure import CheckError
from qmtool.logic.errors import InputError, QmtoolError, counted
from qmtool.minimizer.options import Options
from qmtool.minimizer.result import OutputResult, Result


class Objective(NamedTuple):
    options: Options
    require_optimal: bool = False
    max_terms: int | None = None
    """The most products that any one output may use."""
    certify: bool = False

    def for_clauses(self) -> "Objective":
        """The same objective for a CNF, whose clauses are the products of the complement."""
        if self.options.per_node or self.options.phase != "keep":
            raise InputError("a CNF is one product of sums, so --phase and --per-node do not apply to it")
        return self._replace(options=replace(self.options, pos=True))

    @property
    def mode(self) -> str:
        """What the figures count. Those of two modes cannot be compared."""
        options = self.options
        words = ["per-node" if options.per_node else "shared" if options.shared else "each"]
        if options.pos or options.phase != "keep":
            words.append("pos" if options.pos else f"phase {options.phase}")
        words += ["hazard-free"] * options.hazard_free + ["feedback"] * options.feedback
        return ", ".join(words)

    def failed_checks(self, result: Result) -> list[QmtoolError]:
        messages = []
        if self.require_optimal and not (result.products_proven and result.literals_proven):
            messages.append(_unproven(result, self.options))
        if self.max_terms is not None:
            too_large = (output for output in result.outputs if output.products > self.max_terms)
            messages += [_too_many_terms(output, self.max_terms) for output in too_large]
        return [*map(CheckError, messages), *(() if result.fit is None else result.fit.errors)]


def _unproven(result: Result, options: Options) -> str:
    what = "literals" if result.products_proven else "products"
    return f"the number of {what} is not proven least; raise {options.search_flag}"


def _too_many_terms(output: OutputResult, most: int) -> str:
    products = counted(output.products, "product")
    if output.lower_bound > most:
        verdict = f"it is proven to need at least {output.lower_bound}"
    else:
        verdict = f"it is not proven to need more: its lower bound is {output.lower_bound}"
    return f"output '{output.name}' has {products}, more than the {most} allowed; {verdict}"
