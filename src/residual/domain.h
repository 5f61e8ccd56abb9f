/* A problem on one mesh, with the threads and kernels that work on it. */
#ifndef KFDS_DOMAIN_H
#define KFDS_DOMAIN_H

#include "base/share.h"
#include "base/team.h"
#include "face_kernels.h"
#include "source.h"
#include "wall_field.h"

#include "kfds/problem.h"

/* Through a sealed face only a normal force acts, whatever else its ghost would draw. */
typedef enum {
    SEAL_NONE,
    SEAL_INVISCID, /* a no-slip wall or a metered opening: friction and heat still pass */
    SEAL_ALL,
    SEAL_OUTLET, /* none, but outlet_flux has the last word */
} Seal;

/* The scheme's constants. */
typedef struct {
    double smoothness; /* e₀ of the limiter */
    SensorTuning sensor;
} Tuning;

/* One thread's fluxes and node values for the row in hand. */
typedef struct {
    DiffusionField lambda;
    ConservedField i_faces, below, above, net;
    DiffusedField lower_nodes, upper_nodes;
} RowScratch;

/* The time derivative of ν̃ in an implicit step is *rate * (ν̃ − base). NULL in a steady run. */
typedef struct {
    const double *rate;
    double *base; /* by mesh index */
} EddyTime;

typedef struct {
    Pool pool;
    Mesh mesh;
    const Problem *problem;
    Tuning tuning;
    double sound_share; /* of the speed of sound, that the diffusion sees: 1 but in slow flow */
    InstructionSet instructions;
    const Source *sources; /* a chain, or NULL */
    Team *team;
    RowScratch *scratch;                  /* by thread */
    Share *shares;                        /* likewise */
    unsigned char *seals[DIRECTIONS];     /* by face: its Seal */
    int *ghost_of_face[DIRECTIONS];       /* by face: set on patches only */
    Conserved *row_sums;                  /* each row's part of a sum, to be added in order */
    WallField walls;                      /* only with a turbulence model */
    EddyTime eddy_time;                   /* likewise */
    const BoundaryCondition **conditions; /* by ghost: as they are on its face */
    const struct Meters *meters;          /* NULL unless a face is metered; see boundaries.h */
} Domain;

/* Free the domain also after a failure. */
bool domain_build(const Grid *grid, const Problem *problem, Tuning tuning, Team *team,
                  Domain *domain, Error *error);
void domain_free(Domain *domain);

/* The source must last as long as the domain. */
void domain_add_source(Domain *domain, Source *source);

int domain_threads(const Domain *domain);

typedef struct {
    const Row *first, *end;
} RowSpan;

/* The calling thread's share, inside a parallel region. */
RowSpan domain_my_rows(const Domain *domain);

/* Gives those one by one, from a `last` of NULL, and then rows that slower threads have left; then
 * NULL. A barrier must part two such loops. */
const Row *domain_next_row(const Domain *domain, const Row *last);

Conserved domain_add_rows(const Domain *domain);

/* Magnitudes of the free stream's fluxes per unit length: 1 in the usual units. */
Conserved domain_flux_units(const Domain *domain);

/* Fields by mesh index. They set pool->exhausted when memory runs out. */
ConservedField conserved_field_create(Pool *pool, int size);
DiffusionField diffusion_field_create(Pool *pool, int size);

#endif
