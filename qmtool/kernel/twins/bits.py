"""Python's integers as sets of small numbers, and as cubes.

A cube is the set of its literals: bit 2v says that input v is 0, and bit 2v + 1 that it is 1.
So a cube contains another when its bits are a subset, and the AND of two is their supercube.
"""

from collections.abc import Iterable, Iterator, Sequence

_DIGITS = str.maketrans("-01", "012")


def members(bits: int) -> Iterator[int]:
    """The members of a set, in rising order."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def set_of(numbers: Iterable[int]) -> int:
    bits = 0
    for number in numbers:
        bits |= 1 << number
    return bits


def first(count: int) -> int:
    """The set of the numbers below `count`."""
    return (1 << count) - 1


def transposed(sets: Sequence[int], size: int) -> list[int]:
    """For each number below `size`, which of the sets have it."""
    digits = "".join(format(bits, f"0{size}b") for bits in reversed(sets))
    return [int(digits[size - 1 - number :: size] or "0", 2) for number in range(size)]


def cube_of(cells: str) -> int:
    """The cube that is written as, say, `10-`."""
    return int(cells[::-1].translate(_DIGITS) or "0", 4)


def cells_of(cube: int, inputs: int) -> str:
    return "".join("-01"[cube >> 2 * v & 3] for v in range(inputs))


def opposite(cube: int) -> int:
    """Each literal turned into its opposite."""
    zeros = first(2 * cube.bit_length()) // 3
    return (cube & zeros) << 1 | cube >> 1 & zeros


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise ValueError(otherwise)
