"""What more cores would gain, from where a run on two spends its time."""
from __future__ import annotations

import statistics
import time
from typing import NamedTuple

from .kernels import part_timings
from .scaling import REFINEMENTS, measured
from .timing import Bench, Rows, case_path, execute

CORES = (8, 16)
BARRIER_SECONDS = 1e-6  # assumed


class Probed(NamedTuple):
    seconds: float
    barriers: float
    regions: dict[int, float]  # seconds on two threads, by the number that there is work for

    @property
    def serial(self) -> float:
        return self.seconds - sum(self.regions.values())


def probe(bench: Bench, refinement: int) -> Probed:
    command = [bench.kfds, "run", case_path("sbli"), bench.refined("sbli", refinement),
               "-o", bench.latest.folder, "--threads", max(CORES)]
    env = {"LD_PRELOAD": str(bench.kfds.with_name("openmp-probe.so"))}
    start = time.perf_counter()
    printed = execute(command, bench.scratch, env)
    seconds = time.perf_counter() - start
    told = dict(line.split()[1:] for line in printed.splitlines() if line.startswith("probe "))
    barriers = float(told.pop("barriers"))
    return Probed(seconds, barriers,
                  {int(asked): float(taken) for asked, taken in told.items() if asked != "1"})


def seconds_on(cores: int, run: Probed, sweeps: float, parallelism: float) -> dict[str, float]:
    """The parts of a run's time. The preconditioner's `sweeps` take no longer than their critical
    path and an equal share of the rest (Brent's bound), of which `run` has felt a part."""
    shared = 2 * sum(run.regions.values()) / cores
    limited = sum(2 * taken / min(asked, cores) for asked, taken in run.regions.items())
    return {"shared work": shared, "serial work": run.serial, "small grids": limited - shared,
            "critical path": sweeps / parallelism * (1 - 2 / cores),
            "barriers": run.barriers * BARRIER_SECONDS}


def estimate(bench: Bench) -> Rows:
    """An estimate, not a measurement: the speed-up of `sbli` on more cores"""
    losses = ("serial work", "small grids", "critical path", "barriers")
    yield ["--refine", "serial share", "tiles at once", *(f"{cores} cores" for cores in CORES),
           *losses]
    for refinement in REFINEMENTS:
        runs = sorted((probe(bench, refinement) for _ in bench.rounds(budget=10)),
                      key=lambda run: run.seconds)
        run = runs[len(runs) // 2]
        if not run.regions:
            yield ["The probe needs a build by gcc."]
            return
        pairs = measured(bench)[refinement]
        one = pairs.one
        alone = run.seconds * pairs.speed_up  # at the pace that the machine had for the probe
        parts = part_timings(bench, "", bench.refined("sbli", refinement))
        sweeps = 1e-9 * one["cells"] * (one["iterations"] * parts["factor"]
                                        + (one["iterations"] + one["products"]) * parts["solve"])
        times = [seconds_on(cores, run, sweeps, parts["parallelism"]) for cores in CORES]
        yield [str(refinement), f"{statistics.median(each.serial for each in runs) / alone:.1%}",
               f"{parts['parallelism']:.1f}",
               *(f"{alone / sum(each.values()):.1f}" for each in times),
               *(f"{times[-1][loss] / sum(times[-1].values()):.0%}" for loss in losses)]
    yield [f"The last four columns are shares of the time on {CORES[-1]} cores."]
