"""Espresso's distance-1 merge: rows that differ in one variable alone become one row.

It takes one pass a variable, and leaves the function as it is. It is a quick way to shrink a list of
minterms, and no minimization.
"""

from collections.abc import Sequence
from itertools import accumulate

_BITS = str.maketrans({"0": "10", "1": "01", "-": "11"})
_CELLS = {"10": "0", "01": "1", "11": "-"}


def merged(
    rows: Sequence[tuple[str, str]], binary: int, sizes: Sequence[int], variables: range
) -> list[tuple[str, str]]:
    """The rows after a pass on each of `variables`, in the order in which espresso leaves them.

    A row is a cube, and a 0 or 1 for each output. Its variables are the `binary` inputs, and then one for
    each of `sizes`: the multiple-valued inputs, and last the outputs together.
    """
    if not variables:
        return list(rows)
    starts = list(accumulate([2] * binary + list(sizes), initial=0))
    # A row becomes a number with a bit for each value that it allows, the first variable's lowest.
    numbers = [
        int((cube[:binary].translate(_BITS) + cube[binary:].replace("-", "1") + flags)[::-1], 2)
        for cube, flags in rows
    ]
    alike: dict[int, int] = {}
    for variable in variables:
        mask, alike = (1 << starts[variable + 1]) - (1 << starts[variable]), {}
        for number in numbers:
            alike[number | mask] = alike.get(number | mask, 0) | number
        numbers = list(alike.values())
    result = []
    for key in sorted(alike, reverse=True):
        bits = f"{alike[key]:0{starts[-1]}b}"[::-1]
        cells = "".join(_CELLS[bits[start : start + 2]] for start in starts[:binary])
        result.append((cells + bits[2 * binary : starts[-2]].replace("1", "-"), bits[starts[-2] :]))
    return result
