"""Which formats a text looks like, judged cheaply from its start."""

import re

_SAMPLE = 1 << 16
_COMMENT = r"(?m)(?:#|//).*|/\*(?s:.*?)(?:\*/|\Z)"
_CELL = r'"?(?:TRUE|FALSE|[-01xX*?~|]*)"?'
# One name, since a table's header may have a column such as `A=B`.
_HEAD = r"""[^\s=,;|('"]++[ \t]*+(?:\([^=\n()]*+\)[ \t]*+)?"""

# The most telling come first: a PLA may have a title such as `in=decode`, and Verilog has equations.
_SIGNATURES = {
    "pla": r"(?i:\.(?:i|o|mv)[ \t]+\d|\.(?:ilb|ob|kiss)\s)",
    "blif": r"(?i:\.(?:model|inputs|outputs|names|latch|subckt|search)\s)",
    "verilog": r"(?:module\s+(?:\\\S+\s|[\w$]+)\s*[(;#]|endmodule\b|assign[ \t]+[^\s=][^=\n]{0,200}=)",
    "dimacs": r"p[ \t]+cnf[ \t]+\d",
    "eqn": rf"(?:{_HEAD}=(?!=)|(?:[Σ∑Π∏] ?[mM]?|[mM]) ?\( ?\d)",
    "csv": rf"(?=.*[01xX]){_CELL}(?: *[,;\t] *(?! ){_CELL})+ *$",
    "table": r"(?:~~~+[ \t]*$|[^\W\d].*\n\s*[-01xX][-01xX \t]*\|[-01xX \t|]+$)",
}


def looks_like(text: str, name: str) -> bool:
    """Whether the text bears the signs of this format. One with no known signs fits any text."""
    if name not in _SIGNATURES:
        return True
    sample = re.sub("#.*" if name in ("csv", "table") else _COMMENT, "", text[:_SAMPLE])
    return re.search(rf"(?m)^[ \t]*+{_SIGNATURES[name]}", sample) is not None


def guess(text: str) -> str | None:
    """The name of the built-in format that the text looks most like."""
    return next((name for name in _SIGNATURES if looks_like(text, name)), None)


def unmistakable(text: str) -> str | None:
    """The guess, if it rests on keywords that no slip in another format would give."""
    name = guess(text)
    return name if name in ("pla", "blif") or (name == "verilog" and "endmodule" in text) else None
