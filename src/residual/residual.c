#include "residual.h"

#include "ghost_layers.h"
#include "hoop.h"
#include "tangent_kernels.h"

#include <omp.h>
#include <string.h>

static double mean_entropy(const Domain *domain, const Flow *flow)
{
    const Mesh *mesh = &domain->mesh;
    double entropy = 0;
    double volume = 0;
    for (const Row *row = mesh->rows; row < mesh->rows + mesh->row_count; row++)
        for (int cell = row->start; cell < row->start + row->count; cell++) {
            entropy += mesh->volume[cell] *
                       published_entropy(domain->problem->gas.gamma, flow_at(flow, cell));
            volume += mesh->volume[cell];
        }
    return entropy / volume;
}

Terms residual_terms(const Domain *domain, const Flow *flow)
{
    const Scheme scheme = domain->problem->scheme;
    SensorSettings sensor = {domain->problem->gas.gamma, scheme.flux == FLUX_KFDS_A, -1,
                             domain->tuning.sensor};
    if (scheme.sensor == SENSOR_PUBLISHED)
        sensor.entropy_limit = 1e-10;
    if (scheme.sensor == SENSOR_PUBLISHED_1D)
        sensor.entropy_limit = mean_entropy(domain, flow);
    return (Terms){.flow = flow, .sensor = sensor};
}

Sweep sweep_start(const Domain *domain, const Terms *terms)
{
    const Problem *problem = domain->problem;
    const FaceKernels *kernels = face_kernels(domain->instructions);
    const RowScratch scratch = domain->scratch[omp_get_thread_num()];
    return (Sweep){
        .net = scratch.net,
        .domain = domain,
        .terms = terms,
        .scratch = scratch,
        .run = {.flow = *terms->flow,
                .limiter_flow = terms->limiter_flow ? *terms->limiter_flow : *terms->flow,
                .gas = problem->gas,
                .sensor = terms->sensor,
                .sound_share = domain->sound_share,
                .smoothness = domain->tuning.smoothness},
        .diffusion = kernels->diffusion(problem->scheme),
        .convection = kernels->convection(problem->scheme, terms->limiter_flow != NULL),
    };
}

static void aim(Sweep *sweep, const MeshBlock *block, Direction direction, int first, int count)
{
    sweep->direction = direction;
    sweep->run.first = first;
    sweep->run.count = count;
    sweep->run.step = mesh_step(block, direction);
    sweep->run.faces = sweep->domain->mesh.faces[direction];
}

/* Whole vectors: the faces beyond the row's end have no length, and nothing reads their flux. */
static void aim_at_line(Sweep *sweep, const MeshBlock *block, Direction direction, int j)
{
    aim(sweep, block, direction, mesh_index(block, 0, j),
        whole_lanes(block->ni + (direction == ALONG_I)));
}

static void fall_back_to_rusanov(const Sweep *sweep, ConservedField flux)
{
    const Scheme rusanov = {.flux = FLUX_RUSANOV, .order = 1};
    const FaceKernels *kernels = face_kernels(sweep->domain->instructions);
    const bool *troubled = sweep->terms->troubled;
    for (long k = 0; k < sweep->run.count; k++) {
        const long face = sweep->run.first + k;
        if (!troubled[face] && !troubled[face - sweep->run.step])
            continue;
        FaceRun one = sweep->run;
        one.first = face;
        one.count = 1;
        kernels->diffusion(rusanov)(&one, sweep->scratch.lambda);
        kernels->convection(rusanov, false)(&one, sweep->scratch.lambda, conserved_from(flux, k));
    }
}

static void scheme_fluxes(const Sweep *sweep, const FaceRun *run, ConservedField flux)
{
    DiffusionField lambda = sweep->scratch.lambda;
    if (sweep->terms->lambda)
        lambda = diffusion_from(sweep->terms->lambda[sweep->direction], run->first);
    else
        sweep->diffusion(run, lambda);
    sweep->convection(run, lambda, flux);
    if (run->faces.spread)
        hoop_correct_diffusion(sweep->domain, run, lambda, flux);
    if (sweep->terms->record && !sweep->borrows)
        face_record_line(sweep->domain, run, sweep->direction, lambda, sweep->terms->record);
}

/* In stretches of bundles that are all rough or all smooth. */
static void tangent_fluxes(const Sweep *sweep, ConservedField flux)
{
    const FaceRecord *tangent = sweep->terms->tangent;
    const bool *rough = tangent->rough[sweep->direction];
    const long end = sweep->run.first + sweep->run.count;
    for (FaceRun run = sweep->run; run.first < end; run.first += run.count) {
        const long bundle = run.first / LANES;
        run.count = LANES;
        while (run.first + run.count < end && rough[bundle + run.count / LANES] == rough[bundle])
            run.count += LANES;
        const ConservedField part = conserved_from(flux, run.first - sweep->run.first);
        if (rough[bundle])
            scheme_fluxes(sweep, &run, part);
        else
            tangent_kernels(sweep->domain->instructions)
                ->flux_change(&run, &tangent->bundles[sweep->direction][bundle], tangent->change,
                              part);
    }
}

static void inviscid_fluxes(const Sweep *sweep, ConservedField flux)
{
    if (sweep->terms->tangent)
        tangent_fluxes(sweep, flux);
    else
        scheme_fluxes(sweep, &sweep->run, flux);
    if (sweep->terms->troubled)
        fall_back_to_rusanov(sweep, flux);
}

/* Faces 0, spacing, ... up to `last` of the run are on the block's side. */
static void seal(const Sweep *sweep, Seal kind, int spacing, int last, ConservedField flux)
{
    for (int k = 0; k <= last; k += spacing) {
        const int face = (int)sweep->run.first + k;
        if (sweep->domain->seals[sweep->direction][face] != kind)
            continue;
        const Vector normal = face_normal(&sweep->run.faces, face);
        const double force = flux.momentum_u[k] * normal.x + flux.momentum_v[k] * normal.y;
        conserved_set(&flux, k, (Conserved){0, force * normal.x, force * normal.y, 0});
    }
}

static void let_out(const Sweep *sweep, int spacing, int last, ConservedField flux)
{
    const Domain *domain = sweep->domain;
    for (int k = 0; k <= last; k += spacing) {
        const long face = sweep->run.first + k;
        if (domain->seals[sweep->direction][face] == SEAL_OUTLET)
            conserved_set(&flux, k,
                          outlet_flux(domain, sweep->terms->flow,
                                      domain->ghost_of_face[sweep->direction][face],
                                      conserved_at(&flux, k)));
    }
}

static bool is_viscous(const Sweep *sweep)
{
    return sweep->run.gas.viscosity > 0;
}

static void node_values(const Sweep *sweep, const MeshBlock *block, int first, int count,
                        DiffusedField nodes)
{
    const Mesh *mesh = &sweep->domain->mesh;
    const DiffusedField cells = flow_diffused(sweep->terms->flow);
    face_kernels(sweep->domain->instructions)
        ->average_nodes(diffused_from(cells, first), count, block->stride, nodes);
    for (const Junction *junction = mesh->junctions + mesh_first_junction(mesh, first);
         junction < mesh->junctions + mesh->junction_count && junction->node < first + count;
         junction++) {
        Diffused sum = {0};
        for (int n = junction->first; n < junction->first + junction->count; n++) {
            const Diffused cell = diffused_at(&cells, mesh->junction_cells[n]);
            sum = (Diffused){sum.u + cell.u, sum.v + cell.v, sum.temperature + cell.temperature};
        }
        diffused_set(&nodes, junction->node - first,
                     (Diffused){sum.u / junction->count, sum.v / junction->count,
                                sum.temperature / junction->count});
    }
}

static void total_fluxes(const Sweep *sweep, int side_spacing, int last_on_side,
                         DiffusedField start_nodes, DiffusedField end_nodes, ConservedField flux)
{
    inviscid_fluxes(sweep, flux);
    let_out(sweep, side_spacing, last_on_side, flux);
    seal(sweep, SEAL_INVISCID, side_spacing, last_on_side, flux);
    if (is_viscous(sweep))
        face_kernels(sweep->domain->instructions)
            ->add_viscous(&sweep->run, start_nodes, end_nodes, flux);
    seal(sweep, SEAL_ALL, side_spacing, last_on_side, flux);
}

/* Moves up to grid line j: what was above the row in hand is now below it. */
static void climb_to_line(Sweep *sweep, const MeshBlock *block, int j)
{
    RowScratch *scratch = &sweep->scratch;
    const RowScratch before = *scratch;
    scratch->below = before.above;
    scratch->above = before.below;
    scratch->lower_nodes = before.upper_nodes;
    scratch->upper_nodes = before.lower_nodes;

    aim_at_line(sweep, block, ALONG_J, j);
    if (is_viscous(sweep))
        node_values(sweep, block, mesh_index(block, 0, j), whole_lanes(block->ni + 1),
                    scratch->upper_nodes);
    const int last_on_side = j == 0 || j == block->nj ? block->ni - 1 : -1;
    total_fluxes(sweep, 1, last_on_side, scratch->upper_nodes,
                 diffused_from(scratch->upper_nodes, 1), scratch->above);
}

bool sweep_next(Sweep *sweep)
{
    const Row *row = domain_next_row(sweep->domain, sweep->row);
    if (!row)
        return false;
    const MeshBlock *block = &sweep->domain->mesh.blocks[row->block];
    const FaceKernels *kernels = face_kernels(sweep->domain->instructions);
    const RowScratch *scratch = &sweep->scratch;
    sweep->borrows = row->j > 0;
    if (row->j == 0 || row - 1 != sweep->row)
        climb_to_line(sweep, block, row->j);
    sweep->borrows = false;
    climb_to_line(sweep, block, row->j + 1);

    aim_at_line(sweep, block, ALONG_I, row->j);
    total_fluxes(sweep, block->ni, block->ni, scratch->lower_nodes, scratch->upper_nodes,
                 scratch->i_faces);

    kernels->net_flux(whole_lanes(block->ni), scratch->i_faces, scratch->below, scratch->above,
                      sweep->net);
    for (const Source *source = sweep->domain->sources; source; source = source->next)
        source->add(source, sweep->terms->flow, *row, sweep->net);
    sweep->row = row;
    return true;
}

FaceFlux residual_face_flux(const Domain *domain, const Terms *terms, int block, SideFace face)
{
    const MeshBlock *layout = &domain->mesh.blocks[block];
    Sweep sweep = sweep_start(domain, terms);
    const RowScratch *scratch = &sweep.scratch;
    aim(&sweep, layout, face.direction, face.index, 1);
    inviscid_fluxes(&sweep, scratch->above);
    let_out(&sweep, 1, 0, scratch->above);
    conserved_set(&scratch->below, 0, (Conserved){0});
    if (is_viscous(&sweep) && domain->seals[face.direction][face.index] != SEAL_ALL) {
        const int end = face.index + (face.direction == ALONG_I ? layout->stride : 1);
        node_values(&sweep, layout, face.index, 1, scratch->lower_nodes);
        node_values(&sweep, layout, end, 1, scratch->upper_nodes);
        face_kernels(domain->instructions)
            ->add_viscous(&sweep.run, scratch->lower_nodes, scratch->upper_nodes, scratch->below);
    }
    return (FaceFlux){conserved_at(&scratch->above, 0), conserved_at(&scratch->below, 0)};
}

static void store_line(Sweep *sweep, const MeshBlock *block, Direction direction, int j,
                       const DiffusionField *lambda)
{
    aim_at_line(sweep, block, direction, j);
    sweep->diffusion(&sweep->run, diffusion_from(lambda[direction], sweep->run.first));
}

void residual_store_lambda(const Domain *domain, const Terms *terms, const DiffusionField *lambda)
{
#pragma omp parallel num_threads(domain_threads(domain))
    {
        Sweep sweep = sweep_start(domain, terms);
        const RowSpan rows = domain_my_rows(domain);
        for (const Row *row = rows.first; row < rows.end; row++) {
            const MeshBlock *block = &domain->mesh.blocks[row->block];
            store_line(&sweep, block, ALONG_I, row->j, lambda);
            store_line(&sweep, block, ALONG_J, row->j, lambda);
            if (row->j + 1 == block->nj)
                store_line(&sweep, block, ALONG_J, block->nj, lambda);
        }
    }
}

Conserved residual_add_squares(const Domain *domain)
{
    const Conserved sum = domain_add_rows(domain);
    const Conserved unit = domain_flux_units(domain);
    return (Conserved){sum.mass / square(unit.mass), sum.momentum_u / square(unit.momentum_u),
                       sum.momentum_v / square(unit.momentum_v), sum.energy / square(unit.energy)};
}

static void keep_row(ConservedField net, Row row, const ConservedField *kept)
{
    const size_t bytes = (size_t)row.count * sizeof(double);
    memcpy(kept->mass + row.start, net.mass, bytes);
    memcpy(kept->momentum_u + row.start, net.momentum_u, bytes);
    memcpy(kept->momentum_v + row.start, net.momentum_v, bytes);
    memcpy(kept->energy + row.start, net.energy, bytes);
}

Conserved residual_squares(const Domain *domain, const Terms *terms, const ConservedField *kept)
{
    const Mesh *mesh = &domain->mesh;
#pragma omp parallel num_threads(domain_threads(domain))
    for (Sweep sweep = sweep_start(domain, terms); sweep_next(&sweep);) {
        domain->row_sums[sweep.row - mesh->rows] =
            face_kernels(domain->instructions)->squares(mesh->volume, *sweep.row, sweep.net);
        if (kept)
            keep_row(sweep.net, *sweep.row, kept);
    }
    return residual_add_squares(domain);
}
