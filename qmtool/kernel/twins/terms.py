"""Products, each with the outputs that it feeds."""

from collections.abc import Iterable, Sequence

from qmtool.kernel.twins.bits import first, members, require


class Terms:
    """An unchanging list of terms of one `Specification`, whose `text` shows them. Only the kernel makes one.

    A term is a cube and some outputs. It is an implicant if no point of the cube is OFF in any of
    them, and a prime if no other implicant has a cube and outputs that both contain its own.
    Terms cover the function if each output's ON points all lie in terms that feed it.
    Every function raises `ValueError` for terms with other numbers of inputs or outputs than its own.

    Here a term is a cube's bits and then a bit for each output that it does NOT feed. Every bit is
    thus a restriction, and containment and supercubes work as they do for cubes.
    """

    def __init__(self, inputs: int, outputs: int, terms: Iterable[int]) -> None:
        self._shape = inputs, outputs
        self._items = list(terms)

    def __len__(self) -> int:
        return len(self._items)

    def __or__(self, other: "Terms", /) -> "Terms":
        """These terms and then the others, each only where it first occurs."""
        self._check_shape(other)
        return Terms(*self._shape, dict.fromkeys(self._items + other._items))

    def select(self, numbers: Sequence[int], /) -> "Terms":
        """The terms with these numbers, in that order."""
        require(all(0 <= number < len(self) for number in numbers), "no such term")
        return Terms(*self._shape, (self._items[number] for number in numbers))

    def split(self) -> "Terms":
        """Each cube with each of its outputs alone, without repeats."""
        inputs, outputs = self._shape
        everything, cube_bits = first(2 * inputs + outputs), first(2 * inputs)
        pieces = (
            (term | everything ^ cube_bits) ^ 1 << bit
            for term in self._items
            for bit in members(everything & ~cube_bits & ~term)
        )
        return Terms(inputs, outputs, dict.fromkeys(pieces))

    def literals(self) -> list[int]:
        """How many inputs each term binds."""
        cube_bits = first(2 * self._shape[0])
        return [(term & cube_bits).bit_count() for term in self._items]

    def _check_shape(self, *others: "Terms") -> None:
        require(all(self._shape == other._shape for other in others), "the terms differ in shape")
