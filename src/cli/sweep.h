/* kfds sweep. sweep.c says which runs to make, sweep_runs.c makes them side by side, and
 * sweep_progress.c tells the user. */
#ifndef KFDS_SWEEP_H
#define KFDS_SWEEP_H

#include "base/team.h"
#include "base/worker.h"
#include "io/sweep/sweep_files.h"
#include "solve.h"

#define SWEEP_LOG "run.log"

/* One solve, in a folder and a process of its own. */
typedef struct {
    int combination;
    const Case *spec;
    const Grid *grid;  /* as read; other attempts may share it */
    const char *start; /* the folder of a neighbour to start from, or NULL */
    SweepRow row;
    bool resumes;         /* an earlier sweep began it */
    pid_t worker;         /* 0 unless it is running */
    Allowance *allowance; /* shared with the worker */
    long log_from;        /* where the worker's lines begin */
    double started;
} Attempt;

/* Start one as `{0}`. */
typedef struct {
    Pool pool;
    Path folder;
    Variation variation;
    SweepRow *rows; /* by combination: the attempt that stands */
    int threads;
    int most_at_once; /* that fit in memory */
    int refusals;     /* runs that ended on bad input */
    Text said;        /* the notes and errors shown so far */
    double last_line; /* when it was shown, by omp_get_wtime() */
} Sweep;

bool sweep_row_is_good(const SweepRow *row);

/* Runs those attempts that an earlier sweep has not finished, and keeps the rows and sweep.csv up
 * to date. A run that fails is no error. Returns early, with all workers ended, after a signal. */
bool sweep_run_all(Sweep *sweep, Attempt *attempts, int count, Error *error);

/* Shows those lines that have not been shown yet. */
void sweep_show_notes(Sweep *sweep, const char *notes);

/* Shows how an attempt ended, with the notes and errors in its log. */
void sweep_show_ending(Sweep *sweep, const Attempt *attempt, int done, int count);

/* After a long silence, shows how far the running attempts have come. */
void sweep_show_running(Sweep *sweep, const Attempt *attempts, int count);

#endif
