"""Shows what each pass is worth, by disabling it."""

import sys
from pathlib import Path

from markdown_table import print_head, print_row
from measure import Failure, race
from suite import Benchmark, Compiler, for_each

# Each program is compiled once for each pass, so the whole suite would take too long.
DEFAULT = ["algae", "beads", "heat", "life", "maze", "pairs", "queens", "reactions", "sandpile",
           "sieve", "sort"]


def ablate(compiler: Compiler, chosen: list[Benchmark]) -> bool:
    slowdowns: dict[str, dict[Benchmark, str]] = {name: {} for name in compiler.passes()}

    def measure(benchmark: Benchmark, folder: Path) -> None:
        # Both builds are written to one path, in case an executable records its own name.
        output, whole = folder / "program", folder / "whole"
        reference = [whole, *compiler.build(benchmark, output).command[1:]]
        output.rename(whole)
        print(f"measuring {benchmark.program.stem}", file=sys.stderr)
        for name, row in slowdowns.items():
            try:
                ablated = compiler.build(benchmark, output, f"--disable-pass={name}")
                if output.read_bytes() != whole.read_bytes():
                    outcome = race(reference, ablated.command)
                    row[benchmark] = f"{outcome.ratio:.1f}" if outcome.contender else str(outcome)
            except Failure as failure:
                raise Failure(f"without {name}: {failure}") from failure

    programs = list({one.program: one for one in chosen}.values())
    succeeded = for_each(programs, measure)
    print("Time without a pass over time with it. Passes that change nothing are left out.")
    print_head("Pass", *(one.program.stem for one in programs))
    for name, row in slowdowns.items():
        if row:
            print_row(f"`{name}`", *(row.get(one, "") for one in programs))
    return succeeded
