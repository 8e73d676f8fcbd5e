"""The statements of a file of equations, before any name has a meaning."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from lark import Token, Tree, UnexpectedCharacters, UnexpectedToken

from qmtool.formats.common import grammar, nesting
from qmtool.formats.common.grammar import offset, quoted, tokens
from qmtool.formats.source import Source
from qmtool.logic import limits
from qmtool.logic.errors import InputError, LimitError, QmtoolWarning, Warn

Syntax = Tree[Token] | Token

_WORDING = {
    **dict.fromkeys(["NAME", "PORT", "LABEL"], "a name"),
    **dict.fromkeys(["AND", "OR", "XOR"], "an operator"),
    "CONSTANT": "a constant",
    "FREE": "a list such as d(1,2)",
}
_REMARK = r"(?:#|//).*|/\*(?s:.*?)(?:\*/|(?P<unclosed>\Z))"
_PREPROCESSOR = r"#(?:define|undef|include|if|ifdef|ifndef|elif|else|endif|pragma)\b"
_PROSE = r"(?!assign\s)[^\W_](?>[-\w ,.:/]|\([-\w ,.:/]*+\))*+"
_TITLE = re.compile(rf"\A(?:\s*+(?:{_PROSE}|[-=]{{3,}}+ *+)(?=\n)){{1,10}}(?=\n\s*+[^\s=][^=\n]*=)")


class Equation(NamedTuple):
    """`name(signature) = body`, at an offset in the text. An empty body is 0."""

    name: str
    at: int
    signature: tuple[Token, ...] | None
    body: Syntax | None


@dataclass
class Statements:
    title: str | None = None
    inputs: list[Token] | None = None
    outputs: list[Token] | None = None
    equations: list[Equation] = field(default_factory=list)
    named: bool = True
    """False for bare expressions, which are called `y0, y1, …`."""


def read_statements(source: Source, warn: Warn) -> Statements:
    _check_size(source.text)
    _check_remarks(source, warn)
    nesting.check_brackets(source, _REMARK)
    tree = _parse(_without_title(source, warn))
    statements = Statements()
    bare: list[Syntax] = []
    for statement in tree.children:
        assert isinstance(statement, Tree)
        if statement.data == "declaration":
            _declare(statements, tokens(statement), source)
        elif statement.data == "equation":
            statements.equations.append(_equation(statement))
        else:
            bare.append(statement.children[0])
    if bare and (statements.equations or statements.outputs is not None):
        message = "this expression has no 'name =' before it, and no operator that joins it to the line above"
        raise InputError(message, source.at(start(bare[0])))
    if bare:
        statements.equations = [Equation(f"y{j}", start(body), None, body) for j, body in enumerate(bare)]
        statements.named = False
    if not statements.equations and not statements.outputs:
        cause = "" if statements.inputs is None or source.is_typed else ", and may be cut short"
        raise InputError(f"{source.subject} has no equation{cause}", source.at(len(source.text.rstrip())))
    _check_ending(statements, source, warn)
    return statements


def start(syntax: Syntax) -> int:
    """The offset at which an expression starts."""
    while isinstance(syntax, Tree):
        syntax = syntax.children[0]
    return offset(syntax)


def _check_size(text: str) -> None:
    for size, most, unit in (
        (len(text), limits.MAX_EQUATION_CHARACTERS, "characters"),
        (sum(map(text.count, "+|^(=?")), limits.MAX_EQUATION_SIGNS, "of the signs + | ^ ( = ?"),
    ):
        if size > most:
            raise LimitError(f"these equations are past the limit of {most:,} {unit}; BLIF can hold more")


def _parse(source: Source) -> Tree[Token]:
    parser = grammar.load("eqn")
    try:
        return parser.parse(source.text)
    except (UnexpectedCharacters, UnexpectedToken) as error:
        if isinstance(error, UnexpectedToken) and error.token.type == "LIST":
            message = "a list of minterms or maxterms must be the whole of an expression"
            raise InputError(message, source.at(offset(error.token))) from None
        at = error.pos_in_stream or 0
        before = re.sub(_REMARK, "", source.text[:at])
        if source.text[at] == ")" and before.count("(") == before.count(")"):
            raise InputError("this ')' closes no '('", source.at(at)) from None
        raise grammar.explain(error, parser, source, _WORDING) from None


def _equation(statement: Tree[Token]) -> Equation:
    target, *rest = statement.children
    assert isinstance(target, Token)
    signature = None
    if rest and isinstance(rest[0], Tree) and rest[0].data == "signature":
        signature, rest = tuple(tokens(rest[0])), rest[1:]
    return Equation(str(target), offset(target), signature, rest[0] if rest else None)


def _declare(statements: Statements, words: list[Token], source: Source) -> None:
    keyword, *names = words
    if keyword.type == "TITLE":
        if statements.title is not None:
            raise InputError("the design has a NAME already", source.at(offset(keyword)))
        statements.title = str(names[0])
    elif keyword.upper() == "INORDER":
        statements.inputs = statements.inputs or []
        statements.inputs += names
    elif not names:
        raise InputError("OUTORDER names no output", source.at(offset(keyword)))
    else:
        statements.outputs = statements.outputs or []
        statements.outputs += names


def _without_title(source: Source, warn: Warn) -> Source:
    """The source with blanks for first lines of plain words, perhaps underlined, above an equation."""
    title = _TITLE.match(source.text)
    if not title:
        return source
    words = " ".join(title[0].split())
    warn(QmtoolWarning(f"took {quoted(words)} for a title", source.at(title[0].index(words[0]))))
    return replace(source, text=re.sub(".", " ", title[0]) + source.text[title.end() :])


def _check_remarks(source: Source, warn: Warn) -> None:
    """Catch what would be skipped as a comment, but was meant as something else."""
    text, warned = source.text, False
    for remark in re.finditer(_REMARK, text):
        at = remark.start()
        if remark["unclosed"] is not None:
            raise source.unfinished("this comment is never closed", at)
        if not remark[0].startswith("#"):
            continue
        before = text[text.rfind("\n", 0, at) + 1 : at].strip()
        if not before and (directive := re.match(_PREPROCESSOR, remark[0])):
            message = f"{directive[0]} is a preprocessor line; run {source.subject} through 'cpp -P' first"
            raise InputError(message, source.at(at))
        if not warned and before and ";" not in before and remark[0].rstrip().endswith(";"):
            warn(QmtoolWarning("'#' starts a comment; if it is meant as OR, write '+'", source.at(at)))
            warned = True


def _check_ending(statements: Statements, source: Source, warn: Warn) -> None:
    """An equation that just stops is suspect in a file whose other statements end in `;`."""
    if not statements.equations:
        return
    last = statements.equations[-1]
    before, after = (re.sub(_REMARK, "", part) for part in (source.text[: last.at], source.text[last.at :]))
    if ";" in after:
        return
    if last.body is None:
        raise source.unfinished(f"nothing follows {quoted(last.name + ' =')}", last.at)
    if before.rstrip().endswith(";") and "\n" in before and not source.is_typed:
        message = "the last equation has no ';', so the file may be cut short"
        warn(QmtoolWarning(message, source.at(len(source.text.rstrip()))))
