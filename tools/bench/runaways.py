"""Measures what it costs a program that grows without end to meet the limit on growth."""

import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import FOLDER, Command, Run, run
from suite import Compiler

PROGRAM = FOLDER / "runaways.mgs"
ELEMENTS = ["symbol", "int", "tuple", "string", "tree", "seq", "bag"]
REFUSALS = tuple(b"runtime error: out of memory: " + what + b" would grow past" for what in (
    b"a collection or string", b"a collection, with the small values that the program holds,"))


@dataclass(frozen=True)
class Group:
    ways: list[str]
    elements: list[str]
    levels: list[str]


# Two symbols fill no set. At -O0 a step takes time for each element, and a range is laid out.
GROUPS = {
    "rules": Group(["copies", "budding", "division", "pairs", "runs", "litters"], ELEMENTS,
                   ["-O2", "-O0"]),
    "sorted": Group(["set", "bag", "union"], ELEMENTS[1:], ["-O2", "-O0"]),
    "joining": Group(["append", "flatten"], ELEMENTS, ["-O2", "-O0"]),
    "singly": Group(["cons", "push"], ELEMENTS, ["-O2", "-O0"]),
    "inserting": Group(["insert"], ELEMENTS[1:], ["-O2", "-O0"]),
    "strategies": Group(["steps", "reactions"], ELEMENTS[1:], ["-O2"]),
    "changing": Group(["spores"], ["none"], ["-O2", "-O0"]),
    "text": Group(["join", "concat", "quote", "show"], ["none"], ["-O2", "-O0"]),
    "bursts": Group(["square", "wide", "counts", "burst", "species", "products"], ["none"],
                    ["-O2"]),
}


def refusals(mgsc: Path, group: Group, folder: Path) -> Iterator[tuple[str, Run]]:
    """Runs each program of a group, all of which must be refused."""
    for level in group.levels:
        executable = folder / f"runaways{level}"
        if not executable.exists():
            run([mgsc, level, PROGRAM, "-o", executable])
        for way in group.ways:
            for element in group.elements:
                command: Command = [executable, f"--way={way}", f"--element={element}",
                                    "--threads=1"]
                yield f"{way} {element} {level}", run(command, error=REFUSALS)


def run_away(compiler: Compiler, names: list[str]) -> bool:
    print("Time and memory from the start of a runaway program to its refusal.")
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            runs = []
            for label, one in refusals(compiler.mgsc, GROUPS[name], Path(folder)):
                print(f"  {label:<24}{one.seconds:>8.1f} s{one.megabytes:>8.0f} MB", flush=True)
                runs.append(one)
            print(f"{name}: {len(runs)} refused, in at most "
                  f"{max(one.seconds for one in runs):.1f} s and "
                  f"{max(one.megabytes for one in runs):.0f} MB")
    return True
