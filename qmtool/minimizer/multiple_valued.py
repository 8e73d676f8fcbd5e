"""Minimizes a design with multiple-valued inputs, as the binary problem of `logic/one_hot.py`.

That problem treats the ON and OFF sets differently, so the phases are settled here, before it is made.
"""

import time
from collections.abc import Sequence
from dataclasses import replace

from qmtool.equivalence.valued_covers import first_valued_mismatch
from qmtool.logic import algebra
from qmtool.logic.design import Design, Form
from qmtool.logic.errors import InputError, InternalError
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function
from qmtool.logic.multiple_valued import Fields, rows_with, table_of
from qmtool.logic.one_hot import one_hot
from qmtool.minimizer.listed_phases import Minimize, TimeShares, all_phases, best_of_phases
from qmtool.minimizer.options import Options
from qmtool.minimizer.result import OutputResult, Result, phase_of

_MOST_OUTPUTS_FOR_ALL_PHASES = 4


def minimize_valued(design: Design, options: Options, minimize_binary: Minimize) -> Result:
    """The driver's result for such a design, checked against the multiple-valued table."""
    if options.hazard_free:
        raise InputError(
            "--hazard-free cannot take multiple-valued inputs, whose hazards depend on their codes"
        )
    started, search = time.perf_counter(), _Search(design, minimize_binary)
    if options.phase == "best":
        choose = search.best_shared_phases if options.shared else search.best_phase_of_each
        result = choose(design, replace(options, phase="keep"))
    elif options.pos or options.phase == "invert":
        inverted = replace(design, requested_phase="0" * len(design.outputs))
        result = search.in_phase(inverted, replace(options, phase="keep", pos=False))
    else:
        result = search.in_phase(design, options)
    if mismatch := first_valued_mismatch(_table(design), _table(result.design), search.fields):
        where = f"for {design.outputs[mismatch.output]} at {search.fields.described(mismatch.point)}"
        raise InternalError(
            f"the result is wrong {where}, so it was not written; please report this with the input"
        )
    form = Form.PRODUCT_OF_SUMS if options.pos else Form.INVERTERS
    return replace(
        result,
        design=replace(result.design, requested_phase=None, form=form),
        seconds=time.perf_counter() - started,
    )


def _table(design: Design) -> Function:
    assert isinstance(design.logic, Function)
    return design.logic


class _Search:
    def __init__(self, design: Design, minimize_binary: Minimize) -> None:
        self.fields = Fields(len(design.logic.inputs), design.variables)
        self._minimize_binary = minimize_binary

    def in_phase(self, design: Design, options: Options) -> Result:
        """The best cover in the phase that the design asks for."""
        time_shares = TimeShares(options)
        inverted = [output for output, mark in enumerate(design.requested_phase or "") if mark == "0"]
        problem = one_hot(algebra.complemented(_table(design), inverted, self.fields.difference), self.fields)
        found = self._minimize_binary(Design(design.name, problem), time_shares.share())
        cover = self._decoded(found)
        if OFF in problem.rest and cover != found.design.logic:
            # A product with a 1 in a field is a binary prime, yet may have room for more values.
            given = table_of(rows_with(cover, ON) + rows_with(problem, DONT_CARE), problem, OFF)
            quick = (
                time_shares.share() if time_shares.expired else replace(options, effort=0, time_limit=None)
            )
            again = self._minimize_binary(Design(design.name, given), quick)
            widened, found = self._decoded(again), replace(found, irredundant=again.irredundant)
            cover = min(widened, cover, key=lambda each: (len(each.cubes), each.cubes.literals))
        built = algebra.complemented(cover, inverted)
        outputs = tuple(_counted(claim, built, output) for output, claim in enumerate(found.outputs))
        return _with_cover(found, replace(design, logic=built), outputs)

    def _decoded(self, result: Result) -> Function:
        binary = _table(result.design)
        rows = ((self.fields.decoded(cube), marks) for cube, marks in rows_with(binary, ON))
        return table_of(((cube, marks) for cube, marks in rows if cube is not None), binary, OFF)

    def best_phase_of_each(self, design: Design, options: Options) -> Result:
        """Each output alone, inverted where that is cheaper. The bounds hold for both phases."""
        time_shares, width = TimeShares(options), len(design.outputs)
        plain = self.in_phase(replace(design, requested_phase="1" * width), time_shares.share(2))
        negated = self.in_phase(replace(design, requested_phase="0" * width), time_shares.share())
        outputs = tuple(map(_cheaper, zip(plain.outputs, negated.outputs, strict=True)))
        sides = {False: (_table(plain.design), ON), True: (_table(negated.design), OFF)}
        covers = []
        for output, chosen in enumerate(outputs):
            side, mark = sides[chosen.inverted]
            covers.append({mark: side.cover(output, mark)})
        rest = "".join(ON if chosen.inverted else OFF for chosen in outputs)
        built = Function.from_covers(design.logic.inputs, design.outputs, covers, rest)
        claims = replace(
            plain,
            products=len(built.cubes),
            literals=built.cubes.literals,
            lower_bound=sum(chosen.lower_bound for chosen in outputs),
            literals_proven=all(chosen.literals_proven for chosen in outputs),
            irredundant=plain.irredundant and negated.irredundant,
            stages=plain.stages + negated.stages,
        )
        return _with_cover(claims, replace(design, logic=built), outputs)

    def best_shared_phases(self, design: Design, options: Options) -> Result:
        """Few outputs are tried in every phase. More are tried plain, inverted, and as is best for each."""
        time_shares, width = TimeShares(options), len(design.outputs)
        alone = self.best_phase_of_each(design, replace(time_shares.trial(2), shared=False))
        if width <= _MOST_OUTPUTS_FOR_ALL_PHASES:
            phases = all_phases(width)
        else:
            phases = list(dict.fromkeys(["0" * width, phase_of(alone), "1" * width]))
        best = best_of_phases(design, time_shares.share(), phases, self.in_phase)
        bound = max(output.lower_bound for output in alone.outputs)
        if len(phases) == 2**width:
            bound = max(bound, best.lower_bound)
        built = _table(best.design)
        outputs = tuple(_counted(claim, built, output) for output, claim in enumerate(alone.outputs))
        return _with_cover(replace(best, lower_bound=bound), best.design, outputs)


def _counted(claim: OutputResult, built: Function, output: int) -> OutputResult:
    """An output's figures in this cover. A proof of its literals holds if they are the ones it spoke of."""
    cubes = built.cubes.where(map(SILENT.__ne__, built.column(output)))
    cost = len(cubes), cubes.literals
    return replace(
        claim,
        products=len(cubes),
        literals=cubes.literals,
        products_proven=claim.lower_bound == len(cubes),
        literals_proven=claim.literals_proven and cost == (claim.products, claim.literals),
        inverted=built.rest[output] == ON,
    )


def _with_cover(claim: Result, design: Design, outputs: tuple[OutputResult, ...]) -> Result:
    """A result's figures for this cover, on the same terms."""
    cubes = _table(design).cubes
    cost = len(cubes), cubes.literals
    return replace(
        claim,
        design=design,
        products=len(cubes),
        literals=cubes.literals,
        products_proven=claim.lower_bound == len(cubes),
        literals_proven=claim.literals_proven and cost == (claim.products, claim.literals),
        outputs=outputs,
    )


def _cheaper(phases: Sequence[OutputResult]) -> OutputResult:
    """The cheaper phase of an output, claiming only what holds for both."""
    best = min(phases, key=lambda each: (each.products, each.literals))
    bound = min(each.lower_bound for each in phases)
    proven = all(each.literals_proven or each.lower_bound > best.products for each in phases)
    return replace(best, lower_bound=bound, products_proven=bound == best.products, literals_proven=proven)
