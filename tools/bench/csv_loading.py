"""Times `read_csv` on a million rows, beside Python's csv module. A ratio is our time over theirs.

Python only cuts the rows into strings and keeps none. The MGS program also converts and keeps them,
and is timed as a whole process.
"""

import argparse
import csv
import tempfile
import time
from pathlib import Path
from statistics import median

from measure import run

ROWS = 1_000_000
ROUNDS = 5
PROGRAM = """
param file = ""
type reading = { id : int; station : string; level : float; valid : bool };;
size (read_csv file : [seq]reading)
"""


def write_table(path: Path) -> None:
    with path.open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["id", "station", "level", "valid"])
        table.writerows([i, f"pier {i % 997}" + ", north" * (i % 10 == 0), i * 37 % 100_003 / 100,
                         i % 3 == 0] for i in range(ROWS))


def time_python(path: Path) -> float:
    start = time.perf_counter()
    with path.open(newline="") as file:
        for _ in csv.reader(file):
            pass
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mgsc", type=Path,
                        default=Path(__file__).resolve().parents[2] / "build/bin/mgsc")
    mgsc = parser.parse_args().mgsc
    with tempfile.TemporaryDirectory() as folder:
        table, source, program = (Path(folder, name) for name in ["table.csv", "load.mgs", "load"])
        write_table(table)
        source.write_text(PROGRAM)
        run([mgsc, source, "-o", program])
        rounds = [(run([program, "--file", table], expected=b"%d\n" % ROWS).seconds,
                   time_python(table)) for _ in range(ROUNDS)]
    print(f"read_csv {median(ours for ours, _ in rounds):.3f} s, "
          f"csv.reader {median(theirs for _, theirs in rounds):.3f} s, "
          f"ratio {median(ours / theirs for ours, theirs in rounds):.2f}")


if __name__ == "__main__":
    main()
