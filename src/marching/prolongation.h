#ifndef KFDS_PROLONGATION_H
#define KFDS_PROLONGATION_H

#include "grid_level.h"

#include "kfds/coarsen.h"

/* Interpolates the coarse level's flow onto the fine one, and fills its halos. */
void prolong_flow(const GridLevel *coarse, const BlockParents *parents, const GridLevel *fine);

#endif
