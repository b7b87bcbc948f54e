"""Times MGS programs beside their C++ baselines, and checks that their outputs agree.

A baseline runs on one thread, built by the faster of g++ and clang++ with measure.CXXFLAGS. The two
sides run in turn, three times, and each figure is a median. A ratio is our time over theirs.
"""

import argparse
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median

import chart
import runaways
from golly import run_golly
from large_programs import KINDS

from measure import FOLDER, Benchmark, Command, Failure, Run, TooSlow, benchmarks, run

ROUNDS = 3
# A run is stopped once it is this many times slower than what it is compared with.
SLOWEST_RATIO = 40
SLOWEST_ABLATION = 20
MAIN_SUITE = ["algae", "beads", "heat", "life", "maze", "pairs", "queens", "reactions", "sandpile",
              "sieve", "sort"]
# Scaling is measured on these, and on their default, small, parameters.
SCALED = ["life", "heat"]


@dataclass(frozen=True)
class Compiler:
    mgsc: Path
    threads: int

    def build(self, benchmark: Benchmark, executable: Path, *options: str) -> Command:
        """Gives the command that runs the program on its workload."""
        run([self.mgsc, benchmark.program, "-o", executable, *options])
        return [executable, *benchmark.flags, f"--threads={self.threads}"]

    def passes(self) -> list[str]:
        lines = run([self.mgsc, "--list-passes"]).output.decode().splitlines()
        return [line.split()[0] for line in lines if not line.endswith("(required)")]


def race(reference: Command, contender: Command, slowest: float,
         times: int = ROUNDS) -> list[tuple[Run, Run]]:
    """Runs the two in turn, so that a busy spell on the machine slows both."""
    rounds = []
    for _ in range(times):
        first = run(reference)
        rounds.append((first, run(contender, 1 + slowest * first.seconds, first.output)))
    return rounds


def ratio(rounds: list[tuple[Run, Run]]) -> float:
    return median(contender.seconds / reference.seconds for reference, contender in rounds)


def print_row(name: str, *cells: str) -> None:
    print(f"{name:<16}" + "".join(f"{cell:>11}" for cell in cells), flush=True)


def for_each(chosen: list[Benchmark], measure: Callable[[Benchmark, Path], None]) -> bool:
    """Measures each benchmark in a folder of its own. Gives whether none failed."""
    succeeded = True
    for benchmark in chosen:
        with tempfile.TemporaryDirectory() as folder:
            try:
                measure(benchmark, Path(folder))
            except Failure as failure:
                print(f"{benchmark.name:<16}failed: {failure}", flush=True)
                succeeded = False
    return succeeded


def compare(compiler: Compiler, chosen: list[Benchmark], picture: Path | None) -> bool:
    ratios = {}

    def measure(benchmark: Benchmark, folder: Path) -> None:
        program = compiler.build(benchmark, folder / "program")
        rounds = race(benchmark.build_baseline(folder), program, SLOWEST_RATIO)
        ratios[benchmark] = ratio(rounds)
        theirs, ours = zip(*rounds)
        times = [f"{median(one.seconds for one in side):.3f}" for side in (ours, theirs)]
        peaks = [f"{median(one.megabytes for one in side):.1f}" for side in (ours, theirs)]
        print_row(benchmark.name, *times, f"{ratios[benchmark]:.2f}", *peaks)

    print_row("benchmark", "mgsc (s)", "C++ (s)", "ratio", "mgsc (MB)", "C++ (MB)")
    if not for_each(chosen, measure):
        return False
    # A program counts once: against its plain baseline, where that was run.
    counted = [value for benchmark, value in ratios.items()
               if "-" not in benchmark.name
               or Benchmark(benchmark.program.with_suffix(".cpp")) not in ratios]
    print_row("geometric mean", "", "", f"{geometric_mean(counted):.2f}")
    main_suite = [value for benchmark, value in ratios.items() if benchmark.name in MAIN_SUITE]
    if len(main_suite) == len(MAIN_SUITE):
        print_row("main suite", "", "", f"{geometric_mean(main_suite):.2f}")
    if picture:
        picture.write_text(chart.draw({one.name: value for one, value in ratios.items()}))
    return True


def time_compilers(compiler: Compiler) -> bool:
    def measure(benchmark: Benchmark, folder: Path) -> None:
        rounds = race(["g++", "-std=c++20", "-O3", benchmark.baseline, "-o", folder / "baseline"],
                      [compiler.mgsc, benchmark.program, "-o", folder / "program"], SLOWEST_RATIO)
        theirs, ours = (median(one.seconds for one in side) for side in zip(*rounds))
        print(f"\ncompiling {benchmark.name}: mgsc {ours:.2f} s, g++ -O3 {theirs:.2f} s, "
              f"ratio {ratio(rounds):.2f}")

    return for_each([Benchmark(FOLDER / "sort.cpp")], measure)


def grow_sources(compiler: Compiler, names: list[str]) -> bool:
    print("Time to compile a large program, and one ten times as large.")
    print_row("kind", "size", "once (s)", "10x (s)", "ratio", "peak (MB)")
    with tempfile.TemporaryDirectory() as folder:
        def compile_at(name: str, size: int) -> Run:
            source = Path(folder, f"{name}.mgs")
            source.write_text(KINDS[name].source(size))
            return run([compiler.mgsc, source, "-o", source.with_suffix("")])

        for name in names:
            size = KINDS[name].size
            small = median(compile_at(name, size).seconds for _ in range(ROUNDS))
            large = compile_at(name, 10 * size)
            print_row(name, str(size), f"{small:.2f}", f"{large.seconds:.2f}",
                      f"{large.seconds / small:.1f}", f"{large.megabytes:.0f}")
    return True


def run_away(compiler: Compiler, names: list[str]) -> bool:
    print("Time and memory from the start of a runaway program to its refusal.")
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            runs = []
            for label, one in runaways.refusals(compiler.mgsc, runaways.GROUPS[name], Path(folder)):
                print(f"  {label:<24}{one.seconds:>8.1f} s{one.megabytes:>8.0f} MB", flush=True)
                runs.append(one)
            print(f"{name}: {len(runs)} refused, in at most "
                  f"{max(one.seconds for one in runs):.1f} s and "
                  f"{max(one.megabytes for one in runs):.0f} MB")
    return True


def scale(compiler: Compiler, chosen: list[Benchmark]) -> bool:
    def measure(benchmark: Benchmark, folder: Path) -> None:
        executable = compiler.build(benchmark, folder / "program")[0]

        def speedup(flags: list[str], times: int) -> str:
            rounds = race([executable, *flags, "--threads=2"], [executable, *flags, "--threads=1"],
                          SLOWEST_RATIO, times)
            return f"{ratio(rounds):.2f}"

        print_row(benchmark.name, speedup(benchmark.flags, 3 * ROUNDS), speedup([], 20 * ROUNDS))

    print("Time on one thread over time on two.")
    print_row("benchmark", "workload", "small")
    return for_each(chosen, measure)


def race_golly(compiler: Compiler) -> bool:
    def measure(benchmark: Benchmark, folder: Path) -> None:
        n, steps = (int(flag.partition("=")[2]) for flag in benchmark.flags)
        theirs, population = run_golly(n, steps, folder)
        ours = run(compiler.build(benchmark, folder / "program"), expected=b"%d\n" % population)
        print(f"life, population {population} in both: mgsc {ours.seconds:.3f} s, "
              f"bgolly {theirs.seconds:.2f} s, ratio {ours.seconds / theirs.seconds:.4f}")

    return for_each([Benchmark(FOLDER / "life.cpp")], measure)


def ablate(compiler: Compiler, chosen: list[Benchmark]) -> bool:
    passes = compiler.passes()

    def measure(benchmark: Benchmark, folder: Path) -> None:
        # Both builds are written to one path, in case an executable records its own name.
        output, whole = folder / "program", folder / "whole"
        reference = [whole, *compiler.build(benchmark, output)[1:]]
        output.rename(whole)
        print(benchmark.program.stem, flush=True)
        for name in passes:
            ablated = compiler.build(benchmark, output, f"--disable-pass={name}")
            if output.read_bytes() == whole.read_bytes():
                continue
            try:
                slowdown = f"{ratio(race(reference, ablated, SLOWEST_ABLATION)):.2f}"
            except TooSlow:
                slowdown = f"> {SLOWEST_ABLATION}"
            except Failure as failure:
                raise Failure(f"without {name}: {failure}") from failure
            print(f"  {name:<28}{slowdown:>8}", flush=True)

    print("Time without a pass over time with it. Passes that change nothing are left out.")
    return for_each(list({benchmark.program: benchmark for benchmark in chosen}.values()), measure)


def main() -> int:
    known = benchmarks()
    parser = argparse.ArgumentParser(prog="tools/dev bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"default: {', '.join(known)}")
    parser.add_argument("--mgsc", type=Path, required=True, help="the compiler to measure")
    parser.add_argument("--threads", type=int, default=1, metavar="N",
                        help="threads for the MGS programs (default: 1)")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--chart", type=Path, metavar="FILE", help="also draw the ratios as SVG")
    mode.add_argument("--ablate", action="store_true",
                      help="show what each pass is worth, by disabling it")
    mode.add_argument("--scaling", action="store_true",
                      help=f"compare two threads with one; default: {', '.join(SCALED)}")
    mode.add_argument("--golly", action="store_true", help="compare life with Golly's bgolly")
    mode.add_argument("--compile-time", action="store_true",
                      help="show how compile time grows with the source; the names are those of "
                      "large_programs.py")
    mode.add_argument("--runaways", action="store_true",
                      help="show what endless growth costs before it is refused; the names are "
                      + ", ".join(runaways.GROUPS))
    options = parser.parse_intermixed_args()
    offered = (list(KINDS) if options.compile_time else
               list(runaways.GROUPS) if options.runaways else list(known))
    if unknown := [name for name in options.names if name not in offered]:
        parser.error(f"no benchmark named {unknown[0]}; there are {', '.join(offered)}")
    compiler = Compiler(options.mgsc.absolute(), options.threads)
    if options.compile_time:
        return 0 if grow_sources(compiler, options.names or offered) else 1
    if options.runaways:
        return 0 if run_away(compiler, options.names or offered) else 1
    chosen = [known[name] for name in options.names or (SCALED if options.scaling else known)]
    if options.ablate:
        return 0 if ablate(compiler, chosen) else 1
    if options.scaling:
        return 0 if scale(compiler, chosen) else 1
    if options.golly:
        return 0 if race_golly(compiler) else 1
    return 0 if all([compare(compiler, chosen, options.chart), time_compilers(compiler)]) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Failure as error:
        sys.exit(f"bench: {error}")
