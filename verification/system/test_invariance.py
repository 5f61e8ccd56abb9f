"""The answer does not depend on the thread count, or on how a grid is cut, indexed or turned."""
import resource
import unittest
from typing import NamedTuple

import numpy as np
from numpy.testing import assert_array_equal

from support import ALL_THREADS, CASES, SANITIZED, SystemTest

SIDES = (("jmin", "jmax"), ("imin", "imax"))  # by axis of the node arrays, [j, i]


class Piece(NamedTuple):
    nodes: np.ndarray  # x + iy
    types: dict  # by side; a join has none

    def cut(self, axis, *places):
        ends = [0, *places, self.nodes.shape[axis] - 1]
        low, high = SIDES[axis]
        return [Piece(self.nodes.take(range(first, last + 1), axis),
                      {side: kind for side, kind in self.types.items()
                       if (side != low or first == 0) and (side != high or last == ends[-1])})
                for first, last in zip(ends, ends[1:])]

    def _renamed(self, nodes, *pairs):
        names = {**dict(pairs), **{new: old for old, new in pairs}}
        return Piece(nodes, {names.get(side, side): kind for side, kind in self.types.items()})

    def flipped(self, axis):
        return self._renamed(np.flip(self.nodes, axis), SIDES[axis])

    def transposed(self):
        return self._renamed(self.nodes.T, *zip(*SIDES))

    def oriented(self, number):
        """One of the eight ways to index it."""
        piece = self.transposed() if number & 4 else self
        piece = piece.flipped(0) if number & 2 else piece
        return piece.flipped(1) if number & 1 else piece


def plot3d(grids):
    lines = [str(len(grids)), *(f"{nodes.shape[1]} {nodes.shape[0]}" for nodes in grids)]
    lines += [repr(value) for nodes in grids for part in (nodes.real, nodes.imag)
              for value in part.ravel().tolist()]
    return "\n".join(lines) + "\n"


class Regridding:
    """Poses a shipped case again on rearranged blocks, as a user's Plot3D file."""

    def setUp(self):
        super().setUp()
        start = self.solve(self.case, "solver.max_iterations=1", coarsen=self.coarsen, status=4)
        blocks = sorted(start.field.blocks, key=lambda block: block.x.mean())
        self.pieces = [Piece(block.x + 1j * block.y,
                             {"jmin": "wall" if block.x.mean() > 0 else "symmetry",
                              "jmax": self.top}) for block in blocks]
        self.pieces[0].types["imin"] = self.inlet
        self.pieces[-1].types["imax"] = self.outlet

    def friction(self, pieces, degrees=0):
        turn = np.exp(1j * np.radians(degrees))
        self.write("grid.xyz", plot3d([piece.nodes * turn for piece in pieces]))
        case = self.write("case.nml", "\n".join(
            ["&grid file = 'grid.xyz' /", f"&flow {self.flow}, alpha = {degrees} /",
             f"&scheme flux = '{self.flux}' /", "&solver tolerance = 1e-8 /",
             *(f"&boundary block = {number}, side = '{side}', type = '{kind}' /"
               for number, piece in enumerate(pieces, 1) for side, kind in piece.types.items())]))
        result = self.solve(case)
        self.assertFalse(result.summary["frozen"])
        wall = result.wall
        x = ((wall["x"] + 1j * wall["y"]) / turn).real
        return wall["cf"][(x >= 0.2) & (wall["no_slip"] == 1)]

    def test_cf_is_unchanged(self):
        expected = self.friction(self.pieces)
        # One block is one cell high, in the boundary layer; another is one cell wide.
        many = [part for piece in self.pieces for layer in piece.cut(0, 3, 4, 11)
                for part in layer.cut(1, *(piece.nodes.shape[1] // 2 + k for k in (0, 1)))]
        for name, arrangement in {
            "cut": (many,),
            "flipped": ([piece.oriented(1 + k % 3) for k, piece in enumerate(self.pieces)],),
            "transposed": ([piece.transposed() for piece in self.pieces],),
            "turned": (self.pieces, 37),
            "all at once": ([piece.oriented(k % 8) for k, piece in enumerate(many[::-1])], -125),
        }.items():
            with self.subTest(name):
                change = abs(self.friction(*arrangement) - expected).max()
                self.assertLess(change, 1e-4 * abs(expected).max())


class FlatPlate(Regridding, SystemTest):
    case, coarsen, flux, flow = "blasius", 2, "kfds-a", "mach = 0.15, reynolds = 1e4"
    inlet, top, outlet = "inflow-total", "outflow-pressure", "outflow-pressure"


class Bump(Regridding, SystemTest):
    case, coarsen, flux, flow = "bump", 2, "kfds-b", "mach = 1.4, reynolds = 8000"
    inlet, top, outlet = "inflow-supersonic", "slip-wall", "outflow-supersonic"


class TurbulentPlate(Regridding, SystemTest):
    case, coarsen, flux = "plate_sa", 4, "kfds-a"
    flow = "mach = 0.2, reynolds = 5e6, turbulence = 'sa'"
    inlet, top, outlet = "inflow-total", "farfield", "outflow-pressure"


class Threads(SystemTest):
    def assert_identical(self, case, *overrides, **options):
        first, *others = [self.solve(case, *overrides, threads=threads, **options,
                                     env=ALL_THREADS)
                          for threads in (1, 2, 5)]
        for other in others:
            for name in ("Density", "VelocityX", "VelocityY", "Pressure"):
                assert_array_equal(other.field[name], first.field[name])
            for name in ("history.csv", "wall.csv"):
                self.assertEqual(other.path(name).read_bytes(), first.path(name).read_bytes())

    def test_steady_subsonic(self):
        self.assert_identical("blasius")

    def test_steady_with_a_shock(self):
        self.assert_identical("sbli", "scheme.flux=kfds-b", "solver.max_iterations=5", status=4)

    @unittest.skipIf(SANITIZED, "a sanitizer needs unlimited address space")
    def test_a_second_thread_needs_little_more_address_space(self):
        def fits(megabytes, threads):
            return self.kfds("run", CASES / "sbli.nml", "solver.max_iterations=1", "--threads",
                             threads, status=None, preexec_fn=lambda: resource.setrlimit(
                                 resource.RLIMIT_AS, (megabytes << 20,) * 2)).returncode == 4

        least = next(megabytes for megabytes in range(100, 2000, 20) if fits(megabytes, 1))
        stack = max(resource.getrlimit(resource.RLIMIT_STACK)[0] >> 20, 8)
        self.assertTrue(fits(least + stack + 10, 2))

    def test_closed_domain(self):
        self.assert_identical("couette", f"grid.file={self.make_grid('couette', refine=4)}")

    def test_unsteady(self):
        self.assert_identical("diffraction", "solver.end_time=0.03", coarsen=2)

    def test_sensor_that_averages_over_the_domain(self):
        self.assert_identical("wedge", "scheme.sensor=published-1d", "solver.max_iterations=20",
                              coarsen=2, status=(3, 4))
