/* The later stages of mesh_build. Each returns false when memory runs out. */
#ifndef KFDS_STAGES_H
#define KFDS_STAGES_H

#include "kfds/mesh.h"

bool mesh_revolve(Mesh *mesh, int threads);

bool mesh_list_halos(Mesh *mesh);

bool mesh_measure_bends(Mesh *mesh);

/* `centres` has those of the cells and the first layer of halos, by index. */
bool mesh_list_junctions(Mesh *mesh, const Vector *centres);

bool mesh_weigh_gradients(Mesh *mesh, int threads);

/* Work on one line of a block's nodes, and on the faces and cells that start from them. */
typedef void LineWork(const Mesh *mesh, int block, int j, const void *data);

void mesh_for_each_line(const Mesh *mesh, int threads, LineWork *work, const void *data);

#endif
