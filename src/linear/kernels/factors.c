/* The ILU factors of one tile, and its share of the next level's matrix. */
#include "tile.h"
#include "wide.h"

/* No other tile adds to these blocks: cells that merge share a tile, and a link belongs to the
 * earlier of its two tiles. */
INLINE void add_to_coarser(const MultigridLevel *level, const MultigridLevel *coarser, int place)
{
    const Ordering *ordering = &level->ordering;
    Matrix *diagonal = &coarser->diagonal[level->parent[place]];
    add_block(diagonal, &level->diagonal[place]);
    for (int link = ordering->later.first[place]; link < ordering->later.first[place + 1]; link++) {
        const LinkParent parent = level->link_parent[link];
        const bool inside = parent.link == NO_CELL;
        Matrix *upper = inside ? diagonal : &coarser->upper[parent.link];
        Matrix *lower =
            inside ? diagonal : &coarser->lower[coarser->ordering.slot_of_link[parent.link]];
        add_block(parent.reversed ? lower : upper, &level->upper[link]);
        add_block(parent.reversed ? upper : lower, &level->lower[ordering->slot_of_link[link]]);
    }
}

/* What the tile takes from earlier ones, perhaps from another core. */
INLINE void fetch_entering(const MultigridLevel *level, int tile)
{
    const Ordering *ordering = &level->ordering;
    const Lists entering = ordering->copies.entering;
    for (int n = entering.first[tile]; n < entering.first[tile + 1]; n++) {
        const int link = ordering->copies.leaving.entry[entering.entry[n]];
        FETCH_AHEAD(level->diagonal, ordering->earlier.entry[ordering->slot_of_link[link]]);
        FETCH_AHEAD(level->upper, link);
    }
}

void EXPORTED(factor_tile)(const MultigridLevel *of, int tile)
{
    const MultigridLevel level = *of;
    const Ordering ordering = level.ordering;
    fetch_entering(&level, tile);
    for (int place = ordering.tile_start[tile]; place < ordering.tile_start[tile + 1]; place++) {
        fetch_blocks_ahead(&level, place);
        if (level.coarser)
            add_to_coarser(&level, level.coarser, place);
        Matrix eliminated;
        clear_block(&eliminated);
        for (int slot = ordering.earlier.first[place]; slot < ordering.earlier.first[place + 1];
             slot++) {
            Matrix *upper = &level.upper[ordering.link_of_slot[slot]];
            premultiply(&level.diagonal[ordering.earlier.entry[slot]], upper);
            add_product(&eliminated, &level.lower[slot], upper);
        }
        level.diagonal[place] = matrix_inverse(matrix_step(level.diagonal[place], -1, eliminated));
    }
    /* Apart, since the loop above waits on each inverse. */
    for (int place = ordering.tile_start[tile]; place < ordering.tile_start[tile + 1]; place++)
        for (int slot = ordering.earlier.first[place]; slot < ordering.earlier.first[place + 1];
             slot++)
            premultiply(&level.diagonal[place], &level.lower[slot]);
}
