"""Every value that steers the solver, with its meaning and its reason.

None of them can make a cover wrong or a proof false. They trade time against the size of a cover.
A step is about a nanosecond of the kernel's work. Steps are those of the first round, and each later
round has twice as many. The kernel's inner loops keep theirs in `kernel/native/base/tuning.hpp`.
After a change, run `tests/minimizer/test_quality.py` and `make bench`.
"""

from typing import NamedTuple

from qmtool import kernel


class Rate(NamedTuple):
    """An amount that grows with the size of the problem, up to a cap."""

    base: float
    each: float
    most: float = float("inf")

    def of(self, size: float) -> float:
        return min(self.base + self.each * size, self.most)


# Rounds and passes

RETRY_GROWTH = 8
"""Work that was given up is tried again with this many times the steps, so failures cost a seventh more."""
LITERAL_EFFORT = 16
"""Under a time limit, the effort for the literals once the products are proven: most users want those."""
MEMORY_SHARES = 4
"""One kernel call may hold one share of the memory limit. Growing arrays and results need the others."""
LARGE_TABLE_ROWS = 20_000
"""Past this, even a first round is slow: it is worth a process, and under a time limit must wait."""
OFF_POINT_STEPS = 10_000_000
"""For showing that two groups of outputs can be solved apart. If that fails they are solved together."""

# The first cover

MOST_ROWS_TO_EXPAND = 4096 if kernel.COMPILED else 256
"""Expanding rows one by one takes quadratic time, so a longer table is covered from its diagram."""
DIAGRAM_COVER_STEPS = Rate(0, 10_000)
"""For that, by the rows. A diagram that needs more has a bad order of inputs."""

# The full chart

ALWAYS_TABLE_INPUTS = 11
"""Up to here a truth table is so short that merging in it always beats a decision diagram."""
MOST_TABLE_INPUTS = 24
"""Merging in truth tables visits up to 3^n cubes, which takes minutes past this."""
PRIMES = Rate(40_000, 16)
"""The most primes to list, by the rows. With more, the witnesses and the pool are usually quicker."""
PRIME_STEPS = Rate(2.5e7, 8_000)
"""For listing them, by the rows."""
CHART_STEPS = Rate(2e8, 64_000)
"""For building the chart, by the rows. It gets more, since the primes are paid for by then."""
REDUCTION_STEPS = Rate(1e6, 500)
"""For finding the cyclic core, by the chart's entries. A reduction that is cut short is still valid."""

# The fewest columns of a cyclic core. Rates are by its entries.

QUICK_BRANCH_STEPS = Rate(0, 500)
"""A first short turn of branch and bound, which settles most cores."""
SWAP_STEPS = Rate(0, 150, 6e7)
"""For the local search, which finds nearly all the covers."""
BRANCH_STEPS = Rate(3e6, 2_000, 2e7)
"""For branch and bound. It is halved for each column of gap, since each multiplies the tree."""
NEAR_GAP = 2
"""The gap between cover and bound up to which branching gets all its steps."""
LEAST_BRANCH_STEPS = Rate(0, 200)
"""With fewer, branching cannot even price its root, so it is skipped."""
SWAP_SHARE = 0.3
"""While the gap is wide, local search gets this share of the steps that branching goes without."""
LARGE_CORE_ENTRIES = 30_000
"""From here on, local search runs on a shortlist of columns: it is several times faster there."""
SHORTLIST_PER_CHOSEN = 9
"""The shortlist's length for each column of the cover. A shorter one loses the best covers."""
PRICING_ROUNDS = 120
"""Subgradient rounds for the prices that choose it. They need only rank the columns."""

# The least weight of a cyclic core

WEIGHT_SWAP_STEPS = Rate(0, 100, 1e7)
WEIGHT_BRANCH_STEPS = Rate(6e6, 3_000, 1.2e7)
"""As for the count, but capped lower: a literal matters less than a product."""

# HiGHS

FIRST_HIGHS_EFFORT = 256 if kernel.COMPILED else 8
"""Its process takes half a second to start, and branching is faster on all but random cores."""
MOST_HIGHS_ENTRIES = 50_000
MOST_HIGHS_GAP = 8
"""On a larger core, or with a wider gap, it does not get far beyond its root node."""

# Witnesses

WITNESS_STEPS = Rate(3e7, 30_000)
"""For the proof of the products, by the rows."""
WITNESS_LITERAL_STEPS = 1e7
"""For the proof of the literals, which seldom ends unless it ends early."""
WITNESS_COLUMNS = 10_000
"""The most groups, or primes, in the witnesses' chart. A larger one could not be solved in the round."""
PROMISING_GROUPS = 16
"""Groups for each witness. Where they multiply past this a proof is far off, so the engine rests."""

# The pool of primes

POOL_STEPS = 1e7
"""For the turns that gain little. One that gains more than `FAST_GAIN` is not counted."""
FAST_GAIN = 0.002
"""As a share of the products. So the pool never stops while a cover is still shrinking fast."""
TURN_CHARGE = Rate(5e5, 2, 5e6)
"""What a turn is charged, by its steps. Gains often follow idle turns, so the cap allows several."""
TURN_STEPS = Rate(2e9, 3e5)
"""The longest turn, by the products. It only stops a runaway."""
SAMPLES_PER_PRODUCT = 4
"""Random primes that each turn adds, which lets the cover leave its neighbourhood."""
KEPT_PER_PRODUCT = 15
"""Primes kept from earlier turns. More only slow the covering."""
ROWS_PER_PRODUCT = 1.25, 64
"""The input's rows serve as pieces when they are this much finer than the cover, and no more."""
ROW_SAMPLES = Rate(0, 40)
ROW_SAMPLE_STEPS = 1.5e7
ROW_COVER_STEPS = 7e6
MOST_ROW_PRIMES = 200_000
"""In a table of examples: random primes for each row, the steps to draw and to cover, and the most kept."""

# Phases of outputs that share products

PHASE_TRIALS = 8, 256
"""The least and the most choices of phases that are tried. 256 is every choice for eight outputs."""
PHASE_STEPS = 1e9
"""For all the trials together, which keeps a choice of phases to about a second."""
PHASE_BEAM = 256
"""The width of the beam search that guesses the first choice."""

# Certificates

PROOF_EFFORT = 16
"""A result that the solver has proven gets up to this many times the effort, for a certificate of that."""
PROOF_MOST_SCALE = 512
"""Under a time limit the rounds end here. A larger tree would pass the memory limit, and be slow to check."""
PROOF_STEPS = 1.5e8
"""For the tree of one block. That is about what the solver's own tree gets at the default effort."""
PROOF_ROOT_ROUNDS, PROOF_ROUNDS = 300, 60
"""Rounds of ascent on the prices: at a block's root, and at a node, which starts from its parent's."""
PROOF_MOST_GAP = 8
"""A block whose prices are further than this from its cover gets no tree, since that would gain nothing."""
PROOF_USELESS_SHARE = 1 / 8
"""If prices rule out this share of a node's columns, it is reduced again before it branches."""
PROOF_WITNESS_STEPS = Rate(2e8, 200_000)
PROOF_WITNESS_COLUMNS = 40_000
"""Without the chart: the steps, by the rows, and the most groups. These are the solver's at effort 4."""
