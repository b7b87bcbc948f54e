"""Compiles and runs a program at each optimisation level, and says how it fell short."""

import difflib
import re
import subprocess
from dataclasses import dataclass

LEVELS = ["-O0", "-O2"]
STATUS = {None: 0, "runtime error": 1, "structural error": 3}
# Only there so that a program that never ends fails its test.
PATIENCE_SECONDS = 120


@dataclass
class Expectation:
    output: str = ""
    error: str | None = None  # a key of STATUS
    line: int | None = None  # of the error; None if it needs no position


def call(*command, folder=None):
    # Bytes, since text mode would turn a stray carriage return into a newline.
    result = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True,
                            timeout=PATIENCE_SECONDS)
    return (result.returncode, result.stdout.decode(errors="replace"),
            result.stderr.decode(errors="replace"))


def difference(expected, actual):
    """A unified diff, empty if the texts are equal."""
    return "".join(difflib.unified_diff(
        expected.splitlines(keepends=True), actual.splitlines(keepends=True), "expected", "actual"))


def run_faults(source, executable, expected, arguments):
    status, output, errors = call(executable, *arguments)
    if status != STATUS[expected.error]:
        yield f"exit status {status}, expected {STATUS[expected.error]}\n{errors}"
    elif expected.error:
        place = rf"{re.escape(source.name)}:{expected.line}:\d+: " if expected.line else ""
        if not re.match(rf".*{place}{expected.error}: ", errors):
            yield f"expected a {expected.error} at line {expected.line or 'any'}, got:\n{errors}"
    elif errors:
        yield f"unexpected standard error:\n{errors}"
    if output != expected.output:
        yield "wrong output\n" + difference(expected.output, output)


def faults(mgsc, source, expected, arguments=()):
    """Yields a message for each unmet expectation. Executables are written beside `source`."""
    for level in LEVELS:
        executable = source.with_name(source.stem + level)
        try:
            status, _, errors = call(mgsc, level, source, "-o", executable)
            if status != 0:
                yield f"{level}: the compiler exited with status {status}\n{errors}"
                continue
            for fault in run_faults(source, executable, expected, arguments):
                yield f"{level}: {fault}"
        except subprocess.TimeoutExpired as error:
            yield f"{level}: {error}"
