#include "face_record.h"

#include "tangent_kernels.h"

#include <string.h>

static bool has_tangent(Scheme scheme)
{
    return (scheme.flux == FLUX_KFDS_A || scheme.flux == FLUX_KFDS_B) && scheme.order == 2 &&
           scheme.reconstruction == RECONSTRUCTION_ALBADA;
}

FaceRecord face_record_create(const Domain *domain, bool wants_tangent, Pool *pool)
{
    const int size = domain->mesh.size;
    FaceRecord record = {.bundles = {POOL_ARRAY(pool, FaceBundle, size / LANES),
                                     POOL_ARRAY(pool, FaceBundle, size / LANES)}};
    if (!wants_tangent || !has_tangent(domain->problem->scheme))
        return record;
    record.rough[ALONG_I] = POOL_ARRAY(pool, bool, size / LANES);
    record.rough[ALONG_J] = POOL_ARRAY(pool, bool, size / LANES);
    record.change = (ChangeField){POOL_ARRAY(pool, float, size), POOL_ARRAY(pool, float, size),
                                  POOL_ARRAY(pool, float, size), POOL_ARRAY(pool, float, size)};
    return record;
}

void face_record_line(const Domain *domain, const FaceRun *run, Direction direction,
                      DiffusionField diffusion, const FaceRecord *record)
{
    const TangentKernels *kernels = tangent_kernels(domain->instructions);
    FaceBundle *bundles = record->bundles[direction] + run->first / LANES;
    kernels->record(run, diffusion, bundles);
    if (!record->rough[direction])
        return;
    bool *rough = record->rough[direction] + run->first / LANES;
    kernels->linearise(run, diffusion.flattening, bundles, rough);
    /* outlet_flux needs the flux itself, and not only its change. */
    const unsigned char *seals = domain->seals[direction] + run->first;
    for (long k = 0; k < run->count; k += LANES)
        rough[k / LANES] |= memchr(seals + k, SEAL_OUTLET, LANES) != NULL;
}

void face_record_change_row(const Domain *domain, const Flow *from, const Flow *to, Row row,
                            const FaceRecord *record)
{
    tangent_kernels(domain->instructions)->subtract(from, to, row.start, row.count, record->change);
}

void face_record_change_halos(const Domain *domain, const Flow *from, const Flow *to,
                              const FaceRecord *record)
{
    const Mesh *mesh = &domain->mesh;
#pragma omp for nowait
    for (int n = 0; n < mesh->copy_count; n++)
        change_set(&record->change, mesh->copies[n].target, from, to);
#pragma omp for nowait
    for (int n = 0; n < mesh->ghost_count; n++) {
        change_set(&record->change, mesh->ghosts[n].near, from, to);
        if (mesh->ghosts[n].far != NO_CELL)
            change_set(&record->change, mesh->ghosts[n].far, from, to);
    }
}

void face_record_change(const Domain *domain, const Flow *from, const Flow *to,
                        const FaceRecord *record)
{
#pragma omp parallel num_threads(domain_threads(domain))
    {
        const RowSpan rows = domain_my_rows(domain);
        for (const Row *row = rows.first; row < rows.end; row++)
            face_record_change_row(domain, from, to, *row, record);
        face_record_change_halos(domain, from, to, record);
    }
}
