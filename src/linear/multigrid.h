/* The preconditioner's data. Level 0 holds the first-order Jacobian; each further level merges
 * cells two by two each way, and adds up their blocks. Every level has the block ILU(0) factors
 * (D + L) D⁻¹ (D + U), in which only D differs from the matrix. All is stored in the order in which
 * a sweep reads it. */
#ifndef KFDS_MULTIGRID_H
#define KFDS_MULTIGRID_H

#include "ordering.h"

#include "kfds/matrix.h"

#include <stdatomic.h>

enum {
    MOST_MULTIGRID_LEVELS = 32
};

/* Each flow variable's sum of squares, in a cycle. */
typedef struct {
    Column solution;
    Column first_change, last_change; /* in the first forward sweep, and in the last */
} CycleSquares;

typedef struct {
    _Alignas(64) atomic_uint stamp; /* how far a pass has got with it; see tile_walk.c */
    CycleSquares squares;
} TileState;

/* Where a link's blocks go on the next level. */
typedef struct {
    signed int link : 31; /* NO_CELL if its two cells merge */
    unsigned int reversed : 1;
} LinkParent;

typedef struct MultigridLevel {
    Ordering ordering;
    Matrix *diagonal;   /* by place: the matrix's own, and then D⁻¹ */
    Matrix *lower;      /* by slot: L, and then D⁻¹ L */
    Matrix *upper;      /* by link: U, and then D⁻¹ U */
    Column *right_side; /* by place */
    Column *solution;
    Column *handed; /* by position in copies.leaving: what a forward sweep hands on */
    TileState *tiles;

    const struct MultigridLevel *coarser; /* NULL on the last level */
    int *parent;                          /* by place */
    LinkParent *link_parent;
} MultigridLevel;

/* A face as one of its cells sees it. */
typedef struct {
    unsigned int index : 30;
    unsigned int direction : 1;
    unsigned int outward : 1; /* its normal points out of that cell */
} SeenFace;

/* How level 0 lies on the mesh. */
typedef struct {
    int *index, *number; /* by place: in the mesh, and in grid order */
    SeenFace *faces;     /* by link, from its earlier cell */
    int *last_ghost;     /* by place: one of its boundary faces in Mesh.ghosts, or NO_CELL */
    int *previous_ghost; /* by ghost: another of the same cell, or NO_CELL */
} MeshMap;

typedef struct {
    int count;
    MultigridLevel levels[MOST_MULTIGRID_LEVELS];
    MeshMap map;
} Multigrid;

/* Returns false when memory runs out. */
bool multigrid_build(const Mesh *mesh, Vector stream, Pool *pool, Multigrid *multigrid);

#endif
