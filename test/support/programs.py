"""Compiles and runs a program at each optimisation level, and says how it fell short."""

import difflib
import re
import subprocess
from dataclasses import dataclass

LEVELS = ["-O0", "-O2"]
STATUS = {None: 0, "runtime error": 1, "structural error": 3}
# Only there so that a program that never ends fails its test.
PATIENCE_SECONDS = 120
# What AddressSanitizer says of an error that is raised on a very deep stack.
DEEP_STACK_NOTICE = re.compile(r"==\d+==WARNING: ASan is ignoring requested .*\n.*\n.*\n")


@dataclass
class Expectation:
    output: str = ""
    error: str | None = None  # a key of STATUS
    report: str = ""  # a regular expression for the start of the error's report


def call(*command, folder=None):
    # Bytes, since text mode would turn a stray carriage return into a newline.
    result = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True,
                            timeout=PATIENCE_SECONDS)
    return (result.returncode, result.stdout.decode(errors="replace"),
            DEEP_STACK_NOTICE.sub("", result.stderr.decode(errors="replace")))


def difference(expected, actual):
    """A unified diff, empty if the texts are equal."""
    return "".join(difflib.unified_diff(
        expected.splitlines(keepends=True), actual.splitlines(keepends=True), "expected", "actual"))


def ending_faults(status, errors, expected):
    if status != STATUS[expected.error]:
        yield f"exit status {status}, expected {STATUS[expected.error]}\n{errors}"
    elif expected.error and not re.match(expected.report, errors):
        yield f"standard error does not match `{expected.report}`:\n{errors}"
    elif not expected.error and errors:
        yield f"unexpected standard error:\n{errors}"


def faults(mgsc, source, expected, arguments=()):
    """Yields a message for each unmet expectation. Executables are written beside `source`."""
    for level in LEVELS:
        executable = source.with_name(source.stem + level)
        try:
            status, _, errors = call(mgsc, level, source.name, "-o", executable,
                                     folder=source.parent)
            if status != 0:
                yield f"{level}: the compiler exited with status {status}\n{errors}"
                continue
            status, output, errors = call(executable, *arguments, folder=source.parent)
            for fault in ending_faults(status, errors, expected):
                yield f"{level}: {fault}"
            if output != expected.output:
                yield f"{level}: wrong output\n" + difference(expected.output, output)
        except subprocess.TimeoutExpired as error:
            yield f"{level}: {error}"
