"""One line on a result: its cost, and how much of that is proven."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from qmtool.batch.job import Outcome
from qmtool.logic.errors import counted, printable

if TYPE_CHECKING:
    from qmtool.minimizer.result import Progress
    from qmtool.minimizer.statistics import Stage


def of_file(outcome: Outcome) -> str:
    figures = outcome.figures
    if not figures["products_proven"]:
        proof = f"not proven, lower bound {counted(figures['lower_bound'], 'product')}"
    elif figures["literals_proven"]:
        proof = "both proven minimum"
    else:
        proof = "products proven minimum"
    if (certified := figures.get("certified_bound")) is not None:
        proof += (
            "; products certified" if certified == figures["products"] else f"; certified bound {certified}"
        )
    if not figures["irredundant"]:
        proof += "; time ran out before the cover was prime and irredundant"
    if figures["checked_by"] == "simulation":
        proof += "; checked against the network by simulation only"
    if "hazard-free" in figures["mode"]:
        proof += "; of hazard-free covers"
    line = f"{printable(outcome.path)}: {_cost([outcome])}; {proof}"
    return "\n".join([line, *_of_fit(figures["fit"])]) if "fit" in figures else line


def _of_fit(fit: dict[str, Any]) -> Iterator[str]:
    """Each pin's products against its budget."""
    mode = f" in {fit['mode']} mode" if fit["mode"] else ""
    yield f"  {'fits' if fit['fits'] else 'does not fit'} a {fit['device']}{mode}"
    width = max(len(pin["name"]) for pin in fit["pins"])
    for pin in fit["pins"]:
        place = f"pin {pin['pin']}" if pin["pin"] else ""
        line = f"  {place:6}  {pin['name']:{width}}  {pin['products']} of {counted(pin['budget'], 'product')}"
        if pin["through"]:
            passes = "two" if pin["passes"] == 2 else pin["passes"]
            line += f"; takes {passes} passes, through {', '.join(pin['through'])}"
        yield line


def of_batch(outcomes: Sequence[Outcome]) -> str:
    solved = [outcome for outcome in outcomes if outcome.figures]
    proven = sum(outcome.figures["products_proven"] for outcome in solved)
    failed = sum(bool(outcome.errors) for outcome in outcomes)
    line = f"total: {_cost(solved)}; products proven minimum in {proven} of {counted(len(outcomes), 'file')}"
    if made := [outcome.figures for outcome in solved if "certified_bound" in outcome.figures]:
        line += f", and certified in {sum(each['certified_bound'] == each['products'] for each in made)}"
    return f"{line}; {failed} failed" if failed else line


def of_progress(path: str, best: Progress | None) -> str:
    if best is None:
        return printable(path)
    return f"best {counted(best.products, 'product')}, bound {best.lower_bound}  {printable(path)}"


def of_stage(path: str, stage: Stage) -> str:
    subject = f"{stage.subject}: " if stage.subject else ""
    engine = f" ({stage.engine})" if stage.engine else ""
    sizes = ", ".join(f"{name} {size}" for name, size in stage.sizes.items())
    details = "; ".join(filter(None, (f"{stage.seconds:.3f} s", sizes, stage.note)))
    return printable(f"{path}: {subject}{stage.name}{engine}: {details}")


def _cost(outcomes: Sequence[Outcome]) -> str:
    products, literals = (sum(each.figures[key] for each in outcomes) for key in ("products", "literals"))
    return f"{counted(products, 'product')}, {counted(literals, 'literal')}"
