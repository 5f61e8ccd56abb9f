/* Preloaded into a run that uses GCC's OpenMP library, this gives no parallel region more than two
 * threads. At exit it prints the barriers that two threads met, and the seconds spent in regions by
 * the number of threads that they asked for. */
#include <dlfcn.h>
#include <omp.h>
#include <stdio.h>
#include <string.h>

typedef void Body(void *);

void GOMP_parallel(Body *body, void *data, unsigned threads, unsigned flags);
void GOMP_parallel_loop_nonmonotonic_dynamic(Body *body, void *data, unsigned threads, long first,
                                             long end, long step, long chunk, unsigned flags);
void GOMP_barrier(void);

enum {
    MOST_ASKED = 64
};

static long barriers;
static double seconds[MOST_ASKED + 1];

#define FIND_ORIGINAL(name)                                                                        \
    static __typeof__(name) *original;                                                             \
    if (!original) {                                                                               \
        void *address = dlsym(dlopen("libgomp.so.1", RTLD_LAZY), #name);                           \
        memcpy(&original, &address, sizeof original);                                              \
    }

static unsigned granted(unsigned asked)
{
    return asked == 1 ? 1 : 2;
}

static void account(unsigned asked, double entered)
{
    if (omp_get_level() > 0)
        return;
    seconds[asked > 0 && asked < MOST_ASKED ? asked : MOST_ASKED] += omp_get_wtime() - entered;
    barriers += asked == 1 ? 0 : 2; /* one to start the team, and one to end */
}

void GOMP_parallel(Body *body, void *data, unsigned threads, unsigned flags)
{
    FIND_ORIGINAL(GOMP_parallel)
    const double entered = omp_get_wtime();
    original(body, data, granted(threads), flags);
    account(threads, entered);
}

/* This is a loop over a fixed few jobs, and the longest sets its time. */
void GOMP_parallel_loop_nonmonotonic_dynamic(Body *body, void *data, unsigned threads, long first,
                                             long end, long step, long chunk, unsigned flags)
{
    FIND_ORIGINAL(GOMP_parallel_loop_nonmonotonic_dynamic)
    const double entered = omp_get_wtime();
    original(body, data, granted(threads), first, end, step, chunk, flags);
    account(granted(threads), entered);
}

void GOMP_barrier(void)
{
    FIND_ORIGINAL(GOMP_barrier)
    if (omp_get_thread_num() == 1)
        barriers++;
    original();
}

__attribute__((destructor)) static void report(void)
{
    fprintf(stderr, "probe barriers %ld\n", barriers);
    for (int asked = 1; asked <= MOST_ASKED; asked++)
        if (seconds[asked] > 0)
            fprintf(stderr, "probe %d %g\n", asked, seconds[asked]);
}
