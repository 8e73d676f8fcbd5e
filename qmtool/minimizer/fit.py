"""How a result lies in a GAL. Only a run that fits a device imports this."""

from dataclasses import dataclass

from qmtool.logic.errors import FitError


@dataclass(frozen=True, kw_only=True)
class PinResult:
    """One equation of a GAL: a pin's sum, its enable, AR or SP."""

    name: str
    pin: int | None
    products: int
    budget: int
    passes: int
    """How often a change goes through the array on its longest way here."""
    through: tuple[str, ...]
    """The combinational outputs that it reads."""


@dataclass(frozen=True, kw_only=True)
class Fit:
    """How a result lies in its GAL. It is true only if it fits."""

    device: str
    mode: str | None
    pins: tuple[PinResult, ...]
    errors: tuple[FitError, ...]

    def __bool__(self) -> bool:
        return not self.errors
