#include "unit.h"

#include "marching/controller.h"

#include <math.h>

/* One that leaves a tenth of the residual, as its linear system foretold. */
static StepReport step_of(double change)
{
    return (StepReport){.norm_before = 1,
                        .norm_after = 0.1,
                        .remainder = 0.1,
                        .largest_change = change,
                        .fraction = 1};
}

static Controller after(double cfl, StepReport step)
{
    Controller controller = controller_start(cfl);
    CHECK(controller_accepts(&controller, &step));
    return controller;
}

TEST(linear_equations_are_solved_to_just_below_the_tolerance_in_equal_parts)
{
    const Controller linear = after(1e4, step_of(1e-3));
    const double aim = controller_linear_aim(&linear, 1e-5);
    CHECK(pow(aim, 3) < 1e-5 && pow(aim, 3) > 0.5e-5);
    const Controller nonlinear = after(1e4, step_of(0.2));
    CHECK(controller_linear_aim(&nonlinear, 1e-5) > 0.1);
}

TEST(a_large_step_holds_the_cfl_number_and_one_that_overshoots_cuts_it)
{
    CHECK(after(1e4, step_of(0.01)).cfl > 1e4);
    CHECK(after(100, step_of(0.2)).cfl > 100);
    CHECK(after(1e4, step_of(0.2)).cfl == 1e4);
    StepReport overshoot = step_of(0.2);
    overshoot.norm_after = 3;
    CHECK(after(1e6, overshoot).cfl < 1e4);
}

TEST(the_tangent_is_given_up_when_a_small_step_falls_short_of_its_forecast)
{
    StepReport step = step_of(1e-3);
    const Controller trusting = after(1e4, step);
    CHECK(controller_trusts_tangent(&trusting));
    step.norm_after = 0.5;
    const Controller doubting = after(1e4, step);
    CHECK(!controller_trusts_tangent(&doubting));
}

TEST(a_stagnating_solve_first_adds_diffusion_and_then_drops_the_coarser_levels)
{
    StepReport step = step_of(1e-3);
    step.remainder = step.norm_after = 0.99;
    Controller controller = after(1e4, step);
    CHECK(controller.diffusive && controller.holds_lambda && !controller.finest_only);
    CHECK(controller_accepts(&controller, &step));
    CHECK(controller.finest_only && !controller.holds_lambda);
}

TEST(large_steps_that_go_round_in_a_circle_are_halved_before_the_run_stalls)
{
    Controller controller = controller_start(1600);
    controller.best_norm = 1;
    StepReport step = step_of(0.15);
    step.mass = 1;
    int steps = 0;
    for (step.norm_after = 1.14; !controller_wants_shorter(&controller, &step); steps++) {
        REQUIRE(controller_accepts(&controller, &step));
        REQUIRE(!controller_watch_progress(&controller, &step));
        const double norm = step.norm_before;
        step.norm_before = step.norm_after;
        step.norm_after = norm;
    }
    CHECK(steps > 2 && step.norm_after > step.norm_before);
    step.fraction = 0.5;
    CHECK(!controller_wants_shorter(&controller, &step));
}

TEST(in_polish_only_a_small_step_in_pseudo_time_may_raise_the_residual)
{
    Controller controller = controller_start(1600);
    controller.slow_steps = 100;
    REQUIRE(controller_phase(&controller) == PHASE_POLISH);
    StepReport small = step_of(0.03);
    StepReport large = step_of(0.2);
    small.norm_after = large.norm_after = 1.5;
    CHECK(!controller_wants_shorter(&controller, &small));
    CHECK(controller_wants_shorter(&controller, &large));
    controller.cfl = 1e5;
    CHECK(controller_wants_shorter(&controller, &small));
}
