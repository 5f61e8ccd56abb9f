#include "state.h"

#include "marching/implicit.h"

#include <stdlib.h>

static const Problem *problem_of(const Solver *solver)
{
    return solver->level.domain.problem;
}

static bool is_steady(const Solver *solver)
{
    return problem_of(solver)->marching.mode == MODE_STEADY;
}

/* The residual that the free stream's fluxes would leave if nothing cancelled. */
static double gross_norm(const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    const double speed = 1 + gas_mach(domain->problem->gas.gamma, domain->problem->free_stream);
    double sum = 0;
    for (const Row *row = mesh->rows; row < mesh->rows + mesh->row_count; row++)
        for (int cell = row->start; cell < row->start + row->count; cell++)
            sum += square(mesh->faces[ALONG_I].area[cell] + mesh->faces[ALONG_J].area[cell]) /
                   mesh->volume[cell];
    return sqrt(sum) * speed * speed * speed;
}

static Conserved measure(const Solver *solver)
{
    const Terms terms = residual_terms(&solver->level.domain, &solver->level.flow);
    return residual_squares(&solver->level.domain, &terms, NULL);
}

static double measure_eddies(const Solver *solver)
{
    return eddy_squares(&solver->level.domain, &solver->level.flow, NULL);
}

static void report_residual(SolverReport *report, Conserved squares, double eddies,
                            double reference_norm)
{
    report->residual = sqrt(conserved_sum(squares) + eddies) / reference_norm;
    report->turbulence_residual = sqrt(eddies) / reference_norm;
    report->equation_residual[0] = sqrt(squares.mass) / reference_norm;
    report->equation_residual[1] = sqrt(squares.momentum_u) / reference_norm;
    report->equation_residual[2] = sqrt(squares.momentum_v) / reference_norm;
    report->equation_residual[3] = sqrt(squares.energy) / reference_norm;
}

static void report_steady(Solver *solver)
{
    SolverReport *report = &solver->report;
    const Steady *steady = solver->level.steady;
    report->level = 0;
    report_residual(report, steady->squares, steady->eddy_squares, solver->reference_norm);
    report->cfl = steady->controller.cfl;
    report->products = steady->products;
    report->stalled = steady->controller.stalled;
    report->frozen_diffusion = steady->controller.frozen;
    report->frozen_limiter = steady->controller.frozen && problem_of(solver)->scheme.order == 2;
}

/* A small residual is not enough. Very thin wall cells make the start's large, slow modes leave
 * hardly any, and a warm start may begin below the tolerance. */
static bool has_converged(const Solver *solver)
{
    const double tolerance = problem_of(solver)->marching.tolerance;
    const Steady *steady = solver->level.steady;
    return steady && solver->report.residual <= tolerance &&
           controller_has_settled(&steady->controller, tolerance);
}

static void decide_status(Solver *solver)
{
    const Marching marching = problem_of(solver)->marching;
    SolverReport *report = &solver->report;
    if (is_steady(solver) && has_converged(solver))
        report->status = SOLVER_CONVERGED;
    else if (!is_steady(solver) && report->time >= marching.end_time)
        report->status = SOLVER_FINISHED;
    else
        report->status =
            report->iteration >= marching.max_iterations ? SOLVER_MAX_ITERATIONS : SOLVER_RUNNING;
    if (solver->level.steady && report->status == SOLVER_MAX_ITERATIONS)
        report->peak = residual_peak(solver->level.steady);
}

void solver_review(Solver *solver)
{
    if (solver->level.steady)
        report_steady(solver);
    else
        report_residual(&solver->report, measure(solver), measure_eddies(solver),
                        solver->reference_norm);
    decide_status(solver);
}

static bool set_up(Solver *solver, const Grid *grid, const Problem *problem, Error *error)
{
    if (problem_is_turbulent(problem) && problem->marching.mode == MODE_UNSTEADY &&
        !(problem->marching.time_step > 0))
        return FAIL_INPUT(error, "a turbulence model needs a steady run or a time_step");
    solver->team = team_start();
    team_muster(&solver->team, (int)grid->cell_count);
    if (!grid_level_create(grid, problem, false, &solver->team, &solver->level, error))
        return false;
    Domain *domain = &solver->level.domain;
    if (!is_steady(solver))
        solver->integrator =
            problem->marching.time_step > 0 ? implicit_create(domain) : explicit_create(domain);
    if (domain->pool.exhausted)
        return FAIL_MEMORY(error);

    /* A start that is steady to round-off cannot be its own yardstick. */
    const Conserved squares = measure(solver);
    const double eddies = measure_eddies(solver);
    const double norm = sqrt(conserved_sum(squares) + eddies);
    const double gross = gross_norm(domain);
    const bool at_rest = norm <= 1e-14 * gross;
    solver->reference_norm = at_rest ? gross : norm;
    solver->report.cfl = problem->marching.cfl;
    solver->report.slow_mach = solver->level.slow_mach;
    report_residual(&solver->report, squares, eddies, solver->reference_norm);
    decide_status(solver);
    if (at_rest && is_steady(solver))
        solver->report.status = SOLVER_CONVERGED;
    return true;
}

Solver *solver_create(const Grid *grid, const Problem *problem, Error *error)
{
    Solver *solver = calloc(1, sizeof *solver);
    if (solver ? set_up(solver, grid, problem, error) : FAIL_MEMORY(error))
        return solver;
    solver_free(solver);
    return NULL;
}

void solver_free(Solver *solver)
{
    if (!solver)
        return;
    sequence_free(&solver->sequence);
    grid_level_free(&solver->level);
    free(solver);
}

static void report_divergence(Solver *solver, int cell, Primitive state)
{
    const Mesh *mesh = &solver->level.domain.mesh;
    const Row *row = mesh->rows;
    while (cell >= row->start + row->count)
        row++;
    Divergence *where = &solver->report.divergence;
    *where =
        (Divergence){row->block, cell - row->start, row->j, {0, 0}, "pressure", state.pressure};
    where->position = block_cell_centre(&mesh->grid->blocks[row->block], where->i, where->j);
    if (!(state.density > 0)) {
        where->variable = "density";
        where->value = state.density;
    } else if (state.pressure > 0) {
        where->variable = "velocity";
        where->value = sqrt(gas_speed_squared(state));
    }
    solver->report.status = SOLVER_DIVERGED;
}

typedef struct {
    double length, end;
} TimeStep;

static TimeStep explicit_step(double time, double longest, double stop)
{
    return time + longest >= stop ? (TimeStep){stop - time, stop}
                                  : (TimeStep){longest, time + longest};
}

/* Steps end on the multiples of their given length, and keep that length where only rounding would
 * change it. So a run that stops on a multiple and restarts takes the same steps. */
static TimeStep implicit_step(double time, double given, double stop)
{
    const double rounding = 1e-6;
    const double multiple = given * (floor(time / given + rounding) + 1);
    const double end = multiple < stop - rounding * given ? multiple : stop;
    return (TimeStep){fabs(end - time - given) <= rounding * given ? given : end - time, end};
}

static void advance_in_time(Solver *solver, double pause_time)
{
    SolverReport *report = &solver->report;
    Integrator *integrator = solver->integrator;
    const double end_time = problem_of(solver)->marching.end_time;
    const bool implicit = problem_of(solver)->marching.time_step > 0;
    const double stop = pause_time > report->time ? smaller(pause_time, end_time) : end_time;
    const double longest = integrator->longest_step(integrator, &solver->level.flow);
    const TimeStep step = (implicit ? implicit_step : explicit_step)(report->time, longest, stop);
    const StepOutcome outcome = integrator->step(integrator, &solver->level.flow, step.length);
    if (outcome.failed_cell != NO_CELL) {
        report_divergence(solver, outcome.failed_cell, outcome.failed_state);
        return;
    }
    report->iteration++;
    report->time = step.end;
    report->cfl = implicit ? outcome.cfl : report->cfl;
    report->products += outcome.products;
    report->retries += outcome.retries;
    report->fallback_cells += outcome.fallback_cells;
    report_residual(report, outcome.squares, outcome.eddy_squares, solver->reference_norm);
    decide_status(solver);
}

static void advance_to_steady(Solver *solver)
{
    Steady *steady = solver->level.steady;
    steady->target_norm = problem_of(solver)->marching.tolerance * solver->reference_norm;
    const bool stepped = steady_step(steady, &solver->level.flow);
    const SolverReport *report = &solver->report;
    solver->report.iteration++;
    report_steady(solver);
    decide_status(solver);
    /* Limited steps never make a cell unphysical, so a runaway shows only in the residual. A run
     * may come back from far above its start, but not once it has stalled there and must end. */
    const bool hopeless = report->status == SOLVER_MAX_ITERATIONS && report->stalled;
    if (!stepped || !(report->residual < (hopeless ? 100 : 1e6))) {
        report_divergence(solver, steady->last_step.worst_cell, steady->last_step.worst_state);
        solver->report.peak = residual_peak(steady);
    }
}

bool solver_advance(Solver *solver, double pause_time, Error *error)
{
    Sequence *sequence = &solver->sequence;
    GridLevel *level = &solver->level;
    if (sequence->depth == 0)
        team_muster(&solver->team, level->domain.mesh.cell_count);
    if (!is_steady(solver)) {
        advance_in_time(solver, pause_time);
        return true;
    }
    if (!level->steady) {
        const bool advanced = sequence->depth == 0 ? sequence_start(sequence, level, error)
                                                   : sequence_advance(sequence, level, error);
        if (!advanced)
            return false;
    }
    if (level->steady) {
        advance_to_steady(solver);
        return true;
    }
    const CoarseGrid *coarse = &sequence->grids[sequence->depth];
    const Steady *steady = coarse->level.steady;
    solver->report.level = sequence->depth;
    solver->report.cfl = steady->controller.cfl;
    report_residual(&solver->report, steady->squares, steady->eddy_squares,
                    larger(coarse->start_norm, 1e-300));
    return true;
}

const char *solver_kernels_name(Error *error)
{
    InstructionSet set;
    return instruction_set_choose(&set, error) ? instruction_set_names[set] : NULL;
}

const SolverReport *solver_report(const Solver *solver)
{
    return &solver->report;
}

int solver_threads(const Solver *solver)
{
    return domain_threads(&solver->level.domain);
}

Primitive solver_cell(const Solver *solver, int block, int i, int j)
{
    return flow_at(&solver->level.flow, mesh_index(&solver->level.domain.mesh.blocks[block], i, j));
}
