/* How many threads to use. Results do not depend on it, so it may change at any moment. A number
 * that the user gives is kept, on any grid with work for so many. The default adapts: a thread that
 * waits for a core holds up the rest at every barrier, so a team leaves other programs theirs, and
 * one that still is not earning its cores shrinks, and later tries again. */
#ifndef KFDS_TEAM_H
#define KFDS_TEAM_H

#include <stdatomic.h>
#include <stdbool.h>

/* The threads that one process lets another use. They may rise while it runs, up to `most`. */
typedef struct {
    atomic_int threads;
    int most;
} Allowance;

typedef struct {
    int ceiling, size;
    int least;                  /* that the user gave, and that it keeps even if it adapts */
    int most;                   /* that the ceiling may rise to */
    int started;                /* the threads that exist, and have been spread over the cores */
    const Allowance *allowance; /* or NULL */
    /* Under `ulimit -v`, even memory that is only reserved is scarce. The team then starts no extra
     * threads, and does one job at a time. */
    bool cramped;
    bool adaptive;
    bool whole;             /* even the smallest grid gets every thread */
    bool split_up;          /* for now each thread has a job of its own, and works alone */
    double elapsed, worked; /* seconds on the clock, and of all threads, in the regions timed */
    double retry_at, patience;
    int (*count_free_cores)(int ours);
    int free_cores[2]; /* the last two counts: a program that wakes for a moment spoils only one */
    double count_at;
} Team;

/* Has the effect of OMP_NUM_THREADS on the teams that start after it. */
void team_request(int threads);

/* Binds the teams that start after it to an allowance. */
void team_allow(const Allowance *allowance);

Team team_start(void);

/* The threads that a mesh of this size keeps busy. */
int team_threads(const Team *team, int cells);

/* Takes up a larger allowance, as far as cores are free for it, and starts the threads that a mesh
 * of this size then gets. */
void team_muster(Team *team, int cells);

/* Returns team_threads, which from then on is 1, until the team reunites. */
int team_split_up(Team *team, int cells);
void team_reunite(Team *team);

/* Takes the time that a parallel region lasted and the processor time that its threads worked. */
void team_record(Team *team, int threads, double elapsed, double worked);

double thread_seconds(void);

#endif
