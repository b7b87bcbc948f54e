"""What a generator hands to the driver: one source file that holds many small programs."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Outcome:
    lines: list  # the output, cut at each newline; a `Tally` stands for any line that it accepts
    # The (kind of error, line) pairs with which the run may end; none if it must succeed.
    errors: frozenset = frozenset()


@dataclass
class Run:
    flags: list[str]
    expected: Outcome | None = None  # None leaves the answer to -O0


@dataclass
class Batch:
    source: str
    runs: list[Run]
