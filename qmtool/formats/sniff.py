"""Which formats a text looks like, judged cheaply from its start."""

import re

_SAMPLE = 1 << 16
_COMMENT = r"(?m)(?:#|//).*|/\*(?s:.*?)(?:\*/|\Z)"
_CELL = r'"?(?:TRUE|FALSE|[-01xX*?~|]*)"?'
# One name, since a table's header may have a column such as `A=B`.
_HEAD = r"""[^\s=,;|('"]++[ \t]*+(?:\([^=\n()]*+\)[ \t]*+)?"""

CUPL_HEADER = r"(?i:(?:partno|device|designer)[ \t]++[\w .]*+;[ \t]*+$|pin[ \t]*+[\d[][\d.,\] \t]*+=)"
"""CUPL shares the extension `.pld`. Its files go to the reader of `galasm`, which refuses them by name."""

# The most telling come first: a PLA may have a title such as `in=decode`, and Verilog has equations.
_SIGNATURES = {
    "pla": r"(?i:\.(?:i|o|mv)[ \t]+\d|\.(?:ilb|ob|kiss)\s)",
    "blif": r"(?i:\.(?:model|inputs|outputs|names|latch|subckt|search)\s)",
    "verilog": r"(?:module\s+(?:\\\S+\s|[\w$]+)\s*(?:[(;#]|(?:import|parameter|localparam)\b)"
    r"|end(?:module|package)\b(?![^\n/]*\|)|`(?:include|define|timescale)\b"
    r"|assign[ \t]+[^\s=][^=\n]{0,200}=)",
    "galasm": rf"(?:(?i:GAL|ATF)\d\d(?i:V|RA)\d\w*+(?:[\s;]|$)|{CUPL_HEADER})",
    "ihex": r":[0-9A-Fa-f]{10,}+[ \t]*+(?:$|[:;])",
    "dimacs": r"p[ \t]+cnf[ \t]+\d",
    "eqn": rf"(?:{_HEAD}:?=(?!=)|(?:[Σ∑Π∏] ?[mM]?|[mM]) ?\( ?\d)",
    "csv": rf"(?=.*[01xX]){_CELL}(?: *[,;\t] *(?! ){_CELL})+ *$",
    "table": r"(?:~~~+[ \t]*$|[^\W\d].*\n\s*[-01xX][-01xX \t]*\|[-01xX \t|]+$)",
}

# A state table has a PLA's header, and then one of these directives, or a row with two names in it.
_STATES = (
    r"(?m)^[ \t]*+(?:(?i:\.start_kiss\s|\.s[ \t]+\d|\.r[ \t]+\S)"
    r"|[-01]++(?>[ \t]++(?:\*|(?![xX_]++\s)[A-Za-z_]\S*+)){2}[ \t]++[-01]++[ \t]*+(?:#|$))"
)

_BIT = r"(?:(?i:true|false)|[01][.,]0++|[-01xX]++|[TFHL])"
_ROW = rf"[ \t|│]*+(?:\d++[ \t|│]++)?{_BIT}(?>[ \t|│]++{_BIT})++[ \t|│]*+\n"
# These are too faint to contradict an extension. Rows come first, since a table's title may be an equation.
_ROWS = {
    "csv": rf'(?:(?:.*[,;\t])?"?{_BIT}"? *+[,;\t]++ *+"?{_BIT}"?[ ,;\t]*+\n){{3}}',
    "table": rf"(?:(?=.*[01TFHL]){_ROW}){{3}}",
}
_FAINT_SIGNS = {
    "table": rf"(?:{_ROW}|\d\w*+[ \t].*\|)",
    "dimacs": r"(?>-?[1-9]\d*+[ \t]++)++0[ \t]*+$",
    "eqn": r".*?(?:[\w)'] *+[&*+^∧∨⊕·] *+[\w(!~¬/]|\b(?:And|Or|Xor|Not|ITE|Implies|Equal|Equivalent)\()",
}


def looks_like(text: str, name: str) -> bool:
    """Whether the text bears the signs of this format. One with no known signs fits any text."""
    if name not in _SIGNATURES:
        return True
    # Most PLAs say what they are in their first words, which spares removing the comments.
    if name == "pla" and re.match(_SIGNATURES[name], text):
        return True
    sample = re.sub("#.*" if name in ("csv", "table") else _COMMENT, "", text[:_SAMPLE])
    return re.search(rf"(?m)^[ \t]*+{_SIGNATURES[name]}", sample) is not None


def guess(text: str) -> str | None:
    """The name of the built-in format that the text looks most like."""
    name = next((name for name in _SIGNATURES if looks_like(text, name)), None)
    if name == "pla" and re.search(_STATES, text[:_SAMPLE]) and not is_multiple_valued(text):
        return "blif" if looks_like(text, "blif") else "kiss"
    return name


def is_multiple_valued(text: str) -> bool:
    """Whether it is a PLA with symbolic values, which is how espresso itself takes a state table."""
    return re.search(r"(?mi)^[ \t]*+\.(?:mv|kiss)\s", text[:_SAMPLE]) is not None


def likeliest(text: str, is_txt: bool) -> str | None:
    """The format of a file whose name does not state one. Logisim saves its tables as `.txt`."""
    if text.lstrip().startswith("Inputs:") and "\nEquations:" in text:  # jedutil's, whatever notes it has
        return "eqn"
    name = guess(text)
    if name not in (None, "eqn", "csv", "table"):
        return name
    if is_txt and looks_like(text, "table"):
        return "table"
    sample = re.sub("#.*", "", text[:_SAMPLE])
    tabs = {line.rstrip().count("\t") for line in sample.split("\n")[:-1]} - {0}
    if name == "csv" and is_txt and len(tabs) > 1 and not re.search("[,;]", sample):
        return "table"  # the tabs only align its columns
    if name in ("csv", "table"):
        return name

    def first(signs: dict[str, str]) -> str | None:
        return next((each for each, sign in signs.items() if re.search(rf"(?m)^[ \t]*+{sign}", sample)), None)

    return first(_ROWS) or name or first(_FAINT_SIGNS) or ("table" if is_txt else None)


def unmistakable(text: str) -> str | None:
    """The guess, if it rests on keywords that no slip in another format would give."""
    name = guess(text)
    return name if name in ("pla", "blif", "kiss") or (name == "verilog" and "endmodule" in text) else None
