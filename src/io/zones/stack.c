#include "stack.h"

Stack stack_of(const Zone *zone, int span)
{
    return (Stack){zone, span, zone->size[other_axis(span, 0)], zone->size[other_axis(span, 1)],
                   zone->size[span]};
}

double stack_spacing(const Stack *stack, int i, int j)
{
    const Point base = stack_point(stack, i, j, 0);
    return larger(magnitude(difference(stack_point(stack, i > 0 ? i - 1 : 1, j, 0), base)),
                  magnitude(difference(stack_point(stack, i, j > 0 ? j - 1 : 1, 0), base)));
}
