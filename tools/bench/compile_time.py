"""Shows how compile time grows with the source."""

import tempfile
from pathlib import Path
from statistics import median

from large_programs import KINDS
from markdown_table import print_head, print_row
from measure import ROUNDS, Run, run
from suite import Compiler


def grow_sources(compiler: Compiler, names: list[str]) -> bool:
    print("Time to compile a large program, and one ten times as large.")
    print_head("Kind", "Size", "Once (s)", "Ten times (s)", "Ratio", "Memory (MB)")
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
