/* One case's result and its record. */
#ifndef PDECHECK_STUDY_BASELINE_COMPARE_H
#define PDECHECK_STUDY_BASELINE_COMPARE_H

#include "study/baseline/record.h"
#include "study/result.h"

/* Set the signature and the levels of a record. */
void record_fill(struct arena *arena, struct record *record, const struct case_result *result);

/* Add the check "baseline", and the stored errors to the levels. `stored` is NULL if there is no record. */
void compare_with_record(struct arena *arena, const struct record *stored, struct case_result *result);

#endif
