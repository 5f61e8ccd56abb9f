/* Zeroed memory in huge pages, where the system has them. Faulting in ordinary pages one by one
 * takes up to a quarter of a short run. Memory that is never touched costs nothing. */
#ifndef KFDS_SLAB_H
#define KFDS_SLAB_H

#include <stddef.h>

typedef struct Slab Slab;

/* From *newest, which starts as NULL, or from a new slab that takes its place. NULL if memory runs
 * out. */
char *slab_take(Slab **newest, size_t bytes);

/* Has the system clear the pages of all that was taken before `until`, or of everything if that is
 * NULL. Left to their first use, threads would all ask for the same page at once. */
void slab_fault_in(Slab *newest, const void *until, int threads);

void slab_free_all(Slab *newest);

#endif
