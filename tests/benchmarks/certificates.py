"""Make a certificate for each PLA in a folder, check each, and print a Markdown table.

Making is timed against the same run without --certificate, with all the files in one process. Each check
is a process of its own, timed with its start-up. Only certificates that meet their cover are checked.

example: certificates.py suite --modes shared --files misex3,pdc
"""

import argparse
import json
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import measure

CHECK = [sys.executable, "-I", "-S", Path(__file__).parents[2] / "qmtool/certificate/check.py"]
MODES = {"each": [], "shared": ["--shared"]}


def processor_seconds(command):
    """The time that a command takes. It must succeed."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def row(files, mode, folder):
    minimize = [*measure.QMTOOL, "minimize", *files, *MODES[mode], "--out-dir", folder, "--quiet"]
    plain = processor_seconds([*minimize, "--report", folder / "plain.json"])
    making = processor_seconds([*minimize, "--report", folder / "report.json", "--certificate", folder])
    proven = sum(
        entry["products_proven"] for entry in json.loads((folder / "plain.json").read_text())["files"]
    )
    entries = json.loads((folder / "report.json").read_text())["files"]
    met = [Path(entry["path"]) for entry in entries if entry["certified_bound"] == entry["products"]]
    checks = {
        file.stem: processor_seconds([*CHECK, file, folder / file.name, folder / f"{file.stem}.cert"])
        for file in met
    }
    slowest = max(checks, key=checks.get)
    largest = max((folder / f"{file.stem}.cert").stat().st_size for file in met)
    times = (
        f"{making / plain:.2f} | {statistics.median(checks.values()):.2f} | {checks[slowest]:.1f} ({slowest})"
    )
    return f"| {mode} | {len(files)} | {proven} | {len(met)} | {times} | {largest // 1000} |"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("suite", type=Path)
    parser.add_argument("--modes", default="each,shared")
    parser.add_argument("--files", help="the stems of some files, with commas between")
    arguments = parser.parse_args()
    files = sorted(arguments.suite.glob("*.pla"))
    files = [file for file in files if not arguments.files or file.stem in arguments.files.split(",")]
    print("| Mode | Files | Proven | Certified | Time ratio | Median check, s | Longest | Largest, kB |")
    print("|---|" + "---:|" * 7)
    for mode in arguments.modes.split(","):
        with tempfile.TemporaryDirectory() as folder:
            print(row(files, mode, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
