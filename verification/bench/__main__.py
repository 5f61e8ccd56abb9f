"""Prints the benchmark's tables as Markdown. Run it on an otherwise idle machine."""
from __future__ import annotations

import argparse
import os
import sys
import tempfile
from pathlib import Path

from . import against_cfl3d, estimate, kernels, scaling, threads, time_steps
from .timing import Bench, BenchError

SECTIONS = {
    "cfl3d": against_cfl3d.laminar, "turbulent": against_cfl3d.turbulent,
    "kernels": kernels.kernels, "shipped": threads.shipped, "threads": scaling.threads,
    "sweep": threads.sweep, "crowding": threads.crowding, "estimate": estimate.estimate,
    "growth": scaling.growth, "steps": time_steps.time_steps,
}


def print_table(rows: list[list[str]]) -> None:
    """A row of one cell is a remark."""
    columns = len(rows[0])
    if columns == 1:
        print(*(row[0] for row in rows), sep="\n")
        return
    table = [row + [""] * (columns - len(row)) for row in rows if len(row) > 1]
    widths = [max(len(row[column]) for row in table) for column in range(columns)]
    table.insert(1, ["-" * width for width in widths])
    for row in table:
        print("| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths)) + " |")
    for row in rows:
        if len(row) == 1:
            print(f"\n{row[0]}")


def main() -> int:
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"some of: {', '.join(SECTIONS)}")
    parser.add_argument("--kfds", type=Path, default=Path("build/kfds"))
    parser.add_argument("--repeats", type=int,
                        help="runs behind each median (default: what fits in a few minutes)")
    arguments = parser.parse_args()
    too_few = arguments.repeats is not None and arguments.repeats < 1
    if not set(arguments.sections) <= set(SECTIONS) or too_few:
        parser.error(f"the sections are {', '.join(SECTIONS)}, and --repeats is at least 1")
    os.environ.pop("OMP_NUM_THREADS", None)  # it would replace the default that is measured
    status = 0
    with tempfile.TemporaryDirectory(prefix="kfds-bench-") as scratch:
        bench = Bench(arguments.kfds.resolve(), Path(scratch), arguments.repeats)
        for name in arguments.sections or SECTIONS:
            print(f"\n## {SECTIONS[name].__doc__}\n", flush=True)
            try:
                print_table(list(SECTIONS[name](bench)))
            except (BenchError, OSError) as error:
                print(f"bench: {error}", file=sys.stderr)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
