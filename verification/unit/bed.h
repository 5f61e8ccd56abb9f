/* A sample problem on one grid level, for tests of the solver's parts. */
#ifndef KFDS_BED_H
#define KFDS_BED_H

#include "sample_flows.h"

#include "marching/grid_level.h"

typedef struct {
    Grid grid;
    BoundaryCondition conditions[MOST_SAMPLE_PATCHES];
    Problem problem;
    Team team;
    GridLevel level;
} Bed;

/* The unit square, as one block of equal cells. */
void bed_make_rectangle(int ni, int nj, Grid *grid);

/* bed->grid must be made already. */
void bed_create(Bed *bed, const BoundaryType types[SIDE_COUNT]);

/* Starts a steady run from the level's flow. */
Newton *bed_begin_steady(Bed *bed);

void bed_free(Bed *bed);

#endif
