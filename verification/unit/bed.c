#include "bed.h"

#include "unit.h"

#include "kfds/topology.h"

void bed_make_rectangle(int ni, int nj, Grid *grid)
{
    Error error;
    Text notes = {0};
    *grid = (Grid){0};
    const Block *block = grid_add_block(grid, "square", ni, nj, &error);
    REQUIRE(block);
    for (int j = 0; j <= nj; j++)
        for (int i = 0; i <= ni; i++) {
            block->x[j * (ni + 1) + i] = (double)i / ni;
            block->y[j * (ni + 1) + i] = (double)j / nj;
        }
    REQUIRE(topology_complete(grid, &notes, &error));
    text_free(&notes);
}

void bed_create(Bed *bed, const BoundaryType types[SIDE_COUNT])
{
    Error error;
    bed->problem = sample_problem(&bed->grid, types, bed->conditions);
    bed->team = team_start();
    REQUIRE(grid_level_create(&bed->grid, &bed->problem, false, &bed->team, &bed->level, &error));
}

Newton *bed_begin_steady(Bed *bed)
{
    Error error;
    REQUIRE(grid_level_begin_steady(&bed->level, 10, &error));
    return &bed->level.steady->newton;
}

void bed_free(Bed *bed)
{
    grid_level_free(&bed->level);
    grid_free(&bed->grid);
}
