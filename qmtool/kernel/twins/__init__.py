"""The Python twins of the compiled loops: the simplest correct algorithm for each.

Their signatures and docstrings are the interface of both kernels. Where a docstring leaves a choice,
such as the order of a list or which of two equal covers, the kernels may differ, but each always
makes the same one. Names with a leading underscore are not part of the interface.
"""

from qmtool.kernel.twins.branch import BranchAndBound
from qmtool.kernel.twins.chart import chart, holders
from qmtool.kernel.twins.containment import PointSet
from qmtool.kernel.twins.cyclic_core import cyclic_core
from qmtool.kernel.twins.diagram import Diagram
from qmtool.kernel.twins.expand import expand, sample_primes
from qmtool.kernel.twins.gate_diagram import GateDiagram
from qmtool.kernel.twins.gates import Gates
from qmtool.kernel.twins.irredundant import irredundant, irredundant_sum, prime_irredundant
from qmtool.kernel.twins.local_search import LocalSearch
from qmtool.kernel.twins.matrix import Matrix
from qmtool.kernel.twins.meter import Meter
from qmtool.kernel.twins.multiply_out import multiply_out
from qmtool.kernel.twins.point_chart import PointChart, points_held
from qmtool.kernel.twins.primes import primes_by_diagram, primes_by_table, primes_if_unate
from qmtool.kernel.twins.proof import needed_rows, points_of_rows, terms_of, whole_prices
from qmtool.kernel.twins.reduce import reduce
from qmtool.kernel.twins.rounding import shortlist
from qmtool.kernel.twins.specification import Specification, has_common_off_point
from qmtool.kernel.twins.terms import Terms
from qmtool.kernel.twins.witnesses import groups, hard_points, independent_set, primes_through

__all__ = [
    "BranchAndBound",
    "Diagram",
    "GateDiagram",
    "Gates",
    "LocalSearch",
    "Matrix",
    "Meter",
    "PointChart",
    "PointSet",
    "Specification",
    "Terms",
    "chart",
    "cyclic_core",
    "expand",
    "groups",
    "hard_points",
    "has_common_off_point",
    "holders",
    "independent_set",
    "irredundant",
    "irredundant_sum",
    "multiply_out",
    "needed_rows",
    "points_held",
    "points_of_rows",
    "prime_irredundant",
    "primes_by_diagram",
    "primes_by_table",
    "primes_if_unate",
    "primes_through",
    "reduce",
    "sample_primes",
    "shortlist",
    "terms_of",
    "whole_prices",
]
