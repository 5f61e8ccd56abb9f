#ifndef KFDS_JOBS_H
#define KFDS_JOBS_H

#include "kfds/error.h"

/* After jobs that ran side by side. The error is that of the first to have failed, in their order.
 */
static inline bool all_succeeded(const bool *succeeded, const Error *failures, int count,
                                 Error *error)
{
    for (int job = 0; job < count; job++)
        if (!succeeded[job]) {
            *error = failures[job];
            return false;
        }
    return true;
}

#endif
