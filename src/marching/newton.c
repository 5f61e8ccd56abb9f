#include "newton.h"

#include "controller.h"
#include "newton_kernels.h"

#include <omp.h>

/* Nonlinear errors outweigh what a tighter solve would gain. */
#define LINEAR_TOLERANCE 0.2

bool newton_create(const Domain *domain, bool wants_tangent, Pool *pool, Newton *newton)
{
    const Mesh *mesh = &domain->mesh;
    newton->domain = domain;
    newton->tolerance = LINEAR_TOLERANCE;
    newton->aim = 1;
    newton->shape.once = true;
    newton->faces = face_record_create(domain, wants_tangent, pool);
    newton->residual = conserved_field_create(pool, mesh->size);
    newton->volume_over_dt = POOL_ARRAY(pool, float, mesh->cell_count);
    newton->weight = POOL_ARRAY(pool, float, mesh->cell_count);
    newton->row_sizes = POOL_ARRAY(pool, StepSize, mesh->row_count);
    newton->trial = flow_create(domain, pool);
    if (problem_is_turbulent(domain->problem))
        newton->eddy = eddy_step_create(domain, pool);
    if (!preconditioner_create(domain, pool, &newton->preconditioner) ||
        !gmres_create(domain, pool, &newton->gmres))
        return false;
    newton->direction = POOL_ARRAY(pool, Column, newton->gmres.length);
    return !pool->exhausted;
}

ResidualSquares newton_evaluate(Newton *newton, Terms terms)
{
    terms.record = &newton->faces;
    return (ResidualSquares){residual_squares(newton->domain, &terms, &newton->residual),
                             eddy_squares(newton->domain, terms.flow, &newton->eddy.residual)};
}

static Linearisation linearisation(const Newton *newton, const Flow *flow)
{
    const Conserved unit = domain_flux_units(newton->domain);
    /* In a hypersonic stream the energy would outweigh the rest, and a small error left in the mass
     * or the momentum is a large one in the pressure. */
    const Problem *problem = newton->domain->problem;
    const double speed = hypot(1, gas_mach(problem->gas.gamma, problem->free_stream));
    return (Linearisation){
        .gamma = problem->gas.gamma,
        .sound_share = newton->domain->sound_share,
        .per_pressure = 1 / problem->free_stream.pressure,
        .flow = *flow,
        .residual = newton->residual,
        .volume_over_dt = newton->volume_over_dt,
        .weight = newton->weight,
        .equation_weight = 1 / column_of(unit.mass / square(speed), unit.momentum_u / speed,
                                         unit.momentum_v / speed, unit.energy),
    };
}

static void set_up_system(const Newton *newton, const Linearisation *about, double cfl)
{
    const Domain *domain = newton->domain;
#pragma omp parallel num_threads(domain_threads(domain))
    {
        const RowSpan rows = domain_my_rows(domain);
        for (const Row *row = rows.first; row < rows.end; row++)
            newton_kernels(domain->instructions)
                ->set_up(about, &domain->mesh, *row, cfl, newton->gmres.work);
        eddy_step_set_up(&newton->eddy, &about->flow, newton->volume_over_dt, newton->gmres.work);
    }
}

/* What a product subtracts must leave out the same fluxes as the tangent does. */
static void rebase(Newton *newton, const Terms *terms)
{
    face_record_change(newton->domain, terms->flow, terms->flow, terms->tangent);
    residual_squares(newton->domain, terms, &newton->residual);
}

void newton_factor(Newton *newton, const Flow *flow)
{
    const Domain *domain = newton->domain;
    const float beside_lambda = newton->diffusive ? 0.3F : 0.5F;
    const Assembly assembly = {
        .mesh = &domain->mesh,
        .gas = domain->problem->gas,
        .flow = *flow,
        .faces = &newton->faces,
        .roe_share = flux_kinds[domain->problem->scheme.flux].uses_lambda ? beside_lambda : 1,
        .lambda_share = newton->diffusive ? 1 : 0.4F,
        .sound_share = (float)domain->sound_share,
        .pressure_damping = (float)(1 / domain->sound_share - domain->sound_share),
        .conditions = domain->conditions,
        .volume_over_dt = newton->volume_over_dt,
        .sources = domain->sources,
        .eddy_diagonal = newton->eddy.diagonal,
    };
    preconditioner_factor(&newton->preconditioner, &assembly);
}

static double relative_squares(const Problem *problem, Column squares)
{
    const Primitive stream = problem->free_stream;
    return squares[0] / square(stream.density) +
           (squares[1] + squares[2]) / gas_temperature(problem->gas.gamma, stream) +
           squares[3] / square(stream.pressure);
}

/* Leaves the result in newton->direction, and returns its size relative to the free stream. */
static double precondition(Newton *newton, const Linearisation *about, const Column *vector,
                           double scale)
{
    const Domain *domain = newton->domain;
    const RightSide side = {vector, newton->weight, (float)scale / about->equation_weight,
                            eddy_step_side(&newton->eddy, vector, scale)};
    const CycleSquares squares =
        preconditioner_solve(&newton->preconditioner, &side, newton->shape, newton->direction);
    newton->first_changes += relative_squares(domain->problem, squares.first_change);
    newton->last_changes += relative_squares(domain->problem, squares.last_change);
    const double sum = relative_squares(domain->problem, squares.solution) +
                       eddy_step_squares(&newton->eddy, &newton->preconditioner);
    return sqrt(sum / domain->mesh.cell_count);
}

static void multiply(const Newton *newton, const Terms *base, const Linearisation *about,
                     double size, Column *product)
{
    const Domain *domain = newton->domain;
    const NewtonKernels *kernels = newton_kernels(domain->instructions);
    Terms terms = *base;
    terms.flow = &newton->trial;
    const int threads = domain_threads(domain);
    const double start = omp_get_wtime();
    double worked = 0;
#pragma omp parallel num_threads(threads) reduction(+ : worked)
    {
        worked -= thread_seconds();
        const RowSpan rows = domain_my_rows(domain);
        for (const Row *row = rows.first; row < rows.end; row++) {
            kernels->perturb(about, *row, size, newton->direction, &newton->trial);
            if (terms.tangent)
                face_record_change_row(domain, base->flow, &newton->trial, *row, terms.tangent);
        }
        eddy_step_perturb(&newton->eddy, &about->flow, size, newton->direction, &newton->trial);
        worked += thread_seconds();
#pragma omp barrier
        flow_fill_states(domain, &newton->trial);
        if (terms.tangent)
            face_record_change_halos(domain, base->flow, &newton->trial, terms.tangent);
        if (!terms.lambda)
            flow_fill_steepness(domain, &newton->trial);
        worked -= thread_seconds();
        for (Sweep sweep = sweep_start(domain, &terms); sweep_next(&sweep);)
            kernels->difference(about, *sweep.row, size, newton->direction, sweep.net, product);
        eddy_step_difference(&newton->eddy, &newton->trial, size, newton->direction, product);
        worked += thread_seconds();
    }
    team_record(domain->team, threads, omp_get_wtime() - start, worked);
}

/* Beside more products than these, setting up another step costs little. */
static double tolerance_now(const Newton *newton)
{
    const int cheap_products = 24;
    return newton->gmres.products < cheap_products ? smaller(newton->aim, newton->tolerance)
                                                   : newton->tolerance;
}

void newton_solve(Newton *newton, const Terms *terms, double cfl)
{
    /* Small enough to stay on one side of most kinks, large enough to stand clear of round-off.
     * That grows with the Mach number, as pressure becomes a small part of the energy. */
    const Problem *problem = newton->domain->problem;
    const double nudge =
        1e-8 * (1 + 5 * square(gas_mach(problem->gas.gamma, problem->free_stream)));
    const Linearisation about = linearisation(newton, terms->flow);
    set_up_system(newton, &about, cfl);
    if (terms->tangent)
        rebase(newton, terms);
    if (!newton->keeps_factors)
        newton_factor(newton, terms->flow);
    Gmres *gmres = &newton->gmres;
    newton->first_changes = newton->last_changes = 0;
    for (gmres_start(gmres); gmres_goes_on(gmres, tolerance_now(newton), newton->may_restart);
         gmres_extend(gmres)) {
        const double size = precondition(newton, &about, gmres->work, gmres->scale);
        multiply(newton, terms, &about, nudge / size, gmres->work);
    }
    gmres_finish(gmres);
    precondition(newton, &about, gmres->work, 1);
}

static bool is_worse(double size, double largest)
{
    return size > largest || (isnan(size) && !isnan(largest));
}

/* For one row; `mean` is the sum of squares. */
static StepSize summarise(const Newton *newton, const Flow *flow, Row row, const double *sizes)
{
    int worst = 0;
    double squares = 0;
    for (int i = 0; i < row.count; i++) {
        squares += square(sizes[i]);
        worst = is_worse(sizes[i], sizes[worst]) ? i : worst;
    }
    const Column change = newton->direction[row.before + worst];
    return (StepSize){sizes[worst], squares, row.start + worst,
                      primitive_step(flow_at(flow, row.start + worst), 1,
                                     (Primitive){change[0], change[1], change[2], change[3]})};
}

StepSize newton_try(const Newton *newton, const Flow *flow, double fraction)
{
    const Domain *domain = newton->domain;
    const Mesh *mesh = &domain->mesh;
    const Update update = {domain->problem->gas.gamma,
                           domain->sound_share,
                           fraction,
                           LARGEST_CHANGE,
                           *flow,
                           newton->trial};
#pragma omp parallel num_threads(domain_threads(domain))
    {
        double *sizes = domain->scratch[omp_get_thread_num()].net.mass;
        const RowSpan rows = domain_my_rows(domain);
        for (const Row *row = rows.first; row < rows.end; row++) {
            newton_kernels(domain->instructions)->update(&update, *row, newton->direction, sizes);
            eddy_step_update(&newton->eddy, flow, *row, fraction, newton->direction, &newton->trial,
                             sizes);
            newton->row_sizes[row - mesh->rows] = summarise(newton, flow, *row, sizes);
        }
#pragma omp barrier
        flow_fill_halos(domain, &newton->trial);
    }
    StepSize whole = newton->row_sizes[0];
    double squares = 0;
    for (const StepSize *row = newton->row_sizes; row < newton->row_sizes + mesh->row_count;
         row++) {
        squares += row->mean;
        whole = is_worse(row->largest, whole.largest) ? *row : whole;
    }
    whole.mean = sqrt(squares / mesh->cell_count);
    return whole;
}
