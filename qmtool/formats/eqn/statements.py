"""The statements of a file of equations, before any name has a meaning."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from lark import Token, Tree, UnexpectedCharacters, UnexpectedToken

from qmtool.formats.common import grammar, nesting
from qmtool.formats.common.grammar import offset, quoted, tokens
from qmtool.formats.eqn import pal, remarks
from qmtool.formats.eqn.respelling import respelled
from qmtool.formats.source import Source
from qmtool.logic import limits
from qmtool.logic.errors import InputError, LimitError, QmtoolWarning, Warn

Syntax = Tree[Token] | Token

_WORDING = {
    **dict.fromkeys(["NAME", "PORT", "LABEL"], "a name"),
    **dict.fromkeys(["AND", "OR", "XOR"], "an operator"),
    "CONSTANT": "a constant",
    "FREE": "a list such as d(1,2)",
    "CLOCKED": "'='",
}
_PARTS = "TARGET", "signature", "CLOCKED", "DONT_CARES"
"""What an equation may have beside its body."""


class Equation(NamedTuple):
    """`name(signature) = body`, at an offset in the text. An empty body is 0."""

    name: str
    at: int
    signature: tuple[Token, ...] | None
    body: Syntax | None
    dont_cares: Token | None = None
    """A list such as `+ d(1, 2)` after an expression."""
    negated: bool = False
    """The head is `/name`, `!name` or `name'`, so the body gives the complement."""
    clocked: bool = False
    """It has `:=`, and gives the next state of a register."""


@dataclass
class Statements:
    text: str
    """What was parsed: the source's text, with blanks for its remarks and some words respelled."""
    notation: pal.Notation
    title: str | None = None
    inputs: list[Token] | None = None
    outputs: list[Token] | None = None
    equations: list[Equation] = field(default_factory=list)
    named: bool = True
    """False for bare expressions, which are called `y0, y1, …`."""


def read_statements(source: Source, warn: Warn) -> Statements:
    _check_size(len(source.text), limits.MAX_EQUATION_CHARACTERS, "characters")
    text, notation = pal.equations_of(remarks.without_comments(source, warn), source, warn)
    text = respelled(remarks.without_title(text, source, warn), notation.is_pal, source, warn)
    _check_size(_signs(text), limits.MAX_EQUATION_SIGNS, "of the signs + | ^ ( = ?")
    nesting.check_brackets(replace(source, text=text))
    statements = Statements(text, notation)
    bare: list[Equation] = []
    for statement in _parse(text, source).children:
        assert isinstance(statement, Tree)
        if statement.data == "declaration":
            _declare(statements, tokens(statement), source)
        elif statement.data == "equation":
            statements.equations.append(_equation(statement))
        else:
            bare.append(_equation(statement, f"y{len(bare)}"))
    if bare and (statements.equations or statements.outputs is not None):
        message = "this expression has no 'name =' before it, and no operator that joins it to the line above"
        raise InputError(message, source.at(bare[0].at))
    if bare:
        statements.equations = bare
        statements.named = False
    if not statements.equations and not statements.outputs:
        cause = "" if statements.inputs is None or source.is_typed else ", and may be cut short"
        raise InputError(f"{source.subject} has no equation{cause}", source.at(len(source.text.rstrip())))
    _check_heads(statements, source, warn)
    _check_ending(statements, source, warn)
    return statements


def start(syntax: Syntax) -> int:
    """The offset at which an expression starts."""
    while isinstance(syntax, Tree):
        syntax = syntax.children[0]
    return offset(syntax)


def _signs(text: str) -> int:
    """How many parts the text starts. A comma starts one in a call, but not in a list of minterms."""
    has_calls = "," in text and re.search(r"(?i)(?:and|or|ite|implies|equal|equivalent)\(", text)
    return sum(map(text.count, "+|^(=?" + "," * bool(has_calls)))


def _check_size(size: int, most: int, unit: str) -> None:
    if size > most:
        raise LimitError(f"these equations are past the limit of {most:,} {unit}; BLIF can hold more")


def _parse(text: str, source: Source) -> Tree[Token]:
    parser = grammar.load("eqn")
    try:
        return parser.parse(text)
    except (UnexpectedCharacters, UnexpectedToken) as error:
        if isinstance(error, UnexpectedToken) and error.token.type == "LIST":
            message = "a list of minterms or maxterms must be the whole of an expression"
            raise InputError(message, source.at(offset(error.token))) from None
        at = error.pos_in_stream or 0
        if text[at] == ")" and text.count("(", 0, at) == text.count(")", 0, at):
            raise InputError("this ')' closes no '('", source.at(at)) from None
        raise grammar.explain(error, parser, source, _WORDING) from None


def _equation(statement: Tree[Token], name: str = "") -> Equation:
    """The equation of a statement. A bare expression is given its `name`."""
    parts = {part.data if isinstance(part, Tree) else part.type: part for part in statement.children}
    head, signature, clocked, free = (parts.pop(kind, None) for kind in _PARTS)
    assert not isinstance(free, Tree)
    return Equation(
        name or str(head).strip("!~/' \t"),
        start(statement),
        tuple(tokens(signature)) if isinstance(signature, Tree) else None,
        next(iter(parts.values()), None),
        free,
        negated=(str(head)[0] in "!~/") != str(head).endswith("'"),
        clocked=clocked is not None,
    )


def _check_heads(statements: Statements, source: Source, warn: Warn) -> None:
    """Warn of the first head or empty body of each kind that could mean something else."""
    notation, doubts = statements.notation, dict[str, int]()
    for index, equation in enumerate(statements.equations):
        if equation.clocked and not notation.is_pal:
            statements.equations[index] = equation._replace(clocked=False)
            doubts.setdefault("':=' is read as '=', and not as a register", equation.at)
        elif equation.body is None and notation.is_listing:
            message = "an empty equation is read as 0; jedutil prints one for a product that is always 1 too"
            doubts.setdefault(message, equation.at)
        elif equation.negated and statements.text[equation.at] not in "!~/":
            doubts.setdefault(
                "a prime before '=' is read as the complement, and not as the next state", equation.at
            )
    for message, at in doubts.items():
        warn(QmtoolWarning(message, source.at(at)))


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


def _check_ending(statements: Statements, source: Source, warn: Warn) -> None:
    """An equation that just stops is suspect in a file whose other statements end in `;`."""
    if not statements.equations:
        return
    last = statements.equations[-1]
    before, after = statements.text[: last.at], statements.text[last.at :]
    if ";" in after:
        return
    if last.body is None and not statements.notation.is_listing:
        raise source.unfinished(f"nothing follows {quoted(last.name + ' =')}", last.at)
    if before.rstrip().endswith(";") and "\n" in before and not source.is_typed:
        message = "the last equation has no ';', so the file may be cut short"
        warn(QmtoolWarning(message, source.at(len(source.text.rstrip()))))
