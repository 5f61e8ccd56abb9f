/* Turns the measures of a planar mesh into those of the rings that it sweeps about the x axis.
 * Areas and volumes are exact, and for the whole revolution. */
#include "stages.h"

/* The mean of y over the cell's area, from its two triangles. */
static double centroid_radius(const Block *block, int i, int j)
{
    const Vector first = block_node(block, i, j);
    const Vector right = block_node(block, i + 1, j);
    const Vector opposite = block_node(block, i + 1, j + 1);
    const Vector left = block_node(block, i, j + 1);
    const Vector diagonal = vector_subtract(opposite, first);
    const double lower = vector_cross(vector_subtract(right, first), diagonal);
    const double upper = vector_cross(diagonal, vector_subtract(left, first));
    return (first.y + opposite.y + (lower * right.y + upper * left.y) / (lower + upper)) / 3;
}

static void revolve_face(const Faces *faces, int index, Vector from, Vector to)
{
    faces->area[index] = circumference(vector_midpoint(from, to)) * faces->length[index];
}

/* `radii` is 0 beyond a boundary. */
static void measure_spread(const Faces *faces, int face, int step, const double *radii)
{
    const double left = radii[face - step];
    if (left > 0 && radii[face] > 0)
        faces->spread[face] = 2 * (radii[face] - left) / (radii[face] + left);
}

static void revolve_line(const Mesh *mesh, int b, int j, const void *radii)
{
    const Block *nodes = &mesh->grid->blocks[b];
    const MeshBlock *block = &mesh->blocks[b];
    for (int i = 0; i <= block->ni; i++) {
        const int index = mesh_index(block, i, j);
        const Vector node = block_node(nodes, i, j);
        if (j < block->nj) {
            revolve_face(&mesh->faces[ALONG_I], index, node, block_node(nodes, i, j + 1));
            measure_spread(&mesh->faces[ALONG_I], index, 1, radii);
        }
        if (i < block->ni) {
            revolve_face(&mesh->faces[ALONG_J], index, node, block_node(nodes, i + 1, j));
            measure_spread(&mesh->faces[ALONG_J], index, block->stride, radii);
        }
        if (i < block->ni && j < block->nj)
            mesh->volume[index] = 2 * PI * centroid_radius(nodes, i, j) * mesh->planar_area[index];
    }
}

static void place_radii(const Mesh *mesh, double *radii)
{
    const Grid *grid = mesh->grid;
    for (const Row *row = mesh->rows; row < mesh->rows + mesh->row_count; row++)
        for (int i = 0; i < row->count; i++)
            radii[row->start + i] = block_cell_centre(&grid->blocks[row->block], i, row->j).y;
    for (const Join *join = grid->joins; join < grid->joins + grid->join_count; join++)
        for (int k = 0; k < join->a.count; k++) {
            const SideFace a = mesh_side_face(mesh, join->a.block, join->a.side, join->a.first + k);
            const SideFace b =
                mesh_side_face(mesh, join->b.block, join->b.side, join_partner_face(join, k));
            radii[a.outside] = radii[b.inside];
            radii[b.outside] = radii[a.inside];
        }
}

bool mesh_revolve(Mesh *mesh, int threads)
{
    mesh->volume = POOL_ARRAY(&mesh->pool, double, mesh->size);
    for (int d = 0; d < DIRECTIONS; d++) {
        mesh->faces[d].area = POOL_ARRAY(&mesh->pool, double, mesh->size);
        mesh->faces[d].spread = POOL_ARRAY(&mesh->pool, double, mesh->size);
    }
    Pool scratch = {0};
    double *radii = POOL_ARRAY(&scratch, double, mesh->size);
    const bool allocated = radii && !mesh->pool.exhausted;
    if (allocated) {
        place_radii(mesh, radii);
        mesh_for_each_line(mesh, threads, revolve_line, radii);
    }
    pool_free(&scratch);
    return allocated;
}
