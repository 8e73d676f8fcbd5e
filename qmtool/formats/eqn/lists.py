"""Lists of minterms and maxterms, such as `Σm(0, 2, 5-9) + d(10-15)`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from lark import Token

from qmtool.formats.common.gates import Sum, product_of, table_if_plain
from qmtool.formats.common.grammar import offset, quoted
from qmtool.formats.common.names import listed
from qmtool.formats.eqn.statements import Equation
from qmtool.formats.source import Source
from qmtool.logic import limits
from qmtool.logic.cover import Cover
from qmtool.logic.errors import InputError, LimitError, QmtoolWarning, Warn, counted
from qmtool.logic.function import DONT_CARE, OFF, ON, Function
from qmtool.logic.network import Network

_ITEM = r"(\d++)(?:\s*+(?:-|\.\.\.?|…)\s*+(\d++))?(?![^\s,])|[^\s,]+"
_MAXTERMS = r"[Ππ]|(?i:prod|pi|max)|M\s*\("


class NumberRange(NamedTuple):
    """The numbers from `first` to `last`, and where the text gives them."""

    first: int
    last: int
    at: int


class PointList(NamedTuple):
    """The points at which an output is 1, or 0 for `maxterms`, and those at which it is don't-care."""

    maxterms: bool
    listed: list[NumberRange]
    free: list[NumberRange]

    def highest(self) -> NumberRange:
        return max(self.listed + self.free, key=lambda span: span.last, default=NumberRange(0, 0, 0))


def read_terms(lists: Sequence[Token], source: Source, warn: Warn) -> PointList:
    terms = PointList(bool(re.match(_MAXTERMS, lists[0])), [], [])
    for each in lists:
        if each.type == "LIST" and each is not lists[0]:
            message = "an equation can have only one list of minterms or maxterms"
            raise InputError(message, source.at(offset(each)))
        (terms.free if each.type == "FREE" else terms.listed).extend(_spans(each, source))
    _refuse_binary(lists, source)
    if both := _overlap(terms.listed, terms.free):
        kind, value = ("maxterm", "0") if terms.maxterms else ("minterm", "don't-care")
        message = f"{both.first} is both a {kind} and a don't-care; it is read as {value}"
        warn(QmtoolWarning(message, source.at(both.at)))
    return terms


def dont_cares_after(
    equation: Equation, value: Sum, inputs: tuple[str, ...], declared: bool, source: Source, warn: Warn
) -> Sum:
    """The points that a list after an expression numbers. `declared` says that the inputs' order is known."""
    from qmtool.logic.clash import find_clash

    assert equation.dont_cares
    _refuse_binary([equation.dont_cares], source)
    spans = list(_spans(equation.dont_cares, source))
    variables = inputs if equation.signature is None else tuple(map(str, equation.signature))
    check_cells([(PointList(False, [], spans), len(variables))], source)
    free, place = Cover.of(len(variables), cubes(spans, len(variables), source)), source.at(spans[0].at)
    if not declared and equation.signature is None:
        message = (
            f"this list is read as don't-cares, numbered over {listed(variables)} in that order; "
            "declare the inputs, as in 'f(A, B, C) = ...'"
        )
        warn(QmtoolWarning(message, place))
    stated = table_if_plain(Network(variables, ("",), ()), {"": Sum(value.products)})
    if isinstance(stated, Function):
        sets = [{ON: stated.cubes, OFF: free}]
        if both := find_clash(Function.from_covers(variables, ("",), sets, DONT_CARE)):
            message = (
                f"{int('0' + both.point, 2)} is both in a term and a don't-care; it is read as don't-care"
            )
            warn(QmtoolWarning(message, place))
    return Sum(tuple(product_of(cube, variables) for cube in free))


def least_width(terms: PointList, source: Source) -> int:
    """The fewest inputs that the numbers fit."""
    highest = terms.highest()
    if highest.last.bit_length() > limits.MAX_LIST_INPUTS:
        raise LimitError(
            f"{quoted(str(highest.last))} takes {highest.last.bit_length():,} inputs, past the limit of "
            f"{limits.MAX_LIST_INPUTS} for a list that does not declare them",
            source.at(highest.at),
        )
    return max(1, highest.last.bit_length())


def check_cells(lists: Iterable[tuple[PointList, int]], source: Source) -> None:
    """Refuse lists, each given with its width, whose cubes would be past the limit, before any is made."""
    cells = 0
    for terms, width in lists:
        for first, last, at in terms.listed + terms.free:
            # The blocks grow up to the roundest number in the range, and shrink after it.
            low_bits = (first ^ (last + 1)).bit_length() - 1
            roundest = (last + 1) >> low_bits << low_bits
            cells += width * ((roundest - first).bit_count() + (last + 1 - roundest).bit_count())
            if cells > limits.MAX_LIST_CELLS:
                message = (
                    f"the lists are past the limit of {limits.MAX_LIST_CELLS:,} cells (cubes times inputs)"
                )
                raise LimitError(message, source.at(at))


def cubes(spans: Sequence[NumberRange], width: int, source: Source) -> list[str]:
    """Each range as its few aligned blocks, the first input most significant."""
    found: list[str] = []
    for first, last, at in spans:
        if last >> width:
            highest = f", whose highest is {(1 << width) - 1}" if width <= limits.MAX_LIST_INPUTS else ""
            inputs = counted(width, "input")
            raise InputError(f"{quoted(str(last))} is too large for {inputs}{highest}", source.at(at))
        while first <= last:
            dashes = (last + 1 - first).bit_length() - 1
            if first:
                dashes = min(dashes, (first & -first).bit_length() - 1)
            found.append(bin((first | 1 << width) >> dashes)[3:] + "-" * dashes)
            first += 1 << dashes
    return found


def _refuse_binary(lists: Sequence[Token], source: Source) -> None:
    """`m(001, 010)` would pass for the minterms 1 and 10."""
    text = " ".join(lists)
    if re.search("[2-9]", text) or not re.search(r"\b0[01]", text) or not re.search("1[01]", text):
        return
    message = "these numbers look binary; write them in decimal, with no leading zeros"
    raise InputError(message, source.at(offset(lists[0])))


def _spans(token: Token, source: Source) -> Iterator[NumberRange]:
    opening = token.index("(")
    if not token.endswith(")"):
        message, at = "this list is never closed", offset(token) + opening
        cut = source.stops_midline and offset(token) + len(token) + 1 == len(source.text)
        raise source.unfinished(message, at) if cut else InputError(message, source.at(at))
    for item in re.compile(_ITEM).finditer(token, opening + 1, len(token) - 1):
        at = offset(token) + item.start()
        if item[1] is None:
            raise InputError(f"{quoted(item[0])} is not a number, or a range such as 5-9", source.at(at))
        first, last = item[1], item[2] or item[1]
        if max(len(first), len(last)) > limits.MAX_DIGITS:
            raise LimitError(f"this number is past the limit of {limits.MAX_DIGITS:,} digits", source.at(at))
        if int(first) > int(last):
            raise InputError(f"the range {quoted(item[0])} runs backwards", source.at(at))
        yield NumberRange(int(first), int(last), at)


def _overlap(points: Sequence[NumberRange], free: Sequence[NumberRange]) -> NumberRange | None:
    """A span that starts within one of the other list."""
    reach = [-1, -1]
    for span, side in sorted([*((span, 0) for span in points), *((span, 1) for span in free)]):
        if span.first <= reach[1 - side]:
            return span
        reach[side] = max(reach[side], span.last)
    return None
