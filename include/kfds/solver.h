/* Marches a Problem on a complete Grid, one iteration per call. Results do not depend on the
 * number of threads, which is at most OpenMP's omp_get_max_threads() at solver_create. */
#ifndef KFDS_SOLVER_H
#define KFDS_SOLVER_H

#include "kfds/checkpoint.h"
#include "kfds/grid.h"
#include "kfds/problem.h"

typedef struct Solver Solver;

typedef enum {
    SOLVER_RUNNING,
    SOLVER_CONVERGED,
    SOLVER_FINISHED, /* reached the end time */
    SOLVER_MAX_ITERATIONS,
    SOLVER_DIVERGED, /* the solver still holds the last good state */
} SolverStatus;

typedef struct {
    int block, i, j;
    Vector position;
    const char *variable; /* "density", "velocity" or "pressure" */
    double value;
} Divergence;

/* The cell that holds the largest part of the residual. */
typedef struct {
    int block, i, j;
    Vector position;
    int patch;    /* that the cell touches, or -1 */
    double share; /* of the residual's square; 0 if the peak is not set */
} ResidualPeak;

typedef struct {
    SolverStatus status;
    /* A steady run first solves coarser grids, from the highest level down to 1. Meanwhile
     * `iteration` stays 0, `residual` is that grid's, and the flow on level 0 is still the start.
     */
    int level;
    int iteration;
    double time;
    double residual;                     /* over that of the start on the finest grid */
    double equation_residual[EQUATIONS]; /* their squares add up to that of `residual` */
    double cfl;
    long long products;       /* Krylov products on the finest grid so far */
    long long fallback_cells; /* cell updates redone with first-order Rusanov so far */
    bool stalled;             /* the residual has stopped falling */
    bool frozen_diffusion, frozen_limiter;
    Divergence divergence;
    long long retries;          /* implicit steps so far that did not converge and were shortened */
    double turbulence_residual; /* the model's part of `residual`, beside `equation_residual` */
    ResidualPeak peak;          /* set when a steady run ends without converging */
    bool from_earlier_scheme;   /* the checkpoint was written before the scheme was corrected */
    double slow_mach; /* the highest that the start holds or a boundary drives, up to 0.1 */
} SolverReport;

/* What the discrete fluxes put on one face of a wall. */
typedef struct {
    Vector centre;
    Vector normal; /* unit, out of the flow and into the wall */
    double length;
    double pressure, temperature;
    Vector stress;        /* viscous force on the wall per unit area; zero on a slip wall */
    double heat_flux;     /* by conduction, into the wall */
    double cell_distance; /* from the wall to the centre of the first cell */
    double speed;         /* of the wall itself, along vector_left(normal) */
    double displacement_thickness, momentum_thickness; /* set by walls_measure_layers */
} WallSample;

/* The turbulence model's state in a cell. Without a model, only the molecular viscosity is set. */
typedef struct {
    double nu_tilde;
    double eddy_viscosity, molecular_viscosity; /* dynamic */
    double wall_distance;                       /* FAR_FROM_WALLS if there are none */
} CellEddies;

#define FAR_FROM_WALLS 1e30

/* The grid and the problem must outlive the solver. */
Solver *solver_create(const Grid *grid, const Problem *problem, Error *error);
void solver_free(Solver *solver);

/* The instruction set that the hot loops use on this processor, such as "avx2"; or NULL. */
const char *solver_kernels_name(Error *error);

/* Roughly the peak memory of a run, in bytes. */
size_t solver_memory_estimate(const Grid *grid, TimeMode mode);

/* The same for a problem, which also knows whether its time steps are implicit. */
size_t solver_memory_for(const Grid *grid, const Problem *problem);

/* Before the first iteration, at most one of these may replace the start.
 * A flow (in grid order) starts a new run at iteration 0; a checkpoint continues one exactly.
 * Where neither has ν̃ (NULL), a turbulence model starts from the free stream's. */
bool solver_start_from(Solver *solver, const Primitive *flow, Error *error);
bool solver_start_from_turbulent(Solver *solver, const Primitive *flow, const double *nu_tilde,
                                 Error *error);

/* Follows either, if that flow solved the same problem on another grid. A steady run then skips its
 * first, short steps. */
void solver_trust_start(Solver *solver);
bool solver_restore(Solver *solver, const Checkpoint *checkpoint, Error *error);

/* One iteration, while the status is SOLVER_RUNNING. An unsteady step lands exactly on
 * `pause_time` (INFINITY for none) or the end time rather than pass it.
 * Fails only for lack of memory: divergence is a status. */
bool solver_advance(Solver *solver, double pause_time, Error *error);

/* The rest describe the finest grid's current state, and may be called at any time. After an
 * unsteady step, the residual is that of the state from which the step was taken. */
const SolverReport *solver_report(const Solver *solver);

/* The threads that it would use now, and that suit other work on its grid. */
int solver_threads(const Solver *solver);

Primitive solver_cell(const Solver *solver, int block, int i, int j);
CellEddies solver_cell_eddies(const Solver *solver, int block, int i, int j);

/* One sample for each face of an impermeable patch, along rising i or j. */
void solver_wall_samples(const Solver *solver, int patch, WallSample *samples);

/* Gives an empty checkpoint its values and the names of its fields. Their cells are fetched one
 * block at a time, so that saving takes no copy of the flow. */
void solver_save(const Solver *solver, Checkpoint *checkpoint);
void solver_save_field(const Solver *solver, int field, int block, double *cells);

#endif
