/* What the files of multigrid kernels share. */
#ifndef KFDS_TILE_H
#define KFDS_TILE_H

#include "base/kernel.h"
#include "linear/multigrid_kernels.h"

/* MultigridKernels.assemble, and the part of it that sets the blocks of the tile's links. */
void EXPORTED(assemble_tile)(const MultigridLevel *of, const MeshMap *map, const Assembly *assembly,
                             int tile);
void EXPORTED(assemble_links)(const MultigridLevel *level, const MeshMap *map, const Assembly *from,
                              int tile);

/* MultigridKernels.factor */
void EXPORTED(factor_tile)(const MultigridLevel *of, int tile);

INLINE LinearDiffusion linear_diffusion(const Assembly *from, const float lambda[EQUATIONS],
                                        float acoustic)
{
    const float share = from->lambda_share;
    return (LinearDiffusion){
        from->roe_share,
        {share * lambda[0], share * lambda[1], share * lambda[2], share * lambda[3]},
        share * acoustic,
        from->sound_share,
        from->pressure_damping};
}

enum {
    CELLS_AHEAD = 32
};

/* Every block that belongs to a cell further on. */
INLINE void fetch_blocks_ahead(const MultigridLevel *level, long place)
{
    FETCH_AHEAD(&level->diagonal[place], CELLS_AHEAD);
    for (int n = 0; n < 2; n++) {
        FETCH_AHEAD(&level->lower[level->ordering.earlier.first[place]], 2 * CELLS_AHEAD + n);
        FETCH_AHEAD(&level->upper[level->ordering.later.first[place]], 2 * CELLS_AHEAD + n);
    }
}

#endif
