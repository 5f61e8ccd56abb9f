#include "preconditioner.h"

#include "tile_walk.h"

#include <omp.h>
#include <string.h>

static bool create_rooms(Preconditioner *preconditioner, int threads, Pool *pool)
{
    const Multigrid *multigrid = &preconditioner->multigrid;
    int size = 0;
    for (int depth = 0; depth < multigrid->count; depth++)
        if (multigrid->levels[depth].ordering.copies.largest > size)
            size = multigrid->levels[depth].ordering.copies.largest;
    preconditioner->rooms = POOL_ARRAY(pool, TileRoom, threads);
    for (int thread = 0; preconditioner->rooms && thread < threads; thread++)
        preconditioner->rooms[thread] =
            (TileRoom){POOL_ARRAY(pool, Column, size), POOL_ARRAY(pool, Column, size)};
    return !pool->exhausted;
}

bool preconditioner_create(const Domain *domain, Pool *pool, Preconditioner *preconditioner)
{
    const Primitive stream = domain->problem->free_stream;
    preconditioner->domain = domain;
    return multigrid_build(&domain->mesh, (Vector){stream.u, stream.v}, pool,
                           &preconditioner->multigrid) &&
           create_rooms(preconditioner, domain->team->most, pool) &&
           (!problem_is_turbulent(domain->problem) ||
            eddy_ilu_create(&preconditioner->multigrid, pool, &preconditioner->eddy));
}

typedef enum {
    PASS_FACTOR,
    PASS_MERGE,
    PASS_FORWARD,
    PASS_BACKWARD,
} PassKind;

/* One visit to every tile of a level. */
typedef struct {
    const Preconditioner *preconditioner;
    PassKind kind;
    unsigned number;
    const Assembly *assembly; /* for PASS_FACTOR */
    const RightSide *side;    /* for PASS_MERGE and PASS_FORWARD */
    bool twice;               /* for PASS_FORWARD */
    Column *solution;         /* for PASS_BACKWARD */
} Pass;

static void visit_eddies(const Pass *pass, int tile)
{
    const Multigrid *multigrid = &pass->preconditioner->multigrid;
    const EddyIlu *ilu = &pass->preconditioner->eddy;
    if (pass->kind == PASS_FACTOR)
        eddy_ilu_factor(ilu, multigrid, pass->assembly, tile);
    else if (pass->kind == PASS_FORWARD)
        eddy_ilu_forward(ilu, multigrid, &pass->side->eddy, tile);
    else
        eddy_ilu_backward(ilu, multigrid,
                          (float *)(pass->solution + multigrid->levels[0].ordering.cell_count),
                          tile);
}

static void visit(const Pass *pass, TileWalk *walk)
{
    const MultigridLevel *level = walk->level;
    const int tile = walk->tile;
    const Multigrid *multigrid = &pass->preconditioner->multigrid;
    const MultigridKernels *kernels = multigrid_kernels(pass->preconditioner->domain->instructions);
    const bool finest = level == multigrid->levels;
    if (pass->kind == PASS_MERGE) {
        if (finest)
            kernels->gather(level, &multigrid->map, tile, pass->side);
        if (level->coarser)
            kernels->merge(level, tile);
        return;
    }
    if (pass->kind == PASS_FACTOR) {
        if (finest)
            kernels->assemble(level, &multigrid->map, pass->assembly, tile);
        kernels->factor(level, tile);
    } else if (pass->kind == PASS_FORWARD) {
        kernels->forward(level, tile, pass->twice, pass->preconditioner->rooms[walk->thread]);
    } else {
        kernels->backward(level, tile);
    }
    if (finest && pass->preconditioner->eddy.inverse)
        visit_eddies(pass, tile);
    tile_walk_release(walk);
    if (pass->kind == PASS_BACKWARD && finest)
        level->tiles[tile].squares.solution =
            kernels->scatter(level, &multigrid->map, tile, pass->solution);
}

/* Visits the tiles of one thread out of `threads`. */
static void run_pass(const Pass *pass, const MultigridLevel *level, int thread, int threads)
{
    static const TileOrder orders[] = {[PASS_FACTOR] = AFTER_EARLIER,
                                       [PASS_MERGE] = AFTER_NONE,
                                       [PASS_FORWARD] = AFTER_EARLIER,
                                       [PASS_BACKWARD] = AFTER_LATER};
    const TilePass of_tiles = {orders[pass->kind], pass->number};
    for (TileWalk walk = tile_walk_start(level, of_tiles, thread, threads); tile_walk_next(&walk);)
        visit(pass, &walk);
}

static void run_my_share(const Pass *pass, const MultigridLevel *level)
{
    run_pass(pass, level, omp_get_thread_num(), omp_get_num_threads());
}

/* The levels after these are too small to share: one thread is quicker than the barriers. */
static int shared_levels(const Multigrid *multigrid, int most)
{
    int count = 0;
    while (count < most && multigrid->levels[count].ordering.cell_count >= 600)
        count++;
    return count;
}

/* Coarser levels are sums. All threads of a parallel region call this. */
static void clear_blocks(const MultigridLevel *level)
{
    const Matrix zero = {0};
#pragma omp for nowait
    for (int place = 0; place < level->ordering.cell_count; place++)
        level->diagonal[place] = zero;
#pragma omp for nowait
    for (int link = 0; link < level->ordering.link_count; link++)
        level->lower[link] = level->upper[link] = zero;
}

void preconditioner_factor(Preconditioner *preconditioner, const Assembly *assembly)
{
    const Multigrid *multigrid = &preconditioner->multigrid;
    const int shared = shared_levels(multigrid, multigrid->count);
    const Pass pass = {preconditioner, PASS_FACTOR, ++preconditioner->passes, .assembly = assembly};
#pragma omp parallel num_threads(domain_threads(preconditioner->domain))
    {
        for (int depth = 1; depth < multigrid->count; depth++)
            clear_blocks(&multigrid->levels[depth]);
        for (int depth = 0; depth < shared; depth++) {
#pragma omp barrier
            run_my_share(&pass, &multigrid->levels[depth]);
        }
    }
    for (int depth = shared; depth < multigrid->count; depth++)
        run_pass(&pass, &multigrid->levels[depth], 0, 1);
}

static CycleSquares add_tiles(const MultigridLevel *level)
{
    CycleSquares sums = {0};
    for (int tile = 0; tile < level->ordering.tile_count; tile++) {
        const CycleSquares *part = &level->tiles[tile].squares;
        sums.solution += part->solution;
        sums.first_change += part->first_change;
        sums.last_change += part->last_change;
    }
    return sums;
}

CycleSquares preconditioner_solve(Preconditioner *preconditioner, const RightSide *side,
                                  CycleShape shape, Column *solution)
{
    const Multigrid *multigrid = &preconditioner->multigrid;
    const int count = shape.finest_only ? 1 : multigrid->count;
    const int shared = shared_levels(multigrid, count);
    if (count < multigrid->count)
        memset(multigrid->levels[count].solution, 0,
               (size_t)multigrid->levels[count].ordering.cell_count * sizeof(Column));
    const Pass merge = {preconditioner, PASS_MERGE, .side = side};
    const Pass forward = {preconditioner, PASS_FORWARD, ++preconditioner->passes, .side = side,
                          .twice = !shape.once};
    const Pass backward = {preconditioner, PASS_BACKWARD, ++preconditioner->passes,
                           .solution = solution};
#pragma omp parallel num_threads(domain_threads(preconditioner->domain))
    {
        for (int depth = 0; depth < shared; depth++) {
            run_my_share(&merge, &multigrid->levels[depth]);
#pragma omp barrier
        }
#pragma omp master
        {
            for (int depth = shared; depth < count; depth++)
                run_pass(&merge, &multigrid->levels[depth], 0, 1);
            for (int depth = count - 1; depth >= shared; depth--) {
                run_pass(&forward, &multigrid->levels[depth], 0, 1);
                run_pass(&backward, &multigrid->levels[depth], 0, 1);
            }
        }
        for (int depth = shared - 1; depth >= 0; depth--) {
#pragma omp barrier
            run_my_share(&forward, &multigrid->levels[depth]);
#pragma omp barrier
            run_my_share(&backward, &multigrid->levels[depth]);
        }
    }
    return add_tiles(multigrid->levels);
}
