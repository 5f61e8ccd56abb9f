#ifndef KFDS_BUILD_H
#define KFDS_BUILD_H

#include "kfds/mesh.h"

/* As mesh_build_permeable, which uses one thread. */
bool mesh_build_on_threads(const Grid *grid, bool viscous, const bool *permeable, int threads,
                           Mesh *mesh, Error *error);

#endif
