"""All prime implicants, by the method that suits the function."""

from contextlib import suppress

from qmtool import kernel, tuning
from qmtool.kernel.budget import Budget

_MOST_TABLE_INPUTS = 24


def table_steps(spec: kernel.Specification) -> float:
    """About the most steps that merging in truth tables takes. It does not depend on the rows."""
    return spec.outputs * 3.0**spec.inputs / 2 if spec.inputs <= _MOST_TABLE_INPUTS else float("inf")


def prime_implicants(
    spec: kernel.Specification, most: int, steps: float, budget: Budget
) -> kernel.Terms | None:
    """The primes of the outputs together, or None if there are more than `most`.

    Raises `Exhausted` if the steps do not suffice to tell.
    """
    if (primes := kernel.primes_if_unate(spec, budget.meter(steps))) is not None:
        return primes
    by_table = table_steps(spec)
    if by_table > steps:
        return kernel.primes_by_diagram(spec, most, budget.meter(steps))[1]
    # A diagram wins by finding the same subfunction twice. In a random function it seldom does.
    if spec.inputs > tuning.ALWAYS_TABLE_INPUTS:
        with suppress(kernel.Exhausted):
            return kernel.primes_by_diagram(spec, most, budget.meter(tuning.DIAGRAM_SHARE * by_table))[1]
    return kernel.primes_by_table(spec, most, budget.meter())
