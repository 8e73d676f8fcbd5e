"""Parsing Verilog, and naming what lies outside the part that qmtool reads."""

import re
from collections.abc import Iterator

from lark import Token, Tree, UnexpectedCharacters, UnexpectedToken

from qmtool.formats.common import grammar, lookalikes, nesting
from qmtool.formats.common.grammar import offset, quoted
from qmtool.formats.source import Source
from qmtool.formats.verilog.keywords import KEYWORDS
from qmtool.logic import limits
from qmtool.logic.errors import InputError, LimitError

_WORDING = {
    "NAME": "a name",
    "NUMBER": "a number",
    "INDEX": "a plain number",
    "_MODULE": "'module'",
    "_ENDMODULE": "'endmodule'",
    "_ASSIGN": "'assign'",
    **dict.fromkeys(["DIRECTION", "NET"], "a declaration"),
    **dict.fromkeys(["_AND", "_OR", "XOR", "_LOGICAL_OR"], "an operator"),
}
_SKIPPED = r"\\\S+|//.*|/\*(?s:.*?)(?:\*/|\Z)"
_WORD = r"[A-Za-z_][\w$]*"
_WORD_BEFORE = r"(?<![\w$\\])[a-z_][\w$]*(?=\s*\Z)"
_LAST_SCRAP = r"[^\s;]++\s*+"
_READ_KEYWORDS = {"module", "endmodule", "assign", "input", "output", "wire", "logic"}
_LOOK_BACK = 200

_FEATURES = {
    r"module\b": "a second module",
    r"`\w+": "the directive {}",
    r"\$\w+": "the system function {}",
    r"#\s*\(": "a list of parameters",
    r"#": "a delay",
    r"[-+]:": "the indexed part select {}",
    r"[=!]=[=?]|<<<?|>>>?|[<>]=?|\*\*|[-+%]|\*(?!\))|/(?!\*)": "the operator {}",
    r"\.\w+": "a named port or a hierarchical name",
    r'"': "a string",
    r"(?![\x00-\x7f])\w": "the character {} in a name that is not escaped",
    r"\(\s*(?:supply|strong|pull|weak|highz)[01]\b": "a drive strength",
}
_INSTANCE = r"(\\\S+|[\w$]+)(?:\s*#|\s+(?:\\\S+\s|[\w$]+)\s*[(\[])"
_CALL = r"[\w$]\s*\Z"


def parse(source: Source) -> Tree[Token]:
    nesting.check_brackets(source, _SKIPPED)
    lookalikes.refuse((source, _escaped_names(source.text)))
    parser = grammar.load("verilog")
    try:
        return parser.parse(source.text)
    except (UnexpectedCharacters, UnexpectedToken) as error:
        ended = isinstance(error, UnexpectedToken) and error.token.type == "$END"
        expected = error.allowed if isinstance(error, UnexpectedCharacters) else error.expected
        named = None if ended else _feature(source, error.pos_in_stream or 0, set(expected or ()))
        raise named or grammar.explain(error, parser, source, _WORDING) from None


def unsupported(feature: str, source: Source, at: int) -> InputError:
    message = f"{feature} is not supported; qmtool reads one module of wires and assign statements"
    return InputError(message, source.at(at))


def name_of(token: str) -> str:
    """An identifier without its escape."""
    return token[1:] if token.startswith("\\") else str(token)


def integer(digits: str, token: Token, source: Source) -> int:
    """A decimal number that is part of a token."""
    if len(digits) > limits.MAX_DIGITS:
        message = f"this number is past the limit of {limits.MAX_DIGITS:,} digits"
        raise LimitError(message, source.at(offset(token)))
    return int(digits.replace("_", ""))


def _escaped_names(text: str) -> Iterator[lookalikes.Occurrence]:
    """Each escaped name, which alone can hold any character, and its uses without the escape."""
    words = [found for found in re.finditer(rf"{_SKIPPED}|{_WORD}", text) if found[0][0] != "/"]
    escaped = {name_of(word[0]) for word in words if word[0][0] == "\\"}
    for word in words:
        if (name := name_of(word[0])) in escaped:
            yield name, word.end() - len(name)


def _feature(source: Source, at: int, expected: set[str]) -> InputError | None:
    """The refusal of the construct at which parsing stopped, if that is Verilog of another kind."""
    text = source.text
    if text.startswith("/*", at):
        return InputError("this comment is never closed; the file may be cut short", source.at(at))
    if re.compile(_LAST_SCRAP).fullmatch(text, at) and "endmodule" not in text:
        return InputError("the file ends too soon, and may be cut short", source.at(at))
    earlier = max(0, at - _LOOK_BACK)
    # A keyword that is not read, as in `output reg y`, is at first taken for a name.
    for word in (re.compile(_WORD_BEFORE).search(text, earlier, at), re.compile(_WORD).match(text, at)):
        if word and word[0] in KEYWORDS - _READ_KEYWORDS and not _in_remark(text, word.start()):
            return unsupported(f"'{word[0]}'", source, word.start())
    word = re.compile(_WORD).match(text, at)
    if word and not word[0].islower() and word[0].lower() in _READ_KEYWORDS:
        return InputError(f"Verilog's keywords are in lower case; write '{word[0].lower()}'", source.at(at))
    for pattern, feature in _FEATURES.items():
        if found := re.compile(pattern).match(text, at):
            return unsupported(feature.format(quoted(found[0])), source, at)
    if "_ASSIGN" in expected and (found := re.compile(_INSTANCE).match(text, at)):
        return unsupported(f"an instance of {quoted(name_of(found[1]))}", source, at)
    if "INDEX" in expected and word:
        return unsupported("an index that is not a plain number", source, at)
    if text.startswith("[", at):
        return unsupported("an array, or a select of anything but a bus,", source, at)
    if text.startswith("(", at) and "XOR" in expected and re.compile(_CALL).search(text, earlier, at):
        return unsupported("a function call", source, at)
    return None


def _in_remark(text: str, at: int) -> bool:
    return "//" in text[text.rfind("\n", 0, at) + 1 : at]
