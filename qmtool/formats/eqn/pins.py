"""Signals that are both read and driven: wires between equations, or pins of a chip.

A wire stands for its equation wherever it is read. A pin does not, since its output may be switched off,
or be fed back to hold a state. So a pin that is read is an input and an output of one name.
"""

import re
from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter

from qmtool.formats.common.grammar import quoted
from qmtool.formats.common.names import listed
from qmtool.formats.eqn import pal
from qmtool.formats.eqn.statements import Equation, Statements
from qmtool.formats.eqn.words import words_of
from qmtool.formats.source import Source
from qmtool.logic.errors import InputError, QmtoolWarning, Warn


def fed_back(statements: Statements, read: Mapping[str, int], source: Source, warn: Warn) -> set[str]:
    """The names that have an equation without a clock and are inputs too. `read` gives each word's offset."""
    equations = {each.name: each for each in statements.equations if not each.clocked}
    if not statements.named:
        return set()
    if statements.inputs is not None:
        both = [equations[name] for name in statements.inputs if name in equations]
        wanted = read if statements.outputs is None else set(statements.outputs)
        for equation in both:
            if equation.name not in wanted:
                message = f"{quoted(equation.name)} has two drivers: it is an input, and is defined here"
                raise InputError(message, source.at(equation.at))
        return {equation.name for equation in both}
    both_ways = [name for name in read if name in equations]
    enabled = {
        re.sub(pal.ENABLE, "", name) for name in equations if "." in name and re.search(pal.ENABLE, name)
    }
    might_be_pins = statements.notation.is_pal or (bool(both_ways) and _is_espressos(statements.text))
    if statements.notation.is_listing or (might_be_pins and _has_cycle(equations, statements.text)):
        pins = both_ways
    else:
        pins = [name for name in both_ways if name in enabled]
    fed = set(pins)
    if pins:
        message = (
            f"read {listed(pins)} as fed back from a pin: each is an output, and an input where it is used"
        )
        warn(QmtoolWarning(message, source.at(read[pins[0]])))
    wires = (
        [name for name in both_ways if name not in fed]
        if might_be_pins and statements.outputs is None
        else []
    )
    if wires:
        message = (
            f"read {listed(wires)} as inner wiring, and not as output; "
            "list an output in OUTORDER, and a pin that is fed back in INORDER too"
        )
        warn(QmtoolWarning(message, source.at(read[wires[0]])))
    return fed


def _is_espressos(text: str) -> bool:
    """Whether it looks like espresso's `-oeqntott`, in which every name is a column of a PLA."""
    product = r"\([^()|+*^;]*+\)"
    return re.fullmatch(rf"(?>\s*+\S++ = (?>{product}(?:\s*+\|\s*+)?)*+;)++\s*+", text) is not None


def _has_cycle(equations: Mapping[str, Equation], text: str) -> bool:
    try:
        TopologicalSorter({name: words_of(each, text) for name, each in equations.items()}).prepare()
    except CycleError:
        return True
    return False
