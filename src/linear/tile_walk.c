#include "tile_walk.h"

#include <sched.h>

typedef enum {
    TILE_FREE,
    TILE_TAKEN,
    TILE_DONE,
} Progress;

/* A tile's stamp is that of its progress in the last pass that took it. */
static unsigned stamp_of(const TileWalk *walk, Progress progress)
{
    return 4 * walk->pass.number + progress;
}

static Progress progress_in(const TileWalk *walk, unsigned stamp)
{
    return stamp - stamp % 4 == stamp_of(walk, TILE_FREE) ? (Progress)(stamp % 4) : TILE_FREE;
}

static Progress progress_of(const TileWalk *walk, int tile)
{
    return progress_in(walk,
                       atomic_load_explicit(&walk->level->tiles[tile].stamp, memory_order_acquire));
}

static bool take(const TileWalk *walk, int tile)
{
    atomic_uint *stamp = &walk->level->tiles[tile].stamp;
    unsigned seen = atomic_load_explicit(stamp, memory_order_relaxed);
    return progress_in(walk, seen) == TILE_FREE &&
           atomic_compare_exchange_strong(stamp, &seen, stamp_of(walk, TILE_TAKEN));
}

static int own_tile_from(const TileWalk *walk, int tile)
{
    const Ordering *ordering = &walk->level->ordering;
    const int step = walk->pass.order == AFTER_LATER ? -1 : 1;
    for (; tile >= 0 && tile < ordering->tile_count; tile += step)
        if ((int)((double)ordering->tile_position[tile] * walk->threads) % walk->threads ==
            walk->thread)
            return tile;
    return NO_TILE;
}

static void pass_upcoming(TileWalk *walk)
{
    walk->upcoming =
        own_tile_from(walk, walk->upcoming + (walk->pass.order == AFTER_LATER ? -1 : 1));
}

TileWalk tile_walk_start(const MultigridLevel *level, TilePass pass, int thread, int threads)
{
    TileWalk walk = {level, NO_TILE, thread, threads, NO_TILE, pass};
    walk.upcoming =
        own_tile_from(&walk, pass.order == AFTER_LATER ? level->ordering.tile_count - 1 : 0);
    return walk;
}

/* What stands most in a tile's way: a free neighbour that must come first, or else NO_TILE for one
 * that another thread is working on. A tile that is ready gives itself. */
static int obstacle(const TileWalk *walk, int tile)
{
    const Lists *neighbours = &walk->level->ordering.tile_neighbours;
    int found = tile;
    for (int n = neighbours->first[tile]; n < neighbours->first[tile + 1]; n++) {
        const int other = neighbours->entry[n];
        if ((other < tile) != (walk->pass.order == AFTER_EARLIER))
            continue;
        const Progress progress = progress_of(walk, other);
        if (progress == TILE_FREE)
            return other;
        found = progress == TILE_TAKEN ? NO_TILE : found;
    }
    return found;
}

/* The tile itself or one that it waits for, if that is ready; or else NO_TILE. */
static int ready_towards(const TileWalk *walk, int tile)
{
    for (int before = obstacle(walk, tile); before != tile && before != NO_TILE;
         before = obstacle(walk, tile))
        tile = before;
    return obstacle(walk, tile) == tile ? tile : NO_TILE;
}

static bool is_contested(const TileWalk *walk)
{
    return walk->threads > 1 && walk->pass.order != AFTER_NONE;
}

void tile_walk_release(TileWalk *walk)
{
    if (walk->tile != NO_TILE && is_contested(walk))
        atomic_store_explicit(&walk->level->tiles[walk->tile].stamp, stamp_of(walk, TILE_DONE),
                              memory_order_release);
    walk->tile = NO_TILE;
}

bool tile_walk_next(TileWalk *walk)
{
    enum {
        SPINS_BEFORE_YIELDING = 5000
    };
    tile_walk_release(walk);
    for (long spins = 0; walk->upcoming != NO_TILE; spins++) {
        if (is_contested(walk) && progress_of(walk, walk->upcoming) != TILE_FREE) {
            pass_upcoming(walk);
            continue;
        }
        const int tile = is_contested(walk) ? ready_towards(walk, walk->upcoming) : walk->upcoming;
        if (tile != NO_TILE && (!is_contested(walk) || take(walk, tile))) {
            walk->tile = tile;
            if (tile == walk->upcoming)
                pass_upcoming(walk);
            return true;
        }
        if (spins > SPINS_BEFORE_YIELDING)
            sched_yield();
    }
    return false;
}
