/* One case's result and its record. */
#ifndef PDECHECK_STUDY_BASELINE_COMPARE_H
#define PDECHECK_STUDY_BASELINE_COMPARE_H

#include "study/baseline/record.h"
#include "study/result.h"

/* The levels of a result as they are stored. */
struct stored_level *levels_to_store(struct arena *arena, const struct case_result *result);

/* Add the check "baseline", and the stored errors to the levels. `stored` is NULL if there is no record. */
void compare_with_record(struct arena *arena, const struct record *stored, struct case_result *result);

#endif
