#include "build.h"

#include "base/slab.h"
#include "stages.h"

#include <limits.h>

static bool lay_out_blocks(Mesh *mesh, Error *error)
{
    const Grid *grid = mesh->grid;
    mesh->blocks = POOL_ARRAY(&mesh->pool, MeshBlock, grid->block_count);
    if (!mesh->blocks)
        return FAIL_MEMORY(error);
    long long size = LANES;
    for (int b = 0; b < grid->block_count; b++) {
        const Block *block = &grid->blocks[b];
        const int stride = whole_lanes(block->ni + 2 * HALO);
        const long long origin = size + (long long)HALO * stride;
        size += (long long)(block->nj + 2 * HALO) * stride;
        if (size > INT_MAX / 2)
            return FAIL_INPUT(error, "the grid's blocks are too thin for their number of cells; "
                                     "merge them, or swap i and j so that i is the longer way");
        mesh->blocks[b] = (MeshBlock){block->ni, block->nj, (int)origin, stride, mesh->cell_count};
        mesh->cell_count += block->ni * block->nj;
        mesh->row_count += block->nj;
        mesh->longest_row = stride > mesh->longest_row ? stride : mesh->longest_row;
    }
    mesh->size = (int)size + LANES;
    return true;
}

static bool list_rows(Mesh *mesh)
{
    mesh->rows = POOL_ARRAY(&mesh->pool, Row, mesh->row_count);
    if (!mesh->rows)
        return false;
    Row *row = mesh->rows;
    for (int b = 0; b < mesh->grid->block_count; b++) {
        const MeshBlock *block = &mesh->blocks[b];
        for (int j = 0; j < block->nj; j++)
            *row++ = (Row){b, j, mesh_index(block, 0, j), block->ni, block->before + j * block->ni};
    }
    return true;
}

/* `area` is the face's normal times its length. */
static void set_face(const Faces *faces, int index, Vector area)
{
    const double length = vector_length(area);
    faces->length[index] = length;
    faces->normal_x[index] = area.x / length;
    faces->normal_y[index] = area.y / length;
}

static void measure_line(const Mesh *mesh, int b, int j, const void *unused)
{
    (void)unused;
    const Block *nodes = &mesh->grid->blocks[b];
    const MeshBlock *block = &mesh->blocks[b];
    const double hand = block_cell_area(nodes, 0, 0) > 0 ? 1 : -1;
    for (int i = 0; i <= block->ni; i++) {
        const int index = mesh_index(block, i, j);
        const Vector node = block_node(nodes, i, j);
        if (j < block->nj) {
            const Vector edge = vector_subtract(block_node(nodes, i, j + 1), node);
            set_face(&mesh->faces[ALONG_I], index, vector_scale(-hand, vector_left(edge)));
        }
        if (i < block->ni) {
            const Vector edge = vector_subtract(block_node(nodes, i + 1, j), node);
            set_face(&mesh->faces[ALONG_J], index, vector_scale(hand, vector_left(edge)));
        }
        if (i < block->ni && j < block->nj)
            mesh->planar_area[index] = hand * block_cell_area(nodes, i, j);
    }
}

static bool measure(Mesh *mesh, int threads)
{
    mesh->volume = mesh->planar_area = POOL_ARRAY(&mesh->pool, double, mesh->size);
    for (int d = 0; d < DIRECTIONS; d++) {
        mesh->faces[d].normal_x = POOL_ARRAY(&mesh->pool, double, mesh->size);
        mesh->faces[d].normal_y = POOL_ARRAY(&mesh->pool, double, mesh->size);
        mesh->faces[d].area = mesh->faces[d].length = POOL_ARRAY(&mesh->pool, double, mesh->size);
    }
    if (mesh->pool.exhausted)
        return false;
    slab_fault_in(mesh->pool.slab, NULL, threads);
    mesh_for_each_line(mesh, threads, measure_line, NULL);
    return true;
}

bool mesh_build(const Grid *grid, bool viscous, Mesh *mesh, Error *error)
{
    return mesh_build_permeable(grid, viscous, NULL, mesh, error);
}

bool mesh_build_permeable(const Grid *grid, bool viscous, const bool *permeable, Mesh *mesh,
                          Error *error)
{
    return mesh_build_on_threads(grid, viscous, permeable, 1, mesh, error);
}

bool mesh_build_on_threads(const Grid *grid, bool viscous, const bool *permeable, int threads,
                           Mesh *mesh, Error *error)
{
    *mesh = (Mesh){.grid = grid, .permeable = permeable};
    if (!lay_out_blocks(mesh, error))
        return false;
    if (!list_rows(mesh) || !measure(mesh, threads) ||
        (grid->axisymmetric && !mesh_revolve(mesh, threads)) || !mesh_list_halos(mesh) ||
        !mesh_measure_bends(mesh) || (viscous && !mesh_weigh_gradients(mesh, threads)))
        return FAIL_MEMORY(error);
    return true;
}

void mesh_free(Mesh *mesh)
{
    pool_free(&mesh->pool);
}
