#define _GNU_SOURCE /* for the processors that a thread may use */
#include "team.h"

#include "kfds/machine.h"
#include "kfds/vector.h"

#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

enum {
    CELLS_PER_THREAD = 2000 /* with fewer, the barriers cost more than the thread saves */
};

static const double verdict_seconds = 0.02; /* several of the scheduler's time slices */
static const double seconds_between_counts = 0.01;

static const Allowance *process_allowance;

static int fewer(int a, int b)
{
    return a < b ? a : b;
}

void team_request(int threads)
{
    char digits[16];
    snprintf(digits, sizeof digits, "%d", threads);
    setenv("OMP_NUM_THREADS", digits, true);
    omp_set_num_threads(threads);
}

void team_allow(const Allowance *allowance)
{
    process_allowance = allowance;
    omp_set_num_threads(allowance->threads);
}

static bool is_limited(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

static int usable(bool adaptive, int threads)
{
    return adaptive ? fewer(threads, omp_get_num_procs()) : threads;
}

Team team_start(void)
{
    const int threads = omp_get_max_threads();
    const int most = process_allowance ? process_allowance->most : threads;
    const bool dynamic_given = getenv("OMP_DYNAMIC");
    const bool adaptive = dynamic_given ? omp_get_dynamic() : !getenv("OMP_NUM_THREADS");
    Team team = {.least = adaptive ? 1 : threads,
                 .most = most,
                 .cramped = is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA),
                 .started = 1,
                 .allowance = process_allowance,
                 .adaptive = adaptive,
                 .whole = dynamic_given && !adaptive,
                 .patience = 0.25,
                 .count_free_cores = machine_free_cores,
                 .free_cores = {machine_free_cores(1)}};
    team.size = team.ceiling = usable(adaptive, threads);
    return team;
}

int team_threads(const Team *team, int cells)
{
    if (team->split_up)
        return 1;
    const int *counts = team->free_cores;
    const int cores = counts[0] > counts[1] ? counts[0] : counts[1];
    const int busy = cells < CELLS_PER_THREAD ? 1 : cells / CELLS_PER_THREAD;
    const int adapted = team->adaptive ? fewer(team->size, cores) : team->size;
    const int size = adapted > team->least ? adapted : team->least;
    return team->whole ? size : fewer(size, busy);
}

static void leave_core(int core)
{
    cpu_set_t allowed;
    if (core < 0 || sched_getcpu() != core || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    cpu_set_t others = allowed;
    CPU_CLR(core, &others);
    if (sched_setaffinity(0, sizeof others, &others) == 0)
        sched_setaffinity(0, sizeof allowed, &allowed);
}

/* Some systems put a new thread on its parent's core, where the two would spin in turn for many
 * milliseconds. */
static void start_apart(int threads)
{
    atomic_int first_core = -2;
    atomic_int moved = 1;
#pragma omp parallel num_threads(threads)
    if (omp_get_thread_num() == 0) {
        atomic_store(&first_core, sched_getcpu());
        while (moved < omp_get_num_threads())
            sched_yield();
    } else {
        while (first_core == -2)
            sched_yield();
        leave_core(first_core);
        moved++;
    }
}

static void take_up_allowance(Team *team)
{
    const int allowed = usable(!team->whole, team->allowance->threads);
    if (allowed <= team->ceiling)
        return;
    team->adaptive = !team->whole;
    team->size = team->ceiling = allowed;
    team->free_cores[0] = team->count_free_cores(team->started);
}

void team_muster(Team *team, int cells)
{
    if (team->allowance && !team->cramped && !team->split_up)
        take_up_allowance(team);
    const int threads = team_threads(team, cells);
    if (threads > team->started)
        start_apart(threads);
    if (threads > 1) /* OpenMP ends those that a team of two or more leaves over */
        team->started = threads;
}

int team_split_up(Team *team, int cells)
{
    const int threads = team_threads(team, cells);
    team->split_up = true;
    return threads;
}

void team_reunite(Team *team)
{
    team->split_up = false;
}

static void count_cores(Team *team, int threads, double now)
{
    team->free_cores[1] = team->free_cores[0];
    team->free_cores[0] = team->count_free_cores(threads);
    team->count_at = now + seconds_between_counts;
}

void team_record(Team *team, int threads, double elapsed, double worked)
{
    if (!team->adaptive || team->ceiling == 1 || team->split_up)
        return;
    const double now = omp_get_wtime();
    if (now >= team->count_at)
        count_cores(team, threads, now);
    team->elapsed += elapsed;
    team->worked += worked;
    if (team->elapsed < verdict_seconds)
        return;
    const double speed_up = team->worked / team->elapsed;
    team->elapsed = team->worked = 0;
    if (threads > 1 && speed_up < larger(1.05, 0.3 * threads)) {
        team->size = threads / 2;
        team->retry_at = now + team->patience;
        team->patience = smaller(2 * team->patience, 10);
    } else if (team->size < team->ceiling && now > team->retry_at) {
        team->size = fewer(2 * team->size, team->ceiling);
    }
}

double thread_seconds(void)
{
    struct timespec time = {0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}
