/* Running another program: no shell, no standard input, a process group of its own. */
#ifndef PDECHECK_BASE_PROCESS_H
#define PDECHECK_BASE_PROCESS_H

#include "base/arena.h"
#include "base/limits.h"

struct process_request {
    const char *const *words; /* ended by NULL; the first is looked up in PATH */
    const char *folder;       /* where it runs; NULL for here */
    double timeout;           /* seconds; 0 for none */
    const struct budget *budget;
};

enum process_end { PROCESS_EXITED, PROCESS_SIGNALLED, PROCESS_TIMED_OUT, PROCESS_NOT_STARTED };

struct process_result {
    enum process_end end;
    int code;              /* the exit status, the signal, or errno */
    const char *out, *err; /* what it wrote, each with a NUL after it */
    size_t out_length, err_length;
};

/* Whatever way it ends, nothing that it started is left running. False only for our own failures. */
bool process_run(struct arena *arena, const struct process_request *request, struct process_result *result,
                 struct error *error);

#endif
