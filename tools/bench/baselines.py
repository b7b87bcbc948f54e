"""Times programs beside their C++ baselines, and prints the tables of docs/performance.md."""

from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

import chart
from markdown_table import print_head, print_row
from measure import SLOWEST, Failure, Race, race
from suite import Benchmark, Compiler, for_each


@dataclass(frozen=True)
class Result:
    benchmark: Benchmark
    race: Race
    mgsc_seconds: float
    gcc_seconds: float


def measure(compiler: Compiler, benchmark: Benchmark, folder: Path) -> Result:
    program = compiler.build(benchmark, folder / "program")
    baseline = benchmark.build_baseline(folder)
    outcome = race(baseline.command, program.command)
    # A random model prints whether a statistic lies in its band.
    if b"false" in outcome.reference.output.split():
        raise Failure("the baseline's statistic is outside its band")
    return Result(benchmark, outcome, program.seconds, baseline.seconds)


def print_result(result: Result) -> None:
    ours, theirs = result.race.contender, result.race.reference
    print_row(f"`{result.benchmark.name}`", result.benchmark.job,
              f"{ours.seconds:.3f}" if ours else "stopped", f"{theirs.seconds:.3f}",
              f"**{result.race}**",
              f"{ours.megabytes:.0f}" if ours else "", f"{theirs.megabytes:.0f}",
              f"{result.mgsc_seconds:.2f}", f"{result.gcc_seconds:.2f}")


def measure_kind(compiler: Compiler, kind: str, chosen: list[Benchmark]) -> list[Result]:
    results = []

    def add(benchmark: Benchmark, folder: Path) -> None:
        results.append(measure(compiler, benchmark, folder))
        print_result(results[-1])

    print(f"\n### {kind.capitalize()}")
    print_head("Program", "Job", "mgsc (s)", "C++ (s)", "Ratio", "mgsc (MB)", "C++ (MB)",
               "mgsc compiles (s)", "g++ compiles (s)")
    for_each([one for one in chosen if one.kind == kind], add)
    return results


def mean(ratios: list[float]) -> str:
    return f"{geometric_mean(ratios):.2f}" if ratios else ""


def worst(results: list[Result]) -> str:
    slowest = max(results, key=lambda result: result.race.ratio)
    return f"`{slowest.benchmark.name}`, {slowest.race}"


def print_means(name: str, results: list[Result]) -> None:
    races = [result.race for result in results]
    print_row(name, str(len(results)), f"**{mean([one.ratio for one in races])}**", worst(results),
              mean([one.contender.megabytes / one.reference.megabytes
                    for one in races if one.contender]),
              mean([result.mgsc_seconds / result.gcc_seconds for result in results]))


def print_summary(kinds: dict[str, list[Result]], everything: list[Result]) -> None:
    print_head("Kind", "Programs", "Time", "Worst time", "Memory", "Compile time")
    for kind, results in kinds.items():
        print_means(kind, results)
    print_means("all", everything)
    print(f"\nOver all {len(everything)}, the geometric mean is "
          f"**{mean([result.race.ratio for result in everything])}**. "
          f"The worst case is {worst(everything)}.")
    if stopped := [f"`{one.benchmark.name}`" for one in everything if not one.race.contender]:
        print(f"Stopped, and counted as {SLOWEST}: {', '.join(stopped)}.")


def compare(compiler: Compiler, chosen: list[Benchmark], picture: Path | None) -> bool:
    kinds = {kind: results for kind in dict.fromkeys(one.kind for one in chosen)
             if (results := measure_kind(compiler, kind, chosen))}
    everything = [result for results in kinds.values() for result in results]
    if everything:
        print_summary(kinds, everything)
    measured = {result.benchmark for result in everything}
    if failed := [f"`{one.name}`" for one in chosen if one not in measured]:
        print(f"Failed, and not counted: {', '.join(failed)}. No chart is drawn.")
        return False
    if picture:
        picture.write_text(chart.draw({kind: {one.benchmark.name: one.race for one in results}
                                       for kind, results in kinds.items()}))
        print(f"\nThe chart is in {picture}.")
    return True
