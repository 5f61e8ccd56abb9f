/* Making and filling a FaceRecord. */
#ifndef KFDS_FACE_RECORD_H
#define KFDS_FACE_RECORD_H

#include "bundles.h"
#include "domain.h"

/* With room for the tangent if that is wanted and the scheme has one. Sets pool->exhausted when
 * memory runs out. */
FaceRecord face_record_create(const Domain *domain, bool wants_tangent, Pool *pool);

/* One line of faces, whose λ is `diffusion`. */
void face_record_line(const Domain *domain, const FaceRun *run, Direction direction,
                      DiffusionField diffusion, const FaceRecord *record);

/* Sets record->change to the difference of two flows. */
void face_record_change(const Domain *domain, const Flow *from, const Flow *to,
                        const FaceRecord *record);

/* The same in parts, so that a row can be done while it is in the cache. All threads of a parallel
 * region call the second, which ends without a barrier. */
void face_record_change_row(const Domain *domain, const Flow *from, const Flow *to, Row row,
                            const FaceRecord *record);
void face_record_change_halos(const Domain *domain, const Flow *from, const Flow *to,
                              const FaceRecord *record);

#endif
