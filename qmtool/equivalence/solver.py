"""Asks CaDiCaL whether literals of a circuit can all be true. Only the gates that they need are loaded."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any
from weakref import finalize

# This is python-sat's compiled module. Its Python wrapper would catch Ctrl-C by jumping out of the
# solver, which leaves that unusable and Python's own handler lost.
import pysolvers  # type: ignore[import-not-found]

from qmtool import kernel
from qmtool.equivalence.circuit import ALWAYS, NEVER, Circuit
from qmtool.equivalence.work import Work
from qmtool.logic.cover import Cover

_SLICE = 2_000
"""Conflicts in one call. CaDiCaL cannot be interrupted, so Ctrl-C and the clock get their turn between."""
_MOST_MULTIPLIED_INPUTS = 6
_RESTART_CALLS, _RESTART_VARIABLES = 100, 1_000
"""A call costs time for every loaded gate. Past both of these, a fresh solver takes over."""
_STEPS_A_CALL, _STEPS_A_CLAUSE, _STEPS_A_CONFLICT, _STEPS_A_PROPAGATION = 50_000, 2_000, 15_000, 100
_OPTIONS = {"lucky": 0}


class Solver:
    """The circuit may grow between questions."""

    def __init__(self, circuit: Circuit, work: Work) -> None:
        self._circuit, self._work = circuit, work
        self._start()

    def _start(self) -> None:
        self._cadical: Any = pysolvers.cadical195_new()
        self._delete = finalize(self, pysolvers.cadical195_del, self._cadical, None)
        for name, value in _OPTIONS.items():
            pysolvers.cadical195_set(self._cadical, name, value)
        self._variables: dict[int, int] = {}
        """The solver's variable for each loaded gate."""
        self._inputs: list[int] = []
        self._last_variable = self._calls = self._steps = 0

    def satisfy(self, literals: Sequence[int], conflicts: int) -> dict[int, bool] | None:
        """Values of input gates that make all the literals true, or None if there are none.

        Inputs that are left out make no difference. It raises `Exhausted` if the conflicts or the work
        run out first.
        """
        if NEVER in literals:
            return None
        if self._calls > _RESTART_CALLS and self._last_variable > _RESTART_VARIABLES:
            self._delete()
            self._start()
        self._calls += 1
        assumed = [self._load(each >> 1) * (-1 if each & 1 else 1) for each in literals if each != ALWAYS]
        for left in range(conflicts, 0, -_SLICE):
            self._work.spend(_STEPS_A_CALL)
            pysolvers.cadical195_cbudget(self._cadical, min(left, _SLICE))
            answer = pysolvers.cadical195_solve_lim(self._cadical, assumed, 0)
            self._count_steps()
            if answer < 0:
                return None
            if answer > 0:
                true = set(pysolvers.cadical195_model(self._cadical) or ())
                return {number: self._variables[number] in true for number in self._inputs}
        raise kernel.Exhausted

    def _count_steps(self) -> None:
        counts = pysolvers.cadical195_acc_stats(self._cadical)
        steps = _STEPS_A_CONFLICT * counts["conflicts"] + _STEPS_A_PROPAGATION * counts["propagations"]
        self._work.steps -= steps - self._steps
        self._steps = steps

    def _load(self, root: int) -> int:
        """The variable of a gate, once the clauses of that gate and of all that feed it are loaded."""
        variables, gates = self._variables, self._circuit.gates
        for number in self._circuit.cone([2 * root], variables, inputs=True):
            operands, cover = gates[number]
            if not operands:
                self._inputs.append(number)
                variables[number] = self._last_variable = self._last_variable + 1
                continue
            self._work.spend(_STEPS_A_CLAUSE * (1 + len(cover) + cover.literals))
            added, clauses = _clauses(cover) if len(cover) > _SLICE else _remembered_clauses(cover)
            first = self._last_variable + 1
            self._last_variable += added
            variables[number] = first
            own = [0, *map(variables.__getitem__, operands), *range(first, first + added)]
            own += [-variable for variable in reversed(own[1:])]  # so that own[-k] is -own[k]
            for clause in clauses:
                pysolvers.cadical195_add_cl(self._cadical, [own[each] for each in clause])
        return variables[root]


def _clauses(cover: Cover) -> tuple[int, list[Sequence[int]]]:
    """How many variables a gate adds, and its clauses.

    The variables count from 1: the operands, then the gate, then any that stand for its products.
    """
    gate = cover.width + 1
    products = [[k if cell == "1" else -k for k, cell in enumerate(cube, 1) if cell != "-"] for cube in cover]
    if cover.width <= _MOST_MULTIPLIED_INPUTS or len(products) == 1:
        implying = [[gate, *(-each for each in product)] for product in products]
        return 1, [*implying, *([-gate, *sorted(each)] for each in _multiplied_out(products))]
    clauses: list[Sequence[int]] = []
    terms, last = [], gate
    for product in products:
        if len(product) > 1:
            last += 1
            clauses.append([last, *(-each for each in product)])
            clauses += ((-last, each) for each in product)
        terms.append(last if len(product) > 1 else product[0])
    return last - cover.width, [*clauses, [-gate, *terms], *((gate, -term) for term in terms)]


_remembered_clauses = lru_cache(maxsize=4096)(_clauses)


def _multiplied_out(products: list[list[int]]) -> list[frozenset[int]]:
    """A sum of products as a product of sums, by the distributive law."""
    sums = [frozenset((each,)) for each in products[0]]
    for product in products[1:]:
        grown = dict.fromkeys(old | {each} for old in sums for each in product if -each not in old)
        sums = []
        for new in sorted(grown, key=len):
            if not any(shorter <= new for shorter in sums):
                sums.append(new)
    return sums
