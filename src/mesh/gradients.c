/* Weights for the compact gradient at each face, from its two cells and its two nodes. A node is
 * placed by the same mean that gives its value, so a linear field is exact on any grid. */
#include "base/slab.h"
#include "stages.h"

/* By index. */
typedef struct {
    Vector *centres, *nodes;
} Positions;

static Vector mirror_image(Vector point, const BoundaryFace *face)
{
    const double distance = vector_dot(vector_subtract(face->from, point), face->normal);
    return vector_add(point, vector_scale(2 * distance, face->normal));
}

/* A wall's ghost is the mirror image of its cell. Where gas passes, the ghost continues the grid
 * line: in a mirror, its copy of the cell would cancel the normal gradient of a boundary layer that
 * leaves at a slant, and the false stress would drive a pressure gradient that grows as 1 / h. */
static Vector ghost_centre(const Mesh *mesh, const Ghost *ghost, Vector inside)
{
    const BoundaryFace *face = &ghost->geometry;
    return mesh->permeable && mesh->permeable[ghost->patch]
               ? vector_subtract(vector_add(face->from, face->to), inside)
               : mirror_image(inside, face);
}

static void place_centres(const Mesh *mesh, int b, int j, const void *positions)
{
    const MeshBlock *block = &mesh->blocks[b];
    Vector *centres = ((const Positions *)positions)->centres;
    for (int i = 0; j < block->nj && i < block->ni; i++)
        centres[mesh_index(block, i, j)] = block_cell_centre(&mesh->grid->blocks[b], i, j);
}

static void place_halo_centres(const Mesh *mesh, Vector *centres)
{
    const Grid *grid = mesh->grid;
    for (const Ghost *ghost = mesh->ghosts; ghost < mesh->ghosts + mesh->patch_face_count; ghost++)
        centres[ghost->near] = ghost_centre(mesh, ghost, centres[ghost->face.inside]);
    for (int n = 0; n < grid->join_count; n++)
        for (int k = 0; k < grid->joins[n].a.count; k++) {
            const Join *join = &grid->joins[n];
            const SideFace a = mesh_side_face(mesh, join->a.block, join->a.side, join->a.first + k);
            const SideFace b =
                mesh_side_face(mesh, join->b.block, join->b.side, join_partner_face(join, k));
            centres[a.outside] = vector_subtract(centres[b.inside], join->shift);
            centres[b.outside] = vector_add(centres[a.inside], join->shift);
        }
}

static void place_nodes(const Mesh *mesh, int b, int j, const void *positions)
{
    const Vector *centres = ((const Positions *)positions)->centres;
    Vector *nodes = ((const Positions *)positions)->nodes;
    const MeshBlock *block = &mesh->blocks[b];
    int junction = mesh_first_junction(mesh, mesh_index(block, 0, j));
    for (int i = 0; i <= block->ni; i++) {
        const int c = mesh_index(block, i, j);
        const int below = c - block->stride;
        if (junction < mesh->junction_count && mesh->junctions[junction].node == c)
            nodes[c] = vector_add(block_node(&mesh->grid->blocks[b], i, j),
                                  mesh->junctions[junction++].offset);
        else
            nodes[c] = vector_midpoint(vector_midpoint(centres[c], centres[below - 1]),
                                       vector_midpoint(centres[c - 1], centres[below]));
    }
}

static void weigh_gradient(const Faces *faces, int index, Vector across, Vector along)
{
    const double area = vector_cross(across, along);
    if (area == 0)
        return;
    faces->across_x[index] = along.y / area;
    faces->across_y[index] = -along.x / area;
    faces->along_x[index] = -across.y / area;
    faces->along_y[index] = across.x / area;
}

static void weigh_line(const Mesh *mesh, int b, int j, const void *positions)
{
    const Vector *centres = ((const Positions *)positions)->centres;
    const Vector *nodes = ((const Positions *)positions)->nodes;
    const MeshBlock *block = &mesh->blocks[b];
    for (int i = 0; i <= block->ni; i++) {
        const int c = mesh_index(block, i, j);
        if (j < block->nj)
            weigh_gradient(&mesh->faces[ALONG_I], c, vector_subtract(centres[c], centres[c - 1]),
                           vector_subtract(nodes[c + block->stride], nodes[c]));
        if (i < block->ni)
            weigh_gradient(&mesh->faces[ALONG_J], c,
                           vector_subtract(centres[c], centres[c - block->stride]),
                           vector_subtract(nodes[c + 1], nodes[c]));
    }
}

static void allocate_weights(Mesh *mesh, Faces *faces)
{
    faces->across_x = POOL_ARRAY(&mesh->pool, double, mesh->size);
    faces->across_y = POOL_ARRAY(&mesh->pool, double, mesh->size);
    faces->along_x = POOL_ARRAY(&mesh->pool, double, mesh->size);
    faces->along_y = POOL_ARRAY(&mesh->pool, double, mesh->size);
}

/* The radius lies midway between the two cells, as the face's velocity does, so that v / r is exact
 * where v grows in proportion to r. Only a ghost's centre can take that near to the axis. */
static void weigh_ring_face(const Faces *faces, int index, Vector left, Vector right)
{
    const double radius = faces->area[index] / (2 * PI * faces->length[index]);
    if (radius > 0)
        faces->per_radius[index] = 1 / larger(vector_midpoint(left, right).y, 0.5 * radius);
}

static void weigh_ring_line(const Mesh *mesh, int b, int j, const void *positions)
{
    const Vector *centres = ((const Positions *)positions)->centres;
    const MeshBlock *block = &mesh->blocks[b];
    const int stride = block->stride;
    for (int i = 0; i <= block->ni; i++) {
        const int c = mesh_index(block, i, j);
        if (j < block->nj)
            weigh_ring_face(&mesh->faces[ALONG_I], c, centres[c - 1], centres[c]);
        if (i < block->ni)
            weigh_ring_face(&mesh->faces[ALONG_J], c, centres[c - stride], centres[c]);
        if (i == block->ni || j == block->nj)
            continue;
        mesh->centres.per_radius[c] = 1 / centres[c].y;
        weigh_gradient(&mesh->centres, c, vector_subtract(centres[c + 1], centres[c - 1]),
                       vector_subtract(centres[c + stride], centres[c - stride]));
    }
}

/* What viscous stresses need besides, in axisymmetric flow. */
static bool weigh_rings(Mesh *mesh, int threads, const Positions *positions)
{
    allocate_weights(mesh, &mesh->centres);
    mesh->centres.per_radius = POOL_ARRAY(&mesh->pool, double, mesh->size);
    for (int d = 0; d < DIRECTIONS; d++)
        mesh->faces[d].per_radius = POOL_ARRAY(&mesh->pool, double, mesh->size);
    if (mesh->pool.exhausted)
        return false;
    mesh_for_each_line(mesh, threads, weigh_ring_line, positions);
    return true;
}

bool mesh_weigh_gradients(Mesh *mesh, int threads)
{
    for (int d = 0; d < DIRECTIONS; d++)
        allocate_weights(mesh, &mesh->faces[d]);
    Pool scratch = {0};
    const Positions positions = {POOL_ARRAY(&scratch, Vector, mesh->size),
                                 POOL_ARRAY(&scratch, Vector, mesh->size)};
    bool done = !mesh->pool.exhausted && !scratch.exhausted;
    if (done) {
        slab_fault_in(mesh->pool.slab, NULL, threads);
        slab_fault_in(scratch.slab, NULL, threads);
        mesh_for_each_line(mesh, threads, place_centres, &positions);
        place_halo_centres(mesh, positions.centres);
        done = mesh_list_junctions(mesh, positions.centres) &&
               (!mesh->grid->axisymmetric || weigh_rings(mesh, threads, &positions));
    }
    if (done) {
        mesh_for_each_line(mesh, threads, place_nodes, &positions);
        mesh_for_each_line(mesh, threads, weigh_line, &positions);
    }
    pool_free(&scratch);
    return done;
}
