#include "domain.h"

#include "boundaries.h"
#include "hoop.h"
#include "mesh/build.h"

#include <omp.h>

ConservedField conserved_field_create(Pool *pool, int size)
{
    return (ConservedField){POOL_ARRAY(pool, double, size), POOL_ARRAY(pool, double, size),
                            POOL_ARRAY(pool, double, size), POOL_ARRAY(pool, double, size)};
}

DiffusionField diffusion_field_create(Pool *pool, int size)
{
    return (DiffusionField){conserved_field_create(pool, size), POOL_ARRAY(pool, double, size),
                            POOL_ARRAY(pool, double, size)};
}

static DiffusedField diffused_field_create(Pool *pool, int size)
{
    return (DiffusedField){POOL_ARRAY(pool, double, size), POOL_ARRAY(pool, double, size),
                           POOL_ARRAY(pool, double, size)};
}

static RowScratch scratch_create(Pool *pool, int size)
{
    return (RowScratch){diffusion_field_create(pool, size), conserved_field_create(pool, size),
                        conserved_field_create(pool, size), conserved_field_create(pool, size),
                        conserved_field_create(pool, size), diffused_field_create(pool, size),
                        diffused_field_create(pool, size)};
}

static bool add_hoop_force(Domain *domain)
{
    Source *hoop = hoop_create(domain);
    if (hoop)
        domain_add_source(domain, hoop);
    return hoop;
}

bool domain_build(const Grid *grid, const Problem *problem, Tuning tuning, Team *team,
                  Domain *domain, Error *error)
{
    *domain = (Domain){.problem = problem, .tuning = tuning, .sound_share = 1, .team = team};
    const Mesh *mesh = &domain->mesh;
    Pool *pool = &domain->pool;
    const int threads = team_threads(team, (int)grid->cell_count);
    bool *permeable = POOL_ARRAY(pool, bool, grid->patch_count);
    for (int p = 0; permeable && p < grid->patch_count; p++)
        permeable[p] = !boundary_kinds[problem->conditions[p].type].impermeable;
    if (!instruction_set_choose(&domain->instructions, error) ||
        !mesh_build_on_threads(grid, problem->gas.viscosity > 0, permeable, threads, &domain->mesh,
                               error))
        return false;
    domain->row_sums = POOL_ARRAY(pool, Conserved, mesh->row_count);
    domain->seals[ALONG_I] = POOL_ARRAY(pool, unsigned char, mesh->size);
    domain->seals[ALONG_J] = POOL_ARRAY(pool, unsigned char, mesh->size);
    domain->ghost_of_face[ALONG_I] = POOL_ARRAY(pool, int, mesh->size);
    domain->ghost_of_face[ALONG_J] = POOL_ARRAY(pool, int, mesh->size);
    domain->shares = POOL_ARRAY(pool, Share, team->most);
    domain->scratch = POOL_ARRAY(pool, RowScratch, team->most);
    for (int thread = 0; domain->scratch && thread < team->most; thread++)
        domain->scratch[thread] = scratch_create(pool, mesh->longest_row + LANES);
    if (pool->exhausted || !boundaries_add_to(domain) ||
        (grid->axisymmetric && !add_hoop_force(domain)))
        return FAIL_MEMORY(error);
    return !problem_is_turbulent(problem) ||
           wall_field_create(mesh, problem, threads, pool, &domain->walls, error);
}

void domain_free(Domain *domain)
{
    mesh_free(&domain->mesh);
    pool_free(&domain->pool);
}

void domain_add_source(Domain *domain, Source *source)
{
    source->next = domain->sources;
    domain->sources = source;
}

int domain_threads(const Domain *domain)
{
    return team_threads(domain->team, domain->mesh.cell_count);
}

/* The work before a row: its cells, and a fixed cost for starting each row. */
static long long work_before(const Mesh *mesh, int row)
{
    const int cells = row < mesh->row_count ? mesh->rows[row].before : mesh->cell_count;
    return cells + 2LL * LANES * row;
}

static const Row *first_row_of(const Mesh *mesh, int thread, int threads)
{
    const long long work = work_before(mesh, mesh->row_count) * thread / threads;
    int low = 0;
    for (int high = mesh->row_count; low < high;) {
        const int middle = (low + high) / 2;
        if (work_before(mesh, middle) < work)
            low = middle + 1;
        else
            high = middle;
    }
    return mesh->rows + low;
}

RowSpan domain_my_rows(const Domain *domain)
{
    const int thread = omp_get_thread_num();
    const int threads = omp_get_num_threads();
    return (RowSpan){first_row_of(&domain->mesh, thread, threads),
                     first_row_of(&domain->mesh, thread + 1, threads)};
}

const Row *domain_next_row(const Domain *domain, const Row *last)
{
    const Row *rows = domain->mesh.rows;
    if (!last) {
        const RowSpan mine = domain_my_rows(domain);
        share_begin(domain->shares, (int)(mine.first - rows), (int)(mine.end - rows));
    }
    const int row = share_take(domain->shares);
    return row == NO_ITEM ? NULL : &rows[row];
}

Conserved domain_add_rows(const Domain *domain)
{
    Conserved sum = {0};
    for (int row = 0; row < domain->mesh.row_count; row++)
        sum = conserved_add(sum, domain->row_sums[row]);
    return sum;
}

Conserved domain_flux_units(const Domain *domain)
{
    const Primitive stream = domain->problem->free_stream;
    const double sound = gas_sound_speed(domain->problem->gas.gamma, stream);
    const double speed = domain->sound_share * sound;
    const double mass = stream.density * speed;
    return (Conserved){mass, mass * speed, mass * speed, mass * sound * sound};
}
