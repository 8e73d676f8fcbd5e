"""The function that a PLA stands for, with the meaning that espresso's reader gives it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qmtool.formats.common import names
from qmtool.formats.common.grammar import quoted
from qmtool.formats.pla.listing import NO_NAME, Listing, first_listing
from qmtool.formats.pla.overlaps import dont_care_over_off, on_over_off
from qmtool.formats.pla.rows import PlaRows
from qmtool.formats.source import Source
from qmtool.logic.clash import Clash
from qmtool.logic.design import Design, Form, Variable
from qmtool.logic.errors import InputError, Location, QmtoolWarning, Warn, counted
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function

if TYPE_CHECKING:
    from qmtool.formats.format import ReadOptions

_REST = {"f": OFF, "fd": OFF, "esop": OFF, "r": ON, "dr": ON, "fr": DONT_CARE, "fdr": DONT_CARE}
_SETS = {"f": ("14", ON), "d": ("-2", DONT_CARE), "r": ("03", OFF)}
"""For each letter of a type, the output symbols that it heeds and what they mark."""


def read(source: Source, options: ReadOptions, warn: Warn) -> Design:
    return design_of(first_listing(source, warn), warn)


def design_of(listing: Listing, warn: Warn, default_type: str = "fd", *, refuse_clash: bool = True) -> Design:
    """The design that a listing stands for. `default_type` holds if it has no `.type`."""
    rows = _rows(listing)
    inputs = _names(listing, ".ilb", "x", range(listing.size(".i")), warn)
    states = rows.outputs - listing.size(".o")  # under .kiss, the first outputs are the next states
    outputs = _names(listing, ".ob", "y", range(states, rows.outputs), warn)
    requested, stated = (_phase(listing, keyword, states) for keyword in (".phase", "#.phase"))
    kind = listing.declared_type or default_type
    cubes, symbols = rows.table(warn)
    if variables := rows.variables:
        inputs = names.distinct(
            [*inputs, *(f"{each.name}={value}" for each in variables for value in each.values)]
        )
        outputs = names.distinct([*rows.next_states, *outputs])
    _check_count(listing, len(cubes), warn)
    _check_type(listing, default_type, symbols, rows)
    _check_threes(symbols, kind, rows, warn)
    function = Function(inputs, outputs, cubes, _marks(symbols, kind), _REST[kind] * len(outputs))
    if refuse_clash:
        _check_overlaps(function, rows, warn)
    inverted = [output for output, phase in enumerate(stated or "") if phase == "0"]
    return Design(
        listing.source.design_name,
        _derived(function, variables, kind, inverted),
        named_inputs=_has_names(listing, ".ilb"),
        named_outputs=_has_names(listing, ".ob") or (states > 0 and variables[-1].named),
        requested_phase=requested,
        form=Form.INVERTERS if inverted else Form.TABLE,
        variables=variables,
    )


def _rows(listing: Listing) -> PlaRows:
    if not listing.field_sizes and ".kiss" not in listing.directives:
        return PlaRows(listing.source, listing.blocks, listing.size(".i"), listing.size(".o"))
    from qmtool.formats.pla.valued_rows import ValuedRows

    return ValuedRows(listing)


def _marks(symbols: str, kind: str) -> str:
    meaning = dict.fromkeys("01-234", SILENT)
    for letter in "f" if kind == "esop" else kind:
        heeded, mark = _SETS[letter]
        meaning.update(dict.fromkeys(heeded, mark))
    return symbols.translate(str.maketrans("".join(meaning), "".join(meaning.values())))


def _derived(function: Function, variables: tuple[Variable, ...], kind: str, inverted: list[int]) -> Function:
    """The function after its rows are XORed and its outputs inverted, where the file says so."""
    if kind != "esop" and not inverted:
        return function
    from qmtool.logic import algebra

    if kind == "esop":
        sums = [{ON: algebra.exclusive_sum(function.cover(j, ON))} for j in range(len(function.outputs))]
        function = Function.from_covers(function.inputs, function.outputs, sums, function.rest)
    return algebra.complemented(function, inverted, algebra.subtraction(variables))


def _has_names(listing: Listing, keyword: str) -> bool:
    return keyword in listing.directives and bool(listing.directives[keyword].words)


def _names(listing: Listing, keyword: str, prefix: str, columns: range, warn: Warn) -> tuple[str, ...]:
    defaults, count = [f"{prefix}{index}" for index in columns], len(columns)
    if keyword not in listing.directives:
        return tuple(defaults)
    start, given = listing.directives[keyword]
    where = listing.source.at(start)
    tally = f"{keyword} has {counted(len(given), 'name')} for {counted(count, 'column')}"
    if len(given) > count:
        raise InputError(f"{tally}; a name cannot hold a blank", where)
    given = [default if name == NO_NAME else name for name, default in zip(given, defaults, strict=False)]
    result = names.distinct(given + defaults[len(given) :])
    if len(given) < count:
        warn(QmtoolWarning(f"{tally}; the others are named from '{result[len(given)]}' on", where))
    if changed := names.changes(given, result[: len(given)]):
        warn(QmtoolWarning(f"{keyword} repeats a name; renamed {changed}", where))
    return result


def _phase(listing: Listing, keyword: str, states: int) -> str | None:
    """A 0 or 1 for each output. The line leaves out the next states of `.kiss`, which stay plain."""
    directive, outputs = listing.directives.get(keyword), listing.size(".o")
    if directive is None:
        return None
    if len(directive.value) != outputs or directive.value.strip("01"):
        message = f"{keyword} needs one 0 or 1 an output, {outputs} in all, not {quoted(directive.value)}"
        raise InputError(message, listing.source.at(directive.offset))
    return "1" * states + directive.value


def _check_count(listing: Listing, rows: int, warn: Warn) -> None:
    promise = listing.directives.get(".p")
    if promise and promise.value != str(rows):
        message = f".p says {quoted(promise.value)}, but the file has {counted(rows, 'row')}"
        # Counts have no leading zeros, so this compares them without parsing one of any length.
        if not listing.ended and (len(promise.value), promise.value) > (len(str(rows)), str(rows)):
            message += " and no .e; it may be cut short"
        warn(QmtoolWarning(message, listing.source.at(promise.offset)))
    elif not (promise or rows or listing.ended):
        end = listing.source.at(len(listing.source.text.rstrip()))
        warn(QmtoolWarning("the file has no rows and no .e; it may be cut short", end))


def _check_threes(symbols: str, kind: str, rows: PlaRows, warn: Warn) -> None:
    if "r" in kind and "3" in symbols:
        row, output = divmod(symbols.index("3"), rows.outputs)
        message = "'3' is read as 0, as espresso reads it, though its manual says ~; write 0 or ~"
        warn(QmtoolWarning(message, rows.locate(row, rows.inputs + output)))


def _check_type(listing: Listing, default_type: str, symbols: str, rows: PlaRows) -> None:
    """Espresso reads the rows above `.type` by the type that it had until then, so the two must agree.

    Below the last row, they must agree on the points in no row too.
    """
    kind = listing.declared_type or default_type
    if kind == "esop" and rows.variables:
        where = listing.source.at(listing.directives[".type"].offset)
        raise InputError("type esop cannot have multiple-valued inputs", where)
    if kind != default_type and listing.late_type:
        blocks, start = listing.late_type
        above = symbols[: rows.count_within(blocks) * rows.outputs]
        changes_rest = above == symbols and _REST[kind] != _REST[default_type]
        if kind == "esop" or changes_rest or _marks(above, kind) != _marks(above, default_type):
            raise InputError(
                ".type comes after rows whose meaning it changes; move it up", listing.source.at(start)
            )


def _check_overlaps(function: Function, rows: PlaRows, warn: Warn) -> None:
    if clash := on_over_off(function, rows.variables):
        raise InputError(*_contradiction(clash, "ON", function, rows))
    if clash := dont_care_over_off(function, rows.variables):
        message, where = _contradiction(clash, "don't-care", function, rows)
        warn(QmtoolWarning(f"{message}, which is taken as OFF", where))


def _contradiction(clash: Clash, value: str, function: Function, rows: PlaRows) -> tuple[str, Location]:
    (first, was), (second, becomes) = sorted([(clash.on_row, value), (clash.off_row, "OFF")])
    return (
        f"output '{function.outputs[clash.output]}' is {becomes} here but {was} on line "
        f"{rows.locate(first).line}; both rows hold the input {clash.point}",
        rows.locate(second, rows.inputs + clash.output),
    )
