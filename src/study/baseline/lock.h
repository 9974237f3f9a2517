/* A lock among processes, also on the shared file systems of a cluster. */
#ifndef PDECHECK_STUDY_BASELINE_LOCK_H
#define PDECHECK_STUDY_BASELINE_LOCK_H

#include "base/arena.h"

/* Wait for the lock on a file of that name, which is made for it. Both go with the arena. */
bool lock_take(struct arena *arena, const char *path, struct error *error);

#endif
