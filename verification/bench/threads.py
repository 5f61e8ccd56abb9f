"""What a second thread gains on the shipped cases and on a sweep, and what it costs in a crowd."""
from __future__ import annotations

import os
import shutil
import statistics
import subprocess
import sys
from functools import partial

from kfds_plot.result import Result

from .timing import ROOT, Bench, Rows, case_path, execute, ratio_of, spread_of

LONGEST_RUN = 0.6  # seconds
FEWEST_SHARED_CELLS = 4000  # a smaller grid gets one thread, whatever is asked


def shortened(bench: Bench, case: str) -> list[str]:
    """The override that ends a long case where an interrupt after LONGEST_RUN finds it."""
    folder = bench.scratch / f"trial-{case}"
    execute(["timeout", "--preserve-status", LONGEST_RUN, bench.kfds, "run", case_path(case),
             "-o", folder, "--threads", 1], bench.scratch, statuses=(0, 4, 143))
    summary = Result(folder).summary if (folder / "summary.json").exists() else {}
    if summary.get("status", "interrupted") != "interrupted":
        return []
    return [f"solver.max_iterations={max(1, summary.get('iterations', 0))}"]


def medians(*seconds: list[float]) -> list[str]:
    return [f"{statistics.median(taken):.3f}" for taken in seconds]


def shipped(bench: Bench) -> Rows:
    """Seconds of each shipped case on one and two threads"""
    yield ["case", "cells", "iterations", "1 thread", "2 threads", "speed-up"]
    shared: dict[str, float] = {}
    unshared: dict[str, float] = {}
    for case in sorted(path.stem for path in (ROOT / "cases").glob("*.nml")):
        limit = shortened(bench, case)
        one, two = bench.seconds(
            [partial(bench.solve, case, *limit, threads=count) for count in (1, 2)], budget=5)
        summary = bench.latest.summary
        (shared if summary["cells"] >= FEWEST_SHARED_CELLS else unshared)[case] = ratio_of(one, two)
        yield [case, str(summary["cells"]), f"{'first ' * len(limit)}{summary['iterations']}",
               *medians(one, two), f"{ratio_of(one, two):.2f}"]
    worst = min(shared, key=shared.__getitem__)
    yield [f"Of the cases with work for two threads, {worst} gains least: {shared[worst]:.2f}. "
           f"Those of under {FEWEST_SHARED_CELLS} cells run on one thread either way, and so show "
           f"the noise: {min(unshared.values()):.2f} to {max(unshared.values()):.2f}."]


def sweep(bench: Bench) -> Rows:
    """Seconds of a sweep of `sbli` over eight shock angles"""
    yield ["1 thread", "2 threads", "speed-up", "its middle half"]

    def run(threads: int) -> None:
        execute([bench.kfds, "sweep", case_path("sbli"), "--over",
                 "boundary.1.shock_angle=-30.1:-30.8:-0.1", "-o", "sweep", "--threads", threads],
                bench.scratch)
        shutil.rmtree(bench.scratch / "sweep")  # or the next would only resume it

    one, two = bench.seconds([partial(run, threads) for threads in (1, 2)], budget=80)
    yield [*medians(one, two), f"{ratio_of(one, two):.2f}", spread_of(one, two)]


def crowding(bench: Bench) -> Rows:
    """Seconds of `blasius` while other programs keep every core busy"""
    cores = len(os.sched_getaffinity(0))
    yield ["1 thread", "default", f"--threads {cores}"]
    spin = f"import os\nwhile os.getppid() == {os.getpid()}: pass"
    rivals = [subprocess.Popen([sys.executable, "-c", spin]) for _ in range(cores)]
    try:
        jobs = [partial(bench.solve, "blasius", threads=count) for count in (1, None, cores)]
        yield [f"{seconds:.3f}" for seconds in bench.median_seconds(jobs, budget=7)]
    finally:
        for rival in rivals:
            rival.kill()
            rival.wait()
