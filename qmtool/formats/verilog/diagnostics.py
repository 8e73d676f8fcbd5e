"""Which of slang's findings stop the reading or are passed on, and how they are worded."""

import re

from pyslang import Diagnostic, DiagnosticEngine, Diags

from qmtool.formats.source import Source
from qmtool.formats.verilog.respelling import as_written
from qmtool.formats.verilog.sources import Sources
from qmtool.logic.errors import InputError, LimitError, Location

_HARMLESS = {
    Diags.DirectiveInsideDesignElement,
    Diags.EndNameMismatch,
    Diags.InvalidTimeScalePrecision,
    Diags.MissingTimeScale,
}
"""Errors to slang that change no logic."""
_FAULTS = {
    Diags.CannotIndexScalar,
    Diags.DuplicateDefinition,
    Diags.ParameterDoesNotExist,
    Diags.RangeSelectReversed,
    Diags.Redefinition,
    Diags.RedefinitionDifferentType,
    Diags.UnknownSystemName,
    Diags.UnsizedInConcat,
}
"""Warnings to slang, after which the meaning would be a guess."""
_DOUBTS = {Diags.SignedIntegerOverflow, Diags.StaticInitializerMustBeExplicit}
"""Warnings that are passed on, since tools differ on such text."""
_MISSING = {Diags.UnknownModule, Diags.UnknownPackage, Diags.UnknownClassOrPackage, Diags.UnknownInterface}
_ADVICE = {
    Diags.CouldNotOpenIncludeFile: "name the folder that has it with -I",
    Diags.UnknownDirective: "define it, or pass -D",
    Diags.StaticInitializerMustBeExplicit: "a simulator sets it only once, and qmtool at each call",
    Diags.UTF8Char: "only an escaped name can hold others",
}
_OPENING_WORDS = {"module", "input", "output", "wire", "reg", "assign", "always", "case", "if"}
_LIMIT = r"TooLarge|TooDeep|Exceed|MaxInstance|InfinitelyRecursive"


def is_error(diagnostic: Diagnostic) -> bool:
    return diagnostic.code in _FAULTS or (diagnostic.isError() and diagnostic.code not in _HARMLESS)


def matters(diagnostic: Diagnostic) -> bool:
    return is_error(diagnostic) or diagnostic.code in _DOUBTS


def missing_definition(diagnostic: Diagnostic) -> str | None:
    """The name of the module or the package that is unknown, if that is the finding."""
    return str(diagnostic.args[0]) if diagnostic.code in _MISSING else None


def worded(diagnostic: Diagnostic, sources: Sources) -> tuple[str, Location]:
    message = DiagnosticEngine(sources.manager).formatMessage(diagnostic)
    if name := missing_definition(diagnostic):
        message += (
            f"; define it in this file, or in {name}.v or {name}.sv beside it or in a folder given with -I"
        )
    elif diagnostic.code in _ADVICE:
        message += f"; {_ADVICE[diagnostic.code]}"
    return as_written(message), sources.at(diagnostic.location)


def as_error(diagnostic: Diagnostic, sources: Sources) -> InputError | LimitError:
    message, place = worded(diagnostic, sources)
    if re.search(_LIMIT, str(diagnostic.code)):
        return LimitError(message, place)
    word = re.match(r"\s*([A-Z][A-Za-z]+)\s+[\w\\\[@(]", place.text)
    if word and word[1].lower() in _OPENING_WORDS and diagnostic.code not in _ADVICE:
        message = f"Verilog's keywords are in lower case; write '{word[1].lower()}'"
        place = place._replace(column=word.start(1) + 1)
    return InputError(message, place)


def as_syntax_error(diagnostic: Diagnostic, sources: Sources, main: Source) -> InputError | LimitError:
    """As `as_error`, saying so if the file may be cut short."""
    error = as_error(diagnostic, sources)
    place = error.location
    if isinstance(error, LimitError) or not place or place.path != main.path or diagnostic.code in _ADVICE:
        return error
    rest = main.text.split("\n", place.line - 1)[-1]
    if "endmodule" not in rest and (re.search(r"\bmodule\b", main.text) or ";" not in rest):
        return InputError(f"{error.message}; the file may be cut short", place)
    return error
