#include "controller.h"

#include "kfds/vector.h"

/* Every threshold of the controller. Changes are relative, and residuals are after over before. */
static const struct {
    /* The number refers to a cell's longer side, and a supersonic stream that starts against a
     * no-slip wall needs steps that suit the shorter. */
    double least, largest;
    double brisk;  /* pseudo-time hardly holds the flow back from here on */
    double newton; /* and from here on not at all */
    double growth, polish_growth, cut, stall_cut, rejection_cut;
} cfl_rule = {.least = 1e-6,
              .largest = 1e8,
              .brisk = 30,
              .newton = 1e4,
              .growth = 4,
              .polish_growth = 2,
              .cut = 2,
              .stall_cut = 4,
              .rejection_cut = 10};

static const struct {
    double good_remainder, good_change; /* below both, the CFL number grows */
    double poor_remainder, poor_change; /* above either, it is cut */
    double diffusive_remainder;         /* above it, the preconditioner is changed */
    double rejected_residual;
    double shortest_fraction;
    int most_rejections;
} step_rule = {.good_remainder = 0.65,
               .good_change = 0.5,
               .poor_remainder = 0.8,
               .poor_change = 3,
               .diffusive_remainder = 0.3,
               .rejected_residual = 30,
               .shortest_fraction = 0.25,
               .most_rejections = 10};

/* After a step above `change`, a shock or a bubble is still looking for its place, and Newton's
 * method would throw it to and fro. So the CFL number stops growing at `cfl`, and a cut starts from
 * there. Such a step is also cut for raising the `residual` that much. Whole steps can even go
 * round in a circle. After `patience` of them, one that raises the residual is halved. */
static const struct {
    double change, cfl, residual;
    int patience;
} restless_rule = {.change = 0.1, .cfl = 1600, .residual = 1.5, .patience = 8};

/* A step's loss is how far its residual ends above the linear remainder. After a small step with
 * little loss, the equations are as good as linear. Fewer and longer solves then save setting up.
 * They share what is left evenly, so that the last ends a `margin` below the tolerance and no
 * further. */
static const struct {
    double change, loss;
    double aim, least_aim, margin;
} linear_rule = {.change = 0.05, .loss = 0.05, .aim = 0.15, .least_aim = 0.01, .margin = 0.7};

/* The tangent is given up after a small step with much loss. So it is when slow flow takes many
 * products: its weakest modes are damped by no more than what the tangent leaves out. */
static const struct {
    double change, loss;
    int products;
} tangent_rule = {.change = 0.01, .loss = 0.2, .products = 20};

/* From approach to polish: `steps` that gain little at a high CFL number. Large ones count only
 * from cfl_rule.newton on. */
static const struct {
    double residual, change, cfl;
    int steps;
} slow_rule = {.residual = 0.7, .change = 0.1, .cfl = 100, .steps = 2};

/* A stall: the residual has not fallen by `gain` in so many iterations. While steps are restless,
 * or recover from one that was, a shock is most likely still travelling. A mass that is `new_mass`
 * beyond all before it also counts as progress. */
static const struct {
    double gain, new_mass;
    int patience, travelling_patience;
} stall_rule = {.gain = 0.5, .new_mass = 2e-3, .patience = 15, .travelling_patience = 60};

/* Coefficients frozen at one instant of an oscillation would leave its mark on the answer. So the
 * copy trails the flow, ever more slowly, and comes to rest near the oscillation's middle. */
static const struct {
    double first, last;
    double decay, restless_decay, restless_change;
} pull_rule = {
    .first = 0.5, .last = 0.05, .decay = 0.92, .restless_decay = 0.98, .restless_change = 0.02};

/* The next grid's solution differs by far more than `settled_change`. A shock crosses a cell in
 * several limited steps, and they are cheapest on a coarse grid. */
static const struct {
    double settled_change, finer_cfl;
    int iterations, travelling_iterations;
} coarse_rule = {
    .settled_change = 3e-3, .finer_cfl = 400, .iterations = 100, .travelling_iterations = 300};

/* A run has settled when the changes, over the root of its tolerance, are below these. Steps shrink
 * by a ratio, so ratio / (1 − ratio) times the last one is still to come. While the CFL number is
 * low and rising, or is being cut, that ratio says nothing of the slowest modes. */
static const struct {
    double change, wall_error;
    double least_ratio, most_ratio;
} settle_rule = {.change = 0.2, .wall_error = 0.1, .least_ratio = 0.25, .most_ratio = 0.99};

Controller controller_start(double cfl)
{
    return (Controller){.cfl = cfl, .change = 1, .wall_error = 1};
}

Phase controller_phase(const Controller *controller)
{
    if (controller->frozen)
        return PHASE_FROZEN;
    return controller->slow_steps >= slow_rule.steps ? PHASE_POLISH : PHASE_APPROACH;
}

bool controller_trusts_tangent(const Controller *controller)
{
    return controller_phase(controller) == PHASE_APPROACH && !controller->exact;
}

double controller_linear_aim(const Controller *controller, double remaining)
{
    if (controller->unstable_ilu)
        return 1;
    if (!controller->is_linear || !(remaining > 0 && remaining < 1))
        return linear_rule.aim;
    const double wanted = linear_rule.margin * remaining;
    return pow(wanted, 1 / ceil(log(wanted) / log(linear_rule.least_aim)));
}

bool controller_allows_restart(const Controller *controller)
{
    return controller->largest_change <= LARGEST_CHANGE;
}

bool controller_has_settled(const Controller *controller, double tolerance)
{
    return controller->change <= settle_rule.change * sqrt(tolerance) &&
           controller->wall_error <= settle_rule.wall_error * sqrt(tolerance);
}

static void record_changes(Controller *controller, const StepReport *step, double cfl)
{
    const bool gathers_pace = cfl > controller->cfl && cfl < cfl_rule.newton;
    const bool is_cut = cfl < controller->cfl;
    const bool has_ratio = !gathers_pace && !is_cut && controller->wall_change > 0;
    const double ratio =
        has_ratio ? clamp(larger(step->wall_change / controller->wall_change, step->remainder),
                          settle_rule.least_ratio, settle_rule.most_ratio)
                  : settle_rule.most_ratio;
    /* A change far from the walls may not even have reached them. */
    const bool too_early = gathers_pace && controller_phase(controller) == PHASE_APPROACH;
    controller->wall_error = too_early ? 1 : step->wall_change * ratio / (1 - ratio);
    controller->wall_change = is_cut ? 0 : step->wall_change;
    controller->change = step->mean_change;
    controller->largest_change = step->largest_change;
}

bool controller_wants_shorter(const Controller *controller, const StepReport *step)
{
    if (step->norm_after < step->norm_before)
        return false;
    if (controller_phase(controller) != PHASE_POLISH)
        return step->fraction == 1 && step->largest_change > restless_rule.change &&
               controller->since_best >= restless_rule.patience;
    /* A small step that still follows pseudo-time may raise the residual: a wave on a slip line
     * grows on its way out, and shorter steps would only keep it longer. */
    const bool follows_time =
        step->largest_change < restless_rule.change && controller->cfl < cfl_rule.newton;
    return !follows_time && step->fraction > step_rule.shortest_fraction;
}

static double next_cfl(double cfl, bool polishing, const StepReport *step)
{
    const bool restless = step->largest_change > restless_rule.change;
    const bool overshot = restless && step->norm_after > restless_rule.residual * step->norm_before;
    if (step->remainder > step_rule.poor_remainder && cfl > slow_rule.cfl * 2)
        return larger(smaller(cfl, cfl_rule.newton) / cfl_rule.stall_cut, slow_rule.cfl);
    if (step->remainder > step_rule.poor_remainder ||
        step->largest_change > step_rule.poor_change || step->fraction < 1 || overshot)
        return larger((restless ? smaller(cfl, restless_rule.cfl) : cfl) / cfl_rule.cut,
                      smaller(cfl, polishing ? cfl_rule.brisk : cfl_rule.least));
    if (restless && cfl >= restless_rule.cfl)
        return cfl;
    if (step->remainder < step_rule.good_remainder && step->largest_change < step_rule.good_change)
        return smaller((polishing ? cfl_rule.polish_growth : cfl_rule.growth) * cfl,
                       cfl_rule.largest);
    return cfl;
}

/* If even the diffusive one stagnates, its coarser levels are tried off, and then on again. */
static void choose_preconditioner(Controller *controller, const StepReport *step)
{
    controller->unstable_ilu |= step->unstable;
    if (!controller->diffusive && step->remainder > step_rule.diffusive_remainder) {
        controller->diffusive = true;
        controller->unstable_ilu = false;
    } else if (step->remainder > step_rule.poor_remainder) {
        controller->finest_only = !controller->finest_only;
    }
}

/* A kink in λ can stall GMRES. So after a stall λ is held, for as long as that goes well. */
static void judge_linearisation(Controller *controller, const StepReport *step)
{
    const double loss = step->norm_after / step->norm_before - step->remainder;
    controller->is_linear = step->largest_change <= linear_rule.change && loss < linear_rule.loss;
    const bool stagnated = step->remainder > step_rule.poor_remainder;
    controller->holds_lambda =
        step->largest_change <= linear_rule.change &&
        (controller->holds_lambda ? !stagnated && loss < tangent_rule.loss : stagnated);
    controller->exact |=
        (step->largest_change <= tangent_rule.change && loss > tangent_rule.loss) ||
        (controller->unstable_ilu && step->products > tangent_rule.products);
}

bool controller_accepts(Controller *controller, const StepReport *step)
{
    const bool polishing = controller_phase(controller) == PHASE_POLISH;
    choose_preconditioner(controller, step);
    if (!(step->norm_after <= step_rule.rejected_residual * step->norm_before)) {
        controller->cfl /= cfl_rule.rejection_cut;
        controller->rejections++;
        return false;
    }
    controller->rejections = 0;
    const double cfl = next_cfl(controller->cfl, polishing, step);
    record_changes(controller, step, cfl);
    controller->cfl = cfl;
    judge_linearisation(controller, step);
    controller->slow_steps +=
        step->norm_after > slow_rule.residual * step->norm_before &&
        controller->cfl >=
            (step->largest_change < slow_rule.change ? slow_rule.cfl : cfl_rule.newton);
    return true;
}

bool controller_has_given_up(const Controller *controller)
{
    return controller->rejections >= step_rule.most_rejections;
}

/* A shock that keeps travelling one way takes the mass in the domain where it has not been yet. */
static bool breaks_new_ground(Controller *controller, double mass)
{
    const bool is_first = controller->most_mass == 0;
    const bool is_new = mass < controller->least_mass * (1 - stall_rule.new_mass) ||
                        mass > controller->most_mass * (1 + stall_rule.new_mass);
    if (is_new) {
        controller->least_mass = is_first ? mass : smaller(mass, controller->least_mass);
        controller->most_mass = larger(mass, controller->most_mass);
    }
    return is_new && !is_first;
}

bool controller_watch_progress(Controller *controller, const StepReport *step)
{
    if (step->norm_after < stall_rule.gain * controller->best_norm) {
        controller->best_norm = step->norm_after;
        controller->since_best = 0;
        controller->least_mass = controller->most_mass = 0;
        controller->stalled = controller->frozen;
        return false;
    }
    const bool travelling = step->largest_change > restless_rule.change ||
                            step->norm_after < stall_rule.gain * step->norm_before;
    if (breaks_new_ground(controller, step->mass))
        controller->since_best = 0;
    if (++controller->since_best <
        (travelling ? stall_rule.travelling_patience : stall_rule.patience))
        return false;
    controller->stalled = true;
    return true;
}

void controller_freeze(Controller *controller)
{
    controller->frozen = true;
    controller->pull = pull_rule.first;
    controller->cfl = larger(controller->cfl, cfl_rule.brisk);
}

void controller_slacken_pull(Controller *controller, const StepReport *step, double norm)
{
    const bool restless = step->largest_change > pull_rule.restless_change;
    controller->pull *= restless ? pull_rule.restless_decay : pull_rule.decay;
    if (controller->pull < pull_rule.last)
        controller->pull = 0;
    controller->best_norm = norm;
    controller->since_best = 0;
}

bool controller_coarse_grid_is_done(const Controller *controller, double largest_change,
                                    int iterations)
{
    const bool settled = iterations > 1 && controller->cfl >= cfl_rule.brisk &&
                         controller->change < coarse_rule.settled_change;
    const bool tired = largest_change > LARGEST_CHANGE
                           ? iterations >= coarse_rule.travelling_iterations
                           : controller->stalled || iterations >= coarse_rule.iterations;
    return settled || tired || controller_phase(controller) == PHASE_POLISH;
}

void controller_hasten(Controller *controller)
{
    controller->cfl = larger(controller->cfl, coarse_rule.finer_cfl);
}

double controller_finer_cfl(const Controller *controller)
{
    return smaller(controller->cfl, coarse_rule.finer_cfl);
}
