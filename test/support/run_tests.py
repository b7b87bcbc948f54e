"""usage: run_tests.py LIT [LIT FLAGS] [PATH...]

Runs lit on the PATHs, or on every test, and closes with a count.
"""

import json
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path


def main(lit, *words):
    named = any(not word.startswith("-") and word and Path(word).exists() for word in words)
    everything = [] if named else [Path(__file__).resolve().parent.parent]
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        command = [sys.executable, lit, "-sv", "-o", report, *words, *everything]
        status = subprocess.run(command).returncode
        if not report.exists():
            return status
        codes = Counter(test["code"] for test in json.loads(report.read_text())["tests"])
    passed = codes["PASS"] + codes["XFAIL"]
    failed = codes["FAIL"] + codes["XPASS"] + codes["UNRESOLVED"] + codes["TIMEOUT"]
    skipped = f", {codes['UNSUPPORTED']} skipped" if codes["UNSUPPORTED"] else ""
    print(f"{passed} passed, {failed} failed{skipped}")
    return status


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
