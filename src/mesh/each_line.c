#include "stages.h"

void mesh_for_each_line(const Mesh *mesh, int threads, LineWork *work, const void *data)
{
#pragma omp parallel for num_threads(threads)
    for (int r = 0; r < mesh->row_count; r++) {
        const Row row = mesh->rows[r];
        work(mesh, row.block, row.j, data);
        if (row.j + 1 == mesh->blocks[row.block].nj)
            work(mesh, row.block, row.j + 1, data);
    }
}
