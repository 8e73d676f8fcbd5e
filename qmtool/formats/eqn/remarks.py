"""The parts of a file that are no equations: comments and a title. They become blanks, so offsets stay."""

import re

from qmtool.formats.common.grammar import quoted
from qmtool.formats.source import Source
from qmtool.logic.errors import InputError, QmtoolWarning, Warn

_C_REMARK = r"//.*|/\*(?s:.*?)(?:\*/|(?P<unclosed>\Z))"
_PREPROCESSOR = r"#(?:define|undef|include|if|ifdef|ifndef|elif|else|endif|pragma)\b"
_PROSE = r"(?!assign\s)[^\W_](?>[-\w ,.:/]|\([-\w ,.:/]*+\))*+"
_TITLE = rf"\A(?:\s*+(?:{_PROSE}|[-=]{{3,}}+ *+)(?=\n)){{1,10}}(?=\n\s*+[^\s=][^=\n]*=)"
_OPERAND = r"[!/~(\s]*+[\w.\[\]]++[)\s]*+"
_CUPL_EQUATION = rf"(?m)^[^#=\n]*+=(?>{_OPERAND}[&$])*+{_OPERAND}(#{_OPERAND}(?>[&#$]{_OPERAND})*+);"
_OPERATOR = r"(?:&&?|\|\|?|[*+^$#])"
_AFTER_OPERAND = r"(?<=[\w)\]'])[ \t]*+\n?[ \t]*+#"
_TERMS = (
    rf"(?P<first>{_OPERAND})(?P<more>(?>'?\s*+{_OPERATOR}{_OPERAND})*+)'?\s*+;?\s*+(?://.*|/\*.*|\x22.*)?"
)


def blank(text: str) -> str:
    """Blanks in place of a text, which keep its lines."""
    return "\n".join(" " * len(line) for line in text.split("\n"))


def without_comments(source: Source, warn: Warn) -> str:
    text, warned = source.text, False
    sign = _hash_for_or(text)
    doubtful = _doubtful_hash(text) if sign is None else None

    def checked(remark: re.Match[str]) -> str:
        """Catches what would be skipped as a comment, but was meant as something else."""
        nonlocal warned
        at = remark.start()
        if remark["unclosed"] is not None:
            raise source.unfinished("this comment is never closed", at)
        if remark[0].startswith("#"):
            before = text[text.rfind("\n", 0, at) + 1 : at].strip()
            if not before and (directive := re.match(_PREPROCESSOR, remark[0])):
                message = (
                    f"{directive[0]} is a preprocessor line; run {source.subject} through 'cpp -P' first"
                )
                raise InputError(message, source.at(at))
            hides_end = before and ";" not in before and remark[0].rstrip().endswith(";")
            if not warned and (hides_end or at == doubtful):
                warn(QmtoolWarning("'#' starts a comment; if it is meant as OR, write '+'", source.at(at)))
                warned = True
        return " " * len(remark[0])

    if sign is None:
        return re.sub(f"#.*|{_C_REMARK}", checked, text)
    warn(QmtoolWarning("'#' within an equation is read as OR, as in CUPL and ABEL", source.at(sign)))
    text = re.sub(_C_REMARK, checked, text)
    return re.sub(r"(?:\A|(?<=;))(?>\s*+#.*)++", lambda found: blank(found[0]), text).replace("#", "|")


def _hash_for_or(text: str) -> int | None:
    """The offset of a `#` that is plainly OR: as a comment it would hide its equation's end, or be empty."""
    if "#" not in text or ";" not in text:
        return None
    for found in re.finditer(_CUPL_EQUATION, re.sub(_C_REMARK, lambda remark: blank(remark[0]), text)):
        hides_end = "#" in found[1].rpartition("\n")[2]
        is_a_word = not re.search("[&!/\n]", found[0])  # as in `y = a # note;`
        if (hides_end and not is_a_word) or re.search(r"#[ \t]*\n", found[1]):
            return found.start(1)
    return None


def _doubtful_hash(text: str) -> int | None:
    """The offset of a `#` straight after an expression, whose comment reads like more of that expression."""
    if "#" not in text:
        return None
    code, signals = re.sub(f"#.*|{_C_REMARK}", lambda remark: blank(remark[0]), text), set[str]()
    for found in re.finditer(f"{_AFTER_OPERAND}(?=(.*))", text):
        terms = re.fullmatch(_TERMS, found[1])
        if not terms or code[found.start() - 1].isspace():  # the operand may be in a comment itself
            continue
        signals = signals or set(re.findall(r"[\w.\[\]]+", code))
        word, line = terms["first"].strip(), code[code.rfind("\n", 0, found.start()) + 1 : found.start()]
        # A comment may well be the name of the equation beside it, or of the one below it.
        is_label = "\n" in found[0] or word == line.partition("=")[0].strip()
        is_signal = word in signals or re.fullmatch(r"[A-Za-z]\d*", word)
        if terms["more"] or word[0] in "!~" or (is_signal and not is_label):
            return found.end() - 1
    return None


def without_title(text: str, source: Source, warn: Warn) -> str:
    """The text without first lines of plain words, perhaps underlined, above an equation."""
    title = re.match(_TITLE, text)
    if not title:
        return text
    words = " ".join(title[0].split())
    warn(QmtoolWarning(f"took {quoted(words)} for a title", source.at(title[0].index(words[0]))))
    return blank(title[0]) + text[title.end() :]
