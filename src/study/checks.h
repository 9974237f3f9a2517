/* A case's claims, held against what was predicted and observed. */
#ifndef PDECHECK_STUDY_CHECKS_H
#define PDECHECK_STUDY_CHECKS_H

#include "study/result.h"

/* Fill in the checks and result->ok. A claim that cannot be evaluated fails. */
void judge(struct arena *arena, struct case_result *result);

/* The same for a case that was analysed and not run: its claims of consistency and stability, which are that
 * it has both unless it says otherwise. */
void judge_prediction(struct arena *arena, struct case_result *result);

#endif
