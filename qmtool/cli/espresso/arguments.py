"""Espresso's command line."""

import re
from collections.abc import Collection, Iterator, Sequence
from getopt import GetoptError, gnu_getopt

from qmtool.logic.errors import InputError

USAGE = """\
Usage: qmtool-espresso [FLAGS] [FILE]

  Minimize a PLA, with the flags, the layout and the exit statuses of espresso.
  Without FILE, or with '-', it reads standard input.

  Example:
    qmtool-espresso -Dso -oeqntott decoder.pla

Flags:
  -Dexact, -Dsignature  Search until the number of products is proven least.
  -Dqm                  As with no -D: share products among the outputs.
  -Dso, -Dso_both       Minimize each output alone; so_both in its cheaper phase.
  -Dopo, -Dopoall       Share products, and choose the outputs' phases.
  -S1                   With -Dso, -Dso_both or -Dopoall: search until the proof.
  -Dmany                Minimize each PLA in the input.
  -Dprimes              List all prime implicants.
  -Dsimplify            Shrink the ON rows quickly, with no use of don't-cares.
  -Dd1merge             Merge rows that differ in one variable. -rN-M picks those.
  -Dd1merge_in          The same, for the binary inputs alone.
  -Dequiv               Name the outputs that are equal or complementary.
  -Decho, -Dstats       Print the PLA, or its size.
  -Dcheck               Say whether the ON, OFF and don't-care sets are a partition.
  -Dverify SPEC COVER   Compare two PLAs, and exit 1 if they differ.
  -o TYPE               Print f, d, r, fd, fr, dr, fdr, eqntott or kiss. Default: f.
  -epos                 Minimize the complement.
  -eeat, -eeatdots      Do not echo comments, or unknown directives.
  -efast, -estrong      Search less, or more.
  -ekiss                Read the input as if it had a .kiss line.
  -s, -t                Describe the run in '#' lines.
  -x                    Do not print the result.
  --version             Show the version.
  --help                Show this message.

Environment, which overrides the flags and also stops -Dexact:
  QMTOOL_EFFORT=N       How much to search, as qmtool minimize --effort.
  QMTOOL_TIME_LIMIT=S   Search until the proof, or for S seconds.
"""

_MINIMIZING = ("ESPRESSO", "exact", "qm", "signature", "so", "so_both", "opo", "opoall", "many")
_ON_ROWS_ONLY = ("simplify", "d1merge", "d1merge_in")
_COMMANDS = (*_MINIMIZING, *_ON_ROWS_ONLY, "echo", "stats", "verify", "check", "equiv", "primes")
_OUTPUT_TYPES = ("f", "d", "r", "fd", "fr", "dr", "fdr", "eqntott", "kiss")
_SWITCHES = ("pos", "eat", "eatdots", "fast", "strong", "ness", "nirr", "nunwrap", "onset", "random", "kiss")
_SYNONYMS = {"-Dsingle_output": "so", "-oeqn": "eqntott"}
_OLD_SPELLINGS = {"-do": "-D", "-out": "-o"} | {f"-{name}": f"-e{name}" for name in _SWITCHES}
_INPUT_TYPES = ("-f", "-fr", "-fdr")
_LONG_FLAGS = ["help", "version"]
_EXACT_OPO = 4


class Request:
    """What a command line asks for."""

    def __init__(self, words: Sequence[str]) -> None:
        self.name = "ESPRESSO"
        """The subcommand, as it was spelled."""
        self.output_type = "f"
        self.input_type = "fd"
        """For a file with no `.type`."""
        self.strategy = 0
        self.range: tuple[int, int] | None = None
        self.switches: set[str] = set()
        """The names given to `-e`."""
        self.flags: set[str] = set()
        """The flags that take no value."""
        try:
            flags, self.files = gnu_getopt(list(self._respelled(words)), "D:S:de:ho:r:stv:x", _LONG_FLAGS)
        except GetoptError as error:
            flag = "-" * (1 + (len(error.opt) > 1)) + error.opt
            fault = "needs a value" if flag in ("-D", "-S", "-e", "-o", "-r") else "is not supported"
            raise InputError(f"{flag} {fault}; see qmtool-espresso --help") from None
        for flag, value in flags:
            self._take(flag, value)
        # Only the last -D and the last -o count, so only those can be refused.
        self.command = _choice("-D", self.name, _COMMANDS)
        self.output_type = _choice("-o", self.output_type, _OUTPUT_TYPES)
        if self.range and self.command == "opoall":
            raise InputError("-r is not supported with -Dopoall, which tries the phases of all outputs")
        if extra := self.files[self.pla_count :]:
            raise InputError(f"trailing arguments on the command line: {' '.join(extra)}")

    @property
    def pla_count(self) -> int:
        return 2 if self.command == "verify" else 1

    @property
    def minimizes(self) -> bool:
        return self.command in _MINIMIZING

    def computed_sets(self, phase: str | None) -> str:
        """Which of the sets `d` and `r` are printed in full, even if the file only implies them."""
        if self.command in _ON_ROWS_ONLY or (self.command, self.output_type) == ("echo", "kiss"):
            return "r" if phase else ""
        return "dr"

    @property
    def describes_run(self) -> bool:
        return "-s" in self.flags or "-t" in self.flags

    @property
    def is_exact(self) -> bool:
        """Whether espresso would use an exact method. Each subcommand reads `-S` in its own way."""
        if self.command in ("so", "so_both"):
            return self.strategy == 1
        if self.command == "opo":
            return bool(self.strategy & _EXACT_OPO)
        if self.command == "opoall":
            return self.strategy != 0
        return self.command in ("exact", "signature")

    def _respelled(self, words: Sequence[str]) -> Iterator[str]:
        """The words with espresso's older spellings, such as `-do exact`, in today's."""
        for word in words:
            if word in _INPUT_TYPES:
                self.input_type = word[1:]
            else:
                yield _OLD_SPELLINGS.get(word, word)

    def _take(self, flag: str, value: str) -> None:
        if flag == "-D":
            self.name = value
        elif flag == "-o":
            self.output_type = value
        elif flag == "-e":
            self.switches.add(_choice(flag, value, _SWITCHES))
        elif flag == "-S":
            if not re.fullmatch("-?[0-9]{1,9}", value):
                raise InputError(f"-S needs a number, not '{value}'")
            self.strategy = int(value)
        elif flag == "-r":
            if not (ends := re.fullmatch("(-?[0-9]{1,9})-(-?[0-9]{1,9})", value)):
                raise InputError(f"-r needs a range such as 0-3, not '{value}'")
            self.range = int(ends[1]), int(ends[2])
        elif flag in ("-d", "-v"):
            raise InputError(f"{flag}{value} is not supported; see qmtool-espresso --help")
        else:
            self.flags.add(flag)


def _choice(flag: str, value: str, choices: Collection[str]) -> str:
    choice = _SYNONYMS.get(flag + value, value)
    if choice not in choices:
        raise InputError(f"{flag}{value} is not supported; {flag} takes {', '.join(choices)}")
    return choice
