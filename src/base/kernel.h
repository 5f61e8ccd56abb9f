/* For the hot loops. A file in a folder named kernels/ is compiled once for each instruction set,
 * with KERNEL_TARGET defined, and exports one table of functions (see instruction_set.h). No kernel
 * starts threads. */
#ifndef KFDS_KERNEL_H
#define KFDS_KERNEL_H

#include "kfds/vector.h"

#include <stddef.h>
#include <stdint.h>

#ifndef KERNEL_TARGET
#define KERNEL_TARGET baseline
#endif

#define JOINED(name, target) name##_##target
#define FOR_TARGET(name, target) JOINED(name, target)
#define EXPORTED(name) FOR_TARGET(name, KERNEL_TARGET)

enum {
    CACHE_LINE = 64
};

/* Sweeps over a large grid wait on memory, and the processor's own prefetching stops at every page.
 * This asks for the item `ahead` places on; past the end of its array, that is harmless. */
#define FETCH_AHEAD(item, ahead)                                                                   \
    fetch_address((uintptr_t)(item) + (uintptr_t)(ahead) * sizeof *(item))

INLINE void fetch_address(uintptr_t address)
{
    __builtin_prefetch((const void *)address, 0, 2); /* NOLINT(performance-no-int-to-ptr) */
}

/* No iteration of the next loop writes what another reads. GCC does not vectorise `omp simd` loops
 * that hold small structs, but does these. */
#if defined(KERNEL_SCALAR)
#define INDEPENDENT
#define SUMMED(...)
#define MAXIMISED(...)
#else
#if defined(__clang__)
#define INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define INDEPENDENT _Pragma("GCC ivdep")
#endif
#define PRAGMA(text) _Pragma(#text)
/* The next loop may reduce these variables lane by lane. */
#define SUMMED(...) PRAGMA(omp simd reduction(+ : __VA_ARGS__))
#define MAXIMISED(...) PRAGMA(omp simd reduction(max : __VA_ARGS__))
#endif

#endif
