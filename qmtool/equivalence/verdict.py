"""The answer to whether one design implements another."""

from dataclasses import dataclass
from typing import Literal

from qmtool.logic.errors import printable


@dataclass(frozen=True)
class Verdict:
    """It is true only if its status is `equal`, and so false if it is `undecided`."""

    status: Literal["equal", "different", "undecided", "unproven"]
    """`unproven` is for designs that are equal, where a certificate does not show the cover to be least."""
    reason: str = ""
    output: str | None = None
    """The specification's name for an output that differs. None if it is a latch that differs."""
    inputs: dict[str, int] | None = None
    """The value of each input at a point where it does."""
    expected: int | None = None
    found: int | None = None
    """The implementation's value there, or None if it leaves that open."""

    def __bool__(self) -> bool:
        return self.status == "equal"

    def __str__(self) -> str:
        return f"{self.status}: {printable(self.reason)}" if self.reason else self.status
