#define _DEFAULT_SOURCE /* for anonymous mappings and madvise */

#include "slab.h"

#include <stdbool.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    HUGE_PAGE = 2 << 20,
    SMALLEST_SLAB = 16 * HUGE_PAGE,
};

/* Stands at the start of its own first huge page. */
struct Slab {
    Slab *older;
    char *start, *unused, *end;
};

static char *round_up(char *address, size_t unit)
{
    return address + -(uintptr_t)address % unit;
}

static Slab *slab_open(size_t bytes, Slab *older)
{
    const size_t size = (bytes < SMALLEST_SLAB ? SMALLEST_SLAB : bytes) + sizeof(Slab) + HUGE_PAGE;
    char *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
#ifdef MADV_HUGEPAGE
    madvise(start, size, MADV_HUGEPAGE); /* only advice: a refusal leaves ordinary pages */
#endif
    Slab *slab = (Slab *)round_up(start, HUGE_PAGE);
    *slab = (Slab){older, start, (char *)(slab + 1), start + size};
    return slab;
}

/* Otherwise the rest of its last huge page would be resident too. */
static void slab_trim(Slab *slab)
{
    char *cut = round_up(slab->unused, (size_t)sysconf(_SC_PAGESIZE));
    if (cut < slab->end && munmap(cut, (size_t)(slab->end - cut)) == 0)
        slab->end = cut;
}

char *slab_take(Slab **newest, size_t bytes)
{
    Slab *slab = *newest;
    if (!slab || bytes > (size_t)(slab->end - slab->unused)) {
        if (slab)
            slab_trim(slab);
        slab = slab_open(bytes, slab);
        if (!slab)
            return NULL;
        *newest = slab;
    }
    slab->unused += bytes;
    return slab->unused - bytes;
}

static void fault_in(char *start, const char *end, int threads)
{
#ifdef MADV_POPULATE_WRITE
    const long pages = (end - start) / HUGE_PAGE;
#pragma omp parallel for num_threads(threads) schedule(dynamic)
    for (long page = 0; page < pages; page++)
        madvise(start + page * HUGE_PAGE, HUGE_PAGE, MADV_POPULATE_WRITE);
#else
    (void)start, (void)end, (void)threads;
#endif
}

void slab_fault_in(Slab *newest, const void *until, int threads)
{
    bool reached = !until;
    for (Slab *slab = newest; slab && threads > 1; slab = slab->older) {
        const bool holds =
            (uintptr_t)until - (uintptr_t)slab < (size_t)(slab->unused - (char *)slab);
        reached |= holds;
        if (reached)
            fault_in((char *)slab, holds ? until : slab->unused, threads);
    }
}

void slab_free_all(Slab *newest)
{
    while (newest) {
        const Slab slab = *newest;
        munmap(slab.start, (size_t)(slab.end - slab.start));
        newest = slab.older;
    }
}
