"""From a state table to latches and the logic between them."""

from collections.abc import Sequence

from lark import Token

from qmtool.formats.common.grammar import quoted
from qmtool.formats.common.names import Namespace
from qmtool.formats.kiss.table import ANY_STATE, StateTable, Transition
from qmtool.logic import limits
from qmtool.logic.clash import find_clash
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design, Latch
from qmtool.logic.errors import InputError, LimitError
from qmtool.logic.function import DONT_CARE, SILENT, Function, check_size


def encoded(
    table: StateTable, name: str, inputs: Sequence[str], outputs: Sequence[str], one_hot: bool
) -> Design:
    """The machine as a table of ON and OFF rows, so that all that it leaves open is don't-care.

    Either list of port names may be empty, and stand-ins are then used.
    """
    start = table.transitions[0].offset
    for given, count, what in ((inputs, table.inputs, "inputs"), (outputs, table.outputs, "outputs")):
        if given and len(given) != count:
            raise table.error(
                f"the state table has {count} {what}, but there are names for {len(given)}", start
            )
    rows = sum(len(table.states) if each.present in ANY_STATE else 1 for each in table.transitions)
    if rows > limits.MAX_TRANSITIONS:
        message = (
            f"the state table stands for {rows:,} transitions, past the limit of {limits.MAX_TRANSITIONS:,}"
        )
        raise LimitError(message, table.source.at(start))
    bits = len(table.states) if one_hot else len(next(iter(_codes(table, one_hot).values())))
    check_size(table.inputs + bits, table.outputs + bits, rows)
    if not table.outputs + bits:
        raise table.error("the state table has one state and no outputs, so there is no logic", start)
    codes = _codes(table, one_hot)
    space = Namespace([*inputs, *outputs])
    latches = tuple(
        Latch(space.fresh(f"next{index}"), space.fresh(f"state{index}"), initial=bit)
        for index, bit in enumerate(codes[table.states[0]])
    )
    origins, cubes, marks = [], [], []
    for each in table.transitions:
        said = each.outputs.replace("-", SILENT) + codes.get(each.next, SILENT * bits)
        for state in table.states if each.present in ANY_STATE else [each.present]:
            origins.append((each, state))
            cubes.append(each.inputs + codes[state])
            marks.append(said)
    function = Function(
        (*(inputs or _stand_ins("x", table.inputs, space)), *(latch.output for latch in latches)),
        (*(outputs or _stand_ins("y", table.outputs, space)), *(latch.input for latch in latches)),
        Cover.of(table.inputs + bits, cubes),
        "".join(marks),
        DONT_CARE * (table.outputs + bits),
    )
    if clash := find_clash(function):
        (earlier, state), (later, _) = (origins[row] for row in sorted((clash.on_row, clash.off_row)))
        what = (
            f"values of {quoted(function.outputs[clash.output])}"
            if clash.output < table.outputs
            else "next states"
        )
        raise _contradiction(table, earlier, later, what, state, clash.point[: table.inputs])
    return Design(name, function, latches, bits, named_inputs=bool(inputs), named_outputs=bool(outputs))


def _stand_ins(letter: str, count: int, space: Namespace) -> list[str]:
    return [space.fresh(f"{letter}{index}") for index in range(count)]


def _codes(table: StateTable, one_hot: bool) -> dict[str, str]:
    count = len(table.states)
    if one_hot:
        return {state: ("0" * index + "1").ljust(count, "0") for index, state in enumerate(table.states)}
    if not table.codes:
        bits = (count - 1).bit_length()
        return {state: f"{index:0{bits}b}"[:bits] for index, state in enumerate(table.states)}
    owners: dict[Token, str] = {}
    first = next(iter(table.codes.values()))
    for state in table.states:
        code = table.codes.get(state)
        if code is None:
            raise table.error(f"state {quoted(state)} has no .code, though other states have", first)
        if len(code) != len(first):
            raise table.error(f"this code has {len(code)} bits, but the first has {len(first)}", code)
        if owners.setdefault(code, state) != state:
            raise table.error(f"states {quoted(owners[code])} and {quoted(state)} have the same code", code)
    return {state: str(code) for code, state in owners.items()}


def _contradiction(
    table: StateTable, earlier: Transition, later: Transition, what: str, state: str, point: str
) -> InputError:
    line = table.source.at(earlier.offset).line
    where = f"in state {quoted(state)}" + f" at the input {point}" * bool(point)
    return table.error(f"this transition and that on line {line} give different {what} {where}", later.offset)
