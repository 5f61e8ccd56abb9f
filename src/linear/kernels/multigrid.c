/* One tile's part in a multigrid cycle.
 *
 * With every row scaled by D⁻¹, an ILU step from a guess g is
 *     forward:   y = r − Σ L c,   c = y − Σ' U g
 *     backward:  x = y − Σ U x
 * Here c is what a link carries to its later cell, and Σ' is over the earlier cell's other links.
 * That is the fill-in that ILU drops, so the step takes no product with the matrix itself.
 *
 * The guess is the coarser level's solution. That is rough, being constant over merged cells, so a
 * step within the tile may first improve it. The tile is then in the cache, which makes this
 * cheaper than a second step over the level. */
#include "tile.h"
#include "wide.h"

#include <string.h>

static void gather(const MultigridLevel *level, const MeshMap *map, int tile, const RightSide *of)
{
    const RightSide side = *of;
    const int end = level->ordering.tile_start[tile + 1];
    for (int place = level->ordering.tile_start[tile]; place < end; place++) {
        const int number = map->number[place];
        const int next =
            place + TILE_CELLS < level->ordering.cell_count ? place + TILE_CELLS : place;
        FETCH_AHEAD(side.values, map->number[next]);
        FETCH_AHEAD(side.weight, map->number[next]);
        level->right_side[place] = side.values[number] * (side.scale / side.weight[number]);
    }
}

static void merge(const MultigridLevel *level, int tile)
{
    const int start = level->ordering.tile_start[tile];
    const int end = level->ordering.tile_start[tile + 1];
    Column *sums = level->coarser->right_side;
    for (int place = start; place < end; place++)
        sums[level->parent[place]] = (Column){0};
    for (int place = start; place < end; place++)
        sums[level->parent[place]] += level->right_side[place];
}

INLINE Column coarse_guess(const MultigridLevel *level, int place)
{
    return level->coarser ? level->coarser->solution[level->parent[place]] : (Column){0};
}

/* Σ block * value over some of a cell's neighbours, of whom there are nearly always two. */
INLINE Column neighbour_sum(long first, long end, const Matrix *blocks, const int *entries,
                            const Column *values)
{
    if (__builtin_expect(end == first + 2, true))
        return total_of(product_of(&blocks[first], &values[entries[first]]) +
                        product_of(&blocks[first + 1], &values[entries[first + 1]]));
    Products sum = {0};
    for (long n = first; n < end; n++)
        sum += product_of(&blocks[n], &values[entries[n]]);
    return total_of(sum);
}

/* The copy of a tile; see TileCopies. */
typedef struct {
    long count;
    const int *links, *slots; /* by cell: its first, on the whole level */
    long first_link;
    const Matrix *lower, *upper;
    const int *later, *link_of_slot;
    Column *x;       /* by cell: the guess, y or x */
    Column *carried; /* by link: U g, and then c */
} Tile;

INLINE Tile copy_in(const MultigridLevel *level, int number, TileRoom room)
{
    const Ordering *ordering = &level->ordering;
    const TileCopies copies = ordering->copies;
    const int start = ordering->tile_start[number];
    const int end = ordering->tile_start[number + 1];
    Column *link = room.links + (ordering->later.first[end] - ordering->later.first[start]);
    for (int n = copies.entering.first[number]; n < copies.entering.first[number + 1]; n++)
        *link++ = level->handed[copies.entering.entry[n]];
    Column *cell = room.cells;
    for (int place = start; place < end; place++)
        *cell++ = coarse_guess(level, place);
    for (int n = copies.leaving.first[number]; n < copies.leaving.first[number + 1]; n++)
        *cell++ = coarse_guess(level, ordering->later.entry[copies.leaving.entry[n]]);
    return (Tile){.count = end - start,
                  .links = ordering->later.first + start,
                  .slots = ordering->earlier.first + start,
                  .first_link = ordering->later.first[start],
                  .lower = level->lower,
                  .upper = level->upper,
                  .later = copies.later,
                  .link_of_slot = copies.link,
                  .x = room.cells,
                  .carried = room.links};
}

INLINE void copy_out(const Tile *tile, const MultigridLevel *level, int number)
{
    const Lists leaving = level->ordering.copies.leaving;
    for (int n = leaving.first[number]; n < leaving.first[number + 1]; n++)
        level->handed[n] = tile->carried[leaving.entry[n] - tile->first_link];
    memcpy(level->solution + level->ordering.tile_start[number], tile->x,
           (size_t)tile->count * sizeof *tile->x);
}

INLINE Column look_along(const Tile *tile, long link)
{
    return tile->carried[link - tile->first_link] =
               total_of(product_of(&tile->upper[link], &tile->x[tile->later[link]]));
}

/* Leaves U g on each of a cell's links, and returns their sum. */
INLINE Column look_ahead(const Tile *tile, long cell)
{
    const long first = tile->links[cell];
    const long end = tile->links[cell + 1];
    if (__builtin_expect(end == first + 2, true))
        return look_along(tile, first) + look_along(tile, first + 1);
    Column sum = {0};
    for (long link = first; link < end; link++)
        sum += look_along(tile, link);
    return sum;
}

/* One cell of a forward sweep, after look_ahead. Returns y − Σ U g − g, which shows
 * whether the steps are stable. */
INLINE Column advance(const Tile *tile, long cell, Column side, Column ahead)
{
    const Column y = side - neighbour_sum(tile->slots[cell], tile->slots[cell + 1], tile->lower,
                                          tile->link_of_slot, tile->carried);
    const Column improved = y - ahead;
    const long count = tile->links[cell + 1] - tile->links[cell];
    Column *carried = &tile->carried[tile->links[cell] - tile->first_link];
    if (__builtin_expect(count == 2, true)) {
        carried[0] += improved;
        carried[1] += improved;
    } else {
        for (long n = 0; n < count; n++)
            carried[n] += improved;
    }
    const Column change = improved - tile->x[cell];
    tile->x[cell] = y;
    return change;
}

static void forward(const MultigridLevel *of, int number, bool twice, TileRoom room)
{
    const MultigridLevel level = *of;
    const int start = level.ordering.tile_start[number];
    const Tile tile = copy_in(&level, number, room);
    Column side[TILE_CELLS];
    Column squares = {0};
    for (long cell = 0; cell < tile.count; cell++) {
        const long place = start + cell;
        fetch_blocks_ahead(&level, place);
        side[cell] = total_of(product_of(&level.diagonal[place], &level.right_side[place]));
        const Column change = advance(&tile, cell, side[cell], look_ahead(&tile, cell));
        squares += change * change;
    }
    level.tiles[number].squares.first_change = squares;
    if (twice) {
        /* Later tiles are still at their guess. */
        Column ahead[TILE_CELLS];
        for (long cell = tile.count - 1; cell >= 0; cell--) {
            ahead[cell] = look_ahead(&tile, cell);
            tile.x[cell] -= ahead[cell];
        }
        squares = (Column){0};
        for (long cell = 0; cell < tile.count; cell++) {
            const Column change = advance(&tile, cell, side[cell], ahead[cell]);
            squares += change * change;
        }
    }
    level.tiles[number].squares.last_change = squares;
    copy_out(&tile, &level, number);
}

static void backward(const MultigridLevel *of, int tile)
{
    const MultigridLevel level = *of;
    const Ordering ordering = level.ordering;
    const int start = ordering.tile_start[tile];
    for (int place = ordering.tile_start[tile + 1] - 1; place >= start; place--) {
        for (int n = 0; n < 2; n++)
            FETCH_AHEAD(&level.upper[ordering.later.first[place]], n - 2 * CELLS_AHEAD);
        level.solution[place] -=
            neighbour_sum(ordering.later.first[place], ordering.later.first[place + 1], level.upper,
                          ordering.later.entry, level.solution);
    }
}

static Column scatter(const MultigridLevel *level, const MeshMap *map, int tile, Column *solution)
{
    const int end = level->ordering.tile_start[tile + 1];
    Column squares = {0};
    for (int place = level->ordering.tile_start[tile]; place < end; place++) {
        const Column x = level->solution[place];
        FETCH_AHEAD(solution, map->number[place < TILE_CELLS ? 0 : place - TILE_CELLS]);
        solution[map->number[place]] = x;
        squares += x * x;
    }
    return squares;
}

const MultigridKernels EXPORTED(multigrid_kernels) = {
    EXPORTED(assemble_tile), EXPORTED(factor_tile), gather, merge, forward, backward, scatter};
