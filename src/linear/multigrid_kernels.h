/* The hot loops of the preconditioner. */
#ifndef KFDS_MULTIGRID_KERNELS_H
#define KFDS_MULTIGRID_KERNELS_H

#include "base/instruction_set.h"
#include "multigrid.h"
#include "residual/bundles.h"
#include "residual/source.h"

/* What the preconditioner's matrix is made from. */
typedef struct {
    const Mesh *mesh;
    Gas gas;
    Flow flow;
    const FaceRecord *faces;
    float roe_share, lambda_share;              /* of each kind of diffusion */
    float sound_share, pressure_damping;        /* see LinearDiffusion */
    const BoundaryCondition *const *conditions; /* by ghost */
    const float *volume_over_dt;                /* volume / Δt, in grid order */
    const Source *sources;
    const float *eddy_diagonal; /* in grid order: the turbulence model's own terms, or NULL */
} Assembly;

/* values * scale / weight, in grid order */
typedef struct {
    const float *values, *weight; /* NULL without a turbulence model */
    float scale;
} EddySide;

/* Likewise. */
typedef struct {
    const Column *values;
    const float *weight;
    Column scale;
    EddySide eddy;
} RightSide;

/* One thread's room for the copy of a tile. */
typedef struct {
    Column *cells, *links;
} TileRoom;

/* Each works on one tile of a level; those with a map, of the finest. */
typedef struct {
    void (*assemble)(const MultigridLevel *level, const MeshMap *map, const Assembly *assembly,
                     int tile);
    /* Also adds the tile's blocks to the coarser level. */
    void (*factor)(const MultigridLevel *level, int tile);
    void (*gather)(const MultigridLevel *level, const MeshMap *map, int tile,
                   const RightSide *side);
    /* Adds up the right side for the coarser level. */
    void (*merge)(const MultigridLevel *level, int tile);
    /* Starts from the coarser level's solution. `twice` takes a step within the tile first. Sets
     * the changes in the tile's squares. */
    void (*forward)(const MultigridLevel *level, int tile, bool twice, TileRoom room);
    void (*backward)(const MultigridLevel *level, int tile);
    /* Returns each variable's sum of squares. */
    Column (*scatter)(const MultigridLevel *level, const MeshMap *map, int tile, Column *solution);
} MultigridKernels;

DECLARE_KERNELS(MultigridKernels, multigrid_kernels)

#endif
