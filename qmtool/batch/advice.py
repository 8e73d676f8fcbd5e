"""What a job can say of `--per-node`, which depends on the design, the other flags and the target."""

from qmtool.batch.objective import Objective
from qmtool.formats.common import unused
from qmtool.formats.format import Format
from qmtool.logic.design import Design
from qmtool.logic.errors import LimitError, QmtoolWarning, Warn
from qmtool.logic.function import Function
from qmtool.minimizer.options import PER_NODE_ADVICE


def check_per_node(design: Design, objective: Objective, target: Format, warn: Warn) -> None:
    """Warn where the flag does nothing, or where the target undoes it."""
    if not objective.options.per_node or design.chip or objective.options.asks_for_chip:
        return
    if isinstance(design.logic, Function):
        warn(unused.ignored("--per-node", "logic that has two levels already"))
    elif _has_two_levels(target):
        message = (
            f"{target.name} cannot hold the nodes that --per-node keeps; they are collapsed, to no minimum"
        )
        warn(QmtoolWarning(message))


def with_working_advice(
    error: LimitError, design: Design, objective: Objective, target: Format
) -> LimitError:
    """The error, with all else that must change for `--per-node` to work, or without that advice."""
    if not error.message.endswith(PER_NODE_ADVICE):
        return error
    options = objective.options
    if design.looped or design.chip or options.asks_for_chip or options.hazard_free or target.clauses:
        return LimitError(error.message.removesuffix(PER_NODE_ADVICE), error.location)
    dropped = ["--shared"] * options.shared + ["--certificate"] * objective.certify
    changes = ", with --to blif" * _has_two_levels(target) + f", without {' or '.join(dropped)}" * bool(
        dropped
    )
    return LimitError(error.message + changes, error.location)


def _has_two_levels(target: Format) -> bool:
    return target.clauses or target.image or target.name in ("pla", "csv", "table")
