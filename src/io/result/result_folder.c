#include "kfds/result_folder.h"

#include "base/jobs.h"
#include "result_writers.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SOLUTION "solution.cgns"
#define CHECKPOINT "checkpoint.cgns"
#define SUMMARY "summary.json"
#define KEPT_SUMMARY "summary.kept.json"
#define SNAPSHOTS "snapshots"
#define STAGED_SNAPSHOTS "snapshots.new"
#define SNAPSHOT_PREFIX "snapshot_"

static bool has_walls(const Result *result)
{
    return result->walls->count > 0;
}

static bool has_mean_walls(const Result *result)
{
    return result->averages && window_length(averages_covered(result->averages)) > 0;
}

static bool has_probes(const Result *result)
{
    return result->probes != NULL;
}

static bool wants_tecplot(const Result *result)
{
    return result->tecplot;
}

static bool wants_plot3d(const Result *result)
{
    return result->plot3d;
}

typedef struct {
    const char *name;
    Printer *print;
    bool (*wanted)(const Result *result); /* NULL for always */
} ResultFile;

/* The summary comes last: it times the rest, and shows that they are in place. */
static const ResultFile result_files[] = {
    {SOLUTION, .print = print_solution},
    {"wall.csv", .print = print_wall_csv},
    {"wall.dat", .print = print_wall_tecplot, .wanted = has_walls},
    {"wall_mean.csv", .print = print_mean_wall_csv, .wanted = has_mean_walls},
    {"history.csv", .print = print_history_csv},
    {"probes.csv", .print = print_probes_csv, .wanted = has_probes},
    {"field.dat", .print = print_field_tecplot, .wanted = wants_tecplot},
    {"solution.xyz", .print = print_plot3d_grid, .wanted = wants_plot3d},
    {"solution.q", .print = print_plot3d_solution, .wanted = wants_plot3d},
    {SUMMARY, .print = print_summary},
};

enum {
    FILE_COUNT = sizeof result_files / sizeof *result_files
};

static bool is_wanted(const ResultFile *file, const Result *result)
{
    return !file->wanted || file->wanted(result);
}

static bool fill(const Replacement *target, const ResultFile *file, const Result *result,
                 Error *error)
{
    errno = 0;
    return print_to_file(target->temporary, file->print, result, error) ||
           explain_failed_write(target->path, error);
}

/* One file takes most of the time, so a second thread does all the others. */
static int writers(int files, const Result *result)
{
    return files > 1 && solver_threads(result->solver) > 1 ? 2 : 1;
}

static bool fill_all(const Replacement *targets, const ResultFile *const *files, int count,
                     const Result *result, Error *error)
{
    bool filled[FILE_COUNT];
    Error failures[FILE_COUNT];
#pragma omp parallel for num_threads(writers(count, result)) schedule(dynamic)
    for (int k = 0; k < count; k++)
        filled[k] = fill(&targets[k], files[k], result, &failures[k]);
    return all_succeeded(filled, failures, count, error);
}

/* Replaces all the wanted ones of these files, or none. The last is filled after the others. */
static bool write_files(const char *folder, const ResultFile *files, int count,
                        const Result *result, Error *error)
{
    Replacement targets[FILE_COUNT];
    const ResultFile *wanted[FILE_COUNT];
    int begun = 0;
    bool ok = folder_make(folder, error);
    for (const ResultFile *file = files; ok && file < files + count; file++)
        if (is_wanted(file, result)) {
            ok = replacement_begin(&targets[begun], path_join(folder, file->name).text, error);
            wanted[begun] = file;
            begun += ok;
        }
    const int last = begun - 1;
    ok = ok && (begun == 0 || (fill_all(targets, wanted, last, result, error) &&
                               fill(&targets[last], wanted[last], result, error)));
    return replacement_end_all(targets, begun, ok, error);
}

static void remove_file(const char *folder, const char *name)
{
    unlink(path_join(folder, name).text);
}

static bool move(const char *from, const char *to, Error *error)
{
    return rename(from, to) == 0 || errno == ENOENT || fail_to_write(to, errno, error);
}

static Path snapshot_name(int number)
{
    Path name;
    snprintf(name.text, sizeof name.text, SNAPSHOT_PREFIX "%06d.cgns", number);
    return name;
}

static bool is_snapshot_from(const char *name, int first)
{
    const size_t prefix = strlen(SNAPSHOT_PREFIX);
    if (strncmp(name, SNAPSHOT_PREFIX, prefix) != 0)
        return replacement_is_temporary(name);
    char *suffix = NULL;
    return strtol(name + prefix, &suffix, 10) >= first && strcmp(suffix, ".cgns") == 0;
}

/* Files that are not ours stay, and keep their folder. */
static void remove_snapshots(const char *folder, const char *series, int first)
{
    const Path path = path_join(folder, series);
    folder_remove_files(path.text, is_snapshot_from, first);
    rmdir(path.text);
}

/* Removes what lies beside a solution.cgns, except what `current`, if not NULL, has written. */
static void remove_stale_files(const char *folder, const Result *current)
{
    for (const ResultFile *file = result_files + 1; file < result_files + FILE_COUNT; file++)
        if (!current || !is_wanted(file, current))
            remove_file(folder, file->name);
    remove_file(folder, KEPT_SUMMARY);
}

static void remove_diverged_run(const char *folder)
{
    const Path path = path_join(folder, RESULT_DIVERGED);
    if (!path_exists(path_join(folder, KEPT_SUMMARY).text))
        return;
    remove_stale_files(path.text, NULL);
    remove_file(path.text, SOLUTION);
    remove_file(path.text, CHECKPOINT);
    remove_snapshots(path.text, SNAPSHOTS, 0);
    rmdir(path.text);
}

static bool is_our_name(const char *name)
{
    for (int k = 0; k < FILE_COUNT; k++)
        if (strcmp(name, result_files[k].name) == 0)
            return true;
    return strcmp(name, CHECKPOINT) == 0 || strcmp(name, KEPT_SUMMARY) == 0 ||
           is_snapshot_from(name, 0);
}

static bool is_same_place(const char *path, const char *resolved)
{
    char other[PATH_SIZE];
    return realpath(path, other) && strcmp(other, resolved) == 0;
}

bool result_folder_spares(const char *path, const char *input, Error *error)
{
    static const char *const places[] = {".", SNAPSHOTS, STAGED_SNAPSHOTS, RESULT_DIVERGED,
                                         (RESULT_DIVERGED "/" SNAPSHOTS)};
    char resolved[PATH_SIZE];
    const char *slash = realpath(input, resolved) ? strrchr(resolved, '/') : NULL;
    if (!slash || !is_our_name(slash + 1))
        return true;
    for (size_t k = 0; k < sizeof places / sizeof *places; k++)
        if (is_same_place(path_join(path_join(path, places[k]).text, slash + 1).text, resolved))
            return FAIL_INPUT(error,
                              "the results in '%s' would overwrite the input file '%s'; choose "
                              "another folder with -o, or rename that file",
                              path, input);
    return true;
}

static Path latest_state(const char *path)
{
    const Path checkpoint = path_join(path, CHECKPOINT);
    return path_exists(checkpoint.text) ? checkpoint : path_join(path, SOLUTION);
}

bool result_folder_find_start(const char *named, Path *file, Error *error)
{
    *file = path_is_folder(named) ? latest_state(named) : path_join("", named);
    return path_exists(file->text) ||
           FAIL_INPUT(
               error,
               "&solver start_from: there is no '%s'; check the path, or run that case first",
               file->text);
}

bool result_folder_open(ResultFolder *folder, const char *path, bool restarting, Error *error)
{
    *folder = (ResultFolder){.path = path, .restarting = restarting};
    if (restarting && !path_exists(latest_state(path).text))
        return FAIL_INPUT(error,
                          "'%s' holds no run to restart; name its folder with -o, or leave out "
                          "--restart",
                          path);
    if (!folder_lock(path, &folder->lock, error))
        return false;
    if (restarting)
        folder->checkpoint = latest_state(path);
    for (int k = 0; k < FILE_COUNT; k++)
        if (!replacement_allowed(path_join(path, result_files[k].name).text, error))
            return false;
    return replacement_allowed(path_join(path, CHECKPOINT).text, error);
}

void result_folder_close(ResultFolder *folder)
{
    folder_unlock(&folder->lock);
}

/* Anything but a diverged run, or the very checkpoint that this run continues, is worth keeping;
 * so is a file that we cannot read. */
bool result_folder_keeps_earlier(ResultFolder *folder)
{
    if (folder->earlier == EARLIER_UNKNOWN) {
        const Path path = path_join(folder->path, SOLUTION);
        StoredResult stored = {0};
        Error ignored;
        bool kept = path_exists(path.text);
        if (kept && result_read_heading(path.text, &stored, &ignored)) {
            const bool continued = strcmp(stored.status, RESULT_RUNNING) == 0 &&
                                   strcmp(folder->checkpoint.text, path.text) == 0;
            kept = !continued && strcmp(stored.status, RESULT_DIVERGED) != 0;
        }
        stored_result_free(&stored);
        folder->earlier = kept ? EARLIER_KEPT : EARLIER_REPLACEABLE;
    }
    return folder->earlier == EARLIER_KEPT;
}

static bool checkpoint_is(const ResultFolder *folder, const char *name)
{
    return strcmp(folder->checkpoint.text, path_join(folder->path, name).text) == 0;
}

static const char *snapshot_series(const ResultFolder *folder)
{
    return folder->staging_snapshots ? STAGED_SNAPSHOTS : SNAPSHOTS;
}

void result_folder_prepare_snapshots(ResultFolder *folder, int count, bool more_will_come)
{
    if (folder->restarting)
        folder->staging_snapshots = checkpoint_is(folder, CHECKPOINT) &&
                                    (path_exists(path_join(folder->path, STAGED_SNAPSHOTS).text) ||
                                     (count == 0 && result_folder_keeps_earlier(folder)));
    else if (more_will_come || path_exists(path_join(folder->path, SNAPSHOTS).text))
        folder->staging_snapshots = result_folder_keeps_earlier(folder);
    remove_snapshots(folder->path, snapshot_series(folder), count);
    if (!folder->staging_snapshots)
        remove_snapshots(folder->path, STAGED_SNAPSHOTS, 0);
}

bool result_folder_write_snapshot(ResultFolder *folder, const Result *result, Error *error)
{
    const Path name = snapshot_name(result->snapshot_count);
    const ResultFile file = {name.text, .print = print_snapshot};
    return write_files(path_join(folder->path, snapshot_series(folder)).text, &file, 1, result,
                       error);
}

bool result_folder_write_checkpoint(ResultFolder *folder, const Result *result, Error *error)
{
    const bool beside = result_folder_keeps_earlier(folder);
    const ResultFile file = {beside ? CHECKPOINT : SOLUTION, .print = print_solution};
    const bool replaces_result = !beside && path_exists(path_join(folder->path, SOLUTION).text);
    if (!write_files(folder->path, &file, 1, result, error))
        return false;
    folder->checkpoint = path_join(folder->path, file.name);
    if (replaces_result)
        remove_stale_files(folder->path, NULL);
    if (!beside)
        remove_file(folder->path, CHECKPOINT);
    return true;
}

/* A run that is killed in here can do it again, since no snapshot is removed that was just moved.
 */
static bool adopt_staged_snapshots(const ResultFolder *folder, const char *into, int count,
                                   Error *error)
{
    if (!folder->staging_snapshots)
        return true;
    remove_snapshots(into, SNAPSHOTS, count);
    const Path from = path_join(folder->path, STAGED_SNAPSHOTS);
    const Path to = path_join(into, SNAPSHOTS);
    bool ok = count == 0 || folder_make(to.text, error);
    for (int k = 0; ok && k < count; k++)
        ok = move(path_join(from.text, snapshot_name(k).text).text,
                  path_join(to.text, snapshot_name(k).text).text, error);
    rmdir(from.text);
    return ok;
}

/* The earlier files stay as they are, but summary.json must tell how the latest run ended. */
static bool write_beside_earlier(ResultFolder *folder, const Result *result, Error *error)
{
    static const ResultFile notice = {SUMMARY, .print = print_summary_of_subfolder};
    const Path into = path_join(folder->path, RESULT_DIVERGED);
    const Path kept = path_join(folder->path, KEPT_SUMMARY);
    remove_diverged_run(folder->path);
    folder->diverted = true;
    if (!write_files(into.text, result_files, FILE_COUNT, result, error) ||
        !adopt_staged_snapshots(folder, into.text, result->snapshot_count, error))
        return false;
    if (checkpoint_is(folder, CHECKPOINT) &&
        !move(folder->checkpoint.text, path_join(into.text, CHECKPOINT).text, error))
        return false;
    return (path_exists(kept.text) ||
            move(path_join(folder->path, SUMMARY).text, kept.text, error)) &&
           write_files(folder->path, &notice, 1, result, error);
}

bool result_folder_write_final(ResultFolder *folder, const Result *result, Error *error)
{
    const bool diverged = strcmp(result->status, RESULT_DIVERGED) == 0;
    if (diverged && result_folder_keeps_earlier(folder))
        return write_beside_earlier(folder, result, error);
    /* The state just before a divergence is seldom worth restarting; the checkpoint may be. */
    const Path checkpoint = path_join(folder->path, CHECKPOINT);
    if (diverged && checkpoint_is(folder, SOLUTION) &&
        !move(folder->checkpoint.text, checkpoint.text, error))
        return false;
    const bool replaces_result = path_exists(path_join(folder->path, SOLUTION).text);
    if (!write_files(folder->path, result_files, FILE_COUNT, result, error) ||
        !adopt_staged_snapshots(folder, folder->path, result->snapshot_count, error))
        return false;
    /* Only now, as it is what tells a restart that the staged snapshots are its own. */
    if (!diverged || !*folder->checkpoint.text)
        unlink(checkpoint.text);
    if (replaces_result) {
        remove_diverged_run(folder->path);
        remove_stale_files(folder->path, result);
    }
    return true;
}
