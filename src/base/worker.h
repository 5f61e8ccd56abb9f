/* Work in processes of its own, side by side. A worker starts with a copy of all the caller's
 * memory, so it needs no locks, and its crash harms no other. OpenMP's threads do not survive the
 * copy, so the caller must not have started any. */
#ifndef KFDS_WORKER_H
#define KFDS_WORKER_H

#include "kfds/error.h"

#include <stddef.h>
#include <sys/types.h>

/* Returns the worker's exit status. */
typedef int Task(void *data);

/* Zeroed memory that the caller shares with the workers that start after this; or NULL. */
void *worker_common_memory(size_t bytes);
void worker_free_common(void *memory, size_t bytes);

/* What the task prints is added to the file `log`. It gets SIGTERM if the caller dies. */
bool worker_start(Task *task, void *data, const char *log, pid_t *worker, Error *error);

/* Returns a worker that has ended, and its status as waitpid gives it. Returns 0 if a signal comes
 * first, or a tenth of a second passes. */
pid_t worker_wait(int *status);

#endif
