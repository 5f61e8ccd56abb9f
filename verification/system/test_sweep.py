"""kfds sweep: its table, its agreement with single runs, failures, and resuming."""
import csv
import json
import os
import re
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import matplotlib.pyplot as plt

from kfds_plot import cli
from kfds_plot.result import Result
from support import ALL_THREADS, CASES, KFDS, SystemTest

PASSIVE = {"OMP_WAIT_POLICY": "passive"}


class Sweeping(SystemTest):
    def sweep(self, case, *arguments, output="out", threads=1, **options):
        return self.kfds("sweep", CASES / f"{case}.nml", *arguments, "-o", output,
                         "--threads", threads, **{"env": PASSIVE, **options})

    def coarse(self, case, factor):
        return f"grid.file={self.make_grid(case, coarsen=factor)}"

    def rows(self, output="out"):
        with open(self.folder / output / "sweep.csv", newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def column(self, name):
        return [row[name] for row in self.rows()]

    def file_of(self, row, name, output="out"):
        return self.folder / output / row["folder"] / name


class Table(Sweeping):
    def test_every_combination_equals_its_single_run_on_any_number_of_threads(self):
        grid = self.coarse("naca0012", 4)
        lists = ["--over", "flow.alpha=-2:2:4", "--over=SCHEME.flux=kfds-a,roe"]
        said = self.sweep("naca0012", grid, *lists).stdout
        rows = self.rows()
        self.assertEqual(list(rows[0]), ["flow.alpha", "SCHEME.flux", "status", "iterations", "cd",
                                         "cl", "cm", "folder"])
        self.assertEqual([(row["flow.alpha"], row["SCHEME.flux"]) for row in rows],
                         [("-2", "kfds-a"), ("-2", "roe"), ("2", "kfds-a"), ("2", "roe")])
        self.assertRegex(said, r"4/4 .*flow.alpha=2 .*converged")
        self.assertAlmostEqual(float(rows[1]["cl"]), -float(rows[3]["cl"]), delta=1e-3)

        alone = self.solve("naca0012", grid, "flow.alpha=2", "scheme.flux=roe")
        for name in ("iterations", "cd", "cl", "cm"):
            self.assertEqual(float(rows[3][name]), alone.summary[name])
        self.assertEqual(self.file_of(rows[3], "wall.csv").read_bytes(),
                         alone.path("wall.csv").read_bytes())

        for threads in (2, 5):
            self.sweep("naca0012", grid, *lists, output=f"on-{threads}", threads=threads)
            self.assertEqual(self.rows(f"on-{threads}"), rows)
        shares = [json.loads(self.file_of(row, "summary.json", "on-5").read_text())["threads"]
                  for row in rows]
        self.assertEqual(shares, [2, 1, 1, 1])

    def test_ranges_include_both_ends(self):
        for values, expected in (("0.1:0.3:0.1", ["0.1", "0.2", "0.3"]),
                                 ("3d-2:1d-2:-1d-2", ["0.03", "0.02", "0.01"]),
                                 ("0.01:0.04:0.02, 1.5D-2", ["0.01", "0.03", "0.04", "0.015"]),
                                 ("0.02:0.02:1", ["0.02"])):
            self.sweep("sod", "--over", f"solver.end_time={values}")
            self.assertEqual(self.column("solver.end_time"), expected)
            reached = [Result(self.file_of(row, ".")).summary["time"] for row in self.rows()]
            self.assertEqual(reached, [float(value) for value in expected])
        self.sweep("sod", "--over", "initial.1.velocity=-0.3:0.1:0.1", "solver.end_time=0.01")
        self.assertEqual(self.column("initial.1.velocity"), ["-0.3", "-0.2", "-0.1", "0", "0.1"])

    def test_each_run_scales_its_own_copy_of_each_grid(self):
        odd = self.make_grid("sod").rename(self.folder / "it's, =odd.cgns")
        self.sweep("sod", "--over", f'grid.file="{odd}",{self.make_grid("sod", coarsen=2)}',
                   "--over", "grid.scale=2,3", "solver.end_time=0.01")
        results = [Result(self.file_of(row, ".")) for row in self.rows()]
        self.assertEqual([(result.summary["cells"], result.field.blocks[0].x.max())
                          for result in results], [(100, 2), (100, 3), (50, 2), (50, 3)])
        self.assertEqual(self.column("grid.file")[0], str(odd))
        for folder in self.column("folder"):
            self.assertRegex(folder, r"^[\w.=+-]+$")

    def test_bad_input_is_refused_before_anything_runs(self):
        for arguments, words in (([], "needs a key to vary"),
                                 (["--over", "flow.mach"], "group.key=values"),
                                 (["--over", "flow.mch=1"], "did you mean 'mach'"),
                                 (["--over", "flow.mach=0.3,-1"], "not -1"),
                                 (["--over", "flow.mach=1:2"], "FROM:TO:STEP"),
                                 (["--over", "flow.mach=1:2:0"], "do not lead from 1 to 2"),
                                 (["--over", "flow.mach=2:1:1"], "do not lead from 2 to 1"),
                                 (["--over", "flow.mach=1,,2"], "a value is missing"),
                                 (["--over", "flow.mach=1,1"], "comes twice"),
                                 (["--over", "flow.mach=0:1:1e-300"], "more than 10000 runs"),
                                 (["--over", "flow.mach=1"] * 2, "varied already"),
                                 (["--over", "flow.mach=1", "flow.mach=2"], "leave out one"),
                                 (["--over", "grid.file=none.cgns"], "none.cgns")):
            self.assertIn(words, self.sweep("blasius", *arguments, status=2).stderr)
        self.assertFalse((self.folder / "out").exists())


class Failures(Sweeping):
    def test_a_failed_run_does_not_end_the_sweep(self):
        done = self.sweep("sbli", self.coarse("sbli", 5), "scheme.order=1", "--over",
                          "boundary.1.shock_angle=-10,-30", "--over", "solver.max_iterations=1,200",
                          status=4)
        self.assertEqual(self.column("status"), ["error", "error", "max-iterations", "converged"])
        self.assertEqual(self.column("cd")[0], "nan")
        self.assertEqual(done.stderr.count("steeper than the Mach angle"), 1)

    def test_it_is_bad_input_if_no_run_can_be_posed(self):
        self.sweep("sbli", "--over", "boundary.1.shock_angle=-10,-11", status=2)

    def test_a_failed_run_is_tried_again_from_a_converged_neighbour(self):
        """Couette flow does not depend on the Reynolds number, but settles more slowly at a high
        one."""
        common = [self.coarse("couette", 2), "solver.tolerance=1e-5"]
        enough = self.solve("couette", *common, "flow.reynolds=10").summary["iterations"]
        arguments = [*common, f"solver.max_iterations={enough}", "--over",
                     "flow.reynolds=2000,1000,10"]
        self.sweep("couette", *arguments)
        self.assertEqual(self.column("folder"), ["flow.reynolds=2000/retry",
                                                 "flow.reynolds=1000/retry", "flow.reynolds=10"])
        self.assertEqual(Result(self.folder / "out/flow.reynolds=2000").summary["status"],
                         "max-iterations")
        self.assertIn("flow.reynolds=1000/retry",
                      self.file_of(self.rows()[0], "run.log").read_text())
        # The friction on the floor is 2 / Re, and that on the lid its opposite.
        friction = Result(self.file_of(self.rows()[1], ".")).wall["cf"]
        self.assertAlmostEqual(abs(friction).mean() * 1000 / 2, 1, delta=0.01)
        self.sweep("couette", *arguments, output="on-3", threads=3)
        self.assertEqual(self.rows("on-3"), self.rows())


def threads_of_children(parent):
    counts = []
    for path in Path("/proc").glob("[0-9]*/status"):
        with suppress(OSError):  # it has ended
            status = path.read_text(errors="replace")
            if re.search(rf"^PPid:\s+{parent}$", status, re.MULTILINE):
                counts.append(int(re.search(r"^Threads:\s+(\d+)", status, re.MULTILINE)[1]))
    return counts


class Threads(Sweeping):
    def test_the_last_run_takes_over_the_threads_of_those_that_have_ended(self):
        with subprocess.Popen([KFDS, "sweep", CASES / "wedge.nml", self.coarse("wedge", 4),
                               "--over", "solver.end_time=0.001,10,0.002", "-o", "out",
                               "--threads=3"], cwd=self.folder, stdout=subprocess.DEVNULL,
                              env={**os.environ, **ALL_THREADS}) as sweep:
            while sweep.poll() is None and threads_of_children(sweep.pid) != [3]:
                time.sleep(0.002)
            sweep.send_signal(signal.SIGTERM)
        self.assertEqual(self.column("status"), ["finished", "interrupted", "finished"])


class Resuming(Sweeping):
    def written(self):
        return [self.file_of(row, "solution.cgns").stat().st_mtime_ns for row in self.rows()]

    def test_only_runs_whose_inputs_or_results_changed_are_repeated(self):
        grid = self.make_grid("sod").rename(self.folder / "it's.cgns")

        def repeated(*overrides):
            before = self.written()
            self.sweep("sod", f"grid.file={grid}", *overrides, "--over=solver.end_time=0.01,0.02")
            return [time not in before for time in self.written()]

        self.sweep("sod", f"grid.file={grid}", "--over", "solver.end_time=0.02")
        self.assertEqual(repeated(), [True, False])
        self.assertEqual(repeated(), [False, False])
        self.file_of(self.rows()[1], "summary.json").unlink()
        self.assertEqual(repeated(), [False, True])
        self.make_grid("sod", coarsen=2).rename(grid)
        self.assertEqual(repeated(), [True, True])
        self.assertEqual(repeated("scheme.order=1"), [True, True])

    def test_an_interrupted_sweep_goes_on_to_the_same_results(self):
        arguments = [self.coarse("wedge", 5), "output.checkpoint_every=20", "--over",
                     "solver.end_time=0.001,0.6,0.002"]
        self.sweep("wedge", *arguments, output="whole", threads=2, env=ALL_THREADS)
        with subprocess.Popen([KFDS, "sweep", CASES / "wedge.nml", *arguments, "-o", "out",
                               "--threads=1"], cwd=self.folder, stdout=subprocess.DEVNULL) as sweep:
            checkpoint = self.folder / "out/solver.end_time=0.6/solution.cgns"
            while sweep.poll() is None and not checkpoint.exists():
                time.sleep(0.002)
            sweep.send_signal(signal.SIGTERM)
        self.assertEqual(sweep.returncode, 128 + signal.SIGTERM)
        self.assertEqual(self.column("status"), ["finished", "interrupted", "pending"])

        self.assertIn("1 of them kept", self.sweep("wedge", *arguments).stdout)
        self.assertEqual(self.rows(), self.rows("whole"))
        long = self.rows()[1]
        self.assertIn("restarting from", self.file_of(long, "run.log").read_text())
        self.assertEqual(self.file_of(long, "history.csv").read_bytes(),
                         self.file_of(long, "history.csv", "whole").read_bytes())


class Plots(Sweeping):
    def curves(self, figure, panel=0):
        self.addCleanup(plt.close, figure)
        return {line.get_label(): [list(values) for values in line.get_data()]
                for line in figure.axes[panel].lines}

    def test_curves_and_polars_show_the_table_in_order_with_a_reference(self):
        self.sweep("naca0012", self.coarse("naca0012", 8), "scheme.flux=roe", "--over",
                   "solver.max_iterations=99,1", "--over", "flow.alpha=4,0,2", status=4)
        measured = self.write("tunnel.csv", "Alpha [deg];C_L;C_D\n0;0;0,05\n4;0,2;0,06\n")
        plt.switch_backend("agg")
        request = cli.make_request(cli.make_parser().parse_args(
            [str(self.folder / "out"), "--reference", str(measured)]))
        self.assertLessEqual({"forces", "polar", "cp"}, set(cli.usual_plots(request)))
        self.assertEqual(len(request.runs), 6)

        cd, cl = ([float(self.rows()[row][name]) for row in (1, 2, 0)] for name in ("cd", "cl"))
        lift = self.curves(cli.PLOTS["forces"](request), panel=1)
        self.assertEqual(lift["max_iterations = 99"], [[0, 2, 4], cl])
        self.assertEqual(lift["not converged"][0], [0, 2, 4])
        self.assertEqual(lift["tunnel"], [[0, 4], [0, 0.2]])
        polar = self.curves(cli.PLOTS["polar"](request))
        self.assertEqual(polar["max_iterations = 99"], [cd, cl])
        self.assertEqual(polar["tunnel"], [[0.05, 0.06], [0, 0.2]])
