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


def size_of(rows: int) -> float:
    """The size by which a function's budgets grow. Work on a long table must stay linear in its rows."""
    return min(rows, 4_000) + rows / 4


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
GRACE_SECONDS = Rate(0.4, 1e-8)
"""Past a time limit, for making covers prime and irredundant. By the cells: about the time to read them."""
COMPLEMENT_GRACE_SECONDS = 0.8
"""The same for a complement without which there is no result."""
COMPLEMENT_SECONDS = Rate(0, 1e-6)
"""Any complement gets these too, by the cells. That of a long table is its best cover for a while."""
RIVAL_DELAY_SECONDS = 0.5
"""Other cores join a search after this long, since most end sooner than a process starts."""
RIVAL_GROWTH = 4
"""Each of their searches gets this many times the time spent so far, so the last has most of it."""

# The first cover

MOST_ROWS_TO_EXPAND = 4096 if kernel.COMPILED else 256
"""Expanding rows one by one takes quadratic time, so a longer table is covered from its diagram."""
DIAGRAM_COVER_STEPS = Rate(0, 10_000)
"""For that, by the rows. A diagram that needs more has a bad order of inputs."""
MOST_ROWS_BESIDE_OFF = 4096
"""A complement with more is solved without the OFF rows that it came from: see `with_on_rows`."""

# The full chart

ALWAYS_TABLE_INPUTS = 11
"""Up to here a truth table is so short that merging in it always beats a decision diagram."""
TABLE_STEPS = 3e9
"""The primes are always listed if truth tables give them in this many steps: 20 inputs of one output."""
DIAGRAM_SHARE = 0.2
"""The share of the tables' steps that a decision diagram gets first. A structured function needs less."""
PRIMES_PER_POINT = 8
"""The most primes to list then, for each point of the table. S-boxes have up to 6."""
PRIMES = Rate(40_000, 16)
"""The most primes to list, by the rows. With more, the witnesses and the pool are usually quicker."""
PRIME_STEPS = Rate(2e7, 5_000)
"""For listing them, by the rows."""
CHART_STEPS = Rate(2e8, 64_000)
"""For building the chart, by the rows. It gets more, since the primes are paid for by then."""
MOST_POINTS = 1 << 23
"""The longest truth table, over all outputs, that is worked point by point. It takes 24 bytes a point."""
POINTS_TO_LIST = Rate(0, 128, 12e6)
"""By the primes, the points that they may hold for a chart with a row a point. That is the quickest to
build from small primes, and the same however the function was written."""
POINTS_TO_SEARCH = Rate(0, 4096)
"""The same for a search on the truth table, whose steps take time in proportion to a prime's points."""
MOST_CHART_BYTES_BESIDE_POINTS = 24 << 20
"""Where that search is possible, it beats one on a chart that is larger than this."""
POINT_SWAP_STEPS = Rate(1e8, 3e5, 6e8)
"""For that search, by the products."""
LITERAL_SHARE = 1 / 8
"""The share of such steps that then goes to the literals."""
REDUCTION_STEPS = Rate(1e6, 500)
"""For finding the cyclic core, by the chart's entries. A reduction that is cut short is still valid."""

# The fewest columns of a cyclic core. Rates are by its entries.

QUICK_BRANCH_STEPS = Rate(0, 250)
"""A first short turn of branch and bound, which settles most cores."""
SWAP_STEPS = Rate(0, 150)
"""For the local search, which finds nearly all the covers."""
LARGE_SWAP_STEPS = Rate(6e6, 25, 7e7)
SWAP_STEPS_PER_CHOSEN = 4_000
DENSE_SWAP_STEPS = Rate(0, 4_000, 3e7)
"""It gets no more than these three together. On a large core each further product costs ever more steps.
The last is by the square of the columns' mean length, with which the cost of one swap grows."""
BRANCH_STEPS = Rate(3e6, 2_000, 2e7)
"""For branch and bound."""
NEAR_GAP = 1
"""The gap between cover and bound up to which branching gets all its steps."""
BRANCH_SHARE_PER_GAP = 1 / 8
LEAST_BRANCH_SHARE = 1 / 128
"""Its steps are cut by the first for each further column of gap, since each multiplies the tree."""
LEAST_BRANCH_STEPS = Rate(0, 600)
"""With fewer, branching hardly gets past its root, so it is skipped."""
SWAP_SHARE = Rate(-0.04, 0.025, 0.4)
"""By the gap, the share of those steps that local search gets instead. A near cover is seldom beaten."""
LARGE_CORE_ENTRIES = 30_000
"""From here on, that first turn of branching is left out: it would seldom end."""
SHORTLIST_PER_CHOSEN = 9
"""Local search runs on a shortlist of this many columns for each of the cover's, and is several times
faster there. A shorter one loses the best covers."""
PRICING_ROUNDS = 80
"""Subgradient rounds for the prices that choose it and guide the search. They need only be rough."""

# The least weight of a cyclic core

WEIGHT_SWAP_STEPS = Rate(0, 300, 5e6)
WEIGHT_BRANCH_STEPS = Rate(3e6, 2_500, 1.2e7)
"""As for the count, but capped lower: a literal matters less than a product."""
EARLY_WEIGHT_SHARE = 1 / 4
"""The local search's share of its steps while the count may still fall, which would undo its work."""

# HiGHS

FIRST_HIGHS_EFFORT = 256 if kernel.COMPILED else 8
"""Its process takes half a second to start, and branching is faster on all but random cores."""
MOST_HIGHS_ENTRIES = 50_000
MOST_HIGHS_GAP = 8
"""On a larger core, or with a wider gap, it does not get far beyond its root node."""

# Witnesses

WITNESS_STEPS = Rate(5e7, 50_000, 2e8)
"""For the proof of the products, by the rows."""
WITNESS_STEPS_PER_PAIR = 4
"""The least that choosing witnesses takes for each pair of products. With fewer steps it does not start."""
WITNESS_LITERAL_STEPS = 1e7
"""For the proof of the literals, which seldom ends unless it ends early."""
WITNESS_COLUMNS = 10_000
"""The most groups, or primes, in the witnesses' chart. A larger one could not be solved in the round."""
PROMISING_GROUPS = 16
"""Groups for each witness. Where they multiply past this a proof is far off, so the engine rests."""

# The pool of primes

POOL_STEPS = Rate(-1e7, 2e7)
"""For the turns that gain less than `FAST_GAIN`, by the round's size. The first gets half, since the
witnesses often end the search in the second."""
FAST_GAIN = 0.002
"""As a share of the products. So the pool never stops while a cover is still shrinking fast."""
TURN_CHARGE = Rate(5e5, 2, 5e6)
"""What a turn is charged, by its steps. Gains often follow idle turns, so the cap allows several."""
MOST_POOL_STEPS = 5e8
"""For all the turns of a round, however much they gain."""
TURN_STEPS_PER_PAIR = 80
"""About what a turn takes for each pair of products. A round that could not finish one does not start."""
IDLE_SHARES = 1 / 2, 1 / 16
"""A turn that gains nothing is charged at least this share of its steps, so a large cover gets few. The
first share holds until some turn has gained, since a collapsed network's cover is often the best already,
and again once the bound is within `LEAST_ROOM`."""
LEAST_ROOM = 0.008
"""As a share of the products. Where no more can be gained, long turns are not worth their time."""
SAMPLES_PER_PRODUCT = 4
SHARED_SAMPLES_PER_PRODUCT = 1
"""Random primes that each turn adds, which lets the cover leave its neighbourhood. They are short and
feed few outputs, so with shared products more of them only crowd better primes out."""
KEPT_PER_PRODUCT = 15
"""Primes kept from earlier turns. More only slow the covering."""
CHARTED_PER_PRODUCT = 2, 4
"""The least and the most of them that get an exact chart: fewer each time that it proves too large.
Twice the most gain almost nothing."""
POOL_COVER_SHARE = 0.5
POOL_CHART_SHARE = 4
"""The steps for covering, and the most for that chart, as shares of those that filled the pool."""
POOL_CHART_STEPS = Rate(0, 500, 5e7)
"""That chart gets these too, by the rows, since it must look at each of them."""
ROWS_PER_PRODUCT = 1.25, 12
"""The input's rows serve as pieces when they are this much finer than the cover, and no more."""
MOST_EXAMPLE_ROWS = 4096
ROW_SAMPLES = Rate(0, 40)
ROW_SAMPLE_STEPS = 1.5e7
ROW_COVER_STEPS = 7e6
MOST_ROW_PRIMES = 200_000
"""In a table of examples: random primes for each row, the steps to draw and to cover, and the most kept."""
MOST_PRODUCTS_APART = 64_000
"""By the round's size, the largest shared cover whose outputs are also solved alone, for want of a turn."""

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
