/* One multigrid cycle on the first-order Jacobian: from the coarsest level up, each level starts
 * from the solution of the last and improves it by one ILU step, after one within each tile.
 *
 * A tile waits for the neighbours that it needs, so the result is that of one sequential sweep. */
#ifndef KFDS_PRECONDITIONER_H
#define KFDS_PRECONDITIONER_H

#include "eddy_ilu.h"
#include "residual/domain.h"

typedef struct {
    const Domain *domain;
    Multigrid multigrid;
    EddyIlu eddy;    /* only with a turbulence model */
    TileRoom *rooms; /* by thread */
    unsigned passes;
} Preconditioner;

/* Returns false when memory runs out. */
bool preconditioner_create(const Domain *domain, Pool *pool, Preconditioner *preconditioner);

void preconditioner_factor(Preconditioner *preconditioner, const Assembly *assembly);

/* What a cycle may leave out, where it does harm. */
typedef struct {
    bool once;        /* the steps within tiles */
    bool finest_only; /* the coarser levels */
} CycleShape;

/* The solution is laid out as a Krylov vector. Returns the squares on the finest level. */
CycleSquares preconditioner_solve(Preconditioner *preconditioner, const RightSide *side,
                                  CycleShape shape, Column *solution);

#endif
