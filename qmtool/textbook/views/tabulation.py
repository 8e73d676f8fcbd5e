"""Steps 1 to 3: from the minterms to the prime implicants."""

from qmtool.logic.function import DONT_CARE
from qmtool.textbook.merging import MergeTable, Term
from qmtool.textbook.views.document import TICK, Abreast, Block, Line, Paragraph, Row, Section, Span, Table
from qmtool.textbook.views.notation import MOST_ROWS, Notation, counted

_MOST_UNCUT_ROWS = 100
_ROWS_OF_A_CUT_TABLE = 40
_NAMES_OF_SIZES = {2: "Pairs", 4: "Quads", 8: "Octets"}


def groups(notation: Notation) -> Section:
    working, minterm = notation.working, notation.minterm
    words: list[Line] = []
    if working.pos:
        words.append("A product of sums is found from the zeros of the function, its maxterms. ")
    words.append(
        f"Sort the {minterm}s by the number of ones in their binary form. "
        "Two can merge only if they lie in neighbouring groups. "
    )
    if working.dont_cares:
        words.append("Don't-cares, marked d, take part in merging but need not be covered. ")
    words += ["The last column is filled in by the next step."]
    table = _table(notation, working.tables[0])
    return Section(f"Group the {minterm}s", [Paragraph(words), Abreast([table])])


def merges(notation: Notation) -> Section:
    minterm, later = notation.minterm, notation.working.tables[1:]
    if notation.decimal:
        rule = (
            "Merge two terms of neighbouring groups when they have the same differences in brackets, and "
            "the one with more ones is greater by a power of two. That difference joins the brackets. "
        )
    else:
        rule = (
            "Merge two terms of neighbouring groups when they have the same dashes and differ in "
            "just one bit. That bit becomes a dash. "
        )
    marks = "A term that merges is ticked (", TICK, "). One that never does is prime, and gets a letter."
    blocks: list[Block] = [Paragraph((rule, marks, " A term that arises twice is listed once."))]
    if later:
        blocks.append(Abreast([_table(notation, table) for table in later]))
        blocks.append(Paragraph("Nothing in the last table merges, so the merging ends."))
    else:
        blocks.append(Paragraph(f"No two {minterm}s merge here, so each is prime."))
    return Section("Merge", blocks)


def primes(notation: Notation) -> Section:
    working, pos = notation.working, notation.working.pos
    shown, more = notation.cut(working.primes, MOST_ROWS)
    rows = [
        Row(
            [
                notation.label(prime),
                notation.joined_minterms(term),
                Span(notation.patterns[prime]),
                (notation.term(prime), "" if prime in working.chart.rows else " (only don't-cares)"),
            ],
            prime=prime,
        )
        for prime, term in enumerate(shown)
    ]
    if more:
        rows.append(Row(["", more, "", ""]))
    words: list[Line] = [
        f"The unticked terms give {counted(len(working.primes), f'prime {notation.implicant}')}. "
    ]
    if notation.decimal:
        words.append(f"Write a term's first {notation.minterm} in binary, with a dash at each difference. ")
    words.append(
        f"In a pattern, {'10'[pos]} stands for the input, {'01'[pos]} for its complement, "
        f"and a dash for an input that the {notation.product} leaves out."
    )
    head = ["Prime", f"{notation.minterm.title()}s", "Pattern", notation.product.title()]
    return Section(f"Prime {notation.implicant}s", [Paragraph(words), Table(head, "<<<<", [rows])])


def _table(notation: Notation, table: MergeTable) -> Table:
    """A merging table. A long one is cut within each group, so that all groups show."""
    most = len(table) if len(table) <= _MOST_UNCUT_ROWS else _ROWS_OF_A_CUT_TABLE // len(table.groups)
    binary = table.size == 1 or not notation.decimal  # the decimal method too counts ones in binary
    head = ["Ones", notation.minterm.title() + "s" * (table.size > 1), *["Pattern"] * binary, ""]
    row_groups = []
    for ones, terms in table.groups.items():
        shown, more = notation.cut(terms, most)
        rows = [_row(notation, term, "" if n else str(ones), binary) for n, term in enumerate(shown)]
        if more:
            rows.append(Row(["", more, *[""] * (len(head) - 2)]))
        row_groups.append(rows)
    name = _NAMES_OF_SIZES.get(table.size, f"Terms of {table.size:,} {notation.minterm}s")
    caption = f"{name}: {len(table):,}" if table.size > 1 else ""
    return Table(head, ">" + "<" * (len(head) - 1), row_groups, caption)


def _row(notation: Notation, term: Term, group: str, binary: bool) -> Row:
    working = notation.working
    pattern, prime = term.pattern(working.width), notation.numbers_of_primes.get(term)
    free = not term.dashes and working.problem.values[term.low] == DONT_CARE
    cells: list[Line] = [group, notation.joined_minterms(term) + " d" * free]
    if binary:
        cells.append(Span(pattern))
    return Row([*cells, TICK if prime is None else notation.label(prime)], cube=pattern, prime=prime)
