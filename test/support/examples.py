"""usage: %examples PATH...

Checks the examples in the Markdown pages and the .mgs files that the PATHs name or hold.

A .mgs file states its output as an execution test does. On a page, each ```mgs block is a whole
program, saved as example.mgs, and is directly followed by at least one of these blocks:

  ```types    all that `mgsc check` prints
  ```remarks  what `--remarks` says, without the places
  ```output   all that the program prints, at -O0 and -O2
  ```error    the start of its compile, runtime or structural error; `...` skips within a line

A ```repl block is a conversation with the top level. Lines that start with a prompt are typed.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

import execute
from programs import Expectation, call, difference, faults

BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PROMPTS = ("# ", "  ")
RESULTS = {"types", "remarks", "output", "error"}


def read_examples(page):
    """Gives each example's line, and its blocks by kind."""
    text, examples, end = page.read_text(encoding="utf-8"), [], None
    for block in BLOCK.finditer(text):
        kind, line = block[1], text.count("\n", 0, block.start()) + 1
        if kind == "mgs":
            examples.append((line, {}))
        elif kind not in RESULTS:
            continue
        elif end is None or text[end:block.start()].strip() or kind in examples[-1][1]:
            sys.exit(f"{page}:{line}: this block belongs to no program")
        examples[-1][1][kind], end = block[2], block.end()
    if len(examples) != text.count("```mgs"):
        sys.exit(f"{page}: a program is indented or not closed, so it would not be checked")
    return examples


def example_faults(mgsc, source, blocks):
    source.write_text(blocks["mgs"], encoding="utf-8")
    if not RESULTS & blocks.keys():
        yield "no types, output or error block follows the program"
    if "types" in blocks:
        _, types, errors = call(mgsc, "check", source.name, folder=source.parent)
        if types != blocks["types"]:
            yield "wrong types\n" + difference(blocks["types"], types) + errors
    if "remarks" in blocks:
        _, _, remarks = call(mgsc, source.name, "--emit=ir", "--remarks", folder=source.parent)
        remarks = re.sub(r"^\S+ remark: ", "", remarks, flags=re.MULTILINE)
        if remarks != blocks["remarks"]:
            yield "wrong remarks\n" + difference(blocks["remarks"], remarks)
    error = blocks.get("error", "").rstrip("\n")
    report = ".*".join(map(re.escape, error.split("...")))
    kind = re.search("(runtime|structural) error(?=: )", error)
    if error and not kind:
        status, _, errors = call(mgsc, source.name, "-o", "example", folder=source.parent)
        if status != 1 or not re.match(report, errors):
            yield f"expected a compile error, got status {status} and:\n{errors}"
    elif error or "output" in blocks:
        yield from faults(mgsc, source, Expectation(blocks.get("output", ""), kind and kind[0],
                                                    report))


def conversation_faults(mgsc, lines):
    typed = [line[2:] for line in lines if line.startswith(PROMPTS)]
    expected = "".join(line for line in lines if not line.startswith(PROMPTS))
    answers = subprocess.run([mgsc, "repl"], input="".join(typed), stdout=subprocess.PIPE,
                             stderr=subprocess.STDOUT, text=True).stdout
    if answers != expected:
        yield "wrong answers\n" + difference(expected, answers)


def main(mgsc, *names):
    files = [file for path in map(Path, names) for file in [path, *sorted(path.rglob("*"))]]
    verdicts = [not execute.main(mgsc, file) for file in files if file.suffix == ".mgs"]
    for page in (file for file in files if file.suffix == ".md"):
        for line, blocks in read_examples(page):
            with tempfile.TemporaryDirectory() as folder:
                found = list(example_faults(mgsc, Path(folder, "example.mgs"), blocks))
            for fault in found:
                print(f"{page}:{line}: {fault}", file=sys.stderr)
            verdicts.append(not found)
        for kind, text in BLOCK.findall(page.read_text(encoding="utf-8")):
            for fault in conversation_faults(mgsc, text.splitlines(True)) if kind == "repl" else ():
                print(f"{page}: {fault}", file=sys.stderr)
                verdicts.append(False)
    return not all(verdicts) if verdicts else "found no example"


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
