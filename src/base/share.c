#include "share.h"

#include <omp.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    int first, end;
} Run;

static uint64_t packed(Run run)
{
    return (uint64_t)run.end << 32 | (uint32_t)run.first;
}

static Run run_of(Share *share)
{
    const uint64_t run = atomic_load_explicit(&share->run, memory_order_relaxed);
    return (Run){(int)(run & UINT32_MAX), (int)(run >> 32)};
}

/* Fails if another thread has changed it meanwhile. */
static bool shorten(Share *share, Run from, Run to)
{
    uint64_t expected = packed(from);
    return atomic_compare_exchange_strong_explicit(&share->run, &expected, packed(to),
                                                   memory_order_relaxed, memory_order_relaxed);
}

void share_begin(Share *shares, int first, int end)
{
    atomic_store_explicit(&shares[omp_get_thread_num()].run, packed((Run){first, end}),
                          memory_order_relaxed);
}

/* Returns false if no thread has anything to spare. */
static bool relieve_busiest(Share *shares)
{
    Share *busiest = NULL;
    Run longest = {0, 1};
    for (Share *share = shares; share < shares + omp_get_num_threads(); share++) {
        const Run run = run_of(share);
        if (run.end - run.first > longest.end - longest.first) {
            busiest = share;
            longest = run;
        }
    }
    const int middle = longest.end - (longest.end - longest.first) / 2;
    if (busiest && shorten(busiest, longest, (Run){longest.first, middle}))
        share_begin(shares, middle, longest.end);
    return busiest;
}

int share_take(Share *shares)
{
    Share *mine = &shares[omp_get_thread_num()];
    for (;;) {
        const Run run = run_of(mine);
        if (run.first == run.end && !relieve_busiest(shares))
            return NO_ITEM;
        if (run.first < run.end && shorten(mine, run, (Run){run.first + 1, run.end}))
            return run.first;
    }
}

int share_first(Share *shares, int count)
{
    const long long thread = omp_get_thread_num();
    const int threads = omp_get_num_threads();
    share_begin(shares, (int)(count * thread / threads), (int)(count * (thread + 1) / threads));
    return share_take(shares);
}
