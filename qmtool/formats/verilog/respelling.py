"""Text that other tools take and slang does not, spelled so that it does. Every line keeps its number."""

import re

SKIPPED = r'\\\S+|//.*|/\*(?s:.*?)(?:\*/|\Z)|"(?>[^"\\\n]|\\(?s:.))*+"'
"""Escaped names, comments and strings, in which no sign has its usual meaning."""

_FOREIGN = r"[^!-~]|&(?=#)"
"""What is spelled `&#233;` in an escaped name, since slang takes only printable ASCII there."""
_ATTRIBUTE = r'\(\*(?!\s*\))(?>"(?>[^"\\\n]|\\.)*+"|[^"`\\*(]|\*(?!\))|\((?!\*))*+\*\)'
_UNARY = {"~", "!", "&", "|", "^", "+", "-", "~&", "~|", "~^", "^~"}
_MAYBE_TWO_UNARY = r"[~!&|^+-](?:(?<=[~!])|(?<=[^\w\s)\]}].)|(?<=[^\w)\]}]\s.)|(?<=return .))\s*[~!&|^+-]"
_OPERAND = r"(?:\d[\d_]*\s*)?'[sS]?[bBoOdDhH]\s*[\w?]+|'?[`\w$]+"
_TOKEN = rf"{SKIPPED}|(?P<operand>{_OPERAND})|~[&|^]|\^~|&&|\|\||\+\+|--|::|[!&|^+-]=|->|\S"


def for_slang(text: str) -> str:
    # An undeclared net that is read is an error in any case, so `default_nettype none` adds nothing.
    if "`default_nettype" in text:
        text = re.sub(r"(`default_nettype[ \t]+)none\b", r"\1wire", text)
    if "(*" in text or ("\\" in text and re.search(r"[^\s!-~]|&#", text)):
        text = re.sub(rf"{SKIPPED}|{_ATTRIBUTE}", _respelled, text)
    if re.search(_MAYBE_TWO_UNARY, text):
        text = _with_unary_operands_bracketed(text)
    return text if text.isascii() else text.encode(errors="replace").decode()


def as_slang_has_it(name: str) -> str:
    return re.sub(_FOREIGN, lambda found: f"&#{ord(found[0])};", name)


def as_written(name: str) -> str:
    """A name or a message of slang's, with the characters that the file has."""
    return re.sub(r"&#(\d{1,7});", lambda found: chr(int(found[1])), name) if "&#" in name else name


def _respelled(found: re.Match[str]) -> str:
    """An attribute may stand anywhere and hold anything, so all but `full_case` become blanks."""
    piece = found[0]
    if piece[0] == "(" and "full_case" not in piece:
        return "\n".join(" " * len(line) for line in piece.split("\n"))
    return as_slang_has_it(piece) if piece[0] == "\\" else piece


def _with_unary_operands_bracketed(text: str) -> str:
    """`!!a` as `!(!a )`. The standard wants those brackets, and few tools do."""
    added: list[tuple[int, str]] = []
    owed: list[int] = []  # the depth of each bracket that is still to be closed
    depth = end = 0
    after_operand = after_unary = False
    for found in re.finditer(_TOKEN, text):
        token = found[0]
        if token[:2] in ("//", "/*"):
            continue
        while after_operand and owed and owed[-1] == depth and token not in ("[", "(", ".", "::", "'"):
            added.append((end, " )"))
            owed.pop()
        is_unary = token in ("~", "!") or (token in _UNARY and not after_operand)
        if is_unary and after_unary:
            added.append((found.start(), "("))
            owed.append(depth)
        depth += (token in ("(", "[", "{")) - (token in (")", "]", "}"))
        if token not in ("++", "--"):
            after_operand = bool(found["operand"] and token != "return") or token[0] in ')]}\\"'
        after_unary, end = is_unary, found.end()
    starts = [0, *(offset for offset, _ in added)]
    pieces = (text[start:offset] + bracket for start, (offset, bracket) in zip(starts, added, strict=False))
    return "".join(pieces) + text[starts[-1] :]
