"""Steps 4 to 6: from the chart to the minimum covers."""

from collections.abc import Collection, Sequence

from qmtool.textbook.chart import Chart, DominatedRow, DominatingColumn, Essential, Step
from qmtool.textbook.merging import Term
from qmtool.textbook.sets import members
from qmtool.textbook.views.document import (
    CROSS,
    RINGED_CROSS,
    STAR,
    Block,
    Bullets,
    Equations,
    Line,
    Paragraph,
    Row,
    Section,
    Span,
    Table,
    joined,
)
from qmtool.textbook.views.notation import MOST_COVERS, MOST_ROWS, Notation, counted

_MOST_COLUMNS = 64
"""Enough for any function that has a Karnaugh map."""
_MOST_STAGES = 12
_MOST_TERMS = MOST_COVERS
_MOST_LETTERS = 24
_MOST_REPEATED_ESSENTIALS = 4


def chart(notation: Notation) -> Section:
    working, minterm = notation.working, notation.minterm
    words: list[Line] = [f"Each row is a prime, and each column a {minterm} that must be covered. "]
    if working.dont_cares:
        words.append("Don't-cares get no column. ")
    if len(working.chart.columns) > _MOST_COLUMNS:
        words.append("The chart is too wide to draw, so its rows are listed. A column with a single mark")
    else:
        words += ["A column with a single mark, ", RINGED_CROSS, ","]
    words += [" makes its prime essential (", STAR, "): every cover needs it."]
    essential = {step.prime for step in working.essentials}
    blocks: list[Block] = [Paragraph(words), _chart(notation, working.chart, essential)]
    if not essential:
        blocks.append(Paragraph("Every column has several marks, so no prime is essential."))
    else:
        blocks.append(_steps(notation, working.essentials, "is essential"))
        if left := len(working.remainder.columns):
            blocks.append(
                Paragraph(f"The essential primes leave {counted(left, minterm)}, for these primes to cover:")
            )
            blocks.append(_chart(notation, working.remainder))
        else:
            blocks.append(Paragraph(f"The essential primes cover every {minterm}."))
    return Section(f"The prime {notation.implicant} chart", blocks + _dominance(notation))


def _dominance(notation: Notation) -> list[Block]:
    working = notation.working
    if not working.remainder.rows:
        return []
    if not working.reductions:
        return [Paragraph("No column can be dropped, nor any row for one as cheap: the chart is cyclic.")]
    blocks: list[Block] = [
        Paragraph("Dominance shrinks this chart. It keeps at least one minimum cover, but may lose others."),
        _steps(notation, working.reductions, "is now essential"),
    ]
    if working.core.rows:
        return [*blocks, Paragraph("What is left is cyclic:"), _chart(notation, working.core)]
    taken = sorted(s.prime for s in [*working.essentials, *working.reductions] if isinstance(s, Essential))
    return [*blocks, Paragraph(("Nothing is left, so ", _cover(notation, taken), " is a minimum cover."))]


def _chart(notation: Notation, chart: Chart, starred: Collection[int] = ()) -> Table:
    columns = chart.columns
    drawn = len(columns) <= _MOST_COLUMNS
    head = ["Prime", notation.product.title(), *(map(str, columns) if drawn else ["Covers"])]
    shown, more = notation.cut(list(chart.rows), MOST_ROWS)
    rows = []
    for prime in shown:
        marks = {m: CROSS if len(columns[m]) > 1 else RINGED_CROSS for m in chart.rows[prime]}
        cells: list[Line] = [marks.get(m, "") for m in columns] if drawn else [notation.numbers(list(marks))]
        label = notation.label(prime), (" ", STAR) if prime in starred else ""
        rows.append(Row([label, notation.term(prime), *cells], prime=prime))
    if more:
        rows.append(Row(["", more, *[""] * (len(head) - 2)]))
    if not drawn:
        return Table(head, "<<<", [rows])
    patterns = [Term(minterm).pattern(notation.working.width) for minterm in columns]
    return Table(head, "<<" + "^" * len(columns), [rows], minterms=patterns)


def _steps(notation: Notation, steps: Sequence[Step], is_essential: str) -> Bullets:
    shown, more = notation.cut(steps, MOST_ROWS)
    return Bullets([*(_step(notation, step, is_essential) for step in shown), *filter(None, [more])])


def _step(notation: Notation, step: Step, is_essential: str) -> Line:
    literals = notation.working.literals
    match step:
        case Essential(prime, minterms):
            which = f"{notation.minterm}{'s' * (len(minterms) > 1)} {notation.numbers(minterms, ', ')}"
            return (
                notation.label(prime),
                " = ",
                notation.term(prime),
                f" {is_essential}: it alone covers {which}.",
            )
        case DominatingColumn(minterm, over):
            return (
                f"Drop column {minterm}, which dominates column {over}: "
                f"every prime that covers {over} covers {minterm} too."
            )
        case DominatedRow(prime, by, minterms):
            price = "fewer" if literals[by] < literals[prime] else "no more"
            rows = "Drop row ", notation.label(prime), ", which is dominated by ", notation.label(by)
            return rows, f": that covers {notation.numbers(minterms, ', ')} too, with {price} literals."


def petrick(notation: Notation) -> Section:
    working, title = notation.working, "Petrick's method"
    if not working.remainder.rows:
        words = "Nothing is left to choose. The essential primes are the only irredundant cover."
        return Section(title, [Paragraph(words), _irredundant(notation, working.minima.covers)])
    which = "that the essential primes leave" if working.essentials else "of the chart"
    sums, factors = list(working.remainder.sums.values()), working.petrick.factors
    blocks: list[Block] = [
        Paragraph(
            f"For each {notation.minterm} {which}, write the sum of the primes that cover it. "
            "A cover must make every sum true."
            + " Dominated primes take part, so that no cover is lost."
            * _drops_rows(working.reductions)
        ),
        Equations([_product_of_sums(notation, sums)]),
    ]
    if len(factors) < len(sums):
        blocks.append(Paragraph("A sum that holds all of another is absorbed by it, which leaves:"))
        blocks.append(Equations([_product_of_sums(notation, factors)]))
    if working.irredundant is None:
        words = (
            f"Multiplied out, the first {len(working.petrick.expansion):,} of these {len(factors):,} sums "
            f"already give {counted(len(working.petrick.expansion[-1]), 'product')}. "
            if len(working.petrick.expansion) > 1
            else ""
        )
        words += "The products grow too many to list, so the irredundant covers are left out."
        return Section(title, [*blocks, Paragraph(words)])
    if len(factors) > 1:
        rule = "Multiply out one sum at a time. Drop repeated letters, and any product that holds another."
        blocks += [Paragraph(rule), _expansion(notation)]
    total = counted(len(working.irredundant), "irredundant cover")
    with_essentials = ", with the essential primes," if working.essentials else ""
    words = f"Each product{with_essentials} is a cover from which no prime can be dropped: {total} in all."
    return Section(title, [*blocks, Paragraph(words), _irredundant(notation, working.irredundant)])


def _drops_rows(steps: Sequence[Step]) -> bool:
    return any(isinstance(step, DominatedRow) for step in steps)


def _sum(notation: Notation, primes: int) -> Line:
    shown, more = notation.cut(list(members(primes)), _MOST_LETTERS)
    return Span("("), notation.letters(shown, " + "), Span(f" + {more})" if more else ")")


def _product_of_sums(notation: Notation, sums: Sequence[int]) -> Line:
    shown, more = notation.cut(sums, _MOST_COLUMNS, keep=_MOST_STAGES)
    return joined(Span(""), (_sum(notation, primes) for primes in shown)), more and Span(f" {more}")


def _expansion(notation: Notation) -> Table:
    petrick = notation.working.petrick
    *earlier, last = zip(petrick.factors, petrick.expansion, strict=True)
    shown, more = notation.cut(earlier, _MOST_STAGES)
    rows = [
        Row([_sum(notation, factor), _sum_of_products(notation, products)])
        for factor, products in (*shown, last)
    ]
    if more:
        rows.insert(-1, Row([more, ""]))
    return Table(["Multiply by", "Result so far"], "<<", [rows])


def _sum_of_products(notation: Notation, products: Sequence[int]) -> Line:
    shown, more = notation.cut(products, _MOST_TERMS)
    terms = joined(Span(" + "), (notation.letters(members(product)) for product in shown))
    return terms, more and Span(f" + {more}")


def _cover(notation: Notation, primes: Sequence[int]) -> Line:
    shown, more = notation.cut(primes, _MOST_LETTERS)
    return notation.letters(shown, " "), more and f" {more}"


def _irredundant(notation: Notation, covers: Sequence[tuple[int, ...]]) -> Table:
    """Many essential primes are left out of the rows, where they would hide what differs."""
    working = notation.working
    shown, more = notation.cut(covers, MOST_COVERS)
    head, common, rows = "Cover", set(), []
    if len(covers) > 1 and len(working.essentials) > _MOST_REPEATED_ESSENTIALS:
        head, common = "Essential primes and", {step.prime for step in working.essentials}
    for cover in shown:
        cost = working.cost(cover)
        least = "minimum" if cost == working.cost(covers[0]) else ""
        own = [prime for prime in cover if prime not in common]
        rows.append(Row([_cover(notation, own), *map(str, cost), least]))
    if more:
        rows.append(Row([more, "", "", ""]))
    return Table([head, f"{notation.product.title()}s", "Literals", ""], "<>><", [rows])


def minima(notation: Notation) -> Section:
    found = notation.working.minima
    shown, more = notation.minimum_covers()
    rows = [Row([str(n + 1), notation.equation(cover)], cover=n) for n, cover in enumerate(shown)]
    if more:
        rows.append(Row(["", more]))
    words = f"The cheapest cover has the fewest {notation.product}s, and then the fewest literals. "
    blocks: list[Block] = [Paragraph(words + _standing(notation)), Table(["No.", "Cover"], "><", [rows])]
    return Section("Minimum covers" if found.proven else "The best cover found", blocks)


def _standing(notation: Notation) -> str:
    """What is known of the minimum, and no more."""
    working = notation.working
    found, cost = working.minima, notation.cost(working.minima.covers[0])
    if not found.proven:
        if found.lower_bound == len(found.covers[0]):
            known = f"No cover has fewer {notation.product}s, but the literals are not proven least."
        else:
            bound = counted(found.lower_bound, notation.product)
            known = f"It is not proven minimum: all that is proven is that a cover needs {bound} or more."
        return f"A search of the chart found this one, of {cost}. {known} qmtool minimize can search longer."
    least = f"Here that is {cost}" + (
        ", as a search of the chart proves" if working.irredundant is None else ""
    )
    if found.unique:
        return f"{least}. The minimum is unique."
    if found.count:
        listed = "" if found.complete else f", of which {len(found.covers):,} were listed"
        return f"{least}. The minimum is not unique: there are {found.count:,} such covers{listed}."
    if found.unique is None:
        return f"{least}. Whether another cover is as cheap is not known."
    return f"{least}. The minimum is not unique: {len(found.covers):,} were found, and there may be more."
