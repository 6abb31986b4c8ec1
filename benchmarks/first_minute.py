"""What a new user waits for, starting with no compiled kernels."""

import os
import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.common import ACQUIRE, Usage, measure, print_table

_COMPILE = "from parser import Parser; Parser.compile_kernels()"
_TIMINGS = 5


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        work, os.environ["NUMBA_CACHE_DIR"] = Path(folder), folder
        (work / "one.txt").write_text("Mozart was born in 1756.")

        def typical(*arguments: object) -> Usage:
            runs = [measure([*ACQUIRE, *arguments]) for _ in range(_TIMINGS)]
            return Usage(*map(median, zip(*runs, strict=True)))

        sample = "facts", "--sample", "--db", work / "sample.duckdb"
        usages = {
            "`acquire facts --sample`, the first command": measure([*ACQUIRE, *sample]),
            "`acquire parse`, one sentence": typical("parse", work / "one.txt"),
            "`acquire --help`": typical("--help"),
            "Compiling the parser, at the first large input": measure(
                [sys.executable, "-c", _COMPILE]
            ),
        }
    print_table(("Process", "Seconds", "CPU seconds"), ((n, *u[:2]) for n, u in usages.items()))


if __name__ == "__main__":
    main()
