/* FLINT and GMP cannot report a failed allocation. For them a reserve is kept: when memory runs out it is
 * given up, and the run is asked to stop, so that solvers are ended and scratch folders removed. */
#ifndef PDECHECK_CLI_MEMORY_H
#define PDECHECK_CLI_MEMORY_H

#include <stdatomic.h>
#include <stdbool.h>

/* Before any thread starts. *stop is set when the reserve is spent. */
void memory_guard(atomic_bool *stop);

/* Release the reserve. False if it had been spent. */
bool memory_guard_end(void);

#endif
