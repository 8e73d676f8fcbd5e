"""The directives of a multiple-valued PLA: `.mv` and `.label`."""

import re
from collections.abc import Sequence

from lark import Token

from qmtool.formats.common.grammar import offset, quoted
from qmtool.formats.source import Source
from qmtool.logic import limits
from qmtool.logic.errors import InputError, LimitError, Location, counted


def mv_numbers(words: Sequence[Token], source: Source, where: Location) -> list[int]:
    """The number of variables, how many of them are binary, and the size of each of the others."""
    for word in words:
        if not re.fullmatch("[-+]?[0-9]{1,18}", word):
            raise InputError(f".mv needs numbers, not {quoted(word)}", source.at(offset(word)))
    numbers = [int(word) for word in words]
    if len(numbers) < 2 or not 0 <= numbers[1] < numbers[0]:
        raise InputError(
            ".mv needs the number of variables, then how many are binary, then the size of each other "
            "one; the last stands for the outputs",
            where,
        )
    count, binary, *sizes = numbers
    if len(sizes) != count - binary:
        wanted = counted(count - binary, "size")
        raise InputError(f".mv {count} {binary} needs {wanted} after it, not {len(sizes)}", where)
    if 0 in sizes[:-1]:
        raise InputError("a variable needs at least one value", where)
    values = [abs(size) for size in sizes[:-1]]
    for what, size, limit in (
        ("multiple-valued inputs", len(values), limits.MAX_VALUED_INPUTS),
        ("values of one input", max(values, default=0), limits.MAX_VALUES),
        ("binary inputs and values", binary + sum(values), limits.MAX_INPUTS),
    ):
        if size > limit:
            raise LimitError(f"{size:,} {what} are past the limit of {limit:,}", where)
    return numbers


def label_keyword(words: Sequence[str], binary: int, others: int, where: Location) -> str | None:
    """The keyword under which a `.label var=N` line's names belong, or None if N is a binary input.

    The last variable, which comes after the binary inputs and the `others`, stands for the outputs.
    """
    last = binary + others
    found = re.fullmatch(r"(?i)var=([0-9]{1,9})", words[0]) if words else None
    if found is None or int(found[1]) > last:
        raise InputError(f".label needs var=N, with N from 0 to {last}, and then the names", where)
    if int(found[1]) < binary:
        return None
    return ".ob" if int(found[1]) == last else f".label var={int(found[1])}"
