"""Compares two threads with one."""

from pathlib import Path

from markdown_table import print_head, print_row
from measure import ROUNDS, race
from suite import Benchmark, Compiler, for_each

DEFAULT = ["life", "heat", "ising", "boltzmann", "census"]


def scale(compiler: Compiler, chosen: list[Benchmark]) -> bool:
    def measure(benchmark: Benchmark, folder: Path) -> None:
        executable = folder / "program"
        compiler.build(benchmark, executable)

        def speedup(flags: list[str], rounds: int) -> str:
            return str(race([executable, *flags, "--threads=2"],
                            [executable, *flags, "--threads=1"], rounds, grace=1))

        print_row(f"`{benchmark.name}`", speedup(benchmark.flags, 3 * ROUNDS),
                  speedup([], 20 * ROUNDS))

    print("Time on one thread over time on two.")
    print_head("Program", "On its workload", "On its small default input")
    return for_each(chosen, measure)
