import subprocess
import sys

from support.command import AND_OR

AFTER_A_RUN = """
import sys
from qmtool.cli import main
main()
print(*sorted({"_hashlib", "shutil", "textwrap", "qmtool.logic.chip"} & set(sys.modules)))
import hashlib
from tempfile import gettempdir
print(hashlib.sha1(b"").hexdigest()[:8], hashlib.sha1 is sys.modules["hashlib"].sha1, bool(gettempdir()))
"""


def test_a_small_run_does_without_the_deferred_modules_and_they_still_work(folder, child_environment):
    folder.put(**{"a.pla": AND_OR})
    command = [sys.executable, "-c", AFTER_A_RUN, "minimize", "a.pla", "-o", "b.pla", "--quiet"]
    subprocess.run(command, check=True, capture_output=True)  # the first run may have to build a parser
    assert subprocess.check_output(command, text=True) == "\nda39a3ee True True\n"
