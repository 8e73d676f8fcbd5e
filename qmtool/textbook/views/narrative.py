"""The worked solution as a document: the problem, the answer, and the steps in order."""

from qmtool.textbook.minima import Selection
from qmtool.textbook.views import covering, karnaugh, tabulation
from qmtool.textbook.views.document import Answer, Document, Line, Section, Span
from qmtool.textbook.views.notation import MOST_ROWS, Notation, counted

_MOST_HEADLINE_TERMS = 48


def narrate(notation: Notation) -> Document:
    working = notation.working
    constant = len(working.minterms) in (0, len(working.problem.values))
    answers = [Answer(cover, _headline(notation, cover)) for cover in notation.minimum_covers()[0]]
    problem, sections = _problem(notation), [] if constant else _steps(notation)
    return Document(
        title=f"The Quine-McCluskey method for {notation.name}",
        problem=problem,
        notes=_notes(notation),
        answers=answers,
        verdict=_constant(notation) if constant else _verdict(notation),
        sections=sections,
        patterns=notation.patterns,
    )


def _steps(notation: Notation) -> list[Section]:
    steps = [
        tabulation.groups(notation),
        tabulation.merges(notation),
        tabulation.primes(notation),
        covering.chart(notation),
        covering.petrick(notation),
        covering.minima(notation),
    ]
    if notation.working.width <= karnaugh.MAX_INPUTS:
        steps.append(karnaugh.section(notation))
    return steps


def _headline(notation: Notation, cover: Selection) -> Line:
    shown, more = notation.cut(cover, _MOST_HEADLINE_TERMS, keep=12)
    return notation.equation(tuple(shown)), more and f" {more}, all given in step 6"


def _problem(notation: Notation) -> Line:
    working = notation.working
    if not working.width:
        return Span(notation.name), " depends on no input."
    sign, free = (
        (Span("ΠM", ascii="prod M"), Span(" · d", ascii=" * d"))
        if working.pos
        else (Span("Σm", ascii="sum m"), Span(" + d"))
    )
    minterms, dont_cares = (
        Span(f"({notation.numbers(points, most=MOST_ROWS)})")
        for points in (working.minterms, working.dont_cares)
    )
    head = Span(f"{notation.name}({','.join(notation.inputs)}) = ")
    return head, sign, minterms, (free, dont_cares) if working.dont_cares else ""


def _notes(notation: Notation) -> list[Line]:
    notes: list[Line] = []
    if notation.inputs and (ignored := notation.working.problem.ignored_inputs):
        notes.append(
            f"This output does not depend on {counted(ignored, 'other input')} of the design. "
            f"The {notation.minterm}s are numbered over the inputs above."
        )
    if notation.has_cut:
        notes.append(("Long tables and lists are cut; ", Span("--all"), " shows them whole."))
    return notes


def _constant(notation: Notation) -> str:
    working = notation.working
    value = int(bool(working.minterms) != working.pos)
    if working.dont_cares:
        return f"The function is never required to be {1 - value}, so the constant {value} serves."
    return f"The function is the constant {value}, so there is nothing to minimize."


def _verdict(notation: Notation) -> str:
    minima = notation.working.minima
    if not minima.proven:
        standing = "The best cover found; not proven minimum."
    elif minima.unique:
        standing = "The minimum is unique."
    elif minima.count:
        standing = f"One of {minima.count:,} minimum covers."
    elif minima.unique is None:
        standing = "A minimum cover; there may be others."
    else:
        standing = f"One of at least {len(minima.covers):,} minimum covers."
    return f"{notation.cost(minima.covers[0])}. {standing}"
