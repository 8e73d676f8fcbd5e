"""All prime implicants, by the method that suits the function."""

from qmtool import kernel, tuning
from qmtool.kernel.budget import Budget


def prime_implicants(
    spec: kernel.Specification, most: int, steps: float, budget: Budget
) -> kernel.Terms | None:
    """The primes of the outputs together, or None if there are more than `most`.

    Raises `Exhausted` if the steps do not suffice to tell.
    """
    if (primes := kernel.primes_if_unate(spec, budget.meter(steps))) is not None:
        return primes
    if _suits_table(spec, budget.meter(steps)):
        return kernel.primes_by_table(spec, most, budget.meter(steps))
    return kernel.primes_by_diagram(spec, most, budget.meter(steps))[1]


def _suits_table(spec: kernel.Specification, meter: kernel.Meter) -> bool:
    """A diagram wins by finding the same subfunction twice, which a random function seldom has."""
    if spec.inputs <= tuning.ALWAYS_TABLE_INPUTS:
        return True
    if spec.inputs > tuning.MOST_TABLE_INPUTS:
        return False
    nodes_if_random = (spec.outputs << spec.inputs) // spec.inputs
    return 8 * spec.rows > nodes_if_random and 8 * kernel.diagram_size(spec, meter) > nodes_if_random
