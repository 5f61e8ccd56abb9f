"""Running and timing whole processes."""
from __future__ import annotations

import os
import random
import shlex
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from kfds_plot.result import Result

ROOT = Path(__file__).resolve().parents[2]
MOST_ROUNDS = 21

# What a section yields: the rows of one table, headings first.
Rows = Iterator[list[str]]


class BenchError(Exception):
    pass


def execute(command: Sequence[object], folder: Path, env: Mapping[str, str] | None = None,
            statuses: Sequence[int] = (0,), given: str = "") -> str:
    """Returns what the command printed. `given` is its standard input."""
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=folder, env={**os.environ, **(env or {})}, input=given,
                          capture_output=True, text=True, errors="replace")
    if done.returncode not in statuses:
        raise BenchError(f"{shlex.join(words)} exited with {done.returncode}\n"
                         f"{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout + done.stderr


def timed(job: Callable[[], object]) -> float:
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def ratio_of(slow: Sequence[float], fast: Sequence[float]) -> float:
    """The median over pairs, whose two runs found the machine in much the same mood."""
    return statistics.median(a / b for a, b in zip(slow, fast))


def spread_of(slow: Sequence[float], fast: Sequence[float]) -> str:
    """The quartiles of those ratios."""
    ratios = sorted(a / b for a, b in zip(slow, fast))
    return f"{ratios[len(ratios) // 4]:.2f} to {ratios[-1 - len(ratios) // 4]:.2f}"


def case_path(name: str) -> Path:
    return ROOT / "cases" / f"{name}.nml"


@dataclass(frozen=True)
class Bench:
    kfds: Path
    scratch: Path
    repeats: int | None  # None for as many as each measurement has time for

    def rounds(self, budget: float) -> Iterator[int]:
        """At least one, and then another as long as it would end within `budget` seconds."""
        start = time.perf_counter()
        for done in range(1, (self.repeats or MOST_ROUNDS) + 1):
            yield done
            if not self.repeats and (time.perf_counter() - start) * (done + 1) / done > budget:
                return

    def seconds(self, jobs: Sequence[Callable[[], object]], budget: float) -> list[list[float]]:
        """The jobs take turns in shuffled order, so that a slow spell of the machine, or the cold
        start that follows a long job, falls on all of them alike."""
        shuffler = random.Random(0)
        seconds: list[list[float]] = [[] for _ in jobs]
        for _ in self.rounds(budget):
            for job, taken in shuffler.sample(list(zip(jobs, seconds)), len(jobs)):
                taken.append(timed(job))
        return seconds

    def median_seconds(self, jobs: Sequence[Callable[[], object]], budget: float) -> list[float]:
        return [statistics.median(taken) for taken in self.seconds(jobs, budget)]

    @property
    def latest(self) -> Result:
        return Result(self.scratch / "result")

    def solve(self, case: str | Path, *overrides: str, threads: int | None = 1) -> Result:
        """The result is valid until the next call. Running out of iterations is no failure."""
        path = case_path(case) if isinstance(case, str) else case
        execute([self.kfds, "run", path, *overrides, "-o", self.latest.folder,
                 *(["--threads", threads] if threads else [])], self.scratch, statuses=(0, 4))
        return self.latest

    def refined(self, case: str, factor: int) -> str:
        """The override that puts a case on a finer grid."""
        grid = self.scratch / f"{case}-{factor}.cgns"
        if not grid.exists():
            execute([self.kfds, "grid", ROOT / "grids" / f"{case}.nml", "-o", grid,
                     "--refine", factor], self.scratch)
        return f"grid.file={grid}"
