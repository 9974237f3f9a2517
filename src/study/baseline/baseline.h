/* Errors kept from an earlier run, so that one that grows is caught although the order still holds. */
#ifndef PDECHECK_STUDY_BASELINE_BASELINE_H
#define PDECHECK_STUDY_BASELINE_BASELINE_H

#include "study/result.h"

struct baseline;

/* Read the file. One that does not exist is an error, unless it is `to_update`. */
struct baseline *baseline_open(struct arena *arena, const char *path, bool to_update, struct error *error);

/* What a run covers. */
struct baseline_scope {
    struct suite_result *found; /* every case that was found; those of other shards have no levels */
    const char *const *places;  /* the files and folders in which they were looked for */
    size_t place_count;
};

/* Add a check to each case that ran. A case that the baseline lacks, or holds on other levels or
 * with another exact solution, fails it. */
void baseline_check(struct baseline *baseline, const struct baseline_scope *scope);

/* Store the cases that ran as they should, drop those that are gone from the scope, and keep the
 * rest. The file is read anew under a lock, so that several processes may update it at once. */
bool baseline_update(struct baseline *baseline, const struct baseline_scope *scope, struct error *error);

/* After either: a sentence for each stored case that is gone from the scope. */
const char *const *baseline_losses(const struct baseline *baseline, size_t *count);

#endif
