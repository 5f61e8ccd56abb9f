#include "multigrid.h"

enum {
    FEWEST_CELLS = 12 /* on so few, ILU is all but exact */
};

static SeenFace face_of_cell(const MeshBlock *block, int cell, Side side)
{
    const Direction direction = side_runs_along_j(side) ? ALONG_I : ALONG_J;
    const bool upper = side_is_upper(side);
    return (SeenFace){upper ? cell + mesh_step(block, direction) : cell, direction, upper};
}

static void find_ghosts(const Mesh *mesh, const int *place_of_index, const MeshMap *map)
{
    for (int place = 0; place < mesh->cell_count; place++)
        map->last_ghost[place] = NO_CELL;
    for (int ghost = 0; ghost < mesh->patch_face_count; ghost++) {
        int *last = &map->last_ghost[place_of_index[mesh->ghosts[ghost].face.inside]];
        map->previous_ghost[ghost] = *last;
        *last = ghost;
    }
}

static bool map_to_mesh(const Mesh *mesh, const Graph *graph, Placement placement, Pool *pool,
                        Pool *scratch, MeshMap *map)
{
    const int cells = mesh->cell_count;
    *map = (MeshMap){POOL_ARRAY(pool, int, cells), POOL_ARRAY(pool, int, cells),
                     POOL_ARRAY(pool, SeenFace, graph->edge_count), POOL_ARRAY(pool, int, cells),
                     POOL_ARRAY(pool, int, mesh->patch_face_count)};
    int *place_of_index = POOL_ARRAY(scratch, int, mesh->size);
    if (pool->exhausted || !place_of_index)
        return false;
    for (int n = 0; n < cells; n++) {
        const Node node = graph->nodes[n];
        const MeshBlock *block = &mesh->blocks[node.block];
        const int index = mesh_index(block, node.i, node.j);
        map->index[placement.place[n]] = index;
        map->number[placement.place[n]] = block->before + node.j * block->ni + node.i;
        place_of_index[index] = placement.place[n];
    }
    for (int n = 0; n < graph->edge_count; n++) {
        const Edge edge = graph->edges[n];
        const int from = placement.place[edge.from];
        SeenFace face =
            face_of_cell(&mesh->blocks[graph->nodes[edge.from].block], map->index[from], edge.side);
        face.outward = face.outward == (from < placement.place[edge.to]);
        map->faces[placement.link[n]] = face;
    }
    find_ghosts(mesh, place_of_index, map);
    return true;
}

static bool create_level(const Graph *graph, int block_count, Pool *pool, Pool *scratch,
                         MultigridLevel *level, Placement *placement)
{
    Ordering ordering;
    if (!ordering_build(graph, block_count, pool, scratch, &ordering, placement))
        return false;
    const int cells = ordering.cell_count;
    *level = (MultigridLevel){
        .ordering = ordering,
        .diagonal = POOL_ARRAY(pool, Matrix, cells),
        .lower = POOL_ARRAY(pool, Matrix, ordering.link_count),
        .upper = POOL_ARRAY(pool, Matrix, ordering.link_count),
        .right_side = POOL_ARRAY(pool, Column, cells),
        .solution = POOL_ARRAY(pool, Column, cells),
        .handed = POOL_ARRAY(pool, Column, ordering.copies.leaving.first[ordering.tile_count]),
        .tiles = POOL_ARRAY(pool, TileState, ordering.tile_count),
        .parent = POOL_ARRAY(pool, int, cells),
        .link_parent = POOL_ARRAY(pool, LinkParent, ordering.link_count),
    };
    return !pool->exhausted;
}

static void connect_levels(const Graph *graph, Placement fine, Placement coarse,
                           MultigridLevel *level)
{
    level->coarser = level + 1;
    for (int n = 0; n < graph->node_count; n++)
        level->parent[fine.place[n]] = coarse.place[graph->nodes[n].parent];
    for (int n = 0; n < graph->edge_count; n++) {
        const Edge edge = graph->edges[n];
        const int from = fine.place[edge.from];
        const int to = fine.place[edge.to];
        level->link_parent[fine.link[n]] =
            (LinkParent){edge.parent == NO_CELL ? NO_CELL : coarse.link[edge.parent],
                         (from < to) != (level->parent[from] < level->parent[to])};
    }
}

static bool build(const Mesh *mesh, Vector stream, Pool *pool, Pool *scratch, Multigrid *multigrid)
{
    const int blocks = mesh->grid->block_count;
    Graph graph;
    Placement placement;
    if (!graph_of_mesh(mesh, stream, scratch, &graph) ||
        !create_level(&graph, blocks, pool, scratch, multigrid->levels, &placement) ||
        !map_to_mesh(mesh, &graph, placement, pool, scratch, &multigrid->map))
        return false;
    /* Merging stays within blocks, so it ends at one cell to each. */
    for (multigrid->count = 1; graph.node_count > blocks + FEWEST_CELLS; multigrid->count++) {
        MultigridLevel *level = &multigrid->levels[multigrid->count];
        Graph coarse;
        Placement coarse_placement;
        if (!graph_coarsen(&graph, blocks, scratch, &coarse) ||
            !create_level(&coarse, blocks, pool, scratch, level, &coarse_placement))
            return false;
        connect_levels(&graph, placement, coarse_placement, level - 1);
        graph = coarse;
        placement = coarse_placement;
    }
    return true;
}

bool multigrid_build(const Mesh *mesh, Vector stream, Pool *pool, Multigrid *multigrid)
{
    Pool scratch = {0};
    const bool built = build(mesh, stream, pool, &scratch, multigrid);
    pool_free(&scratch);
    return built;
}
