"""One run of the drop-in: read the PLAs, echo their remarks, and do the subcommand.

Scripts start it thousands of times, so what only some flags need is imported where it is used.
"""

import re
import sys
import time
from collections.abc import Iterator, Sequence

import qmtool
from qmtool import kernel
from qmtool.cli import console
from qmtool.cli.espresso import covers, layout
from qmtool.cli.espresso.arguments import USAGE, Request
from qmtool.cli.espresso.effort import options_of
from qmtool.cli.espresso.pla import Pla, Row, listed_rows, read, rows_of
from qmtool.files.content import file_bytes, standard_input_bytes
from qmtool.files.failure import placed
from qmtool.formats.pla.listing import Listing, first_listing, listings
from qmtool.formats.source import Source, decode
from qmtool.logic.errors import InputError, Location, QmtoolWarning, printable
from qmtool.logic.function import ON
from qmtool.minimizer.result import Progress, Result, phase_of

_STANDARD_INPUT = "(stdin)"
_END_LINE = re.compile(rb"(?i)\n\.e(nd)?\r?\n\Z")
_TAKING_ANY_ROWS = ("check", "echo", "stats", "d1merge", "d1merge_in", "simplify")
"""The subcommands that take a point both ON and OFF."""
_REPORTS = ("stats", "check", "equiv")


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
    this = _Run(request)
    if request.describes_run:
        this.comment(" ".join(["qmtool-espresso", *words]))
        this.hold()
    try:
        return this.subcommand()
    finally:
        this.release()


class _Run:
    def __init__(self, request: Request) -> None:
        self._request = request
        self._held: list[str] | None = None

    def hold(self) -> None:
        """Keep the text back until the second line of `-s` is known.

        Espresso has its version there. Callers count the lines, so that one says what is proven instead.
        """
        self._held = []
        if "-t" in self._request.flags or self._request.command == "many":
            self.release()

    def release(self, second_line: str | None = None) -> None:
        held, self._held = self._held, None
        if held is not None:
            self.comment(second_line or f"qmtool {qmtool.__version__}")
            self._emit("".join(held))
        elif second_line and "-t" in self._request.flags:
            self.comment(second_line)

    def comment(self, text: str) -> None:
        self._emit(f"# {printable(text)}\n")

    def _emit(self, text: str) -> None:
        if self._held is None:
            console.emit(text)
        else:
            self._held.append(text)

    def subcommand(self) -> int:
        if self._request.command == "verify":
            return self._verify(*self._plas())
        for index, pla in enumerate(self._plas()):
            if index == 0:
                self._describe(pla)
            self._do(pla)
        return 0

    def _describe(self, pla: Pla) -> None:
        is_stats = self._request.command == "stats"
        if self._request.describes_run or is_stats:
            from qmtool.cli.espresso import description

            self._emit(description.summary(pla, pla.rows(ON) if is_stats else listed_rows(pla.in_phase, ON)))

    def _verify(self, specification: Pla, cover: Pla) -> int:
        from qmtool.cli.espresso import checks

        self._describe(specification)
        self._describe(cover)
        faults = checks.differences(specification, cover)
        self._emit(layout.text([*faults, checks.UNEQUAL if faults else checks.EQUAL]))
        return 1 if faults else 0

    def _do(self, pla: Pla) -> None:
        request, started = self._request, time.perf_counter()
        prints = request.command not in _REPORTS and "-x" not in request.flags
        if prints and request.output_type == "eqntott" and pla.variables:
            raise InputError("equations cannot hold multiple-valued inputs; leave out -o", Location(pla.path))
        if request.command in ("check", "equiv"):
            from qmtool.cli.espresso import checks

            report = checks.partition_verdicts if request.command == "check" else checks.equivalent_outputs
            self._emit(layout.text(report(pla)))
        pla, cover = self._cover(pla)
        if (request.describes_run and request.command != "many") or request.command == "opoall":
            from qmtool.cli.espresso import description

            seconds = time.perf_counter() - started
            self._emit(description.step(request.name, seconds, pla, cover, primes=request.minimizes))
        if prints and request.output_type == "eqntott":
            from qmtool.cli.espresso.equations import equations

            self._emit(equations(pla, cover))
        elif prints:
            self._emit(layout.solution(pla, cover, request.output_type, request.computed_sets(pla.phase)))

    def _cover(self, pla: Pla) -> tuple[Pla, list[Row]]:
        """The PLA in the phase that was chosen for it, and its new ON set."""
        command = self._request.command
        if command in _REPORTS:
            return pla, listed_rows(pla.in_phase, ON)
        if command == "echo":
            return pla, pla.rows(ON, compact=True)
        if command == "primes":
            return pla, covers.all_primes(pla)
        if command in ("d1merge", "d1merge_in"):
            return pla, covers.merged(pla, self._request)
        result = self._minimized(pla)
        if command in covers.CHOOSING_PHASES:
            pla = pla._replace(phase=phase_of(result))
            if self._request.output_type == "eqntott" and "0" in phase_of(result):
                message = f"the equations do not show the phase {pla.phase}: each 0 marks a complement"
                _warn(QmtoolWarning(message, Location(pla.path)))
        if self._request.describes_run and command in ("so", "so_both"):
            from qmtool.cli.espresso import description

            self._emit(description.single_outputs(self._request, pla, result))
        return pla, rows_of(result)

    def _minimized(self, pla: Pla) -> Result:
        request = self._request

        def warn(warning: QmtoolWarning) -> None:
            _warn(placed(warning, pla.path))

        def trace(best: Progress) -> None:
            self.comment(f"so far: {best.products} products, lower bound {best.lower_bound}")

        def show_trial(trial: Result) -> None:
            from qmtool.cli.espresso import description

            self._emit(description.trial(request, pla, trial))

        options, limit = options_of(request, _warn)
        progress = trace if "-t" in request.flags else None
        result = covers.minimized(pla, request.command, options, warn, progress, show_trial)
        if limit and request.is_exact and not result.products_proven:
            message = (
                f"{limit} stopped the search: this cover of {result.products} products is not proven "
                f"minimum, and the lower bound is {result.lower_bound}"
            )
            warn(QmtoolWarning(message))
        if not result.irredundant:
            warn(QmtoolWarning("time ran out before the cover was prime and irredundant"))
        proof = "proven minimum" if result.products_proven else f"lower bound {result.lower_bound}"
        self.release(f"products: {result.products}, {proof}")
        return result

    def _plas(self) -> Iterator[Pla]:
        """The PLAs that the subcommand takes. The remarks of each are echoed as it is reached."""
        request = self._request
        default_type = request.input_type
        for index, listing in enumerate(_listings(request)):
            self._emit(layout.echoed(listing.remarks, request.switches))
            if not listing.blocks:
                _without_rows(listing, required=index < request.pla_count)
                continue
            refuse_clash = request.command not in _TAKING_ANY_ROWS
            pla = read(listing, default_type, request.switches, _warn, refuse_clash=refuse_clash)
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
        yield from listings(_source(paths[0], whole=True), _warn, as_espresso=True)
    elif paths == ["-", "-"]:
        source = _source("-", whole=True)
        stream = listings(source, _warn, as_espresso=True)
        yield from (next(stream, Listing(source)) for _ in paths)
    else:
        yield from (first_listing(_source(path, whole=False), _warn, as_espresso=True) for path in paths)


def _source(path: str, whole: bool) -> Source:
    """Like espresso, answer at `.e`: a caller may keep standard input open until then."""
    if path != "-":
        return decode(file_bytes(path), path)
    return decode(standard_input_bytes(_STANDARD_INPUT, None if whole else _END_LINE), _STANDARD_INPUT)


def _warn(warning: QmtoolWarning) -> None:
    console.say(str(warning))
