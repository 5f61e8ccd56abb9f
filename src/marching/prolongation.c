#include "prolongation.h"

/* How far a fine cell's centre lies from its parent's, in parents: towards the neighbour `side`. */
typedef struct {
    int side;
    double distance;
} Offset;

static Offset offset_in_parent(const int *parents, int cells, int k)
{
    const bool has_earlier = k > 0 && parents[k - 1] == parents[k];
    const bool has_later = k + 1 < cells && parents[k + 1] == parents[k];
    return (Offset){has_earlier ? 1 : -1, has_earlier == has_later ? 0 : 0.25};
}

/* A convex combination of the parent and two neighbours, so it is as physical as they are. */
void prolong_flow(const GridLevel *coarse, const BlockParents *parents, const GridLevel *fine)
{
    const Domain *domain = &fine->domain;
#pragma omp parallel num_threads(domain_threads(domain))
    {
        const RowSpan rows = domain_my_rows(domain);
        for (const Row *row = rows.first; row < rows.end; row++) {
            const MeshBlock *block = &coarse->domain.mesh.blocks[row->block];
            const BlockParents of = parents[row->block];
            const Offset up = offset_in_parent(of.j, domain->mesh.blocks[row->block].nj, row->j);
            for (int i = 0; i < row->count; i++) {
                const Offset along = offset_in_parent(of.i, row->count, i);
                const int parent = mesh_index(block, of.i[i], of.j[row->j]);
                const Primitive w = flow_at(&coarse->flow, parent);
                const Primitive di =
                    primitive_subtract(flow_at(&coarse->flow, parent + along.side), w);
                const Primitive dj =
                    primitive_subtract(flow_at(&coarse->flow, parent + up.side * block->stride), w);
                flow_set(&fine->flow, row->start + i, domain->problem->gas.gamma,
                         primitive_step(primitive_step(w, along.distance, di), up.distance, dj));
                const double *nu_tilde = coarse->flow.nu_tilde;
                if (nu_tilde)
                    fine->flow.nu_tilde[row->start + i] =
                        (1 - along.distance - up.distance) * nu_tilde[parent] +
                        along.distance * nu_tilde[parent + along.side] +
                        up.distance * nu_tilde[parent + up.side * block->stride];
            }
        }
#pragma omp barrier
        flow_fill_halos(domain, &fine->flow);
    }
}
