"""usage: %execute FILE [PROGRAM FLAGS]

Runs FILE at -O0 and -O2, and compares each run with the expectations in its comments:

  //> text                    the next line of standard output; there are no others
  //! runtime error           ends the line that the error names; also `structural error`
  //! runtime error anywhere  the same for an error that needs no position
  //--- name                  starts a program of its own, after the lines above the first `//---`
  //$ flags                   flags for the program, to keep its run short

Without `//!`, the program must exit with status 0 and write nothing to standard error. It runs in
an empty folder, with a copy of each file beside it that it names in a string.
"""

import re
import shutil
import sys
import tempfile
from pathlib import Path

from programs import STATUS, Expectation, faults


def split(lines):
    """Yields each program's name and lines, padded so that lines keep their numbers."""
    starts = [i for i, line in enumerate(lines) if line.startswith("//--- ")]
    if not starts:
        yield "", lines
    for start, end in zip(starts, starts[1:] + [len(lines)]):
        padding = [""] * (start - starts[0])
        yield lines[start].removeprefix("//--- "), lines[:starts[0]] + padding + lines[start:end]


def expectation(source, lines):
    expected = Expectation()
    for number, line in enumerate(lines, 1):
        if found := re.search(r"//> ?(.*)", line):
            expected.output += found[1] + "\n"
        elif found := re.search(r"//! (.*?)( anywhere)?$", line):
            if expected.error or found[1] not in STATUS:
                sys.exit(f"line {number}: a program has one runtime or structural error at most")
            place = ".*" if found[2] else rf"{re.escape(source.name)}:{number}:\d+: "
            expected.error, expected.report = found[1], f"{place}{found[1]}: "
    return expected


def main(mgsc, file, *arguments):
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, Path(file).name)
        text = Path(file).read_text(encoding="utf-8")
        arguments += tuple(" ".join(re.findall(r"^//\$ (.*)", text, re.MULTILINE)).split())
        for sibling in Path(file).parent.iterdir():
            if f'"{sibling.name}"' in text and sibling.is_file():
                shutil.copy(sibling, folder)
        for name, lines in split(text.split("\n")):
            title = f"{source.name} {name}".strip()
            expected = expectation(source, lines)
            if expected == Expectation():
                sys.exit(f"{title}: the program expects nothing")
            source.write_text("\n".join(lines), encoding="utf-8")
            for fault in faults(mgsc, source, expected, arguments):
                print(f"{title}: {fault}", file=sys.stderr)
                failed = True
    return failed


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
