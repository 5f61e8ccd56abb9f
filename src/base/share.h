/* Divides the items of a loop among the threads of a parallel region. Each goes through a run of
 * its own, which it finds in its cache, and then takes over half of what a slower one has left.
 * Cores differ in speed, and so do items.
 *
 * `shares` has one element for each thread, zeroed at first. A barrier must part two loops. */
#ifndef KFDS_SHARE_H
#define KFDS_SHARE_H

#include <stdatomic.h>
#include <stdint.h>

enum {
    NO_ITEM = -1
};

typedef struct {
    _Alignas(64) _Atomic uint64_t run; /* its first item and its end, which change together */
} Share;

/* Sets the calling thread's own run. */
void share_begin(Share *shares, int first, int end);

/* Its next item, or NO_ITEM. */
int share_take(Share *shares);

/* Both, for equal runs of `count` items. */
int share_first(Share *shares, int count);

#endif
