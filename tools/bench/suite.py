"""Finds the benchmarks, and builds their executables."""

import re
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from measure import FOLDER, Command, Failure, run

COMPILERS = ["g++", "clang++-19"]
CXXFLAGS = ["-std=c++20", "-O3", "-march=native", "-mprefer-vector-width=512", "-ffp-contract=off"]


@dataclass(frozen=True)
class Build:
    """The command that runs a workload, and how long its compiler took."""

    command: Command
    seconds: float


@dataclass(frozen=True)
class Benchmark:
    """A baseline KIND/NAME.cpp, and the program KIND/NAME.mgs that does the same job. A baseline
    NAME-VARIANT.cpp without a program of its own is a second one for NAME.mgs."""

    baseline: Path

    @property
    def name(self) -> str:
        return self.baseline.stem

    @property
    def kind(self) -> str:
        return self.baseline.parent.name

    @property
    def program(self) -> Path:
        own = self.baseline.with_suffix(".mgs")
        return own if own.exists() else own.with_stem(self.name.partition("-")[0])

    @property
    def job(self) -> str:
        """The first clause of the opening comment."""
        source = self.program if self.program.stem == self.name else self.baseline
        comment = source.read_text().removeprefix("// ").replace("\n// ", " ")
        return re.split(r"[:;.]\s", comment, maxsplit=1)[0]

    @property
    def flags(self) -> list[str]:
        """The workload. Baselines read these by position."""
        found = re.search(r"^// flags: (.*)", self.program.read_text(), re.MULTILINE)
        if not found:
            raise Failure(f"{self.program.name} has no line `// flags: ...`")
        return found[1].split()

    @property
    def sizes(self) -> list[int]:
        return [int(flag.partition("=")[2]) for flag in self.flags]

    def build_baseline(self, folder: Path) -> Build:
        """Gives the faster compiler's executable, and the time that g++ took."""
        builds = {compiler: run([compiler, *CXXFLAGS, self.baseline, "-o", folder / compiler])
                  for compiler in COMPILERS}
        commands: list[Command] = [[folder / compiler, *self.flags] for compiler in COMPILERS]
        return Build(min(commands, key=lambda command: run(command).seconds), builds["g++"].seconds)


@dataclass(frozen=True)
class Compiler:
    mgsc: Path
    threads: int

    def build(self, benchmark: Benchmark, executable: Path, *options: str) -> Build:
        seconds = run([self.mgsc, benchmark.program, "-o", executable, *options]).seconds
        return Build([executable, *benchmark.flags, f"--threads={self.threads}"], seconds)

    def passes(self) -> list[str]:
        lines = run([self.mgsc, "--list-passes"]).output.decode().splitlines()
        return [line.split()[0] for line in lines if not line.endswith("(required)")]


def kinds() -> list[str]:
    """A kind is a folder that holds MGS programs."""
    return sorted({path.parent.name for path in FOLDER.glob("*/*.mgs")})


def benchmarks() -> list[Benchmark]:
    return [Benchmark(path) for kind in kinds()
            for path in sorted((FOLDER / kind).glob("*.cpp"), key=lambda path: path.stem)]


def named(names: list[str]) -> list[Benchmark]:
    """Each name is that of a benchmark or of a kind."""
    return [one for one in benchmarks() if one.name in names or one.kind in names]


def for_each(chosen: list[Benchmark], measure: Callable[[Benchmark, Path], None]) -> bool:
    """Measures each benchmark in a folder of its own. Gives whether none failed."""
    succeeded = True
    for benchmark in chosen:
        with tempfile.TemporaryDirectory() as folder:
            try:
                measure(benchmark, Path(folder))
            except Failure as failure:
                print(f"{benchmark.name} failed: {failure}", file=sys.stderr)
                succeeded = False
    return succeeded
