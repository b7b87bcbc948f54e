"""Builds a benchmark's executables, and measures single runs of them."""

import re
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
COMPILERS = ["g++", "clang++-19"]
CXXFLAGS = ["-std=c++20", "-O3", "-march=native", "-mprefer-vector-width=512", "-ffp-contract=off"]
TIMED_OUT = 124  # the exit status of timeout(1)

Command = list[str | Path]


class Failure(Exception):
    """A benchmark gave no figure that can be trusted."""


class TooSlow(Failure):
    """A run was stopped at its time limit."""


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: bytes


def run(command: Command, limit: float = 600, expected: bytes | None = None,
        error: tuple[bytes, ...] = ()) -> Run:
    """With `error`, the command must fail with a message that starts in one of those ways."""
    # GNU time reads the peak memory, since a child of this process would be charged for Python's.
    with tempfile.NamedTemporaryFile("r") as peak:
        start = time.perf_counter()
        result = subprocess.run(
            ["/usr/bin/time", "--quiet", "--format=%M", f"--output={peak.name}",
             "timeout", "--foreground", f"{limit:.3f}", *command],
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            stderr=subprocess.PIPE if error else None)
        seconds = time.perf_counter() - start
        if result.returncode == TIMED_OUT:
            raise TooSlow(f"stopped after {limit:.1f} s")
        if error and not result.stderr.startswith(error):
            raise Failure(f"{' '.join(map(str, command))} ended with {result.stderr!r}")
        if result.returncode != (1 if error else 0):
            raise Failure(f"{Path(command[0]).name} exited with status {result.returncode}")
        if expected is not None and result.stdout != expected:
            raise Failure(f"printed {result.stdout!r}, expected {expected!r}")
        return Run(seconds, int(peak.read()) / 1024, result.stdout)


@dataclass(frozen=True)
class Benchmark:
    """A baseline NAME.cpp or NAME-VARIANT.cpp, and the program NAME.mgs that does the same job."""

    baseline: Path

    @property
    def name(self) -> str:
        return self.baseline.stem

    @property
    def program(self) -> Path:
        return self.baseline.with_name(self.name.partition("-")[0] + ".mgs")

    @property
    def flags(self) -> list[str]:
        """The workload. Baselines read these by position."""
        found = re.search(r"^// flags: (.*)", self.program.read_text(), re.MULTILINE)
        if not found:
            raise Failure(f"{self.program.name} has no line `// flags: ...`")
        return found[1].split()

    def build_baseline(self, folder: Path) -> Command:
        """Gives the command that runs the fastest compiler's executable."""
        for compiler in COMPILERS:
            run([compiler, *CXXFLAGS, self.baseline, "-o", folder / compiler])
        commands: list[Command] = [[folder / compiler, *self.flags] for compiler in COMPILERS]
        return min(commands, key=lambda command: run(command).seconds)


def benchmarks() -> dict[str, Benchmark]:
    names = sorted(path.stem for path in FOLDER.glob("*.cpp"))
    return {name: Benchmark(FOLDER / f"{name}.cpp") for name in names}
