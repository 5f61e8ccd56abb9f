/* The net flux out of every cell. It is handed over row by row, while still in the cache:
 *
 *     #pragma omp parallel num_threads(domain_threads(domain))
 *     for (Sweep sweep = sweep_start(domain, &terms); sweep_next(&sweep);)
 *         use(*sweep.row, sweep.net);
 */
#ifndef KFDS_RESIDUAL_H
#define KFDS_RESIDUAL_H

#include "face_record.h"
#include "flow.h"

/* What the net flux is computed from. Flows have their halos filled. */
typedef struct {
    const Flow *flow;
    SensorSettings sensor;
    const DiffusionField *lambda; /* by direction; NULL to compute λ from the flow */
    const Flow *limiter_flow;     /* what a frozen limiter looks at, or NULL */
    const bool *troubled;         /* cells whose faces take first-order Rusanov fluxes, or NULL */
    const FaceRecord *record;     /* to be filled in passing, or NULL */
    /* If not NULL, its smooth bundles give only the change of their inviscid flux. Two such net
     * fluxes differ as the true ones would, to first order. */
    const FaceRecord *tangent;
} Terms;

/* The scheme as it stands, with nothing frozen. Call it outside parallel regions. */
Terms residual_terms(const Domain *domain, const Flow *flow);

typedef struct {
    const Row *row;
    ConservedField net;

    const Domain *domain;
    const Terms *terms;
    RowScratch scratch;
    Direction direction;
    bool borrows; /* the line in hand is another thread's to record */
    FaceRun run;
    DiffusionKernel *diffusion;
    ConvectionKernel *convection;
} Sweep;

Sweep sweep_start(const Domain *domain, const Terms *terms);
bool sweep_next(Sweep *sweep);

/* The inviscid and viscous flux through one face, along its normal. */
typedef struct {
    Conserved inviscid, viscous;
} FaceFlux;

FaceFlux residual_face_flux(const Domain *domain, const Terms *terms, int block, SideFace face);

/* Computes λ on every face from terms->flow, into one field for each direction. */
void residual_store_lambda(const Domain *domain, const Terms *terms, const DiffusionField *lambda);

/* Returns Σ net² / volume for each equation, in the free stream's units. Keeps the net flux in
 * `kept` unless that is NULL. */
Conserved residual_squares(const Domain *domain, const Terms *terms, const ConservedField *kept);

/* Adds up what FaceKernels.squares left in domain->row_sums, in the free stream's units. */
Conserved residual_add_squares(const Domain *domain);

#endif
