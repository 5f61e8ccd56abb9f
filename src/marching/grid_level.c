#include "grid_level.h"

#include "base/slab.h"
#include "slow_flow.h"
#include "start.h"

/* One set for every flow, grid and way of marching. docs/scheme.md gives the reasons. */
static Tuning tuning_for(Scheme scheme)
{
    return (Tuning){scheme.smoothness > 0 ? scheme.smoothness : 1e-3,
                    {.standing = 1e-3, .moving = 3e-3, .calm = 0.02, .shear = 6}};
}

bool grid_level_create(const Grid *grid, const Problem *problem, bool coarse, Team *team,
                       GridLevel *level, Error *error)
{
    *level = (GridLevel){.coarse = coarse};
    if (!domain_build(grid, problem, tuning_for(problem->scheme), team, &level->domain, error))
        return false;
    level->flow = flow_create(&level->domain, &level->domain.pool);
    if (level->domain.pool.exhausted)
        return FAIL_MEMORY(error);
    flow_set_start(&level->domain, &level->flow);
    level->slow_mach = slow_flow_adapt(&level->domain, &level->flow);
    level->enclosure = enclosure_of(&level->domain, &level->flow);
    return true;
}

bool grid_level_prepare_steady(GridLevel *level, Error *error)
{
    if (level->prepared)
        return true;
    Pool *pool = &level->domain.pool;
    Steady *steady = POOL_ARRAY(pool, Steady, 1);
    if (!steady || !steady_create(&level->domain, pool, steady))
        return FAIL_MEMORY(error);
    level->prepared = steady;
    return true;
}

bool grid_level_begin_steady(GridLevel *level, double cfl, Error *error)
{
    if (!grid_level_prepare_steady(level, error))
        return false;
    Steady *steady = level->steady = level->prepared;
    /* GMRES may never need most of its basis. */
    slab_fault_in(level->domain.pool.slab, steady->newton.gmres.basis[0].pieces,
                  domain_threads(&level->domain));
    steady->may_freeze = !level->coarse && level->domain.problem->marching.may_freeze;
    steady->enclosure = level->enclosure;
    steady_begin(steady, &level->flow, cfl);
    return true;
}

void grid_level_free(GridLevel *level)
{
    domain_free(&level->domain);
    level->steady = level->prepared = NULL;
}
