/* What Newton's method needs to know of each face, in single precision. A residual records it in
 * passing. The preconditioner is made from it, and so is the tangent of the inviscid flux. */
#ifndef KFDS_BUNDLES_H
#define KFDS_BUNDLES_H

#include "fields.h"

#include "kfds/jacobian.h"
#include "kfds/mesh.h"

#include <stdint.h>

/* A state for each of several cells or faces. */
typedef struct {
    float density[LANES], u[LANES], v[LANES], pressure[LANES];
} BundleStates;

/* LANES faces in a line, the first of which has an index that LANES divides. */
typedef struct {
    float closeness[LANES]; /* 1 over the distance between its cells; 0 in inviscid flow */
    float lambda[EQUATIONS][LANES], acoustic[LANES];
    /* The rest is set only for a scheme that has a tangent. */
    BundleStates mean; /* of its two sides, in its own frame */
    int32_t left[EQUATIONS][LANES], right[EQUATIONS][LANES]; /* SlopeRates, packed */
} FaceBundle;

/* A small change of the flow, by mesh index. */
typedef struct {
    float *density, *u, *v, *pressure;
} ChangeField;

/* The tangent holds λ fixed, and takes both sides of a face as one state. That is true enough in
 * smooth flow, and several times cheaper than a difference of two fluxes. A bundle is rough if one
 * of its faces has a shock or another jump, and then takes the flux itself. */
typedef struct {
    FaceBundle *bundles[DIRECTIONS]; /* by face / LANES */
    bool *rough[DIRECTIONS];         /* likewise; NULL for a scheme without a tangent */
    ChangeField change;
} FaceRecord;

INLINE void change_set(const ChangeField *change, long at, const Flow *from, const Flow *to)
{
    change->density[at] = (float)(to->density[at] - from->density[at]);
    change->u[at] = (float)(to->u[at] - from->u[at]);
    change->v[at] = (float)(to->v[at] - from->v[at]);
    change->pressure[at] = (float)(to->pressure[at] - from->pressure[at]);
}

INLINE FloatState bundle_state(const BundleStates *states, int lane)
{
    return (FloatState){states->density[lane], states->u[lane], states->v[lane],
                        states->pressure[lane]};
}

INLINE void bundle_set_state(BundleStates *states, int lane, FloatState w)
{
    states->density[lane] = w.density;
    states->u[lane] = w.u;
    states->v[lane] = w.v;
    states->pressure[lane] = w.pressure;
}

#endif
