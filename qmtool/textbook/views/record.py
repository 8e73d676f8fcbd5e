"""The view for graders: every step as JSON. A prime is its pattern, and a cover a list of patterns."""

import json
from itertools import islice
from typing import Any

from qmtool.textbook.chart import Chart, DominatedRow, DominatingColumn, Essential, Step
from qmtool.textbook.merging import MergeTable
from qmtool.textbook.sets import members
from qmtool.textbook.views.notation import Notation

_MOST_NUMBERS = 100_000
"""Minterms in the rows of one merging table, and products in all the stages of Petrick's expansion."""

Record = dict[str, Any]


def render(notation: Notation) -> str:
    """One field a line."""
    fields = (f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in _record(notation).items())
    return "{\n" + ",\n".join(fields) + "\n}\n"


def _record(notation: Notation) -> Record:
    working = notation.working
    minima = working.minima
    irredundant = working.irredundant or minima.covers
    products, literals = working.cost(minima.covers[0])
    return {
        "version": 1,
        "output": working.problem.name,
        "inputs": working.problem.inputs,
        "form": "pos" if working.pos else "sop",
        "minterms": working.minterms,
        "dont_cares": working.dont_cares,
        "tables": [_table(notation, table) for table in working.tables],
        "primes": [_prime(notation, prime) for prime in range(len(working.primes))],
        "chart": _chart(notation, working.chart),
        "essentials": [_step(notation, step) for step in working.essentials],
        "reductions": [_step(notation, step) for step in working.reductions],
        "cyclic_core": _chart(notation, working.core),
        "petrick": _petrick(notation),
        "irredundant_covers": list(map(notation.patterns_of, irredundant)),
        "irredundant_costs": list(map(working.cost, irredundant)),
        "irredundant_complete": working.irredundant is not None,
        "minimum_covers": list(map(notation.patterns_of, minima.covers)),
        "minimum_complete": minima.complete,
        "minimum_count": minima.count,
        "products": products,
        "literals": literals,
        "lower_bound": minima.lower_bound,
        "proven": minima.proven,
        "unique": minima.unique,
    }


def _table(notation: Notation, table: MergeTable) -> Record:
    rows = [
        {
            "ones": term.low.bit_count(),
            "minterms": term.minterms(),
            "differences": term.differences(),
            "pattern": term.pattern(notation.working.width),
            "prime": term in table.primes,
        }
        for term in islice(table, None if notation.full else _MOST_NUMBERS // table.size)
    ]
    return {"size": table.size, "count": len(table), "rows": rows}


def _prime(notation: Notation, prime: int) -> Record:
    return {
        "label": notation.labels[prime],
        "pattern": notation.patterns[prime],
        "term": notation.term(prime).text,
        "minterms": notation.working.primes[prime].minterms(),
        "literals": notation.working.literals[prime],
    }


def _chart(notation: Notation, chart: Chart) -> Record:
    return {notation.patterns[prime]: minterms for prime, minterms in chart.rows.items()}


def _step(notation: Notation, step: Step) -> Record:
    patterns = notation.patterns
    match step:
        case Essential(prime, minterms):
            return {"kind": "essential", "prime": patterns[prime], "minterms": minterms}
        case DominatedRow(prime, by, minterms):
            return {
                "kind": "row",
                "prime": patterns[prime],
                "dominated_by": patterns[by],
                "minterms": minterms,
            }
        case DominatingColumn(minterm, over):
            return {"kind": "column", "minterm": minterm, "dominates": over}


def _petrick(notation: Notation) -> Record:
    """Primes go by their labels here, as in the algebra. An expansion that was given up is left out."""
    working = notation.working

    def labels(primes: int) -> list[str]:
        return [notation.labels[prime] for prime in members(primes)]

    stages = working.petrick.expansion if working.irredundant else []
    most = None if notation.full else _MOST_NUMBERS // max(len(stages), 1)
    return {
        "sums": [{"minterm": m, "primes": labels(primes)} for m, primes in working.remainder.sums.items()],
        "factors": list(map(labels, working.petrick.factors)),
        "expansion": [{"count": len(stage), "products": list(map(labels, stage[:most]))} for stage in stages],
    }
