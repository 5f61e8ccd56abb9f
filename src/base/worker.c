#define _GNU_SOURCE /* for the processors that a process may use */
#include "worker.h"

#include "kfds/replacement.h"

#include <errno.h>
#include <fcntl.h>
#include <omp.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* With OMP_PROC_BIND or OMP_PLACES the caller is tied to one core, and every worker would be too.
 */
static void use_all_places(void)
{
    cpu_set_t all;
    CPU_ZERO(&all);
    for (int place = 0; place < omp_get_num_places(); place++) {
        int processors[CPU_SETSIZE];
        const int count = omp_get_place_num_procs(place);
        if (count > CPU_SETSIZE)
            return;
        omp_get_place_proc_ids(place, processors);
        for (int k = 0; k < count; k++)
            CPU_SET(processors[k], &all);
    }
    if (CPU_COUNT(&all) > 0)
        sched_setaffinity(0, sizeof all, &all);
}

void *worker_common_memory(size_t bytes)
{
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    return memory == MAP_FAILED ? NULL : memory;
}

void worker_free_common(void *memory, size_t bytes)
{
    munmap(memory, bytes);
}

static sigset_t worker_ends(void)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGCHLD);
    return set;
}

bool worker_start(Task *task, void *data, const char *log, pid_t *worker, Error *error)
{
    const int output = open(log, O_WRONLY | O_CREAT | O_APPEND, 0666);
    if (output < 0)
        return fail_to_write(log, errno, error);
    /* The signal is kept pending for worker_wait, even if we were started with it ignored. */
    const sigset_t ends = worker_ends();
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &ends, NULL);
    fflush(NULL);
    *worker = fork();
    if (*worker == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        use_all_places();
        dup2(output, STDOUT_FILENO);
        dup2(output, STDERR_FILENO);
        const int status = task(data);
        fflush(NULL);
        _exit(status);
    }
    const int cause = errno;
    close(output);
    return *worker > 0 ||
           FAIL_SYSTEM(error, "cannot start a process: %s; try fewer --threads", strerror(cause));
}

pid_t worker_wait(int *status)
{
    pid_t ended = waitpid(-1, status, WNOHANG);
    if (ended == 0) {
        const sigset_t ends = worker_ends();
        sigtimedwait(&ends, NULL, &(struct timespec){.tv_nsec = 100000000});
        ended = waitpid(-1, status, WNOHANG);
    }
    return ended > 0 ? ended : 0;
}
