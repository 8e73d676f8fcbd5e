"""One run of the drop-in: read the PLAs, echo their remarks, and do the subcommand."""

import re
import sys
import time
from collections.abc import Iterator, Sequence

import qmtool
from qmtool import kernel
from qmtool.cli import console
from qmtool.cli.espresso import covers, layout
from qmtool.cli.espresso.arguments import USAGE, Request
from qmtool.cli.espresso.pla import Pla, Row, listed_rows, read, rows_of
from qmtool.files.inputs import Input, standard_input
from qmtool.formats.pla.listing import Listing, first_listing, listings
from qmtool.formats.source import Source
from qmtool.logic.errors import InputError, Location, QmtoolWarning, printable
from qmtool.logic.function import ON
from qmtool.minimizer.result import Progress

_STANDARD_INPUT = "(stdin)"
_END_LINE = re.compile(rb"(?i)\n\.e(nd)?\r?\n\Z")
_TAKING_ANY_ROWS = ("check", "echo", "stats")
"""The subcommands that take a point both ON and OFF."""


def run(arguments: Sequence[str] | None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    request = Request(words)
    if "--help" in request.flags or "-h" in request.flags:
        console.emit(USAGE)
        return int("-h" in request.flags)  # espresso shows its usage for -h, but as an error
    if "--version" in request.flags:
        console.emit(f"qmtool-espresso {qmtool.__version__}\n")
        return 0
    if not kernel.COMPILED:
        from qmtool.cli.runner import mention_slow_path

        mention_slow_path()
    if request.describes_run:
        _comment(" ".join(["qmtool-espresso", *words]))
        _comment(f"qmtool {qmtool.__version__}")
    if request.command == "verify":
        return _verify(*_plas(request))
    for pla in _plas(request):
        _do(request, pla)
    return 0


def _verify(specification: Pla, cover: Pla) -> int:
    from qmtool.cli.espresso import checks

    faults = checks.differences(specification, cover)
    console.emit("\n".join([*faults, checks.UNEQUAL if faults else checks.EQUAL, ""]))
    return 1 if faults else 0


def _do(request: Request, pla: Pla) -> None:
    if request.command == "stats":
        console.emit(layout.summary(pla, pla.rows(ON)))
        return
    if request.describes_run:
        console.emit(layout.summary(pla, listed_rows(pla.in_phase, ON)))
    if request.command == "check":
        from qmtool.cli.espresso import checks

        console.emit("\n".join([*checks.partition_verdicts(pla), ""]))
        return
    started = time.perf_counter()
    pla, cover = _cover(request, pla)
    if request.describes_run:
        cost = layout.cost(cover, primes=request.command != "echo")
        seconds = time.perf_counter() - started
        console.emit(f"# {request.command}\tTime was {seconds:.2f} sec, cost is {cost}\n")
    if "-x" not in request.flags:
        console.emit(layout.solution(pla, cover, request.output_type))


def _cover(request: Request, pla: Pla) -> tuple[Pla, list[Row]]:
    """The PLA in the phase that was chosen for it, and its new ON set."""
    if request.command == "echo":
        return pla, pla.rows(ON, compact=True)
    if request.command == "primes":
        return pla, covers.all_primes(pla)
    result = covers.minimized(pla, request, _trace if "-t" in request.flags else None)
    if request.command in covers.CHOOSING_PHASES:
        pla = pla._replace(phase=covers.phase_of(result))
        if request.output_type == "eqntott" and "0" in covers.phase_of(result):
            message = f"the equations do not show the phase {pla.phase}: each 0 marks a complement"
            _warn(QmtoolWarning(message, Location(pla.path)))
    if request.command == "opoall":
        console.emit(f"{layout.phase_line(pla)}\n")
    if request.describes_run:
        proof = "proven minimum" if result.products_proven else f"lower bound {result.lower_bound}"
        _comment(f"products: {result.products}, {proof}")
    return pla, rows_of(result)


def _plas(request: Request) -> Iterator[Pla]:
    """The PLAs that the subcommand takes. The remarks of each are echoed as it is reached."""
    default_type = request.input_type
    for index, listing in enumerate(_listings(request)):
        console.emit(layout.echoed(listing.remarks, request.switches))
        if not listing.blocks:
            _without_rows(listing, required=index < request.pla_count)
            continue
        invert, refuse_clash = "pos" in request.switches, request.command not in _TAKING_ANY_ROWS
        pla = read(listing, default_type, _warn, invert=invert, refuse_clash=refuse_clash)
        if request.command == "many":
            default_type = pla.kind
        yield pla


def _without_rows(listing: Listing, required: bool) -> None:
    starts = [directive.offset for directive in listing.directives.values()]
    if required:
        raise InputError(
            f"Unable to find PLA on file {listing.source.path}: it has no rows", listing.source.at(0)
        )
    if starts:
        _warn(QmtoolWarning("a PLA with no rows is left out", listing.source.at(max(starts))))


def _listings(request: Request) -> Iterator[Listing]:
    paths = [*request.files, "-", "-"][: request.pla_count]
    if request.command == "many":
        yield from listings(_source(paths[0], whole=True), _warn)
    elif paths == ["-", "-"]:
        source = _source("-", whole=True)
        stream = listings(source, _warn)
        yield from (next(stream, Listing(source)) for _ in paths)
    else:
        yield from (first_listing(_source(path, whole=False), _warn) for path in paths)


def _source(path: str, whole: bool) -> Source:
    """Like espresso, answer at `.e`: a caller may keep standard input open until then."""
    given = standard_input(_STANDARD_INPUT, None if whole else _END_LINE) if path == "-" else Input(path)
    return given.source()


def _trace(best: Progress) -> None:
    _comment(f"so far: {best.products} products, lower bound {best.lower_bound}")


def _comment(text: str) -> None:
    console.emit(f"# {printable(text)}\n")


def _warn(warning: QmtoolWarning) -> None:
    console.say(str(warning))
