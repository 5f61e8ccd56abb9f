/* Grid sequencing: a steady run starts from the solution on the next coarser grid, and that one
 * from the next, so that shocks and boundary layers find their places where steps are cheap. */
#ifndef KFDS_SEQUENCE_H
#define KFDS_SEQUENCE_H

#include "grid_level.h"

#include "kfds/coarsen.h"

enum {
    MOST_GRID_LEVELS = 12
};

typedef struct {
    Grid grid;
    const BlockParents *parents; /* of the next finer grid's cells */
    GridLevel level;
    double start_norm; /* of the residual of the problem's start on this grid */
} CoarseGrid;

/* Start one as `Sequence sequence = {0};`. */
typedef struct {
    int depth;                          /* of the grid in hand; 0 once the finest is reached */
    CoarseGrid grids[MOST_GRID_LEVELS]; /* by depth, from 1 */
    int iterations;                     /* on the grid in hand */
} Sequence;

/* Each of these may leave depth 0, with `finest` holding its first guess and ready to march. */
bool sequence_start(Sequence *sequence, GridLevel *finest, Error *error);
bool sequence_advance(Sequence *sequence, GridLevel *finest, Error *error);

void sequence_free(Sequence *sequence);

#endif
