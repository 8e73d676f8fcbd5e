"""A proof of how many columns a covering problem needs, in the four steps that the checker knows.

This is branch and bound once more, without a search for covers, since the best is known. A step names
rows by their witnesses' numbers. Dominance needs no step of its own: a dominated row is simply left out,
and a dominated column is within another, so it costs no more under any prices and is dropped with it.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import compress
from typing import NamedTuple

from qmtool import kernel, tuning
from qmtool.kernel.budget import Budget

_MOST_DEPTH = 200
"""Each level takes up to three nested calls in the checker, and Python allows a thousand."""
_BYTES_PER_PRICE = 60
_STEPS_PER_NODE, _STEPS_PER_ROW = 30_000, 300
"""About what the Python in one node takes, which the kernel's meter does not see."""


class Proof(NamedTuple):
    """One step, and the proofs that it rests on."""

    step: str
    bound: int
    rows: Sequence[Sequence[int]]
    """The witnesses of each block of a `split`, of the column of a `branch`, or else those priced."""
    prices: Sequence[int] = ()
    parts: Sequence["Proof"] = ()

    def steps(self) -> Iterator["Proof"]:
        """Every step of the proof, in the order in which they are written."""
        pending = [self]
        while pending:
            yield (proof := pending.pop())
            pending += reversed(proof.parts)

    def priced(self) -> set[int]:
        """The witnesses that have a price anywhere in the proof. It holds without the others."""
        return {row for each in self.steps() if each.prices for row in compress(each.rows[0], each.prices)}

    def lines(self, numbers: dict[int, int]) -> Iterator[str]:
        """The proof as text, with just the witnesses that have a number in `numbers`."""
        for each in self.steps():
            if each.step == "split":
                yield f"split {len(each.rows)}"
                yield from each.blocks(numbers)
            elif each.step == "branch":
                yield _line("branch", sorted(numbers[row] for row in each.rows[0] if row in numbers))
            else:
                if each.step == "prune":
                    yield f"prune {each.bound}"
                pairs = zip(each.rows[0], each.prices, strict=True)
                numbered = sorted((numbers[row], price) for row, price in pairs if row in numbers)
                yield _line("prices", [price for _, price in numbered])

    def blocks(self, numbers: dict[int, int]) -> Iterator[str]:
        """The lines that list the blocks of a `split`."""
        return (_line("block", sorted(numbers[row] for row in rows if row in numbers)) for rows in self.rows)


def _line(keyword: str, numbers: Sequence[int]) -> str:
    return " ".join([keyword, *map(str, numbers)])


def independent(rows: Sequence[int]) -> Proof:
    """The proof for rows of which no two have a column in common."""
    return Proof("prices", len(rows), [rows], [1] * len(rows))


def side_by_side(blocks: Sequence[tuple[Sequence[int], Proof]]) -> Proof:
    """The proof for blocks that have no column in common, from the rows and the proof of each."""
    proofs = [proof for rows, proof in blocks if rows]
    return Proof(
        "split", sum(proof.bound for proof in proofs), [rows for rows, _ in blocks if rows], (), proofs
    )


def best_proof(block: kernel.Matrix, rows: Sequence[int], goal: int, budget: Budget) -> Proof:
    """A proof that a reduced block needs `goal` columns, or as many as the budget can show.

    The bound is raised by one at a time. Each tree is several times as large as the last, so the earlier
    ones cost little, and one of them is at hand when the budget runs out.
    """
    rounds = budget.scale * tuning.PROOF_ROOT_ROUNDS
    prices, bound, _, _, _, start = kernel.whole_prices(block, goal, [], rounds, budget.meter())
    best = Proof("prices", bound, [rows], prices)
    if goal - bound > tuning.PROOF_MOST_GAP:
        return best
    tree = _Tree(budget)
    with suppress(kernel.Exhausted):
        while best.bound < goal:
            proof = tree.prove(block, rows, start, best.bound + 1, 0)
            if proof.bound <= best.bound:
                break
            best = proof
    return best


class _Tree:
    """Each method proves its `goal`, or else the number of columns in a best cover if that is less."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._steps = budget.scale * tuning.PROOF_STEPS
        self._meter = budget.meter(self._steps)
        self._prices_left = budget.memory // _BYTES_PER_PRICE

    def prove(
        self, block: kernel.Matrix, rows: Sequence[int], start: Sequence[float], goal: int, depth: int
    ) -> Proof:
        self._steps -= _STEPS_PER_NODE + _STEPS_PER_ROW * len(rows)
        self._prices_left -= len(rows)
        if (
            self._meter.spent > self._steps
            or self._prices_left < 0
            or depth > _MOST_DEPTH
            or self._budget.expired
        ):
            raise kernel.Exhausted
        prices, bound, useless, column, held, start = kernel.whole_prices(
            block, goal, start, tuning.PROOF_ROUNDS, self._meter
        )
        by_prices = Proof("prices", bound, [rows], prices)
        if bound >= goal:
            return by_prices
        if len(useless) > tuning.PROOF_USELESS_SHARE * block.width:
            proof = self._reduced(block, rows, start, goal, depth, [], useless)
        else:
            with_it = self._reduced(block, rows, start, goal - 1, depth, [column], useless)
            if with_it.bound < bound:
                return by_prices
            lowered = min(goal, 1 + with_it.bound)
            without = self._reduced(block, rows, start, lowered, depth, [], [*useless, column])
            least = min(lowered, without.bound)
            proof = Proof("branch", least, [[rows[row] for row in held]], (), [with_it, without])
        if useless:
            proof = Proof("prune", min(goal, proof.bound), [rows], prices, [proof])
        return proof if proof.bound > bound else by_prices

    def _reduced(
        self,
        block: kernel.Matrix,
        rows: Sequence[int],
        start: Sequence[float],
        goal: int,
        depth: int,
        taken: list[int],
        dropped: list[int],
    ) -> Proof:
        """The proof for what is left of a block once some columns are taken and some dropped."""
        feasible, lone, parts = kernel.needed_rows(block, taken, dropped, self._meter)
        alone = [rows[row] for row in lone]
        if not feasible:  # no column bounds the price of this row
            return side_by_side([(alone, Proof("prices", goal, [alone], [goal]))])
        proofs: list[tuple[Sequence[int], Proof]] = [(alone, independent(alone))]
        starts = [[start[row] for row in kept] for _, kept in parts]
        # What the later blocks need in any case lowers the goal of each.
        floors = [
            kernel.whole_prices(part, 1, prices, 0, self._meter)[1]
            for (part, _), prices in zip(parts[1:], starts[1:], strict=True)
        ]
        goal -= len(alone)
        for number, (part, kept) in enumerate(parts):
            own = goal - sum(floors[number:])
            if number < len(floors):
                own = min(
                    own, len(kernel.LocalSearch(part, [0] * part.width, [], 0).run(1, kernel.Meter(0, 0)))
                )
            names = [rows[row] for row in kept]
            proofs.append((names, self.prove(part, names, starts[number], own, depth + 1)))
            goal -= proofs[-1][1].bound
        return side_by_side(proofs)
