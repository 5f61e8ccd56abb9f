/* The order in which one level of the preconditioner eliminates its cells: tile by tile, and within
 * a tile as the front passed. Tiles that do not touch can be worked on at once. The order, and so
 * the result, depends on the grid alone. */
#ifndef KFDS_ORDERING_H
#define KFDS_ORDERING_H

#include "graph.h"

enum {
    TILE_SIDE = 16,
    TILE_CELLS = TILE_SIDE * TILE_SIDE, /* at most */
};

/* Item n's entries are entry[first[n]] ... entry[first[n + 1] - 1]. */
typedef struct {
    int *first, *entry;
} Lists;

/* A forward sweep works on a copy of one tile. Its cells are the tile's own, and then one for each
 * link that leaves it. Its links are the tile's own, and then those that enter it. */
typedef struct {
    Lists leaving;  /* by tile: its links to later tiles */
    Lists entering; /* by tile: the links from earlier ones, as positions in leaving.entry */
    int *later;     /* by link: its later cell, in the copy of its own tile */
    int *link;      /* by slot: its link, in the copy of the slot's tile */
    int largest;    /* number of cells or of links in any copy */
} TileCopies;

/* A cell's "place" is its number in this order. Each edge is a "link" in the list `later` of one of
 * its cells, and a "slot" in the list `earlier` of the other. */
typedef struct {
    int cell_count, link_count, tile_count;
    Lists earlier, later; /* by place: the neighbours' places */
    int *slot_of_link, *link_of_slot;
    int *tile_start; /* its first place; tile_count + 1 of them */
    Lists tile_neighbours;
    TileCopies copies;
    /* Where each tile lies, from 0 to 1, among those that can be worked on at the same time.
     * Threads divide that range, so each keeps to its own part of the grid and finds it in its
     * cache. */
    float *tile_position;
} Ordering;

/* Where the graph's nodes and edges went. */
typedef struct {
    int *place, *link;
} Placement;

/* The ordering lives in `pool` and the placement in `scratch`. Returns false when memory runs out.
 */
bool ordering_build(const Graph *graph, int block_count, Pool *pool, Pool *scratch,
                    Ordering *ordering, Placement *placement);

#endif
