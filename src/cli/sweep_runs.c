/* Makes a sweep's runs side by side. A worker leaves its outcome in a receipt, which serves this
 * sweep and any that resumes it. */
#include "sweep.h"

#include <omp.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define PENDING "pending"

bool sweep_row_is_good(const SweepRow *row)
{
    return strcmp(row->status, "converged") == 0 || strcmp(row->status, "finished") == 0;
}

static bool is_under_way(const char *status)
{
    return strcmp(status, RESULT_RUNNING) == 0 || strcmp(status, "interrupted") == 0;
}

static void set_status(SweepRow *row, const char *status)
{
    *row = (SweepRow){row->folder, row->inputs, .cd = NAN, .cl = NAN, .cm = NAN};
    snprintf(row->status, sizeof row->status, "%s", status);
}

/* A run may have been killed before its first checkpoint, and have only an older case's result. */
static bool can_restart(const char *folder, const Setup *setup)
{
    Path file;
    StoredResult stored = {0};
    Error ignored;
    const bool can = result_folder_find_start(folder, &file, &ignored) &&
                     result_read_heading(file.text, &stored, &ignored) &&
                     is_under_way(stored.status) &&
                     strcmp(stored.case_text, text_string(&setup->description)) == 0;
    stored_result_free(&stored);
    return can;
}

typedef struct {
    const char *sweep;
    const Attempt *attempt;
} Order;

static bool solve_order(const Order *order, Outcome *outcome, Error *error)
{
    const Attempt *attempt = order->attempt;
    const Path folder = path_join(order->sweep, attempt->row.folder);
    const Path start = path_join(order->sweep, attempt->start ? attempt->start : "");
    Setup setup = {.spec = *attempt->spec, .grid = *attempt->grid};
    if (attempt->start)
        setup.spec.start_from = start.text;
    if (!setup_pose(&setup, error))
        return false;
    const Job job = {.setup = &setup,
                     .grid = &setup.grid,
                     .folder = folder.text,
                     .restart = attempt->resumes && can_restart(folder.text, &setup),
                     .started = attempt->started};
    return (job.restart || setup_find_start(&setup, error)) && solve(&job, outcome, error);
}

/* The worker's memory is its own copy, and goes with its process. */
static int work(void *data)
{
    const Order *order = data;
    SweepRow row = order->attempt->row;
    Outcome outcome = {0};
    Error error;
    team_allow(order->attempt->allowance);
    set_status(&row, RESULT_RUNNING);
    if (!sweep_write_receipt(order->sweep, &row, &error) || !solve_order(order, &outcome, &error))
        return cli_fail(&error);
    set_status(&row, outcome.status);
    row.iterations = outcome.report.iteration;
    row.cd = outcome.forces.drag.total;
    row.cl = outcome.forces.lift.total;
    row.cm = outcome.forces.moment;
    return sweep_write_receipt(order->sweep, &row, &error) ? 0 : cli_fail(&error);
}

static bool begin(const Sweep *sweep, Attempt *attempt, int threads, Error *error)
{
    const Path folder = path_join(sweep->folder.text, attempt->row.folder);
    const Path log = path_join(folder.text, SWEEP_LOG);
    if (!attempt->resumes)
        unlink(log.text);
    struct stat so_far;
    attempt->log_from = stat(log.text, &so_far) == 0 ? so_far.st_size : 0;
    attempt->allowance->threads = threads;
    attempt->allowance->most = sweep->threads;
    attempt->started = omp_get_wtime();
    return folder_make(folder.text, error) &&
           worker_start(work, &(Order){sweep->folder.text, attempt}, log.text, &attempt->worker,
                        error);
}

/* A retry stands only if it has converged. */
static void enter(Sweep *sweep, const Attempt *attempt)
{
    if (!attempt->start || sweep_row_is_good(&attempt->row))
        sweep->rows[attempt->combination] = attempt->row;
}

static void end(Sweep *sweep, Attempt *attempt, int status)
{
    attempt->worker = 0;
    if (status != 0 || !sweep_read_receipt(sweep->folder.text, &attempt->row))
        set_status(&attempt->row, WIFSIGNALED(status) ? "killed" : "error");
    sweep->refusals += !attempt->start && WIFEXITED(status) && WEXITSTATUS(status) == FAULT_INPUT;
    enter(sweep, attempt);
}

/* Returns the number of attempts that an earlier sweep has finished. */
static int recall(Sweep *sweep, Attempt *attempts, int count)
{
    int finished = 0;
    for (Attempt *attempt = attempts; attempt < attempts + count; attempt++) {
        const bool known = sweep_read_receipt(sweep->folder.text, &attempt->row);
        attempt->resumes = known && is_under_way(attempt->row.status);
        if (known && !attempt->resumes)
            finished++;
        else
            set_status(&attempt->row, PENDING);
        enter(sweep, attempt);
    }
    return finished;
}

typedef struct {
    Sweep *sweep;
    Attempt *attempts;
    int count;
    int next; /* those before it have begun, or need not */
    int done, running, busy_threads;
} Queue;

/* Threads that OpenMP binds to cores would be bound to the same ones in every worker. */
static bool threads_are_bound(void)
{
    return omp_get_proc_bind() != omp_proc_bind_false;
}

/* The idle threads go in equal shares to the runs that can begin. */
static int threads_for_next(const Queue *queue)
{
    const Sweep *sweep = queue->sweep;
    const int unfinished = queue->count - queue->done;
    const int at_once = unfinished < sweep->most_at_once ? unfinished : sweep->most_at_once;
    if (at_once > 1 && threads_are_bound())
        return 1;
    const int beginning = at_once - queue->running;
    const int idle = sweep->threads - queue->busy_threads;
    return beginning > 1 ? (idle + beginning - 1) / beginning : idle;
}

static bool has_room(const Queue *queue)
{
    return queue->busy_threads < queue->sweep->threads &&
           queue->running < queue->sweep->most_at_once;
}

/* Once every run has begun, those that end leave their threads to the rest. */
static void hand_on_idle_threads(Queue *queue)
{
    if (queue->next < queue->count || queue->running == 0 || threads_are_bound())
        return;
    for (; queue->busy_threads < queue->sweep->threads; queue->busy_threads++) {
        Allowance *least = NULL;
        for (const Attempt *at = queue->attempts; at < queue->attempts + queue->count; at++)
            if (at->worker > 0 && (!least || at->allowance->threads < least->threads))
                least = at->allowance;
        if (least)
            least->threads++;
    }
}

static bool begin_what_fits(Queue *queue, Error *error)
{
    for (; queue->next < queue->count && has_room(queue); queue->next++) {
        Attempt *attempt = &queue->attempts[queue->next];
        if (strcmp(attempt->row.status, PENDING) != 0)
            continue;
        if (!begin(queue->sweep, attempt, threads_for_next(queue), error))
            return false;
        queue->running++;
        queue->busy_threads += attempt->allowance->threads;
    }
    hand_on_idle_threads(queue);
    return true;
}

/* Returns whether a run has ended. */
static bool await_one(Queue *queue, bool stopping)
{
    Attempt *const last = queue->attempts + queue->next;
    for (const Attempt *attempt = queue->attempts; stopping && attempt < last; attempt++)
        if (attempt->worker > 0)
            kill(attempt->worker, SIGTERM);
    int status = 0;
    const pid_t ended = worker_wait(&status);
    for (Attempt *attempt = queue->attempts; ended && attempt < last; attempt++)
        if (attempt->worker == ended) {
            end(queue->sweep, attempt, status);
            queue->running--;
            queue->busy_threads -= attempt->allowance->threads;
            sweep_show_ending(queue->sweep, attempt, ++queue->done, queue->count);
            return true;
        }
    sweep_show_running(queue->sweep, queue->attempts, queue->next);
    return false;
}

static bool write_table(const Sweep *sweep, Error *error)
{
    return sweep_write_table(sweep->folder.text, &sweep->variation, sweep->rows, error);
}

static bool run_all(Sweep *sweep, Attempt *attempts, int count, Error *error)
{
    const double seconds_between_tables = 1;
    Queue queue = {sweep, attempts, count, .done = recall(sweep, attempts, count)};
    if (queue.done > 0)
        printf("%d of them kept from an earlier sweep\n", queue.done);
    sweep->last_line = omp_get_wtime();
    double table_due = 0;
    bool ok = true;
    for (bool outdated = true;; outdated |= await_one(&queue, !ok || interrupt_signal())) {
        ok = ok && (interrupt_signal() || begin_what_fits(&queue, error));
        if (queue.running == 0)
            return ok && write_table(sweep, error);
        if (ok && outdated && omp_get_wtime() >= table_due) {
            ok = write_table(sweep, error);
            outdated = false;
            table_due = omp_get_wtime() + seconds_between_tables;
        }
    }
}

bool sweep_run_all(Sweep *sweep, Attempt *attempts, int count, Error *error)
{
    const size_t bytes = (size_t)count * sizeof(Allowance);
    Allowance *allowances = worker_common_memory(bytes);
    if (!allowances)
        return FAIL_MEMORY(error);
    for (int n = 0; n < count; n++)
        attempts[n].allowance = &allowances[n];
    const bool ok = run_all(sweep, attempts, count, error);
    worker_free_common(allowances, bytes);
    return ok;
}
