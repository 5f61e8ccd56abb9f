"""Profiles, given flows of mass and heat, and porous and moving walls, against theory."""
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from scipy.integrate import quad
from scipy.optimize import brentq

from support import ALL_THREADS, SystemTest

# Two blocks side by side, so that the inlet and the outlet are each two patches.
CHANNEL = "".join(f"""
    &block name = '{half}', cells = 32, 16, x = 0, 4, y = {span} /
    &edge side = 'imin', name = 'inlet', type = 'inflow-total' /
    &edge side = 'imax', name = 'outlet', type = 'outflow-pressure' /
    &edge side = '{side}', name = '{half}', type = 'wall' /
    """ for half, span, side in (("floor", "0, 0.5", "jmin"), ("roof", "0.5, 1", "jmax")))
GAP = """
    &block name = 'gap', cells = 4, 48, corners = 0, 0,  1, 0,  1.3, 1,  0.3, 1 /
    &edge side = 'imin', name = 'left' /
    &edge side = 'imax', name = 'right' /
    &edge side = 'jmin', name = 'floor', type = 'wall' /
    &edge side = 'jmax', name = 'lid', type = 'wall' /
    """
RING = """
    &block name = 'ring', cells = 64, 16, corners = 4, 1,  4, 1,  5, 1,  5, 1 /
    &edge side = 'jmin', name = 'rotor', type = 'wall', centre = 3, 1, clockwise = T /
    &edge side = 'jmax', name = 'stator', type = 'wall', centre = 3, 1, clockwise = T /
    """
PERIODIC = "&boundary name = 'left', 'right', type = 'periodic' /"


def flows(result):
    return {boundary["name"]: boundary for boundary in result.summary["boundaries"]}


def table(heading, *columns):
    rows = zip(*np.broadcast_arrays(*columns))
    return heading + "\n" + "".join(",".join(f"{x:.17g}" for x in row) + "\n" for row in rows)


def mass_flux(mach, total_pressure, total_temperature):
    """Of isentropic flow, in the solver's units."""
    return 1.4 * total_pressure * mach / np.sqrt(total_temperature) / (1 + 0.2 * mach**2)**3


class OnOneGrid(SystemTest):
    description = CHANNEL

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.grid = cls.shared.make_grid(cls.shared.write("grid.nml", cls.description))

    def case(self, text):
        return self.write("case.nml", f"&grid file = '{self.grid}' /\n{text}\n")

    def run_case(self, text, *arguments, **options):
        result = self.solve(self.case(text), "solver.tolerance=1e-9", *arguments, **options)
        self.assertFalse(result.summary["frozen"])
        return result

    def said(self, text, *arguments, **options):
        return self.kfds("run", self.case(text), *arguments, "--threads", 1, **options).stdout

    def assert_refused(self, text, *phrases, arguments=()):
        said = self.kfds("check", self.case(text), *arguments, status=2).stderr
        for phrase in phrases:
            self.assertIn(phrase, said)


class SidesWithoutAType(OnOneGrid):
    description = GAP

    def test_each_keeps_its_name_and_its_own_flow(self):
        result = self.run_case("""&flow mach = 2 /
            &boundary name = 'left', type = 'inflow-supersonic' /
            &boundary name = 'right', type = 'outflow-supersonic' /""")
        self.assertAlmostEqual(flows(result)["left"]["mass_flow"], -2)
        self.assertAlmostEqual(flows(result)["right"]["mass_flow"], 2)


class Profiles(OnOneGrid):
    slow = "&flow mach = 0.05, reynolds = 40 /\n"
    y = np.linspace(0, 1, 65)

    def assert_poiseuille(self, result, beyond):
        """Cf Re = 12, on the height and the mean speed, which is the free stream's."""
        wall = result.wall
        assert_allclose(40 * wall["cf"][(wall["x"] > beyond) & (wall["x"] < 3.5)], 12, rtol=0.01)

    def test_a_parabola_is_developed_from_the_start_and_can_be_handed_on(self):
        self.write("inlet.csv", table("y,u", self.y, 0.3 * self.y * (1 - self.y)))
        first = self.run_case(self.slow + "&boundary name = 'inlet', profile = 'inlet.csv' /",
                              output="first")
        self.assert_poiseuille(first, beyond=0.2)
        self.write("units.nml", f"""&grid file = '{self.grid}' /  &flow reynolds = 40 /
            &initial density = 2, velocity = 15, 0, pressure = {2 * 300**2 / 1.4} /
            &boundary name = 'inlet', profile = 'first', profile_shift = -3, 0 /""")
        self.assert_poiseuille(self.solve(self.folder / "units.nml"), beyond=0.2)

    def test_a_mass_flow_scales_a_profile(self):
        self.write("shape.csv", table("x,y,u", 7, self.y[::-1], self.y * (1 - self.y)))
        result = self.run_case(
            self.slow + "&boundary name = 'inlet', profile = 'shape.csv', mass_flow = 0.05 /")
        self.assertAlmostEqual(flows(result)["inlet"]["mass_flow"], -0.05, places=14)
        self.assert_poiseuille(result, beyond=0.2)

    def test_a_supersonic_shear_flow_in_si_units_passes_unchanged(self):
        self.write("shear.csv", table("y [mm],u_m_s,T [K],p [kPa]", [0, 1000], [700, 800], 250, 30))
        result = self.run_case("""
            &flow speed = 750, temperature = 300, pressure = 3e4, viscous = F /
            &boundary name = 'inlet', type = 'inflow-supersonic', profile = 'shear.csv' /
            &probe name = 'p', at = 3, 0.3 /""")
        probe, = result.summary["probes"]
        assert_allclose([probe["u_m_s"], probe["temperature_k"], probe["pressure_pa"]],
                        [730, 250, 3e4], rtol=1e-3)

    def test_a_profile_of_total_pressure_gives_bernoullis_speeds(self):
        self.write("total.csv", table("y,total_pressure_ratio", [0, 1], [1, 1.05]))
        result = self.run_case("""&flow mach = 0.3 /  &probe at = 2, 0.6 /
                                  &boundary name = 'inlet', profile = 'total.csv' /""")
        mach = np.sqrt(5 * (1.018 * 1.03**(2 / 7) - 1))
        assert_allclose(result.summary["probes"][0]["mach"], mach, rtol=2e-3)

    def test_a_faulty_profile_is_refused_with_its_place(self):
        case = self.slow + "&boundary name = 'inlet', profile = 'p.csv' /"
        for content, phrase in (("y,u\n0,0\n0.7,0.1\n", "y = 0 to 0.7, and there is a face at"),
                                ("y,u,rho\n0,0,1\n1,0.1,-1\n", "p.csv:3: column 'rho' needs"),
                                ("y,u\n0,0\n0.5,\n1,0\n", "p.csv:3: column 'u' needs a number"),
                                ("y,u [mph]\n0,0\n1,1\n", "'mph'"),
                                ("y,u,p_pa\n0,0,1e5\n1,0,1e5\n", "add pressure to &flow"),
                                ("0,0\n1,0.1\n", "must name the columns"),
                                ("y,u\n0.5,0.1\n", "two places")):
            self.write("p.csv", content)
            self.assert_refused(case, "case.nml:3: &boundary profile: ", phrase)
        self.solve("couette", output="small")
        self.assert_refused(case.replace("p.csv", "small"), "does not cover boundary 'inlet'")
        self.assert_refused(case.replace("p.csv", "none.cgns"), "run that case first")


class MassFlow(OnOneGrid):
    def test_an_inlet_takes_the_total_pressure_that_its_flow_needs(self):
        result = self.run_case("&flow mach = 0.3 /  &boundary name = 'inlet', mass_flow = 0.5 /")
        inlet = flows(result)["inlet"]
        mach = brentq(lambda m: m * np.sqrt((1 + 0.2 * m * m) / 1.018) - 0.5, 0, 1)
        assert_allclose([inlet["mass_flow"], inlet["total_pressure"]],
                        [-0.5, (1 + 0.2 * mach**2)**3.5 / 1.4], rtol=1e-7)

    def test_an_outlet_takes_the_pressure_that_its_flow_needs(self):
        result = self.run_case("&flow mach = 0.3 /  &boundary name = 'outlet', mass_flow = 0.5 /")
        mach = brentq(lambda m: mass_flux(m, 1.018**3.5 / 1.4, 1.018) - 0.5, 0, 1)
        assert_allclose(result.field["Mach"], mach, rtol=1e-6)
        assert_allclose(flows(result)["outlet"]["total_pressure_ratio"], 1, rtol=1e-7)

    def test_it_is_for_the_whole_revolution_and_in_kilograms(self):
        result = self.run_case("""&flow speed = 50, pressure = 1e5, viscous = F /
            &boundary name = 'floor', type = 'symmetry' /  &probe at = 2, 0.5 /
            &boundary name = 'inlet', mass_flow_kg_s = 100 /""", "grid.axisymmetric=T")
        probe, = result.summary["probes"]
        density = probe["pressure_pa"] / (287.05 * probe["temperature_k"])
        outflow = flows(result)["outlet"]["mass_flow_kg_s"]
        assert_allclose([outflow, np.pi * density * probe["u_m_s"]], 100, rtol=1e-6)

    def test_a_viscous_outlet_keeps_its_parabola_on_any_threads_and_over_a_restart(self):
        case = """&flow mach = 0.05, reynolds = 40 /  &probe at = 3.99, 0.5 /
            &boundary name = 'outlet', mass_flow = 0.05 /
            &boundary name = 'roof', heat_flux = -1e-5 /
            &boundary name = 'floor', mass_flux = 1e-5 /"""
        whole = self.run_case(case)
        through = flows(whole)
        assert_allclose([through[name]["mass_flow"] for name in ("outlet", "floor", "inlet")],
                        [0.05, -4e-5, 4e-5 - 0.05], rtol=1e-7)
        probe, = whole.summary["probes"]
        assert_allclose(probe["density"] * probe["u"], 1.5 * 0.05, rtol=0.01)
        self.run_case(case, "solver.max_iterations=2", output="part", status=4)
        resumed = self.run_case(case, "--restart", output="part", threads=2, env=ALL_THREADS)
        assert_array_equal(resumed.field["Density"], whole.field["Density"])
        self.assertEqual(resumed.path("probes.csv").read_text(),
                         whole.path("probes.csv").read_text())

    def test_a_velocity_inlet_holds_its_velocity_at_the_outlets_pressure(self):
        field = self.run_case("""&flow mach = 0.3 /
            &boundary name = 'outlet', pressure_ratio = 1.2 /
            &boundary name = 'inlet', type = 'inflow-velocity', velocity = 0.2,
                      temperature_ratio = 1.5 /""").field
        assert_allclose(field["VelocityX"], 0.2, rtol=1e-6)
        assert_allclose(field["Density"], 1.2 / 1.5, rtol=1e-6)

    def test_slip_walls_that_suck_slow_the_stream_evenly(self):
        result = self.run_case("""&flow mach = 0.1 /  &probe at = 1, 0.25 /  &probe at = 3, 0.25 /
            &boundary name = 'outlet', mass_flow = 0.1 /
            &boundary name = 'floor', 'roof', mass_flux = -0.002 /""")
        first, last = ([p["density"] * p["u"], p["density"] * p["v"]]
                       for p in result.summary["probes"])
        assert_allclose([first[0] - last[0], last[1]], [2 * 2 * 0.002, -0.001], rtol=0.02)

    def test_values_that_the_flow_does_not_obey_get_a_note(self):
        fast = "&flow mach = 2 /  &boundary name = 'inlet', type = 'inflow-supersonic' /\n"
        self.assertNotIn("note:", self.said(fast))
        for keys, phrase in (("pressure_ratio = 0.5", "the pressure that it was given had no"),
                             ("type = 'farfield', mach = 3", "the state that it was given had no")):
            self.assertIn(phrase, self.said(f"{fast}&boundary name = 'outlet', {keys} /"))
        self.assertIn("'outlet' is choked", self.said(
            "&flow mach = 0.9 /  &boundary name = 'outlet', mass_flow = 1.2 /",
            "solver.mode=unsteady", "solver.end_time=0.1"))
        # One step from a known state, since this flow has no end and wanders at random.
        draining = """&flow mach = 0.5 /  &boundary name = 'outlet', mass_flow = 0.6 /
                      &boundary name = 'floor', mass_flux = -0.05 /"""
        self.said(draining, "solver.mode=unsteady", "solver.end_time=0.1", "-o", "early")
        self.assertIn("more than comes in", self.said(
            draining, "solver.start_from=early", "solver.max_iterations=1", status=4))
        self.assertIn("'inlet': a shock stands on it", self.said(
            f"{fast}&boundary name = 'outlet', pressure_ratio = 6 /",
            "solver.mode=unsteady", "solver.end_time=15"))

    def test_impossible_combinations_are_refused(self):
        viscous = "&flow mach = 0.1, reynolds = 50 /\n&boundary "
        for keys, phrase in (
                ("name = 'inlet', 'outlet', mass_flow = 1", "differ in type"),
                ("name = 'inlet', mass_flow = 1 / &boundary name = 'outlet', mass_flow = 1",
                 "nothing sets the pressure"),
                ("name = 'inlet', mass_flow = 1, angle = 180", "does not lead into the grid"),
                ("name = 'outlet', mass_flow = 1, pressure_ratio = 1", "pressure_ratio"),
                ("name = 'inlet', mass_flow_kg_s = 1", "add pressure to &flow"),
                ("name = 'roof', heat_flux = 1, temperature_k = 300", "temperature_k"),
                ("name = 'roof', normal_velocity = -3", "is Mach 3"),
                ("name = 'roof', spin = 1", "not a circle about (0, 0)"),
                ("name = 'roof', spin_centre = 1, 1", "give spin"),
                ("name = 'inlet', profile_shift = 1, 1", "no profile")):
            self.assert_refused(f"{viscous}{keys} /", "case.nml:3: &boundary ", phrase)
        self.assert_refused(viscous + "name = 'roof', spin = 1 /", "no swirl",
                            arguments=["grid.axisymmetric=T"])


class BetweenPlates(OnOneGrid):
    description = GAP

    def test_a_heat_flux_is_conducted_by_sutherlands_law(self):
        def conductivity(kelvin):
            viscosity = 1.716e-5 * (kelvin / 273.15)**1.5 * 383.55 / (kelvin + 110.4)
            return viscosity * 3.5 * 287.05 / 0.72

        for flux in (-3000, 1000):
            floor, lid = self.run_case(f"""&flow speed = 0, temperature = 300, pressure = 100 /
                &boundary name = 'floor', heat_flux_w_m2 = {flux} /  {PERIODIC}
                &boundary name = 'lid', temperature_k = 300 /""", "grid.scale=0.002").walls
            kelvin = brentq(lambda t: quad(conductivity, t, 300)[0] - flux * 0.002, 50, 900)
            assert_allclose(floor["heat_flux_w_m2"], flux, rtol=1e-9)
            assert_allclose(lid["heat_flux_w_m2"], -flux, rtol=2e-3)
            assert_allclose(floor["temperature_k"] - 300, kelvin - 300, rtol=2e-3)

    def test_cross_flow_bends_couettes_profile_into_an_exponential(self):
        """u rises as (exp(R y) − 1) / (exp(R) − 1), with R = ρvh/μ = 4; and T with Pr R."""
        result = self.run_case(f"""&flow mach = 0.05, reynolds = 40, viscosity = 'constant' /
            &boundary name = 'floor', mass_flux = 0.005, temperature_ratio = 1 /  {PERIODIC}
            &boundary name = 'lid', mass_flux = -0.005, temperature_ratio = 1.2,
                      sliding_speed = -0.05 /
            &probe at = 0.5, 0.7 /""")
        probe, = result.summary["probes"]
        assert_allclose(probe["u"], 0.05 * np.expm1(2.8) / np.expm1(4), rtol=5e-3)
        assert_allclose(probe["temperature"] - 1, 0.2 * np.expm1(2.8 * 0.72) / np.expm1(4 * 0.72),
                        rtol=5e-3)
        assert_allclose(result.walls[0]["cf"], 2 / 40 * 4 / np.expm1(4), rtol=5e-3)

    def test_a_suction_velocity_gives_the_asymptotic_layer(self):
        """u = U (1 − exp(−v y / ν)), so Cf = 2 v / U, δ* = ν / v and θ is half of that."""
        wall = self.run_case(f"""&flow mach = 0.05, reynolds = 100 /  {PERIODIC}
            &boundary name = 'floor', normal_velocity = -0.005 /
            &boundary name = 'lid', type = 'farfield', velocity = 0.05, -0.005 /""").wall
        assert_allclose(wall["cf"], 0.2, rtol=5e-3)
        assert_allclose([wall["delta_star"], 2 * wall["theta"]], 0.1, rtol=0.02)

    def test_gas_that_has_come_to_rest_has_no_separation(self):
        summary = self.solve("couette", "boundary.lid.velocity=0,0", "boundary.lid.adiabatic=T",
                             "boundary.floor.adiabatic=T").summary
        self.assertEqual(summary["separation"] + summary["reattachment"], [])


class BetweenCylinders(OnOneGrid):
    description = RING

    def test_spinning_and_sliding_give_couettes_torque(self):
        """With radii 1 and 2, the shear is 8/3 μ Ω on the rotor and 2/3 μ Ω on the stator."""
        for keys in ("spin = 0.05, spin_centre = 3, 1", "sliding_speed = -0.05"):
            result = self.run_case(f"""&flow mach = 0.05, reynolds = 10 /
                &boundary name = '*', temperature_ratio = 1 /
                &boundary name = 'rotor', {keys} /  &probe at = 4.5, 1 /""")
            wall = result.wall
            shear = np.where(wall["patch"] == "rotor", 8 / 3, 2 / 3)
            assert_allclose(abs(wall["cf"]), 2 * shear / 10, rtol=0.01)
            assert_allclose(result.summary["probes"][0]["v"], 0.05 * (4 / 1.5 - 1.5) / 3, rtol=0.01)
