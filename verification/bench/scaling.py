"""`sbli` on three grids and on one and two threads. The sections here share one measurement."""
from __future__ import annotations

import statistics
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from typing import NamedTuple

from .timing import Bench, Rows, case_path, execute, ratio_of, spread_of, timed

REFINEMENTS = {1: 8, 2: 6, 4: 1}  # with the pairs of runs in a round
FIGURES = ("cells", "iterations", "products", "peak_memory_bytes")


class Pairs(NamedTuple):
    one: Mapping[str, float]  # the FIGURES of a run on one thread
    seconds: tuple[list[float], list[float]]  # on one thread and on two, pair by pair
    beside_another: list[float]  # on one thread, while a separate run does the same

    @property
    def speed_up(self) -> float:
        return ratio_of(*self.seconds)


def two_at_once(bench: Bench, grid: str) -> float:
    """The mean seconds of two runs that share nothing but the machine."""
    command = [bench.kfds, "run", case_path("sbli"), grid, "--threads", 1, "-o"]
    with ThreadPoolExecutor(2) as pool:
        return statistics.mean(pool.map(
            timed, [partial(execute, [*command, folder], bench.scratch) for folder in "ab"]))


@cache
def measured(bench: Bench) -> dict[int, Pairs]:
    """By refinement. The grids take turns too, since their times are compared."""
    pairs = {}
    for refinement in REFINEMENTS:
        summary = bench.solve("sbli", bench.refined("sbli", refinement)).summary
        pairs[refinement] = Pairs({name: summary[name] for name in FIGURES}, ([], []), [])
    for turn in bench.rounds(budget=300):
        for refinement, count in REFINEMENTS.items():
            grid = bench.refined("sbli", refinement)
            for _ in range(count):
                for threads in (1, 2) if turn % 2 else (2, 1):
                    pairs[refinement].seconds[threads - 1].append(
                        timed(partial(bench.solve, "sbli", grid, threads=threads)))
                pairs[refinement].beside_another.append(two_at_once(bench, grid))
    return pairs


def threads(bench: Bench) -> Rows:
    """Seconds of `sbli` on one and two threads"""
    yield ["--refine", "cells", "pairs", "1 thread", "2 threads", "speed-up", "its middle half",
           "gain of two separate runs"]
    for refinement, pairs in measured(bench).items():
        yield [str(refinement), str(pairs.one["cells"]), str(len(pairs.seconds[0])),
               *(f"{statistics.median(taken):.3f}" for taken in pairs.seconds),
               f"{pairs.speed_up:.2f}", spread_of(*pairs.seconds),
               f"{2 * ratio_of(pairs.seconds[0], pairs.beside_another):.2f}"]


def growth(bench: Bench) -> Rows:
    """Growth with the grid, on one thread"""
    yield ["run", "cells", "time, over the first", "iterations", "products", "peak MB",
           "kB per cell"]
    first = statistics.median(measured(bench)[1].seconds[0])
    for run, (seconds, _), _ in measured(bench).values():
        memory = run["peak_memory_bytes"]
        yield ["sbli", str(run["cells"]), f"{statistics.median(seconds) / first:.1f}",
               str(run["iterations"]), str(run["products"]), f"{memory / 1e6:.0f}",
               f"{memory / run['cells'] / 1e3:.2f}"]
    steps = ("solver.mode=unsteady", "solver.end_time=1", "solver.max_iterations=5")
    for case, refinement in (("sbli", 4), ("wedge", 1)):
        summary = bench.solve(case, bench.refined(case, refinement), *steps).summary
        memory = summary["peak_memory_bytes"]
        yield [f"{case}, explicit", str(summary["cells"]), "", "", "", f"{memory / 1e6:.0f}",
               f"{memory / summary['cells'] / 1e3:.2f}"]
