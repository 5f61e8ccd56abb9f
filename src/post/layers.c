/* Displacement and momentum thickness, along the grid line that leaves each face of a wall.
 * docs/output.md says where a layer is taken to end. */
#include "kfds/walls.h"

#include <omp.h>

/* One cell of such a line. */
typedef struct {
    double height, depth;  /* of its centre above the wall, and of the cell itself */
    double density, speed; /* along the wall */
} Stratum;

/* One side of a join, and the next on the same block. */
typedef struct Crossing {
    FaceRange from, to;
    bool reversed;
    const struct Crossing *next;
} Crossing;

typedef struct {
    const Grid *grid;
    const Solver *solver;
    const Crossing **crossings; /* by block */
    Stratum *strata;
    int count, capacity;
} Line;

/* A line enters a block through face k of a side. */
typedef struct {
    int block;
    Side side;
    int k;
} Entry;

static bool list_crossings(Line *line, Pool *pool)
{
    const Grid *grid = line->grid;
    line->crossings = POOL_ARRAY(pool, const Crossing *, grid->block_count);
    Crossing *room = POOL_ARRAY(pool, Crossing, 2 * grid->join_count + 1);
    if (pool->exhausted)
        return false;
    for (int n = 0; n < 2 * grid->join_count; n++) {
        const Join *join = &grid->joins[n / 2];
        const FaceRange from = n % 2 ? join->b : join->a;
        if (vector_length(join->shift) > 0)
            continue;
        room[n] = (Crossing){from, n % 2 ? join->a : join->b, join->reversed,
                             line->crossings[from.block]};
        line->crossings[from.block] = &room[n];
    }
    return true;
}

/* Moves on to the block behind the opposite side, if there is one. */
static bool cross_block(const Line *line, Entry *entry)
{
    const Side opposite = (Side)(entry->side + (side_is_upper(entry->side) ? -1 : 1));
    for (const Crossing *join = line->crossings[entry->block]; join; join = join->next) {
        const int k = entry->k - join->from.first;
        if (join->from.side != opposite || k < 0 || k >= join->from.count)
            continue;
        *entry = (Entry){join->to.block, join->to.side,
                         join->to.first + (join->reversed ? join->to.count - 1 - k : k)};
        return true;
    }
    return false;
}

/* Returns false where the line stops rising from the wall. */
static bool climb_block(Line *line, Entry entry, const WallSample *wall, double *top)
{
    const Block *block = &line->grid->blocks[entry.block];
    const bool along_i = side_runs_along_j(entry.side);
    const int cells = along_i ? block->ni : block->nj;
    for (int step = 0; step < cells; step++) {
        const int deep = side_is_upper(entry.side) ? cells - 1 - step : step;
        const int i = along_i ? deep : entry.k;
        const int j = along_i ? entry.k : deep;
        const double height =
            vector_dot(vector_subtract(wall->centre, block_cell_centre(block, i, j)), wall->normal);
        const double depth = 2 * (height - *top);
        if (!(depth > 0) || line->count == line->capacity)
            return false;
        const Primitive w = solver_cell(line->solver, entry.block, i, j);
        line->strata[line->count++] =
            (Stratum){height, depth, w.density, to_face_frame(w, wall->normal).v};
        *top += depth;
    }
    return true;
}

/* Height times velocity gradient, between a stratum and the next: it peaks inside a layer, and dies
 * away at its edge. */
static double moment_of_shear(const Stratum *at)
{
    return 0.5 * (at[0].height + at[1].height) * (at[1].speed - at[0].speed) /
           (at[1].height - at[0].height);
}

/* Speeds count along the fastest flow on the line, so a bubble's backflow is never an edge. */
static int find_edge(const Stratum *strata, int count, double wall_speed)
{
    double fastest = 0;
    for (int k = 0; k < count; k++)
        if (fabs(strata[k].speed - wall_speed) > fabs(fastest))
            fastest = strata[k].speed - wall_speed;
    const double sense = copysign(1, fastest);
    double peak = 0;
    for (int k = 0; k + 1 < count; k++) {
        const double here = sense * moment_of_shear(&strata[k]);
        peak = larger(peak, here);
        /* Under an outer flow with shear of its own, it only passes through a minimum. */
        const bool bottoms_out =
            k + 2 < count && here < 0.25 * peak && sense * moment_of_shear(&strata[k + 1]) > here;
        if (sense * (strata[k].speed - wall_speed) > 0 && (here < 0.002 * peak || bottoms_out))
            return k;
    }
    return count - 1;
}

static void measure_layer(Line *line, Entry entry, WallSample *wall)
{
    line->count = 0;
    for (double top = 0; climb_block(line, entry, wall, &top) && cross_block(line, &entry);)
        continue;
    wall->displacement_thickness = wall->momentum_thickness = 0;
    if (line->count == 0)
        return;
    const Stratum *edge = &line->strata[find_edge(line->strata, line->count, wall->speed)];
    const double outer = edge->speed - wall->speed;
    for (const Stratum *at = line->strata; outer != 0 && at < edge; at++) {
        const double speed = (at->speed - wall->speed) / outer;
        const double flux = speed * at->density / edge->density;
        wall->displacement_thickness += (1 - flux) * at->depth;
        wall->momentum_thickness += flux * (1 - speed) * at->depth;
    }
}

/* All threads of a parallel region call this. */
static void measure_patches(Line line, const Problem *problem, const Walls *walls)
{
    for (int p = 0; p < line.grid->patch_count; p++) {
        if (!boundary_kinds[problem->conditions[p].type].no_slip)
            continue;
        const FaceRange range = line.grid->patches[p].range;
#pragma omp for nowait
        for (int k = 0; k < range.count; k++)
            measure_layer(&line, (Entry){range.block, range.side, range.first + k},
                          &walls->patch_samples[p][k]);
    }
}

bool walls_measure_layers(Walls *walls, const Grid *grid, const Problem *problem,
                          const Solver *solver, Error *error)
{
    const int threads = solver_threads(solver);
    Pool pool = {0};
    Line line = {.grid = grid, .solver = solver};
    for (int b = 0; b < grid->block_count; b++)
        line.capacity += grid->blocks[b].ni + grid->blocks[b].nj;
    Stratum *strata = POOL_ARRAY(&pool, Stratum, (size_t)threads * (size_t)line.capacity);
    const bool ok = list_crossings(&line, &pool);
    if (ok) {
#pragma omp parallel num_threads(threads) firstprivate(line)
        {
            line.strata = strata + (size_t)omp_get_thread_num() * (size_t)line.capacity;
            measure_patches(line, problem, walls);
        }
    }
    pool_free(&pool);
    return ok || FAIL_MEMORY(error);
}
