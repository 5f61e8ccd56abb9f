/* Deals out the tiles of one level to threads, for one pass:
 *
 *     for (TileWalk walk = tile_walk_start(level, pass, thread, threads); tile_walk_next(&walk);)
 *         work_on(walk.tile);
 *
 * A thread keeps to its own part of the grid, which it finds in its cache. But rather than wait for
 * a tile that its owner has not begun, it takes that one too, so a slower core does less. */
#ifndef KFDS_TILE_WALK_H
#define KFDS_TILE_WALK_H

#include "multigrid.h"

/* Which of its neighbours must be finished before a tile. */
typedef enum {
    AFTER_NONE,
    AFTER_EARLIER,
    AFTER_LATER,
} TileOrder;

typedef struct {
    TileOrder order;
    unsigned number; /* unlike that of the level's last ordered pass, which must have ended */
} TilePass;

enum {
    NO_TILE = -1
};

typedef struct {
    const MultigridLevel *level;
    int tile;
    int thread, threads;

    int upcoming; /* the thread's next own tile, or NO_TILE */
    TilePass pass;
} TileWalk;

TileWalk tile_walk_start(const MultigridLevel *level, TilePass pass, int thread, int threads);
bool tile_walk_next(TileWalk *walk);

/* Lets other threads go on while this one does the rest of its work on the tile in hand. */
void tile_walk_release(TileWalk *walk);

#endif
