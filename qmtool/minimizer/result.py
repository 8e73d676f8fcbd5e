"""What the minimizer tells its caller."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from qmtool.logic.design import Design
from qmtool.minimizer.statistics import Stage

if TYPE_CHECKING:
    from qmtool.minimizer.fit import Fit


@dataclass(frozen=True, kw_only=True)
class OutputResult:
    """The figures of one output, or of one node.

    The bound and the proofs speak of this output alone, so with shared products it may use
    more than its own minimum.
    """

    name: str
    products: int
    literals: int
    lower_bound: int
    products_proven: bool
    literals_proven: bool
    inverted: bool


@dataclass(frozen=True, kw_only=True)
class Result:
    """A minimized design that has been checked against its input, and its figures."""

    design: Design
    products: int
    literals: int
    lower_bound: int
    """No cover has fewer products."""
    products_proven: bool
    literals_proven: bool
    """No cover has as few products and fewer literals."""
    seconds: float
    outputs: tuple[OutputResult, ...]
    checked_by: Literal["proof", "simulation"] = "proof"
    """How it was checked against its input. Only a network that is too large for a proof is simulated."""
    irredundant: bool = True
    """Whether it is known to be an irredundant cover of primes. Only a time limit leaves that open."""
    stages: tuple[Stage, ...] = field(default=(), repr=False, compare=False)
    """What was done, in order."""
    certificate: str | None = field(default=None, repr=False)
    """If one was asked for, the text of a proof that anyone can check."""
    certified_bound: int | None = None
    """What that shows: no cover in the phases that were built has fewer products."""
    fit: "Fit | None" = None
    """None unless it was minimized for a GAL."""


def phase_of(result: Result) -> str:
    """A PLA's phase: `0` for each output that is built inverted, else `1`."""
    return "".join("0" if output.inverted else "1" for output in result.outputs)


@dataclass(frozen=True)
class Progress:
    """The best cover and the bound so far, summed over the outputs that have been started."""

    products: int
    lower_bound: int
