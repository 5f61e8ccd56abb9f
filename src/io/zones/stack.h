/* A zone seen as layers of nodes across one of its indices. */
#ifndef KFDS_STACK_H
#define KFDS_STACK_H

#include "zone.h"

/* The share of a cell by which the layers of a real extrusion may differ. */
#define LAYER_MISMATCH 0.02

typedef struct {
    double at[AXES];
} Point;

typedef struct {
    const Zone *zone;
    int span;
    int ni, nj, layers; /* nodes */
} Stack;

Stack stack_of(const Zone *zone, int span);

/* The size of the first layer's cells beside a node. */
double stack_spacing(const Stack *stack, int i, int j);

INLINE Point zone_point(const Zone *zone, size_t node)
{
    double *const *of = zone->coordinates;
    return (Point){{of[0] ? of[0][node] : 0, of[1] ? of[1][node] : 0, of[2] ? of[2][node] : 0}};
}

INLINE Point stack_point(const Stack *stack, int i, int j, int layer)
{
    const int *size = stack->zone->size;
    const size_t steps[AXES] = {1, (size_t)size[0], (size_t)size[0] * (size_t)size[1]};
    return zone_point(stack->zone, (size_t)i * steps[other_axis(stack->span, 0)] +
                                       (size_t)j * steps[other_axis(stack->span, 1)] +
                                       (size_t)layer * steps[stack->span]);
}

INLINE Point difference(Point a, Point b)
{
    return (Point){{a.at[0] - b.at[0], a.at[1] - b.at[1], a.at[2] - b.at[2]}};
}

INLINE double magnitude(Point a)
{
    return larger(fabs(a.at[0]), larger(fabs(a.at[1]), fabs(a.at[2])));
}

#endif
