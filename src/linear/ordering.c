#include "ordering.h"

/* The three steps of a counting sort: count each key, turn the counts into starts, and then take a
 * position for each item. That leaves first[key] at the key's first position. */
static void count_key(int *first, int key)
{
    first[key + 2]++;
}

static void add_up(int *first, int key_count)
{
    for (int key = 0; key < key_count; key++)
        first[key + 2] += first[key + 1];
}

static int take_position(int *first, int key)
{
    return first[key + 1]++;
}

static void place_cells(const Ordering *ordering, const int *tiles, int *place)
{
    for (int node = 0; node < ordering->cell_count; node++)
        count_key(ordering->tile_start, tiles[node]);
    add_up(ordering->tile_start, ordering->tile_count);
    for (int node = 0; node < ordering->cell_count; node++)
        place[node] = take_position(ordering->tile_start, tiles[node]);
}

typedef struct {
    int earlier, later;
} Ends;

static Ends ends_of(const Edge *edge, const int *place)
{
    const int from = place[edge->from];
    const int to = place[edge->to];
    return from < to ? (Ends){from, to} : (Ends){to, from};
}

static void place_links(const Graph *graph, const Ordering *ordering, const Placement *placement)
{
    for (int edge = 0; edge < graph->edge_count; edge++) {
        const Ends ends = ends_of(&graph->edges[edge], placement->place);
        count_key(ordering->later.first, ends.earlier);
        count_key(ordering->earlier.first, ends.later);
    }
    add_up(ordering->later.first, ordering->cell_count);
    add_up(ordering->earlier.first, ordering->cell_count);
    for (int edge = 0; edge < graph->edge_count; edge++) {
        const Ends ends = ends_of(&graph->edges[edge], placement->place);
        const int link = take_position(ordering->later.first, ends.earlier);
        const int slot = take_position(ordering->earlier.first, ends.later);
        ordering->later.entry[link] = ends.later;
        ordering->earlier.entry[slot] = ends.earlier;
        ordering->slot_of_link[link] = slot;
        ordering->link_of_slot[slot] = link;
        placement->link[edge] = link;
    }
}

/* Both return the size of the copy. Until its own tile's turn, a slot that enters a tile holds its
 * position among the links that leave. */
static int index_cells(const Ordering *ordering, int tile)
{
    const TileCopies *copies = &ordering->copies;
    const int start = ordering->tile_start[tile];
    const int end = ordering->tile_start[tile + 1];
    int position = copies->leaving.first[tile];
    int size = end - start;
    for (int link = ordering->later.first[start]; link < ordering->later.first[end]; link++) {
        const int place = ordering->later.entry[link];
        copies->later[link] = place < end ? place - start : size++;
        if (place >= end) {
            copies->link[ordering->slot_of_link[link]] = position;
            copies->leaving.entry[position++] = link;
        }
    }
    copies->leaving.first[tile + 1] = position;
    return size;
}

static int index_links(const Ordering *ordering, int tile)
{
    const TileCopies *copies = &ordering->copies;
    const int start = ordering->tile_start[tile];
    const int end = ordering->tile_start[tile + 1];
    const int first = ordering->later.first[start];
    int position = copies->entering.first[tile];
    int size = ordering->later.first[end] - first;
    for (int slot = ordering->earlier.first[start]; slot < ordering->earlier.first[end]; slot++) {
        const int link = ordering->link_of_slot[slot];
        if (link < first)
            copies->entering.entry[position++] = copies->link[slot];
        copies->link[slot] = link < first ? size++ : link - first;
    }
    copies->entering.first[tile + 1] = position;
    return size;
}

static int count_crossings(const Ordering *ordering)
{
    const Lists later = ordering->later;
    int count = 0;
    for (int tile = 0; tile < ordering->tile_count; tile++) {
        const int end = ordering->tile_start[tile + 1];
        for (int link = later.first[ordering->tile_start[tile]]; link < later.first[end]; link++)
            count += later.entry[link] >= end;
    }
    return count;
}

static bool index_copies(Pool *pool, Ordering *ordering)
{
    const int crossings = count_crossings(ordering);
    const int tiles = ordering->tile_count;
    TileCopies *copies = &ordering->copies;
    *copies = (TileCopies){
        .leaving = {POOL_ARRAY(pool, int, tiles + 1), POOL_ARRAY(pool, int, crossings)},
        .entering = {POOL_ARRAY(pool, int, tiles + 1), POOL_ARRAY(pool, int, crossings)},
        .later = POOL_ARRAY(pool, int, ordering->link_count),
        .link = POOL_ARRAY(pool, int, ordering->link_count),
    };
    for (int tile = 0; !pool->exhausted && tile < tiles; tile++) {
        const int sizes[] = {index_cells(ordering, tile), index_links(ordering, tile)};
        for (int k = 0; k < 2; k++)
            copies->largest = sizes[k] > copies->largest ? sizes[k] : copies->largest;
    }
    return !pool->exhausted;
}

/* Lists a neighbour once for every edge to it, and then drops the repeats. */
static bool list_tile_neighbours(const Graph *graph, const int *tiles, Pool *pool, Pool *scratch,
                                 Ordering *ordering)
{
    const Lists all = {POOL_ARRAY(scratch, int, ordering->tile_count + 2),
                       POOL_ARRAY(scratch, int, 2 * graph->edge_count)};
    int *listed_by = POOL_ARRAY(scratch, int, ordering->tile_count);
    if (scratch->exhausted)
        return false;
    const Edge *end = graph->edges + graph->edge_count;
    for (const Edge *edge = graph->edges; edge < end; edge++)
        if (tiles[edge->from] != tiles[edge->to]) {
            count_key(all.first, tiles[edge->from]);
            count_key(all.first, tiles[edge->to]);
        }
    add_up(all.first, ordering->tile_count);
    for (const Edge *edge = graph->edges; edge < end; edge++)
        if (tiles[edge->from] != tiles[edge->to]) {
            all.entry[take_position(all.first, tiles[edge->from])] = tiles[edge->to];
            all.entry[take_position(all.first, tiles[edge->to])] = tiles[edge->from];
        }
    const Lists lists = {POOL_ARRAY(pool, int, ordering->tile_count + 1),
                         POOL_ARRAY(pool, int, all.first[ordering->tile_count])};
    for (int tile = 0, count = 0; !pool->exhausted && tile < ordering->tile_count; tile++) {
        for (int n = all.first[tile]; n < all.first[tile + 1]; n++)
            if (listed_by[all.entry[n]] != tile + 1) {
                listed_by[all.entry[n]] = tile + 1;
                lists.entry[count++] = all.entry[n];
            }
        lists.first[tile + 1] = count;
    }
    ordering->tile_neighbours = lists;
    return !pool->exhausted;
}

/* A wave is the tiles that have equally long chains of earlier neighbours. */
static bool position_tiles(Pool *pool, Pool *scratch, Ordering *ordering)
{
    const int count = ordering->tile_count;
    const Lists *neighbours = &ordering->tile_neighbours;
    int *wave = POOL_ARRAY(scratch, int, count);
    int *wave_size = POOL_ARRAY(scratch, int, count);
    float *position = POOL_ARRAY(pool, float, count);
    if (!wave || !wave_size || !position)
        return false;
    for (int tile = 0; tile < count; tile++) {
        for (int n = neighbours->first[tile]; n < neighbours->first[tile + 1]; n++)
            if (neighbours->entry[n] < tile && wave[neighbours->entry[n]] >= wave[tile])
                wave[tile] = wave[neighbours->entry[n]] + 1;
        position[tile] = (float)wave_size[wave[tile]]++;
    }
    /* The golden ratio's multiples spread evenly, so no thread gets every wave's odd tile. */
    for (int tile = 0; tile < count; tile++)
        position[tile] = (float)((position[tile] + 0.99 * fmod(0.618034 * wave[tile], 1)) /
                                 wave_size[wave[tile]]);
    ordering->tile_position = position;
    return true;
}

/* A tile is microseconds of work, against a fraction of one to hand it over; a small level needs
 * small ones to keep several threads busy. The side is even, so that the cells that merge on the
 * next level share a tile. */
static int tile_side(int cells)
{
    return cells < 4000 ? TILE_SIDE / 2 : TILE_SIDE;
}

bool ordering_build(const Graph *graph, int block_count, Pool *pool, Pool *scratch,
                    Ordering *ordering, Placement *placement)
{
    const int cells = graph->node_count;
    const int links = graph->edge_count;
    int *tiles = POOL_ARRAY(scratch, int, cells);
    const int tile_count =
        tiles ? graph_number_squares(graph, block_count, tile_side(cells), scratch, tiles) : 0;
    *placement = (Placement){POOL_ARRAY(scratch, int, cells), POOL_ARRAY(scratch, int, links)};
    *ordering = (Ordering){
        .cell_count = cells,
        .link_count = links,
        .tile_count = tile_count,
        .earlier = {POOL_ARRAY(pool, int, cells + 2), POOL_ARRAY(pool, int, links)},
        .later = {POOL_ARRAY(pool, int, cells + 2), POOL_ARRAY(pool, int, links)},
        .slot_of_link = POOL_ARRAY(pool, int, links),
        .link_of_slot = POOL_ARRAY(pool, int, links),
        .tile_start = POOL_ARRAY(pool, int, tile_count + 2),
    };
    if (tile_count == 0 || pool->exhausted || scratch->exhausted)
        return false;
    place_cells(ordering, tiles, placement->place);
    place_links(graph, ordering, placement);
    return list_tile_neighbours(graph, tiles, pool, scratch, ordering) &&
           position_tiles(pool, scratch, ordering) && index_copies(pool, ordering);
}
