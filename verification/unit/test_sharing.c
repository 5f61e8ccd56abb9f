/* How work is dealt out, where one thread is slow. */
#include "bed.h"
#include "unit.h"

#include "base/share.h"
#include "linear/tile_walk.h"

#include <omp.h>
#include <sched.h>

TEST(a_stalled_thread_is_relieved_of_its_items_and_none_is_taken_twice)
{
    enum {
        ITEMS = 1000,
        THREADS = 3
    };
    Share shares[THREADS] = {0};
    atomic_int takers[ITEMS] = {0};
    atomic_int finished = 0;
    int taken_by_the_stalled = 0;
#pragma omp parallel num_threads(THREADS)
    {
        const bool stalls = omp_get_thread_num() == 0;
        int item = share_first(shares, ITEMS);
#pragma omp barrier
        while (stalls && finished < omp_get_num_threads() - 1)
            sched_yield();
        for (; item != NO_ITEM; item = share_take(shares)) {
            takers[item]++;
            if (stalls)
                taken_by_the_stalled++;
        }
        finished++;
    }
    CHECK(taken_by_the_stalled <= 2); /* the one in its hand, and one that is not worth a move */
    for (int item = 0; item < ITEMS; item++)
        CHECK(takers[item] == 1);
}

enum {
    MOST_TILES = 256
};

/* Walks as one of two threads while the other does nothing, and counts the tiles that it takes. */
static int walk_alone(const MultigridLevel *level, TilePass pass, int thread, bool *done)
{
    const Lists neighbours = level->ordering.tile_neighbours;
    int count = 0;
    for (TileWalk walk = tile_walk_start(level, pass, thread, 2); tile_walk_next(&walk); count++) {
        CHECK(!done[walk.tile]);
        for (int n = neighbours.first[walk.tile]; n < neighbours.first[walk.tile + 1]; n++) {
            const int other = neighbours.entry[n];
            CHECK(done[other] == ((other < walk.tile) == (pass.order == AFTER_EARLIER)));
        }
        done[walk.tile] = true;
    }
    return count;
}

TEST(a_thread_takes_the_tiles_that_it_would_wait_for_and_keeps_their_order)
{
    Bed bed;
    bed_make_rectangle(5 * TILE_SIDE, 4 * TILE_SIDE, &bed.grid);
    bed_create(&bed, (BoundaryType[]){BOUNDARY_FARFIELD, BOUNDARY_FARFIELD, BOUNDARY_FARFIELD,
                                      BOUNDARY_FARFIELD});
    const MultigridLevel *level = bed_begin_steady(&bed)->preconditioner.multigrid.levels;
    const int tiles = level->ordering.tile_count;
    REQUIRE(tiles <= MOST_TILES);
    const TilePass passes[] = {{AFTER_EARLIER, 1}, {AFTER_LATER, 2}};
    for (int k = 0; k < 2; k++) {
        bool done[MOST_TILES] = {false};
        int own = 0;
        for (TileWalk walk = tile_walk_start(level, (TilePass){AFTER_NONE, 0}, k, 2);
             tile_walk_next(&walk);)
            own++;
        const int first = walk_alone(level, passes[k], k, done);
        CHECK(own > 0 && first > own);
        CHECK(first + walk_alone(level, passes[k], 1 - k, done) == tiles);
    }
    bed_free(&bed);
}
