/* A flow on one grid. */
#ifndef KFDS_GRID_LEVEL_H
#define KFDS_GRID_LEVEL_H

#include "steady.h"

typedef struct {
    Domain domain;
    Flow flow;
    Steady *prepared;
    Steady *steady; /* the same, but NULL until it is marched */
    bool coarse;
    double slow_mach;    /* see slow_flow_adapt */
    Enclosure enclosure; /* of the start */
} GridLevel;

/* Sets the problem's start. A coarse level only has to give a guess. Free the level also after a
 * failure. */
bool grid_level_create(const Grid *grid, const Problem *problem, bool coarse, Team *team,
                       GridLevel *level, Error *error);

/* The part of grid_level_begin_steady that does not need the flow, and so may be done early. */
bool grid_level_prepare_steady(GridLevel *level, Error *error);

bool grid_level_begin_steady(GridLevel *level, double cfl, Error *error);
void grid_level_free(GridLevel *level);

#endif
